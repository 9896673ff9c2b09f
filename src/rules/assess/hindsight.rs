//! Where a check that passes now might once have failed, before its later rows came.
//!
//! This only says where to look, from the present records and in one pass over them. Whether the check did fail there is
//! for an assessment of that moment to say. So it may name a place too many, and must not leave one out.
//!
//! Fibre's sets are each judged alone, so no later one makes up for a failed one. A gate rests on its last group, and
//! concrete rightly gains strength; so neither has such a place.

use crate::{
    model::{Level, Measurement, RecordId, Status, number::percent},
    rules::{
        evidence::{curve::Curve, group::GroupValue},
        finding::{Finding, Point},
        pack::{Counts, Criterion, Method, Registry},
    },
};
use rust_decimal::{Decimal, prelude::ToPrimitive};
use std::collections::HashMap;

/// A mean within this of its limit may have been rounded to the wrong side of it, as may S.
const ROUNDING: f64 = 0.15;

/// A check may have failed at some time from the record `since` until the record `until` was added.
#[derive(Clone, Copy, Debug)]
pub struct Spell {
    pub since: RecordId,
    pub until: RecordId,
}

/// What a subject's findings were made from.
#[derive(Clone, Copy)]
pub struct Grounds<'a> {
    pub registry: &'a Registry,
    pub measurements: &'a [Measurement],
    pub groups: &'a [GroupValue],
}

/// For a check on readings or on strengths. A cure's are those of `spells_of_cure`.
pub fn spells(grounds: Grounds, finding: &Finding) -> Vec<Spell> {
    if finding.level == Level::Advice {
        return Vec::new();
    }
    match &finding.rule.method {
        Method::Strength { test, criterion } => {
            let is_of_test = |valued: &&GroupValue| valued.group.test == *test;
            of_strength(finding, criterion, grounds.groups.iter().filter(is_of_test))
        }
        Method::Counts(counts) => [of_share(grounds, finding), of_sum(grounds, finding, counts)].concat(),
        Method::Points | Method::Dosing(_) | Method::TruckDosing(_) | Method::HaulTime | Method::FibreVolume(_) => {
            of_share(grounds, finding)
        }
        _ => Vec::new(),
    }
}

/// A log that only grows at its end mends nothing, unless it heats up again. One that is filled in may.
pub fn spells_of_cure(curves: &[Curve]) -> Vec<Spell> {
    let mut spells = Vec::new();
    for curve in curves {
        let mut samples: Vec<_> = curve.samples.iter().collect();
        samples.sort_by_key(|sample| sample.record);
        let since = samples[0].record;
        let mut latest = samples[0];
        let mut has_been_warm = !latest.cold;
        for sample in samples {
            let heats_again = has_been_warm && latest.cold && !sample.cold;
            if sample.second < latest.second || heats_again {
                spells.push(Spell { since, until: sample.record });
            }
            if sample.second > latest.second {
                latest = sample;
            }
            has_been_warm |= !sample.cold;
        }
    }
    spells
}

/// Takes the results in the order recorded. `falls_short` is given each in turn, and says whether those so far do.
fn replay<T>(mut results: Vec<(RecordId, T)>, mut falls_short: impl FnMut(&T) -> bool) -> Vec<Spell> {
    results.sort_by_key(|(record, _)| *record);
    let mut spells = Vec::new();
    for pair in results.windows(2) {
        if falls_short(&pair[0].1) {
            spells.push(Spell { since: pair[0].0, until: pair[1].0 });
        }
    }
    spells
}

/// While too few of the points conformed. A bad one that has given way to a worse counted in its time.
fn of_share(grounds: Grounds, finding: &Finding) -> Vec<Spell> {
    if !finding.has_point(Status::Fail) {
        return Vec::new();
    }
    let firsts: HashMap<RecordId, RecordId> =
        grounds.measurements.iter().map(|reading| (reading.record, reading.provenance.since)).collect();
    let came = |point: &Point| point.records.iter().map(|record| *firsts.get(record).unwrap_or(record)).max();
    let points = finding.points.iter().filter(|point| point.counted || point.status == Status::Fail);
    let results = points.filter_map(|point| Some((came(point)?, point.status))).collect();

    let least = grounds.registry.pass_rate(finding.level);
    let mut good = 0_u64;
    let mut total = 0_u64;
    replay(results, |status| {
        good += u64::from(*status != Status::Fail);
        total += 1;
        percent(good, total) < Some(least)
    })
}

/// While the counts together were too great a share of what they are out of.
fn of_sum(grounds: Grounds, finding: &Finding, counts: &Counts) -> Vec<Spell> {
    let readings = grounds.measurements.iter().filter(|reading| finding.rule.reads_item(&reading.item));
    let results = readings.filter_map(|one| Some((one.provenance.since, one.number().zip(one.out_of)?))).collect();

    let mut failed = Decimal::ZERO;
    let mut of = Decimal::ZERO;
    replay(results, |(count, out_of)| {
        failed += count;
        of += out_of;
        percent(failed, of) > Some(counts.overall_max_pct)
    })
}

/// While the groups so far missed the criterion for so many.
fn of_strength<'a>(
    finding: &Finding,
    criterion: &Criterion,
    groups: impl Iterator<Item = &'a GroupValue>,
) -> Vec<Spell> {
    let Some(target) = finding.trail.target else { return Vec::new() };
    let by_first_record: HashMap<RecordId, &GroupValue> =
        groups.filter_map(|valued| Some((valued.group.specimens.first()?.record, valued))).collect();
    let result_of = |point: &Point| {
        let valued = by_first_record.get(point.records.first()?)?;
        let tested = valued.group.specimens.iter().map(|specimen| specimen.provenance.since).max()?;
        Some((tested, float(valued.value?)))
    };
    let results = finding.points.iter().filter(|point| point.counted).filter_map(result_of).collect();

    let mut so_far = RunningStatistics::default();
    replay(results, |value| {
        so_far.add(*value);
        so_far.may_miss(criterion, float(target))
    })
}

fn float(value: Decimal) -> f64 {
    value.to_f64().unwrap_or_default()
}

#[derive(Default)]
struct RunningStatistics {
    n: usize,
    sum: f64,
    squares: f64,
    /// None until there is a value.
    min: Option<f64>,
}

impl RunningStatistics {
    fn add(&mut self, value: f64) {
        self.n += 1;
        self.sum += value;
        self.squares += value * value;
        self.min = Some(self.min.map_or(value, |min| min.min(value)));
    }

    fn may_miss(&self, criterion: &Criterion, f: f64) -> bool {
        let n = self.n as f64;
        let deviation = ((self.squares - self.sum * self.sum / n).max(0.0) / (n - 1.0).max(1.0)).sqrt();
        let (least_mean, least_share) = match criterion {
            Criterion::Each => return false,
            Criterion::Mean { mean, min } => (float(*mean) * f, min),
            Criterion::Scatter { k, min, .. } => (f + float(*k) * deviation, min),
            Criterion::Banded { mean, min, least_deviation, bands } => {
                match bands.iter().rfind(|band| self.n >= band.from) {
                    Some(band) => (f + float(band.k) * deviation.max(float(*least_deviation)), &band.min),
                    None => (float(*mean) * f, min),
                }
            }
        };
        self.sum / n < least_mean + ROUNDING || self.min < Some(float(*least_share) * f + ROUNDING)
    }
}
