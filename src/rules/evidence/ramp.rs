//! How fast a curve heats or cools: its change over any 60 minutes.
//!
//! The steepest hour of straight lines begins or ends on a reading, so only those hours are tried. Floats pass over
//! the ones that are far from mattering; what is judged is then worked out in decimals.

use super::curve::{Curve, Sample, fine};
use crate::model::{Moment, RecordId, growing::Pass};
use chrono::TimeDelta;
use rust_decimal::Decimal;

const HOUR: i64 = 3600;

/// A thousandth of a degree, in the units of `fine`: a million times what rounding could come to.
const MARGIN: f64 = 1e9;

#[derive(Clone, Copy, Debug, PartialEq)]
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

/// A curve's steep hours in one direction.
#[derive(Clone, Default)]
pub struct SteepRamps {
    /// Of equally steep hours, the first. None if the curve never moves that way.
    pub steepest: Option<Ramp>,
    /// Those that are steeper than the limit, in order.
    pub too_steep: Vec<Ramp>,
}

impl SteepRamps {
    fn take(&mut self, ramp: Ramp, limit: Option<Decimal>) {
        if ramp.change > self.steepest.map_or(Decimal::ZERO, |steepest| steepest.change) {
            self.steepest = Some(ramp);
        }
        if limit.is_some_and(|limit| ramp.change > limit) {
            self.too_steep.push(ramp);
        }
    }
}

/// A log shorter than an hour is one ramp, and a single reading none.
pub fn steep_ramps(curve: &Curve, direction: Direction, limit: Option<Decimal>) -> SteepRamps {
    let mut ramps = SteepRamps::default();
    let [first, .., last] = curve.samples[..] else { return ramps };
    if last.second - first.second >= HOUR {
        let rough_limit = limit.map_or(f64::MAX, |limit| fine(limit) as f64);
        return curve.samples.pass(Ramping { direction, limit, rough_limit }).ramps;
    }
    let change = (last.celsius - first.celsius) * Decimal::from(direction.sign());
    ramps.take(Ramp { from: first.at, to: last.at, change, record: last.record }, limit);
    ramps
}

/// Tries the hours in the order in which they end.
#[derive(PartialEq)]
struct Ramping {
    direction: Direction,
    limit: Option<Decimal>,
    /// In the units of `fine`.
    rough_limit: f64,
}

#[derive(Clone, Default)]
struct Ramped {
    ramps: SteepRamps,
    /// The greatest change so far, in the units of `fine`.
    rough_steepest: f64,
    /// How many samples are an hour or more before the latest.
    behind: usize,
}

impl Pass<Sample> for Ramping {
    type Found = Ramped;

    fn step(&self, found: &mut Ramped, before: &[Sample], sample: &Sample) {
        let Some(previous) = before.last() else { return };
        let hour_ago = sample.second - HOUR;

        // The hours that begin on a reading, and end after the previous one and before this.
        while let Some(start) = before.get(found.behind).filter(|start| start.second <= hour_ago) {
            found.behind += 1;
            if start.second < hour_ago {
                let other = OnCurve { second: start.second + HOUR, before: previous, after: Some(sample) };
                self.try_hour(found, start, other, other.rough() - start.fine as f64);
            }
        }

        // The hour that ends on this reading.
        let Some(last_behind) = before[..found.behind].last() else { return };
        let next = before.get(found.behind).unwrap_or(sample);
        let after = (last_behind.second < hour_ago).then_some(next);
        let other = OnCurve { second: hour_ago, before: last_behind, after };
        self.try_hour(found, sample, other, sample.fine as f64 - other.rough());
    }
}

impl Ramping {
    /// The hour between a reading and another moment, over which the curve rose by about `rough_rise`.
    #[inline(always)]
    fn try_hour(&self, found: &mut Ramped, sample: &Sample, other: OnCurve, rough_rise: f64) {
        let rough_change = rough_rise * f64::from(self.direction.sign());
        if rough_change > 0.0 && rough_change >= found.rough_steepest.min(self.rough_limit) - MARGIN {
            found.rough_steepest = found.rough_steepest.max(rough_change);
            found.ramps.take(self.exact(sample, other), self.limit);
        }
    }

    fn exact(&self, sample: &Sample, other: OnCurve) -> Ramp {
        let Sample { at, record, celsius, second, .. } = *sample;
        let sign = Decimal::from(self.direction.sign());
        let hour = TimeDelta::seconds(HOUR);
        if other.second < second {
            Ramp { from: at - hour, to: at, change: (celsius - other.celsius()) * sign, record }
        } else {
            Ramp { from: at, to: at + hour, change: (other.celsius() - celsius) * sign, record }
        }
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
        (Sensor { name: String::new(), readings: readings.into() }, each_minute)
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
               let found = |direction| steep_ramps(&curves[0], direction, None).steepest.map(|ramp| ramp.change);
    let moves = |change: &Decimal| *change > Decimal::ZERO;
               let rises = each_minute.windows(61).map(|hour| hour[60] - hour[0]);
               prop_assert_eq!(found(Direction::Heating), rises.clone().filter(moves).max());
               prop_assert_eq!(found(Direction::Cooling), rises.map(|rise| -rise).filter(moves).max());
           }
       }
}
