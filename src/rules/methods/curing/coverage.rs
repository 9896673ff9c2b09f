//! Whether the log has readings often enough to show the cure.

use super::cure::{Cure, conclude, report_sensor};
use crate::{
    model::{Status, number::round_clear_of_limits, time::minutes},
    rules::{
        evidence::{curve::Curve, log::Stray},
        finding::Finding,
        pack::interpretation,
    },
};
use rust_decimal::Decimal;

pub fn intervals(cure: &Cure, finding: &mut Finding) {
    let mut longest = None;
    for curve in cure.curves {
        longest = longest.max(judge_curve(cure, finding, curve));
    }
    for Stray { sensor, reading } in cure.context.subject.lot.map_or(&[][..], |case| case.strays) {
        finding.raise(Status::Warn, t!("story.stray", sensor, record = reading.record, at = reading.at));
        finding.rely_on(interpretation::TIME);
        finding.set_aside(vec![reading.record], t!("story.sensor", sensor), t!("story.is_stray", at = reading.at));
    }
    if let Some(seconds) = longest {
        let longest = round_clear_of_limits(minutes(seconds), 2, [Decimal::from(cure.terms.gap_min)]).normalize();
        finding.figure("longest_interval_min", longest);
        conclude(finding, longest, t!("finding.longest_interval", longest));
    }
}

/// Returns the curve's longest interval of the cure, in seconds; none if it is cold throughout.
fn judge_curve(cure: &Cure, finding: &mut Finding, curve: &Curve) -> Option<i64> {
    let lengths: Vec<i64> = curve.warm_intervals().map(|(from, to)| to.second - from.second).collect();
    if lengths.is_empty() {
        report_sensor(finding, curve.sensor, Status::Incomplete, t!("finding.all_cold"));
        return None;
    }

    let mean = minutes(lengths.iter().sum()) / Decimal::from(lengths.len());
    let allowed = cure.terms.mean_interval_min.map(Decimal::from);
    let status = if allowed.is_some_and(|allowed| mean > allowed) { Status::Incomplete } else { Status::Pass };
    let mean = round_clear_of_limits(mean, 1, allowed);
    report_sensor(finding, curve.sensor, status, t!("finding.mean_interval", count = curve.samples.len(), mean));

    if let Some((from, to)) = curve.gaps().max_by_key(|(from, to)| to.second - from.second) {
        let text = t!("finding.gaps", count = curve.gaps().count(), from = from.at, to = to.at);
        report_sensor(finding, curve.sensor, Status::Incomplete, text);
    }
    for (from, to) in curve.gaps() {
        finding.fault_arose(from.record.max(to.record));
    }
    lengths.into_iter().max()
}
