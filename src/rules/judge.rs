//! Picks the rules that apply to a subject, runs each, and gives the verdict.

use super::{
    Assessment, Finding, LotCase, Registry, Status, SubjectType, curve, group,
    need::lot_quantity,
    pack::{Rule, Stage},
    resolution,
    scope::RuleContext,
    shift::Shifts,
};
use crate::model::{Calibration, DeliveryRecords, Level, Lot, LotType, Prestress, RecordId, ledger::Kind};
use rust_decimal::Decimal;
use std::sync::Arc;

/// A span of segments is post-tensioned as a whole; a span of whole girders is not stressed again.
fn prestress(lot: &Lot, members: &[LotType]) -> Option<Prestress> {
    match lot.lot_type {
        LotType::Span => members.contains(&LotType::Segment).then_some(Prestress::Post),
        _ => lot.prestress,
    }
}

/// Whether a rule's own conditions hold for a lot that has members of these types.
pub fn applies(rule: &Rule, lot: &Lot, members: &[LotType]) -> bool {
    let when = &rule.when;
    when.names(SubjectType::Lot(lot.lot_type))
        && when.prestress.is_none_or(|wanted| prestress(lot, members) == Some(wanted))
        && when.curing.is_none_or(|wanted| lot.curing == wanted)
        && when.members.is_none_or(|wanted| members.contains(&wanted))
}

fn stages_in_order<'r>(registry: &'r Registry, lot: &Lot) -> Vec<&'r Stage> {
    let mut stages: Vec<&Stage> = registry.stages().collect();
    if lot.prestress == Some(Prestress::Pre) {
        let place = |id: &str| registry.stages().position(|stage| stage.id == id);
        stages.sort_by_key(|stage| match &stage.pretensioned_before {
            Some(next) => (place(next), 0),
            None => (place(&stage.id), 1),
        });
    }
    stages
}

pub fn assess_lot(registry: &Registry, case: &LotCase) -> Assessment {
    let (own, lot) = (case.own, &case.own.lot);
    let subject_type = SubjectType::Lot(lot.lot_type);
    let members: Vec<LotType> = case.members.iter().map(|member| member.lot_type).collect();
    let acceptance = own.proceedings.acceptance.clone();
    let accepted = acceptance.as_ref().map_or(RecordId::MAX, |acceptance| acceptance.record);
    let (mut applied, mut remarks) = (Vec::new(), Vec::new());
    for stage in stages_in_order(registry, lot) {
        let rules = registry
            .rules
            .iter()
            .filter(|rule| rule.stage == stage.id && rule.since <= accepted && applies(rule, lot, &members));
        let rules: Vec<&Arc<Rule>> = rules.collect();
        // Readings show that there is such work, whatever the lot's quantity says.
        let recorded = || own.measurements.iter().any(|m| rules.iter().any(|rule| rule.reads().contains(&m.item)));
        match stage.quantity.filter(|column| lot_quantity(lot, column.name()).is_none()) {
            Some(_) if rules.is_empty() => {}
            Some(column) if !recorded() => {
                remarks.push(t!("finding.no_such_work", stage = stage.name, column = Kind::Lots.column_label(column)))
            }
            _ => applied.extend(rules),
        }
    }
    // A span that states no grade is held to its strongest member's.
    let grades = case.members.iter().filter_map(|member| registry.grade(subject_type, member.grade.as_deref()));
    let strongest = grades.max_by_key(|grade| grade.get("compressive"));
    let groups = group::value_pool(registry, &case.pool);
    let shifts = Shifts::new(&case.pool);
    let judge_rule = |rule, stages| {
        judge(RuleContext {
            stages,
            registry,
            rule,
            applied: &applied,
            design: &own.design,
            grade: registry.grade(subject_type, lot.grade.as_deref()).or(strongest),
            measurements: &own.measurements,
            proceedings: &own.proceedings,
            calibrations: case.calibrations,
            lot: Some(case),
            groups: &groups,
            shifts: Some(&shifts),
            delivery: None,
            only_advises: false,
        })
    };
    // The order of the stages is checked last, since only the other findings show which stages there are.
    let in_order = |rule: &&&Arc<Rule>| rule.method.is_hold_points();
    let mut findings: Vec<Finding> =
        applied.iter().filter(|rule| !in_order(rule)).filter_map(|rule| judge_rule(rule, &[])).collect();
    let stages: Vec<String> =
        findings.chunk_by(|a, b| a.rule.stage == b.rule.stage).map(|stage| stage[0].rule.stage.clone()).collect();
    for mut finding in applied.iter().filter(in_order).filter_map(|rule| judge_rule(rule, &stages)).collect::<Vec<_>>()
    {
        let place = findings.iter().take_while(|other| other.rule.stage == stages[0]).count();
        finding.stage.clone_from(&stages[0]);
        findings.insert(place, finding);
    }
    let hot = registry.curing_terms(lot.lot_type).and_then(|terms| curve::hot_period(case.sensors, terms));
    let applied = applied.iter().map(|rule| Arc::clone(rule)).collect();
    Assessment {
        applied,
        id: lot.id.to_string(),
        subject_type,
        verdict: verdict(&findings),
        findings,
        groups,
        remarks,
        hot,
        acceptance,
    }
}

