//! Whether the log has readings often enough to show the cure.

use super::cure::{Cure, conclude, report_sensor};
use crate::{
    model::{RecordId, Status, growing::Pass, number::round_clear_of_limits, time::minutes},
    rules::{
        evidence::{
            curve::{Curve, Period, Sample},
            log::Stray,
        },
        finding::Finding,
        pack::{CuringTerms, interpretation},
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
    let intervals = curve.samples.pass(Spacing(cure.terms.clone()));
    let Some((seconds, longest)) = intervals.longest else {
        report_sensor(finding, &curve.sensor, Status::Incomplete, t!("finding.all_cold"));
        return None;
    };

    let mean = minutes(intervals.seconds) / Decimal::from(intervals.count);
    let allowed = cure.terms.mean_interval_min.map(Decimal::from);
    let status = if allowed.is_some_and(|allowed| mean > allowed) { Status::Incomplete } else { Status::Pass };
    let mean = round_clear_of_limits(mean, 1, allowed);
    report_sensor(finding, &curve.sensor, status, t!("finding.mean_interval", count = curve.samples.len(), mean));

    if let Some(latest) = intervals.latest_at_a_gap {
        let text = t!("finding.gaps", count = intervals.gaps, from = longest.first, to = longest.last);
        report_sensor(finding, &curve.sensor, Status::Incomplete, text);
        finding.fault_arose(latest);
    }
    Some(seconds)
}

/// The intervals that belong to the cure: those with an end that is not cold.
#[derive(Clone, Default)]
struct Intervals {
    count: u64,
    /// Of them all.
    seconds: i64,
    /// With its seconds. Of equally long ones, the last.
    longest: Option<(i64, Period)>,
    /// How many are too long.
    gaps: u64,
    /// The latest record at either end of one of those.
    latest_at_a_gap: Option<RecordId>,
}

#[derive(PartialEq)]
struct Spacing(CuringTerms);

impl Pass<Sample> for Spacing {
    type Found = Intervals;

    fn step(&self, intervals: &mut Intervals, before: &[Sample], to: &Sample) {
        let Some(from) = before.last().filter(|from| !(from.cold && to.cold)) else { return };
        let seconds = to.second - from.second;
        intervals.count += 1;
        intervals.seconds += seconds;
        if intervals.longest.is_none_or(|(longest, _)| seconds >= longest) {
            intervals.longest = Some((seconds, Period { first: from.at, last: to.at }));
        }
        if self.0.is_gap(seconds) {
            intervals.gaps += 1;
            intervals.latest_at_a_gap = intervals.latest_at_a_gap.max(Some(from.record.max(to.record)));
        }
    }
}
