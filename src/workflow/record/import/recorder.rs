//! Writes an import's rows, each behind every guard, and keeps count of them.

use super::spot_guards::moves_a_spot_check;
use super::{design_guards, outcome::Outcomes, source::RowSource};
use crate::{
    error::{Error, Result},
    intake::Ledger,
    model::{
        Col, RecordId, Supersession,
        ledger::{ColumnType, Kind, Row, Stored},
    },
    store::{Origin, Reader, Writer},
    workflow::snapshot::access::{self, Permission},
};
use std::collections::BTreeMap;

/// The first row that an import wrote on a lot.
pub(super) struct FirstWrite<'l> {
    pub source: RowSource<'l>,
    pub record: RecordId,
}

/// What an import has written, as far as its last steps need to know.
#[derive(Default)]
pub(super) struct WrittenRows<'l> {
    /// The rows that others must agree with: all but measurements and curing readings.
    pub to_check: Vec<(Row, RowSource<'l>)>,
    /// By the `lot` cell, which in a design row may be a delivery, a design set or `*`.
    pub lots: BTreeMap<String, FirstWrite<'l>>,
}

/// The only part of an import that holds the `Writer`.
pub(super) struct Recorder<'a, 'w, 'l> {
    writer: &'a mut Writer<'w>,
    /// For each ledger, its record in `sources`. None until a row of it is written, and for a typed one.
    kept_files: Vec<Option<RecordId>>,
    written: WrittenRows<'l>,
    pub outcomes: Outcomes,
}

impl<'a, 'w, 'l> Recorder<'a, 'w, 'l> {
    pub fn new(writer: &'a mut Writer<'w>, ledgers: &[Ledger]) -> Self {
        Recorder {
            writer,
            kept_files: vec![None; ledgers.len()],
            written: WrittenRows::default(),
            outcomes: Outcomes::new(ledgers),
        }
    }

    pub fn finish(self) -> (WrittenRows<'l>, Outcomes) {
        (self.written, self.outcomes)
    }

    /// It sees what has been written so far.
    pub fn reader(&self) -> Reader<'w> {
        self.writer.reader()
    }

    /// Whether this import wrote the record.
    pub fn wrote(&self, stored: &Stored) -> bool {
        stored.entry == self.writer.entry()
    }

    /// Whether the user gave a reason, and so means contradictions as corrections.
    pub fn may_correct(&self) -> bool {
        self.writer.has_reason()
    }

    /// Writes a new row.
    pub fn add(&mut self, row: Row, source: RowSource<'l>) -> Result<()> {
        if is_supervisors_row(&row) {
            access::allow(self.writer, Permission::Supervise)?;
        }
        self.ensure_open(&row, source)?;

        let origin = self.origin(source)?;
        let record = self.writer.append(&row, origin)?;
        self.outcomes.of(source).added += 1;
        self.remember(row, source, record);
        Ok(())
    }

    /// Writes a row in the place of `old`, which it completes or corrects.
    pub fn replace(&mut self, old: &Stored, row: Row, how: Supersession, source: RowSource<'l>) -> Result<()> {
        let completes = how == Supersession::Completed;
        // An inspector sees a girder cast, demoulded, stressed and lifted, and may fill those times in.
        let is_event = completes && differ_only_in_times(&old.row, &row);
        let bears_on_spot_check = row.is_spot_check()
            || old.row.is_spot_check()
            || moves_a_spot_check(self.writer.reader(), &old.row, Some(&row))?;
        if (is_supervisors(row.kind) && !is_event) || bears_on_spot_check {
            access::allow(self.writer, Permission::Supervise)?;
        }
        self.ensure_open(&row, source)?;
        self.ensure_open(&old.row, source)?;

        let origin = self.origin(source)?;
        let record = self.writer.replace(old, &row, how, origin)?;
        if completes {
            self.outcomes.of(source).completed += 1;
        } else {
            self.outcomes.of(source).corrected += 1;
        }
        self.remember(row, source, record);
        Ok(())
    }

    /// The origin of a row that may be written in bulk, because its file and its lot have each had a row go through
    /// the guards. None for any other.
    pub fn bulk_origin(&self, row: &Row, source: RowSource) -> Option<Origin> {
        let file = self.kept_files[source.ledger_index]?;
        if !self.written.lots.contains_key(row.text(Col::Lot)) {
            return None;
        }
        Some(Origin { source: Some(file), row: Some(source.position.row) })
    }

    /// Writes curing readings that each had a `bulk_origin`. The caller counts them.
    pub fn add_in_bulk(&mut self, readings: &[(Row, Origin)]) -> Result<()> {
        self.writer.append_curing(readings)
    }

    /// Whether this user may change the row's record, and no acceptance stands in the way.
    pub fn may_change(&mut self, row: &Row, source: RowSource) -> bool {
        let is_allowed = !is_supervisors_row(row) || access::allow(self.writer, Permission::Supervise).is_ok();
        is_allowed && self.ensure_open(row, source).is_ok()
    }

    /// Ends the import at a row that would change an accepted lot.
    fn ensure_open(&mut self, row: &Row, source: RowSource) -> Result<()> {
        if let Some(why) = design_guards::shared_in_use(self.reader(), row)? {
            return Err(Error::at(source.place_of(Col::Lot), why));
        }
        let Some(lot) = row.get(Col::Lot) else { return Ok(()) };
        match self.writer.ensure_open(lot) {
            Err(Error::Refused(why)) => Err(Error::at(source.place_of(Col::Lot), why)),
            other => other,
        }
    }

    /// A file is kept in the record when the first row of it is written.
    fn origin(&mut self, source: RowSource) -> Result<Origin> {
        let Some(input) = &source.ledger.input else { return Ok(Origin::default()) };
        let kept = &mut self.kept_files[source.ledger_index];
        if kept.is_none() {
            let sha256 = self.writer.growing_file(|| input.reader(), |error| input.failed(&error))?;
            *kept = Some(self.writer.source(&input.name, source.ledger.sheet_name(), &sha256)?);
        }
        Ok(Origin { source: *kept, row: Some(source.position.row) })
    }

    fn remember(&mut self, row: Row, source: RowSource<'l>, record: RecordId) {
        self.outcomes.note_record(source, record);
        if let Some(lot) = row.get(Col::Lot)
            && !self.written.lots.contains_key(lot)
        {
            self.written.lots.insert(lot.to_owned(), FirstWrite { source, record });
        }
        if !matches!(row.kind, Kind::Measurements | Kind::Curing) {
            self.written.to_check.push((row, source));
        }
    }
}

/// Whether the rows of this ledger are for a supervisor to write and to void.
fn is_supervisors(kind: Kind) -> bool {
    matches!(kind, Kind::Lots | Kind::Design)
}

/// As `is_supervisors`, for one row: a spot check is one too.
pub fn is_supervisors_row(row: &Row) -> bool {
    is_supervisors(row.kind) || row.is_spot_check()
}

fn differ_only_in_times(old: &Row, new: &Row) -> bool {
    let mut cells = old.columns().zip(new.columns());
    cells.all(|((column, old), (_, new))| old == new || column.holds == ColumnType::Time)
}
