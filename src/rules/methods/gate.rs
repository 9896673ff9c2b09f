//! The strength that must be reached before a step is taken: demoulding, release, tensioning or lifting.
//!
//! Only the lot's own groups count, and of those the last that was tested by the time of the step.

use super::{context::RuleContext, sampling, weak_groups};
use crate::{
    model::{
        Group, Party, Purpose, Status, Text,
        number::{self, HUNDRED, round_clear_of_limits},
        time::hours,
    },
    rules::{
        evidence::{
            Stamp,
            group::GroupValue,
            timeline::{self, Timeline},
        },
        finding::{Finding, Point},
        limits::EffectiveLimit,
        pack::{Event, Gate, Rule},
    },
};
use rust_decimal::Decimal;

/// When a group was tested, against the step.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Timing {
    /// Before it, or the step has not been taken.
    InTime,
    TooLate,
    Unknown,
}

/// A group that has a value for the gate.
struct Candidate<'a> {
    valued: &'a GroupValue,
    value: Decimal,
    timing: Timing,
}

pub fn judge(context: &RuleContext, gate: &Gate) -> Option<Finding> {
    let case = context.subject.lot?;
    let limit = context.limit();
    let least_age = gate.age_hours.as_ref().and_then(|term| term.value(context.facts()).ok());
    let mut finding = context.finding();
    if let Some(age) = least_age {
        finding.limit = t!("limit.at_age", limit = finding.limit, age);
    }

    let mut own = case.pool.groups_of(&case.own.lot.id);
    own.retain(|valued| valued.is_for(gate.test, gate.purpose));
    let mut step = time_of_step(context.subject.timeline, gate.purpose);
    // The step relies on the contractor's groups. With none before it, the supervisor's are only held to its strength.
    let is_contractors = context.subject.party == Party::Contractor;
    if !is_contractors && !candidates(&own, gate, step).iter().any(|one| one.timing == Timing::InTime) {
        step = None;
    }
    let candidates = candidates(&own, gate, step);
    let deciding = candidates.iter().rfind(|candidate| candidate.timing == Timing::InTime);
    let mut any_in_doubt = false;
    for candidate in &candidates {
        let decides = deciding.is_some_and(|deciding| std::ptr::eq(deciding, candidate));
        if decides {
            finding.points.push(Point::of_group(candidate.valued, candidate.value, limit.judge(candidate.value)));
        } else {
            let point = Point::of_group(candidate.valued, candidate.value, Status::Incomplete);
            finding.add_uncounted(point, t!("story.not_the_last", step = gate.purpose));
        }
        if candidate.timing == Timing::TooLate && deciding.is_some() && limit.judge(candidate.value) == Status::Fail {
            let group = &candidate.valued.group.id;
            let said = t!("story.weak_later", group, value = candidate.value, unit = context.rule.unit);
            finding.raise(Status::Warn, said);
        }
        if might_decide(candidate, deciding, &limit) {
            any_in_doubt = true;
            finding.raise(Status::Incomplete, t!("finding.no_tested_at", group = candidate.valued.group.id));
        }
    }

    judge_the_rest(&mut finding, &own, step, deciding, &limit);

    sampling::count_any(context, &mut finding, usize::from(deciding.is_some()));
    if let Some(missing) = &limit.missing {
        finding.raise(Status::Incomplete, missing.clone());
    }

    if let Some(&Candidate { valued, value, .. }) = deciding {
        finding.figure("value", value);
        finding.typical = Some(value.to_string());
        let said = t!("finding.last_group", group = valued.group.id, value, unit = context.rule.unit);
        finding.raise(limit.judge(value), said);
        if let Some(least) = least_age {
            judge_age(&mut finding, &valued.group, least);
            judge_own_age(&mut finding, context.subject.timeline, step, least);
        }
        if is_contractors && gate.purpose == Purpose::Tensioning {
            judge_by_the_jack(context, &mut finding, &valued.group);
        }
        if is_contractors && step.is_none() {
            judge_by_later_steps(&mut finding, context.subject.timeline, gate.purpose, &valued.group);
        }
        compare_with_acceptance(context, &mut finding, gate, value);
    } else if let Some(at) = step
        && !any_in_doubt
    {
        finding.records.push(at.record);
        finding.raise(Status::Fail, t!("finding.step_untested", step = gate.purpose, at));
        name_another_purpose(&mut finding, &case.pool.groups_of(&case.own.lot.id), gate, step, &limit);
    }
    Some(finding)
}

