//! Takes ledgers into the record: all their rows in one entry, or none.

mod admit;
mod consistency;
mod items;
mod reconcile;

pub use consistency::guard_default;

use crate::{
    error::{Error, Problems, Result},
    intake::{self, Draft, Input, ItemUse, Ledger, Options, RowPosition},
    model::{
        Batch, Col, Design, RecordId, Supersession, Text,
        ledger::{ColumnType, Kind, Row, Stored},
    },
    rules::{Registry, SubjectType, tighten},
    store::{Intent, Origin, Reader, Store, Writer},
    workflow::snapshot::access::{self, Permission},
};
use std::{
    collections::{BTreeMap, HashMap, HashSet},
    path::PathBuf,
    rc::Rc,
};

/// What became of one ledger's rows.
#[derive(Debug, Default)]
pub struct Outcome {
    pub added: u64,
    /// Rows that filled in a record's blanks.
    pub completed: u64,
    pub corrected: u64,
    pub already_recorded: u64,
    pub unfilled: u64,
    pub unused_rows: Vec<u64>,
    pub notices: Vec<Text>,
    /// What each completion and correction changed.
    pub changes: Vec<Text>,
}

impl Outcome {
    pub fn counts(&self) -> Text {
        let further = [
            (self.completed > 0).then(|| t!("input.count_completed", count = self.completed)),
            (self.corrected > 0).then(|| t!("input.count_corrected", count = self.corrected)),
            (self.already_recorded > 0).then(|| t!("input.count_known", count = self.already_recorded)),
            (self.unfilled > 0).then(|| t!("input.count_unfilled", count = self.unfilled)),
        ];
        Text::join(
            [t!("input.count_added", count = self.added)].into_iter().chain(further.into_iter().flatten()),
            ", ",
            "，",
        )
    }
}

pub struct Imported {
    pub ledgers: Vec<(Ledger, Outcome)>,
    pub skipped: Vec<Text>,
    /// None if nothing was new.
    pub entry: Option<i64>,
    /// Of typed input alone: its records, new or not, and its last row as stored.
    pub records: Vec<RecordId>,
    pub last_row: Option<Row>,
}

impl Imported {
    pub fn outcome(&self, dry_run: bool) -> Text {
        match self.entry {
            _ if dry_run => t!("cli.dry_run"),
            Some(entry) => t!("cli.recorded", entry),
            None => t!("cli.nothing_new"),
        }
    }
}

/// Told of a file and how many of its bytes have been read.
pub type Progress<'a> = &'a dyn Fn(&Input, u64);

/// Rows that contradict the record are corrections if `intent` has a reason, and refuse the import if not.
pub fn files(
    store: &Store,
    intent: &Intent,
    paths: &[PathBuf],
    held: Vec<Input>,
    options: &Options,
    progress: Progress,
) -> Result<Imported> {
    let registry = store.read(crate::workflow::snapshot::registry)?;
    let mut problems = Problems::default();
    let opened = intake::open(paths, held, options, &|name| item_use(&registry, name), &mut problems);
    let imported = store.write(intent, |writer| ledgers(writer, opened.ledgers, None, options, problems, progress))?;
    Ok(Imported { skipped: opened.skipped, ..imported })
}

fn item_use(registry: &Registry, name: &str) -> Option<ItemUse> {
    let items: Vec<_> = registry.spelled(name).collect();
    let designed = items.iter().any(|item| item.rule.as_ref().is_none_or(|rule| tighten::uses_value(rule)));
    match items.iter().any(|item| item.measured) {
        true => Some(if designed { ItemUse::Both } else { ItemUse::Measured }),
        false => designed.then_some(ItemUse::Design),
    }
}

/// Which ledger a row is from, and where in it.
#[derive(Clone, Copy)]
struct RowSource {
    ledger: usize,
    spot: RowPosition,
}

