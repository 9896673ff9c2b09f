//! The waits between the steps of the work, against the readings that are to account for them.

use super::objection::Objection;
use crate::{
    model::{Measurement, number, time::hours},
    rules::{
        evidence::{LotCase, Stamp, timeline::stamp_of},
        methods::context::SubjectContext,
        pack::{Event, SteamWait},
    },
};
use chrono::TimeDelta;
use rust_decimal::Decimal;

const DAY_HOURS: i64 = 24;

/// A surface is finished and covered within so many hours of its pour.
const FINISHING_HOURS: i64 = 3;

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

/// A cure cannot have lasted longer than from the pour to the steam, or to when its length was written down. A reading
/// that is dated within the pour is taken to give the cure's start.
pub fn not_yet_elapsed(subject: &SubjectContext, item: &str) -> Vec<Objection> {
    let timeline = subject.timeline;
    let (Some(began), Some(poured)) = (timeline.start_of(Event::Pour), timeline.end_of(Event::Pour)) else {
        return Vec::new();
    };
    let mut objections = Vec::new();
    for reading in subject.measurements.iter().filter(|reading| reading.item == item) {
        let written = stamp_of(reading).filter(|at| poured.least_until(*at) > TimeDelta::hours(FINISHING_HOURS));
        let Some(until) = written.into_iter().chain(timeline.first_steam).min() else { continue };
        let passed = hours(began.most_until(until).num_seconds());
        if let Some(stated) = reading.number().filter(|stated| *stated > passed.ceil() && passed >= Decimal::ZERO) {
            let what = subject.registry.item_name(item);
            let passed = number::brief(passed, 1);
            let text = t!("story.not_elapsed", what, record = reading.record, stated, passed, began, until);
            objections.push(Objection { records: vec![reading.record], text });
        }
    }
    objections
}

/// To erect a girder is to move it, whenever it first left its bed.
pub fn on_young_grout(subject: &SubjectContext, case: &LotCase, item: &str, days: i64) -> Vec<Objection> {
    let Some(erected) = subject.timeline.start_of(Event::Erection) else { return Vec::new() };
    let mut objections = Vec::new();
    let is_in_time = |read: &Option<Stamp>| read.is_none_or(|read| !erected.is_surely_before(read));
    for member in case.members.iter().filter(|member| !member.first_read.get(item).is_some_and(is_in_time)) {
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
