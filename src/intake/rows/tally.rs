//! The account of a ledger's lines and cells that gave no row.

use super::{
    aside::{AsideCells, AsideReason, AsideRows},
    understood::DoubtfulSheet,
};
use crate::{
    intake::source::{SheetLine, letter},
    model::Text,
};
use std::collections::{BTreeMap, BTreeSet};

/// What became of a line below the header. Each has exactly one outcome.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LineOutcome {
    Blank,
    Aside(AsideReason),
    /// The line has a fault, and any drafts from it are marked so.
    Faulty,
    /// The line gave one draft or more.
    Drafted,
}

/// What has been left out of a ledger so far, and what has been taken that the sheet does not show.
#[derive(Default)]
pub(super) struct Omissions {
    pub rows: Vec<AsideRows>,
    /// By the column's index and the reason.
    pub cells: BTreeMap<(usize, AsideReason), AsideCells>,
    /// The indexes of the columns that hold something and have no heading.
    pub unheaded_columns: BTreeSet<usize>,
    /// The numbers of the hidden rows, and the indexes of the hidden columns, that were read.
    pub hidden_rows: Vec<u64>,
    pub hidden_columns: BTreeSet<usize>,
}

impl Omissions {
    /// Accounts for the line with this number, which comes after all that have been so far.
    pub(super) fn add_row(&mut self, number: u64, reason: AsideReason) {
        match self.rows.last_mut() {
            Some(run) if run.reason == reason && run.last + 1 == number => run.last = number,
            _ => self.rows.push(AsideRows { first: number, last: number, reason }),
        }
    }

    /// Accounts for the line's cell at `index`.
    pub(super) fn add_cell(&mut self, line: &SheetLine, index: usize, reason: AsideReason) {
        let first = || {
            let first_text = line.get(index).to_owned();
            AsideCells { index, letter: letter(index), reason, count: 0, first_row: line.number, first_text }
        };
        self.cells.entry((index, reason)).or_insert_with(first).count += 1;
    }
}

/// What the user is told of a ledger once it has been read, besides its rows and its problems.
#[derive(Debug, Default)]
pub struct Tally {
    /// In the order of the sheet.
    pub rows_aside: Vec<AsideRows>,
    /// From left to right.
    pub cells_aside: Vec<AsideCells>,
    /// What was left out, and what was decided for the whole ledger.
    pub notices: Vec<Text>,
    /// None unless its rows have put some column in doubt. Each such column has a problem too.
    pub doubtful: Option<DoubtfulSheet>,
}
