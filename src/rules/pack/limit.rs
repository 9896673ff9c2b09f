//! A rule's limit, as its pack states it.

use super::{
    extremes::Extremes,
    term::{Facts, Term},
    window::Window,
};
use crate::model::{Design, Text};
use rust_decimal::Decimal;
use serde::Deserialize;

/// What the bounds are bounds on.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum Basis {
    #[default]
    Value,
    /// The value whatever its sign: an offset either way, a hollow or a hump.
    Magnitude,
    /// The value less the design value.
    Deviation,
    /// The deviation as a percentage of the design value.
    Percent,
    /// A count as a percentage of its `out_of`.
    Share,
}

/// What the standard leaves to the design.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum FromDesign {
    /// The design `value` is the least allowed.
    Minimum,
    MinimumIfGiven,
    /// The design must give `lower`, `upper` or both.
    Bounds,
    /// It must give `lower`, and may give `upper`.
    LowerBound,
    BothBounds,
    BoundsIfGiven,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Limit {
    #[serde(default)]
    pub of: Basis,
    /// `min` and `max` include the limit; `above` and `below` exclude it; `within` is ± and includes it.
    pub min: Option<Term>,
    pub max: Option<Term>,
    pub above: Option<Term>,
    pub below: Option<Term>,
    pub within: Option<Term>,
    /// True if a reading with no design value is held to the `extremes` alone, rather than left unjudged.
    #[serde(default)]
    pub if_designed: bool,
    /// None if any point may be made up for by the others.
    pub extremes: Option<Extremes>,
    /// None if the standard gives all the bounds itself.
    pub design: Option<FromDesign>,
    /// The standard's own design value.
    pub nominal: Option<Decimal>,
    /// A smaller reading is already the deviation from `nominal`.
    pub deviation_under: Option<Decimal>,
    /// True if the clause lets the design widen it.
    #[serde(default)]
    pub yields: bool,
    /// A conforming reading under `warn_under` or over `warn_over` is warned of.
    pub warn_under: Option<Decimal>,
    pub warn_over: Option<Decimal>,
}

/// The standard's bounds, as far as they can be worked out.
pub struct StandardBounds {
    pub window: Window,
    /// What the other bounds lack. None if all are in the window.
    pub missing: Option<Text>,
}

impl Limit {
    /// Whether it is taken from a design value.
    pub fn is_relative(&self) -> bool {
        matches!(self.of, Basis::Deviation | Basis::Percent)
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        [&self.min, &self.max, &self.above, &self.below, &self.within].into_iter().flatten()
    }

    pub fn has_bounds(&self) -> bool {
        self.terms().next().is_some() || self.design.is_some()
    }

    /// What is not warned of.
    pub fn advised(&self) -> Window {
        Window::including(self.warn_under, self.warn_over)
    }

    pub fn standard_bounds(&self, facts: Facts) -> StandardBounds {
        let known = |term: &Option<Term>| term.as_ref()?.value(facts).ok();
        let included = Window::including(known(&self.min), known(&self.max));
        let excluded = Window::excluding(known(&self.above), known(&self.below));
        let within = known(&self.within).map(Window::within).unwrap_or_default();
        StandardBounds {
            window: included.narrowed(excluded).narrowed(within),
            missing: self.terms().filter_map(|term| term.value(facts).err()).last(),
        }
    }

    /// The standard's bounds that need no design value and no grade.
    pub fn fixed_window(&self) -> Window {
        self.standard_bounds(Facts { design: &Design::default(), grade: None }).window
    }
}
