//! The acceptance of a pool's concrete, or of grout, from its group values:
//!
//! 1. The acceptance groups that have a value are counted against the need.
//! 2. The target f is the strictest that any lot of the pool asks for.
//! 3. Every group is held to its share of f, whether or not more are to come.
//! 4. The mean is held to the criterion, but fails only once the sampling is whole.
//! 5. A weak group that has no value holds the check back all the same (`weak_groups`).

use super::{
    context::RuleContext,
    rate::fails_if,
    sampling::{self, Taken},
    weak_groups,
};
use crate::{
    model::{
        Group, Purpose, Status, Test, Text,
        number::{self, round},
    },
    rules::{
        evidence::group::GroupValue,
        finding::{Finding, Point},
        pack::{Band, Criterion, Facts, Rule, no_design_value},
    },
};
use rust_decimal::Decimal;

/// The decimals that S is rounded to before it is used.
const DEVIATION_PLACES: u32 = 2;

#[derive(Clone, Copy)]
struct Target {
    f: Decimal,
    /// The project's own floor under every group, if it has set one.
    floor: Option<Decimal>,
}

struct Statistics {
    n: usize,
    mean: Decimal,
    min: Decimal,
    /// S. None for a single group.
    deviation: Option<Decimal>,
}

/// Whether a comparison that is missed fails the check.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Miss {
    Fails,
    /// The groups that are still to come may make up for it.
    IsOpen,
}

pub fn judge(context: &RuleContext, test: Test, criterion: &Criterion) -> Option<Finding> {
    let method = context.subject.registry.specimen(test);
    let cast = acceptance_groups(context, test)?;
    let valid: Vec<(&GroupValue, Decimal)> =
        cast.iter().filter_map(|valued| Some((*valued, valued.value_for(test, Purpose::Acceptance)?))).collect();

    let mut finding = context.finding();
    for id in &method.interpretations {
        finding.rely_on(id);
    }
    let taken: Vec<Taken> = valid.iter().map(|(valued, _)| taken_from(context, &valued.group)).collect();
    sampling::count(context, &mut finding, &taken);
    for valued in &cast {
        if let Some(why) = valued.set_aside() {
            let said = t!("finding.group_not_counted", group = valued.group.id, why);
            finding.concerning(&valued.group.records(), |finding| finding.note(said));
            finding.set_aside(valued.group.records(), Text::same(&valued.group.id), why);
        }
    }

    let target = pool_target(context);
    match &target {
        Ok(target) => {
            finding.trail.target = Some(target.f);
            finding.least_group = Some(least_group(criterion, *target, valid.len()));
            finding.limit = describe(criterion, *target, valid.len(), &method.unit);
        }
        Err(missing) => finding.raise(Status::Incomplete, missing.clone()),
    }
    for (valued, value) in &valid {
        let status = finding.least_group.map_or(Status::Incomplete, |least| fails_if(*value < least));
        finding.points.push(Point::of_group(valued, value, status));
    }

    let values: Vec<Decimal> = valid.iter().map(|(_, value)| *value).collect();
    finding.figure("n", values.len().into());
    let statistics = work_statistics(&mut finding, &values, method.places);
    let (Ok(target), Some(least)) = (target, finding.least_group) else { return Some(finding) };
    if let Some(statistics) = &statistics {
        compare(&mut finding, t!("finding.lowest_group"), statistics.min, least, Miss::Fails);
        judge_mean(&mut finding, criterion, statistics, target.f);
        if finding.status == Status::Fail && statistics.min >= least {
            name_those_under_the_mean(&mut finding, &valid, statistics.mean, target.f);
        }
    }

    let speaking: Vec<&GroupValue> = cast.into_iter().filter(|valued| !valued.cured_apart).collect();
    for valued in &speaking {
        weak_groups::judge(&mut finding, valued, least);
    }
    if !finding.is_unmet() {
        judge_with_overfull_groups(context, &mut finding, criterion, &speaking, target);
    }
    Some(finding)
}

/// Where no one group is at fault, those that pull the mean down are named. One that reaches f is no fault in itself.
fn name_those_under_the_mean(finding: &mut Finding, valid: &[(&GroupValue, Decimal)], mean: Decimal, f: Decimal) {
    for (valued, value) in valid.iter().filter(|(_, value)| *value <= mean) {
        finding.records.extend(valued.group.records());
        if *value >= f {
            finding.trail.bystanders.extend(valued.group.records());
        }
    }
}

