//! The rates of heating and cooling.

use super::cure::{Cure, conclude, report_sensor};
use crate::{
    model::{Status, Text, number::round_clear_of_limits},
    rules::{
        evidence::{
            curve::Curve,
            ramp::{Direction, SteepRamps, steep_ramps},
        },
        finding::Finding,
        methods::rate::fails_if,
    },
};
use rust_decimal::Decimal;

pub fn heating(cure: &Cure, finding: &mut Finding) {
    judge(cure, finding, Direction::Heating);
}

pub fn cooling(cure: &Cure, finding: &mut Finding) {
    judge(cure, finding, Direction::Cooling);
}

fn judge(cure: &Cure, finding: &mut Finding, direction: Direction) {
    let window = cure.context.limit().window;
    let mut worst = Decimal::ZERO;
    for curve in cure.curves {
        let SteepRamps { steepest, too_steep } = steep_ramps(curve, direction, window.most());
        let rate = steepest.map_or(Decimal::ZERO, |ramp| ramp.change);
        let is_broken = !window.contains(rate);
        worst = worst.max(rate);
        if let Some(ramp) = steepest {
            let text = t!("finding.steepest", rate = round_clear_of_limits(rate, 1, window.edges()), from = ramp.from);
            report_sensor(finding, &curve.sensor, fails_if(is_broken), text);
        }

        if is_broken {
            finding.worsen(Status::Fail);
            for ramp in too_steep {
                finding.records.push(ramp.record);
                finding.mark_breach(&curve.sensor, ramp.from, ramp.to);
            }
        } else if let Some(why) = unlogged_part(cure, curve, direction) {
            report_sensor(finding, &curve.sensor, Status::Incomplete, why);
        }
    }
    finding.figure("max_rate", round_clear_of_limits(worst, 4, window.edges()).normalize());
    let rate = round_clear_of_limits(worst, 1, window.edges());
    conclude(finding, rate, t!("finding.fastest", rate));
}

/// Why the log does not show the whole of the heating or the cooling. None if it does.
fn unlogged_part(cure: &Cure, curve: &Curve, direction: Direction) -> Option<Text> {
    match direction {
        Direction::Heating if !curve.starts_cold() => Some(t!("finding.starts_hot")),
        _ if !curve.gets_hot() => Some(t!("finding.not_hot", hot = cure.terms.hot_c())),
        Direction::Cooling if !curve.is_finished() => Some(t!("finding.not_cooled")),
        _ => None,
    }
}
