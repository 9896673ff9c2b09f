//! Settles a number or a date that can be read in more than one way: by the user's option, or else by a survey of the
//! sheet, which is made only when a cell turns out to need it. What neither settles is asked, once.

use super::{faults::CellError, settings::SheetSettings, survey};
use crate::{
    intake::parse::{
        number::{self, DecimalMark, GREATEST, Numeral},
        time::{self, DateOrder, Day},
    },
    model::Text,
};
use chrono::{Datelike, NaiveDate, Utc};
use rust_decimal::Decimal;

/// What is known of one of a sheet's conventions.
#[derive(Clone, Copy)]
enum Convention<T> {
    NotSurveyed,
    Settled(T),
    /// The survey could not tell, and the first cell that needed it has said so.
    Unsettled,
}

impl<T: Copy> Convention<T> {
    /// The convention, surveyed on first use. If that cannot tell, the first error is `question`.
    fn get(&mut self, survey: impl FnOnce() -> Option<T>, question: impl FnOnce() -> Text) -> Result<T, CellError> {
        match *self {
            Convention::Settled(answer) => Ok(answer),
            Convention::Unsettled => Err(CellError::Reported),
            Convention::NotSurveyed => {
                let answer = survey();
                *self = answer.map_or(Convention::Unsettled, Convention::Settled);
                answer.ok_or_else(|| CellError::Invalid(question()))
            }
        }
    }
}

/// How one ledger writes its numbers and dates, as far as its cells have needed to know.
pub(super) struct Conventions<'a> {
    settings: &'a SheetSettings<'a>,
    decimal_mark: Convention<DecimalMark>,
    date_order: Convention<DateOrder>,
    has_read_a_comma: bool,
}

impl<'a> Conventions<'a> {
    pub(super) fn new(settings: &'a SheetSettings<'a>) -> Conventions<'a> {
        Conventions {
            settings,
            decimal_mark: Convention::NotSurveyed,
            date_order: Convention::NotSurveyed,
            has_read_a_comma: false,
        }
    }

    /// The value of the numeral in a cell with this text. `numeric` says that a workbook stored the cell as a number.
    pub(super) fn value(&mut self, numeral: Numeral, text: &str, numeric: bool) -> Result<Decimal, CellError> {
        let is_plain = numeric
            || numeral.with_comma == numeral.with_point
            || (numeral.with_comma.is_none() && self.settings.options.decimal.is_none());
        let value = match numeral.with_point {
            Some(value) if is_plain => value,
            _ => {
                let mark = self.decimal_mark(text)?;
                let value = numeral.with(mark).ok_or_else(|| number::objection(text))?;
                self.has_read_a_comma |= mark == DecimalMark::Comma;
                value
            }
        };

        match number::out_of_range(value, "", [-GREATEST, GREATEST].map(Decimal::from)) {
            Some(why) => Err(why.into()),
            None => Ok(value),
        }
    }

    fn decimal_mark(&mut self, text: &str) -> Result<DecimalMark, CellError> {
        let ledger = self.settings.ledger;
        match self.settings.options.decimal {
            Some(mark) => Ok(mark),
            // On the command line a point is a point, and a comma more likely parts two readings.
            None if ledger.is_typed() => Ok(DecimalMark::Point),
            None => self.decimal_mark.get(|| survey::decimal_mark(ledger), || t!("input.which_decimal", text)),
        }
    }

    /// The date of the day in a cell with this text.
    pub(super) fn date(&mut self, day: Day, text: &str) -> Result<NaiveDate, CellError> {
        if let Day::Known(date) = day {
            return Ok(date);
        }
        let order = self.date_order(text)?;
        Ok(day.in_order(order).ok_or_else(|| time::objection(text))?)
    }

    fn date_order(&mut self, text: &str) -> Result<DateOrder, CellError> {
        if let Some(order) = self.settings.options.date_order {
            return Ok(order);
        }
        let ledger = self.settings.ledger;
        let survey = || survey::date_order(ledger, Utc::now().year());
        let order = self.date_order.get(survey, || t!("input.which_order", text));
        // What is typed has no option to settle it with, so each such date is refused for itself.
        if order.is_err() && ledger.is_typed() {
            return Err(time::objection(text).into());
        }
        order
    }

    /// What was decided for the whole file, for the user to see.
    pub(super) fn notices(&self) -> Vec<Text> {
        let mut notices = Vec::new();
        if let Convention::Settled(order) = self.date_order {
            notices.push(match order {
                DateOrder::Dmy => t!("input.read_dmy"),
                DateOrder::Mdy => t!("input.read_mdy"),
                DateOrder::Ymd => t!("input.read_ymd"),
            });
        }
        if self.has_read_a_comma {
            notices.push(t!("input.read_commas"));
        }
        notices
    }
}
