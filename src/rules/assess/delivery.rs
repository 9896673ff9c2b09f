//! A delivery's assessment: every rule that names its material, and the worst of their findings.

use super::{doubts, spot, subject};
use crate::{
    model::{DeliveryRecords, Measurement, Party, Status, Value},
    rules::{
        evidence::{
            DeliveryCase, Shifts, Stamp,
            timeline::{Timeline, stamp_of},
        },
        finding::Assessment,
        methods::SubjectContext,
        pack::{Registry, Rule, SubjectType, interpretation},
    },
};
use std::sync::Arc;

/// The deck standard's limits only advise if all the lots that use it are girders.
pub fn assess_delivery(registry: &Registry, case: &DeliveryCase) -> Assessment {
    let DeliveryCase { records, used_by, calibrations, now, .. } = *case;
    let delivery = &records.delivery;
    let subject_type = SubjectType::Delivery(delivery.material);
    let is_for_girders = !used_by.is_empty() && !used_by.iter().any(|lot_type| lot_type.is_deck());
    let applied: Vec<_> = registry.rules.iter().filter(|rule| rule.when.names(subject_type)).cloned().collect();

    let context = SubjectContext {
        registry,
        applied: &applied,
        design: &records.design,
        grade: registry.grade(subject_type, delivery.grade.as_deref()),
        measurements: &records.measurements,
        proceedings: &records.proceedings,
        calibrations,
        doubts: &doubts::of_delivery(registry, records, &applied, now),
        party: Party::Contractor,
        spot_findings: &[],
        other_findings: &[],
        delivery: Some(case),
        lot: None,
        groups: &[],
        shifts: &Shifts::default(),
        timeline: &Timeline::default(),
        sensors: &[],
        curves: &[],
        stages: &[],
    };
    let is_binding =
        |rule: &Rule| binds_girders(rule, &records.measurements) || binds_girders(rule, &records.spot_checks);
    let only_advises = |rule: &Rule| is_for_girders && !is_binding(rule);
    let mut spot_findings = Vec::new();
    if !records.spot_checks.is_empty() || !records.proceedings.nonconformances.is_empty() {
        let supervisors = DeliveryRecords { measurements: records.spot_checks.clone(), ..records.clone() };
        let doubts = &doubts::of_delivery(registry, &supervisors, &applied, now);
        spot_findings =
            spot::judge(SubjectContext { measurements: &records.spot_checks, doubts, ..context }, None, only_advises);
    }
    let mut findings =
        subject::judge_rules(SubjectContext { spot_findings: &spot_findings, ..context }, None, only_advises);
    spot::require_of_delivery(&mut findings, case.quotas, case.earlier);

    let mut remarks = Vec::new();
    if is_for_girders {
        remarks.extend(registry.interpretation(interpretation::GIRDER_MATERIALS).cloned());
    }
    Assessment {
        id: delivery.id.to_string(),
        subject_type,
        verdict: Status::verdict(findings.iter().map(|finding| finding.status)),
        set_aside: subject::set_aside(&findings, |_| true),
        findings,
        applied,
        groups: Arc::default(),
        spot_groups: Arc::default(),
        remarks,
        timeline: Timeline::default(),
        acceptance: None,
        overturn: None,
    }
}

fn binds_girders(rule: &Rule, measurements: &[Measurement]) -> bool {
    if rule.binds_girders || rule.from_project {
        return true;
    }
    let Some(retest) = &rule.binds_girders_until else { return false };
    let is_cleared = |no: &Measurement| {
        measurements.iter().any(|yes| yes.item == *retest && yes.value == Value::Met(true) && may_follow(yes, no))
    };
    measurements.iter().any(|no| rule.reads_item(&no.item) && no.value == Value::Met(false) && !is_cleared(no))
}

/// By their dates; where those do not tell, by the order recorded.
fn may_follow(later: &Measurement, earlier: &Measurement) -> bool {
    let is_before = |a: Option<Stamp>, b: Option<Stamp>| a.zip(b).is_some_and(|(a, b)| a.is_surely_before(b));
    let was_recorded_later = later.provenance.since > earlier.provenance.since;
    is_before(stamp_of(earlier), stamp_of(later))
        || (was_recorded_later && !is_before(stamp_of(later), stamp_of(earlier)))
}
