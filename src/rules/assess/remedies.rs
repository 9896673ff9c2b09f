//! What the resolution of a non-conformance does to its check (GDJTG/T A01-2015 10.4.2, 10.4.3):
//!
//! 1. A rework or a retest has taken points out, and the check is incomplete until as many fresh ones are in.
//! 2. A rejection fails the check, whatever is recorded later.
//! 3. Otherwise a concession covers a failure or a gap, for as long as that is no worse than what it saw.

use crate::{
    model::{Nonconformance, RecordId, Remedy, Resolution, Status, Text},
    rules::{finding::Finding, methods::RuleContext},
};
use std::collections::HashSet;

/// A resolution, with the non-conformance that it is of.
#[derive(Clone, Copy)]
struct Decision<'a> {
    of: &'a Nonconformance,
    resolution: &'a Resolution,
}

/// `finding` is none where the rule's method has nothing to judge; a remedy may then still give it a finding.
pub fn apply(context: &RuleContext, mut finding: Option<Finding>) -> Option<Finding> {
    require_fresh_points(context, &mut finding);

    if let Some(rejection) = last_decisions(context, Remedy::Rejection).next() {
        let mut finding = finding.unwrap_or_else(|| context.finding());
        finding.status_before_remedy = Some(finding.status);
        finding.raise(Status::Fail, t!("finding.rejected", ncr = rejection.of.id()));
        return Some(finding);
    }

    let mut finding = finding?;
    if finding.is_unmet()
        && let Some(concession) = last_decisions(context, Remedy::Concession).last()
    {
        concede(context, &mut finding, concession);
    }
    Some(finding)
}

/// The subject's own non-conformances on this rule whose last resolution is this remedy, in order.
fn last_decisions<'a>(context: &RuleContext<'a>, remedy: Remedy) -> impl Iterator<Item = Decision<'a>> {
    let own = context.subject.proceedings.nonconformances.iter().filter(|one| one.is_on(&context.rule.id));
    let decided = own.filter_map(|of| Some(Decision { of, resolution: of.resolutions.last()? }));
    decided.filter(move |decision| decision.resolution.remedy == remedy)
}

/// Every rework and retest of this rule, in order. Groups that one lot of a pool has had retested are missing from
/// all of them.
fn reworks<'a>(context: &RuleContext<'a>) -> Vec<Decision<'a>> {
    let of_pool = context.lots().iter().flat_map(|records| &records.proceedings.nonconformances);
    let all = context.subject.proceedings.nonconformances.iter().chain(of_pool);
    let mut reworks = Vec::new();
    for of in all.filter(|one| one.is_on(&context.rule.id)) {
        for resolution in &of.resolutions {
            if matches!(resolution.remedy, Remedy::Rework | Remedy::Retest) {
                reworks.push(Decision { of, resolution });
            }
        }
    }
    reworks.sort_by_key(|rework| rework.resolution.record);
    reworks.dedup_by_key(|rework| rework.resolution.record);
    reworks
}

/// Each rework is owed as many fresh points as it took out, or as the later ones did if that is more.
fn require_fresh_points(context: &RuleContext, finding: &mut Option<Finding>) {
    let reworks = reworks(context);
    for (index, Decision { of, resolution }) in reworks.iter().enumerate() {
        let taken_out_later: u64 = reworks[index + 1..].iter().map(|later| later.resolution.points).sum();
        let fresh = fresh_points(context, finding.as_ref(), resolution.record);
        let owed = resolution.points.max(taken_out_later).saturating_sub(fresh);
        if owed > 0 {
            let finding = finding.get_or_insert_with(|| context.finding());
            finding.missing = finding.missing.max(owed);
            let why = t!("finding.fresh_needed", ncr = of.id(), remedy = resolution.remedy, count = owed);
            finding.raise(Status::Incomplete, why);
        }
    }
}

/// The points recorded since the record `rework`. A correction of an older one is not fresh. For a cure, any new log
/// is enough.
fn fresh_points(context: &RuleContext, finding: Option<&Finding>, rework: RecordId) -> u64 {
    if context.rule.method.reads_curing_log() {
        return if has_log_since(context, rework) { u64::MAX } else { 0 };
    }
    let Some(finding) = finding else { return 0 };

    let of_pool = context.lots().iter().flat_map(|records| &records.measurements);
    let measured = context.subject.measurements.iter().chain(of_pool).map(|one| (one.record, &one.provenance));
    let specimens = context.subject.groups.iter().flat_map(|valued| &valued.group.specimens);
    let tested = specimens.map(|one| (one.record, &one.provenance));
    let new: HashSet<RecordId> =
        measured.chain(tested).filter(|(_, provenance)| provenance.since > rework).map(|(record, _)| record).collect();

    let counted = finding.points.iter().filter(|point| point.counted);
    counted.filter(|point| point.records.iter().all(|record| new.contains(record))).count() as u64
}

fn has_log_since(context: &RuleContext, record: RecordId) -> bool {
    let Some(case) = context.subject.lot else { return false };
    case.sensors.iter().flat_map(|sensor| &sensor.readings).any(|reading| reading.record > record)
}

/// This is the one place, besides advice, where a status is made better.
fn concede(context: &RuleContext, finding: &mut Finding, concession: Decision) {
    let ncr = concession.of.id();
    if covers(context, finding, concession.resolution) {
        finding.status_before_remedy = Some(finding.status);
        finding.status = Status::Conceded;
        finding.lead_with(t!("finding.conceded", ncr, approval = Text::list(concession.resolution.approval)));
    } else {
        finding.lead_with(t!("finding.concession_lapsed", ncr));
    }
}

/// Whether the finding is no worse than when the concession was made, and is still on the same design and log.
fn covers(context: &RuleContext, finding: &Finding, concession: &Resolution) -> bool {
    let is_redesigned = context.subject.design.get(&context.rule.id).is_some_and(|row| row.record > concession.record);
    let has_new_log = context.rule.method.reads_curing_log() && has_log_since(context, concession.record);
    finding.status <= concession.status
        && finding.missing <= concession.points
        && finding.at_fault().iter().all(|record| concession.records.contains(record))
        && !is_redesigned
        && !has_new_log
}
