//! Whether the points that fill a count are of as many places, things and batches as the count stands for.

use super::objection::Objection;
use crate::{
    model::{BatchId, Measurement, RecordId, Status, Text, number::percent},
    rules::{
        evidence::LotCase,
        finding::Finding,
        methods::{context::SubjectContext, places::place_key},
        pack::{CountedOn, Method, Need},
    },
};
use rust_decimal::Decimal;
use std::collections::BTreeSet;

/// Fewer points than this may well be of one section.
const LEAST_TO_SPREAD: u64 = 4;

/// A count stands out if it is out of more than so many times what the others are, and a sample at so many times
/// what is required.
const MOST_TIMES_THE_USUAL: i64 = 2;

/// What a location ends in, or has as a word, if it names an end. Left and right are not here: they name two tendons.
const END_MARKS: &[&str] = &["端", "头", "里程", "里程侧", "桩号", "桩号侧", "东", "西", "南", "北"];
const END_WORDS: &[&str] = &["end", "east", "west", "north", "south", "live", "dead", "near", "far"];

/// A check that has all its points, with those of them that are measurements.
struct Sample<'a> {
    finding: &'a Finding,
    need: &'a Need,
    required: u64,
    readings: Vec<&'a Measurement>,
    /// The keys of the locations that they name.
    places: BTreeSet<String>,
}

pub fn objections(subject: &SubjectContext, case: &LotCase) -> Vec<Objection> {
    let mut objections = Vec::new();
    let samples = Vec::from_iter(subject.other_findings.iter().filter_map(|finding| Sample::of(case, finding)));
    for sample in &samples {
        let facts = [
            sample.unplaced(),
            sample.padded(),
            sample.diluted(),
            sample.in_one_place(),
            sample.outvoted(subject),
            sample.surplus(case),
            sample.of_both_ends(),
            sample.of_other_things(&samples),
            sample.of_few_batches(case),
            sample.inflated(),
        ];
        for fact in facts.into_iter().flatten() {
            let text = Text::labelled(&sample.finding.rule.name, fact);
            objections.push(Objection { records: sample.finding.counted_records().collect(), text });
        }
    }
    objections
}

