//! A sheet's header, and all that it and the lines above it say of the rows below.

use super::{
    block::figures_only_count,
    field::Field,
    heading::Heading,
    kinds::KindChoice,
    plan::ColumnPlan,
    preamble::{self, Preamble},
    reason::ColumnReason,
    table::Table,
};
use crate::{
    intake::{parse::time, source::SheetLine},
    model::{Col, ledger::Kind, text::match_key},
};
use chrono::FixedOffset;

/// How a sheet is to be read.
pub struct Header {
    pub plan: ColumnPlan,
    /// The header's own rows, to be known again where a page repeats them. Empty if the data has no header.
    pub lines: Vec<SheetLine>,
    pub preamble: Preamble,
    /// The number of the row that the data begins below.
    pub last_row: u64,
    /// How many cells a row should have.
    pub width: usize,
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
    pub(super) fn new(table: Table, preamble: Preamble, KindChoice { fit, rival }: KindChoice) -> Header {
        let first_of_data = table.below.first();
        let last_row = match table.header.last() {
            Some(line) => line.number,
            None => first_of_data.map_or(0, |line| line.number - 1),
        };
        let header_width = table.header.iter().map(|line| line.cells.len()).max();
        let width = header_width.or(first_of_data.map(|line| line.cells.len())).unwrap_or(0);
        Header { plan: fit.plan, lines: table.header, preamble, last_row, width, missing: fit.missing, rival }
    }

    /// The header of what is typed: each column under its own name, with no unit.
    pub fn typed(kind: Kind, columns: impl Iterator<Item = Col>) -> Header {
        let mut fields = Vec::new();
        for (index, column) in columns.enumerate() {
            let mut heading = Heading::new(column.name());
            heading.unit = None;
            fields.push(Field {
                index,
                heading,
                column: Some(column),
                reason: ColumnReason::Named,
                ..Field::default()
            });
        }
        Header {
            width: fields.len(),
            plan: ColumnPlan { kind, fields, test: None },
            lines: Vec::new(),
            preamble: Preamble::default(),
            last_row: 0,
            missing: Vec::new(),
            rival: None,
        }
    }

    /// The number of the header's first row, or of the data's if it has no header.
    pub fn first_row(&self) -> u64 {
        self.lines.first().map_or(self.last_row + 1, |line| line.number)
    }

    /// The numbers of the rows that are not blank, and stand above the data, but name no column: the preamble, and any
    /// row of the header that has figures of its own, such as limits or serial numbers.
    pub fn rows_above_data(&self) -> impl Iterator<Item = u64> {
        let with_figures = self.lines.iter().skip(1).filter(|line| !figures_only_count(line));
        self.preamble.lines.iter().chain(with_figures).map(|line| line.number)
    }

    /// Whether a line is one of the header's over again.
    pub fn is_repeated_in(&self, line: &SheetLine) -> bool {
        let Some((first, opening)) = line.filled().next() else { return false };
        let is_same = |own: &SheetLine| {
            own.get(first).len() == opening.len() && own.texts().map(match_key).eq(line.texts().map(match_key))
        };
        self.lines.iter().any(is_same)
    }

    /// The time zone that a heading names, or else the preamble. That of a time which is not read does not count.
    pub fn zone(&self) -> Option<FixedOffset> {
        let in_captions = |field: &Field| field.captions.iter().find_map(|text| Some(time::zone_within(text)?.0));
        let mut fields = self.plan.fields.iter().filter(|field| field.reason != ColumnReason::OtherTime);
        fields.find_map(|field| field.heading.zone.or_else(|| in_captions(field))).or_else(|| self.preamble.zone())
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

    /// Whether it has all that its kind needs, but perhaps for the lot, which an option can give.
    pub(super) fn lacks_only_lot(&self) -> bool {
        self.missing.iter().all(|column| *column == Col::Lot)
    }

    /// How many units, and columns of figures, have been made out. The wrong encoding spoils both.
    pub(super) fn legibility(&self) -> usize {
        self.units_made_out() + self.plan.fields.iter().filter(|field| field.contents.shape.is_figure()).count()
    }

    /// How many of its columns have a unit that is understood, with one more for a scale in the preamble.
    pub(super) fn units_made_out(&self) -> usize {
        let with_units = self.plan.fields.iter().filter(|field| !field.states_no_unit());
        with_units.count() + usize::from(self.preamble.scale().is_some())
    }

    pub(super) fn rank(&self) -> HeaderRank {
        HeaderRank { is_whole: self.is_whole(), score: self.plan.score() }
    }
}
