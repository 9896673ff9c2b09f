//! Runs of readings that appear again on another subject at another time.
//!
//! 1. Each subject's readings of one item, in the order recorded, are a series.
//! 2. How often two of the item's readings are equal says how long a run must be not to be chance.
//! 3. Each series is looked up, a few readings at a time, among the earlier ones. Its first such run is a lead.

use super::{
    lead::{Lead, LeadKind},
    variety::is_varied,
};
use crate::model::{Group, Measurement, Moment, RecordId, Text, Word};
use rust_decimal::Decimal;
use std::collections::{BTreeMap, HashMap};

/// The shortest run of readings that is looked for.
const SHORTEST_RUN: usize = 5;

/// A run is a lead if chance would give one like it in fewer than one project in 2^this.
const SURPRISE_BITS: f64 = 8.0;

/// A run is compared with at most so many earlier ones that begin as it does.
const RIVALS: usize = 32;

/// A lead quotes at most so many of its run's values.
const VALUES_QUOTED: usize = 10;

struct SeriesReading {
    value: Decimal,
    /// None for a specimen, and for a measurement with no time.
    at: Option<Moment>,
    record: RecordId,
}

/// One subject's readings of one item.
struct SubjectSeries {
    subject: String,
    readings: Vec<SeriesReading>,
}

/// The series of every subject so far, by item or by test.
#[derive(Default)]
pub(super) struct SeenSeries(BTreeMap<String, Vec<SubjectSeries>>);

impl SeenSeries {
    pub(super) fn add_measurements(&mut self, subject: &str, measurements: &[Measurement]) {
        let mut by_item: BTreeMap<&str, Vec<SeriesReading>> = BTreeMap::new();
        for measurement in measurements {
            let Some(value) = measurement.number() else { continue };
            let reading = SeriesReading { value, at: measurement.at, record: measurement.record };
            by_item.entry(&measurement.item).or_default().push(reading);
        }
        self.add(subject, by_item);
    }

    /// A specimen counts by its load, or failing that by its value.
    pub(super) fn add_specimens(&mut self, subject: &str, groups: &[Group]) {
        let mut by_test: BTreeMap<&str, Vec<SeriesReading>> = BTreeMap::new();
        for group in groups {
            for specimen in &group.specimens {
                let Some(value) = specimen.load_kn.or(specimen.value) else { continue };
                let reading = SeriesReading { value, at: None, record: specimen.record };
                by_test.entry(group.test.id()).or_default().push(reading);
            }
        }
        self.add(subject, by_test);
    }

    fn add(&mut self, subject: &str, by_item: BTreeMap<&str, Vec<SeriesReading>>) {
        for (item, readings) in by_item {
            self.0.entry(item.to_owned()).or_default().push(SubjectSeries { subject: subject.to_owned(), readings });
        }
    }

    /// A lead for each series that repeats part of an earlier one.
    pub(super) fn repeats(&self) -> Vec<Lead> {
        self.0.iter().flat_map(|(item, all)| repeats_of_item(item, all)).collect()
    }
}

/// A series from one of its readings on.
#[derive(Clone, Copy)]
struct Tail<'a> {
    series: &'a SubjectSeries,
    from: usize,
}

impl<'a> Tail<'a> {
    fn readings(self) -> &'a [SeriesReading] {
        &self.series.readings[self.from..]
    }

    /// Its first values, by which it is looked up.
    fn opening(self) -> [Decimal; SHORTEST_RUN] {
        std::array::from_fn(|index| self.readings()[index].value)
    }
}

/// Every tail of the series that is long enough to be looked for.
fn tails(series: &SubjectSeries) -> impl Iterator<Item = Tail<'_>> {
    (0..series.readings.windows(SHORTEST_RUN).len()).map(move |from| Tail { series, from })
}

fn repeats_of_item(item: &str, all: &[SubjectSeries]) -> Vec<Lead> {
    let chance = Chance::among(all);
    let mut earlier: HashMap<[Decimal; SHORTEST_RUN], Vec<Tail>> = HashMap::new();
    let mut leads = Vec::new();
    for series in all {
        let first_repeat = tails(series).find_map(|ours| {
            let rivals = earlier.get(&ours.opening())?;
            rivals.iter().take(RIVALS).map(|&theirs| SharedRun::of(ours, theirs)).find(|run| run.is_suspect(&chance))
        });
        if let Some(run) = first_repeat {
            leads.push(run.lead(item));
        }
        for tail in tails(series) {
            earlier.entry(tail.opening()).or_default().push(tail);
        }
    }
    leads
}

/// How unlikely it is that an item's readings agree by chance, in bits.
struct Chance {
    /// What one more equal reading adds.
    bits_per_reading: f64,
    /// What a run needs to be a lead.
    enough_for_run: f64,
    /// What two whole series need. They are compared only with each other, and so have fewer chances to match.
    enough_for_whole: f64,
}

impl Chance {
    fn among(all: &[SubjectSeries]) -> Chance {
        let mut counts: HashMap<Decimal, f64> = HashMap::new();
        for reading in all.iter().flat_map(|series| &series.readings) {
            *counts.entry(reading.value).or_default() += 1.0;
        }
        let total: f64 = counts.values().sum();
        let two_are_equal: f64 = counts.values().map(|count| (count / total).powi(2)).sum();

        let enough_among = |candidates: f64| (candidates.powi(2) / 2.0).log2() + SURPRISE_BITS;
        Chance {
            bits_per_reading: -two_are_equal.log2(),
            enough_for_run: enough_among(total),
            enough_for_whole: enough_among(all.len() as f64),
        }
    }
}

/// The readings in which two tails agree, up to the first in which they differ.
struct SharedRun<'a> {
    ours: Tail<'a>,
    theirs: Tail<'a>,
    length: usize,
}

impl<'a> SharedRun<'a> {
    fn of(ours: Tail<'a>, theirs: Tail<'a>) -> SharedRun<'a> {
        let length = ours.readings().iter().zip(theirs.readings()).take_while(|(a, b)| a.value == b.value).count();
        SharedRun { ours, theirs, length }
    }

    fn values(&self) -> impl Iterator<Item = Decimal> {
        self.ours.readings()[..self.length].iter().map(|reading| reading.value)
    }

    /// Whether it is too long and too varied to be chance, and is not one survey that was recorded on both subjects.
    fn is_suspect(&self, chance: &Chance) -> bool {
        let began = self.ours.readings()[0].at;
        let taken_together = began.is_some() && began == self.theirs.readings()[0].at;

        let is_whole = [self.ours, self.theirs].iter().all(|tail| tail.series.readings.len() == self.length);
        let enough = if is_whole { chance.enough_for_whole } else { chance.enough_for_run };
        !taken_together && self.length as f64 * chance.bits_per_reading >= enough && is_varied(self.values())
    }

    fn lead(&self, item: &str) -> Lead {
        let values = Text::list(self.values().take(VALUES_QUOTED));
        let message = t!("finding.lead_series", count = self.length, item, other = self.theirs.series.subject, values);
        let both = self.ours.readings()[..self.length].iter().chain(&self.theirs.readings()[..self.length]);
        let records = both.map(|reading| reading.record).collect();
        Lead::new(LeadKind::RepeatedSeries, &self.ours.series.subject, records, message)
    }
}