/// `used_by` holds the types of the lots that use it.
pub fn assess_delivery(
    registry: &Registry,
    records: &DeliveryRecords,
    used_by: &[LotType],
    calibrations: &[Calibration],
) -> Assessment {
    let delivery = &records.delivery;
    let subject_type = SubjectType::Delivery(delivery.material);
    let girders_only = !used_by.is_empty() && !used_by.iter().any(|lot_type| lot_type.is_deck());
    let applied: Vec<&Arc<Rule>> = registry.rules.iter().filter(|rule| rule.when.names(subject_type)).collect();
    let findings = applied.iter().filter_map(|rule| {
        judge(RuleContext {
            registry,
            rule,
            applied: &applied,
            design: &records.design,
            grade: registry.grade(subject_type, delivery.grade.as_deref()),
            measurements: &records.measurements,
            proceedings: &records.proceedings,
            calibrations,
            stages: &[],
            lot: None,
            groups: &[],
            shifts: None,
            delivery: Some(delivery),
            only_advises: girders_only && !rule.binds_girders && !rule.from_project,
        })
    });
    let findings: Vec<Finding> = findings.collect();
    let remarks = registry.interpretation("girder-materials").filter(|_| girders_only).cloned().into_iter().collect();
    let verdict = verdict(&findings);
    let applied = applied.iter().map(|rule| Arc::clone(rule)).collect();
    Assessment {
        applied,
        id: delivery.id.to_string(),
        subject_type,
        verdict,
        findings,
        groups: Vec::new(),
        remarks,
        hot: None,
        acceptance: None,
    }
}

fn verdict(findings: &[Finding]) -> Status {
    Status::verdict(findings.iter().map(|finding| finding.status))
}

/// Runs a rule's method, then applies what holds for every method alike.
fn judge(scope: RuleContext) -> Option<Finding> {
    resolution::apply(&scope, by_the_rule(&scope))
}

fn by_the_rule(scope: &RuleContext) -> Option<Finding> {
    let mut finding = scope.rule.method.judge(scope)?;
    if finding.level == Level::Advice {
        if finding.taken == 0 && finding.points.is_empty() && finding.status != Status::Fail {
            return None;
        }
        (finding.status, finding.required, finding.missing) = (finding.status.min(Status::Warn), Some(0), 0);
    }
    // No method is trusted to pass a check that is short.
    if finding.is_short() {
        finding.status = finding.status.max(Status::Incomplete);
    }
    if matches!(finding.level, Level::Rate | Level::Key) {
        finding.rely_on("levels");
        if !finding.figures.iter().any(|(name, _)| name == "pass_rate") {
            let whole = finding.status <= Status::Warn;
            finding.figure("pass_rate", if whole { Decimal::ONE_HUNDRED } else { Decimal::ZERO });
        }
    }
    let bad: Vec<_> = finding.points_with(Status::Fail).flat_map(|point| point.records.clone()).collect();
    finding.records.extend(bad);
    finding.records.sort_unstable();
    finding.records.dedup();
    Some(finding)
}
