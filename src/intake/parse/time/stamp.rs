//! What a cell can say of an instant, before its column has settled the rest.

use crate::model::Moment;
use chrono::{Datelike, FixedOffset, NaiveDate, TimeDelta};
use std::ops::RangeInclusive;

pub(super) const SECONDS_IN_DAY: i64 = 86_400;
/// A date outside these years is a slip, or some other number.
const YEARS: RangeInclusive<i32> = 1990..=2100;

/// The order of day, month and year in a date of three numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    Dmy,
    Mdy,
    Ymd,
}

impl DateOrder {
    pub const ALL: [DateOrder; 3] = [DateOrder::Dmy, DateOrder::Mdy, DateOrder::Ymd];
}

/// A date as one cell gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Day {
    Known(NaiveDate),
    /// Three numbers that make a date only once their order is known. A year of two digits may be the first or last.
    Unordered([u32; 3]),
    /// As `Unordered`, where the month has its name and stands in the middle: `26-May-06`.
    AroundMonth([u32; 3]),
}

impl Day {
    /// Each order in which it is a date, with that date: `18-08-10` is in 2010 or in 2018. Only a column can tell.
    pub fn readings(self) -> impl Iterator<Item = (DateOrder, NaiveDate)> {
        DateOrder::ALL.into_iter().filter_map(move |order| Some((order, self.in_order(order)?)))
    }

    /// The date that someone who types it means: before a month's name, a person puts the day. None if it is open.
    pub fn as_typed(self) -> Option<NaiveDate> {
        match self {
            Day::Known(_) | Day::AroundMonth(_) => self.in_order(DateOrder::Dmy),
            Day::Unordered(_) => None,
        }
    }

    /// None if the numbers make no date in that order.
    pub fn in_order(self, order: DateOrder) -> Option<NaiveDate> {
        match (self, order) {
            (Day::Known(date), _) => Some(date),
            (Day::Unordered([day, month, year]), DateOrder::Dmy)
            | (Day::Unordered([month, day, year]), DateOrder::Mdy)
            | (Day::AroundMonth([day, month, year]), DateOrder::Dmy | DateOrder::Mdy)
            | (Day::Unordered([year, month, day]) | Day::AroundMonth([year, month, day]), DateOrder::Ymd) => {
                date(year, month, day)
            }
        }
    }
}

/// As much of an instant as one cell says. What it leaves out is None.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stamp {
    pub day: Option<Day>,
    /// The clock time, counted from midnight; 24:00 is a whole day.
    pub seconds: Option<i64>,
    pub zone: Option<FixedOffset>,
}

/// The year may have two digits. None if there is no such date within `YEARS`.
pub(super) fn date(year: u32, month: u32, day: u32) -> Option<NaiveDate> {
    let year = match year {
        0..90 => year + 2000,
        90..100 => year + 1900,
        _ => year,
    };
    NaiveDate::from_ymd_opt(year.try_into().ok()?, month, day).filter(|date| YEARS.contains(&date.year()))
}

/// The instant that is `seconds` after the start of `date` in `zone`.
pub fn moment(date: NaiveDate, seconds: i64, zone: FixedOffset) -> Option<Moment> {
    (date.and_hms_opt(0, 0, 0)? + TimeDelta::seconds(seconds)).and_local_timezone(zone).single()
}
