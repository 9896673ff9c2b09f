//! The contractor's readings against the supervisor's, and quotas that were lowered.
//!
//! Two sets of readings of one item differ by more than their scatter explains where Student's t of their means, on
//! their pooled variance, would arise by chance less than once in a thousand times. A project has hundreds of such pairs.

use super::lead::{Lead, LeadKind};
use crate::{
    error::Result,
    model::{Design, Measurement, Project, Purpose, RecordId, Test, Text, Value, Word, ledger::EVERY_LOT, number},
    rules::{Assessment, Registry, group::GroupValue},
    store::Reader,
};
use rust_decimal::{Decimal, prelude::ToPrimitive};
use std::collections::BTreeSet;

/// The two-sided 0.1 % points of t, each from so many degrees of freedom. With fewer, no scatter is known.
const CRITICAL_T: [(usize, f64); 13] = [
    (2, 31.60),
    (3, 12.92),
    (4, 8.61),
    (5, 6.87),
    (6, 5.96),
    (7, 5.41),
    (8, 5.04),
    (9, 4.78),
    (10, 4.59),
    (12, 4.32),
    (15, 4.07),
    (20, 3.85),
    (30, 3.65),
];

/// One party's figures, each with the record that gives it.
type Sample = Vec<(RecordId, Decimal)>;

/// Each item is compared by its deviations from the design, or by its values where it has no design value.
pub(super) fn of_readings(
    registry: &Registry,
    id: &str,
    design: &Design,
    [own, spot]: [&[Measurement]; 2],
) -> Vec<Lead> {
    let mut leads = Vec::new();
    for item in BTreeSet::from_iter(spot.iter().map(|reading| &reading.item)) {
        let has_design =
            [own, spot].iter().flat_map(|all| *all).any(|one| one.item == *item && deviation(design, one).is_some());
        let figure = |one: &Measurement| if has_design { deviation(design, one) } else { one.number() };
        let sample = |all: &[Measurement]| -> Sample {
            all.iter().filter(|one| one.item == *item).filter_map(|one| Some((one.record, figure(one)?))).collect()
        };
        let name = registry.item_name(item);
        let name = if has_design { t!("parties.deviation_of", name) } else { name };
        leads.extend(compare(id, name, &sample(own), &sample(spot)));
    }
    leads
}

fn deviation(design: &Design, reading: &Measurement) -> Option<Decimal> {
    match reading.value {
        Value::Deviation(deviation) => Some(deviation),
        Value::Number(value) => {
            Some(value - reading.design.or(design.value_at(&reading.item, reading.location.as_deref()))?)
        }
        Value::Met(_) | Value::Grade(_) => None,
    }
}

/// The lot's own spot checks of strength, against the contractor's groups of its whole pool.
pub(super) fn of_groups(assessment: &Assessment) -> Vec<Lead> {
    let mut leads = Vec::new();
    for &test in Test::ALL {
        let result =
            |one: &GroupValue| Some((one.group.specimens.first()?.record, one.value_for(test, Purpose::Acceptance)?));
        let own_spot = assessment.spot_groups.iter().filter(|one| one.group.lot.as_str() == assessment.id);
        let spot: Sample = own_spot.filter_map(result).collect();
        if !spot.is_empty() {
            leads.extend(compare(
                &assessment.id,
                test.name(),
                &assessment.groups.iter().filter_map(result).collect(),
                &spot,
            ));
        }
    }
    leads
}

fn compare(id: &str, name: Text, own: &Sample, spot: &Sample) -> Option<Lead> {
    let values = |sample: &Sample| Vec::from_iter(sample.iter().map(|(_, value)| *value));
    let means = [number::mean(&values(own))?, number::mean(&values(spot))?];
    let freedom = own.len() + spot.len() - 2;
    let (_, critical) = CRITICAL_T.iter().rfind(|(from, _)| freedom >= *from)?;

    let mut squares = 0.0;
    for (sample, mean) in [own, spot].into_iter().zip(means) {
        squares += sample.iter().map(|(_, value)| float(value - mean).powi(2)).sum::<f64>();
    }
    // Readings that are all alike still scatter by half of their last place.
    let places = own.iter().chain(spot).map(|(_, value)| value.scale()).max()?;
    let scatter = (squares / freedom as f64).sqrt().max(float(Decimal::new(1, places)) / 2.0);
    let error = scatter * (1.0 / own.len() as f64 + 1.0 / spot.len() as f64).sqrt();
    if float(means[0] - means[1]).abs() <= critical * error {
        return None;
    }

    let [own_mean, spot_mean] = means.map(|mean| number::brief(mean, places + 1));
    let scatter = format!("{scatter:.*}", places as usize + 1);
    let message = t!("parties.lead_differ", name, own_mean, own = own.len(), spot_mean, spot = spot.len(), scatter);
    Some(Lead::new(LeadKind::PartiesDiffer, id, spot.iter().map(|(record, _)| *record).collect(), message))
}

fn float(value: Decimal) -> f64 {
    value.to_f64().unwrap_or_default()
}

/// The entries that asked less of the supervisor than before, or no longer asked for photos.
pub(super) fn quotas_lowered(reader: Reader) -> Result<Vec<Lead>> {
    let asks =
        |project: Project| [project.quotas.key_pct, project.quotas.materials_pct, project.hidden_work_photos.into()];
    let mut leads = Vec::new();
    for made in reader.project_changes()? {
        let (Some(before), Some(after)) = (reader.as_of(made.entry - 1)?, reader.as_of(made.entry)?) else { continue };
        let names = [t!("parties.key_pct"), t!("parties.materials_pct"), t!("parties.photos")];
        let changes = asks(before.project()?).into_iter().zip(asks(after.project()?));
        let lowered = Text::clauses(changes.zip(names).filter(|((old, new), _)| new < old).map(|(_, name)| name));
        if !lowered.is_empty() {
            let reason = made.reason.as_deref().unwrap_or("—");
            let message = t!("parties.lead_quota", entry = made.entry, by = made.by, at = made.at, lowered, reason);
            leads.push(Lead::new(LeadKind::QuotaLowered, EVERY_LOT, Vec::new(), message).in_entry(made.entry));
        }
    }
    Ok(leads)
}
