//! What a project's own pack may hold: extra items, each sound in itself, and nothing that touches a built-in rule.

use super::{
    Registry,
    limit::{Basis, Window},
    methods::Method,
    need::LOT_QUANTITIES,
    pack::{Pack, Quantity, Rule, ValueKind},
    term::Facts,
};
use crate::model::{Design, Level, Text};
use rust_decimal::Decimal;

fn is_id(id: &str) -> bool {
    let allowed = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || "._-".contains(c);
    id.starts_with(|c: char| c.is_ascii_lowercase()) && id.len() <= 60 && id.chars().all(allowed)
}

fn has_both(text: &Text) -> bool {
    !text.en.trim().is_empty() && !text.zh.trim().is_empty()
}

fn is_range(range: Option<[Decimal; 2]>) -> bool {
    range.is_none_or(|[least, most]| least < most)
}

pub fn project_pack(registry: &Registry, pack: &Pack) -> Vec<Text> {
    let mut faults = Vec::new();
    if !is_id(&pack.id) || registry.packs.iter().any(|other| other.id == pack.id) {
        faults.push(t!("input.pack_id", id = pack.id));
    }
    if pack.rules.is_empty()
        || !has_both(&pack.title)
        || pack.version.trim().is_empty()
        || pack.standard.trim().is_empty()
    {
        faults.push(t!("input.pack_empty"));
    }
    let tables = pack.items.len() + pack.grades.len() + pack.stages.len() + pack.specimens.len() + pack.units.len();
    let redefined = pack.interpretations.keys().any(|id| registry.interpretation(id).is_some());
    if tables + pack.pass_rates.len() > 0 || pack.curing.is_some() || redefined {
        faults.push(t!("input.pack_reserved"));
    }
    let rules = pack.rules.iter().map(|rule| (rule.id.as_str(), rule_faults(registry, pack, rule)));
    let parameters = pack.parameters.iter().map(|parameter| (parameter.id.as_str(), parameter_faults(parameter)));
    let mut seen = Vec::new();
    for (id, mut own) in rules.chain(parameters) {
        if !is_id(id) || registry.spelled(id).next().is_some() || seen.contains(&id) {
            own.push(t!("input.rule_id"));
        }
        seen.push(id);
        faults.extend(own.iter().map(|fault| t!("input.rule_fault", id, fault)));
    }
    faults
}

fn unnamed() -> Text {
    t!("input.rule_name")
}

fn parameter_faults(parameter: &Quantity) -> Vec<Text> {
    let sound = has_both(&parameter.name) && is_range(parameter.range) && parameter.default.is_none();
    (!sound).then(unnamed).into_iter().collect()
}

/// Holds for the built-in packs too, but for the restriction to the plain method.
pub fn rule_faults(registry: &Registry, pack: &Pack, rule: &Rule) -> Vec<Text> {
    let known = |id: &str| {
        registry.quantity(id).is_some()
            || pack.rules.iter().any(|r| r.id.as_str() == id)
            || pack.parameters.iter().any(|p| p.id == id)
    };
    let limit = &rule.limit;
    let plain = matches!(rule.method, Method::Points);
    let built_in = registry.packs.iter().any(|other| other.id == pack.id);
    let advises = limit.warn_under.is_some() || limit.warn_over.is_some();
    let (window, _) = limit.built_in(Facts { design: &Design::default(), grade: None });
    let empty = |window: Window| window.lower.zip(window.upper).is_some_and(|(lower, upper)| lower.value > upper.value);
    let counted_on = rule.need.as_ref().and_then(|need| need.of.as_deref());
    let unknown = limit.terms().flat_map(|term| term.design_items()).chain(counted_on);
    let unknown: Vec<&str> = unknown.filter(|id| !known(id) && !LOT_QUANTITIES.iter().any(|(q, _)| q == id)).collect();
    let tests = [
        (!has_both(&rule.name) || !is_range(rule.range)).then(unnamed),
        rule.clause.trim().is_empty().then(|| t!("input.rule_clause")),
        (!registry.stages().any(|stage| stage.id == rule.stage))
            .then(|| t!("input.rule_stage", stages = Text::list(registry.stages().map(|stage| &stage.id)))),
        (rule.when.types.len() + rule.when.materials.len() + pack.types.len() == 0).then(|| t!("input.rule_subject")),
        (!built_in && (!plain || !rule.items.is_empty() || limit.yields)).then(|| t!("input.rule_method")),
        (plain && (rule.takes == ValueKind::YesNo) == (limit.has_bounds() || advises)).then(|| t!("input.rule_limit")),
        (empty(window) || (limit.of == Basis::Share && rule.takes != ValueKind::Count))
            .then(|| t!("input.rule_window")),
        rule.need
            .as_ref()
            .filter(|need| {
                need.per.min(need.share) <= Decimal::ZERO
                    || need.each == 0
                    || need.at_most == Some(0)
                    || rule.level == Level::Advice
            })
            .map(|_| t!("input.rule_need")),
        (!unknown.is_empty()).then(|| t!("input.rule_unknown", ids = Text::list(&unknown))),
        rule.interpretations
            .iter()
            .find(|id| registry.interpretation(id).is_none() && !pack.interpretations.contains_key(*id))
            .map(|id| t!("input.rule_reading", id)),
    ];
    tests.into_iter().flatten().collect()
}
