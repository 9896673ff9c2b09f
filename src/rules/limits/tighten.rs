//! A project may raise a level, narrow a limit or sample more often. It may not loosen a rule.
//!
//! An import refuses a design row that tries. Judging does not rely on that: it always takes the stricter of the two.

use crate::{
    model::{Col, Design, DesignValue, Level, LotRecords, Text, Word, number},
    rules::pack::{Basis, Facts, Grade, Hold, Limit, Need, Registry, Rule, Window},
};
use rust_decimal::Decimal;

/// The column of a design row that is at fault, and why.
pub type Objection = (Col, Text);

/// A design row's `lower` and `upper`, in the terms of the rule's own bounds.
///
/// On a tolerance they may be written as deviations (-2, 2) or as values (33, 37 about a design value of 35).
pub(super) fn asked_bounds(limit: &Limit, standard: Window, row: &DesignValue) -> Window {
    if limit.of == Basis::Magnitude {
        let other_way = row.lower.filter(|lower| *lower < Decimal::ZERO).map(|lower| -lower);
        return Window::including(None, row.upper.into_iter().chain(other_way).min());
    }
    if asked_extremes(limit, row).is_some() {
        return Window::default();
    }
    let written = Window::including(row.lower, row.upper);
    let Some(design) = limit.nominal.or(row.value) else { return written };
    if !limit.is_relative() || !written.contains(design) {
        return written;
    }

    let from_design = |value: Decimal| match limit.of {
        Basis::Percent => number::percent(value - design, design.abs()),
        _ => Some(value - design),
    };
    let as_values = Window::including(row.lower.and_then(from_design), row.upper.and_then(from_design));
    let could_be_deviations = stays_inside(written, standard) && written.contains(Decimal::ZERO);
    let is_near_design = written.edges().all(|edge| (edge - design).abs() < edge.abs());
    if stays_inside(as_values, standard) || (is_near_design && !could_be_deviations) { as_values } else { written }
}

/// A design row's `lower` and `upper`, where they bound every reading itself, as a least cover does. That is so on a
/// tolerance that needs no design value, if they are too great for deviations and have no design value between them.
pub(super) fn asked_extremes(limit: &Limit, row: &DesignValue) -> Option<Window> {
    let written = Window::including(row.lower, row.upper);
    if !limit.if_designed || written.is_open() || row.value.is_some_and(|design| written.contains(design)) {
        return None;
    }
    let tolerance = limit.fixed_window().most()?;
    let least_value = limit.extremes.as_ref()?.value.window(Facts { design: &Design::default(), grade: None }).least();
    written.edges().all(|edge| edge > tolerance && Some(edge) >= least_value).then_some(written)
}

/// Whether no bound of `asked` lies beyond the standard's. One that equals an excluded bound does not.
fn stays_inside(asked: Window, standard: Window) -> bool {
    let closed = Window::including(standard.least(), standard.most());
    asked.edges().all(|edge| closed.contains(edge))
}

/// The sampling interval that a subject is held to: the standard's, or the project's if that is closer.
pub fn sampling_interval(rule: &Rule, need: &Need, design: &Design) -> Decimal {
    match design.get(&rule.id).and_then(|row| row.per) {
        Some(asked) if asked > Decimal::ZERO => asked.min(need.per),
        _ => need.per,
    }
}

/// The ways in which a lot may complete its steam hold, from the coolest, each lengthened to the project's least hours.
/// There are none for a type of lot that has no cure.
pub fn holds(registry: &Registry, records: &LotRecords) -> Vec<Hold> {
    let lot_type = records.lot.lot_type;
    let least_hours = registry.hold_rule(lot_type).and_then(|rule| records.design.get(&rule.id)?.lower);
    registry.curing_terms(lot_type).map_or_else(Vec::new, |terms| terms.holds_of_at_least(least_hours))
}

/// What is wrong with the design's row for this rule. None if it has no row, or a sound one.
pub fn objection(rule: &Rule, design: &Design, grade: Option<&Grade>) -> Option<Objection> {
    let row = design.get(&rule.id)?;
    let standard = rule.limit.standard_bounds(Facts { design, grade }).window;
    to_level(rule, row)
        .or_else(|| to_frequency(rule, row))
        .or_else(|| to_value(rule, row, standard))
        .or_else(|| to_bounds(rule, row, standard))
}

fn loosens(rule: &Rule, column: Col, standard: Text) -> Objection {
    (column, t!("input.loosens", item = rule.id, clause = rule.cited(), standard))
}

fn to_level(rule: &Rule, row: &DesignValue) -> Option<Objection> {
    (row.level? < rule.level).then(|| loosens(rule, Col::Level, rule.level.name()))
}

fn to_frequency(rule: &Rule, row: &DesignValue) -> Option<Objection> {
    let per = row.per?;
    match &rule.need {
        Some(need) if need.of.is_some() => (per > need.per).then(|| loosens(rule, Col::Per, need.describe())),
        _ => Some((Col::Per, t!("input.no_frequency", item = rule.id))),
    }
}

/// A design value must itself meet a limit that binds and is not taken from it.
fn to_value(rule: &Rule, row: &DesignValue, standard: Window) -> Option<Objection> {
    let binds = rule.level != Level::Advice && !rule.limit.is_relative() && rule.limit.design.is_none();
    (binds && !standard.contains(row.value?)).then(|| loosens(rule, Col::Value, rule.requirement(None)))
}

fn to_bounds(rule: &Rule, row: &DesignValue, standard: Window) -> Option<Objection> {
    let limit = &rule.limit;
    let first_bound = match (row.lower, row.upper) {
        (Some(_), _) => Col::Lower,
        (None, Some(_)) => Col::Upper,
        (None, None) => return None,
    };
    let has_idle_lower = limit.of == Basis::Magnitude && row.lower > Some(Decimal::ZERO);
    let has_idle_upper = row.upper.is_some() && !rule.method.takes_upper_bound();
    if !limit.has_bounds() || has_idle_lower || has_idle_upper {
        return Some((first_bound, t!("input.no_bounds", item = rule.id)));
    }

    let asked = asked_bounds(limit, standard, row);
    if !limit.yields && !stays_inside(asked, standard) {
        let lower_is_fine = stays_inside(Window { upper: None, ..asked }, standard);
        let column = if lower_is_fine && row.upper.is_some() { Col::Upper } else { Col::Lower };
        return Some(loosens(rule, column, rule.requirement(None)));
    }

    if limit.design.is_some() && row.upper.is_some() && row.value.is_some_and(|value| !asked.contains(value)) {
        return Some((first_bound, t!("input.value_outside_bounds", item = rule.id)));
    }
    None
}

/// Whether a design row's `value` has any bearing on the rule.
pub fn uses_value(rule: &Rule) -> bool {
    let limit = &rule.limit;
    (limit.is_relative() && limit.nominal.is_none())
        || limit.design.is_some()
        || rule.method.is_strength()
        || limit.terms().any(|term| term.design_items().contains(&rule.id.as_str()))
}
