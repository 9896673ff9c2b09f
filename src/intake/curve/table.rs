//! Where an export's readings start, and what stands above them.

use super::{
    options::CurveOptions,
    roles::{self, ChannelRole},
};
use crate::intake::{
    parse::{number, unit::Unit, words::brackets},
    source::{InputSheet, SheetLine},
};
use std::ops::Range;

/// So many rows of numbers together are readings, and not a summary in the preamble.
const RUN_ROWS: usize = 5;
/// The headings are no further than this above the first reading.
const HEADING_ROWS: usize = 4;

/// A sheet's table of readings.
pub(super) struct CurveTable<'a> {
    pub sheet: &'a InputSheet,
    /// None in a file of bare numbers.
    headings: Option<&'a SheetLine>,
    /// The lines between the headings and the readings, where units may stand.
    between: &'a [SheetLine],
    /// The first line of readings.
    pub first: &'a SheetLine,
}

impl<'a> CurveTable<'a> {
    /// The first run of readings that stands under a load's heading; or, if the user names the load, under anything.
    pub(super) fn find(sheet: &'a InputSheet, options: &CurveOptions) -> Option<CurveTable<'a>> {
        let starts = run_starts(sheet.head());
        let load_name = options.load_column.as_deref();
        let is_load = |text: &str| {
            ChannelRole::of(text) == ChannelRole::Load || load_name.is_some_and(|name| roles::answers_to(text, name))
        };
        let under_load = starts.iter().find_map(|start| CurveTable::under_heading(sheet, *start, is_load));
        if under_load.is_some() || load_name.is_none() {
            return under_load;
        }

        let start = *starts.first()?;
        let bare = CurveTable { sheet, headings: None, between: &[], first: &sheet.head()[start] };
        Some(CurveTable::under_heading(sheet, start, |text| unit_alone(text).is_none()).unwrap_or(bare))
    }

    /// The readings from `start`, under the nearest line of several cells that has such a heading.
    fn under_heading(sheet: &'a InputSheet, start: usize, is_heading: impl Fn(&str) -> bool) -> Option<CurveTable<'a>> {
        let head = sheet.head();
        let heads = |line: &SheetLine| line.filled().count() >= 2 && line.texts().any(&is_heading);
        let above = (start.saturating_sub(HEADING_ROWS)..start).rfind(|above| heads(&head[*above]))?;
        Some(CurveTable { sheet, headings: Some(&head[above]), between: &head[above + 1..start], first: &head[start] })
    }

    /// The number of the row of headings, if there is one.
    pub(super) fn heading_row(&self) -> Option<u64> {
        self.headings.map(|line| line.number)
    }

    /// A column's heading, which may be blank.
    pub(super) fn heading(&self, index: usize) -> &'a str {
        self.headings.map_or("", |line| line.get(index))
    }

    /// The unit that stands alone below a column's heading, if one does.
    pub(super) fn unit_below_heading(&self, index: usize) -> Option<Unit> {
        self.between.iter().find_map(|line| unit_alone(line.get(index)))
    }

    /// The indexes of the table's columns.
    pub(super) fn columns(&self) -> Range<usize> {
        0..self.first.cells.len().max(self.headings.map_or(0, |line| line.cells.len()))
    }
}

/// Where in `head` each run of readings begins.
fn run_starts(head: &[SheetLine]) -> Vec<usize> {
    let is_reading: Vec<bool> = head.iter().map(has_two_numbers).collect();
    let begins_run = |at: usize| {
        let is_long_enough = is_reading.get(at..at + RUN_ROWS).is_some_and(|run| !run.contains(&false));
        is_long_enough && (at == 0 || !is_reading[at - 1])
    };
    (0..head.len()).filter(|at| begins_run(*at)).collect()
}

fn has_two_numbers(line: &SheetLine) -> bool {
    line.texts().filter(|text| number::parse(text).is_some()).count() >= 2
}

/// `kN`, `(kN)` or `[kN]`.
fn unit_alone(text: &str) -> Option<Unit> {
    Unit::parse(text).or_else(|| brackets(text).inside.iter().find_map(|part| Unit::parse(part)))
}