/// A group that was entered for something else may have been the one that the step relied on.
fn name_another_purpose(
    finding: &mut Finding,
    own: &[&GroupValue],
    gate: &Gate,
    step: Option<Stamp>,
    limit: &EffectiveLimit,
) {
    let would_do = |valued: &&&GroupValue| {
        let is_strong = valued.value.is_some_and(|value| limit.judge(value) == Status::Pass);
        valued.group.test == gate.test
            && !valued.cured_apart
            && is_strong
            && timing(&valued.group, step) == Timing::InTime
    };
    if let Some(GroupValue { group, .. }) = own.iter().rfind(would_do) {
        finding.note(t!("story.other_purpose", group = group.id, purpose = group.purpose, step = gate.purpose));
    }
}

/// The start of the step. None if it has not been taken.
fn time_of_step(timeline: &Timeline, purpose: Purpose) -> Option<Stamp> {
    match purpose {
        Purpose::Demould => timeline.start_of(Event::Demoulding),
        Purpose::Release | Purpose::Tensioning => timeline.start_of(Event::Stressing),
        Purpose::Lifting => timeline.start_of(Event::Lifting),
        Purpose::Acceptance => None,
    }
}

/// A step with no date was still taken before those that must follow it, so a group tested after them is too late.
fn judge_by_later_steps(finding: &mut Finding, timeline: &Timeline, purpose: Purpose, group: &Group) {
    let later_steps: &[Event] = match purpose {
        Purpose::Demould | Purpose::Release => &[Event::Steam, Event::Lifting],
        Purpose::Tensioning => &[Event::Grouting],
        Purpose::Lifting | Purpose::Acceptance => &[],
    };
    for event in later_steps {
        if let Some(at) = timeline.start_of(*event)
            && timing(group, Some(at)) == Timing::TooLate
        {
            let said = t!("story.step_undated", group = group.id, event = event.name(), at, step = purpose);
            finding.raise(Status::Incomplete, said);
            return;
        }
    }
}

/// In the order tested, and then in the order recorded.
fn candidates<'a>(own: &[&'a GroupValue], gate: &Gate, step: Option<Stamp>) -> Vec<Candidate<'a>> {
    let mut candidates = Vec::new();
    for valued in own {
        if let Some(value) = valued.value_for(gate.test, gate.purpose) {
            candidates.push(Candidate { valued, value, timing: timing(&valued.group, step) });
        }
    }
    candidates.sort_by_key(|candidate| (candidate.valued.group.tested_at(), candidate.valued.group.order));
    candidates
}

/// A bare date is in time if some time of its day would be.
fn timing(group: &Group, step: Option<Stamp>) -> Timing {
    let Some(step) = step else { return Timing::InTime };
    match group.tested_at() {
        None => Timing::Unknown,
        Some(tested) if step.is_surely_before(Stamp::written(tested, group.order)) => Timing::TooLate,
        Some(_) => Timing::InTime,
    }
}

/// The groups that have no value for the gate are set aside. A weak one among them might have been the last.
fn judge_the_rest(
    finding: &mut Finding,
    own: &[&GroupValue],
    step: Option<Stamp>,
    deciding: Option<&Candidate>,
    limit: &EffectiveLimit,
) {
    let decided_at = deciding.and_then(|deciding| deciding.valued.group.tested_at());
    for valued in own {
        let group = &valued.group;
        if let Some(why) = valued.set_aside() {
            finding.set_aside(group.records(), Text::same(&group.id), why);
        }
        let is_earlier = group.tested_at().zip(decided_at).is_some_and(|(own, decided)| own < decided);
        let decides = deciding.is_some_and(|deciding| deciding.valued.group.id == group.id);
        let might_be_last = valued.value.is_none() && !is_earlier && timing(group, step) != Timing::TooLate;
        if let Some(least) = limit.window.least()
            && !valued.cured_apart
            && (decides || might_be_last)
        {
            weak_groups::judge(finding, valued, least);
        }
    }
}

