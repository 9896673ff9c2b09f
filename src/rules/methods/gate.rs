//! The strength that must be reached before a step is taken: demoulding, release, tensioning or lifting.
//!
//! Only the lot's own groups count, and of those the last that was tested by the time of the step.

use super::{context::RuleContext, sampling};
use crate::{
    model::{
        Group, Lot, Moment, Purpose, Status,
        number::round_clear_of_limits,
        time::{hours, is_midnight},
    },
    rules::{
        evidence::group::GroupValue,
        finding::{Finding, Point},
        limits::EffectiveLimit,
        pack::Gate,
    },
};
use rust_decimal::Decimal;

const HOURS_IN_A_DAY: i64 = 24;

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
    let lot = &context.subject.lot?.own.lot;
    let limit = context.limit();
    let least_age = gate.age_hours.as_ref().and_then(|term| term.value(context.facts()).ok());
    let mut finding = context.finding();
    if let Some(age) = least_age {
        finding.limit = t!("limit.at_age", limit = finding.limit, age);
    }

    let step = time_of_step(lot, gate.purpose);
    let candidates = candidates(context, gate, lot, step);
    let deciding = candidates.iter().rfind(|candidate| candidate.timing == Timing::InTime);
    let mut any_in_doubt = false;
    for candidate in &candidates {
        let decides = deciding.is_some_and(|deciding| std::ptr::eq(deciding, candidate));
        let status = if decides { limit.judge(candidate.value) } else { Status::Incomplete };
        finding.points.push(Point { counted: decides, ..Point::of_group(candidate.valued, candidate.value, status) });
        if might_decide(candidate, deciding, &limit) {
            any_in_doubt = true;
            finding.raise(Status::Incomplete, t!("finding.no_tested_at", group = candidate.valued.group.id));
        }
    }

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
        }
    } else if let Some(at) = step
        && !any_in_doubt
    {
        finding.records.push(lot.record);
        finding.raise(Status::Fail, t!("finding.step_untested", step = gate.purpose, at));
    }
    Some(finding)
}

/// None if the step has not been taken.
fn time_of_step(lot: &Lot, purpose: Purpose) -> Option<Moment> {
    match purpose {
        Purpose::Demould => lot.demoulded_at,
        Purpose::Release | Purpose::Tensioning => lot.stressed_at,
        Purpose::Lifting => lot.lifted_at,
        Purpose::Acceptance => None,
    }
}

/// In the order tested, and then in the order recorded.
fn candidates<'a>(context: &RuleContext<'a>, gate: &Gate, lot: &Lot, step: Option<Moment>) -> Vec<Candidate<'a>> {
    let mut candidates = Vec::new();
    for valued in context.subject.groups.iter().filter(|valued| valued.group.lot == lot.id) {
        if let Some(value) = valued.value_for(gate.test, gate.purpose) {
            candidates.push(Candidate { valued, value, timing: timing(valued.group.tested_at(), step) });
        }
    }
    candidates.sort_by_key(|candidate| (candidate.valued.group.tested_at(), candidate.valued.group.order));
    candidates
}

fn timing(tested: Option<Moment>, step: Option<Moment>) -> Timing {
    let Some(step) = step else { return Timing::InTime };
    let Some(tested) = tested else { return Timing::Unknown };
    // A bare date cannot be put in order with a time of that day.
    if tested.date_naive() == step.date_naive() && is_midnight(tested) != is_midnight(step) {
        Timing::Unknown
    } else if tested <= step {
        Timing::InTime
    } else {
        Timing::TooLate
    }
}

/// Whether a group whose place in time is not known would change the outcome, were it the last.
fn might_decide(candidate: &Candidate, deciding: Option<&Candidate>, limit: &EffectiveLimit) -> bool {
    let Some(deciding) = deciding else { return candidate.timing == Timing::Unknown };
    let is_dated = |one: &Candidate| one.valued.group.tested_at().is_some();
    let is_unplaced = candidate.timing == Timing::Unknown || (!is_dated(candidate) && is_dated(deciding));
    is_unplaced && limit.judge(candidate.value) == Status::Fail
}

fn judge_age(finding: &mut Finding, group: &Group, least_hours: Decimal) {
    let first_tested = group.specimens.iter().filter_map(|specimen| specimen.tested_at).min();
    let (Some(cast), Some(tested)) = (group.cast_at(), first_tested) else {
        finding.raise(Status::Incomplete, t!("finding.no_age", group = group.id));
        return;
    };
    let age = hours((tested - cast).num_seconds());
    let shown = round_clear_of_limits(age, 1, [least_hours]);
    finding.figure("age_hours", shown);
    finding.note(t!("finding.age", age = shown));

    if age < least_hours {
        finding.worsen(Status::Fail);
        finding.records.extend(group.records());
    } else if is_midnight(cast) && age - Decimal::from(HOURS_IN_A_DAY) < least_hours {
        // A bare date of casting may be any time of that day.
        finding.raise(Status::Incomplete, t!("finding.age_doubtful"));
    }
}