impl<'a> Sample<'a> {
    /// None for a check on a pool of several lots, whose spread is that of its shifts.
    fn of(case: &LotCase<'a>, finding: &'a Finding) -> Option<Sample<'a>> {
        let need = finding.rule.need.as_ref().filter(|need| !need.pooled || case.pool.lots.len() == 1)?;
        let required = finding.required.filter(|required| *required > 0 && !finding.is_short())?;
        if required == 1 && need.of.is_none() {
            return None;
        }
        let readings: Vec<&Measurement> =
            case.own.measurements.iter().filter(|reading| finding.accounts.counts(reading.record)).collect();
        let places: BTreeSet<String> =
            readings.iter().filter_map(|one| one.location.as_deref()).map(place_key).collect();
        Some(Sample { finding, need, required, readings, places })
    }

    fn is_of_places(&self) -> bool {
        !self.finding.rule.sample && matches!(self.finding.rule.method, Method::Points | Method::Counts(_))
    }

    /// A ledger that names no places at all is taken at its word, unless each thing is to be measured.
    fn unplaced(&self) -> Option<Text> {
        let placed = self.readings.iter().filter(|reading| reading.location.is_some()).count() as u64;
        let should_name_them = placed > 0 || self.finding.rule.counts_things;
        let required = self.required;
        (self.is_of_places() && should_name_them && required > 1 && placed < required)
            .then(|| t!("story.unplaced_points", placed, required))
    }

    /// Once every tendon is named, a row that names none is of one of them again.
    fn padded(&self) -> Option<Text> {
        let count = self.readings.iter().filter(|reading| reading.location.is_none()).count();
        let are_all_named = self.places.len() as u64 >= self.required;
        (self.finding.rule.counts_things && are_all_named && count > 0)
            .then(|| t!("story.padded", count, required = self.required))
    }

    /// A site chooses how many more points to take, so good ones can be added until the bad ones are a small share.
    fn diluted(&self) -> Option<Text> {
        let bad = self.finding.points_with(Status::Fail).filter(|point| point.counted).count() as u64;
        let (taken, required) = (self.finding.taken, self.required);
        let is_swollen = taken >= MOST_TIMES_THE_USUAL.unsigned_abs() * required;
        (!self.finding.is_unmet() && is_swollen && 2 * bad >= required)
            .then(|| t!("story.diluted", bad, taken, required))
    }

    fn in_one_place(&self) -> Option<Text> {
        let grows_with_the_lot = matches!(self.need.of, Some(CountedOn::Lot(_)));
        let location = self.readings.first()?.location.as_ref()?;
        let is_one_place = self.places.len() == 1 && self.readings.iter().all(|reading| reading.location.is_some());
        (self.is_of_places() && grows_with_the_lot && self.required >= LEAST_TO_SPREAD && is_one_place)
            .then(|| t!("story.one_place", count = self.readings.len(), location))
    }

    /// Many good readings of one place must not carry a bad place over the pass rate.
    fn outvoted(&self, subject: &SubjectContext) -> Option<Text> {
        if !self.is_of_places() || self.finding.is_unmet() || self.finding.taken <= self.required {
            return None;
        }
        let is_bad = |one: &&&Measurement| self.finding.records.contains(&one.record);
        let bad = BTreeSet::from_iter(
            self.readings.iter().filter(is_bad).filter_map(|one| one.location.as_deref()).map(place_key),
        );
        let good = self.places.len() - bad.len();
        let least = subject.registry.pass_rate(self.finding.level);
        let is_outvoted = good > 0 && percent(good, self.places.len())? < least;
        is_outvoted.then(|| t!("story.outvoted", good, places = self.places.len(), least))
    }

    /// `N1 A端` and `N1 B端` are one tendon.
    fn of_both_ends(&self) -> Option<Text> {
        let things = BTreeSet::from_iter(
            self.readings.iter().filter_map(|one| one.location.as_deref()).map(without_end).map(place_key),
        );
        let is_short = things.len() < self.places.len() && (things.len() as u64) < self.required;
        (self.finding.rule.counts_things && is_short)
            .then(|| t!("story.both_ends", things = things.len(), required = self.required))
    }

    /// The tendons that are grouted are those that were stressed. It is held to the first check on the same things.
    fn of_other_things(&self, all: &[Sample]) -> Option<Text> {
        let names_them = |one: &Sample| one.finding.rule.counts_things && one.places.len() as u64 == one.required;
        let first = all.iter().find(|other| names_them(other) && other.need.of == self.need.of)?;
        let others = Vec::from_iter(
            self.readings
                .iter()
                .filter_map(|one| one.location.as_ref())
                .filter(|place| !first.places.contains(&place_key(place))),
        );
        (names_them(self) && !others.is_empty())
            .then(|| t!("story.other_things", places = Text::list(others), first = first.finding.rule.name))
    }

    /// More tendons than the design has means that its count is too small, or that some go under two names.
    fn surplus(&self, case: &LotCase) -> Option<Text> {
        let Some(CountedOn::Design(item)) = &self.need.of else { return None };
        let count = case.own.design.value(item)?;
        (self.finding.rule.counts_things && count < self.places.len().into())
            .then(|| t!("story.surplus", places = self.places.len(), item, count))
    }

    /// Samples that each stand for so much concrete are of different batches, where there are that many.
    fn of_few_batches(&self, case: &LotCase) -> Option<Text> {
        if !self.need.is_by_volume() {
            return None;
        }
        let is_counted = |record: RecordId| self.finding.accounts.counts(record);
        let groups = case.own.groups.iter().filter(|group| group.specimens.iter().any(|one| is_counted(one.record)));
        let batches = self.readings.iter().map(|one| one.batch.as_ref()).chain(groups.map(|one| one.batch.as_ref()));
        let sampled: BTreeSet<&BatchId> = batches.collect::<Option<_>>()?;
        let wanted = (self.required / self.need.each).min(case.own.batches.len() as u64);
        ((sampled.len() as u64) < wanted).then(|| t!("story.few_batches", batches = Text::list(sampled), wanted))
    }

    /// Failures are judged as a share, so a large `out_of` would make light of them.
    fn inflated(&self) -> Option<Text> {
        let mut sizes: Vec<Decimal> = self.readings.iter().filter_map(|reading| reading.out_of).collect();
        sizes.sort();
        let usual = *sizes.get(sizes.len().checked_sub(1)? / 2)?;
        let has_failures = self.readings.iter().any(|reading| reading.number() > Some(Decimal::ZERO));
        let stands_out = |reading: &&&Measurement| {
            has_failures && reading.out_of > Some(usual * Decimal::from(MOST_TIMES_THE_USUAL))
        };
        let reading = self.readings.iter().find(stands_out)?;
        Some(t!("story.inflated", record = reading.record, out_of = reading.out_of?, usual))
    }
}

/// A location without the words that say which end of a tendon it is, as in `N1 A端`, `N1大里程端` or `N1 live end`.
fn without_end(location: &str) -> &str {
    let location = location.trim_end_matches([')', '）', ' ']);
    let is_of_name = |c: char| c.is_ascii_digit() || c == '束';
    let names_an_end = END_MARKS.iter().any(|mark| location.ends_with(mark))
        || location.to_lowercase().split([' ', '-', '(']).any(|word| END_WORDS.contains(&word));
    match location.char_indices().rfind(|(_, c)| is_of_name(*c)) {
        Some((at, last)) if names_an_end => &location[..at + last.len_utf8()],
        _ => location,
    }
}
