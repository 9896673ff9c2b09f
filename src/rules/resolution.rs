//! What the resolution of a non-conformance does to its check (GDJTG/T A01-2015 10.4.2, 10.4.3).

use super::{Finding, Point, Status, scope::RuleContext};
use crate::model::{Nonconformance, RecordId, Remedy, Resolution, Text};

impl Finding {
    /// The records that keep it from passing: what a concession must have seen.
    pub fn at_fault(&self) -> Vec<RecordId> {
        let unjudged =
            self.points_with(Status::Incomplete).filter(|point| point.counted).flat_map(|point| &point.records);
        let mut records: Vec<RecordId> = self.records.iter().chain(unjudged).copied().collect();
        records.sort_unstable();
        records.dedup();
        records
    }
}

pub(super) fn apply(scope: &RuleContext, mut finding: Option<Finding>) -> Option<Finding> {
    let on_this = |one: &&Nonconformance| one.item.as_ref() == Some(&scope.rule.id);
    // Groups that one lot of a pool has had retested are missing from all of them.
    let of_pool = scope.lots().iter().flat_map(|records| &records.proceedings.nonconformances);
    let mut all: Vec<&Nonconformance> =
        scope.proceedings.nonconformances.iter().chain(of_pool).filter(on_this).collect();
    all.sort_by_key(|one| one.number);
    all.dedup_by_key(|one| one.number);
    let reworks = all.iter().flat_map(|one| one.resolutions.iter().map(move |resolution| (one, resolution)));
    let mut reworks: Vec<_> =
        reworks.filter(|(_, resolution)| matches!(resolution.remedy, Remedy::Rework | Remedy::Retest)).collect();
    reworks.sort_by_key(|(_, resolution)| resolution.record);
    // Each rework is owed its own fresh points, less those that a later one took out again.
    for (at, (one, rework)) in reworks.iter().enumerate() {
        let later = reworks[at + 1..].iter().map(|(_, later)| later.points).sum::<u64>();
        let owed = rework.points.max(later).saturating_sub(fresh(scope, finding.as_ref(), rework));
        if owed > 0 {
            let finding = finding.get_or_insert_with(|| scope.finding());
            finding.missing = finding.missing.max(owed);
            finding.raise(
                Status::Incomplete,
                t!("finding.fresh_needed", ncr = one.id(), remedy = rework.remedy, count = owed),
            );
        }
    }
    let decided =
        scope.proceedings.nonconformances.iter().filter(on_this).filter_map(|one| Some((one, one.resolutions.last()?)));
    let decided: Vec<_> = decided.collect();
    if let Some((one, _)) = decided.iter().find(|(_, resolution)| resolution.remedy == Remedy::Rejection) {
        let mut finding = finding.unwrap_or_else(|| scope.finding());
        finding.status_before_remedy = Some(finding.status);
        finding.raise(Status::Fail, t!("finding.rejected", ncr = one.id()));
        return Some(finding);
    }
    let mut finding = finding?;
    let concession = decided.iter().rfind(|(_, resolution)| resolution.remedy == Remedy::Concession);
    if let Some((one, concession)) = concession.filter(|_| finding.status >= Status::Incomplete) {
        let note = if covers(scope, &finding, concession) {
            finding.status_before_remedy = Some(std::mem::replace(&mut finding.status, Status::Conceded));
            t!("finding.conceded", ncr = one.id(), approval = Text::list(concession.approval))
        } else {
            t!("finding.concession_lapsed", ncr = one.id())
        };
        finding.notes.insert(0, note);
    }
    Some(finding)
}

fn logged_since(scope: &RuleContext, record: RecordId) -> bool {
    scope.lot.is_some_and(|case| {
        case.sensors.iter().flat_map(|sensor| &sensor.readings).any(|reading| reading.record > record)
    })
}

/// The points recorded since a rework. A correction of an older one is not fresh.
fn fresh(scope: &RuleContext, finding: Option<&Finding>, rework: &Resolution) -> u64 {
    if scope.rule.method.reads_curing_log() {
        return if logged_since(scope, rework.record) { u64::MAX } else { 0 };
    }
    let measurements = scope.measurements.iter().chain(scope.lots().iter().flat_map(|records| &records.measurements));
    let measured = measurements.map(|reading| (reading.record, &reading.provenance));
    let tested = scope
        .groups
        .iter()
        .flat_map(|valued| &valued.group.specimens)
        .map(|specimen| (specimen.record, &specimen.provenance));
    let new: Vec<RecordId> = measured
        .chain(tested)
        .filter(|(_, provenance)| provenance.since > rework.record)
        .map(|(record, _)| record)
        .collect();
    let is_fresh = |point: &&Point| point.counted && point.records.iter().all(|record| new.contains(record));
    finding.map_or(0, |finding| finding.points.iter().filter(is_fresh).count() as u64)
}

fn covers(scope: &RuleContext, finding: &Finding, concession: &Resolution) -> bool {
    let redesigned = scope.design.get(&scope.rule.id).is_some_and(|row| row.record > concession.record);
    finding.status <= concession.status
        && finding.missing <= concession.points
        && finding.at_fault().iter().all(|record| concession.records.contains(record))
        && !redesigned
        && !(scope.rule.method.reads_curing_log() && logged_since(scope, concession.record))
}
