//! Curing curves that appear again on another lot at another time.
//!
//! 1. Each sensor's temperatures are cut into overlapping stretches, and each stretch is hashed.
//! 2. The few least hashes are kept as the curve's fingerprints. A copy has the same ones, wherever it was moved to.
//! 3. A curve is a lead if most of its fingerprints are those of one earlier curve.

use super::{
    lead::{Lead, LeadKind},
    variety::is_varied,
};
use crate::model::{LotId, Moment, RecordId, Sensor};
use rust_decimal::Decimal;
use std::{
    collections::{BTreeMap, HashMap},
    hash::{DefaultHasher, Hash, Hasher},
};

/// How many readings are in a stretch.
const STRETCH: usize = 12;

/// How many fingerprints are kept of a curve.
const FINGERPRINTS: usize = 16;

/// How many of its fingerprints, as a percentage, a curve must share with another.
const SHARED_PCT: usize = 75;

/// A fingerprint is compared with at most so many earlier curves that have it.
const RIVALS: usize = 32;

#[derive(Clone, Copy)]
struct Temperature {
    celsius: Decimal,
    at: Moment,
    record: RecordId,
}

/// What is kept of one sensor's log.
struct Fingerprinted {
    lot: LotId,
    sensor: String,
    /// By hash, the first reading of each stretch.
    fingerprints: BTreeMap<u64, Temperature>,
}

/// The curves of every lot so far, in the order added.
#[derive(Default)]
pub(super) struct SeenCurves(Vec<Fingerprinted>);

impl SeenCurves {
    pub(super) fn add(&mut self, lot: &LotId, sensors: &[Sensor]) {
        for sensor in sensors {
            let fingerprints = fingerprints(sensor);
            self.0.push(Fingerprinted { lot: lot.clone(), sensor: sensor.name.clone(), fingerprints });
        }
    }

    /// A lead for each curve that repeats an earlier one.
    pub(super) fn repeats(&self) -> Vec<Lead> {
        let mut leads = Vec::new();
        let mut holders: HashMap<u64, Vec<usize>> = HashMap::new();
        for (index, curve) in self.0.iter().enumerate() {
            let shared = self.shared_fingerprints(curve, &holders);
            let original =
                shared.iter().find(|(_, hashes)| hashes.len() * 100 >= curve.fingerprints.len() * SHARED_PCT);
            if let Some((&original, hashes)) = original {
                leads.push(lead(curve, &self.0[original], hashes[0]));
            }
            for &hash in curve.fingerprints.keys() {
                holders.entry(hash).or_default().push(index);
            }
        }
        leads
    }

    /// By the index of each earlier curve, the hashes that it shares with this one. `holders` has, by hash, the indexes
    /// of the earlier curves with that fingerprint.
    fn shared_fingerprints(
        &self,
        curve: &Fingerprinted,
        holders: &HashMap<u64, Vec<usize>>,
    ) -> BTreeMap<usize, Vec<u64>> {
        let mut shared: BTreeMap<usize, Vec<u64>> = BTreeMap::new();
        for (hash, start) in &curve.fingerprints {
            let Some(earlier) = holders.get(hash) else { continue };
            // Lots in one tent share a log at the same time, which is no lead.
            let is_elsewhere =
                |other: &Fingerprinted| other.lot != curve.lot && other.fingerprints[hash].at != start.at;
            for &index in earlier.iter().filter(|&&index| is_elsewhere(&self.0[index])).take(RIVALS) {
                shared.entry(index).or_default().push(*hash);
            }
        }
        shared
    }
}

fn fingerprints(sensor: &Sensor) -> BTreeMap<u64, Temperature> {
    let temperatures = sensor.readings.iter().filter_map(|reading| {
        Some(Temperature { celsius: reading.temperature_c?, at: reading.at, record: reading.record })
    });
    let temperatures: Vec<Temperature> = temperatures.collect();

    let mut least = BTreeMap::new();
    for stretch in temperatures.windows(STRETCH) {
        let hash = hash_of(stretch);
        let is_among_least =
            least.len() < FINGERPRINTS || least.last_key_value().is_some_and(|(greatest, _)| hash < *greatest);
        if is_among_least && is_varied(stretch.iter().map(|temperature| temperature.celsius)) {
            least.entry(hash).or_insert(stretch[0]);
            if least.len() > FINGERPRINTS {
                least.pop_last();
            }
        }
    }
    least
}

fn hash_of(stretch: &[Temperature]) -> u64 {
    let mut hasher = DefaultHasher::new();
    for temperature in stretch {
        temperature.celsius.hash(&mut hasher);
    }
    hasher.finish()
}

/// The stretch with this hash, which both curves have, is the evidence.
fn lead(copy: &Fingerprinted, original: &Fingerprinted, hash: u64) -> Lead {
    let ours = copy.fingerprints[&hash];
    let theirs = original.fingerprints[&hash];
    let message = t!(
        "finding.lead_curve",
        sensor = copy.sensor,
        other = original.lot,
        theirs = original.sensor,
        at = ours.at,
        then = theirs.at
    );
    Lead::new(LeadKind::RepeatedCurve, &copy.lot, vec![ours.record, theirs.record], message)
}
