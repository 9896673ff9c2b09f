//! Curing logs dwarf the other ledgers, so they are read straight into their type.
//!
//! 1. The span of a lot's record numbers is found from the index.
//! 2. Its readings are swept into their sensors, and put in order of time.
//! 3. Those that are no longer in force are dropped.

use super::{
    cells,
    reader::Reader,
    sweep::{RowVisitor, SweptRow, sweep},
};
use crate::{
    error::{Error, Result},
    model::{Col, CuringReading, LotId, Moment, RecordId, Sensor},
};
use chrono::TimeDelta;
use rust_decimal::Decimal;
use std::ops::Range;

/// Where one lot's readings lie among the records, in force or not.
#[derive(Clone, Copy)]
struct LogSpan {
    first: RecordId,
    last: RecordId,
    /// True if it is faster to read all the records in it than to find the log's from the index.
    is_swept_whole: bool,
}

impl Reader<'_> {
    /// A lot's curing readings in force, by sensor in order of name.
    pub fn sensors(self, lot: &LotId) -> Result<Vec<Sensor>> {
        let Some(span) = self.log_span(lot)? else { return Ok(Vec::new()) };
        self.sensors_within(lot, span)
    }

    /// The readings that a lot's log has gained since the record `last`, as `sensors` gives them. None if it may have
    /// lost any, or if the reader has not got so far.
    pub fn sensors_since(self, lot: &LotId, last: RecordId) -> Result<Option<Vec<Sensor>>> {
        let until = self.last_record()?;
        let sql = "SELECT 1 FROM supersessions AS s CROSS JOIN curing_readings AS t ON t.record = s.old_record
             WHERE s.record > ? AND s.record <= ? AND t.lot = ?";
        if until < last || self.exists(sql, (last, until, lot.as_str()))? {
            return Ok(None);
        }
        self.sensors_within(lot, LogSpan { first: last + 1, last: until, is_swept_whole: true }).map(Some)
    }

    fn sensors_within(self, lot: &LotId, span: LogSpan) -> Result<Vec<Sensor>> {
        let mut sensors = self.sweep_log(lot, span)?;
        let ended = self.ended_within(span)?;
        for sensor in &mut sensors {
            let readings = sensor.readings.rearrange();
            readings.sort_by_key(|reading| (reading.at, reading.record));
            readings.retain(|reading| ended.binary_search(&reading.record).is_err());
        }
        sensors.retain(|sensor| !sensor.readings.is_empty());
        Ok(sensors)
    }

    /// The stored time of a sensor's latest reading, in force or not. None if it has no reading.
    pub fn latest_reading(self, lot: &str, sensor: &str) -> Result<Option<String>> {
        let sql = "SELECT max(at) FROM curing_readings WHERE lot = ? AND sensor = ?";
        Ok(self.connection.prepare_cached(sql)?.query_row([lot, sensor], |row| row.get(0))?)
    }

    /// None if the lot has no readings.
    fn log_span(self, lot: &LotId) -> Result<Option<LogSpan>> {
        let sql = "SELECT min(record), max(record), count(*) FROM curing_readings WHERE lot = ?";
        let found = self.connection.prepare_cached(sql)?.query_row([lot.as_str()], |row| row.try_into())?;
        let (Some(first), Some(last), count): (Option<RecordId>, Option<RecordId>, i64) = found else {
            return Ok(None);
        };
        // Most of the records are the log's own where it was imported whole.
        Ok(Some(LogSpan { first, last, is_swept_whole: last.saturating_sub(first) < 2 * count }))
    }

    /// Every reading that had been written, in force or not, and in no order.
    fn sweep_log(self, lot: &LotId, span: LogSpan) -> Result<Vec<Sensor>> {
        let route = if span.is_swept_whole { "NOT INDEXED" } else { "" };
        let sql = format!(
            "SELECT sweep(record, sensor, at, temperature_c, humidity_pct, ambient_c, instrument)
             FROM curing_readings {route} WHERE lot = ? AND record BETWEEN ? AND ?"
        );
        let last_seen = self.until.map_or(span.last, |until| until.min(span.last));
        let log = sweep(self.connection, &sql, (lot.as_str(), span.first, last_seen), LogBuilder::default())?;
        Ok(log.sensors)
    }

    /// The records in the span that have left force, in order. One look is far cheaper than one for each reading.
    fn ended_within(self, span: LogSpan) -> Result<Vec<RecordId>> {
        let seen = self.seen("record");
        let sql =
            format!("SELECT old_record FROM supersessions WHERE old_record BETWEEN ? AND ? AND {seen} ORDER BY 1");
        self.list(&sql, [span.first, span.last], |row| row.get(0))
    }
}

/// Gathers a lot's readings, by sensor in order of name.
#[derive(Default)]
struct LogBuilder {
    sensors: Vec<Sensor>,
    times: TimeReader,
}

