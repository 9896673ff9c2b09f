//! One sensor's temperatures as a curve: straight lines between its readings.
//!
//! Whatever looks at every sample is a `Pass`, so that a log which grows is not gone through again.

use crate::{
    model::{
        CuringReading, Moment, RecordId, Sensor,
        growing::{Growing, Pass},
        time::hours,
    },
    rules::pack::{CuringTerms, Hold},
};
use rust_decimal::{Decimal, RoundingStrategy};
use std::ops::Range;

/// No recorded number has more decimals than this.
const FINE_PLACES: u32 = 12;

/// A temperature in units of 10⁻¹² °C, which compares many times faster than a decimal. It is exact for any recorded
/// number; any other is rounded up.
#[inline]
pub(super) fn fine(celsius: Decimal) -> i64 {
    // This leaves room to add and subtract two of them.
    const MOST: i64 = i64::MAX / 4;
    let celsius = if celsius.scale() <= FINE_PLACES {
        celsius
    } else {
        celsius.round_dp_with_strategy(FINE_PLACES, RoundingStrategy::ToPositiveInfinity)
    };
    let digits = celsius.mantissa().clamp((-MOST).into(), MOST.into()) as i64;
    digits.saturating_mul(10_i64.pow(FINE_PLACES - celsius.scale())).clamp(-MOST, MOST)
}

/// One reading of temperature.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub record: RecordId,
    pub at: Moment,
    /// `at` as a Unix time.
    pub second: i64,
    pub celsius: Decimal,
    pub(super) fine: i64,
    /// True if it is too near the air's temperature to be part of a cure.
    pub cold: bool,
}

/// From one reading to another, both included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Period {
    pub first: Moment,
    pub last: Moment,
}

/// Time at temperature, in seconds.
#[derive(Clone, Copy, Debug, Default)]
pub struct Held {
    /// The best run between cold readings.
    pub best: i64,
    /// The run that the log ends in.
    pub latest: i64,
    pub total: i64,
}

impl Held {
    /// Whether its best run is long enough. It must be of the hold's temperature.
    pub fn completes(self, hold: &Hold) -> bool {
        hours(self.best) >= hold.hours
    }
}

/// What a gap in the log counts for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gaps {
    EarnNothing,
    /// They count as time at temperature, which gives the most that the hold could have been.
    Credited,
}

/// It has at least one sample.
pub struct Curve {
    pub sensor: String,
    /// In order of time.
    pub samples: Growing<Sample>,
    terms: CuringTerms,
}

/// A curve for each sensor that logs temperature.
pub fn curves(sensors: &[Sensor], terms: &CuringTerms) -> Vec<Curve> {
    sensors.iter().filter_map(|sensor| Curve::new(sensor, terms)).collect()
}

impl Curve {
    /// None for a sensor that logs no temperature.
    fn new(sensor: &Sensor, terms: &CuringTerms) -> Option<Curve> {
        let samples = Vec::with_capacity(sensor.readings.len()).into();
        let mut curve = Curve { sensor: sensor.name.clone(), samples, terms: terms.clone() };
        curve.extend(&sensor.readings);
        (!curve.samples.is_empty()).then_some(curve)
    }

    /// Adds readings that are later than its own.
    pub(super) fn extend(&mut self, readings: &[CuringReading]) {
        let cold_without_air = fine(self.terms.cold_without_ambient_c);
        let cold_over_air = fine(self.terms.cold_over_ambient_c);
        for reading in readings {
            let Some(celsius) = reading.temperature_c else { continue };
            let own = fine(celsius);
            // Air that is hotter than any cold reading could be is that under the cover, and would hide the cooling.
            let air = reading.ambient_c.map(fine).filter(|air| *air <= cold_without_air);
            let cold_up_to = air.map_or(cold_without_air, |air| air + cold_over_air);
            self.samples.push(Sample {
                record: reading.record,
                at: reading.at,
                second: reading.at.timestamp(),
                celsius,
                fine: own,
                cold: own <= cold_up_to,
            });
        }
    }

