//! What reading a ledger gives: rows in their stored form, but for their readings.

use crate::{
    intake::parse::unit::Unit,
    model::{Col, ledger::Row},
};
use rust_decimal::Decimal;

/// A reading as it was written. Its unit and its sense depend on its item, which only the workflow knows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Written {
    Number {
        value: Decimal,
        /// None if the cell, the row and the column all give none.
        unit: Option<Unit>,
        /// True unless the cell or its row gives the unit: `35` under "value (mm)", but not `35 mm`. Such a heading may
        /// stand over readings of several items.
        blanket: bool,
    },
    Word(String),
}

/// Where in its ledger a row was read.
#[derive(Clone, Copy, Debug, Default)]
pub struct RowPosition {
    /// The number of its line.
    pub row: u64,
    /// Which of the line's series it is, from 0.
    pub(super) nth: usize,
}

/// A row whose readings still await their item.
#[derive(Clone, Debug)]
pub struct Draft {
    /// The cells that hold readings are blank here.
    pub row: Row,
    pub readings: Vec<(Col, Written)>,
    pub position: RowPosition,
    /// The row's line has a problem, which has been reported. Only its id may be relied on.
    pub faulty: bool,
    /// How many bytes of its file have been read.
    pub progress: u64,
}

impl Draft {
    /// A draft with no readings yet, of the `nth` of a series on the line with this number.
    pub(super) fn new(row: Row, line_number: u64, nth: usize) -> Draft {
        Draft { row, readings: Vec::new(), position: RowPosition { row: line_number, nth }, faulty: false, progress: 0 }
    }

    /// A copy, to become the `nth` of its line's series.
    pub(super) fn for_nth(&self, nth: usize) -> Draft {
        Draft { position: RowPosition { nth, ..self.position }, ..self.clone() }
    }
}
