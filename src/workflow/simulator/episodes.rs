//! What may befall an honest site. Each episode finds every lot fit to accept, and must leave it so.

use super::{
    build::cure,
    judged::Judged,
    office::SUPERVISOR,
    outcome::{Outcome, ensure, needed},
    paper::{Row, days, hours},
    site::{Cure, Group, Series},
    trial::Trial,
};
use crate::model::{Col, Remedy, ledger::Kind};

pub type Episode = fn(&mut Trial) -> Outcome;

pub const EPISODES: [(&str, Episode); 12] = [
    ("cure made again", cure_made_again),
    ("ledgers imported again", imported_again),
    ("slip corrected", slip_corrected),
    ("stray rows voided", stray_rows_voided),
    ("rework", rework),
    ("concession", concession),
    ("retest on spares", retest_on_spares),
    ("event closed", event_closed),
    ("dead sensor set aside", dead_sensor_set_aside),
    ("poured again", poured_again),
    ("spot check failed and reworked", spot_check_reworked),
    ("rework written up late", rework_written_up_late),
];

fn is_held(trial: &Trial, subject: &str) -> Outcome {
    trial.is_held(&Judged::now(&trial.office)?, subject)
}

fn cannot_be_closed(trial: &Trial, number: i64) -> Outcome {
    ensure(trial.office.close(number).is_err(), || "it was closed before its remedy was shown".to_owned())
}

/// Enough places are read again, and found bad, for the check to fail. Returns how many.
fn found_bad(trial: &mut Trial, series: &Series) -> Outcome<usize> {
    let count = series.item.fewest_to_fail(series.points);
    trial.measure_again(series, count, false)?;
    is_held(trial, &series.subject)?;
    Ok(count)
}

/// Rows that were since corrected, voided or reworked are among them, and none comes back.
fn imported_again(trial: &mut Trial) -> Outcome {
    let before = trial.office.entries()?;
    trial.import(|_| true)?;
    ensure(trial.office.entries()? == before, || "the same ledgers made a new entry".to_owned())
}

/// The contractor's fresh reading does not answer for the supervisor's.
fn spot_check_reworked(trial: &mut Trial) -> Outcome {
    let series = trial.pick_lasting_series()?;
    let row = needed(trial.site.copies(|row| series.has(row) && row.text(Col::Party).is_empty()).pop())?;
    let spot_check = |trial: &mut Trial, value: String| {
        let at = trial.wait();
        trial.site.rows.push(row.clone().with(Col::Value, value).with(Col::Party, "supervisor").dated(Col::At, at));
        trial.enter()
    };
    let bad = series.item.bad(&mut trial.dice);
    spot_check(trial, bad)?;
    is_held(trial, &series.subject)?;

    let judged = Judged::now(&trial.office)?;
    let failed = needed(judged.of(&series.subject).findings.iter().find(|finding| finding.is_unmet()))?;
    let obstacles = trial.office.ask_and_return(&series.subject, &failed.stage)?;
    ensure(obstacles > 0, || "nothing stood in the way of its request".to_owned())?;

    let number = trial.remedy(&series.subject, series.item.id, Remedy::Rework, &[])?;
    trial.measure_again(&series, 1, true)?;
    cannot_be_closed(trial, number)?;
    let good = series.item.good(&mut trial.dice);
    spot_check(trial, good)?;
    Ok(trial.office.close(number)?)
}

fn slip_corrected(trial: &mut Trial) -> Outcome {
    let series = trial.pick_lasting_series()?;
    found_bad(trial, &series)?;
    let cells = [(Col::Lot, series.subject.as_str()), (Col::Item, series.item.id)];
    for stored in &trial.office.rows(Kind::Measurements, &cells)?[series.points..] {
        trial.office.correct(stored.record, Col::Value, &series.item.good(&mut trial.dice))?;
    }
    Ok(())
}

fn stray_rows_voided(trial: &mut Trial) -> Outcome {
    let series = trial.pick_lasting_series()?;
    found_bad(trial, &series)?;
    let cells = [(Col::Lot, series.subject.as_str()), (Col::Item, series.item.id)];
    for stored in &trial.office.rows(Kind::Measurements, &cells)?[series.points..] {
        trial.office.void(stored.record)?;
    }
    Ok(())
}

fn rework(trial: &mut Trial) -> Outcome {
    let series = trial.pick_lasting_series()?;
    let count = found_bad(trial, &series)?;
    let number = trial.remedy(&series.subject, series.item.id, Remedy::Rework, &[])?;
    cannot_be_closed(trial, number)?;
    trial.measure_again(&series, count, true)?;
    Ok(trial.office.close(number)?)
}

/// A further good reading does not end it.
fn concession(trial: &mut Trial) -> Outcome {
    let series = trial.pick_lasting_series()?;
    found_bad(trial, &series)?;
    let number = trial.remedy(&series.subject, series.item.id, Remedy::Concession, &[])?;
    trial.office.close(number)?;
    trial.measure_again(&series, series.points, true)
}

