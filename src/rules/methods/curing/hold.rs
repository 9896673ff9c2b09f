//! The hours at temperature. Any one of the pack's ways to complete the hold will do.

use super::cure::{Cure, conclude, report_sensor};
use crate::{
    model::{Status, Text, number::round_clear_of_limits, time::hours},
    rules::{
        evidence::curve::{Curve, Gaps},
        finding::Finding,
        pack::Hold,
    },
};
use rust_decimal::Decimal;

pub fn hours_held(cure: &Cure, finding: &mut Finding) {
    let mut holds = cure.terms.holds_of_at_least(cure.context.limit().window.least());
    // They are listed from the hottest.
    holds.reverse();
    finding.limit = Text::join(holds.iter().map(|hold| hours_at(hold.hours, hold)), ", or ", "，或 ");

    for curve in cure.curves {
        let credited = holds.iter().map(|hold| hours_at(shown(held(curve, hold, Gaps::EarnNothing), hold), hold));
        let credited = Text::list(credited);
        let Some((status, why)) = shortfall(curve, &holds) else {
            report_sensor(finding, &curve.sensor, Status::Pass, credited);
            continue;
        };
        report_sensor(finding, &curve.sensor, status, Text::clauses([credited, why]));
        if status == Status::Fail {
            name_short_cure(finding, curve);
        }
    }

    let mut figures = Vec::new();
    let mut credited = Vec::new();
    for hold in &holds {
        let least = cure.curves.iter().map(|curve| held(curve, hold, Gaps::EarnNothing)).min().unwrap_or_default();
        finding.figure(&format!("hours_{}", hold.celsius), round_clear_of_limits(least, 4, [hold.hours]).normalize());
        figures.push(shown(least, hold).to_string());
        credited.push(hours_at(shown(least, hold), hold));
    }
    conclude(finding, figures.join(" / "), t!("finding.credited", credited = Text::list(credited)));
}

/// The log's last reading stands for the whole of it. The fault arose with the warm readings, not with later cold ones.
fn name_short_cure(finding: &mut Finding, curve: &Curve) {
    let last = curve.samples.last().map(|last| last.record);
    finding.records.extend(last);
    finding.trail.bystanders.extend(last);
    if let Some(warmth) = curve.warmth() {
        finding.fault_arose(warmth.latest_record);
    }
}

/// Why a curve completes none of the holds, and how bad that is. None if it completes one.
fn shortfall(curve: &Curve, holds: &[Hold]) -> Option<(Status, Text)> {
    let completes_one = |gaps| holds.iter().any(|hold| held(curve, hold, gaps) >= hold.hours);
    if completes_one(Gaps::EarnNothing) {
        None
    } else if !curve.is_finished() {
        Some((Status::Incomplete, t!("finding.cure_running")))
    } else if !curve.starts_cold() {
        Some((Status::Incomplete, t!("finding.start_unlogged")))
    } else if completes_one(Gaps::Credited) {
        Some((Status::Incomplete, t!("finding.gaps_earn_nothing")))
    } else {
        Some((Status::Fail, t!("finding.cure_short")))
    }
}

/// The hours of the curve's best run at the hold's temperature.
fn held(curve: &Curve, hold: &Hold, gaps: Gaps) -> Decimal {
    hours(curve.held(hold.celsius, gaps).best)
}

fn shown(hours: Decimal, hold: &Hold) -> Decimal {
    round_clear_of_limits(hours, 1, [hold.hours])
}

fn hours_at(hours: Decimal, hold: &Hold) -> Text {
    t!("limit.hours_at", hours, celsius = hold.celsius)
}
