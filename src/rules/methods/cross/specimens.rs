//! What the specimens say that the acceptance of the concrete does not hear.

use super::objection::Objection;
use crate::{
    model::{Curing, Group, Purpose, Specimen, Test, Text, number},
    rules::{
        evidence::{LotCase, Stamp, group::GroupValue, timeline::Timeline},
        methods::context::SubjectContext,
        pack::GroupMethod,
    },
};
use chrono::TimeDelta;
use rust_decimal::Decimal;

/// Steamed specimens say nothing of concrete that had no steam (T/GDHS 003-2021 9.1.3, 9.1.6).
pub fn pool_curing(case: &LotCase) -> Option<Objection> {
    let lot = &case.own.lot;
    let pool = lot.pool.as_ref().filter(|_| lot.curing == Curing::Natural)?;
    let steamed = &case.pool.lots.iter().find(|other| other.lot.curing == Curing::Steam)?.lot;
    let text = t!("story.mixed_curing", pool, other = steamed.id, record = steamed.record);
    Some(Objection { records: vec![lot.record], text })
}

pub fn others(subject: &SubjectContext, case: &LotCase, stray_pct: Decimal) -> Vec<Objection> {
    let own = case.pool.groups_of(&case.own.lot.id);
    let matured = matured(case, subject.timeline);
    let mut objections = Vec::new();
    for valued in own.iter().copied().filter(|valued| !valued.cured_apart) {
        let least = least_group(subject, valued.group.test);
        let mut texts = Vec::from(if valued.group.purpose == Purpose::Acceptance {
            [without_result(case, &valued.group), least.and_then(|least| stray(subject, valued, least, stray_pct))]
        } else {
            [
                least.zip(matured).and_then(|(least, matured)| weak_control(valued, least, matured)),
                of_another_lot(case, &valued.group),
            ]
        });
        texts.push(outdone(valued, &own));
        texts.push(before_its_batch(case, &valued.group));
        for text in texts.into_iter().flatten() {
            objections.push(Objection { records: valued.group.records(), text });
        }
    }
    objections
}

/// What an acceptance group of this test must reach. None if no check says.
fn least_group(subject: &SubjectContext, test: Test) -> Option<Decimal> {
    let findings = subject.other_findings.iter().filter(|finding| finding.rule.method.test() == Some(test));
    findings.filter_map(|finding| finding.least_group).max()
}

/// From when the concrete has its full strength: the end of a whole cure, or with none, its first acceptance test.
fn matured(case: &LotCase, timeline: &Timeline) -> Option<Stamp> {
    if case.own.lot.curing == Curing::Steam {
        return timeline.steam.iter().filter(|run| run.is_whole).map(|run| run.end).min();
    }
    let accepting = case.own.groups.iter().filter(|one| one.purpose == Purpose::Acceptance && one.test != Test::Grout);
    accepting.filter_map(tested).min()
}

fn tested(group: &Group) -> Option<Stamp> {
    Some(Stamp::written(group.tested_at()?, group.order))
}

/// A group for a step of the work is of the same concrete, whatever it is called.
fn weak_control(valued: &GroupValue, least: Decimal, matured: Stamp) -> Option<Text> {
    let group = &valued.group;
    let value = valued.value.or(valued.suggested)?;
    if value >= least || tested(group)?.is_surely_before(matured) {
        return None;
    }
    let value = number::round_clear_of_limits(value, 1, [least]);
    Some(t!("story.weak_control", group = group.id, step = group.purpose, value, least))
}

/// Concrete neither loses strength, nor gains a quarter of it within two hours. Bare dates cannot show either.
fn outdone(weak: &GroupValue, own: &[&GroupValue]) -> Option<Text> {
    let result = |one: &GroupValue| one.value.zip(tested(&one.group).filter(|at| !at.whole_day));
    let (value, at) = result(weak).filter(|_| weak.group.purpose != Purpose::Acceptance)?;
    let contradicts = |(other, then): (Decimal, Stamp)| {
        other * Decimal::new(8, 1) > value && at.least_until(then) <= TimeDelta::hours(2)
    };
    let strong = own.iter().find(|one| one.group.test == weak.group.test && result(one).is_some_and(contradicts))?;
    Some(t!("story.groups_disagree", group = weak.group.id, value, at, other = strong.group.id, more = strong.value?))
}

/// A step is taken on the strength of the member's own concrete.
fn of_another_lot(case: &LotCase, group: &Group) -> Option<Text> {
    let batch = group.batch.as_ref()?;
    let is_own = case.own.batches.iter().any(|own| own.id == *batch);
    (!is_own).then(|| t!("story.foreign_batch", group = group.id, step = group.purpose, batch))
}

/// Specimens that were cast before their batch was mixed are of other concrete. An hour is allowed for clocks.
fn before_its_batch(case: &LotCase, group: &Group) -> Option<Text> {
    let batch = case.own.batches.iter().find(|batch| group.batch.as_ref() == Some(&batch.id))?;
    let mixed = Stamp::written(batch.mixed_at?, batch.record);
    let cast = Stamp::written(group.cast_at()?, group.order);
    (cast.least_until(mixed) > TimeDelta::hours(1))
        .then(|| t!("story.before_batch", group = group.id, cast, batch = batch.id, mixed))
}

/// A result that is left out looks just like one that was never had.
fn without_result(case: &LotCase, group: &Group) -> Option<Text> {
    let now = Stamp::exact(case.now, group.order);
    let is_blank = |one: &&Specimen| one.value.or(one.load_kn).or(group.lab_value).is_none() && !one.broke_outside;
    let dates = group.specimens.iter().filter(is_blank).filter_map(|specimen| specimen.tested_at);
    let at = Stamp::written(dates.min()?, group.order);
    (at.least_until(now) > TimeDelta::days(1)).then(|| t!("story.no_result", group = group.id, at))
}

/// A plain mean has no rule on outliers, so strong specimens can hide a weak one.
fn stray(subject: &SubjectContext, valued: &GroupValue, least: Decimal, stray_pct: Decimal) -> Option<Text> {
    let is_plain_mean = matches!(subject.registry.specimen(valued.group.test).group, GroupMethod::MeanOf(_));
    let value = valued.value.filter(|value| *value >= least && is_plain_mean && valued.ruled_by.is_none())?;
    let weakest = *valued.strengths.iter().flatten().min()?;
    let strays = weakest < least && (value - weakest) * number::HUNDRED > stray_pct * value;
    strays.then(|| t!("story.scattered", group = valued.group.id, weakest, percent = stray_pct, value, least))
}
