//! Checks on how a lot is described, rather than on what was measured.

use super::{materials::parts, points::derived};
use crate::{
    model::{LotType, Text, Word},
    rules::{Finding, Point, Status, scope::RuleContext},
};
use std::collections::BTreeSet;

/// A design value against the standard's detailing rules, once both sides of the comparison are given.
pub fn detailing(scope: &RuleContext, item: &str) -> Option<Finding> {
    let row = scope.design.get(item)?;
    let standing = Some(scope.standing()).filter(|standing| standing.missing.is_none())?;
    let value = row.value?;
    derived(scope, vec![Point::new(vec![row.record], t!("finding.design"), value, standing.judge(value))])
}

pub fn members(scope: &RuleContext) -> Option<Finding> {
    let case = scope.lot?;
    let mut finding = scope.finding();
    if case.members.is_empty() {
        scope.need()?;
        (finding.required, finding.missing) = (Some(1), 1);
        finding.raise(Status::Incomplete, t!("finding.no_members"));
        return Some(finding);
    }
    for member in &case.members {
        let label = t!("finding.labelled", id = member.id, kind = member.lot_type);
        finding
            .points
            .push(Point { shown: member.verdict.name(), ..Point::new(vec![member.record], label, "", member.verdict) });
    }
    finding.taken = finding.points.len() as u64;
    finding.required = Some(finding.taken);
    parts(&mut finding);
    Some(finding)
}

pub fn prestress_method(scope: &RuleContext) -> Option<Finding> {
    let lot = Some(&scope.lot?.own.lot).filter(|lot| lot.lot_type == LotType::Girder)?;
    let mut finding = scope.finding();
    (finding.required, finding.taken, finding.missing) =
        (Some(1), lot.prestress.is_some().into(), lot.prestress.is_none().into());
    match lot.prestress {
        Some(prestress) => finding.note(t!("finding.sentence", text = prestress)),
        None => finding.raise(Status::Incomplete, t!("finding.no_prestress")),
    }
    Some(finding)
}

/// Readings that no applicable rule looks at must not vanish from the report.
pub fn unjudged(scope: &RuleContext) -> Option<Finding> {
    let stray = scope.measurements.iter().filter(|m| !scope.applied.iter().any(|rule| rule.reads().contains(&m.item)));
    let items: BTreeSet<&String> = stray.clone().map(|m| &m.item).collect();
    let mut finding = scope.finding();
    finding.records = stray.map(|m| m.record).collect();
    finding.taken = finding.records.len() as u64;
    let items = Text::list(items.iter().map(|id| t!("finding.labelled", id, kind = scope.registry.item_name(id))));
    finding.raise(Status::Fail, t!("finding.unjudged", items));
    (finding.taken > 0).then_some(finding)
}
