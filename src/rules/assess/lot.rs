//! A lot's assessment, in these steps:
//!
//! 1. Choose the rules that apply to it, stage by stage in the order of the work.
//! 2. Derive what several of them share: the timeline and the grade. What its whole pool shares is derived once
//!    (`evidence::Pool`), and judged once (`pooled`).
//! 3. Ask whether its records can all be true together (`doubts`).
//! 4. Judge each rule (`subject::judge_rules`, and `rule::judge` for one), on the supervisor's records apart (`spot`).
//! 5. Judge the order of the stages. It comes last, since only the other findings show which stages there are.
//! 6. Give the verdict: the worst of the findings.

use super::{
    doubts,
    pooled::{Common, PoolMemory},
    rule, spot, subject,
};
use crate::{
    model::{LotType, Party, Prestress, RecordId, Status, Test, Text, Word, ledger::Kind},
    rules::{
        evidence::{LotCase, timeline::Timeline},
        finding::{Assessment, Finding},
        methods::{RuleContext, SubjectContext},
        pack::{Grade, Registry, Rule, Stage, SubjectType},
    },
};
use std::sync::Arc;

/// The same records and packs always give the same assessment. `memory` is that of the lot's pool.
pub fn assess_lot(registry: &Registry, case: &LotCase, memory: &PoolMemory) -> Assessment {
    let own = case.own;
    let Chosen { applied, mut remarks } = choose_rules(registry, case);

    let timeline = Timeline::new(registry, case, &applied);
    let doubts = doubts::of_lot(registry, case, &applied, &timeline, prestress(case));
    remarks.extend(doubts.unchecked);
    let context = SubjectContext {
        registry,
        applied: &applied,
        design: &own.design,
        grade: grade(registry, case),
        measurements: &own.measurements,
        proceedings: &own.proceedings,
        calibrations: case.calibrations,
        doubts: &doubts.own,
        other_findings: &[],
        party: Party::Contractor,
        spot_findings: &[],
        delivery: None,
        lot: Some(case),
        groups: &case.pool.groups,
        shifts: &case.pool.shifts,
        timeline: &timeline,
        sensors: case.sensors,
        curves: case.curves,
        stages: &[],
    };

    let spot_findings = judge_spot_checks(context, case, memory.of_spot_checks());
    let context = SubjectContext { spot_findings: &spot_findings, ..context };
    let common = memory.common(registry, case, &applied);
    let mut findings = subject::judge_rules(context, common.as_deref(), |_| false);
    add_order_of_stages(context, common.as_deref(), &mut findings);
    spot::require_of_lot(&mut findings, case.quotas);

    Assessment {
        id: own.lot.id.to_string(),
        subject_type: SubjectType::Lot(own.lot.lot_type),
        verdict: Status::verdict(findings.iter().map(|finding| finding.status)),
        set_aside: subject::set_aside(&findings, |record| !case.pool.is_of_another(record, &own.lot.id)),
        findings,
        applied,
        groups: Arc::clone(&case.pool.groups),
        spot_groups: case.pool.spot.as_ref().map_or_else(Arc::default, |spot| Arc::clone(&spot.groups)),
        remarks,
        timeline,
        acceptance: own.proceedings.acceptance.clone(),
        overturn: None,
    }
}

/// The supervisor's records are held to the contractor's timeline.
fn judge_spot_checks(contractors: SubjectContext, whole: &LotCase, memory: &PoolMemory) -> Vec<Finding> {
    let (Some(pool), Some(own)) = (whole.pool.spot.as_deref(), whole.spot_checks()) else { return Vec::new() };
    let case = LotCase {
        own,
        pool,
        removed: &pool.removed,
        sensors: &[],
        strays: &[],
        curves: &[],
        deliveries: Vec::new(),
        members: Vec::new(),
        span_members: Vec::new(),
        loose_spans: Vec::new(),
        ..*whole
    };
    let SubjectContext { registry, applied, timeline, .. } = contractors;
    let doubts = doubts::of_lot(registry, &case, applied, timeline, prestress(whole));
    let subject = SubjectContext {
        measurements: &own.measurements,
        groups: &pool.groups,
        shifts: &pool.shifts,
        doubts: &doubts.own,
        lot: Some(&case),
        ..contractors
    };
    spot::judge(subject, memory.common(registry, &case, applied).as_deref(), |_| false)
}

