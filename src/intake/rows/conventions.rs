//! Settles a number or a date that can be read in more than one way: by the user's option, or else by a survey of the
//! sheet, which is made only when a cell turns out to need it. What neither settles is asked, once.

use super::{decimals::DecimalSurvey, faults::CellError, settings::SheetSettings, survey};
use crate::{
    intake::{
        layout::Field,
        parse::{
            number::{self, DecimalMark, GREATEST, Numeral},
            time::{self, DateOrder, Day},
        },
        source::SheetLine,
    },
    model::Text,
};
use chrono::NaiveDate;
use rust_decimal::Decimal;
use std::collections::HashMap;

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
    /// None until a cell needs it.
    decimals: Option<DecimalSurvey>,
    /// By the field's index.
    decimal_marks: HashMap<usize, Convention<DecimalMark>>,
    date_order: Convention<DateOrder>,
    has_read_a_comma: bool,
}

impl<'a> Conventions<'a> {
    pub(super) fn new(settings: &'a SheetSettings<'a>) -> Conventions<'a> {
        Conventions {
            settings,
            decimals: None,
            decimal_marks: HashMap::new(),
            date_order: Convention::NotSurveyed,
            has_read_a_comma: false,
        }
    }

    /// The value of the numeral in `text`, which is the line's cell in `field`.
    pub(super) fn value(
        &mut self,
        numeral: Numeral,
        text: &str,
        field: &Field,
        line: &SheetLine,
    ) -> Result<Decimal, CellError> {
        let is_plain = line.mark(field.index).numeric
            || numeral.with_comma == numeral.with_point
            || (numeral.with_comma.is_none() && self.settings.options.decimal.is_none());
        let value = match numeral.with_point {
            Some(value) if is_plain => value,
            _ => {
                let mark = self.decimal_mark(numeral, text, field)?;
                let value = numeral.with(mark).ok_or_else(|| number::objection(text))?;
                self.has_read_a_comma |= mark == DecimalMark::Comma;
                value
            }
        };

        match number::out_of_range(value, "", [-GREATEST, GREATEST].map(Decimal::from)) {
            Some(why) => Err(CellError::Impossible(why)),
            None => Ok(value),
        }
    }

    fn decimal_mark(&mut self, numeral: Numeral, text: &str, field: &Field) -> Result<DecimalMark, CellError> {
        let ledger = self.settings.ledger;
        if let Some(mark) = self.settings.options.decimal {
            return Ok(mark);
        }
        // On the command line a point is a point, and a comma more likely parts two readings.
        if ledger.is_typed() {
            return Ok(DecimalMark::Point);
        }
        if numeral.with_point.is_none() && (ledger.sheet.separator() == Some(';') || !may_be_two_readings(text)) {
            return Ok(DecimalMark::Comma);
        }

        let decimals = &mut self.decimals;
        let survey = || decimals.get_or_insert_with(|| DecimalSurvey::of(ledger)).mark(field);
        let convention = self.decimal_marks.entry(field.index).or_insert(Convention::NotSurveyed);
        convention.get(survey, || t!("input.which_decimal", text))
    }

    /// The date of the day in a cell with this text.
    pub(super) fn date(&mut self, day: Day, text: &str) -> Result<NaiveDate, CellError> {
        if let Day::Known(date) = day {
            return Ok(date);
        }
        if let Some(date) = day.as_typed().filter(|_| self.settings.ledger.is_typed()) {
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
        let survey = || survey::date_order(ledger);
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

/// Whether the digits on either side of a comma are near enough in size to be two readings of one thing: `35,36`.
fn may_be_two_readings(text: &str) -> bool {
    let digits = |part: &str| part.trim_matches(|c: char| !c.is_ascii_digit()).parse::<u64>().ok();
    let Some((Some(one), Some(other))) = text.split_once(',').map(|(one, other)| (digits(one), digits(other))) else {
        return false;
    };
    one.max(other) < 10 || one.max(other) / 3 <= one.min(other)
}
