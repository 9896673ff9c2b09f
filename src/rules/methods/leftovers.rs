//! The checks that run after all the others, so that nothing drops out of a verdict in silence.

use super::context::{RuleContext, SubjectContext};
use crate::{
    model::{RecordId, Status, Text},
    rules::{evidence::Doubt, finding::Finding},
};
use std::collections::BTreeMap;

/// The contradictions that no other check answers for, such as a batch that is dated in the future.
pub fn agreement(context: &RuleContext) -> Option<Finding> {
    let subject = &context.subject;
    let is_answered_for = |doubt: &Doubt| subject.other_findings.iter().any(|finding| finding.answers_for(doubt));
    let mut finding = context.finding();
    for doubt in subject.doubts.iter().filter(|doubt| !is_answered_for(doubt)) {
        finding.taken += 1;
        finding.take_doubt(doubt, doubt.records.clone());
    }
    (finding.taken > 0).then_some(finding)
}

/// The readings, specimens and logs that no check has counted or set aside.
pub fn unjudged(context: &RuleContext) -> Option<Finding> {
    let leftovers = unaccounted(&context.subject);
    if leftovers.is_empty() {
        return None;
    }
    let mut finding = context.finding();
    finding.raise(Status::Fail, t!("finding.unjudged", items = Text::list(leftovers.iter().map(|(label, _)| label))));
    for (label, records) in leftovers {
        finding.records.extend(&records);
        finding.set_aside(records, label, t!("story.no_rule"));
    }
    finding.taken = finding.records.len() as u64;
    Some(finding)
}

/// By item, group and sensor, each with its name.
fn unaccounted(subject: &SubjectContext) -> Vec<(Text, Vec<RecordId>)> {
    let findings = || subject.other_findings.iter().chain(subject.spot_findings);
    let is_known = |record: RecordId| findings().any(|finding| finding.accounts.include(record));
    let (spot_readings, spot_groups) = subject.spot_checks();
    let mut items: BTreeMap<&String, Vec<RecordId>> = BTreeMap::new();
    for reading in subject.measurements.iter().chain(spot_readings).filter(|reading| !is_known(reading.record)) {
        items.entry(&reading.item).or_default().push(reading.record);
    }
    let mut leftovers = Vec::new();
    for (id, records) in items {
        leftovers.push((t!("finding.labelled", id, kind = subject.registry.item_name(id)), records));
    }
    let Some(case) = subject.lot else { return leftovers };

    for group in case.own.groups.iter().chain(spot_groups).filter(|group| !group.records().into_iter().all(is_known)) {
        let kind = Text::list([Text::of(group.test), Text::of(group.purpose)]);
        leftovers.push((t!("finding.labelled", id = group.id, kind), group.records()));
    }
    // The rules on a cure read the whole log.
    if !subject.applied.iter().any(|rule| rule.method.reads_curing_log()) {
        for sensor in case.sensors {
            let strays = case.strays.iter().filter(|stray| stray.sensor == sensor.name).map(|stray| &stray.reading);
            let records = sensor.readings.iter().chain(strays).map(|reading| reading.record).collect();
            leftovers.push((t!("story.sensor", sensor = sensor.name), records));
        }
    }
    leftovers
}
