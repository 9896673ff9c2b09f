//! One cell's text into its stored form.

use super::{
    DecimalMark, Ledger, Options, limits,
    number::{self, GREATEST, Numeral},
    time::{self, DateOrder, Day},
    unit::Unit,
};
use crate::model::{
    Col, Text,
    ledger::{Column, ColumnType},
    text::suggestion,
    tidy_id, vocabulary,
};
use chrono::{Datelike, NaiveDate, Utc};
use rust_decimal::Decimal;
use std::cell::{Cell, OnceCell};

/// A reading, whose unit and sense depend on its item.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Written {
    Number {
        value: Decimal,
        unit: Option<Unit>,
        /// The unit is its column's, which may head readings of several items.
        blanket: bool,
    },
    Word(String),
}

/// A stroke through a cell that has nothing to say.
pub fn is_stroke(text: &str) -> bool {
    text.chars().all(|c| "/／\\-－—–―─−".contains(c))
}

pub fn is_none(text: &str) -> bool {
    is_stroke(text)
        || (!text.starts_with(|c: char| c.is_ascii_digit()) && vocabulary::recognise("blank", text).is_some())
}

/// Undoes what keeps a spreadsheet from taking text for a formula or a number: `'=1` and `="007"`.
pub fn unguarded(text: &str) -> &str {
    let quoted = text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).filter(|inner| !inner.contains('"'));
    quoted.or(text.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@', '\'']))).unwrap_or(text)
}

pub fn out_of_range(value: Decimal, unit: &str, [least, most]: [Decimal; 2]) -> Option<Text> {
    let space = if unit.is_empty() { "" } else { " " };
    (value < least || value > most)
        .then(|| t!("input.out_of_range", value = format!("{value}{space}{unit}"), least, most))
}

pub fn converted(value: Decimal, from: Option<Unit>, to: &str) -> Result<Decimal, Text> {
    let Some(from) = from else { return Ok(value) };
    from.convert(value, to).ok_or_else(|| match to {
        "" => t!("input.takes_no_unit", value, from = from.symbol),
        _ => t!("input.wrong_unit", value, from = from.symbol, to),
    })
}

/// Reads the cells of one ledger, remembering what its columns have settled.
pub struct Cells<'a> {
    ledger: &'a Ledger,
    options: &'a Options,
    decimal: OnceCell<Option<DecimalMark>>,
    order: OnceCell<Option<DateOrder>>,
    read_a_comma: Cell<bool>,
    /// A question about the whole file is asked once.
    asked: [Cell<bool>; 2],
}

