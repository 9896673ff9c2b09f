//! When a lot was steamed. This only dates the steam: the rules on the cure judge the whole log.

use super::{
    curve::{Curve, Gaps, Sample, fine},
    stamp::Stamp,
};
use crate::rules::pack::CuringTerms;
use std::ops::RangeInclusive;

/// A run of one sensor's readings that gets hot. So the warmth of hydration, or of a winter shed, is no steam.
#[derive(Clone, Copy, Debug)]
pub struct SteamRun {
    /// The last cool reading before it, or the log's first.
    pub start: Stamp,
    /// The first cool reading after it, or the log's last.
    pub end: Stamp,
    /// True if it completes a hold by itself.
    pub is_whole: bool,
}

/// Every sensor's runs, in order of their start.
pub fn runs(curves: &[Curve], terms: &CuringTerms) -> Vec<SteamRun> {
    let stamp = |sample: &Sample| Stamp::exact(sample.at, sample.record);
    let mut runs = Vec::new();
    for curve in curves {
        for range in ranges(&curve.samples, terms) {
            runs.push(SteamRun {
                start: stamp(&curve.samples[*range.start()]),
                end: stamp(&curve.samples[*range.end()]),
                is_whole: terms.holds.iter().any(|hold| {
                    curve.held_over(&curve.samples[range.clone()], hold.celsius, Gaps::EarnNothing).completes(hold)
                }),
            });
        }
    }
    runs.sort_by_key(|run| run.start);
    runs
}

fn ranges(samples: &[Sample], terms: &CuringTerms) -> Vec<RangeInclusive<usize>> {
    let hot = fine(terms.hot_c());
    let cool = fine(terms.cold_without_ambient_c);
    let mut ranges = Vec::new();
    let mut start = 0;
    let mut got_hot = false;
    for (index, sample) in samples.iter().enumerate() {
        if sample.fine >= hot {
            got_hot = true;
        } else if sample.cold || sample.fine <= cool {
            if got_hot {
                ranges.push(start..=index);
            }
            start = index;
            got_hot = false;
        }
    }
    if got_hot {
        ranges.push(start..=samples.len() - 1);
    }
    ranges
}
