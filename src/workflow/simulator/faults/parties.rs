//! The supervisor's spot checks, which the contractor's records neither dilute nor borrow.

use super::expected::Expected;
use crate::{
    model::{Col, ledger::Kind},
    workflow::simulator::{
        office::SUPERVISOR,
        outcome::{Outcome, needed},
        trial::Trial,
    },
};

/// One bad reading, beside all the contractor's good ones.
pub fn failing_spot_check(trial: &mut Trial) -> Outcome<Expected> {
    let series = trial.pick_lasting_series()?;
    let row = needed(trial.site.copies(|row| series.has(row)).pop())?;
    let value = series.item.bad(&mut trial.dice);
    trial.site.rows.push(row.with(Col::Value, value).with(Col::Party, "supervisor"));
    Ok(Expected::Held(series.subject))
}

pub fn weak_spot_group(trial: &mut Trial) -> Outcome<Expected> {
    let group = trial.pick_group(|group| group.is_of_concrete() && group.purpose == "acceptance")?;
    let results = vec![group.weak(&mut trial.dice); 3];
    let known = trial.site.rows.len();
    trial.site.add_group_like(&group, &results);
    for row in &mut trial.site.rows[known..] {
        row.set(Col::Party, "supervisor");
    }
    Ok(Expected::Held(group.lot))
}

/// Every reading of an item is the supervisor's.
pub fn count_filled_with_spot_checks(trial: &mut Trial) -> Outcome<Expected> {
    let series =
        trial.pick_series(|series| series.item.is_among(&["stud.height", "layer.thickness", "geometry.wall"]))?;
    for row in trial.site.rows_where(|row| row.kind == Kind::Measurements && series.has(row)) {
        row.set(Col::Party, "supervisor");
    }
    Ok(Expected::Held(series.subject))
}

pub fn quota_not_met(trial: &mut Trial) -> Outcome<Expected> {
    let work = trial.pick_work(|_| true)?;
    trial.enter()?;
    trial.office.require_spot_checks()?;
    Ok(Expected::Refused { lot: work.id, user: SUPERVISOR })
}
