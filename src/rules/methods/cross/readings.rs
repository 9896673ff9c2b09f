//! Measurements against the design, the instruments and the releases.

use super::objection::Objection;
use crate::{
    model::{BatchId, ListedValue, Measurement, RecordId, Status, Text, number},
    rules::{
        evidence::{LotCase, Stamp, timeline},
        finding::Finding,
        methods::context::SubjectContext,
        pack::FibreDose,
    },
};
use rust_decimal::Decimal;
use std::collections::BTreeMap;

pub fn is_among(reading: &Measurement, beginnings: &[String]) -> bool {
    beginnings.iter().any(|beginning| reading.item.starts_with(beginning))
}

/// A dose or an elongation may bring its own design value. Whoever signs is told where the ledger has another.
pub fn own_designs(subject: &SubjectContext) -> Vec<Objection> {
    let varies = |item: &str| subject.applied.iter().any(|rule| rule.design_varies && rule.reads_item(item));
    let mut items: BTreeMap<&str, Vec<&Measurement>> = BTreeMap::new();
    for reading in subject.measurements {
        let Some(own) = reading.design else { continue };
        let allowed = subject.design.allowed_at(&reading.item, reading.location.as_deref());
        if !allowed.is_empty() && allowed.iter().all(|row| row.value != own) && varies(&reading.item) {
            items.entry(&reading.item).or_default().push(reading);
        }
    }

    let mut objections = Vec::new();
    for (item, readings) in items {
        let first = readings[0];
        let allowed = subject.design.allowed_at(item, first.location.as_deref());
        let listed = Text::list(allowed.iter().map(|row| t!("story.listed", value = row.value, record = row.record)));
        let text = t!(
            "story.other_design",
            what = subject.registry.item_name(item),
            record = first.record,
            count = readings.len(),
            own = Text::list(first.design),
            listed
        );
        objections.push(Objection { records: readings.iter().map(|reading| reading.record).collect(), text });
    }
    objections
}

/// An overdue jack must not pass by going under another name, or under none.
pub fn unlisted_instruments(subject: &SubjectContext, items: &[String]) -> Vec<Objection> {
    if subject.calibrations.is_empty() {
        return Vec::new();
    }
    let is_listed = |name: &str| subject.calibrations.iter().any(|one| one.instrument == name);
    let mut unlisted: BTreeMap<Option<&str>, Vec<RecordId>> = BTreeMap::new();
    for reading in subject.measurements.iter().filter(|reading| is_among(reading, items)) {
        let instrument = reading.provenance.instrument.as_deref();
        if !instrument.is_some_and(is_listed) {
            unlisted.entry(instrument).or_default().push(reading.record);
        }
    }

    let mut objections = Vec::new();
    for (instrument, records) in unlisted {
        let count = records.len();
        let text = match instrument {
            Some(instrument) => t!("story.unlisted_instrument", instrument, count, record = records[0]),
            None => t!("story.no_instrument", count, record = records[0]),
        };
        objections.push(Objection { records, text });
    }
    objections
}

/// The locations that have a design value of their own and no reading, on an item whose count is full without them.
pub fn unmeasured(subject: &SubjectContext) -> Vec<Objection> {
    let mut objections = Vec::new();
    for finding in subject.other_findings.iter().filter(|finding| finding.taken > 0 && !finding.is_short()) {
        let item = finding.rule.id.as_str();
        if !finding.rule.reads_item(item) || !subject.design.differs_by_location(item) {
            continue;
        }
        let readings = subject.measurements.iter().filter(|reading| reading.item == item);
        let met: Vec<_> = readings.flat_map(|one| subject.design.fitting(item, one.location.as_deref())).collect();
        // A row that a nearer one overrides at its own location is not this lot's.
        let stands = |row: &&ListedValue| {
            subject.design.fitting(item, row.location.as_deref()).iter().any(|one| one.record == row.record)
        };
        let located = subject.design.listed(item).iter().filter(|row| row.location.is_some()).filter(stands);
        let missed: Vec<_> = located.filter(|row| met.iter().all(|one| one.record != row.record)).collect();
        if !missed.is_empty() {
            let places = Text::list(missed.iter().filter_map(|row| row.location.as_ref()));
            let text = t!("story.place_unmeasured", what = finding.rule.name, places);
            objections.push(Objection { records: missed.iter().map(|row| row.record).collect(), text });
        }
    }
    objections
}

