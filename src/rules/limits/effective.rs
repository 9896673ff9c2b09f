//! A rule's limit as it stands for one subject, once the design has had its say.

use super::{extremes::ExtremeWindows, tighten};
use crate::{
    model::{Status, Text},
    rules::pack::{Facts, FromDesign, Rule, Window, no_design_value},
};
use rust_decimal::Decimal;

#[derive(Clone, Debug)]
pub struct EffectiveLimit {
    /// The bounds that are known. A figure outside them fails, whatever else is missing.
    pub window: Window,
    /// The design value that deviations are taken from. None if nothing gives one.
    pub design: Option<Decimal>,
    /// Why a figure inside the window still cannot be called good. None if the limit is whole.
    pub missing: Option<Text>,
    /// True if the project has changed the standard's bounds.
    pub by_project: bool,
    /// True if it stands for several locations, each with a design value of its own.
    pub by_location: bool,
    /// None if any point may be made up for by the others.
    pub extremes: Option<ExtremeWindows>,
    advised: Window,
}

impl EffectiveLimit {
    /// `own_design` is a design value written on the reading's own row.
    pub fn new(rule: &Rule, facts: Facts, own_design: Option<Decimal>) -> EffectiveLimit {
        let limit = &rule.limit;
        let row = facts.design.get(&rule.id).cloned().unwrap_or_default();
        let standard = limit.standard_bounds(facts);
        let asked =
            if limit.has_bounds() { tighten::asked_bounds(limit, standard.window, &row) } else { Window::default() };

        let mut window = if limit.yields {
            Window { lower: asked.lower.or(standard.window.lower), upper: asked.upper.or(standard.window.upper) }
        } else {
            standard.window.narrowed(asked)
        };
        let asked_of_values = tighten::asked_extremes(limit, &row);
        let by_project = (window != standard.window && limit.design.is_none()) || asked_of_values.is_some();
        let extremes = limit.extremes.as_ref().map(|extremes| ExtremeWindows {
            value: extremes.value.window(facts).narrowed(asked_of_values.unwrap_or_default()),
            deviation: extremes.deviation.window(facts),
        });

        let mut missing = standard.missing;
        if let Some(from @ (FromDesign::Minimum | FromDesign::MinimumIfGiven)) = limit.design {
            match row.value.max(own_design).or(row.lower) {
                Some(least) => window = window.narrowed(Window::including(Some(least), None)),
                None if from == FromDesign::Minimum => missing = Some(no_design_value(&rule.id)),
                None => {}
            }
        }
        if limit.design.is_some_and(|from| lacks_bounds(from, asked)) {
            missing = Some(t!("finding.no_design_bounds", item = rule.id));
        }

        let design = limit.nominal.or(own_design).or(row.value);
        EffectiveLimit { window, design, missing, by_project, by_location: false, extremes, advised: limit.advised() }
    }

    /// `figure` is in the terms of the limit's `Basis`.
    pub fn judge(&self, figure: Decimal) -> Status {
        if !self.window.contains(figure) {
            Status::Fail
        } else if self.missing.is_some() {
            Status::Incomplete
        } else if !self.advised.contains(figure) {
            Status::Warn
        } else {
            Status::Pass
        }
    }
}

/// Whether the design has left out a bound that the standard leaves to it.
fn lacks_bounds(from: FromDesign, asked: Window) -> bool {
    match from {
        FromDesign::Bounds => asked.is_open(),
        FromDesign::LowerBound => asked.lower.is_none(),
        FromDesign::BothBounds => asked.lower.is_none() || asked.upper.is_none(),
        FromDesign::Minimum | FromDesign::MinimumIfGiven | FromDesign::BoundsIfGiven => false,
    }
}
