//! Stressing and grouting (JTG F80/1-2017 8.3.2, 8.3.3).

use super::clerk::{Clerk, on};
use crate::{
    model::{Col, ledger::Kind},
    workflow::simulator::{
        items,
        paper::{Row, Time, days, hours},
    },
};

const GROUT_MPA: f64 = 50.0;

/// Strands are jacked on the day before the pour, and released once the concrete can take them.
pub fn pretension(clerk: &mut Clerk, lot: &str, tendons: usize, poured: Time, released: Time) {
    let jacked = poured - hours(20);
    jack(clerk, lot, tendons, jacked);
    clerk.measure(&on(lot, jacked), items::STRAND_POSITION, 2);
    clerk.site.lot_row(lot).set(Col::Prestress, "pre");
    clerk.site.lot_row(lot).set_time(Col::StressedAt, released);
}

/// Ducts are checked before the pour, and grouted on the day after their tendons are stressed.
pub fn post_tension(clerk: &mut Clerk, lot: &str, tendons: usize, poured: Time, stressed: Time) {
    let sampled = (tendons * 3).div_ceil(10);
    for (item, points) in items::DUCTS {
        clerk.measure(&on(lot, poured - hours(20)), item, sampled * points);
    }
    jack(clerk, lot, tendons, stressed);
    clerk.site.lot_row(lot).set(Col::Prestress, "post");
    if !clerk.happens("stressing dated by the jack", 4) {
        clerk.site.lot_row(lot).set_time(Col::StressedAt, stressed);
    }

    let grouted = stressed + days(1);
    for item in items::GROUTING {
        clerk.measure(&on(lot, grouted), item, tendons);
    }
    clerk.confirm(&on(lot, grouted), &["grout.basic"]);
    clerk.confirm(&on(lot, grouted + days(3)), &["grout.appearance"]);

    clerk.design(lot, "grout.strength", GROUT_MPA);
    let prisms = Row::new(Kind::Specimens).with(Col::Lot, lot).dated(Col::CastAt, grouted);
    clerk.test(&prisms.dated(Col::TestedAt, grouted + days(28)), "grout", "acceptance", 0.85 * GROUT_MPA);
}

fn jack(clerk: &mut Clerk, lot: &str, tendons: usize, at: Time) {
    clerk.design(lot, "tendon.count", tendons);
    clerk.confirm(&on(lot, at), &["tendon.basic", "tendon.appearance"]);
    for item in items::JACKING {
        clerk.measure(&on(lot, at).with(Col::Instrument, "JACK"), item, tendons);
    }
}
