//! A working: the steps of a calculation, each with its formula and its clause.

use super::figures;
use crate::{
    analysis::{input::units, numeric::to_tenth},
    model::Text,
    report::calculation::Table,
};
use serde_json::{Map, Value};

/// With more cases than this, their columns are narrowed.
const MOST_WIDE_CASES: usize = 3;

/// One line of a working.
#[derive(Clone)]
pub struct WorkingStep {
    /// Its name in JSON, which ends in the unit that it is shown in.
    pub key: &'static str,
    pub name: Text,
    /// In the working's units.
    pub value: f64,
    formula: String,
    clause: &'static str,
}

/// A step, to be completed with `by`. The end of `key` names the unit that it is shown in; see `units`.
pub fn step(key: &'static str, name: Text, value: f64) -> WorkingStep {
    WorkingStep { key, name, value, formula: String::new(), clause: "" }
}

impl WorkingStep {
    /// Gives the step its formula, and the clause or the equation that this comes from.
    pub fn by(self, formula: &str, clause: &'static str) -> WorkingStep {
        WorkingStep { formula: formula.to_owned(), clause, ..self }
    }

    /// Its name, with its unit.
    pub fn title(&self) -> Text {
        units::titled(&self.name, self.key)
    }
}

/// Each step's value under its key.
pub fn json(steps: &[WorkingStep]) -> Map<String, Value> {
    steps.iter().map(|step| (step.key.to_owned(), figures::number(step.key, step.value))).collect()
}

/// The working of a calculation that has one case.
pub fn table(steps: &[WorkingStep]) -> Table {
    side_by_side(t!("analysis.working"), &[(t!("analysis.value"), steps)])
}

/// The same steps worked for one or more cases, a titled column to a case.
pub fn side_by_side(heading: Text, cases: &[(Text, &[WorkingStep])]) -> Table {
    let width = if cases.len() > MOST_WIDE_CASES { 39.0 } else { 52.0 };
    let mut columns =
        vec![(130.0, t!("analysis.quantity")), (170.0, t!("analysis.formula")), (52.0, t!("analysis.clause"))];
    columns.extend(cases.iter().map(|(title, _)| (width, title.clone())));

    let mut rows = Vec::new();
    for (at, first) in cases[0].1.iter().enumerate() {
        let values: Vec<f64> = cases.iter().map(|(_, steps)| steps[at].value).collect();
        rows.push(row(first, &values));
    }
    Table { heading, columns, rows }
}

fn row(step: &WorkingStep, values: &[f64]) -> Vec<Text> {
    // Stresses that the standard rounds to a tenth are not shown as if they were known better.
    let in_tenths = step.key.ends_with("_mpa") && values.iter().all(|value| to_tenth(*value) == *value);
    let mut row = vec![step.title(), Text::same(&step.formula), Text::same(step.clause)];
    for value in values {
        row.push(if in_tenths { Text::same(format!("{value:.1}")) } else { figures::shown(step.key, *value) });
    }
    row
}