/// The finding on the hold points goes at the end of the lot's first stage, whichever that is.
fn add_order_of_stages(subject: SubjectContext, common: Option<&Common>, findings: &mut Vec<Finding>) {
    let mut stages: Vec<String> = findings.iter().map(|finding| finding.stage.clone()).collect();
    stages.dedup();
    let Some(first) = stages.first() else { return };
    for rule in subject.applied.iter().filter(|rule| rule.method.is_hold_points()) {
        let subject = SubjectContext { stages: &stages, ..subject };
        let Some(mut finding) = rule::judge(&RuleContext { subject, rule, only_advises: false }, common) else {
            continue;
        };
        finding.stage.clone_from(first);
        let place = findings.iter().take_while(|other| other.stage == *first).count();
        findings.insert(place, finding);
    }
}

#[derive(Default)]
struct Chosen {
    applied: Vec<Arc<Rule>>,
    /// The stages that were left out because the lot has none of their work.
    remarks: Vec<Text>,
}

fn choose_rules(registry: &Registry, case: &LotCase) -> Chosen {
    let mut chosen = Chosen::default();
    for stage in stages_in_order(registry, case.own.lot.prestress) {
        let of_stage = registry.rules.iter().filter(|rule| rule.stage == stage.id);
        let rules: Vec<&Arc<Rule>> = of_stage.filter(|rule| applies(rule, case)).collect();
        if rules.is_empty() {
            continue;
        }
        let spot_checks = case.spot_checks().into_iter().flat_map(|records| &records.measurements);
        let mut readings = case.own.measurements.iter().chain(spot_checks);
        // Readings show that there is such work, whatever the lot's quantity says.
        if let Some(quantity) = stage.quantity
            && quantity.of(case.own).is_none()
            && !readings.any(|reading| rules.iter().any(|rule| rule.reads_item(&reading.item)))
        {
            let column = Kind::Lots.column_label(quantity.column());
            chosen.remarks.push(t!("finding.no_such_work", stage = stage.name, column));
        } else {
            chosen.applied.extend(rules.into_iter().cloned());
        }
    }
    chosen
}

/// The packs' order, but for the stages that come sooner in a pre-tensioned member.
fn stages_in_order(registry: &Registry, prestress: Option<Prestress>) -> Vec<&Stage> {
    let mut stages: Vec<&Stage> = registry.stages().collect();
    if prestress == Some(Prestress::Pre) {
        let place = |id: &str| registry.stages().position(|stage| stage.id == id);
        stages.sort_by_key(|stage| match &stage.pretensioned_before {
            Some(next) => (place(next), 0),
            None => (place(&stage.id), 1),
        });
    }
    stages
}

/// Whether a rule's conditions hold for the lot, and it came before the lot was accepted. A built-in rule always did.
fn applies(rule: &Rule, case: &LotCase) -> bool {
    let lot = &case.own.lot;
    let when = &rule.when;
    let accepted = case.own.proceedings.acceptance.as_ref().map_or(RecordId::MAX, |acceptance| acceptance.record);
    rule.since <= accepted
        && when.names(SubjectType::Lot(lot.lot_type))
        && when.prestress.is_none_or(|wanted| prestress(case) == Some(wanted))
        && when.curing.is_none_or(|wanted| lot.curing == wanted)
        && when.members.is_none_or(|wanted| has_member(case, wanted))
}

fn has_member(case: &LotCase, lot_type: LotType) -> bool {
    case.members.iter().any(|member| member.lot_type == lot_type)
}

/// A span of segments is post-tensioned as a whole; a span of whole girders is not stressed again.
fn prestress(case: &LotCase) -> Option<Prestress> {
    match case.own.lot.lot_type {
        LotType::Span => has_member(case, LotType::Segment).then_some(Prestress::Post),
        _ => case.own.lot.prestress,
    }
}

/// A span is held to its strongest member's grade, unless it states a higher one.
fn grade<'r>(registry: &'r Registry, case: &LotCase) -> Option<&'r Grade> {
    let named = |name: &Option<String>| registry.grade(SubjectType::Lot(case.own.lot.lot_type), name.as_deref());
    let of_members = case.members.iter().filter_map(|member| named(&member.grade));
    of_members.chain(named(&case.own.lot.grade)).max_by_key(|grade| grade.get(Test::Compressive.id()))
}