impl<'a> Cells<'a> {
    pub fn new(ledger: &'a Ledger, options: &'a Options) -> Cells<'a> {
        let (decimal, order, read_a_comma, asked) = Default::default();
        Cells { ledger, options, decimal, order, read_a_comma, asked }
    }

    /// What was decided for the whole file, for the user to see.
    pub fn decisions(&self) -> impl Iterator<Item = Text> {
        let order = self.order.get().copied().flatten().map(|order| match order {
            DateOrder::Dmy => t!("input.read_dmy"),
            DateOrder::Mdy => t!("input.read_mdy"),
            DateOrder::Ymd => t!("input.read_ymd"),
        });
        order.into_iter().chain(self.read_a_comma.get().then(|| t!("input.read_commas")))
    }

    fn ask(&self, which: usize, question: Text) -> Text {
        if self.asked[which].replace(true) { Text::default() } else { question }
    }

    fn value(&self, numeral: Numeral, text: &str, numeric: bool) -> Result<Decimal, Text> {
        let value = match (numeral.with_point, numeral.with_comma) {
            (Some(value), other)
                if numeric || other == Some(value) || (other.is_none() && self.options.decimal.is_none()) =>
            {
                Some(value)
            }
            (with_point, with_comma) => {
                // On the command line a point is a point, and a comma more likely parts two readings.
                let typed = self.ledger.input.is_none().then_some(DecimalMark::Point);
                match self
                    .options
                    .decimal
                    .or(typed)
                    .or_else(|| *self.decimal.get_or_init(|| self.ledger.decimal_mark()))
                {
                    Some(DecimalMark::Point) => with_point,
                    Some(DecimalMark::Comma) => with_comma.inspect(|_| self.read_a_comma.set(true)),
                    None => return Err(self.ask(0, t!("input.which_decimal", text))),
                }
            }
        };
        let value = value.ok_or_else(|| number::objection(text))?;
        out_of_range(value, "", [-GREATEST, GREATEST].map(Decimal::from)).map_or(Ok(value), Err)
    }

    /// `own` is the unit of the row, and `blanket` that of the column.
    pub fn reading(
        &self,
        text: &str,
        numeric: bool,
        own: Option<Unit>,
        blanket: Option<Unit>,
    ) -> Result<Written, Text> {
        let Some(numeral) = number::parse(text) else { return Ok(Written::Word(text.to_owned())) };
        let unit = numeral.unit.or(own);
        Ok(Written::Number {
            value: self.value(numeral, text, numeric)?,
            unit: unit.or(blanket),
            blanket: unit.is_none(),
        })
    }

    pub fn date(&self, day: Day, text: &str) -> Result<NaiveDate, Text> {
        if let Day::Known(date) = day {
            return Ok(date);
        }
        match self.options.date_order.or_else(|| *self.order.get_or_init(|| self.ledger.date_order(Utc::now().year())))
        {
            Some(order) => day.in_order(order).ok_or_else(|| time::objection(text)),
            None if self.ledger.input.is_none() => Err(time::objection(text)),
            None => Err(self.ask(1, t!("input.which_order", text))),
        }
    }

    /// Any cell but a reading or a time. An error with no text has been reported already.
    pub fn stored(
        &self,
        column: &Column,
        text: &str,
        numeric: bool,
        unit: Option<Unit>,
    ) -> Result<Option<String>, Text> {
        if let ColumnType::Number(wanted, least, most) = column.holds
            && unit.is_none_or(|unit| unit.symbol == wanted)
            && self.options.decimal.is_none()
            && number::whole_part(text).is_some_and(|whole| whole >= least && whole < most)
        {
            return Ok(Some(text.to_owned()));
        }
        let blank = match column.holds {
            ColumnType::Id | ColumnType::Ids => is_stroke(text),
            // A certificate that is "to follow" is not given.
            ColumnType::Text if column.name == Col::Certificate => {
                is_none(text) || vocabulary::recognise("lacking", text).is_some()
            }
            ColumnType::Text => is_stroke(text),
            _ => is_none(text) || (text == "无" && column.name != Col::BrokeOutside),
        };
        if blank {
            return Ok(None);
        }
        Ok(Some(match column.holds {
            ColumnType::Id if text.chars().count() > limits::ID_CHARACTERS => {
                return Err(limits::too_long(limits::ID_CHARACTERS));
            }
            ColumnType::Id => tidy_id(text),
            ColumnType::Ids => {
                let marks: &[char] =
                    if text.contains([';', '；']) { &[';', '；', '\n'] } else { &['、', ',', '，', '\n'] };
                let mut ids: Vec<String> = Vec::new();
                for id in text.split(marks).map(tidy_id).filter(|id| !id.is_empty()) {
                    ids.extend((!ids.contains(&id)).then_some(id));
                }
                return Ok(Some(ids.join(";")).filter(|ids| !ids.is_empty()));
            }
            ColumnType::Number(wanted, least, most) => {
                let numeral = number::parse(text).ok_or_else(|| number::objection(text))?;
                let value = converted(
                    self.value(numeral, text, numeric)?,
                    numeral.unit.or(unit).filter(|_| column.name != Col::Per),
                    wanted,
                )?;
                out_of_range(value, wanted, [least, most].map(Decimal::from)).map_or(Ok(value), Err)?.to_string()
            }
            ColumnType::Date => self
                .date(time::parse(text).and_then(|stamp| stamp.day).ok_or_else(|| time::objection(text))?, text)?
                .to_string(),
            ColumnType::Word(group) => word(group, text)?.to_owned(),
            ColumnType::Text | ColumnType::Reading | ColumnType::Time | ColumnType::Ordinal => {
                text.replace("\r\n", "\n")
            }
        }))
    }
}

fn word(group: &'static str, text: &str) -> Result<&'static str, Text> {
    let without_unit = || vocabulary::recognise(group, &super::heading::brackets(text).0);
    vocabulary::recognise(group, text).or_else(without_unit).ok_or_else(|| {
        let words =
            Text::list(vocabulary::ids(group).map(|id| Text { en: id.to_owned(), ..vocabulary::name(group, id) }));
        let near = suggestion(text, vocabulary::ids(group).flat_map(|id| vocabulary::spellings(group, id)));
        Text::sentences([t!("input.not_word", text, words), near])
    })
}
