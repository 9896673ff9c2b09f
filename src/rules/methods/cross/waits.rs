//! The waits between the steps of the work, against the readings that are to account for them.

use super::objection::Objection;
use crate::{
    model::{Measurement, number, time::hours},
    rules::{
        evidence::LotCase,
        methods::context::SubjectContext,
        pack::{Event, SteamWait},
    },
};
use chrono::TimeDelta;
use rust_decimal::Decimal;

const DAY_HOURS: i64 = 24;

/// The order on the first steam needs the date of demoulding, and gives way to a wait that is typed in. This does
/// neither. It allows a day for figures that are rounded.
pub fn before_steam(subject: &SubjectContext, case: &LotCase, terms: &SteamWait) -> Option<Objection> {
    let poured = subject.timeline.end_of(Event::Pour)?;
    let steamed = subject.timeline.first_steam?;
    let longest =
        |item: &String| subject.measurements.iter().filter(|one| one.item == *item).max_by_key(|one| one.number());
    let moist = longest(&terms.moist);
    let wait = longest(&terms.wait);
    let is_for_the_order = wait.is_none() && case.own.lot.demoulded_at.is_some();
    // A moist cure of unknown length accounts for any time before a stated wait.
    if is_for_the_order || (wait.is_some() && moist.is_none()) {
        return None;
    }

    let moist_hours = moist.and_then(Measurement::number).unwrap_or(terms.usual_moist_hours);
    let wait_days = wait.and_then(Measurement::number).unwrap_or(terms.most_wait_days);
    let day = Decimal::from(DAY_HOURS);
    let passed_days = (hours(poured.least_until(steamed).num_seconds()) - moist_hours) / day;
    if passed_days <= wait_days + Decimal::ONE {
        return None;
    }
    let records = moist.into_iter().chain(wait).map(|reading| reading.record).chain([poured.record]).collect();
    let days = number::brief(passed_days, 1);
    let text =
        t!("story.long_wait", poured, steamed, moist_hours, days, wait_days, moist = terms.moist, wait = terms.wait);
    Some(Objection { records, text })
}

/// To erect a girder is to move it, whenever it first left its bed.
pub fn on_young_grout(subject: &SubjectContext, case: &LotCase, item: &str, days: i64) -> Vec<Objection> {
    let Some(erected) = subject.timeline.start_of(Event::Erection) else { return Vec::new() };
    let mut objections = Vec::new();
    for member in case.members.iter().filter(|member| !member.measured.iter().any(|rule| rule.reads_item(item))) {
        if let Some((_, grouted)) = member.began.iter().find(|(event, _)| *event == Event::Grouting)
            && grouted.most_until(erected) < TimeDelta::days(days)
        {
            let name = subject.registry.item_name(item);
            let text = t!("story.young_grout", member = member.id, grouted, erected, name, item);
            objections.push(Objection { records: vec![grouted.record, erected.record], text });
        }
    }
    objections
}
