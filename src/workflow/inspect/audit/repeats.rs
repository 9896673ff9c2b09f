//! Readings and curing curves that appear again on another lot at another time.

use super::Lead;
use crate::{
    model::{Measurement, Moment, RecordId, Text, Word},
    rules::LotCase,
};
use rust_decimal::Decimal;
use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    hash::{DefaultHasher, Hash, Hasher},
};

/// The shortest run of readings that is looked for.
const RUN: usize = 5;
/// A run is a lead if chance would give one like it in fewer than one project in 2^this.
const SURPRISE_BITS: f64 = 8.0;
/// A curve is compared by stretches of so many readings, through the few with the least hashes.
const STRETCH: usize = 12;
const FINGERPRINTS: usize = 16;
/// A run is compared with so many earlier ones.
const RIVALS: usize = 32;

struct Series {
    subject: String,
    readings: Vec<(Decimal, Option<Moment>, RecordId)>,
}

struct Curve {
    lot: String,
    sensor: String,
    /// By hash, where each stretch begins.
    fingerprints: BTreeMap<u64, (Moment, RecordId)>,
}

#[derive(Default)]
pub struct Repeats {
    /// By item or test.
    series: BTreeMap<String, Vec<Series>>,
    curves: Vec<Curve>,
}

fn distinct(values: impl Iterator<Item = Decimal>) -> usize {
    values.collect::<BTreeSet<_>>().len()
}

impl Repeats {
    fn add_series<'a>(
        &mut self,
        subject: &str,
        readings: impl Iterator<Item = (&'a str, (Decimal, Option<Moment>, RecordId))>,
    ) {
        let mut by_item: BTreeMap<&str, Vec<_>> = BTreeMap::new();
        readings.for_each(|(item, reading)| by_item.entry(item).or_default().push(reading));
        for (item, readings) in by_item {
            self.series.entry(item.to_owned()).or_default().push(Series { subject: subject.to_owned(), readings });
        }
    }

    pub fn add_readings(&mut self, subject: &str, measurements: &[Measurement]) {
        self.add_series(
            subject,
            measurements.iter().filter_map(|m| Some((m.item.as_str(), (m.number()?, m.at, m.record)))),
        );
    }

    pub fn add(&mut self, case: &LotCase) {
        let lot = &case.own.lot.id;
        self.add_readings(lot, &case.own.measurements);
        let specimens =
            case.own.groups.iter().flat_map(|group| group.specimens.iter().map(|specimen| (group.test.id(), specimen)));
        self.add_series(
            lot,
            specimens.filter_map(|(test, one)| Some((test, (one.load_kn.or(one.value)?, None, one.record)))),
        );
        for sensor in case.sensors {
            let readings: Vec<_> =
                sensor.readings.iter().filter_map(|r| Some((r.temperature_c?, r.at, r.record))).collect();
            let mut fingerprints = BTreeMap::new();
            for stretch in readings.windows(STRETCH) {
                let mut hasher = DefaultHasher::new();
                stretch.iter().for_each(|(celsius, ..)| celsius.hash(&mut hasher));
                let hash = hasher.finish();
                let among_least = fingerprints.len() < FINGERPRINTS
                    || fingerprints.last_key_value().is_some_and(|(most, _)| hash < *most);
                // A steady plateau looks the same in every honest log.
                if among_least && distinct(stretch.iter().map(|(celsius, ..)| *celsius)) > 3 {
                    fingerprints.entry(hash).or_insert((stretch[0].1, stretch[0].2));
                    while fingerprints.len() > FINGERPRINTS {
                        fingerprints.pop_last();
                    }
                }
            }
            self.curves.push(Curve { lot: lot.to_string(), sensor: sensor.name.clone(), fingerprints });
        }
    }

    pub fn leads(&self) -> Vec<Lead> {
        self.series.iter().flat_map(|(item, all)| runs(item, all)).chain(self.curves()).collect()
    }