struct Importer<'a, 'w> {
    writer: &'a mut Writer<'w>,
    reader: Reader<'w>,
    registry: &'a Registry,
    ledgers: &'a [Ledger],
    outcomes: Vec<Outcome>,
    sources: Vec<Option<RecordId>>,
    /// Some file could not be read at all, and may have held what the others refer to.
    had_unreadable_file: bool,
    /// The record that a correction is of.
    replaces: Option<Stored>,
    /// The ids of rows that were refused. What refers to them is no further problem.
    refused: HashSet<String>,
    subjects: HashMap<String, SubjectType>,
    ids: HashMap<Kind, Rc<Vec<String>>>,
    batches: HashMap<String, Batch>,
    designs: HashMap<String, Rc<Design>>,
    /// The latest time of each lot's each sensor. A later reading is new, and needs no look-up.
    latest: BTreeMap<String, BTreeMap<String, String>>,
    /// Such readings that are not written yet. They are, before anything else is written or looked up.
    run: Vec<(Row, Origin)>,
    /// The measurements of the file in hand, which are matched with the record all together.
    waiting: Vec<(Row, RowSource)>,
    /// The rows written that others must agree with, to be checked once all are in.
    written: Vec<(Row, RowSource)>,
    /// The lots written to, each with its first new record.
    touched: BTreeMap<String, (RowSource, RecordId)>,
    records: Vec<RecordId>,
    last_row: Option<Row>,
}

pub fn typed(writer: &mut Writer, rows: Vec<Ledger>) -> Result<Imported> {
    ledgers(writer, rows, None, &Options::default(), Problems::default(), &|_, _| {})
}

/// The typed row takes the place of `old`, whatever it changes.
pub fn correction(writer: &mut Writer, ledger: Ledger, old: Stored) -> Result<Imported> {
    ledgers(writer, vec![ledger], Some(old), &Options::default(), Problems::default(), &|_, _| {})
}

fn ledgers(
    writer: &mut Writer,
    mut ledgers: Vec<Ledger>,
    replaces: Option<Stored>,
    options: &Options,
    mut problems: Problems,
    progress: Progress,
) -> Result<Imported> {
    access::allow(writer, Permission::Record)?;
    ledgers.sort_by_key(Ledger::kind);
    let reader = writer.reader();
    let (registry, zone) = (crate::workflow::snapshot::registry(reader)?, reader.project()?.zone);
    let mut importer = Importer::new(writer, &registry, &ledgers);
    (importer.had_unreadable_file, importer.replaces) = (problems.count > 0, replaces);
    for (index, ledger) in ledgers.iter().enumerate() {
        let tally = ledger.read(options, zone, &mut problems, |draft, problems| {
            ledger
                .input
                .iter()
                .filter(|_| draft.spot.row % 4096 == 0)
                .for_each(|input| progress(input, draft.progress));
            importer.take(draft, index, problems)
        })?;
        importer.write_run()?;
        let outcome = &mut importer.outcomes[index];
        (outcome.unfilled, outcome.unused_rows) = (tally.unfilled, tally.unused_rows);
        outcome.notices.splice(0..0, tally.notices);
        let file = |ledger: &Ledger| ledger.input.as_ref().map(std::sync::Arc::as_ptr);
        if ledgers
            .get(index + 1)
            .is_none_or(|next| file(next) != file(ledger) || file(next).is_none() || next.kind() != ledger.kind())
        {
            importer.settle_measurements(&mut problems)?;
        }
        ledger.input.iter().try_for_each(|input| input.unchanged().map_err(|error| input.failed(&error)))?;
    }
    importer.check_consistency(&mut problems)?;
    if problems.count > 0 {
        return Err(Error::Input(problems));
    }
    importer.warn_of_hold_points()?;
    let Importer { outcomes, records, last_row, writer, .. } = importer;
    let entry = outcomes
        .iter()
        .any(|outcome| outcome.added + outcome.completed + outcome.corrected > 0)
        .then(|| writer.entry());
    Ok(Imported { ledgers: ledgers.into_iter().zip(outcomes).collect(), skipped: Vec::new(), entry, records, last_row })
}

impl<'a, 'w> Importer<'a, 'w> {
    fn new(writer: &'a mut Writer<'w>, registry: &'a Registry, ledgers: &'a [Ledger]) -> Self {
        let (refused, subjects, ids, batches, designs, latest, waiting, written, records, last_row) =
            Default::default();
        let (reader, outcomes, sources) =
            (writer.reader(), ledgers.iter().map(|_| Outcome::default()).collect(), vec![None; ledgers.len()]);
        Importer {
            writer,
            reader,
            registry,
            ledgers,
            outcomes,
            sources,
            had_unreadable_file: false,
            replaces: None,
            touched: BTreeMap::new(),
            refused,
            subjects,
            ids,
            batches,
            designs,
            latest,
            run: Vec::new(),
            waiting,
            written,
            records,
            last_row,
        }
    }

