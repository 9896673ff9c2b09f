//! Bounds that no single point may break, whatever share of the points conform (JTG F80/1-2017 3.2.5, 规定极值).

use super::{
    term::{Facts, Term},
    window::Window,
};
use serde::Deserialize;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Extremes {
    /// On the reading itself.
    pub value: Bounds,
    /// On the reading less its design value, where it has one.
    pub deviation: Bounds,
}

/// Both include the figure. Each must have a value whatever the design leaves out, by way of `first` or `greatest`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bounds {
    min: Option<Term>,
    max: Option<Term>,
}

impl Extremes {
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        [&self.value.min, &self.value.max, &self.deviation.min, &self.deviation.max].into_iter().flatten()
    }
}

impl Bounds {
    /// What they allow a subject with these facts.
    pub fn window(&self, facts: Facts) -> Window {
        let known = |term: &Option<Term>| term.as_ref()?.value(facts).ok();
        Window::including(known(&self.min), known(&self.max))
    }
}
