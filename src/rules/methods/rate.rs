//! From a finding's points to its status: the share that conform, against what the level asks (JTG F80/1-2017 3.2.5).

use super::context::RuleContext;
use crate::{
    model::{
        Level, Measurement, Status, Text,
        number::{percent, round_clear_of_limits},
    },
    rules::{
        finding::{Finding, Point},
        pack::ValueKind,
    },
};

/// What a form calls a reading's point: its batch and its location.
pub fn label(reading: &Measurement) -> Text {
    Text::join([reading.batch.as_deref(), reading.location.as_deref()].into_iter().flatten(), " ", " ")
}

/// `Fail` if something is wrong, else `Pass`.
pub fn fails_if(is_wrong: bool) -> Status {
    if is_wrong { Status::Fail } else { Status::Pass }
}

/// Judges a finding by its counted points, once `required` and `missing` are set. With no such point it does nothing.
pub fn judge(context: &RuleContext, finding: &mut Finding) {
    let counted = |status| finding.points_with(status).filter(|point| point.counted).count() as u64;
    let warned = counted(Status::Warn);
    let good = counted(Status::Pass) + warned;
    let unknown = counted(Status::Incomplete);
    let bad = counted(Status::Fail);
    let total = good + unknown + bad;
    let Some(rate) = percent(good, total) else { return };

    let least = context.subject.registry.pass_rate(finding.level);
    let shown = round_clear_of_limits(rate, 1, [least]);
    finding.pass_rate_figure(round_clear_of_limits(rate, 4, [least]).normalize());
    finding.pass_rate = (unknown == 0).then_some(shown);

    // The best that it could still come to: every point that is missing or unjudged turns out good.
    let in_the_end = total.saturating_add(finding.missing);
    let is_hopeless = percent(in_the_end - bad, in_the_end) < Some(least);
    let is_by_share = matches!(finding.level, Level::Rate | Level::Key);
    let may_be_diluted = is_by_share && finding.required.is_none();
    if is_hopeless && !may_be_diluted {
        finding.worsen(Status::Fail);
    }

    let is_one_answer = context.rule.takes == ValueKind::YesNo && total == 1;
    finding.lead_with(if unknown > 0 {
        t!("finding.unjudged_points", unknown, total)
    } else if is_one_answer && bad == 0 {
        t!("finding.met")
    } else if is_one_answer {
        t!("finding.not_met")
    } else if is_by_share {
        t!("finding.rate", good, total, rate = shown, least)
    } else {
        t!("finding.conforming", good, total)
    });

    if unknown > 0 {
        finding.worsen(Status::Incomplete);
    }
    if warned > 0 {
        let points = Text::clauses(finding.points_with(Status::Warn).map(Point::describe));
        finding.raise(Status::Warn, t!("finding.advised_against", points));
    }
}

/// A finding on figures that the product worked out itself, each as a point. None if there are no points.
pub fn of_derived(context: &RuleContext, points: Vec<Point>) -> Option<Finding> {
    if points.is_empty() {
        return None;
    }
    let mut finding = context.finding();
    finding.taken = points.len() as u64;
    finding.points = points.into();
    judge(context, &mut finding);
    Some(finding)
}
