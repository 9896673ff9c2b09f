//! What the resolution of a non-conformance does to its check (GDJTG/T A01-2015 10.4.2, 10.4.3):
//!
//! 1. A rework or a retest has taken points out, and the check is incomplete until as many fresh ones are in. Fresh
//!    specimens must be of the right concrete (`retest`), and fresh readings later ones (`remeasure`). A cure has its own
//!    terms (`cure_remedy`).
//! 2. A rejection fails the check, whatever is recorded later.
//! 3. Otherwise a concession covers a failure or a gap, for as long as that is no worse than what it saw.

use super::{cure_remedy, remeasure, retest};
use crate::{
    model::{Measurement, Nonconformance, Party, RecordId, Remedy, Resolution, Status, Text},
    rules::{
        evidence::Removed,
        finding::{Finding, Point},
        methods::RuleContext,
        pack::{Method, interpretation},
    },
};
use std::collections::{HashMap, HashSet};

/// A resolution, with the non-conformance that it is of.
#[derive(Clone, Copy)]
struct Decision<'a> {
    of: &'a Nonconformance,
    resolution: &'a Resolution,
}

/// Step 1. `finding` is none where the rule's method has nothing to judge; a remedy may then still give it a finding.
pub fn apply_reworks(context: &RuleContext, mut finding: Option<Finding>) -> Option<Finding> {
    if context.rule.method.reads_curing_log() {
        require_sound_cure(context, &mut finding);
    } else {
        require_fresh_points(context, &mut finding);
    }
    finding
}

/// Steps 2 and 3, which are each lot's own, even for a check on its whole pool.
pub fn apply_decisions(context: &RuleContext, finding: Option<Finding>) -> Option<Finding> {
    if let Some(rejection) = last_decisions(context, Remedy::Rejection).next() {
        let mut finding = finding.unwrap_or_else(|| context.finding());
        finding.status_before_remedy = Some(finding.status);
        finding.fault_arose(rejection.resolution.record);
        finding.raise(Status::Fail, t!("finding.rejected", ncr = rejection.of.id()));
        return Some(finding);
    }

    let mut finding = finding?;
    if finding.is_unmet()
        && let Some(concession) = last_decisions(context, Remedy::Concession).last()
    {
        concede(&mut finding, concession);
    }
    Some(finding)
}

/// The subject's own non-conformances on this rule whose last resolution is this remedy, in order.
fn last_decisions<'a>(context: &RuleContext<'a>, remedy: Remedy) -> impl Iterator<Item = Decision<'a>> {
    let own = context.subject.proceedings.nonconformances.iter().filter(|one| one.is_on(&context.rule.id));
    let decided = own.filter_map(|of| Some(Decision { of, resolution: of.resolutions.last()? }));
    decided.filter(move |decision| decision.resolution.remedy == remedy)
}

/// Every rework and retest of the non-conformances that are wanted, in order. Those of the whole pool count, since a
/// group that one lot has had retested is missing from all of them.
fn reworks<'a>(context: &RuleContext<'a>, is_wanted: impl Fn(&Nonconformance) -> bool) -> Vec<Decision<'a>> {
    let of_pool = context.lots().iter().flat_map(|records| &records.proceedings.nonconformances);
    let all = context.subject.proceedings.nonconformances.iter().chain(of_pool);
    let mut reworks = Vec::new();
    for of in all.filter(|one| is_wanted(one)) {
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

/// What a rework or a retest took out, if it was on a lot.
fn removed_by<'a>(context: &RuleContext<'a>, resolution: &Resolution) -> Option<&'a Removed> {
    context.subject.lot?.removed.iter().find(|removed| removed.resolution == resolution.record)
}

/// Each sensor that was taken out is answered for by a new cure, or by the sensors that are left. The check on the hold
/// answers for readings that went with the remedy of some other check, such as that on the instruments.
fn require_sound_cure(context: &RuleContext, finding: &mut Option<Finding>) {
    let is_on_the_cure = |one: &Nonconformance| {
        context.subject.applied.iter().any(|rule| one.is_on(&rule.id) && rule.method.reads_curing_log())
    };
    let is_the_hold = matches!(context.rule.method, Method::Hold);
    for Decision { of, resolution } in
        reworks(context, |one| one.is_on(&context.rule.id) || (is_the_hold && !is_on_the_cure(one)))
    {
        if let Some(removed) = removed_by(context, resolution).filter(|removed| !removed.sensors.is_empty()) {
            cure_remedy::apply(context, finding.get_or_insert_with(|| context.finding()), of, removed);
        }
    }
}

