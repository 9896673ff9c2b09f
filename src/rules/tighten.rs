//! A project may raise a level, narrow a limit or sample more often. It may not loosen a rule.
//!
//! Intake refuses a design row that tries. Judging does not rely on that: it always takes the stricter of the two.

use super::{
    limit::{Basis, Limit, Window},
    pack::{Grade, Rule},
    term::Facts,
};
use crate::model::{Col, Design, DesignValue, Level, Text, number};
use rust_decimal::Decimal;

/// A design row's `lower` and `upper`, in the terms of the rule's own bounds.
///
/// On a tolerance they may be written as deviations (-2, 2) or as values (33, 37 about a design value of 35).
pub(super) fn bounds(limit: &Limit, built_in: Window, row: &DesignValue) -> Window {
    let written = Window::including(row.lower, row.upper);
    if limit.of == Basis::Magnitude {
        return Window::including(
            None,
            row.upper.into_iter().chain(row.lower.filter(|l| *l < Decimal::ZERO).map(|l| -l)).min(),
        );
    }
    let about = limit.nominal.or(row.value).filter(|design| limit.is_relative() && written.contains(*design));
    let Some(design) = about else { return written };
    let from_design = |value: Decimal| match limit.of {
        Basis::Percent => number::percent(value - design, design.abs()),
        _ => Some(value - design),
    };
    let as_values = Window::including(row.lower.and_then(from_design), row.upper.and_then(from_design));
    let could_be_deviations = stays_inside(written, built_in) && written.contains(Decimal::ZERO);
    let near_design = written.edges().all(|edge| (edge - design).abs() < edge.abs());
    if stays_inside(as_values, built_in) || (near_design && !could_be_deviations) { as_values } else { written }
}

fn stays_inside(asked: Window, built_in: Window) -> bool {
    let closed = Window::including(built_in.lower.map(|edge| edge.value), built_in.upper.map(|edge| edge.value));
    asked.edges().all(|edge| closed.contains(edge))
}

/// What is wrong with the design's row for this rule, with the column that it is wrong in.
pub fn objection(rule: &Rule, design: &Design, grade: Option<&Grade>) -> Option<(Col, Text)> {
    let row = design.get(&rule.id)?;
    let loosens =
        |column, standard: Text| Some((column, t!("input.loosens", item = rule.id, clause = rule.cited(), standard)));
    if row.level.is_some_and(|level| level < rule.level) {
        return loosens(Col::Level, crate::model::Word::name(rule.level));
    }
    match (row.per, rule.need.as_ref().filter(|need| need.of.is_some())) {
        (Some(per), Some(need)) if per > need.per => return loosens(Col::Per, need.describe()),
        (Some(_), None) => {
            return Some((Col::Per, t!("input.no_frequency", item = rule.id)));
        }
        _ => {}
    }
    let limit = &rule.limit;
    let (built_in, _) = limit.built_in(Facts { design, grade });
    let binds = rule.level != Level::Advice && !limit.is_relative() && limit.design.is_none();
    if binds && row.value.is_some_and(|value| !built_in.contains(value)) {
        return loosens(Col::Value, rule.requirement(None));
    }
    let column = if row.lower.is_some() { Col::Lower } else { row.upper.map(|_| Col::Upper)? };
    let one_sided = limit.of == Basis::Magnitude && row.lower > Some(Decimal::ZERO);
    if !limit.has_bounds() || one_sided || (row.upper.is_some() && !rule.method.takes_upper_bound()) {
        return Some((column, t!("input.no_bounds", item = rule.id)));
    }
    let asked = bounds(limit, built_in, row);
    if !limit.yields && !stays_inside(asked, built_in) {
        let lower_is_fine = stays_inside(Window { upper: None, ..asked }, built_in);
        let column = if lower_is_fine && row.upper.is_some() { Col::Upper } else { Col::Lower };
        return loosens(column, rule.requirement(None));
    }
    let outside =
        limit.design.is_some() && row.value.is_some_and(|value| !asked.contains(value) && row.upper.is_some());
    outside.then(|| (column, t!("input.value_outside_bounds", item = rule.id)))
}

/// Whether a design row's `value` has any bearing on the rule.
pub fn uses_value(rule: &Rule) -> bool {
    let limit = &rule.limit;
    (limit.is_relative() && limit.nominal.is_none())
        || limit.design.is_some()
        || rule.method.is_strength()
        || limit.terms().any(|term| term.design_items().contains(&rule.id.as_str()))
}
