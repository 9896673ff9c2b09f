//! Where a row came from, for the messages about it and for its origin in the record.

use crate::{
    error::Place,
    intake::{Ledger, RowPosition},
    model::Col,
};

/// Which ledger a row is from, and where in it.
#[derive(Clone, Copy)]
pub(super) struct RowSource<'l> {
    pub ledger: &'l Ledger,
    /// The ledger's place among those of the import.
    pub ledger_index: usize,
    pub position: RowPosition,
}

impl RowSource<'_> {
    /// True for a row from a command, a form or the API, and false for one from a file.
    pub fn is_typed(self) -> bool {
        self.ledger.input.is_none()
    }

    pub fn place_of(self, column: Col) -> Place {
        self.ledger.locate(self.position, column)
    }

    pub fn place_of_row(self) -> Place {
        self.ledger.locate_row(self.position)
    }
}
