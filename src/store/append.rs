//! Writes ledger rows: new ones, corrections and withdrawals. None of them can touch an accepted lot.

use super::{
    chain::{optional, optional_integer, text},
    tables,
    writer::Writer,
};
use crate::{
    error::Result,
    model::{
        Col, RecordId, Supersession, Word,
        ledger::{Kind, Row, Stored},
    },
};
use rusqlite::types::ValueRef::{self, Integer};

/// Where a row was read from. Typed input has neither field.
#[derive(Clone, Copy, Debug, Default)]
pub struct Origin {
    /// The record that `Writer::source` gave its file.
    pub source: Option<RecordId>,
    /// Its row in that file.
    pub row: Option<u64>,
}

impl Writer<'_> {
    /// So many curing readings go into one statement.
    pub const TOGETHER: usize = 1024;

    /// Notes a file, or one sheet of it, that rows are about to be taken from.
    pub fn source(&mut self, name: &str, sheet: Option<&str>, sha256: &str) -> Result<RecordId> {
        self.insert("sources", [text(name), optional(sheet), text(sha256)])
    }

    /// Adds a row to its ledger, and returns its record.
    pub fn append(&mut self, row: &Row, origin: Origin) -> Result<RecordId> {
        self.guard(row)?;
        self.declare_id(row)?;
        let record = self.insert(tables::ledger(row.kind), fields(row, origin))?;
        if matches!(row.kind, Kind::Lots | Kind::Batches) {
            self.link(record, row)?;
        }
        Ok(record)
    }

    /// As `append`, for a run of curing readings.
    pub fn append_curing(&mut self, readings: &[(Row, Origin)]) -> Result<()> {
        for of_one_lot in readings.chunk_by(|(a, _), (b, _)| a.get(Col::Lot) == b.get(Col::Lot)) {
            let (first, _) = &of_one_lot[0];
            self.guard(first)?;
        }

        // The last columns are seldom used, and need no binding then.
        let most_cells = readings.iter().map(|(row, _)| cells_in_use(row)).max().unwrap_or(0);
        let width = tables::ORIGIN_COLUMNS.len() + most_cells;

        // What is left over goes in one by one, so that only two statements are ever prepared for a width.
        let (full, left_over) = readings.as_chunks::<{ Writer::TOGETHER }>();
        for together in full.iter().map(|chunk| chunk.as_slice()).chain(left_over.chunks(1)) {
            let rows = together.iter().map(|(row, origin)| fields(row, *origin).take(width));
            self.insert_all(tables::ledger(Kind::Curing), rows)?;
        }
        Ok(())
    }

    /// Appends `row` and takes `old` out of force.
    pub fn replace(&mut self, old: &Stored, row: &Row, how: Supersession, origin: Origin) -> Result<RecordId> {
        self.guard(&old.row)?;
        let record = self.append(row, origin)?;
        self.supersede(old.record, Some(record), old.original, how)?;
        Ok(record)
    }

    /// Takes a row out of force, with nothing in its place.
    pub fn withdraw(&mut self, old: &Stored, how: Supersession) -> Result<()> {
        self.guard(&old.row)?;
        self.supersede(old.record, None, old.original, how)
    }

    /// Refuses a row of an accepted lot.
    fn guard(&mut self, row: &Row) -> Result<()> {
        match row.get(Col::Lot) {
            Some(lot) => self.ensure_open(lot),
            None => Ok(()),
        }
    }

    /// Declares the id that a lot, a delivery or a batch brings in, for the foreign keys to refer to.
    fn declare_id(&mut self, row: &Row) -> Result<()> {
        match row.kind {
            Kind::Lots | Kind::Deliveries => {
                let id = row.text(tables::id_column(row.kind));
                if !self.reader().is_subject_id(id)? {
                    self.insert("subjects", [text(id), text(row.kind.id())])?;
                }
            }
            Kind::Batches => {
                let id = row.text(Col::Batch);
                if !self.reader().exists("SELECT 1 FROM batch_ids WHERE batch = ?", [id])? {
                    self.insert("batch_ids", [text(id)])?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Gives each delivery and member that a lot or a batch lists a row of its own, so that it can be looked up.
    fn link(&mut self, record: RecordId, row: &Row) -> Result<()> {
        let lot = text(row.text(Col::Lot));
        let batch = optional(row.get(Col::Batch));
        for list in [Col::Deliveries, Col::Members] {
            for subject in row.ids(list) {
                self.insert("links", [Integer(record), lot, batch, text(list.name()), text(subject)])?;
            }
        }
        Ok(())
    }
}

/// The values of a ledger's table: the origin, then the cells.
fn fields(row: &Row, origin: Origin) -> impl Iterator<Item = ValueRef<'_>> {
    let origin = [origin.source, origin.row.map(|row| row as i64)].map(optional_integer);
    origin.into_iter().chain(row.cells.iter().map(|cell| optional(cell.as_deref())))
}

/// How many cells there are up to the last that is not blank.
fn cells_in_use(row: &Row) -> usize {
    row.cells.iter().rposition(Option::is_some).map_or(0, |last| last + 1)
}
