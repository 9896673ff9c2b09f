//! When a lot was steamed, and when it was hot. This only dates the steam: the rules on the cure judge the whole log.

use super::{
    curve::{Curve, Gaps, Period, Sample, fine},
    stamp::Stamp,
};
use crate::{model::growing::Pass, rules::pack::CuringTerms};
use std::ops::Range;

/// A run of one sensor's readings that gets hot. So the warmth of hydration, or of a winter shed, is no steam.
#[derive(Clone, Copy, Debug)]
pub struct SteamRun {
    /// The last cool reading before it, or the log's first.
    pub start: Stamp,
    /// The first cool reading after it, or the log's last.
    pub end: Stamp,
    /// False if the log stops before it is cool.
    pub has_ended: bool,
    /// True if it completes a hold by itself.
    pub is_whole: bool,
}

/// Every sensor's runs, in order of their start.
pub fn runs(curves: &[Curve], terms: &CuringTerms) -> Vec<SteamRun> {
    let stamp = |sample: &Sample| Stamp::exact(sample.at, sample.record);
    let mut runs = Vec::new();
    for curve in curves {
        let found = curve.samples.pass(Heating { hot: fine(terms.hot_c()), cool: fine(terms.cold_without_ambient_c) });
        let running = found.has_got_hot.then_some(found.start..curve.samples.len());
        let ended = found.ended.len();
        for (nth, range) in found.ended.into_iter().chain(running).enumerate() {
            let held = |celsius| curve.held_within(range.clone(), celsius, Gaps::EarnNothing);
            runs.push(SteamRun {
                start: stamp(&curve.samples[range.start]),
                end: stamp(&curve.samples[range.end - 1]),
                has_ended: nth < ended,
                is_whole: terms.holds.iter().any(|hold| held(hold.celsius).completes(hold)),
            });
        }
    }
    runs.sort_by_key(|run| run.start);
    runs
}

/// Finds the runs. The temperatures are in the units of `fine`.
#[derive(PartialEq)]
struct Heating {
    hot: i64,
    cool: i64,
}

#[derive(Clone, Default)]
struct Heatings {
    ended: Vec<Range<usize>>,
    /// The last cool sample, or the first of all.
    start: usize,
    /// True if the curve has been hot since `start`.
    has_got_hot: bool,
}

impl Pass<Sample> for Heating {
    type Found = Heatings;

    fn step(&self, found: &mut Heatings, before: &[Sample], sample: &Sample) {
        let index = before.len();
        if sample.fine >= self.hot {
            found.has_got_hot = true;
        } else if sample.cold || sample.fine <= self.cool {
            if found.has_got_hot {
                found.ended.push(found.start..index + 1);
            }
            found.start = index;
            found.has_got_hot = false;
        }
    }
}

/// The lot's steam cures, in order, each from its first hot reading to its last. They are apart only where every sensor
/// that was hot has gone cold.
pub fn hot_periods(curves: &[Curve], terms: &CuringTerms) -> Vec<Period> {
    // Each with whether its sensor went cold after it.
    let mut runs = Vec::new();
    for curve in curves {
        let found = curve.samples.pass(BeingHot { hot: fine(terms.hot_c()) });
        runs.extend(found.gone_cold.into_iter().map(|run| (run, true)));
        runs.extend(found.running.map(|run| (run, false)));
    }
    runs.sort_by_key(|(run, _)| run.first);

    let mut periods: Vec<Period> = Vec::new();
    // A sensor that stopped while it was hot does not show that the steam did.
    let mut has_ended = true;
    for (run, goes_cold) in runs {
        match periods.last_mut() {
            Some(period) if run.first <= period.last || !has_ended => {
                if run.last >= period.last {
                    period.last = run.last;
                    has_ended = goes_cold;
                }
            }
            _ => {
                periods.push(run);
                has_ended = goes_cold;
            }
        }
    }
    periods
}

/// Finds one sensor's hot periods.
#[derive(PartialEq)]
struct BeingHot {
    /// In the units of `fine`.
    hot: i64,
}

#[derive(Clone, Default)]
struct HotPeriods {
    gone_cold: Vec<Period>,
    /// None unless the sensor has been hot since it was last cold.
    running: Option<Period>,
}

impl Pass<Sample> for BeingHot {
    type Found = HotPeriods;

    fn step(&self, found: &mut HotPeriods, _: &[Sample], sample: &Sample) {
        if sample.fine >= self.hot {
            found.running.get_or_insert(Period { first: sample.at, last: sample.at }).last = sample.at;
        } else if sample.cold {
            found.gone_cold.extend(found.running.take());
        }
    }
}