/// Each rework is owed as many fresh points as it took out, or as the later ones did if that is more.
fn require_fresh_points(context: &RuleContext, finding: &mut Option<Finding>) {
    let reworks = reworks(context, |one| one.is_on(&context.rule.id));
    if reworks.is_empty() {
        return;
    }
    let readings = Readings::new(context);
    let taken_out = |resolution: &Resolution| match context.subject.party {
        Party::Contractor => resolution.points,
        Party::Supervisor => resolution.spot_points,
    };
    for (index, &rework) in reworks.iter().enumerate() {
        let Decision { of, resolution } = rework;
        let taken_out_later: u64 = reworks[index + 1..].iter().map(|later| taken_out(later.resolution)).sum();
        let new = finding.as_ref().map_or_else(Vec::new, |finding| points_since(context, &readings, finding, rework));
        let (fresh, foreign): (Vec<&Point>, Vec<&Point>) =
            new.into_iter().partition(|point| stands_in(context, &readings, resolution, point));
        let owed = taken_out(resolution).max(taken_out_later).saturating_sub(fresh.len() as u64);
        let ncr = of.id();
        let old = measurements_removed_by(context, resolution);
        if owed == 0 {
            continue;
        }

        let why_not = if foreign.is_empty() {
            None
        } else if old.is_empty() {
            Some(t!("story.other_concrete", ncr, groups = Text::list(foreign.iter().map(|point| &point.label))))
        } else {
            Some(t!("story.measured_earlier", ncr))
        };
        let finding = finding.get_or_insert_with(|| context.finding());
        finding.missing = finding.missing.max(owed);
        finding.fault_arose(resolution.record);
        finding.raise(Status::Incomplete, t!("finding.fresh_needed", ncr, remedy = resolution.remedy, count = owed));
        if let Some(why) = why_not {
            finding.note(why);
            finding.rely_on(interpretation::REMEDY);
        }
    }
}

fn measurements_removed_by<'a>(context: &RuleContext<'a>, resolution: &Resolution) -> &'a [Measurement] {
    removed_by(context, resolution).map_or(&[], |removed| &removed.measurements)
}

/// The measurements that a check's points may be made of, by record.
struct Readings<'a>(HashMap<RecordId, &'a Measurement>);

impl<'a> Readings<'a> {
    fn new(context: &RuleContext<'a>) -> Readings<'a> {
        let of_pool = context.lots().iter().flat_map(|records| &records.measurements);
        Readings(context.subject.measurements.iter().chain(of_pool).map(|one| (one.record, one)).collect())
    }

    fn of(&self, point: &Point) -> Vec<&'a Measurement> {
        point.records.iter().filter_map(|record| self.0.get(record).copied()).collect()
    }
}

/// A measurement stands in for old ones unless it is older still, and a group only if it is of the right concrete.
fn stands_in(context: &RuleContext, readings: &Readings, resolution: &Resolution, point: &Point) -> bool {
    let (Some(case), Some(removed)) = (context.subject.lot, removed_by(context, resolution)) else { return true };
    let Some(new) = context.subject.groups.iter().find(|valued| point.is_of(valued)) else {
        return !readings.of(point).iter().any(|new| remeasure::is_earlier(&removed.measurements, new));
    };
    removed.groups.is_empty() || removed.groups.iter().any(|old| retest::may_replace(case, resolution, old, &new.group))
}

/// The points that were recorded since the rework, or for it. A correction of an older one is not.
///
/// A place that was measured afresh is one of them, even where an older good reading still stands for it.
fn points_since<'f>(
    context: &RuleContext,
    readings: &Readings,
    finding: &'f Finding,
    rework: Decision,
) -> Vec<&'f Point> {
    let resolved = rework.resolution.record;
    let old = measurements_removed_by(context, rework.resolution);
    let is_fresh = |one: &&&Measurement| one.provenance.since > resolved || remeasure::follows(rework.of, old, one);
    let measured = readings.0.values().filter(is_fresh).map(|reading| reading.record);
    let specimens = context.subject.groups.iter().flat_map(|valued| &valued.group.specimens);
    let tested = specimens.filter(|specimen| specimen.provenance.since > resolved).map(|specimen| specimen.record);
    let new: HashSet<RecordId> = measured.chain(tested).collect();

    let recorded_since = finding.points.iter().filter(|point| point.records.iter().all(|record| new.contains(record)));
    let (mut points, uncounted): (Vec<&Point>, Vec<&Point>) = recorded_since.partition(|point| point.counted);
    let mut places: HashSet<&String> = points.iter().filter_map(|point| point.place.as_ref()).collect();
    for point in uncounted {
        if point.status == Status::Pass && point.place.as_ref().is_some_and(|place| places.insert(place)) {
            points.push(point);
        }
    }
    points
}

/// This is the one place, besides advice, where a status is made better.
fn concede(finding: &mut Finding, concession: Decision) {
    let ncr = concession.of.id();
    if covers(finding, concession.resolution) {
        finding.status_before_remedy = Some(finding.status);
        finding.status = Status::Conceded;
        finding.lead_with(t!("finding.conceded", ncr, approval = Text::list(concession.resolution.approval)));
    } else {
        finding.lead_with(t!("finding.concession_lapsed", ncr));
    }
}

/// Whether the concession saw every fault that the check now has. A further good reading is none.
fn covers(finding: &Finding, concession: &Resolution) -> bool {
    finding.status <= concession.status
        && finding.gaps() <= concession.points
        && finding.at_fault().iter().all(|record| concession.records.contains(record))
        && finding.trail.latest_fault.is_none_or(|latest| latest < concession.record)
}
