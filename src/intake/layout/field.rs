//! One column of a sheet: how it is headed, what it holds, and what it is read as.

use super::{contents::Contents, heading::Heading, reason::ColumnReason};
use crate::{
    intake::{
        parse::{
            time::{self, Stamp},
            unit::Unit,
        },
        source::letter,
    },
    model::{Col, text::match_key},
};
use std::iter;

/// One column of a table.
#[derive(Clone, Debug, Default)]
pub struct Field {
    /// The column's place in its sheet, from 0.
    pub index: usize,
    /// What `--map` may call it, to mean this column of tables with these headings and of no others.
    pub key: String,
    /// The column's name, from one row or two.
    pub heading: Heading,
    /// Where two rows head the column, the lower one's name for it.
    pub subheading: Option<Heading>,
    /// What further rows of the header say of it, from the top down. They are no part of its name.
    pub captions: Vec<String>,
    /// Filled in only for a log.
    pub contents: Contents,
    /// The unit that the header gives the column's cells.
    pub unit: Option<Unit>,
    /// That unit stands alone in the row below the heading.
    pub has_unit_row: bool,
    /// The ledger column that it is read as. None if it is not read.
    pub column: Option<Col>,
    pub reason: ColumnReason,
    /// The column is one of a numbered series.
    pub numbered: bool,
    /// It has whole numbers from 0 to 24, in a log whose times are bare dates.
    pub may_count_hours: bool,
    /// The sensor, or the item, that the whole column is of.
    pub label: Option<String>,
    /// The indexes of the columns that say, row by row, what this one's unit or quantity is.
    pub described_by: Vec<usize>,
}

impl Field {
    /// Whether it is read as `column`.
    pub fn is(&self, column: Col) -> bool {
        self.column == Some(column)
    }

    /// Whether anything is written above the column.
    pub fn is_headed(&self) -> bool {
        !self.heading.text.is_empty()
    }

    /// Whether the user has said what the column is, or that it is to be left out.
    pub fn is_mapped(&self) -> bool {
        matches!(self.reason, ColumnReason::Chosen | ColumnReason::LeftOut)
    }

    /// Whether neither its heading nor the user has given the field a meaning.
    pub fn is_free(&self) -> bool {
        self.column.is_none() && !self.is_mapped()
    }

    /// Whether its cells are a part of the sensor's name, though no heading says so outright.
    pub fn is_found_to_name_sensors(&self) -> bool {
        matches!(self.reason, ColumnReason::NamesSensors | ColumnReason::SplitsRows)
    }

    pub fn read_as(&mut self, column: Col, reason: ColumnReason) {
        self.column = Some(column);
        self.reason = reason;
    }

    pub fn set_aside(&mut self, reason: ColumnReason) {
        self.column = None;
        self.reason = reason;
    }

    /// As much of an instant as one of its cells says. None if that is no time.
    pub fn stamp(&self, text: &str) -> Option<Stamp> {
        if self.may_count_hours
            && let Some(hour) = time::hour(text)
        {
            return Some(hour);
        }
        time::parse(text)
    }

    /// Whether neither its header, its cells nor a column beside it gives its unit.
    pub fn states_no_unit(&self) -> bool {
        self.unit.is_none() && self.contents.unit().is_none() && self.described_by.is_empty()
    }

    /// Whether its first cells have dates. False too where they have not been looked at.
    pub(super) fn gives_day(&self) -> bool {
        self.contents.stamps().any(|stamp| stamp.day.is_some())
    }

    /// The number that its heading gives it in a series. None if it has none.
    pub fn number(&self) -> Option<u32> {
        self.headings().filter_map(Heading::number).last()
    }

    /// The whole heading, then the subheading.
    pub(super) fn headings(&self) -> impl Iterator<Item = &Heading> {
        iter::once(&self.heading).chain(&self.subheading)
    }

    /// Whether one of the names is its heading.
    pub(super) fn is_headed_by<'n>(&self, names: impl IntoIterator<Item = &'n String>) -> bool {
        names.into_iter().any(|name| *name != letter(self.index) && self.has_heading(name))
    }

    /// Whether a user who typed `name`, a letter, a heading or a key, meant this column.
    pub(super) fn answers_to(&self, name: &str) -> bool {
        letter(self.index) == name || self.key == name || self.has_heading(name)
    }

    fn has_heading(&self, name: &str) -> bool {
        let key = match_key(name);
        let is_same = |heading: &Heading| match_key(&heading.text) == key || match_key(&heading.name) == key;
        self.headings().filter(|heading| !heading.text.is_empty()).any(is_same)
    }
}
