//! A number in a pack that may depend on the grade or on design values.

use super::tables::Grade;
use crate::model::{Design, Text};
use rust_decimal::Decimal;
use serde::Deserialize;

#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, expecting = "a number, or a table such as { design = \"item\" }")]
pub enum Term {
    Number(Decimal),
    Formula(Box<Formula>),
}

#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Formula {
    /// The design value of this item.
    Design(String),
    /// This figure of the subject's grade.
    Grade(String),
    Sum(Vec<Term>),
    Product(Vec<Term>),
    /// The first that is known.
    First(Vec<Term>),
    /// The greatest of those that are known.
    Greatest(Vec<Term>),
    /// The least of those that are known.
    Least(Vec<Term>),
    /// The second of the first pair that `on` is under, or up to; else `otherwise`.
    Steps {
        on: Term,
        #[serde(default)]
        under: Vec<[Decimal; 2]>,
        #[serde(default)]
        up_to: Vec<[Decimal; 2]>,
        otherwise: Term,
    },
}

/// What a term is worked out from.
#[derive(Clone, Copy)]
pub struct Facts<'a> {
    pub design: &'a Design,
    /// None if the subject states no grade that the packs know.
    pub grade: Option<&'a Grade>,
}

/// Says that a design value is missing, and where to give it.
pub fn no_design_value(item: &str) -> Text {
    t!("finding.no_design_value", item)
}

impl Term {
    /// Its value, or what is missing.
    pub fn value(&self, facts: Facts) -> Result<Decimal, Text> {
        let formula = match self {
            Term::Number(number) => return Ok(*number),
            Term::Formula(formula) => formula.as_ref(),
        };
        match formula {
            Formula::Design(item) => facts.design.value(item).ok_or_else(|| no_design_value(item)),
            Formula::Grade(figure) => {
                facts.grade.and_then(|grade| grade.get(figure)).copied().ok_or_else(|| t!("finding.no_grade"))
            }
            Formula::Sum(terms) => combine(terms, facts, Decimal::ZERO, Decimal::checked_add),
            Formula::Product(terms) => Ok(combine(terms, facts, Decimal::ONE, Decimal::checked_mul)?.normalize()),
            Formula::First(terms) => choose(terms, facts, |first, _| first),
            Formula::Greatest(terms) => choose(terms, facts, Decimal::max),
            Formula::Least(terms) => choose(terms, facts, Decimal::min),
            Formula::Steps { on, under, up_to, otherwise } => {
                let on = on.value(facts)?;
                let step = under.iter().find(|[edge, _]| on < *edge).or(up_to.iter().find(|[edge, _]| on <= *edge));
                match step {
                    Some([_, value]) => Ok(*value),
                    None => otherwise.value(facts),
                }
            }
        }
    }

    /// The formula in words, for where there are no facts to put in it.
    pub fn describe(&self) -> Text {
        let formula = match self {
            Term::Number(number) => return Text::same(number),
            Term::Formula(formula) => formula.as_ref(),
        };
        let each = |terms: &[Term]| terms.iter().map(Term::describe).collect::<Vec<_>>();
        match formula {
            Formula::Design(item) => t!("limit.design_of", item),
            Formula::Grade(property) => t!("limit.grade_of", property),
            Formula::Sum(terms) => t!("limit.bracket", terms = Text::join(each(terms), " + ", " + ")),
            Formula::Product(terms) => Text::join(each(terms), " × ", " × "),
            Formula::First(terms) => t!("limit.bracket", terms = Text::join(each(terms), ", else ", "，否则取")),
            Formula::Greatest(terms) => t!("limit.greatest", terms = Text::list(each(terms))),
            Formula::Least(terms) => t!("limit.least", terms = Text::list(each(terms))),
            Formula::Steps { on, under, up_to, otherwise } => {
                let under = under.iter().map(|[edge, value]| format!("< {edge}: {value}"));
                let up_to = up_to.iter().map(|[edge, value]| format!("≤ {edge}: {value}"));
                let steps = Text::list(under.chain(up_to));
                t!("limit.steps", on = on.describe(), steps, otherwise = otherwise.describe())
            }
        }
    }

    /// The items whose design values it uses.
    pub fn design_items(&self) -> Vec<&str> {
        let Term::Formula(formula) = self else { return Vec::new() };
        match formula.as_ref() {
            Formula::Design(item) => vec![item],
            Formula::Grade(_) => Vec::new(),
            Formula::Sum(terms)
            | Formula::Product(terms)
            | Formula::First(terms)
            | Formula::Greatest(terms)
            | Formula::Least(terms) => terms.iter().flat_map(Term::design_items).collect(),
            Formula::Steps { on, otherwise, .. } => [on, otherwise].into_iter().flat_map(Term::design_items).collect(),
        }
    }
}

/// All the terms together. Each must be known.
fn combine(
    terms: &[Term],
    facts: Facts,
    start: Decimal,
    step: fn(Decimal, Decimal) -> Option<Decimal>,
) -> Result<Decimal, Text> {
    let mut so_far = start;
    for term in terms {
        so_far = step(so_far, term.value(facts)?).ok_or_else(|| t!("finding.too_large"))?;
    }
    Ok(so_far)
}

/// One of the terms that are known. If none is, what the last one lacks.
fn choose(terms: &[Term], facts: Facts, pick: fn(Decimal, Decimal) -> Decimal) -> Result<Decimal, Text> {
    if let Some(chosen) = terms.iter().filter_map(|term| term.value(facts).ok()).reduce(pick) {
        return Ok(chosen);
    }
    terms.last().ok_or_else(|| t!("finding.too_large"))?.value(facts)
}