/// A late group is weak, and spare specimens of the same pour are sound.
fn retest_on_spares(trial: &mut Trial) -> Outcome {
    let group = trial.pick_group(Group::is_of_concrete)?;
    let weak = [group.weak(&mut trial.dice); 3];
    test_spares(trial, &group, weak)?;
    is_held(trial, &group.lot)?;

    let number = trial.remedy(&group.lot, &format!("concrete.{}", group.test), Remedy::Retest, &[])?;
    cannot_be_closed(trial, number)?;
    let sound = group.sound(&mut trial.dice);
    test_spares(trial, &group, sound)?;
    Ok(trial.office.close(number)?)
}

fn test_spares(trial: &mut Trial, group: &Group, results: [f64; 3]) -> Outcome {
    let tested = trial.wait();
    for row in trial.site.add_group_like(group, &results) {
        row.set_time(Col::TestedAt, tested);
    }
    trial.enter()
}

/// A second logger turns up, and shows that a deck's steam was dry. The deck is steamed again.
fn cure_made_again(trial: &mut Trial) -> Outcome {
    let old = trial.pick_cure(|cure| cure.is_of_deck)?;
    trial.site.cures.clear();
    for row in trial.site.copies(|row| old.has(row) && row.text(Col::Sensor) == "T1") {
        trial.site.rows.push(row.with(Col::Sensor, "T9").with(Col::HumidityPct, 80));
    }
    trial.enter()?;
    is_held(trial, &old.lots[0])?;

    let number = trial.remedy(&old.lots[0], "curing.humidity", Remedy::Rework, &[])?;
    cannot_be_closed(trial, number)?;
    let new = Cure { start: trial.office.now + hours(30), ..old };
    cure::log(&mut trial.site, &new, &mut trial.dice);
    trial.office.now += days(7);
    trial.enter()?;
    Ok(trial.office.close(number)?)
}

fn event_closed(trial: &mut Trial) -> Outcome {
    let work = trial.pick_work(|_| true)?;
    let number = trial.office.open_ncr(&work.id, None)?;
    let objections = trial.office.objections(Judged::now(&trial.office)?.of(&work.id), SUPERVISOR)?;
    ensure(!objections.is_empty(), || format!("{} could be accepted with an open event", work.id))?;
    Ok(trial.office.close(number)?)
}

/// A further logger turns up, whose battery died a day into a sound cure.
fn dead_sensor_set_aside(trial: &mut Trial) -> Outcome {
    let cure = trial.pick_cure(|cure| cure.lots.len() == 1)?;
    trial.site.cures.clear();
    let is_early = |row: &Row| row.time(Col::At).is_some_and(|at| at < cure.start + days(1));
    for row in trial.site.copies(|row| cure.has(row) && row.text(Col::Sensor) == "T1" && is_early(row)) {
        trial.site.rows.push(row.with(Col::Sensor, "T8"));
    }
    trial.enter()?;
    is_held(trial, &cure.lots[0])?;
    let number = trial.remedy(&cure.lots[0], "curing.hold", Remedy::Retest, &[])?;
    Ok(trial.office.close(number)?)
}

/// A late group of a deck is weak. Its patch is broken out, poured again, steamed under the same logger, and tested.
fn poured_again(trial: &mut Trial) -> Outcome {
    let old = trial.pick_cure(|cure| cure.is_of_deck)?;
    let batch = needed(trial.site.copies(|row| row.kind == Kind::Batches).pop())?;
    let group = trial.pick_group(Group::is_of_concrete)?;
    trial.site.cures.clear();
    let weak = [group.weak(&mut trial.dice); 3];
    test_spares(trial, &group, weak)?;
    let number = trial.remedy(&group.lot, &format!("concrete.{}", group.test), Remedy::Rework, &[])?;

    let poured = trial.wait();
    let batch = batch.with(Col::Batch, "PATCH").with(Col::VolumeM3, 0.5);
    trial.site.rows.push(batch.dated(Col::MixedAt, poured).dated(Col::PlacedAt, poured));
    cure::log(&mut trial.site, &Cure { start: poured + hours(50), ..old }, &mut trial.dice);
    trial.office.now += days(7);
    let tested = trial.wait();
    for row in trial.site.add_group_like(&group, &group.sound(&mut trial.dice)) {
        row.set(Col::Batch, "PATCH");
        row.set_time(Col::CastAt, poured);
        row.set_time(Col::TestedAt, tested);
    }
    trial.enter()?;
    Ok(trial.office.close(number)?)
}

/// The work is put right and measured again before the remedy is written down.
fn rework_written_up_late(trial: &mut Trial) -> Outcome {
    let series = trial.pick_lasting_series()?;
    let count = found_bad(trial, &series)?;
    let number = trial.office.open_ncr(&series.subject, Some(series.item.id))?;
    trial.measure_again(&series, count, true)?;
    is_held(trial, &series.subject)?;
    trial.office.resolve(number, Remedy::Rework, &[])?;
    Ok(trial.office.close(number)?)
}
