//! Deliveries against the lots that use them. Nobody signs for a delivery, so its lots must say what is known of it.

use super::objection::Objection;
use crate::{
    model::{Material, Measurement, Remedy, Resolution, number},
    rules::{
        evidence::{DeliveryCase, LotCase, Stamp, timeline::stamp_of},
        methods::context::SubjectContext,
        pack::Event,
    },
};
use rust_decimal::Decimal;
use std::collections::BTreeMap;

/// One tested delivery must not stand for the untested ones that came after it.
pub fn supply(case: &DeliveryCase, least_t_per_m3: Decimal) -> Option<Objection> {
    let delivery = &case.records.delivery;
    let tonnes = delivery.quantity_t.filter(|tonnes| !tonnes.is_zero())?;
    let needed = case.sole_mix_of_m3 * least_t_per_m3;
    if needed <= tonnes {
        return None;
    }
    let text = t!("story.overdrawn", tonnes, volume = case.sole_mix_of_m3, needed = number::brief(needed, 2));
    Some(Objection { records: vec![delivery.record], text })
}

pub fn cautions(subject: &SubjectContext, case: &LotCase) -> Vec<Objection> {
    let poured = subject.timeline.start_of(Event::Pour);
    let may_be_late = |resolution: &Resolution| {
        let resolved = Stamp::exact(resolution.made.at, resolution.record);
        matches!(resolution.remedy, Remedy::Rework | Remedy::Retest)
            && poured.is_some_and(|poured| poured.is_surely_before(resolved))
    };

    let mut objections = Vec::new();
    for used in &case.deliveries {
        let delivery = &used.records.delivery;
        let mut object = |text| objections.push(Objection { records: vec![delivery.record], text });
        for caution in &used.cautions {
            object(t!("story.on_delivery", delivery = delivery.id, caution));
        }
        if delivery.material == Material::Drymix
            && let Some(grade) = &delivery.grade
            && subject.registry.concrete_strength(grade).is_none()
        {
            object(t!("story.unknown_grade", delivery = delivery.id, record = delivery.record, grade));
        }
        if let Some(at) = poured.and_then(|poured| first_tested_after(&used.records.measurements, poured)) {
            object(t!("story.tested_after_use", delivery = delivery.id, at, record = at.record));
        }
        for ncr in used.records.proceedings.nonconformances.iter().filter(|ncr| ncr.item.is_some()) {
            if let Some(late) = ncr.resolutions.iter().find(|resolution| may_be_late(resolution)) {
                object(t!("story.remedy_after_use", delivery = delivery.id, ncr = ncr.id(), remedy = late.remedy));
            }
        }
    }
    objections
}

/// When a delivery was first inspected, if all its inspections were after the pour.
fn first_tested_after(readings: &[Measurement], poured: Stamp) -> Option<Stamp> {
    let first = readings.iter().map(|one| stamp_of(one).filter(|_| !one.is_dated_as_entered())).min()??;
    poured.is_surely_before(first).then_some(first)
}

/// What went into the mixer came from some delivery, whose tests the lot rests on only if it names it.
pub fn unnamed(subject: &SubjectContext, case: &LotCase, materials: &BTreeMap<String, Material>) -> Vec<Objection> {
    let mut objections = Vec::new();
    for (item, material) in materials {
        let is_named = case.deliveries.iter().any(|used| used.records.delivery.material == *material);
        let is_dose = |reading: &&Measurement| reading.item == *item && reading.number() > Some(Decimal::ZERO);
        if let Some(dose) = subject.measurements.iter().find(is_dose).filter(|_| !is_named) {
            let text = t!("story.dosed_unnamed", material, record = dose.record);
            objections.push(Objection { records: vec![dose.record], text });
        }
    }
    objections
}

/// Material that was found wanting must not come back under a new id.
pub fn twins(case: &DeliveryCase) -> Vec<Objection> {
    let object = |twin| Objection { records: vec![case.records.delivery.record], text: t!("story.twin", twin) };
    case.faulted_twins.iter().map(object).collect()
}
