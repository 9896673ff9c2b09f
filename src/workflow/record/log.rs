//! Typed records, and the rules' answer to them at once.

use super::import::{self, Imported};
use crate::{
    error::Result,
    intake::Ledger,
    model::{
        Batch, Col, Measurement, RecordId, Text, Word,
        ledger::{EVERY_LOT, Kind},
        tidy_id, time,
    },
    rules::{Assessment, Finding, Point, Status, outlook::Outlook},
    store::{Intent, Store, Writer},
    workflow::snapshot::{Snapshot, Subject},
};
use chrono::TimeDelta;

/// Columns with their text. A column given twice is a series; `subject` is a lot, a delivery or a batch.
pub type Cells = Vec<(Col, String)>;

pub struct Answer {
    pub imported: Imported,
    /// Of the lot or delivery that the last row is on.
    pub assessment: Option<Assessment>,
    outlook: Outlook,
    item: Option<String>,
    kind: Kind,
}

impl Answer {
    /// Judged once the write is over, so that other writers do not wait for it.
    pub fn new(store: &Store, mut imported: Imported) -> Result<Answer> {
        let row = imported.last_row.take().ok_or_else(|| t!("input.no_value"))?;
        let subject = row.get(Col::Lot).or(row.get(Col::Delivery)).filter(|id| *id != EVERY_LOT);
        let (assessment, outlook) = store.read(|reader| {
            let snapshot = Snapshot::new(reader)?;
            Ok(subject.map(|id| snapshot.look_ahead(&snapshot.subject(id)?)).transpose()?.unzip())
        })?;
        Ok(Answer {
            imported,
            assessment,
            outlook: outlook.unwrap_or_default(),
            item: row.get(Col::Item).map(str::to_owned),
            kind: row.kind,
        })
    }

    pub fn records(&self) -> &[RecordId] {
        &self.imported.records
    }

    /// A check's points that the new records are in.
    pub fn points<'f>(&self, finding: &'f Finding) -> impl Iterator<Item = &'f Point> {
        finding.points.iter().filter(|point| point.records.iter().any(|record| self.records().contains(record)))
    }

    /// The checks that the new records bear on.
    pub fn findings(&self) -> impl Iterator<Item = &Finding> {
        let bears = |finding: &&Finding| {
            self.item.as_ref().is_some_and(|item| finding.rule.reads().contains(item))
                || (self.kind == Kind::Curing && finding.rule.method.reads_curing_log())
                || finding.records.iter().any(|record| self.records().contains(record))
                || self.points(finding).next().is_some()
        };
        self.assessment.iter().flat_map(|assessment| &assessment.findings).filter(bears)
    }

    /// The worst that is said of the new records themselves.
    pub fn status(&self) -> Option<Status> {
        let of = |finding: &Finding| match self.points(finding).map(|point| point.status).max() {
            _ if finding.level == crate::model::Level::Advice => Some(finding.status),
            None if self.kind == Kind::Curing => Some(finding.status).filter(|status| *status == Status::Fail),
            worst => worst,
        };
        self.findings().filter_map(of).max()
    }

    /// What to tell whoever typed them. A line that is marked belongs under the one before.
    pub fn lines(&self) -> Vec<(bool, Text)> {
        let notices =
            self.imported.ledgers.iter().flat_map(|(_, outcome)| outcome.notices.iter().chain(&outcome.changes));
        let mut lines: Vec<(bool, Text)> = notices.map(|line| (true, line.clone())).collect();
        for finding in self.findings() {
            lines.push((
                false,
                Text::sentences([t!("cli.of_item", name = finding.rule.name, id = finding.rule.id), finding.basis()]),
            ));
            let points = self.points(finding).filter(|_| !finding.rule.method.is_hold_points());
            lines.extend(points.map(|point| (true, Text::join([point.describe(), point.conformity()], " → ", " → "))));
            let enough = (finding.required > Some(0) && !finding.is_short() && self.kind != Kind::Curing)
                .then(|| t!("cli.enough", taken = finding.counts()));
            lines.push((
                true,
                Text::sentences(
                    [t!("cli.so_far", status = finding.status.name()), finding.message()].into_iter().chain(enough),
                ),
            ));
        }
        let ahead =
            self.outlook.lines().filter(|_| matches!(self.kind, Kind::Batches | Kind::Specimens | Kind::Curing));
        lines.extend(ahead.map(|line| (false, line.clone())));
        lines
    }
}

/// Records typed rows of one ledger, as one entry.
pub fn record(store: &Store, intent: &Intent, kind: Kind, rows: Vec<Cells>) -> Result<Answer> {
    Answer::new(store, write(store, intent, kind, rows)?)
}

pub fn write(store: &Store, intent: &Intent, kind: Kind, rows: Vec<Cells>) -> Result<Imported> {
    store.write(intent, |writer| {
        let ledgers = rows.into_iter().map(|cells| Ok(Ledger::typed(kind, &complete(writer, kind, cells)?)));
        let ledgers = ledgers.collect::<Result<_>>()?;
        let imported = import::typed(writer, ledgers)?;
        // A ledger's row that is not filled in is passed over, but one that was sent was meant.
        let is_empty = |one: &import::Outcome| one.added + one.completed + one.corrected + one.already_recorded == 0;
        match imported.ledgers.is_empty() || imported.ledgers.iter().any(|(_, outcome)| is_empty(outcome)) {
            true => Err(t!("input.no_value").into()),
            false => Ok(imported),
        }
    })
}

/// Says what the subject is, and dates what has no time.
fn complete(writer: &Writer, kind: Kind, mut cells: Cells) -> Result<Cells> {
    let reader = writer.reader();
    let cell = |cells: &Cells, column| cells.iter().find(|(name, _)| *name == column).map(|(_, text)| tidy_id(text));
    if let Some((column, id)) = cells.iter_mut().find(|(column, _)| *column == Col::Subject) {
        *column = match Snapshot::new(reader)?.subject(id) {
            Ok(Subject::Lot(_)) => Col::Lot,
            Ok(Subject::Delivery(_)) => Col::Delivery,
            Err(_) if reader.find::<Batch>(&tidy_id(id))?.is_some() => Col::Batch,
            Err(unknown) => return Err(unknown),
        };
    }
    if matches!(kind, Kind::Measurements | Kind::Curing) && cell(&cells, Col::At).is_none() {
        // Readings of one place with one time count as given together, so two commands never share a second.
        let mut now = writer.now();
        let place = cells.iter().find(|(column, _)| *column == Col::Location).map(|(_, text)| text.trim());
        let subject =
            [Col::Lot, Col::Delivery, Col::Batch].into_iter().find_map(|column| Some((column, cell(&cells, column)?)));
        if let (Kind::Measurements, Some(place), Some((column, id))) = (kind, place, subject) {
            let there: Vec<Measurement> = reader.all(&[(column, Some(&id)), (Col::Location, Some(place))])?;
            while there.iter().any(|reading| reading.at.is_some_and(|at| at.timestamp() == now.timestamp())) {
                now += TimeDelta::seconds(1);
            }
        }
        cells.push((Col::At, time::stored(now)));
    }
    Ok(cells)
}
