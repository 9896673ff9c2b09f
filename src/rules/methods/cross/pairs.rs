//! Two readings of one thing, which cannot both be right.

use super::objection::Objection;
use crate::{
    model::{Measurement, Text, number},
    rules::{evidence::LotCase, methods::context::SubjectContext, pack::Event},
};
use rust_decimal::Decimal;

fn greatest<'a>(subject: &SubjectContext<'a>, item: &str) -> Option<(&'a Measurement, Decimal)> {
    let readings = subject.measurements.iter().filter(|reading| reading.item == item);
    readings.filter_map(|reading| Some((reading, reading.number()?))).max_by_key(|(_, value)| *value)
}

/// Rows do not say which are of one test piece, so only the greatest of each item are compared.
pub fn out_of_order(subject: &SubjectContext, lesser: &str, greater: &str) -> Option<Objection> {
    let (reading, value) = greatest(subject, lesser)?;
    let (other_reading, most) = greatest(subject, greater)?;
    if value <= most {
        return None;
    }
    let (what, other) = (subject.registry.item_name(lesser), subject.registry.item_name(greater));
    let text = t!("story.out_of_order", what, value, record = reading.record, other, most);
    Some(Objection { records: vec![reading.record, other_reading.record], text })
}

/// The design need not state its fibre's length, since the deliveries were measured.
pub fn over_fibres(
    subject: &SubjectContext,
    case: &LotCase,
    items: &[String],
    length: &str,
    times: Decimal,
) -> Vec<Objection> {
    let mut objections = Vec::new();
    for used in &case.deliveries {
        let lengths = used.records.measurements.iter().filter(|reading| reading.item == length);
        let Some(mean) = number::mean(&Vec::from_iter(lengths.filter_map(Measurement::number))) else { continue };
        let least = (mean * times).round_dp(1);
        let is_under =
            |one: &&Measurement| items.contains(&one.item) && one.number().is_some_and(|value| value < least);
        let records = Vec::from_iter(subject.measurements.iter().filter(is_under).map(|reading| reading.record));
        if !records.is_empty() {
            let (delivery, mean) = (&used.records.delivery.id, number::brief(mean, 1));
            let text = t!("story.under_fibres", delivery, mean, least, records = Text::list(&records));
            objections.push(Objection { records, text });
        }
    }
    objections
}

/// A logger that ran during the pour is a second witness of its weather.
pub fn logged_air(subject: &SubjectContext, case: &LotCase, item: &str, within_c: Decimal) -> Option<Objection> {
    let start = subject.timeline.start_of(Event::Pour).filter(|start| !start.whole_day)?;
    let end = subject.timeline.end_of(Event::Pour).filter(|end| !end.whole_day)?;
    let readings = Vec::from_iter(subject.measurements.iter().filter(|reading| reading.item == item));
    let least = readings.iter().filter_map(|reading| reading.number()).min()?;
    let most = readings.iter().filter_map(|reading| reading.number()).max()?;

    for sensor in case.sensors {
        let from = sensor.readings.partition_point(|logged| logged.at < start.at);
        for logged in sensor.readings[from..].iter().take_while(|logged| logged.at <= end.at) {
            if let Some(air) = logged.ambient_c.filter(|air| *air < least - within_c || *air > most + within_c) {
                let what = subject.registry.item_name(item);
                let text = t!("story.other_air", sensor = sensor.name, air, at = logged.at, what, least, most);
                return Some(Objection { records: readings.iter().map(|reading| reading.record).collect(), text });
            }
        }
    }
    None
}
