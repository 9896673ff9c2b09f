//! A rule's limit: as the pack states it, and as it stands for one subject once the design has had its say.

use super::{
    Status,
    pack::{Rule, ValueKind},
    term::{Facts, Term, no_design_value},
    tighten,
};
use crate::model::{
    Text,
    number::{self, signed},
};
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
    pub design: Option<FromDesign>,
    /// The standard's own design value.
    pub nominal: Option<Decimal>,
    /// A smaller reading is already the deviation from `nominal`.
    pub deviation_under: Option<Decimal>,
    /// The clause lets the design widen it.
    #[serde(default)]
    pub yields: bool,
    pub warn_under: Option<Decimal>,
    pub warn_over: Option<Decimal>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub value: Decimal,
    pub excluded: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Window {
    pub lower: Option<Edge>,
    pub upper: Option<Edge>,
}

impl Window {
    pub fn including(lower: Option<Decimal>, upper: Option<Decimal>) -> Window {
        let edge = |value| Edge { value, excluded: false };
        Window { lower: lower.map(edge), upper: upper.map(edge) }
    }

    pub fn within(distance: Decimal) -> Window {
        Window::including(Some(-distance), Some(distance))
    }

    pub fn contains(self, value: Decimal) -> bool {
        let beyond = |edge: Edge, outside: bool| outside || (edge.excluded && value == edge.value);
        !self.lower.is_some_and(|edge| beyond(edge, value < edge.value))
            && !self.upper.is_some_and(|edge| beyond(edge, value > edge.value))
    }

    /// What both allow.
    pub fn narrowed(self, other: Window) -> Window {
        Window {
            lower: self.lower.into_iter().chain(other.lower).max_by_key(|edge| (edge.value, edge.excluded)),
            upper: self.upper.into_iter().chain(other.upper).min_by_key(|edge| (edge.value, !edge.excluded)),
        }
    }

    pub fn edges(self) -> impl Iterator<Item = Decimal> + Clone {
        self.lower.into_iter().chain(self.upper).map(|edge| edge.value)
    }

    /// How near a value is to leaving the window; positive once it is outside.
    pub fn excess(self, value: Decimal) -> Decimal {
        let under = self.lower.map(|edge| edge.value.saturating_sub(value));
        under.into_iter().chain(self.upper.map(|edge| value.saturating_sub(edge.value))).max().unwrap_or_default()
    }

    pub fn describe(self, show: impl Fn(Decimal) -> String) -> Text {
        let show = |edge: Edge| show(number::brief(edge.value, 6));
        match (self.lower, self.upper) {
            (Some(lower), Some(upper)) if lower == (Edge { value: -upper.value, ..upper }) => {
                Text::same(format!("{}±{}", if upper.excluded { "< " } else { "" }, number::brief(upper.value, 6)))
            }
            (Some(lower), Some(upper)) if !lower.excluded && !upper.excluded => {
                t!("limit.range", lower = show(lower), upper = show(upper))
            }
            (lower, upper) => {
                let lower = lower.map(|edge| format!("{} {}", if edge.excluded { '>' } else { '≥' }, show(edge)));
                let upper = upper.map(|edge| format!("{} {}", if edge.excluded { '<' } else { '≤' }, show(edge)));
                Text::join(lower.into_iter().chain(upper), " and ", " 且 ")
            }
        }
    }
}

/// The limit that one subject is held to.
#[derive(Clone, Debug)]
pub struct EffectiveLimit {
    pub window: Window,
    /// The design value that deviations are taken from.
    pub design: Option<Decimal>,
    /// Why a reading inside the window still cannot be called good.
    pub missing: Option<Text>,
    /// Whether the project has changed the standard's bounds.
    pub by_project: bool,
    warn: Window,
}

impl EffectiveLimit {
    pub fn judge(&self, compared: Decimal) -> Status {
        if !self.window.contains(compared) {
            Status::Fail
        } else if self.missing.is_some() {
            Status::Incomplete
        } else if !self.warn.contains(compared) {
            Status::Warn
        } else {
            Status::Pass
        }
    }
}

impl Limit {
    pub fn is_relative(&self) -> bool {
        matches!(self.of, Basis::Deviation | Basis::Percent)
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        [&self.min, &self.max, &self.above, &self.below, &self.within].into_iter().flatten()
    }

    pub fn has_bounds(&self) -> bool {
        self.terms().next().is_some() || self.design.is_some()
    }

    /// The standard's bounds, as far as they can be worked out, and what is missing for the rest.
    pub fn built_in(&self, facts: Facts) -> (Window, Option<Text>) {
        let mut missing = None;
        let mut edge = |term: &Option<Term>, excluded| {
            let value = term.as_ref()?.value(facts).map_err(|what| missing = Some(what)).ok()?;
            Some(Edge { value, excluded })
        };
        let included = Window { lower: edge(&self.min, false), upper: edge(&self.max, false) };
        let excluded = Window { lower: edge(&self.above, true), upper: edge(&self.below, true) };
        let within = edge(&self.within, false).map(|edge| Window::within(edge.value)).unwrap_or_default();
        (included.narrowed(excluded).narrowed(within), missing)
    }
}

