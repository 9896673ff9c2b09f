//! Checks on how a subject is described, rather than on what was measured.

use super::{context::RuleContext, rate};
use crate::{
    model::{LotType, Measurement, Status, Text},
    rules::finding::{Finding, Point},
};
use std::collections::BTreeSet;

/// A design value against the standard's detailing rules, once both sides of the comparison are given.
pub fn detailing(context: &RuleContext, item: &str) -> Option<Finding> {
    let row = context.subject.design.get(item)?;
    let value = row.value?;
    let limit = context.limit();
    if limit.missing.is_some() {
        return None;
    }
    rate::of_derived(context, vec![Point::new(vec![row.record], t!("finding.design"), value, limit.judge(value))])
}

/// A girder must say how it is prestressed, since that decides which rules apply to it.
pub fn prestress_kind(context: &RuleContext) -> Option<Finding> {
    let lot = &context.subject.lot?.own.lot;
    if lot.lot_type != LotType::Girder {
        return None;
    }
    let mut finding = context.finding();
    finding.count(lot.prestress.is_some().into(), 1);
    match lot.prestress {
        Some(prestress) => finding.note(t!("finding.sentence", text = prestress)),
        None => finding.raise(Status::Incomplete, t!("finding.no_prestress")),
    }
    Some(finding)
}

/// Readings that no applicable rule looks at must not vanish from the report.
pub fn unjudged(context: &RuleContext) -> Option<Finding> {
    let subject = &context.subject;
    let is_judged = |reading: &Measurement| subject.applied.iter().any(|rule| rule.reads_item(&reading.item));
    let stray: Vec<&Measurement> = subject.measurements.iter().filter(|reading| !is_judged(reading)).collect();
    if stray.is_empty() {
        return None;
    }

    let items: BTreeSet<&String> = stray.iter().map(|reading| &reading.item).collect();
    let items = Text::list(items.iter().map(|id| t!("finding.labelled", id, kind = subject.registry.item_name(id))));
    let mut finding = context.finding();
    finding.records = stray.iter().map(|reading| reading.record).collect();
    finding.taken = stray.len() as u64;
    finding.raise(Status::Fail, t!("finding.unjudged", items));
    Some(finding)
}
