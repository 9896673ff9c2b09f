//! The account of a ledger's lines and cells that gave no row.

use crate::model::Text;
use std::collections::BTreeSet;

/// What became of a line below the header. Each has exactly one outcome.
#[derive(Clone, Copy)]
pub(super) enum LineOutcome {
    Blank,
    /// A footer, a total, a remark, or the header again.
    Aside,
    /// The line has a fault, and any drafts from it are marked so.
    Faulty,
    /// A form's row that has no reading yet, or a logger's event row.
    Unfilled,
    /// The line gave one draft or more.
    Drafted,
}

/// The cells of a log where a probe gave nothing.
pub(super) struct MissingValues {
    pub count: u64,
    /// The place and the text of the first.
    pub first: Text,
}

/// What has been left out of a ledger so far.
#[derive(Default)]
pub(super) struct Omissions {
    pub unfilled_lines: u64,
    /// The numbers of the lines that were set aside.
    pub aside_lines: Vec<u64>,
    /// The indexes of the columns that hold something and have no heading.
    pub unheaded_columns: BTreeSet<usize>,
    /// None while every probe has given a value.
    pub missing_values: Option<MissingValues>,
}

impl Omissions {
    /// Accounts for the line with this number.
    pub(super) fn count_line(&mut self, number: u64, outcome: LineOutcome) {
        match outcome {
            LineOutcome::Aside => self.aside_lines.push(number),
            LineOutcome::Unfilled => self.unfilled_lines += 1,
            LineOutcome::Blank | LineOutcome::Faulty | LineOutcome::Drafted => {}
        }
    }

    /// Accounts for a probe that gave nothing. `describe` is called only for the first.
    pub(super) fn count_missing_value(&mut self, describe: impl FnOnce() -> Text) {
        self.missing_values.get_or_insert_with(|| MissingValues { count: 0, first: describe() }).count += 1;
    }
}

/// What the user is told of a ledger once it has been read, besides its rows and its problems.
#[derive(Debug, Default)]
pub struct Tally {
    /// How many rows of a form have no reading yet, and how many of a logger's are events.
    pub unfilled: u64,
    /// What was left out, and what was decided for the whole ledger.
    pub notices: Vec<Text>,
    /// The numbers of the footers, totals and other rows that are not data.
    pub unused_rows: Vec<u64>,
}