/// Whether a group whose place in time is not known would change the outcome, were it the last.
fn might_decide(candidate: &Candidate, deciding: Option<&Candidate>, limit: &EffectiveLimit) -> bool {
    let Some(deciding) = deciding else { return candidate.timing == Timing::Unknown };
    let is_dated = |one: &Candidate| one.valued.group.tested_at().is_some();
    let is_unplaced = candidate.timing == Timing::Unknown || (!is_dated(candidate) && is_dated(deciding));
    is_unplaced && limit.judge(candidate.value) == Status::Fail
}

/// This only warns, since the acceptance groups may be tested after the step, and at another age than 28 days.
fn compare_with_acceptance(context: &RuleContext, finding: &mut Finding, gate: &Gate, value: Decimal) {
    let Some(percent) = gate.advised_pct else { return };
    let groups = context.subject.groups.iter();
    let values: Vec<Decimal> = groups.filter_map(|valued| valued.value_for(gate.test, Purpose::Acceptance)).collect();
    let Some(mean) = number::mean(&values) else { return };
    if value * HUNDRED < percent * mean {
        let mean = number::brief(mean, 2);
        finding.raise(Status::Warn, t!("finding.under_acceptance", percent, mean, unit = context.rule.unit));
    }
}

fn judge_age(finding: &mut Finding, group: &Group, least_hours: Decimal) {
    let first_tested = group.specimens.iter().filter_map(|specimen| specimen.tested_at).min();
    let (Some(cast), Some(tested)) = (group.cast_at(), first_tested) else {
        finding.raise(Status::Incomplete, t!("finding.no_age", group = group.id));
        return;
    };
    let cast = Stamp::written(cast, group.order);
    let tested = Stamp::written(tested, group.order);
    let shown = round_clear_of_limits(hours((tested.at - cast.at).num_seconds()), 1, [least_hours]);
    finding.figure("age_hours", shown);
    finding.note(t!("finding.age", age = shown));

    if hours(cast.most_until(tested).num_seconds()) < least_hours {
        finding.worsen(Status::Fail);
        finding.records.extend(group.records());
    } else if hours(cast.least_until(tested).num_seconds()) < least_hours {
        finding.raise(Status::Incomplete, t!("finding.age_doubtful"));
    }
}

/// The specimens may be hours older than the member, which must be of age itself.
fn judge_own_age(finding: &mut Finding, timeline: &Timeline, step: Option<Stamp>, least_hours: Decimal) {
    let Some(step) = step else { return };
    for (poured, status) in
        [(timeline.start_of(Event::Pour), Status::Fail), (timeline.end_of(Event::Pour), Status::Warn)]
    {
        let Some(poured) = poured else { return };
        let age = hours(poured.most_until(step).num_seconds());
        // A step before the pour is a contradiction, for the orders to tell.
        if (Decimal::ZERO..least_hours).contains(&age) {
            let age = round_clear_of_limits(age, 1, [least_hours]);
            finding.raise(status, t!("story.young_member", step, age, poured, least = least_hours));
            finding.records.push(step.record);
            return;
        }
    }
}

/// The lot's `stressed_at` may be when the stressing ended. The jack's readings say when it was under way.
fn judge_by_the_jack(context: &RuleContext, finding: &mut Finding, group: &Group) {
    let subject = &context.subject;
    let Some((_, readings)) = subject.registry.events().find(|(event, _)| *event == Event::Stressing) else { return };
    let rules: Vec<&Rule> = timeline::rules_of(readings, subject.applied).collect();
    let first = timeline::read_by(&rules, subject.measurements).filter_map(timeline::stamp_of).min();
    if let Some(at) = first
        && timing(group, first) == Timing::TooLate
    {
        finding.raise(Status::Warn, t!("story.jack_before_test", at, record = at.record, group = group.id));
    }
}