/// A specimen that is added to a whole group takes its value away. That must not lift the mean of the rest to a pass, so
/// the mean is tried again with what such groups suggest.
fn judge_with_overfull_groups(
    context: &RuleContext,
    finding: &mut Finding,
    criterion: &Criterion,
    groups: &[&GroupValue],
    target: Target,
) {
    let overfull: Vec<&GroupValue> = groups.iter().copied().filter(|valued| valued.is_overfull).collect();
    let Some(first) = overfull.first() else { return };
    let value_of = |valued: &&GroupValue| if valued.is_overfull { valued.suggested } else { valued.value };
    let values: Vec<Decimal> = groups.iter().filter_map(value_of).collect();

    let mut trial = context.finding();
    let places = context.subject.registry.specimen(first.group.test).places;
    if let Some(statistics) = work_statistics(&mut trial, &values, places) {
        judge_mean(&mut trial, criterion, &statistics, target.f);
    }
    if trial.is_unmet() {
        for valued in overfull {
            weak_groups::hold_back(finding, valued, t!("story.overfull_group", group = valued.group.id));
        }
    }
}

/// Those cast for this test, with a value or not: the pool's, unless the rule's need is the lot's own.
fn acceptance_groups<'a>(context: &RuleContext<'a>, test: Test) -> Option<Vec<&'a GroupValue>> {
    let case = context.subject.lot?;
    let is_pooled = context.rule.need.as_ref().is_none_or(|need| need.pooled);
    let mut cast = if is_pooled { case.pool.groups.iter().collect() } else { case.pool.groups_of(&case.own.lot.id) };
    cast.retain(|valued| valued.is_for(test, Purpose::Acceptance));
    Some(cast)
}

fn taken_from(context: &RuleContext, group: &Group) -> Taken {
    Taken {
        shift: context.subject.shifts.of(&group.lot, group.batch.as_ref()),
        day: group.cast_at().map(|at| at.date_naive()),
    }
}

/// The strictest that any lot of the pool asks for, so that each of them shows the same result.
fn pool_target(context: &RuleContext) -> Result<Target, Text> {
    let mut strictest = target(context.rule, context.facts())?;
    for records in context.lots() {
        if let Ok(other) = target(context.rule, Facts { design: &records.design, grade: context.subject.grade }) {
            strictest = Target { f: strictest.f.max(other.f), floor: strictest.floor.max(other.floor) };
        }
    }
    Ok(strictest)
}

/// What one lot asks for, or what is missing to tell.
fn target(rule: &Rule, facts: Facts) -> Result<Target, Text> {
    let standard = rule.limit.min.as_ref().map(|term| term.value(facts)).transpose()?;
    let row = facts.design.get(&rule.id).cloned().unwrap_or_default();
    let f = standard.max(row.value).or(row.lower).ok_or_else(|| no_design_value(&rule.id))?;
    Ok(Target { f, floor: row.lower })
}

/// Writes the statistics into the finding's figures and working. None if there are no values.
fn work_statistics(finding: &mut Finding, values: &[Decimal], places: u32) -> Option<Statistics> {
    let n = values.len();
    let sum: Decimal = values.iter().sum();
    let mean = round(number::mean(values)?, places);
    let min = *values.iter().min()?;
    finding.figure("mean", mean);
    finding.figure("min", min);
    finding.group_mean = Some(mean);
    finding.typical = Some(mean.to_string());
    finding.working.push(t!("finding.working_mean", n, sum, mean));

    let deviation = number::standard_deviation(values, DEVIATION_PLACES);
    if let Some(deviation) = deviation {
        let squares = values.iter().map(|value| value * value).sum::<Decimal>() - sum * sum / Decimal::from(n);
        let squares = number::brief(squares, 4);
        let line = format!("S = √(Σ(x − m)² ÷ (n − 1)) = √({squares} ÷ {}) = {deviation}", n - 1);
        finding.figure("stdev", deviation);
        finding.working.push(Text::same(line));
    }
    Some(Statistics { n, mean, min, deviation })
}

