//! What reworks and retests took out, against what was recorded in its place.

use super::{objection::Objection, readings::is_among};
use crate::{
    model::{Group, Measurement, Moment, Nonconformance, Purpose, RecordId, Remedy, Test, Text},
    rules::{
        evidence::{LotCase, Stamp, timeline::stamp_of},
        methods::{context::SubjectContext, places::work_of},
        pack::Event,
    },
};
use chrono::TimeDelta;
use std::collections::{BTreeMap, BTreeSet};

fn taken_out_by<'a>(case: &LotCase<'a>, ncr: &Nonconformance) -> Vec<&'a Measurement> {
    let is_its = |record| ncr.resolutions.iter().any(|resolution| resolution.record == record);
    case.removed.iter().filter(|removed| is_its(removed.resolution)).flat_map(|one| &one.measurements).collect()
}

/// The weather of a pour, or one batch's slump, cannot be had again. A reading from more than a day before the pour
/// was of a pour that was put off.
pub fn past_readings(subject: &SubjectContext, case: &LotCase, items: &[String]) -> Vec<Objection> {
    let poured = subject.timeline.start_of(Event::Pour);
    let is_of_this_pour = |reading: &&Measurement| {
        let ahead = stamp_of(reading).zip(poured).map(|(read, poured)| read.least_until(poured));
        is_among(reading, items) && ahead.is_none_or(|ahead| ahead <= TimeDelta::days(1))
    };

    let mut objections = Vec::new();
    for ncr in &subject.proceedings.nonconformances {
        let mut readings = taken_out_by(case, ncr);
        readings.retain(is_of_this_pour);
        let Some(first) = readings.first() else { continue };
        let records: Vec<RecordId> = readings.iter().map(|reading| reading.record).collect();
        let what = subject.registry.item_name(&first.item);
        let text = t!("story.past_reading", ncr = ncr.id(), what, records = Text::list(&records));
        objections.push(Objection { records, text });
    }
    objections
}

/// Once a lot is poured, what is inside it and how thick it is cannot change without new concrete. The rework came in
/// time if it was recorded before the pour, or if its fresh readings are dated before that ended.
pub fn without_new_concrete(subject: &SubjectContext, case: &LotCase, items: &[String]) -> Vec<Objection> {
    let Some(poured) = subject.timeline.end_of(Event::Pour) else { return Vec::new() };
    let mut objections = Vec::new();
    for ncr in &subject.proceedings.nonconformances {
        let Some(old) = taken_out_by(case, ncr).into_iter().find(|old| is_among(old, items)) else { continue };
        let Some(rework) = ncr.resolutions.iter().find(|one| one.remedy == Remedy::Rework) else {
            let what = subject.registry.item_name(&old.item);
            let text = t!("story.fixed_retested", ncr = ncr.id(), what, record = old.record);
            objections.push(Objection { records: vec![old.record], text });
            continue;
        };
        let is_fresh = |one: &&Measurement| one.item == old.item && one.provenance.since > ncr.record;
        let is_in_time = |one: &&Measurement| stamp_of(one).is_some_and(|read| !poured.is_surely_before(read));
        let late: Vec<RecordId> =
            subject.measurements.iter().filter(is_fresh).filter(|one| !is_in_time(one)).map(|one| one.record).collect();

        let is_found_after_pour = stamp_of(old).is_some_and(|found| poured.is_surely_before(found));
        let has_new_batch = poured.record > ncr.record && !is_found_after_pour;
        let was_poured = poured.is_surely_before(Stamp::exact(rework.made.at, rework.record));
        if was_poured && !has_new_batch && !late.is_empty() {
            let what = subject.registry.item_name(&old.item);
            objections
                .push(Objection { records: late, text: t!("story.no_new_concrete", ncr = ncr.id(), what, poured) });
        }
    }
    objections
}

/// A layer under its surfacing, or a joint that tendons hold shut, can be mended only by undoing that. Work that was
/// done again has later records, which move the event's end.
pub fn out_of_reach(subject: &SubjectContext, case: &LotCase, event: Event, items: &[String]) -> Vec<Objection> {
    let Some(at) = subject.timeline.end_of(event) else { return Vec::new() };
    let mut objections = Vec::new();
    for ncr in &subject.proceedings.nonconformances {
        let Some(rework) = ncr.resolutions.iter().find(|one| one.remedy == Remedy::Rework) else { continue };
        let Some(old) = taken_out_by(case, ncr).into_iter().find(|old| is_among(old, items)) else { continue };
        let resolved = Stamp::exact(rework.made.at, rework.record);
        let is_fresh = |one: &&Measurement| one.item == old.item && one.provenance.since > ncr.record;
        let is_late = |one: &&Measurement| at.is_surely_before(stamp_of(one).unwrap_or(resolved));
        let late = Vec::from_iter(subject.measurements.iter().filter(is_fresh).filter(is_late).map(|one| one.record));
        if !late.is_empty() {
            let what = subject.registry.item_name(&old.item);
            let text = t!("story.out_of_reach", ncr = ncr.id(), what, event = event.name(), at);
            objections.push(Objection { records: late, text });
        }
    }
    objections
}

