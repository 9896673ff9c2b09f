//! One column of a sheet: how it is headed, and what it is read as.

use super::heading::Heading;
use crate::{
    intake::{parse::unit::Unit, source::letter},
    model::{Col, text::match_key},
};
use std::iter;

/// One column of a header, over one row or two.
#[derive(Clone, Debug, Default)]
pub struct Field {
    /// The column's place in its sheet, from 0.
    pub index: usize,
    /// All that heads the column.
    pub heading: Heading,
    /// Where two rows head the column, the lower one's name for it.
    pub subheading: Option<Heading>,
    /// The unit that the header gives the column's cells.
    pub unit: Option<Unit>,
    /// The ledger column that it is read as. None if it is not read.
    pub column: Option<Col>,
    /// The column is one of a numbered series.
    pub numbered: bool,
    /// The sensor, or the item, that the whole column is of.
    pub label: Option<String>,
    /// The user has said what the column is, or that it is to be left out.
    pub mapped: bool,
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

    /// The whole heading, then the subheading.
    pub(super) fn headings(&self) -> impl Iterator<Item = &Heading> {
        iter::once(&self.heading).chain(&self.subheading)
    }

    /// Whether a user who typed `name`, a letter or a heading, meant this column.
    pub(super) fn answers_to(&self, name: &str) -> bool {
        let key = match_key(name);
        let is_same = |heading: &Heading| match_key(&heading.text) == key || match_key(&heading.name) == key;
        letter(self.index) == name || self.headings().filter(|heading| !heading.text.is_empty()).any(is_same)
    }
}
