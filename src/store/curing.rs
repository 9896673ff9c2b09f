//! Curing logs dwarf the other ledgers, so they are read straight into their type.

use super::{
    Reader, decode,
    sweep::{Fields, Visitor, sweep},
};
use crate::{
    error::{Error, Result},
    model::{CuringReading, LotId, Moment, RecordId, Sensor},
};
use chrono::TimeDelta;
use rust_decimal::Decimal;

/// Up to eight digits, with or without a point among them, need no general parser.
fn number(bytes: &[u8]) -> Option<Decimal> {
    let (mut digits, mut places) = (0, None);
    for (at, byte) in bytes.iter().enumerate() {
        match byte {
            b'0'..=b'9' if at < 8 => digits = digits * 10 + i64::from(byte - b'0'),
            b'.' if at > 0 && at + 1 < bytes.len() && places.is_none() => places = Some((bytes.len() - at - 1) as u32),
            _ => return decode::number(str::from_utf8(bytes).ok()?),
        }
    }
    (!bytes.is_empty()).then(|| Decimal::new(digits, places.unwrap_or(0)))
}

/// Reads times, parsing in full only one whose date, hour or zone differs from the last.
#[derive(Default)]
struct Clock(Option<([u8; 25], Moment)>);

impl Clock {
    fn read(&mut self, bytes: &[u8]) -> Option<Moment> {
        let in_full = || Moment::parse_from_rfc3339(str::from_utf8(bytes).ok()?).ok();
        let Ok(mut hour) = <[u8; 25]>::try_from(bytes) else { return in_full() };
        let [tens @ b'0'..=b'5', ones @ b'0'..=b'9', b':', second_tens @ b'0'..=b'5', second_ones @ b'0'..=b'9'] =
            hour[14..19]
        else {
            return in_full();
        };
        let parts = [(tens, 600), (ones, 60), (second_tens, 10), (second_ones, 1)];
        let past = TimeDelta::seconds(parts.iter().map(|(digit, worth)| i64::from(digit - b'0') * worth).sum());
        hour[14..19].copy_from_slice(b"00:00");
        match self.0 {
            Some((known, start)) if known == hour => Some(start + past),
            _ => in_full().inspect(|at| self.0 = Some((hour, *at - past))),
        }
    }
}

/// A lot's readings, by sensor in order of name.
#[derive(Default)]
struct Log {
    sensors: Vec<Sensor>,
    clock: Clock,
}

impl Visitor for Log {
    fn visit(&mut self, fields: &Fields) -> Result<()> {
        let record = fields.get(0)?;
        let unreadable = |column| Error::Unreadable { record, column };
        let cell = |index, column| fields.get_raw(index).as_bytes_or_null().map_err(|_| unreadable(column));
        let text = |bytes, column| str::from_utf8(bytes).map_err(|_| unreadable(column));
        let number = |index, column| {
            cell(index, column)?.map(|bytes| number(bytes).ok_or_else(|| unreadable(column))).transpose()
        };
        let reading = CuringReading {
            record,
            at: cell(2, "at")?.and_then(|bytes| self.clock.read(bytes)).ok_or_else(|| unreadable("at"))?,
            temperature_c: number(3, "temperature_c")?,
            humidity_pct: number(4, "humidity_pct")?,
            ambient_c: number(5, "ambient_c")?,
            instrument: cell(6, "instrument")?.map(|bytes| text(bytes, "instrument")).transpose()?.map(Box::from),
        };
        let name = cell(1, "sensor")?.unwrap_or_default();
        match self.sensors.binary_search_by(|sensor| sensor.name.bytes().cmp(name.iter().copied())) {
            Ok(at) => self.sensors[at].readings.push(reading),
            Err(at) => {
                self.sensors.insert(at, Sensor { name: text(name, "sensor")?.to_owned(), readings: vec![reading] })
            }
        }
        Ok(())
    }
}

impl Reader<'_> {
    pub fn sensors(self, lot: &LotId) -> Result<Vec<Sensor>> {
        let lot = lot.as_str();
        let sql = "SELECT min(record), max(record), count(*) FROM curing_readings WHERE lot = ?";
        let span = self.connection.prepare_cached(sql)?.query_row([lot], |row| row.try_into())?;
        let (Some(first), Some(last), count): (Option<RecordId>, Option<RecordId>, i64) = span else {
            return Ok(Vec::new());
        };
        // An imported log lies together, and is read through faster than each reading is found from the index.
        let route = if last.saturating_sub(first) < 2 * count { "NOT INDEXED" } else { "" };
        let sql = format!(
            "SELECT sweep(record, sensor, at, temperature_c, humidity_pct, ambient_c, instrument)
             FROM curing_readings {route} WHERE lot = ? AND record BETWEEN ? AND ?"
        );
        let within = (lot, first, last.min(self.until.unwrap_or(last)));
        let mut sensors = sweep(self.connection, &sql, within, Log::default())?.sensors;
        sensors.iter_mut().for_each(|sensor| sensor.readings.sort_by_key(|reading| (reading.at, reading.record)));
        // One look at the span of their numbers is far cheaper than one for each reading.
        let sql = format!(
            "SELECT old_record FROM supersessions WHERE old_record BETWEEN ? AND ? AND {} ORDER BY 1",
            self.seen("record")
        );
        let mut query = self.connection.prepare_cached(&sql)?;
        let ended = query.query_map([first, last], |row| row.get(0))?;
        let ended: Vec<RecordId> = ended.collect::<rusqlite::Result<_>>()?;
        sensors
            .iter_mut()
            .for_each(|sensor| sensor.readings.retain(|reading| ended.binary_search(&reading.record).is_err()));
        sensors.retain(|sensor| !sensor.readings.is_empty());
        Ok(sensors)
    }

    /// The stored time of a sensor's latest reading, in force or not; empty if it has none.
    pub fn latest_reading(self, lot: &str, sensor: &str) -> Result<String> {
        let sql = "SELECT coalesce(max(at), '') FROM curing_readings WHERE lot = ? AND sensor = ?";
        Ok(self.connection.prepare_cached(sql)?.query_row([lot, sensor], |row| row.get(0))?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn the_short_ways_agree_with_the_long(text in "-?[0-9.]{0,11}", times in prop::collection::vec("2026-05-06T0[89]:[0-6][09]:[0-6][09][+]08:00", 8)) {
            prop_assert_eq!(number(text.as_bytes()).map(|n| n.to_string()), decode::number(&text).map(|n| n.to_string()));
            let mut clock = Clock::default();
            for time in times {
                prop_assert_eq!(clock.read(time.as_bytes()), Moment::parse_from_rfc3339(&time).ok());
            }
        }
    }
}
