//! The text of stored cells into numbers, times and words.

use crate::{
    error::{Error, Result},
    model::{Col, Moment, Party, Provenance, Word, ledger::Stored},
};
use chrono::NaiveDate;
use rust_decimal::Decimal;

/// The most decimals that a stored number has.
const MOST_PLACES: u32 = 12;

/// No stored number is greater than ten to this power.
const GREATEST_POWER: u32 = 9;

/// A stored number. None for one that intake would not admit, since the rules' arithmetic relies on those bounds.
pub(super) fn number(text: &str) -> Option<Decimal> {
    let number = Decimal::from_str_exact(text).ok()?;
    let is_admitted =
        number.scale() <= MOST_PLACES && number.mantissa().abs() <= 10_i128.pow(GREATEST_POWER + number.scale());
    is_admitted.then_some(number)
}

pub(super) fn yes_no(text: &str) -> Option<bool> {
    match text {
        "yes" => Some(true),
        "no" => Some(false),
        _ => None,
    }
}

/// Reads the cells of one row. A blank is none, and a cell that cannot be read is an error that names it.
pub(super) struct StoredCells<'a>(pub(super) &'a Stored);

impl StoredCells<'_> {
    pub(super) fn unreadable(&self, column: Col) -> Error {
        Error::Unreadable { record: self.0.record, column: column.name() }
    }

    pub(super) fn parse<T>(&self, column: Col, parse: impl Fn(&str) -> Option<T>) -> Result<Option<T>> {
        self.0.row.get(column).map(|text| parse(text).ok_or_else(|| self.unreadable(column))).transpose()
    }

    pub(super) fn id(&self, column: Col) -> String {
        self.0.row.text(column).to_owned()
    }

    pub(super) fn text(&self, column: Col) -> Option<String> {
        self.0.row.get(column).map(str::to_owned)
    }

    pub(super) fn ids<Id>(&self, column: Col, id: fn(String) -> Id) -> Vec<Id> {
        self.0.row.ids(column).map(str::to_owned).map(id).collect()
    }

    pub(super) fn number(&self, column: Col) -> Result<Option<Decimal>> {
        self.parse(column, number)
    }

    pub(super) fn time(&self, column: Col) -> Result<Option<Moment>> {
        self.parse(column, |text| Moment::parse_from_rfc3339(text).ok())
    }

    pub(super) fn date(&self, column: Col) -> Result<Option<NaiveDate>> {
        self.parse(column, |text| text.parse().ok())
    }

    pub(super) fn word<W: Word>(&self, column: Col) -> Result<Option<W>> {
        self.parse(column, W::from_id)
    }

    pub(super) fn required_word<W: Word>(&self, column: Col) -> Result<W> {
        self.word(column)?.ok_or_else(|| self.unreadable(column))
    }

    pub(super) fn provenance(&self) -> Result<Provenance> {
        let recorded_at = Moment::parse_from_rfc3339(&self.0.recorded_at)
            .map_err(|_| Error::Unreadable { record: self.0.record, column: "entry" })?;
        Ok(Provenance {
            party: self.word(Col::Party)?.unwrap_or(Party::Contractor),
            inspector: self.text(Col::Inspector),
            instrument: self.text(Col::Instrument),
            recorded_at,
            since: self.0.since,
        })
    }
}