impl Rule {
    /// `own_design` is a design value written on the reading's own row.
    pub fn standing(&self, facts: Facts, own_design: Option<Decimal>) -> EffectiveLimit {
        let limit = &self.limit;
        let row = facts.design.get(&self.id).cloned().unwrap_or_default();
        let (built_in, mut missing) = limit.built_in(facts);
        let asked = if limit.has_bounds() { tighten::bounds(limit, built_in, &row) } else { Window::default() };
        let mut window = built_in.narrowed(asked);
        if limit.yields {
            window = Window { lower: asked.lower.or(built_in.lower), upper: asked.upper.or(built_in.upper) };
        }
        let by_project = window != built_in && limit.design.is_none();
        let no_bounds = || t!("finding.no_design_bounds", item = self.id);
        match limit.design {
            Some(FromDesign::Minimum) => match row.value.max(own_design).or(row.lower) {
                Some(least) => window = window.narrowed(Window::including(Some(least), None)),
                None => missing = Some(no_design_value(&self.id)),
            },
            Some(FromDesign::Bounds) if asked.edges().count() == 0 => missing = Some(no_bounds()),
            Some(FromDesign::LowerBound) if asked.lower.is_none() => missing = Some(no_bounds()),
            Some(FromDesign::BothBounds) if asked.edges().count() < 2 => missing = Some(no_bounds()),
            _ => {}
        }
        let design = limit.nominal.or(own_design).or(row.value);
        EffectiveLimit {
            window,
            design,
            missing,
            by_project,
            warn: Window::including(limit.warn_under, limit.warn_over),
        }
    }

    /// The requirement in words: with a subject's numbers in it where it has them, else as the pack states it.
    pub fn requirement(&self, standing: Option<&EffectiveLimit>) -> Text {
        let limit = &self.limit;
        if self.takes == ValueKind::YesNo {
            return self.says.clone().unwrap_or_else(|| t!("limit.met"));
        }
        let no_design = Default::default();
        let fixed = limit.design.is_none() && limit.terms().all(|term| matches!(term, Term::Number(_)));
        let window = match standing {
            Some(standing) if standing.missing.is_none() => Some(standing.window),
            _ => fixed.then(|| limit.built_in(Facts { design: &no_design, grade: None }).0),
        };
        let show = |value: Decimal| match &self.takes {
            ValueKind::Scale { prefix, .. } => format!("{prefix}{value}"),
            _ if limit.is_relative() => signed(value),
            _ => value.to_string(),
        };
        let unit = if matches!(limit.of, Basis::Percent | Basis::Share) { "%" } else { &self.unit };
        let mut bounds = match window.filter(|window| *window != Window::default()) {
            Some(window) => with_unit(&window.describe(show), unit),
            None => self.formulas(unit),
        };
        if limit.is_relative() {
            bounds = match standing.and_then(|standing| standing.design).or(limit.nominal) {
                Some(design) => t!("limit.about_value", bounds, design = with_unit(&Text::same(design), &self.unit)),
                None => t!("limit.about_design", bounds),
            };
        }
        let advised = Window::including(limit.warn_under, limit.warn_over).describe(show);
        let advised = (!advised.is_empty()).then(|| t!("limit.advised", bounds = with_unit(&advised, unit)));
        let stated = match &self.says {
            Some(says) => Text::build(|lang| says.get(lang).replace("{limit}", bounds.get(lang))),
            None => bounds,
        };
        Text::clauses([stated].into_iter().chain(advised))
    }

    fn formulas(&self, unit: &str) -> Text {
        let Limit { min, max, above, below, within, design, .. } = &self.limit;
        let terms = [("≥ ", min), ("> ", above), ("≤ ", max), ("< ", below), ("±", within)];
        let terms = terms.into_iter().filter_map(|(sign, term)| {
            Some(with_unit(&Text::join([Text::same(sign), term.as_ref()?.describe()], "", ""), unit))
        });
        let design = design.map(|from| match from {
            FromDesign::Minimum => t!("limit.at_least_design"),
            FromDesign::Bounds | FromDesign::LowerBound | FromDesign::BothBounds => t!("limit.design_bounds"),
            FromDesign::BoundsIfGiven => t!("limit.recorded"),
        });
        Text::join(design.into_iter().chain(terms), " and ", " 且 ")
    }
}

pub fn with_unit(number: &Text, unit: &str) -> Text {
    let space = if unit == "°" { "" } else { " " };
    if number.is_empty() { Text::default() } else { Text::join([number, &Text::same(unit)], space, space) }
}
