//! A rule's requirement in words.

use super::{effective::EffectiveLimit, extremes::ExtremeWindows};
use crate::{
    model::{Text, number::signed},
    rules::pack::{Basis, FromDesign, Rule, Term, ValueKind, Window},
};
use rust_decimal::Decimal;

impl Rule {
    /// The requirement with one subject's numbers in it; with none, as the pack states it.
    pub fn requirement(&self, effective: Option<&EffectiveLimit>) -> Text {
        if self.takes == ValueKind::YesNo {
            return self.says.clone().unwrap_or_else(|| t!("limit.met"));
        }
        if let Some(effective) = effective
            && let Some(extremes) = effective.extremes
        {
            return with_extremes(self, effective, extremes);
        }
        let bounds = bounds(self, effective);
        let stated = match &self.says {
            Some(says) => Text::build(|lang| says.get(lang).replace("{limit}", bounds.get(lang))),
            None => bounds,
        };
        let advised = self.limit.advised();
        if advised.is_open() {
            return stated;
        }
        Text::clauses([stated, t!("limit.advised", bounds = describe(self, advised))])
    }
}

/// The bounds, where they apply, and then what no point may break.
fn with_extremes(rule: &Rule, effective: &EffectiveLimit, extremes: ExtremeWindows) -> Text {
    let mut parts = Vec::new();
    let has_design = effective.design.is_some() || effective.by_location;
    if has_design || !rule.limit.if_designed {
        parts.push(bounds(rule, Some(effective)));
    }
    if has_design && !extremes.deviation.is_open() {
        parts.push(t!("limit.every_deviation", bounds = describe(rule, extremes.deviation)));
    }
    if !extremes.value.is_open() {
        let bounds = with_unit(extremes.value.describe(|value| value.to_string()), &rule.unit);
        parts.push(t!("limit.every_point", bounds));
    }
    Text::clauses(parts)
}

/// The bounds as numbers where they are all known, and as formulas where not; then what they are taken from.
fn bounds(rule: &Rule, effective: Option<&EffectiveLimit>) -> Text {
    let limit = &rule.limit;
    let is_fixed = limit.design.is_none() && limit.terms().all(|term| matches!(term, Term::Number(_)));
    let window = match effective {
        Some(effective) if effective.missing.is_none() => effective.window,
        _ if is_fixed => limit.fixed_window(),
        _ => Window::default(),
    };
    let bounds = if window.is_open() { formulas(rule) } else { describe(rule, window) };
    if !limit.is_relative() {
        return bounds;
    }
    match effective.and_then(|effective| effective.design).or(limit.nominal) {
        Some(design) => t!("limit.about_value", bounds, design = with_unit(Text::same(design), &rule.unit)),
        None => t!("limit.about_design", bounds),
    }
}

fn describe(rule: &Rule, window: Window) -> Text {
    let show = |value: Decimal| match &rule.takes {
        ValueKind::Scale { prefix, .. } => format!("{prefix}{value}"),
        _ if rule.limit.is_relative() => signed(value),
        _ => value.to_string(),
    };
    with_unit(window.describe(show), unit_of_bounds(rule))
}

fn formulas(rule: &Rule) -> Text {
    let limit = &rule.limit;
    let mut parts = Vec::new();
    if let Some(from) = limit.design {
        parts.push(match from {
            FromDesign::Minimum | FromDesign::MinimumIfGiven => t!("limit.at_least_design"),
            FromDesign::Bounds | FromDesign::LowerBound | FromDesign::BothBounds => t!("limit.design_bounds"),
            FromDesign::BoundsIfGiven => t!("limit.recorded"),
        });
    }
    let terms =
        [("≥ ", &limit.min), ("> ", &limit.above), ("≤ ", &limit.max), ("< ", &limit.below), ("±", &limit.within)];
    for (sign, term) in terms {
        if let Some(term) = term {
            let bound = Text::join([Text::same(sign), term.describe()], "", "");
            parts.push(with_unit(bound, unit_of_bounds(rule)));
        }
    }
    Text::join(parts, " and ", " 且 ")
}

fn unit_of_bounds(rule: &Rule) -> &str {
    if matches!(rule.limit.of, Basis::Percent | Basis::Share) { "%" } else { &rule.unit }
}

fn with_unit(number: Text, unit: &str) -> Text {
    let space = if unit == "°" { "" } else { " " };
    Text::join([number, Text::same(unit)], space, space)
}
