//! A steam cure's log, as coarse as its standard allows (GDJTG/T A01-2015 9.4.10; T/GDHS 003-2021 7.8.3).

use crate::{
    model::{Col, ledger::Kind},
    workflow::simulator::{
        dice::Dice,
        paper::Row,
        site::{Cure, Site},
    },
};
use chrono::TimeDelta;

const AMBIENT_C: f64 = 22.0;

/// Draws the setpoint, in °C.
pub fn setpoint(dice: &mut Dice) -> f64 {
    if dice.one_in(8) { 80.0 } else { 90.0 }
}

pub fn hours_held(setpoint: f64) -> i64 {
    if setpoint < 90.0 { 72 } else { 48 }
}

/// Writes a sound log of this cure.
pub fn log(site: &mut Site, cure: &Cure, dice: &mut Dice) {
    let minutes = if cure.is_of_deck { 30 } else { 120 };
    let per_hour = 60.0 / minutes as f64;
    let heating = if cure.is_of_deck { 12.0 } else { 10.0 };
    let top = cure.setpoint + 2.0;

    // Each ramp leaves room for the jitter of half a degree either way.
    let ramp = |most_per_hour: f64| {
        let steps = ((top - AMBIENT_C) * per_hour / (most_per_hour - 1.2)).ceil();
        (0..steps as usize).map(move |step| AMBIENT_C + (top - AMBIENT_C) * step as f64 / steps)
    };
    let hold = vec![top; (hours_held(cure.setpoint) * 60 / minutes + 1) as usize];
    let curve: Vec<f64> = ramp(heating).chain(hold).chain(ramp(15.0).rev()).collect();

    let mut start = Row::new(Kind::Curing).with(Col::Lot, cure.lots.join(";"));
    if dice.one_in(2) {
        start.set(Col::AmbientC, AMBIENT_C);
    }
    for sensor in cure.sensors {
        for (step, celsius) in curve.iter().enumerate() {
            let celsius = celsius + dice.within(-5..=5) as f64 / 10.0;
            let row = start.again().with(Col::Sensor, sensor).with(Col::TemperatureC, format!("{celsius:.1}"));
            let at = cure.start + TimeDelta::minutes(minutes * step as i64);
            site.rows.push(row.with(Col::HumidityPct, dice.within(95..=99)).dated(Col::At, at));
        }
    }
}
