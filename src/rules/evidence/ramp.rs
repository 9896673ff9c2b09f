//! How fast a curve heats or cools: its change over any 60 minutes.
//!
//! The steepest hour of straight lines begins or ends on a reading, so only those hours are tried. Floats pass over
//! the ones that are far from mattering; what is judged is then worked out in decimals.

use super::curve::{Curve, Sample, fine};
use crate::model::{Moment, RecordId};
use chrono::TimeDelta;
use rust_decimal::Decimal;

const HOUR: i64 = 3600;

/// A thousandth of a degree, in the units of `fine`: a million times what rounding could come to.
const MARGIN: f64 = 1e9;

#[derive(Clone, Copy, Debug)]
pub enum Direction {
    Heating,
    Cooling,
}

impl Direction {
    fn sign(self) -> i8 {
        match self {
            Direction::Heating => 1,
            Direction::Cooling => -1,
        }
    }
}

/// One stretch of 60 minutes.
#[derive(Clone, Copy, Debug)]
pub struct Ramp {
    pub from: Moment,
    pub to: Moment,
    /// The degrees that it moved in the direction asked about; negative if it moved the other way.
    pub change: Decimal,
    /// The reading at one of its ends.
    pub record: RecordId,
}

/// At least the steepest hour in this direction, and every one that is steeper than `limit`. A log shorter than an
/// hour is one ramp, and a single reading none.
pub fn steep_ramps(curve: &Curve, direction: Direction, limit: Option<Decimal>) -> Vec<Ramp> {
    let [first, .., last] = curve.samples[..] else { return Vec::new() };
    if last.second - first.second < HOUR {
        let change = (last.celsius - first.celsius) * Decimal::from(direction.sign());
        return vec![Ramp { from: first.at, to: last.at, change, record: last.record }];
    }

    let sign = f64::from(direction.sign());
    let mut hours = Vec::with_capacity(2 * curve.samples.len());
    let mut behind = Cursor { samples: &curve.samples, index: 0 };
    let mut ahead = Cursor { samples: &curve.samples, index: 0 };
    for sample in &curve.samples {
        if sample.second - HOUR >= first.second {
            let other = behind.advance_to(sample.second - HOUR);
            hours.push(Hour { sample, other, rough_change: (sample.fine as f64 - other.rough()) * sign });
        }
        if sample.second + HOUR <= last.second {
            let other = ahead.advance_to(sample.second + HOUR);
            // An hour that also ends on a reading is met again from that end.
            if other.after.is_some() {
                hours.push(Hour { sample, other, rough_change: (other.rough() - sample.fine as f64) * sign });
            }
        }
    }

    let steepest = hours.iter().map(|hour| hour.rough_change).fold(f64::MIN, f64::max);
    let least = limit.map_or(steepest, |limit| steepest.min(fine(limit) as f64)) - MARGIN;
    hours.iter().filter(|hour| hour.rough_change >= least).map(|hour| hour.exact(direction)).collect()
}

/// An hour with a reading at one end.
struct Hour<'a> {
    sample: &'a Sample,
    other: OnCurve<'a>,
    /// In the units of `fine`.
    rough_change: f64,
}

impl Hour<'_> {
    fn exact(&self, direction: Direction) -> Ramp {
        let Sample { at, record, celsius, second, .. } = *self.sample;
        let sign = Decimal::from(direction.sign());
        let hour = TimeDelta::seconds(HOUR);
        if self.other.second < second {
            Ramp { from: at - hour, to: at, change: (celsius - self.other.celsius()) * sign, record }
        } else {
            Ramp { from: at, to: at + hour, change: (self.other.celsius() - celsius) * sign, record }
        }
    }
}

/// A place in the samples that only moves on, so that a sweep through the log is linear.
struct Cursor<'a> {
    samples: &'a [Sample],
    index: usize,
}

impl<'a> Cursor<'a> {
    fn advance_to(&mut self, second: i64) -> OnCurve<'a> {
        while self.samples.get(self.index + 1).is_some_and(|next| next.second <= second) {
            self.index += 1;
        }
        let before = &self.samples[self.index];
        let after = if second > before.second { self.samples.get(self.index + 1) } else { None };
        OnCurve { second, before, after }
    }
}

/// A moment on the curve, with the readings on either side of it.
#[derive(Clone, Copy)]
struct OnCurve<'a> {
    second: i64,
    before: &'a Sample,
    /// None if the moment falls on `before`.
    after: Option<&'a Sample>,
}

impl OnCurve<'_> {
    /// Multiplying first keeps a result exact whenever it has an exact decimal form.
    fn celsius(self) -> Decimal {
        let before = self.before;
        let Some(after) = self.after else { return before.celsius };
        let past = Decimal::from(self.second - before.second);
        before.celsius + (after.celsius - before.celsius) * past / Decimal::from(after.second - before.second)
    }

    /// In the units of `fine`.
    fn rough(self) -> f64 {
        let before = self.before;
        let Some(after) = self.after else { return before.fine as f64 };
        let past = (self.second - before.second) as f64;
        before.fine as f64 + (after.fine - before.fine) as f64 * past / (after.second - before.second) as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        model::{CuringReading, LotType, Sensor},
        rules::{evidence::curve::curves, pack::Registry},
    };
    use proptest::prelude::*;

    fn reading(minute: i64, tenths: i64) -> CuringReading {
        CuringReading {
            record: minute,
            at: chrono::DateTime::from_timestamp(minute * 60, 0).unwrap().into(),
            temperature_c: Some(Decimal::new(tenths, 1)),
            humidity_pct: None,
            ambient_c: None,
            instrument: None,
        }
    }

    /// A log of steps, each so many minutes and tenths of a degree; and its temperature at every whole minute.
    fn log_of(steps: &[(i64, i64)]) -> (Sensor, Vec<Decimal>) {
        let mut minute = 0;
        let mut tenths = 500;
        let mut readings = vec![reading(minute, tenths)];
        let mut each_minute = vec![Decimal::new(tenths, 1)];
        for &(minutes, change) in steps {
            for past in 1..=minutes {
                each_minute.push(Decimal::new(tenths, 1) + Decimal::new(change * past, 1) / Decimal::from(minutes));
            }
            minute += minutes;
            tenths += change;
            readings.push(reading(minute, tenths));
        }
        (Sensor { name: String::new(), readings }, each_minute)
    }

    fn steps() -> impl Strategy<Value = Vec<(i64, i64)>> {
        prop::collection::vec((prop::sample::select(vec![5, 8, 10, 25, 40]), -300_i64..300), 13..30)
    }

    proptest! {
        #![proptest_config(crate::seeded())]

        /// Against the change over every hour that begins on a whole minute, from the straight lines themselves.
        #[test]
        fn no_hour_is_steeper_than_the_steepest_found(steps in steps()) {
            let (sensor, each_minute) = log_of(&steps);
            let sensors = [sensor];
            let curves = curves(&sensors, Registry::built_in().curing_terms(LotType::Deck).unwrap());
            let found = |direction| steep_ramps(&curves[0], direction, None).iter().map(|ramp| ramp.change).max();
            let rises = each_minute.windows(61).map(|hour| hour[60] - hour[0]);
            prop_assert_eq!(found(Direction::Heating), rises.clone().max());
            prop_assert_eq!(found(Direction::Cooling), rises.map(|rise| -rise).max());
        }
    }
}