impl RowVisitor for LogBuilder {
    /// The indexes are those of the arguments in `Reader::sweep_log`.
    fn visit(&mut self, row: &SweptRow) -> Result<()> {
        let line = LogLine { row, record: row.get(0)? };
        let at = line.bytes(2, Col::At)?.and_then(|bytes| self.times.read(bytes));
        let reading = CuringReading {
            record: line.record,
            at: at.ok_or_else(|| line.unreadable(Col::At))?,
            temperature_c: line.number(3, Col::TemperatureC)?,
            humidity_pct: line.number(4, Col::HumidityPct)?,
            ambient_c: line.number(5, Col::AmbientC)?,
            instrument: line.text(6, Col::Instrument)?.map(Box::from),
        };

        // The name is compared as bytes, and checked as text only when it is new.
        let name = line.bytes(1, Col::Sensor)?.unwrap_or_default();
        match self.sensors.binary_search_by(|sensor| sensor.name.bytes().cmp(name.iter().copied())) {
            Ok(known) => self.sensors[known].readings.push(reading),
            Err(position) => {
                let name = line.text(1, Col::Sensor)?.unwrap_or_default().to_owned();
                self.sensors.insert(position, Sensor { name, readings: vec![reading].into() });
            }
        }
        Ok(())
    }
}

/// Reads the cells of one swept reading in place. A blank is none, and `column` is for the error.
struct LogLine<'a> {
    row: &'a SweptRow<'a>,
    record: RecordId,
}

impl LogLine<'_> {
    fn unreadable(&self, column: Col) -> Error {
        Error::Unreadable { record: self.record, column: column.name() }
    }

    #[inline]
    fn bytes(&self, index: usize, column: Col) -> Result<Option<&[u8]>> {
        self.row.get_raw(index).as_bytes_or_null().map_err(|_| self.unreadable(column))
    }

    #[inline]
    fn text(&self, index: usize, column: Col) -> Result<Option<&str>> {
        let Some(bytes) = self.bytes(index, column)? else { return Ok(None) };
        str::from_utf8(bytes).map(Some).map_err(|_| self.unreadable(column))
    }

    #[inline]
    fn number(&self, index: usize, column: Col) -> Result<Option<Decimal>> {
        let Some(bytes) = self.bytes(index, column)? else { return Ok(None) };
        quick_number(bytes).map(Some).ok_or_else(|| self.unreadable(column))
    }
}

/// A number with no more digits than this is within the bounds of `cells::number`.
const SHORT_DIGITS: usize = 8;

/// As `cells::number`. A few digits, with or without a point among them, need no general parser.
fn quick_number(bytes: &[u8]) -> Option<Decimal> {
    if bytes.is_empty() {
        return None;
    }
    let mut digits = 0;
    let mut places = None;
    for (at, byte) in bytes.iter().enumerate() {
        match byte {
            b'0'..=b'9' if at < SHORT_DIGITS => digits = digits * 10 + i64::from(byte - b'0'),
            b'.' if at > 0 && at + 1 < bytes.len() && places.is_none() => places = Some((bytes.len() - at - 1) as u32),
            _ => return cells::number(str::from_utf8(bytes).ok()?),
        }
    }
    Some(Decimal::new(digits, places.unwrap_or(0)))
}

/// A time in its stored form: `2026-05-06T08:30:15+08:00`.
type StoredTime = [u8; 25];

/// Where the `30:15` stands in that.
const MINUTES_AND_SECONDS: Range<usize> = 14..19;

/// Reads times, parsing in full only one whose date, hour or zone differs from the last.
#[derive(Default)]
struct TimeReader {
    /// The start of the last hour that was parsed, as text and as an instant.
    hour: Option<(StoredTime, Moment)>,
}

impl TimeReader {
    fn read(&mut self, bytes: &[u8]) -> Option<Moment> {
        let Ok(mut hour) = StoredTime::try_from(bytes) else { return parse_in_full(bytes) };
        let Some(past) = past_the_hour(&hour[MINUTES_AND_SECONDS]) else { return parse_in_full(bytes) };
        hour[MINUTES_AND_SECONDS].copy_from_slice(b"00:00");
        if let Some((known, start)) = self.hour
            && known == hour
        {
            return Some(start + past);
        }
        let at = parse_in_full(bytes)?;
        self.hour = Some((hour, at - past));
        Some(at)
    }
}

fn parse_in_full(bytes: &[u8]) -> Option<Moment> {
    Moment::parse_from_rfc3339(str::from_utf8(bytes).ok()?).ok()
}

/// Reads `MM:SS`. None for anything else, and for a leap second.
fn past_the_hour(bytes: &[u8]) -> Option<TimeDelta> {
    let &[minute_tens, minute_ones, b':', second_tens, second_ones] = bytes else { return None };
    let minutes = below_sixty(minute_tens, minute_ones)?;
    let seconds = below_sixty(second_tens, second_ones)?;
    Some(TimeDelta::seconds(minutes * 60 + seconds))
}

fn below_sixty(tens: u8, ones: u8) -> Option<i64> {
    match (tens, ones) {
        (b'0'..=b'5', b'0'..=b'9') => Some(i64::from(tens - b'0') * 10 + i64::from(ones - b'0')),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn the_short_ways_agree_with_the_long(
            text in "-?[0-9.]{0,11}",
            times in prop::collection::vec("2026-05-06T0[89]:[0-6][09]:[0-6][09][+]08:00", 8),
        ) {
            let shown = |number: Option<Decimal>| number.map(|number| number.to_string());
            prop_assert_eq!(shown(quick_number(text.as_bytes())), shown(cells::number(&text)));
            let mut reader = TimeReader::default();
            for time in times {
                prop_assert_eq!(reader.read(time.as_bytes()), Moment::parse_from_rfc3339(&time).ok());
            }
        }
    }
}