/// A weighing is held only to its own target, so the target is held to the design. It goes by shares of the whole
/// weight, since a row may be of one charge of a batch.
pub fn fibre_doses(subject: &SubjectContext, dose: &FibreDose) -> Vec<Objection> {
    let Some(designed) = subject.design.value(&dose.share) else { return Vec::new() };
    let density =
        subject.design.value(&dose.density).or(subject.registry.quantity(&dose.density).and_then(|one| one.default));
    let is_weighing =
        |item: &str| subject.applied.iter().any(|rule| rule.method.has_targets() && rule.reads_item(item));
    let mut batches: BTreeMap<Option<&BatchId>, Vec<&Measurement>> = BTreeMap::new();
    for reading in
        subject.measurements.iter().filter(|reading| reading.number().is_some() && is_weighing(&reading.item))
    {
        batches.entry(reading.batch.as_ref()).or_default().push(reading);
    }

    let mut objections = Vec::new();
    for weighings in batches.into_values() {
        let of_item = |item: &String| Vec::from_iter(weighings.iter().copied().filter(|reading| reading.item == *item));
        let weight =
            |readings: &[&Measurement]| readings.iter().filter_map(|reading| reading.number()).sum::<Decimal>();
        let fibre = of_item(&dose.dose);
        // Unless each material was weighed as often as the fibre, their shares are not known.
        let is_whole = dose.whole.iter().any(|list| list.iter().all(|item| of_item(item).len() == fibre.len()));
        let share = density
            .and_then(|density| number::percent(weight(&fibre) * dose.concrete_kg, weight(&weighings) * density));
        if let Some(first) = fibre.first().filter(|_| is_whole)
            && let Some(share) = share.filter(|share| share * number::HUNDRED < designed * dose.least_pct)
        {
            let text = t!("story.little_fibre", record = first.record, share = number::brief(share, 2), designed);
            objections.push(Objection { records: fibre.iter().map(|reading| reading.record).collect(), text });
        }
    }
    objections
}

/// A release that is dated back would hide all work that went ahead of it.
pub fn early_releases(subject: &SubjectContext, case: &LotCase) -> Vec<Objection> {
    let is_own_date =
        |work: &Stamp| !subject.measurements.iter().any(|one| one.record == work.record && one.is_dated_as_entered());
    let mut objections = Vec::new();
    for release in &subject.proceedings.releases {
        let Some(stage) = subject.registry.stage(&release.stage) else { continue };
        let Some(first) = timeline::work_of_stage(case, stage, subject.applied).into_iter().min().filter(is_own_date)
        else {
            continue;
        };
        let at = Stamp::written(release.at, first.record);
        if at.is_surely_before(first) {
            let text = t!("story.released_early", stage = stage.name, at, first, record = first.record);
            objections.push(Objection { records: vec![first.record], text });
        }
    }
    objections
}

/// Whoever signs is told of each batch that the ledger says was not placed, if anything was measured on it.
pub fn discarded(subject: &SubjectContext, case: &LotCase) -> Vec<Objection> {
    let described = |one: &Measurement| {
        t!(
            "story.read_as",
            what = subject.registry.item_name(&one.item),
            value = Text::list(one.number()),
            record = one.record
        )
    };
    let mut objections = Vec::new();
    for one in case.own.discarded.iter().filter(|one| !one.measurements.is_empty()) {
        let records: Vec<RecordId> = one.measurements.iter().map(|reading| reading.record).collect();
        let text =
            t!("story.discarded", batch = one.batch.id, readings = Text::list(one.measurements.iter().map(described)));
        objections.push(Objection { records, text });
    }
    objections
}

/// The points that do not conform, on those of these items that pass by their share.
pub fn any_out(subject: &SubjectContext, items: &[String]) -> Vec<Objection> {
    let is_wanted =
        |finding: &&Finding| finding.status == Status::Pass && items.iter().any(|item| finding.rule.reads_item(item));
    let mut objections = Vec::new();
    for finding in subject.other_findings.iter().filter(is_wanted) {
        for point in finding.points_with(Status::Fail) {
            let text = t!("story.one_out", what = finding.rule.name, point = point.describe(), limit = finding.limit);
            objections.push(Objection { records: point.records.clone(), text });
        }
    }
    objections
}
