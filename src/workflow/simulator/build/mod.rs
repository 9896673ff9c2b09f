//! Builds a true and complete site.
//!
//! 1. Its habits of writing are drawn, and it may keep a ledger of calibrations.
//! 2. A `deck` is laid, or a `yard` casts girders or segments, which may go on to be a span and a bridge.
//! 3. The everyday `mess` is added, none of which is a fault.

mod clerk;
pub mod cure;
mod deck;
mod erection;
mod mess;
mod pour;
mod prestress;
mod yard;

use super::{
    dice::Dice,
    paper::{Habits, Row, days},
    site::{Form, Site},
};
use crate::model::{Col, ledger::Kind};
use chrono::NaiveDate;
use clerk::{Clerk, DESIGN_SET};

/// A site whose last lot has this form.
pub fn site(form: Form, dice: &mut Dice) -> Site {
    let first_day = NaiveDate::from_ymd_opt(2024, 1, 1).unwrap() + days(dice.within(0..=500));
    // Five past the hour, so that no true time is the midnight that stands for a bare date.
    let day = first_day.and_hms_opt(0, 5, 0).unwrap();

    let mut site = Site { habits: habits(dice), ..Site::default() };
    if !site.habits.bare_dates.is_empty() {
        site.traits.push("bare dates");
    }
    let calibrated: &[&str] = if dice.one_in(3) { &["SCALE", "JACK", "PRESS"] } else { &[] };
    for instrument in calibrated {
        let row = Row::new(Kind::Instruments).with(Col::Instrument, instrument);
        site.rows.push(row.dated(Col::CalibratedOn, day - days(30)).dated(Col::DueOn, day + days(330)));
    }

    let mut clerk = Clerk { site: &mut site, dice };
    if form.is_deck() {
        deck::lay(&mut clerk, form, day);
    } else if form.is_precast() {
        let count = clerk.dice.choose(&[1, 1, 2]);
        yard::cast(&mut clerk, form, count, day);
    } else {
        erection::erect(&mut clerk, form, day);
    }
    mess::add(&mut site, dice);
    site
}

fn habits(dice: &mut Dice) -> Habits {
    let mut bare_dates = Vec::new();
    if dice.one_in(2) {
        bare_dates = vec![Kind::Lots, Kind::Specimens, Kind::Measurements];
        bare_dates.retain(|_| !dice.one_in(3));
    }
    Habits { bare_dates, gives_loads: dice.one_in(2), shared_design: dice.choose(&[None, Some("*"), Some(DESIGN_SET)]) }
}