/// The places that failed, where a check is met again without a fresh reading of them.
pub fn passed_over(subject: &SubjectContext, case: &LotCase) -> Vec<Objection> {
    let mut objections = Vec::new();
    for ncr in &subject.proceedings.nonconformances {
        let Some(finding) = subject.other_findings.iter().find(|finding| ncr.is_on(&finding.rule.id)) else { continue };
        if finding.is_unmet() {
            continue;
        }
        let is_fresh = |one: &&Measurement| one.provenance.since > ncr.record && finding.rule.reads_item(&one.item);
        let fresh: BTreeSet<_> = subject.measurements.iter().filter(is_fresh).map(work_of).collect();

        let mut records = Vec::new();
        let mut places = BTreeSet::new();
        for old in taken_out_by(case, ncr).into_iter().filter(|old| !fresh.contains(&work_of(old))) {
            if let Some(place) = old.batch.as_deref().or(old.location.as_deref()) {
                records.push(old.record);
                places.insert(place);
            }
        }
        if !places.is_empty() {
            let fact = t!("story.not_again", ncr = ncr.id(), places = Text::list(places));
            objections.push(Objection { records, text: Text::labelled(&finding.rule.name, fact) });
        }
    }
    objections
}

/// A supervisor may lift a rejection, and any group of the pour may answer a remedy. Whoever signs is told of the weak
/// uses of both.
pub fn doubtful(subject: &SubjectContext) -> Vec<Objection> {
    let mut objections = Vec::new();
    for ncr in &subject.proceedings.nonconformances {
        let Some((last, earlier)) = ncr.resolutions.split_last() else { continue };
        if last.remedy != Remedy::Rejection && earlier.iter().any(|one| one.remedy == Remedy::Rejection) {
            let text = t!(
                "story.rejection_lifted",
                ncr = ncr.id(),
                remedy = last.remedy,
                by = last.made.by,
                at = last.made.at
            );
            objections.push(Objection { records: vec![last.record], text });
        }

        let Some(case) = subject.lot else { continue };
        let removed =
            case.removed.iter().filter(|removed| ncr.resolutions.iter().any(|one| one.record == removed.resolution));
        let old: Vec<&Group> = removed.flat_map(|removed| &removed.groups).collect();
        let is_traced = |group: &Group| group.batch.is_some() || group.cast_at().is_some();
        for new in case.own.groups.iter().filter(|group| group.order > ncr.record && !is_traced(group)) {
            if old.iter().any(|old| is_traced(old) && old.test == new.test && old.purpose == new.purpose) {
                objections.push(Objection {
                    records: new.records(),
                    text: t!("story.untraced", group = new.id, ncr = ncr.id()),
                });
            }
        }
        match last.remedy {
            Remedy::Retest => objections.extend(old.iter().filter_map(|old| of_other_batch(case, ncr, old))),
            Remedy::Rework => objections.extend(old.iter().find_map(|old| of_the_same_concrete(case, ncr, old))),
            Remedy::Concession | Remedy::Rejection => {}
        }
    }
    objections.extend(retested_again(subject));
    objections
}

/// A sound batch of the same pour does not clear the one that failed.
fn of_other_batch(case: &LotCase, ncr: &Nonconformance, old: &Group) -> Option<Objection> {
    let batch = old.batch.as_ref().filter(|_| old.lot == case.own.lot.id)?;
    let answers = |new: &&Group| new.order > ncr.record && new.test == old.test && new.purpose == old.purpose;
    let new = Vec::from_iter(case.own.groups.iter().filter(answers));
    if new.is_empty() || new.iter().any(|new| new.batch.as_ref().is_none_or(|own| own == batch)) {
        return None;
    }
    let groups = Text::list(new.iter().map(|new| &new.id));
    let text = t!("story.other_batch", group = old.id, batch, ncr = ncr.id(), groups);
    Some(Objection { records: new.iter().flat_map(|new| new.records()).collect(), text })
}

/// Weak concrete is reworked by placing new, or by curing it again. Either has records from after the weak test.
fn of_the_same_concrete(case: &LotCase, ncr: &Nonconformance, old: &Group) -> Option<Objection> {
    if old.lot != case.own.lot.id || old.purpose != Purpose::Acceptance || old.test == Test::Grout {
        return None;
    }
    let is_later = |at: Option<Moment>, record: RecordId| match at.zip(old.tested_at()) {
        Some((at, tested)) => at > tested,
        None => record > ncr.record,
    };
    let has_new_batch = case.own.batches.iter().any(|batch| is_later(batch.used_at(), batch.record));
    let mut last_readings = case.sensors.iter().filter_map(|sensor| sensor.readings.last());
    if has_new_batch || last_readings.any(|reading| is_later(Some(reading.at), reading.record)) {
        return None;
    }
    Some(Objection { records: old.records(), text: t!("story.same_concrete", ncr = ncr.id(), group = old.id) })
}

/// A test that is repeated until it passes shows nothing.
fn retested_again(subject: &SubjectContext) -> Vec<Objection> {
    let mut retests: BTreeMap<&str, Vec<RecordId>> = BTreeMap::new();
    for ncr in &subject.proceedings.nonconformances {
        let Some(item) = ncr.item.as_deref() else { continue };
        let own = ncr.resolutions.iter().filter(|resolution| resolution.remedy == Remedy::Retest);
        retests.entry(item).or_default().extend(own.map(|resolution| resolution.record));
    }
    let objection = |(item, records): (&str, Vec<RecordId>)| {
        let text = t!("story.retested_again", what = subject.registry.item_name(item), count = records.len());
        Objection { records, text }
    };
    retests.into_iter().filter(|(_, records)| records.len() > 1).map(objection).collect()
}
