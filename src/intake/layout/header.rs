//! Finds a sheet's header among its titles and preambles.

use super::{
    columns,
    field::Field,
    header_rows::HeaderRows,
    heading::Heading,
    kinds::{self, KindChoice, KindFit},
    options::LayoutContext,
    plan::ColumnPlan,
    preamble::{self, Preamble},
};
use crate::{
    intake::source::SheetLine,
    model::{Col, ledger::Kind},
};
use chrono::FixedOffset;

/// Once a whole header is found, a better one is looked for this much further down.
const FURTHER_ROWS: usize = 12;
/// A header that lacks a column is one at all only if it has so many of its ledger's.
const LEAST_COLUMNS: usize = 2;

/// A sheet's header, and all that it and the lines above it say of the rows below.
pub struct Header {
    pub plan: ColumnPlan,
    /// The header's own rows, to be known again where a page repeats them. What is typed has none.
    pub lines: Vec<SheetLine>,
    pub preamble: Preamble,
    /// The columns that its kind needs and it lacks.
    pub(super) missing: Vec<Col>,
    /// Another kind that fits just as well.
    pub(super) rival: Option<Kind>,
}

/// Orders headers from worse to better: a whole one is above any that lacks a column.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct HeaderRank {
    is_whole: bool,
    score: usize,
}

impl Header {
    /// The header of what is typed: each column under its own name, with no unit.
    pub fn typed(kind: Kind, columns: impl Iterator<Item = Col>) -> Header {
        let mut fields = Vec::new();
        for (index, column) in columns.enumerate() {
            let mut heading = Heading::new(column.name());
            heading.unit = None;
            fields.push(Field { index, heading, column: Some(column), ..Field::default() });
        }
        let plan = ColumnPlan { kind, fields, test: None };
        Header { plan, lines: Vec::new(), preamble: Preamble::default(), missing: Vec::new(), rival: None }
    }

    /// The number of the header's first row, or 0 if it has none.
    pub fn first_row(&self) -> u64 {
        self.lines.first().map_or(0, |line| line.number)
    }

    /// The number of the row that the data begins below.
    pub fn last_row(&self) -> u64 {
        self.lines.last().map_or(0, |line| line.number)
    }

    /// The time zone that a heading names, or else the preamble.
    pub fn zone(&self) -> Option<FixedOffset> {
        self.plan.fields.iter().find_map(|field| field.heading.zone).or_else(|| self.preamble.zone())
    }

    /// The logger's serial number, from a heading or else the preamble. It tells its downloads from another logger's.
    pub fn serial(&self) -> Option<String> {
        let in_heading = self.plan.fields.iter().find_map(|field| preamble::serial_in(&field.heading.text));
        in_heading.or_else(|| self.preamble.serial())
    }

    /// Whether it has every column that its kind needs.
    pub(super) fn is_whole(&self) -> bool {
        self.missing.is_empty()
    }

    pub(super) fn rank(&self) -> HeaderRank {
        HeaderRank { is_whole: self.is_whole(), score: self.plan.score() }
    }
}

/// The best header of any of these kinds in a sheet's first rows. `title` is the sheet's name, or the file's.
pub(super) fn find(head: &[SheetLine], title: &str, kinds: &[Kind], context: &LayoutContext) -> Option<Header> {
    let mut best: Option<Header> = None;
    let mut best_at = 0;
    for at in 0..head.len() {
        if best.as_ref().is_some_and(Header::is_whole) && at > best_at + FURTHER_ROWS {
            break;
        }
        if let Some(header) = starting_at(head, at, title, kinds, context)
            && best.as_ref().is_none_or(|best| header.rank() > best.rank())
        {
            best = Some(header);
            best_at = at;
        }
    }
    best.filter(|header| header.is_whole() || header.plan.score() >= LEAST_COLUMNS)
}

/// The header that `head[at]` begins, if it can begin one.
fn starting_at(head: &[SheetLine], at: usize, title: &str, kinds: &[Kind], context: &LayoutContext) -> Option<Header> {
    let rows = HeaderRows::starting(&head[at..], context.options)?;
    let lines = rows.lines();
    let fields = rows.fields();
    let preamble = Preamble::of(&head[..at]);
    let has_lot = preamble.lot.is_some() || !context.options.lots.is_empty();

    let mut fits = Vec::new();
    for &kind in kinds {
        let plan = columns::plan(kind, &fields, title, context);
        fits.push(KindFit { missing: plan.missing(has_lot), plan });
    }
    let KindChoice { fit, rival } = kinds::choose(fits, title, &head[at + lines.len()..], context)?;
    Some(Header { plan: fit.plan, lines, preamble, missing: fit.missing, rival })
}
