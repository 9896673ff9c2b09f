//! Bad news never drops out: a group that has results still speaks, though it has no value of its own.

use crate::{
    model::{Status, Text, number::round_clear_of_limits},
    rules::{
        evidence::group::GroupValue,
        finding::{Finding, Point},
        pack::interpretation,
    },
};
use rust_decimal::Decimal;

/// Holds the check back if the group's specimens suggest less than `least`, and its value does not already say so.
pub fn judge(finding: &mut Finding, valued: &GroupValue, least: Decimal) {
    let Some(suggested) = valued.suggested else { return };
    let shown = round_clear_of_limits(suggested, 1, [least]);
    let group = &valued.group.id;
    match valued.value {
        None if suggested < least => hold_back(finding, valued, t!("story.weak_group", group, shown, least)),
        Some(value) if value >= least && suggested < least && valued.ruled_by.is_some() => {
            hold_back(finding, valued, t!("story.weak_median", group, value, shown, least));
        }
        Some(value) if value >= least && suggested < least => {
            hold_back(finding, valued, t!("story.weak_under_lab_value", group, value, shown, least));
        }
        Some(value) if !valued.specimens_could_give(value) => {
            hold_back(finding, valued, t!("story.lab_value_outside", group, value));
        }
        _ => {}
    }
}

/// Makes the group a point that a remedy can take out, and that is then owed afresh.
pub fn hold_back(finding: &mut Finding, valued: &GroupValue, why: Text) {
    finding.concerning(&valued.group.records(), |finding| finding.raise(Status::Incomplete, why));
    finding.rely_on(interpretation::BAD_NEWS);
    finding.records.extend(valued.group.records());
    if !finding.points.iter().any(|point| point.is_of(valued)) {
        let shown = Text::list(valued.strengths.iter().flatten());
        finding.points.push(Point::of_group(valued, shown, Status::Incomplete).left_over());
    }
}