    fn take(&mut self, mut draft: Draft, ledger: usize, problems: &mut Problems) -> Result<()> {
        let from = RowSource { ledger, spot: draft.spot };
        let faults = self.admit(&mut draft, from)?;
        if draft.faulty || !faults.is_empty() {
            if matches!(draft.row.kind, Kind::Lots | Kind::Deliveries | Kind::Batches) {
                self.refused.extend(draft.row.cells[0].take());
            }
            faults.into_iter().for_each(|(column, why)| self.report_problem(problems, from, column, why));
            return Ok(());
        }
        if self.is_typed(from) {
            self.last_row = Some(draft.row.clone());
        }
        if let Some(old) = self.replaces.take() {
            return self.correct(&old, draft.row, from, problems);
        } else if draft.row.kind == Kind::Measurements {
            self.waiting.push((draft.row, from));
            return Ok(());
        }
        self.settle(draft.row, from, problems)
    }

    fn is_typed(&self, from: RowSource) -> bool {
        self.ledgers[from.ledger].input.is_none()
    }

    /// A problem with no words follows from one that is listed already.
    fn report_problem(&self, problems: &mut Problems, from: RowSource, column: Col, why: Text) {
        if !why.is_empty() {
            problems.add(self.ledgers[from.ledger].locate(from.spot, column), why);
        }
    }

    /// Says something once for its ledger.
    fn notice(&mut self, from: RowSource, text: Text) {
        let notices = &mut self.outcomes[from.ledger].notices;
        if notices.len() < 50 && !notices.contains(&text) {
            notices.push(text);
        }
    }

    fn write(&mut self, row: Row, from: RowSource, replaces: Option<(&Stored, Supersession)>) -> Result<()> {
        let ledger = &self.ledgers[from.ledger];
        // An inspector sees a girder demoulded, stressed and lifted, and may fill those times in.
        let is_event = |(old, how): (&Stored, Supersession)| {
            let mut columns = row.kind.columns().iter().zip(row.cells.iter().zip(&old.row.cells));
            how == Supersession::Completed
                && columns.all(|(column, (new, old))| new == old || column.holds == ColumnType::Time)
        };
        if matches!(row.kind, Kind::Lots | Kind::Design) && !replaces.is_some_and(is_event) {
            access::allow(self.writer, Permission::Supervise)?;
        }
        let closed = |why: Text| Error::at(ledger.locate(from.spot, Col::Lot), why);
        for row in [&row].into_iter().chain(replaces.map(|(old, _)| &old.row)) {
            guard_default(self.reader, row)?.map_or(Ok(()), |why| Err(closed(why)))?;
            match row.get(Col::Lot).map(|lot| self.writer.ensure_open(lot)) {
                Some(Err(Error::Refused(why))) => return Err(closed(why)),
                other => other.transpose()?,
            };
        }
        if let (None, Some(input)) = (self.sources[from.ledger], &ledger.input) {
            let sha256 = self.writer.file(|| input.reader(), |error| input.failed(&error))?;
            self.sources[from.ledger] = Some(self.writer.source(&input.name, ledger.sheet_name(), &sha256)?);
        }
        let source = self.sources[from.ledger];
        let (origin, outcome) =
            (Origin { source, row: source.map(|_| from.spot.row) }, &mut self.outcomes[from.ledger]);
        let (record, count) = match replaces {
            None => (self.writer.append(&row, origin)?, &mut outcome.added),
            Some((old, how @ Supersession::Completed)) => {
                (self.writer.replace(old, &row, how, origin)?, &mut outcome.completed)
            }
            Some((old, how)) => (self.writer.replace(old, &row, how, origin)?, &mut outcome.corrected),
        };
        *count += 1;
        self.records.extend(source.is_none().then_some(record));
        if let Some(lot) = row.get(Col::Lot).filter(|lot| !self.touched.contains_key(*lot)) {
            self.touched.insert(lot.to_owned(), (from, record));
        }
        match row.kind {
            Kind::Measurements | Kind::Curing => return Ok(()),
            Kind::Design => self.designs.clear(),
            Kind::Lots | Kind::Deliveries | Kind::Batches => self.ids.clear(),
            _ => {}
        }
        self.written.push((row, from));
        Ok(())
    }
}
