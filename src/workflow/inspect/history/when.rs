//! From a time or an entry, as someone typed it, to a point in the past.

use crate::{error::Result, intake::time, model::Moment, store::Reader};
use chrono::{FixedOffset, Utc};

const LAST_SECOND_OF_DAY: i64 = 24 * 3600 - 1;

/// So many digits are a date, as in `20260506`, and fewer are the number of an entry.
const DATE_DIGITS: usize = 8;

/// Which instant a date with no clock time stands for.
#[derive(Clone, Copy)]
pub enum BareDate {
    StartOfDay,
    EndOfDay,
}

/// A typed time, in the project's zone.
pub fn moment(text: &str, zone: FixedOffset, bare_date: BareDate) -> Result<Moment> {
    let seconds_if_bare = match bare_date {
        BareDate::StartOfDay => 0,
        BareDate::EndOfDay => LAST_SECOND_OF_DAY,
    };
    match read_moment(text, zone, seconds_if_bare) {
        Some(at) => Ok(at.with_timezone(&zone)),
        None => Err(time::objection(text).into()),
    }
}

/// None unless the text has a date whose day and month cannot be mistaken for each other.
fn read_moment(text: &str, zone: FixedOffset, seconds_if_bare: i64) -> Option<Moment> {
    let stamp = time::parse(text)?;
    let date = stamp.day?.as_typed()?;
    time::moment(date, stamp.seconds.unwrap_or(seconds_if_bare), stamp.zone.unwrap_or(zone))
}

/// The record after an entry, or at a time.
pub fn as_of<'a>(reader: Reader<'a>, typed: &str) -> Result<Reader<'a>> {
    let entry = match typed.parse() {
        Ok(entry) if typed.len() < DATE_DIGITS => Some(entry),
        _ => reader.entry_at(moment(typed, reader.project()?.zone, BareDate::EndOfDay)?, Utc::now().fixed_offset())?,
    };
    let (head, _) = reader.head()?;
    if let Some(entry) = entry
        && let Some(past) = reader.as_of(entry)?
    {
        return Ok(past);
    }
    Err(t!("input.no_entry", typed, last = head.entries).into())
}
