//! What is wrong with one row, gathered so that all of it is reported at once.

use super::source::RowSource;
use crate::{
    error::Problems,
    model::{Col, Text},
};

/// Why a cell keeps its row out of the record.
pub(super) enum CellFault {
    Invalid(Text),
    /// It names something that is missing only because of a problem that is listed already.
    FollowsFromAnother,
}

impl From<Text> for CellFault {
    fn from(why: Text) -> CellFault {
        CellFault::Invalid(why)
    }
}

/// One row's faults, by column, in the order found.
#[derive(Default)]
pub(super) struct Faults(Vec<(Col, CellFault)>);

impl Faults {
    pub fn add(&mut self, column: Col, fault: impl Into<CellFault>) {
        self.0.push((column, fault.into()));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Lists each at its cell, but for those that follow from another problem.
    pub fn report(self, source: RowSource, problems: &mut Problems) {
        for (column, fault) in self.0 {
            if let CellFault::Invalid(why) = fault {
                problems.add(source.place_of(column), why);
            }
        }
    }
}
