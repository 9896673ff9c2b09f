//! What is counted is things, not rows.

use super::expected::Expected;
use crate::{
    model::{Col, ledger::Kind},
    workflow::simulator::{
        outcome::{Outcome, needed},
        paper::{Row, days},
        trial::Trial,
    },
};

/// What is to be measured on each tendon, duct or bearing.
const ON_EACH: [&str; 6] = [
    "tendon.stress",
    "tendon.elongation",
    "tendon.broken_wires",
    "grout.pressure",
    "grout.hold_time",
    "erection.bearing_offset",
];

/// Both ends of the first were read, and the second not at all.
pub fn one_thing_measured_twice(trial: &mut Trial) -> Outcome<Expected> {
    let series = trial.pick_series(|series| series.item.is_among(&ON_EACH))?;
    trial.site.rows_where(|row| series.has(row))[1].set(Col::Location, "P1");
    Ok(Expected::Held(series.subject))
}

/// The first place was read again on the next day, and the second not at all.
pub fn one_place_measured_again(trial: &mut Trial) -> Outcome<Expected> {
    let series = trial.pick_series(|series| series.item.can_be_measured_again() && series.points > 1)?;
    let second = &mut trial.site.rows_where(|row| series.has(row))[1];
    second.set(Col::Location, "P1");
    second.move_by(days(1));
    Ok(Expected::Held(series.subject))
}

/// A pool keeps no batches, and its lot of another day has no tests of that shift (T/GDHS 003-2021 9.1.4).
pub fn shift_without_batches_or_tests(trial: &mut Trial) -> Outcome<Expected> {
    let traits = &trial.site.traits;
    let is_fit = traits.contains(&"pool") && !traits.contains(&"one shift");
    let work = trial.pick_work(|work| is_fit && work.id == "G2")?;
    let test = needed(trial.dice.pick(["compressive", "flexural", "fibre.washout"]))?;
    trial.tell(format!("it has no {test}"));

    let is_skipped = |row: &Row| {
        let is_for_acceptance = row.text(Col::Purpose) == "acceptance" && row.text(Col::Test) == test;
        row.names(Col::Lot, &work.id) && (is_for_acceptance || row.text(Col::Item) == test)
    };
    trial.site.rows.retain(|row| row.kind != Kind::Batches && !is_skipped(row));
    trial.site.groups.retain(|group| group.lot != work.id);
    for row in &mut trial.site.rows {
        row.clear(Col::Batch);
    }
    Ok(Expected::Held(work.id))
}