    /// The intervals that are too long, and have an end that is not cold.
    pub fn gaps(&self) -> impl Iterator<Item = (&Sample, &Sample)> {
        let intervals = self.samples.iter().zip(self.samples.iter().skip(1));
        intervals.filter(|(from, to)| !(from.cold && to.cold) && self.terms.is_gap(to.second - from.second))
    }

    pub fn starts_cold(&self) -> bool {
        self.samples.first().is_some_and(|first| first.cold)
    }

    pub fn gets_hot(&self) -> bool {
        self.reaching(self.terms.hot_c()).is_some()
    }

    /// From its first sample at `celsius` or over to its last. None if it never gets there.
    pub fn reaching(&self, celsius: Decimal) -> Option<Range<usize>> {
        self.samples.pass(Reaching { least: fine(celsius) })
    }

    /// Whether it has warmed, and is cold again.
    pub fn is_finished(&self) -> bool {
        self.samples.last().is_some_and(|last| last.cold) && self.warmth().is_some()
    }

    /// None if it is cold throughout.
    pub fn warmth(&self) -> Option<Warmth> {
        self.samples.pass(Warming)
    }

    /// The time with both ends of an interval at `celsius` or more.
    pub fn held(&self, celsius: Decimal, gaps: Gaps) -> Held {
        self.held_within(0..self.samples.len(), celsius, gaps)
    }

    /// As `held`, over these of its samples.
    pub fn held_within(&self, range: Range<usize>, celsius: Decimal, gaps: Gaps) -> Held {
        self.samples.pass_within(range, self.holding(celsius, gaps))
    }

    /// As `held`, over these samples in place of its own.
    pub fn held_over(&self, samples: &[Sample], celsius: Decimal, gaps: Gaps) -> Held {
        self.holding(celsius, gaps).over(samples)
    }

    fn holding(&self, celsius: Decimal, gaps: Gaps) -> Holding {
        Holding { least: fine(celsius), gaps, terms: self.terms.clone() }
    }
}

#[derive(PartialEq)]
struct Reaching {
    /// In the units of `fine`.
    least: i64,
}

impl Pass<Sample> for Reaching {
    type Found = Option<Range<usize>>;

    fn step(&self, found: &mut Self::Found, before: &[Sample], sample: &Sample) {
        if sample.fine >= self.least {
            let first = found.as_ref().map_or(before.len(), |range| range.start);
            *found = Some(first..before.len() + 1);
        }
    }
}

/// The samples that are not cold.
#[derive(Clone, Copy)]
pub struct Warmth {
    pub first: Sample,
    /// The one that was recorded last.
    pub latest_record: RecordId,
}

#[derive(PartialEq)]
struct Warming;

impl Pass<Sample> for Warming {
    type Found = Option<Warmth>;

    fn step(&self, found: &mut Option<Warmth>, _: &[Sample], sample: &Sample) {
        if !sample.cold {
            let warmth = found.get_or_insert(Warmth { first: *sample, latest_record: sample.record });
            warmth.latest_record = warmth.latest_record.max(sample.record);
        }
    }
}

#[derive(PartialEq)]
struct Holding {
    /// In the units of `fine`.
    least: i64,
    gaps: Gaps,
    terms: CuringTerms,
}

impl Pass<Sample> for Holding {
    type Found = Held;

    fn step(&self, held: &mut Held, before: &[Sample], to: &Sample) {
        let Some(from) = before.last() else { return };
        let seconds = to.second - from.second;
        let counts = if self.terms.is_gap(seconds) {
            self.gaps == Gaps::Credited && !(from.cold && to.cold)
        } else {
            from.fine >= self.least && to.fine >= self.least
        };
        if counts {
            held.latest += seconds;
            held.total += seconds;
            held.best = held.best.max(held.latest);
        }
        if to.cold {
            held.latest = 0;
        }
    }
}
