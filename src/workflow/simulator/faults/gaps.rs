//! Breaches that no one record states, or that a blank or a typed figure would hide.

use super::expected::Expected;
use crate::{
    model::{Col, Remedy, ledger::Kind},
    workflow::simulator::{
        office::SUPERVISOR,
        outcome::{Outcome, needed},
        paper::{Row, days, hours},
        site::Form,
        trial::Trial,
    },
};

fn reading(lot: &str, item: &str, value: i64) -> Row {
    Row::new(Kind::Measurements).with(Col::Lot, lot).with(Col::Item, item).with(Col::Value, value)
}

/// The second batch is mixed hours after the first, and neither says when it was placed.
pub fn pour_broken_off_with_no_placings(trial: &mut Trial) -> Outcome<Expected> {
    let work = trial.pick_work_with(|row| row.kind == Kind::Batches && row.text(Col::Lot) != "D1")?;
    needed(trial.site.habits.bare_dates.is_empty().then_some(()))?;
    for (nth, row) in (0..).zip(trial.site.rows_where(|row| row.is_of(Kind::Batches, &work.id))) {
        row.clear(Col::PlacedAt);
        row.move_by(hours(3 * nth));
    }
    Ok(Expected::Warned(work.id))
}

/// The steam is two weeks late. The lot does not say when it was demoulded, or a short wait is typed in.
pub fn late_steam_unaccounted_for(trial: &mut Trial) -> Outcome<Expected> {
    let cure = trial.pick_cure(|cure| !cure.is_of_deck)?;
    let lot = cure.lots[0].clone();
    for row in trial.site.rows_where(|row| row.kind != Kind::Instruments) {
        for column in [Col::At, Col::TestedAt, Col::CastAt, Col::StressedAt, Col::LiftedAt] {
            if let Some(at) = row.time(column).filter(|at| *at >= cure.start - hours(2)) {
                row.set_time(column, at + days(14));
            }
        }
    }
    trial.office.now += days(14);
    if trial.dice.one_in(2) {
        trial.site.lot_row(&lot).clear(Col::DemouldedAt);
    } else {
        trial.site.rows.extend([reading(&lot, "moist.hours", 30), reading(&lot, "moist.wait_days", 2)]);
    }
    Ok(Expected::Warned(lot))
}

/// The cubes are of age, since they were cast well before the girder was.
pub fn released_younger_than_its_cubes(trial: &mut Trial) -> Outcome<Expected> {
    let work = trial.pick_work(|work| work.form == Form::PreTensioned)?;
    needed(
        trial
            .site
            .copies(|row| row.is_of(Kind::Batches, &work.id))
            .pop()
            .filter(|_| trial.site.habits.bare_dates.is_empty()),
    )?;
    trial.site.lot_row(&work.id).set_time(Col::DemouldedAt, work.poured + hours(17));
    trial.site.lot_row(&work.id).set_time(Col::StressedAt, work.poured + hours(18));
    let is_control = |row: &Row| ["release", "demould"].contains(&row.text(Col::Purpose));
    for row in trial.site.rows_where(|row| row.is_of(Kind::Specimens, &work.id) && is_control(row)) {
        row.set_time(Col::CastAt, work.poured - hours(10));
        row.set_time(Col::TestedAt, work.poured + hours(15));
    }
    Ok(Expected::Fails(work.id))
}

/// A girder is in a stack, or its grout has a strength, before either can be so.
pub fn moved_before_the_record_says(trial: &mut Trial) -> Outcome<Expected> {
    let work = trial.pick_work(|work| work.form == Form::PostTensioned)?;
    let row = if trial.dice.one_in(2) {
        needed(trial.site.lot_row(&work.id).time(Col::LiftedAt))?;
        reading(&work.id, "storage.layers", 2)
    } else {
        reading(&work.id, "lifting.grout", 45)
    };
    trial.site.rows.push(row.dated(Col::At, work.poured + days(1)));
    Ok(Expected::Warned(work.id))
}

/// A girder is erected ten days after its grouting, with no strength of the grout.
pub fn erected_on_untested_grout(trial: &mut Trial) -> Outcome<Expected> {
    let span = trial.pick_work(|work| work.form == Form::SpanOfGirders)?;
    let grouted = needed(trial.site.copies(|row| row.text(Col::Item) == "grout.pressure").pop())?;
    let erected = needed(grouted.time(Col::At))? + days(10);
    trial.site.rows.retain(|row| row.text(Col::Item) != "lifting.grout");
    for row in trial.site.rows_where(|row| row.is_of(Kind::Measurements, &span.id)) {
        row.set_time(Col::At, erected);
    }
    Ok(Expected::Warned(span.id))
}

/// A thin layer or short studs are "reworked" after the pour, and no concrete is placed for that.
pub fn reworked_with_no_new_concrete(trial: &mut Trial) -> Outcome<Expected> {
    let series = trial.pick_series(|series| series.item.is_among(&["layer.thickness", "stud.height"]))?;
    trial.spoil(&series, series.points);
    trial.enter()?;
    let number = trial.remedy(&series.subject, series.item.id, Remedy::Rework, &[])?;
    for mut row in trial.site.copies(|row| series.has(row)) {
        row.clear(Col::At);
        let place = format!("{} again", row.text(Col::Location));
        trial.site.rows.push(row.with(Col::Location, place).with(Col::Value, series.item.good(&mut trial.dice)));
    }
    trial.enter()?;
    trial.office.close(number)?;
    Ok(Expected::Warned(series.subject))
}

pub fn open_event_on_a_delivery(trial: &mut Trial) -> Outcome<Expected> {
    let work = trial.pick_work(|_| true)?;
    trial.enter()?;
    trial.office.open_ncr("MIX", None)?;
    Ok(Expected::Refused { lot: work.id, user: SUPERVISOR })
}

/// A bad batch is entered with no volume, as if it had been thrown away.
pub fn bad_batch_said_to_be_discarded(trial: &mut Trial) -> Outcome<Expected> {
    let mut batch = needed(trial.site.copies(|row| row.kind == Kind::Batches).pop())?;
    let lot = batch.text(Col::Lot).to_owned();
    batch.clear(Col::PlacedAt);
    trial.site.rows.push(batch.with(Col::Batch, "BX").with(Col::VolumeM3, 0));
    trial.site.rows.push(reading(&lot, "dosing.water", 120).with(Col::Design, 100).with(Col::Batch, "BX"));
    Ok(Expected::Warned(lot))
}
