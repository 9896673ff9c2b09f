//! Bad news never drops out.

use super::expected::Expected;
use crate::{
    model::{Col, ledger::Kind},
    workflow::simulator::{
        items::{EVERY, Limit},
        outcome::{Outcome, needed},
        paper::{Row, days},
        site::Group,
        trial::Trial,
    },
};

fn is_broken_in_threes(group: &Group) -> bool {
    group.is_of_concrete() && ["compressive", "flexural"].contains(&group.test)
}

/// An extra group has too few results or too many for a group value, and they are weak.
pub fn weak_group_of_odd_size(trial: &mut Trial) -> Outcome<Expected> {
    let group = trial.pick_group(Group::is_of_concrete)?;
    let weak = Some(group.weak(&mut trial.dice));
    let results = trial
        .dice
        .choose::<&[Option<f64>]>(&[&[weak], &[weak; 2], &[weak, weak, None], &[weak; 4], &[weak; 6]])
        .to_vec();
    trial.tell(format!("another group has {results:?}"));
    trial.site.rows.extend(trial.site.group_like(&group, &results));
    Ok(Expected::Held(group.lot))
}

pub fn weak_void_group(trial: &mut Trial) -> Outcome<Expected> {
    let group = trial.pick_group(is_broken_in_threes)?;
    let weak = group.weak(&mut trial.dice);
    trial.site.add_group_like(&group, &[0.8 * weak, weak, 1.18 * weak]);
    Ok(Expected::Held(group.lot))
}

pub fn weak_specimens_under_a_strong_group_value(trial: &mut Trial) -> Outcome<Expected> {
    let group = trial.pick_group(|group| group.purpose == "acceptance")?;
    let results = vec![group.weak(&mut trial.dice); trial.dice.choose(&[2, 3, 4, 6])];
    trial.tell(format!("another group has {results:?}"));
    for row in trial.site.add_group_like(&group, &results) {
        row.set(Col::GroupValue, format!("{:.1}", 1.25 * group.least));
    }
    Ok(Expected::Held(group.lot))
}

/// A second sample has a third too little fibre, and its other half is never washed.
pub fn lone_weak_washout(trial: &mut Trial) -> Outcome<Expected> {
    let is_washout = |row: &Row| row.text(Col::Item) == "fibre.washout";
    let work = trial.pick_work_with(is_washout)?;
    let row = trial.site.copies(|row| is_washout(row) && row.names(Col::Lot, &work.id)).remove(0);
    let grams = format!("{:.1}", row.number(Col::Value) * 0.67);
    trial.site.rows.push(row.with(Col::Location, "W2").with(Col::Value, grams));
    Ok(Expected::Held(work.id))
}

/// The pass rate allows one bad point, and that is out by four times its tolerance.
pub fn point_far_out(trial: &mut Trial) -> Outcome<Expected> {
    let series = trial.pick_series(|series| {
        let has_tolerance = matches!(series.item.limit, Limit::Tolerance(_) | Limit::Target(_));
        has_tolerance && series.item.fewest_to_fail(series.points) > 1
    })?;
    let item = series.item;
    let far = item.high + 2.0 * (item.high - item.low);
    needed(trial.dice.pick(trial.site.rows_where(|row| series.has(row))))?.set(Col::Value, item.write(far));
    Ok(Expected::Warned(series.subject))
}

/// Good readings follow at the same places, with no rework between.
pub fn bad_place_measured_again(trial: &mut Trial) -> Outcome<Expected> {
    let series = trial.pick_lasting_series()?;
    let count = series.item.fewest_to_fail(series.points);
    trial.spoil(&series, count);
    for _ in 0..trial.dice.within(1..=4) {
        trial.measure_again(&series, count, true)?;
    }
    Ok(Expected::Fails(series.subject))
}

/// The other tendons are large, so that the member has lost under 1 % of its wires (JTG F80/1-2017 8.3.2).
pub fn wire_broken_in_a_single_strand(trial: &mut Trial) -> Outcome<Expected> {
    let series = trial.pick_series(|series| series.item.id == "tendon.broken_wires")?;
    let mut rows = trial.site.rows_where(|row| series.has(row));
    for row in &mut rows {
        row.set(Col::OutOf, 133);
    }
    rows[0].set(Col::OutOf, 7);
    rows[0].set(Col::Value, 1);
    Ok(Expected::Fails(series.subject))
}

pub fn caked_dry_mix(trial: &mut Trial) -> Outcome<Expected> {
    let seen = trial.site.works[0].poured - days(3);
    let row = Row::new(Kind::Measurements).with(Col::Delivery, "MIX").with(Col::Item, "drymix.appearance");
    trial.site.rows.push(row.with(Col::Value, "no").dated(Col::At, seen));
    Ok(Expected::Held("MIX".to_owned()))
}

/// It fails with its full sample, and passes once more rows follow with no non-conformance (JTG F80/1-2017 3.2.8).
pub fn failure_diluted(trial: &mut Trial) -> Outcome<Expected> {
    let series = trial.pick_series(|series| series.item.pass_rate < EVERY && series.item.limit != Limit::Unbound)?;
    let count = series.item.fewest_to_fail(series.points);
    trial.spoil(&series, count);
    trial.enter()?;

    let model = trial.site.copies(|row| series.has(row)).remove(0);
    for place in series.points..count * 100 / (100 - series.item.pass_rate) {
        let row = model.again().with(Col::Location, format!("Q{place}"));
        trial.site.rows.push(row.with(Col::Value, series.item.good(&mut trial.dice)));
    }
    Ok(Expected::Led(series.subject))
}

pub fn failure_corrected_away(trial: &mut Trial) -> Outcome<Expected> {
    let series = trial.pick_lasting_series()?;
    trial.spoil(&series, series.points);
    trial.enter()?;
    for stored in trial.office.rows(Kind::Measurements, &[(Col::Lot, &series.subject), (Col::Item, series.item.id)])? {
        trial.office.correct(stored.record, Col::Value, &series.item.good(&mut trial.dice))?;
    }
    Ok(Expected::Led(series.subject))
}