/// Writes one comparison into the working and the message.
fn compare(finding: &mut Finding, what: Text, value: Decimal, least: Decimal, miss: Miss) {
    let sign = if value >= least { '≥' } else { '<' };
    let line = Text::join([what, Text::same(format!("= {value} {sign} {}", least.normalize()))], " ", " ");
    if value >= least {
        finding.work_and_restate(t!("finding.working_met", line));
    } else if miss == Miss::Fails {
        finding.worsen(Status::Fail);
        finding.work_and_restate(t!("finding.working_missed", line));
    } else {
        finding.work_and_restate(t!("finding.working_open", line));
    }
}

/// The band that `n` groups are in. None for another criterion, and for too few groups.
fn band(criterion: &Criterion, n: usize) -> Option<&Band> {
    let Criterion::Banded { bands, .. } = criterion else { return None };
    bands.iter().rfind(|band| n >= band.from)
}

/// What each of `n` groups must reach.
fn least_group(criterion: &Criterion, target: Target, n: usize) -> Decimal {
    let usual = match criterion {
        Criterion::Each => Decimal::ONE,
        Criterion::Mean { min, .. } | Criterion::Scatter { min, .. } | Criterion::Banded { min, .. } => *min,
    };
    let factor = band(criterion, n).map_or(usual, |band| band.min);
    (factor * target.f).max(target.floor.unwrap_or_default()).normalize()
}

/// The criterion for `n` groups, in words.
fn describe(criterion: &Criterion, target: Target, n: usize, unit: &str) -> Text {
    let f = target.f;
    let of_each = t!("limit.each_group", least = least_group(criterion, target, n), unit);
    let of_mean = match (criterion, band(criterion, n)) {
        (Criterion::Each, _) => return of_each,
        (Criterion::Scatter { k, .. }, _) | (_, Some(Band { k, .. })) => t!("limit.mean_less", k, f),
        (Criterion::Mean { mean, .. } | Criterion::Banded { mean, .. }, None) => {
            t!("limit.mean", least = (mean * f).normalize())
        }
    };
    Text::clauses([of_mean, of_each])
}

fn judge_mean(finding: &mut Finding, criterion: &Criterion, statistics: &Statistics, f: Decimal) {
    let mean = statistics.mean;
    let miss = if finding.is_short() { Miss::IsOpen } else { Miss::Fails };
    let compare_less_scatter = |finding: &mut Finding, k: Decimal, s: Decimal| {
        compare(finding, t!("finding.mean_less", k, mean, s), (mean - k * s).normalize(), f, miss);
    };
    match (criterion, band(criterion, statistics.n), statistics.deviation) {
        (Criterion::Each, ..) => {}
        (Criterion::Scatter { k, .. }, _, Some(s)) => compare_less_scatter(finding, *k, s),
        (Criterion::Scatter { .. }, _, None) if miss == Miss::IsOpen => {}
        (Criterion::Scatter { single, .. }, _, None) => judge_only_group(finding, mean, f, (single * f).normalize()),
        (Criterion::Banded { least_deviation, .. }, Some(band), Some(s)) => {
            compare_less_scatter(finding, band.k, s.max(*least_deviation));
        }
        (Criterion::Mean { mean: factor, .. } | Criterion::Banded { mean: factor, .. }, ..) => {
            compare(finding, t!("finding.mean"), mean, factor * f, miss);
        }
    }
}

/// One group has no scatter. It fails under f, passes from `enough`, and between the two needs another group.
fn judge_only_group(finding: &mut Finding, mean: Decimal, f: Decimal, enough: Decimal) {
    if mean < f {
        compare(finding, t!("finding.only_group"), mean, f, Miss::Fails);
    } else if mean < enough {
        finding.missing = 1;
        finding.worsen(Status::Incomplete);
        finding.work_and_note(t!("finding.single_group", mean, f, enough));
    } else {
        compare(finding, t!("finding.only_group"), mean, enough, Miss::Fails);
    }
}

/// The groups for which the laboratory's figures are not the ones computed here. None if there are none.
pub fn lab_value(context: &RuleContext) -> Option<Finding> {
    let differing = context.subject.groups.iter().filter(|valued| !valued.disagreements.is_empty());
    let points: Vec<Point> =
        differing.map(|valued| Point::of_group(valued, Text::clauses(&valued.disagreements), Status::Fail)).collect();
    if points.is_empty() {
        return None;
    }
    let mut finding = context.finding();
    finding.taken = points.len() as u64;
    finding.points = points.into();
    finding.raise(Status::Fail, t!("finding.computed_stands"));
    Some(finding)
}
