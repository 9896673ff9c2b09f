//! A delivery's assessment: every rule that names its material, and the worst of their findings.

use super::rule;
use crate::{
    model::{Calibration, DeliveryRecords, LotType, Status},
    rules::{
        evidence::Shifts,
        finding::Assessment,
        methods::{RuleContext, SubjectContext},
        pack::{Registry, SubjectType, interpretation},
    },
};

/// `used_by` holds the types of the lots that use it. The deck standard's limits only advise if all are girders.
pub fn assess_delivery(
    registry: &Registry,
    records: &DeliveryRecords,
    used_by: &[LotType],
    calibrations: &[Calibration],
) -> Assessment {
    let delivery = &records.delivery;
    let subject_type = SubjectType::Delivery(delivery.material);
    let is_for_girders = !used_by.is_empty() && !used_by.iter().any(|lot_type| lot_type.is_deck());
    let applied: Vec<_> = registry.rules.iter().filter(|rule| rule.when.names(subject_type)).cloned().collect();

    let subject = SubjectContext {
        registry,
        applied: &applied,
        design: &records.design,
        grade: registry.grade(subject_type, delivery.grade.as_deref()),
        measurements: &records.measurements,
        proceedings: &records.proceedings,
        calibrations,
        delivery: Some(delivery),
        lot: None,
        groups: &[],
        shifts: &Shifts::default(),
        stages: &[],
    };
    let mut findings = Vec::new();
    for rule in &applied {
        let only_advises = is_for_girders && !rule.binds_girders && !rule.from_project;
        findings.extend(rule::judge(&RuleContext { subject, rule, only_advises }));
    }

    let mut remarks = Vec::new();
    if is_for_girders {
        remarks.extend(registry.interpretation(interpretation::GIRDER_MATERIALS).cloned());
    }
    Assessment {
        id: delivery.id.to_string(),
        subject_type,
        verdict: Status::verdict(findings.iter().map(|finding| finding.status)),
        findings,
        applied,
        groups: Vec::new(),
        remarks,
        hot: None,
        acceptance: None,
    }
}
