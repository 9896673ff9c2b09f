//! The quantities that set how much is inspected. Each is a check on the others, since a small one asks for little.

use super::objection::Objection;
use crate::{
    model::{Text, number},
    rules::{
        evidence::{LotCase, SpanMember},
        methods::{
            context::{RuleContext, SubjectContext},
            sampling,
        },
        pack::{LotQuantity, Need, Reach},
    },
};
use rust_decimal::Decimal;

pub fn volume(case: &LotCase, thickness_item: &str, factor: Decimal) -> Option<Objection> {
    let area = LotQuantity::AreaM2.of(case.own)?;
    let volume = case.own.volume_m3()?;
    let thickness = case.own.design.value(thickness_item)?;
    let expected = area * thickness / Decimal::ONE_THOUSAND;
    if expected <= volume * factor && volume <= expected * factor {
        return None;
    }
    let text = t!("story.volume_differs", area, thickness, expected = number::brief(expected, 2), volume);
    Some(Objection { records: vec![case.own.lot.record], text })
}

pub fn enough(context: &RuleContext, item: &str, need: &Need) -> Option<Objection> {
    let row = context.subject.design.get(item)?;
    let count = row.value?;
    let least = sampling::units(context, need, need.per).ok()?.saturating_mul(need.each);
    if count >= least.into() {
        return None;
    }
    let what = context.subject.registry.item_name(item);
    Some(Objection { records: vec![row.record], text: t!("story.too_few", what, count, record = row.record, least) })
}

pub fn reach(case: &LotCase, reach: &Reach) -> Option<Objection> {
    let design = &case.own.design;
    let row = design.get(&reach.whole)?;
    let span = row.value?;
    let length_of = |member: &SpanMember| member.design.value(&reach.part);

    let text = if let Some(joints) = &reach.joints {
        let pieces = design.value(joints)? + Decimal::ONE;
        let lengths = case.span_members.iter().map(length_of).collect::<Option<Vec<_>>>()?;
        let (shortest, longest) = (*lengths.iter().min()?, *lengths.iter().max()?);
        if longest * pieces * reach.factor < span {
            t!("story.segments_short", span, record = row.record, pieces, longest)
        } else if shortest * pieces > span * reach.factor {
            t!("story.segments_long", span, record = row.record, pieces, shortest)
        } else {
            return None;
        }
    } else {
        let is_far_off = |length: &Decimal| length * reach.factor < span || *length > span * reach.factor;
        let mut unfit = Vec::new();
        for member in &case.span_members {
            if let Some(length) = length_of(member).filter(is_far_off) {
                unfit.push(t!("finding.labelled", id = member.id, kind = length));
            }
        }
        (!unfit.is_empty()).then(|| t!("story.span_misfit", span, record = row.record, members = Text::list(unfit)))?
    };
    Some(Objection { records: vec![row.record], text })
}

/// It compares general values. A part that the design does not give counts for nothing.
pub fn within(subject: &SubjectContext, part_items: &[String], whole_item: &str) -> Option<Objection> {
    let whole = *subject.design.fitting(whole_item, None).first()?;
    let parts = Vec::from_iter(part_items.iter().filter_map(|item| Some((item, subject.design.value(item)?))));
    if parts.iter().map(|(_, value)| value).sum::<Decimal>() <= whole.value {
        return None;
    }
    let named =
        |item: &str, value: Decimal| t!("finding.labelled", id = subject.registry.item_name(item), kind = value);
    let parts = Text::join(parts.into_iter().map(|(item, value)| named(item, value)), " + ", " + ");
    Some(Objection {
        records: vec![whole.record],
        text: t!("story.does_not_fit", parts, whole = named(whole_item, whole.value)),
    })
}

pub fn own_members(case: &LotCase) -> Vec<Objection> {
    let mut objections = Vec::new();
    for member in case.span_members.iter().filter(|member| !member.other_spans.is_empty()) {
        let text = t!("story.in_two_spans", member = member.id, spans = Text::list(&member.other_spans));
        objections.push(Objection { records: vec![case.own.lot.record], text });
    }
    objections
}

/// A bridge passes only if its members do, so a span that failed could simply be left out.
pub fn all_spans(case: &LotCase) -> Option<Objection> {
    let text = || t!("story.loose_spans", spans = Text::list(&case.loose_spans));
    (!case.loose_spans.is_empty()).then(|| Objection { records: vec![case.own.lot.record], text: text() })
}