    /// Lots in one tent share a log at the same time, which is no lead.
    fn curves(&self) -> Vec<Lead> {
        let (mut holders, mut leads) = (HashMap::<u64, Vec<usize>>::new(), Vec::new());
        for (index, curve) in self.curves.iter().enumerate() {
            let mut shared: BTreeMap<usize, Vec<u64>> = BTreeMap::new();
            for (hash, (at, _)) in &curve.fingerprints {
                let earlier = holders.entry(*hash).or_default();
                let elsewhere = earlier.iter().filter(|other| {
                    self.curves[**other].lot != curve.lot && self.curves[**other].fingerprints[hash].0 != *at
                });
                elsewhere.take(RIVALS).for_each(|other| shared.entry(*other).or_default().push(*hash));
                earlier.push(index);
            }
            let most = shared.iter().find(|(_, hashes)| hashes.len() * 4 >= curve.fingerprints.len() * 3);
            leads.extend(most.map(|(other, hashes)| {
                let (other, hash) = (&self.curves[*other], hashes[0]);
                let ((at, record), (then, original)) = (curve.fingerprints[&hash], other.fingerprints[&hash]);
                let message =
                    t!("finding.lead_curve", sensor = curve.sensor, other = other.lot, theirs = other.sensor, at, then);
                Lead {
                    kind: "repeated-curve",
                    subject: curve.lot.clone(),
                    entry: None,
                    records: vec![record, original],
                    message,
                }
            }));
        }
        leads
    }
}

/// Runs that are too long to be chance, given how often two of this item's readings are equal.
fn runs(item: &str, all: &[Series]) -> Vec<Lead> {
    let mut counts: HashMap<Decimal, f64> = HashMap::new();
    all.iter().flat_map(|series| &series.readings).for_each(|(value, ..)| *counts.entry(*value).or_default() += 1.0);
    let total: f64 = counts.values().sum();
    let bits_each = -counts.values().map(|count| (count / total).powi(2)).sum::<f64>().log2();
    // Whole series are compared only with each other, and so have fewer chances to match than runs do.
    let enough = |whole: bool| (if whole { all.len() as f64 } else { total }.powi(2) / 2.0).log2() + SURPRISE_BITS;
    let (mut starts, mut leads) = (HashMap::<Vec<Decimal>, Vec<(usize, usize)>>::new(), Vec::new());
    for (index, series) in all.iter().enumerate() {
        let mut found = None;
        for (at, run) in series.readings.windows(RUN).enumerate() {
            let earlier = starts.entry(run.iter().map(|(value, ..)| *value).collect()).or_default();
            found = found.or_else(|| {
                earlier.iter().filter(|(other, _)| *other != index).take(RIVALS).find_map(|(other, from)| {
                    let (ours, theirs) = (&series.readings[at..], &all[*other].readings[*from..]);
                    let length = ours.iter().zip(theirs).take_while(|(a, b)| a.0 == b.0).count();
                    let (whole, together) = (
                        length == series.readings.len() && length == all[*other].readings.len(),
                        ours[0].1.is_some() && ours[0].1 == theirs[0].1,
                    );
                    let varied = distinct(ours[..length].iter().map(|(value, ..)| *value)) > 3;
                    (varied && !together && length as f64 * bits_each >= enough(whole)).then_some((
                        &ours[..length],
                        &theirs[..length],
                        &all[*other].subject,
                    ))
                })
            });
            earlier.push((index, at));
        }
        leads.extend(found.map(|(ours, theirs, other)| {
            let values = Text::list(ours.iter().take(10).map(|(value, ..)| value));
            let message = t!("finding.lead_series", count = ours.len(), item, other, values);
            Lead {
                kind: "repeated-series",
                subject: series.subject.clone(),
                entry: None,
                records: ours.iter().chain(theirs).map(|(.., record)| *record).collect(),
                message,
            }
        }));
    }
    leads
}
