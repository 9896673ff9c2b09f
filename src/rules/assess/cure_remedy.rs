//! A remedy answers for the curing log that it took out.
//!
//! A cure that broke a limit is cleared only by a whole new cure, or by a concession. A sensor that merely stopped may be
//! set aside, and the others then answer for the whole cure by the usual rules.

use crate::{
    model::{Level, Moment, Nonconformance, Status, Text},
    rules::{
        evidence::{
            Removed,
            curve::{self, Curve, Gaps, Sample},
        },
        finding::Finding,
        limits::tighten,
        methods::{self, RuleContext, SubjectContext},
        pack::{Hold, interpretation},
    },
};

/// Says on the finding what became of the sensors that were taken out, and holds it back if they are not answered for.
pub fn apply(context: &RuleContext, finding: &mut Finding, of: &Nonconformance, removed: &Removed) {
    let subject = &context.subject;
    let (Some(case), Some(terms)) = (subject.lot, context.curing_terms()) else { return };
    let old = curve::curves(&removed.sensors, terms);
    let holds = tighten::holds(subject.registry, case.own);
    let sensors = Text::list(removed.sensors.iter().map(|sensor| &sensor.name));
    let ncr = of.id();
    finding.rely_on(interpretation::REMEDY);

    let ended =
        old.iter().filter_map(|curve| curve.samples.iter().rfind(|sample| !sample.cold)).map(|last| last.at).max();
    if subject.curves.iter().any(|curve| has_new_cure(curve, removed, ended, &holds)) {
        finding.note(t!("story.cured_again", ncr, sensors));
        return;
    }

    let merely_stopped = !broke_a_limit(context, removed, &old)
        && old.iter().all(|stopped| subject.curves.iter().any(|other| could_have_held(stopped, other, &holds)));
    if merely_stopped && !subject.curves.is_empty() {
        finding.note(t!("story.sensor_set_aside", ncr, sensors));
    } else {
        finding.missing = finding.missing.max(1);
        finding.raise(Status::Incomplete, t!("story.new_cure_needed", ncr, sensors));
    }
}

/// Whether the curve completes a hold on readings that are later than the old cure, and were recorded after its remedy.
fn has_new_cure(curve: &Curve, removed: &Removed, old_ended: Option<Moment>, holds: &[Hold]) -> bool {
    let is_old = |sample: &Sample| sample.record < removed.resolution || old_ended.is_some_and(|end| sample.at <= end);
    let first_new = curve.samples.iter().rposition(is_old).map_or(0, |last_old| last_old + 1);
    let new = &curve.samples[first_new..];
    holds.iter().any(|hold| curve.held_over(new, hold.celsius, Gaps::EarnNothing).completes(hold))
}

/// Whether any binding rule on the cure fails on what was taken out, whichever check the non-conformance was on.
fn broke_a_limit(context: &RuleContext, removed: &Removed, curves: &[Curve]) -> bool {
    let subject = SubjectContext { sensors: &removed.sensors, curves, ..context.subject };
    let on_the_cure = subject.applied.iter().filter(|rule| rule.method.reads_curing_log());
    let mut findings =
        on_the_cure.filter_map(|rule| methods::judge(&RuleContext { subject, rule, only_advises: false }));
    findings.any(|finding| finding.status == Status::Fail && finding.level != Level::Advice)
}

/// Whether a sensor would have completed a hold, had it read as `other` did whenever it did not read at all. One that
/// ran cold for a day and then stopped would not.
fn could_have_held(stopped: &Curve, other: &Curve, holds: &[Hold]) -> bool {
    let (Some(first), Some(last)) = (stopped.samples.first(), stopped.samples.last()) else { return true };
    let before = &other.samples[..other.samples.partition_point(|sample| sample.at < first.at)];
    let after = &other.samples[other.samples.partition_point(|sample| sample.at <= last.at)..];
    let spliced = [before, &stopped.samples, after].concat();
    holds.iter().any(|hold| stopped.held_over(&spliced, hold.celsius, Gaps::Credited).completes(hold))
}
