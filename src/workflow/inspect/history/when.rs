//! From a time or an entry, as someone typed it, to a point in the past.

use crate::{error::Result, intake::time, model::Moment, store::Reader};
use chrono::FixedOffset;

const LAST_SECOND_OF_DAY: i64 = 24 * 3600 - 1;

/// So many digits are a date, as in `20260506`, and fewer are the number of an entry.
const DATE_DIGITS: usize = 8;

/// A typed time, in the project's zone. A bare date is the start of its day, or with `to_end` the end of it.
pub fn moment(text: &str, zone: FixedOffset, to_end: bool) -> Result<Moment> {
    let seconds_if_bare = if to_end { LAST_SECOND_OF_DAY } else { 0 };
    match read_moment(text, zone, seconds_if_bare) {
        Some(at) => Ok(at.with_timezone(&zone)),
        None => Err(time::objection(text).into()),
    }
}

/// None unless the text has a date whose day and month cannot be mistaken for each other.
fn read_moment(text: &str, zone: FixedOffset, seconds_if_bare: i64) -> Option<Moment> {
    let stamp = time::parse(text)?;
    let time::Day::Known(date) = stamp.day? else { return None };
    time::moment(date, stamp.seconds.unwrap_or(seconds_if_bare), stamp.zone.unwrap_or(zone))
}

/// The record after an entry, or at a time.
pub fn as_of<'a>(reader: Reader<'a>, typed: &str) -> Result<Reader<'a>> {
    let entry = match typed.parse() {
        Ok(entry) if typed.len() < DATE_DIGITS => Some(entry),
        _ => reader.entry_at(moment(typed, reader.project()?.zone, true)?)?,
    };
    let (head, _) = reader.head()?;
    if let Some(entry) = entry
        && let Some(past) = reader.as_of(entry)?
    {
        return Ok(past);
    }
    Err(t!("input.no_entry", typed, last = head.entries).into())
}
