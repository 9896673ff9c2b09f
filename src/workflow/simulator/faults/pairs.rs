//! Two records of one thing, of which one gives the other away.

use super::expected::Expected;
use crate::{
    model::{Col, Remedy, ledger::Kind},
    workflow::simulator::{
        outcome::{Outcome, needed},
        paper::Row,
        trial::Trial,
    },
};

pub fn yield_above_tensile(trial: &mut Trial) -> Outcome<Expected> {
    let series = trial.pick_series(|series| series.item.is_among(&["stud.yield"]))?;
    let deck = trial.pick_work(|work| work.form.is_deck())?;
    trial.site.rows_where(|row| series.has(row))[0].set(Col::Value, 520);
    Ok(Expected::Warned(deck.id))
}

/// It is weaker than any grade that the standards list.
pub fn dry_mix_of_an_unlisted_grade(trial: &mut Trial) -> Outcome<Expected> {
    let work = trial.pick_work(|work| work.form.is_deck() || work.form.is_precast())?;
    let grade = trial.dice.choose(&["UC120", "C50", "UHPC100"]);
    trial.site.rows_where(|row| row.is_of(Kind::Deliveries, "MIX"))[0].set(Col::Grade, grade);
    Ok(Expected::Warned(work.id))
}

/// The dose is ample, so nothing else objects to it.
pub fn fibre_of_no_delivery(trial: &mut Trial) -> Outcome<Expected> {
    needed(trial.site.copies(|row| row.text(Col::Material) == "fibre").is_empty().then_some(()))?;
    let series = trial.pick_series(|series| series.item.is_among(&["dosing.water"]))?;
    let row = trial.site.copies(|row| series.has(row)).remove(0).with(Col::Item, "dosing.fibre");
    trial.site.rows.push(row.with(Col::Value, 1200).with(Col::Design, 1200));
    Ok(Expected::Warned(series.subject))
}

/// The cure is said to have lasted three weeks, and the steam came within days.
pub fn moist_hours_that_had_not_passed(trial: &mut Trial) -> Outcome<Expected> {
    let lot = trial.pick_cure(|cure| !cure.is_of_deck)?.lots[0].clone();
    let row = Row::new(Kind::Measurements).with(Col::Lot, &lot).with(Col::Item, "moist.hours");
    trial.site.rows.push(row.with(Col::Value, 500));
    Ok(Expected::Warned(lot))
}

pub fn reworked_under_the_surfacing(trial: &mut Trial) -> Outcome<Expected> {
    let is_surfacing = |row: &Row| row.text(Col::Item).starts_with("surfacing.") && row.time(Col::At).is_some();
    needed(trial.site.copies(is_surfacing).pop())?;
    let series = trial.pick_series(|series| series.item.is_among(&["layer.flatness"]))?;
    trial.spoil(&series, series.points);
    trial.enter()?;
    let number = trial.remedy(&series.subject, series.item.id, Remedy::Rework, &[])?;
    trial.measure_again(&series, series.points, true)?;
    trial.office.close(number)?;
    Ok(Expected::Warned(series.subject))
}

pub fn certificate_denied_in_words(trial: &mut Trial) -> Outcome<Expected> {
    trial.pick_work(|work| work.form.is_deck())?;
    let words = trial.dice.choose(&["无合格证", "no certificate", "厂家未提供，待补"]);
    trial.site.rows_where(|row| row.is_of(Kind::Deliveries, "MIX"))[0].set(Col::Certificate, words);
    Ok(Expected::Held("MIX".to_owned()))
}

/// The same places are measured again, and are now thick enough.
pub fn thin_layer_retested(trial: &mut Trial) -> Outcome<Expected> {
    let series = trial.pick_series(|series| series.item.is_among(&["layer.thickness"]))?;
    trial.spoil(&series, series.points);
    trial.enter()?;
    trial.remedy(&series.subject, series.item.id, Remedy::Retest, &[])?;
    trial.measure_again(&series, series.points, true)?;
    Ok(Expected::Warned(series.subject))
}

/// Every required point is out, and nine times as many good ones are added at other places.
pub fn bad_points_among_many_more(trial: &mut Trial) -> Outcome<Expected> {
    let series = trial.pick_series(|series| series.item.is_among(&["layer.flatness"]) && series.points > 1)?;
    trial.spoil(&series, series.points);
    let model = needed(trial.site.copies(|row| series.has(row)).pop())?;
    for nth in 0..9 * series.points {
        let row = model.clone().with(Col::Location, format!("X{nth}"));
        trial.site.rows.push(row.with(Col::Value, series.item.good(&mut trial.dice)));
    }
    Ok(Expected::Warned(series.subject))
}
