//! While a cure runs: the soonest that every sensor completes a hold, if each stays at or above the holding
//! temperature that it has now.

use crate::{
    model::{
        Curing, Moment, Text,
        number::{brief, ceiling},
        time::hours,
    },
    rules::{
        evidence::{
            LotCase,
            curve::{Curve, Gaps},
        },
        limits::tighten,
        pack::{Hold, Registry},
    },
};
use chrono::TimeDelta;
use rust_decimal::Decimal;

pub struct Steam {
    /// Each holding temperature from the hottest, with the hours of the present run on the sensor that has the fewest.
    pub credited: Vec<(Decimal, Decimal)>,
    /// True if every sensor has completed a hold.
    pub complete: bool,
    /// None once it is complete, and while a sensor is under the lowest holding temperature.
    pub earliest_stop: Option<Moment>,
    pub text: Text,
}

/// None unless the lot is steamed, and has a log that is not finished.
pub fn progress(registry: &Registry, case: &LotCase) -> Option<Steam> {
    let terms = registry.curing_terms(case.own.lot.lot_type)?;
    let curves = case.curves;
    if case.own.lot.curing != Curing::Steam || curves.iter().all(Curve::is_finished) {
        return None;
    }
    let holds = tighten::holds(registry, case.own);

    let mut credited = Vec::new();
    for hold in holds.iter().rev() {
        let least = curves.iter().map(|curve| credited_seconds(curve, hold, &holds)).min().unwrap_or(0);
        credited.push((hold.celsius, brief(hours(least), 2)));
    }

    let running: Vec<&Curve> = curves.iter().filter(|curve| !has_completed(curve, &holds)).collect();
    let stops: Option<Vec<Moment>> = running.iter().map(|curve| earliest_stop(curve, &holds)).collect();
    let earliest_stop = stops.and_then(|stops| stops.into_iter().max());
    let complete = running.is_empty();

    let so_far = Text::list(credited.iter().map(|(celsius, hours)| t!("limit.hours_at", hours, celsius)));
    let text = match earliest_stop {
        Some(at) => t!("finding.steam_until", so_far, at),
        None if complete => t!("finding.steam_done", so_far),
        None => t!("finding.steam_cool", so_far, hot = terms.hot_c()),
    };
    Some(Steam { credited, complete, earliest_stop, text })
}

fn seconds_needed(hold: &Hold) -> i64 {
    ceiling(hold.hours * Decimal::from(3600)) as i64
}

fn has_completed(curve: &Curve, holds: &[Hold]) -> bool {
    holds.iter().any(|hold| curve.held(hold.celsius, Gaps::EarnNothing).best >= seconds_needed(hold))
}

/// The run that counts at this hold's temperature: the best once the curve has completed a hold, else the present one.
fn credited_seconds(curve: &Curve, hold: &Hold, holds: &[Hold]) -> i64 {
    let held = curve.held(hold.celsius, Gaps::EarnNothing);
    if has_completed(curve, holds) { held.best } else { held.latest }
}

/// None if the curve's last reading is under every holding temperature.
fn earliest_stop(curve: &Curve, holds: &[Hold]) -> Option<Moment> {
    let last = curve.samples.last()?;
    let open = holds.iter().filter(|hold| last.celsius >= hold.celsius);
    let remaining = open.map(|hold| seconds_needed(hold) - curve.held(hold.celsius, Gaps::EarnNothing).latest).min()?;
    last.at.checked_add_signed(TimeDelta::try_seconds(remaining)?)
}
