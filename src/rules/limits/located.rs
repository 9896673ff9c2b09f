//! Design values that hold for one location: which items can have them, and the limit that a reading then has.

use super::effective::EffectiveLimit;
use crate::{
    model::{Design, Level, Measurement, Text},
    rules::pack::{CountedOn, Facts, FromDesign, Method, Registry, Rule},
};

/// Whether the item's design value may differ by location. Its readings must be judged one by one against that value,
/// and no binding rule may take the value as the one figure for the whole subject.
pub fn may_differ_by_location(registry: &Registry, item: &str) -> bool {
    let rules = || registry.rules.iter().map(AsRef::as_ref);
    let is_judged_by_point = |rule: &Rule| rule.id.as_str() == item && judges_each_against_design(rule);
    rules().any(is_judged_by_point) && !rules().any(|rule| rule.level != Level::Advice && needs_one_value(rule, item))
}

fn judges_each_against_design(rule: &Rule) -> bool {
    let limit = &rule.limit;
    let uses_design = (limit.is_relative() && limit.nominal.is_none()) || is_design_a_minimum(rule);
    matches!(rule.method, Method::Points) && rule.reads_item(&rule.id) && uses_design
}

fn is_design_a_minimum(rule: &Rule) -> bool {
    matches!(rule.limit.design, Some(FromDesign::Minimum | FromDesign::MinimumIfGiven))
}

fn needs_one_value(rule: &Rule, item: &str) -> bool {
    let counted_on = rule.need.as_ref().and_then(|need| need.of.as_ref());
    let of_extremes = rule.limit.extremes.iter().flat_map(|extremes| extremes.terms());
    matches!(counted_on, Some(CountedOn::Design(other)) if other == item)
        || rule.limit.terms().chain(of_extremes).any(|term| term.design_items().contains(&item))
}

/// The limit on one reading. Where its location settles no design value it has none; `one_design` says why.
pub fn limit_on(reading: &Measurement, rule: &Rule, facts: Facts) -> EffectiveLimit {
    if !facts.design.differs_by_location(&rule.id) {
        return EffectiveLimit::new(rule, facts, reading.design);
    }
    let listed = facts.design.value_at(&rule.id, reading.location.as_deref());
    let design = reading.design.or(listed);

    let mut limit = if is_design_a_minimum(rule) {
        // The general value is no floor under that of a location.
        let allowed = facts.design.allowed_at(&rule.id, reading.location.as_deref());
        let is_allowed = allowed.iter().any(|row| Some(row.value) == design);
        let here = facts.design.with_value(&rule.id, if is_allowed { design } else { listed });
        EffectiveLimit::new(rule, Facts { design: &here, ..facts }, design)
    } else {
        // The project's bounds may be written about the general value, so that stays in the facts.
        EffectiveLimit::new(rule, facts, design)
    };
    limit.design = rule.limit.nominal.or(design);
    if design.is_none() && reading.number().is_some() {
        limit.missing = Some(t!("story.unsettled"));
    }
    limit
}

/// A subject's `limit` in words. Where the design differs by location, they must be true of every location.
pub fn requirement(rule: &Rule, design: &Design, limit: &EffectiveLimit) -> Text {
    if !design.differs_by_location(&rule.id) {
        return rule.requirement(Some(limit));
    }
    if is_design_a_minimum(rule) {
        return rule.requirement(None);
    }
    let mut limit = limit.clone();
    limit.design = None;
    limit.by_location = true;
    rule.requirement(Some(&limit))
}
