//! The values that a calculation is given: each held to its range, and listed for the sheet.

use super::{ranges::InputRange, units};
use crate::{error::Result, model::Text};

/// A refused number is quoted in full up to this size, and beyond it with an exponent.
const MOST_IN_FULL: f64 = 1e15;

/// One input, as the sheet lists it.
pub struct ListedInput {
    pub name: Text,
    /// The option or the key that gives it.
    pub place: String,
    pub value: Text,
    /// Whether it was left out, and is the usual value.
    pub by_default: bool,
}

/// Gathers every problem before any is reported. A value with a problem is stood in for, and never worked.
#[derive(Default)]
pub(super) struct Inputs {
    listed: Vec<ListedInput>,
    problems: Vec<Text>,
}

impl Inputs {
    pub fn report_problem(&mut self, place: &str, why: Text) {
        self.problems.push(Text::labelled(place, why));
    }

    /// Checks a condition between values, unless one of them may have been stood in for.
    pub fn require(&mut self, holds: bool, place: &str, why: Text) {
        if !holds && self.problems.is_empty() {
            self.report_problem(place, why);
        }
    }

    /// Lists an input that is not a number.
    pub fn list(&mut self, place: &str, name: Text, value: Text, by_default: bool) {
        self.listed.push(ListedInput { name, place: place.to_owned(), value, by_default });
    }

    /// A yes or a no, which is no unless it is given.
    pub fn flag(&mut self, place: &str, name: Text, given: Option<bool>) -> bool {
        let is_set = given.unwrap_or(false);
        let value = if is_set { t!("analysis.yes") } else { t!("analysis.no") };
        self.list(place, name, value, given.is_none());
        is_set
    }

    /// A number in the working's units. `place` ends in its unit, as a key or as an option.
    pub fn number(&mut self, place: &str, name: Text, value: f64, range: InputRange) -> f64 {
        self.number_or(place, name, Some(value), value, range)
    }

    /// As `number`, with the `usual` value where none is given.
    pub fn number_or(&mut self, place: &str, name: Text, given: Option<f64>, usual: f64, range: InputRange) -> f64 {
        let key = place.replace('-', "_");
        // A default that follows from a faulty value is not a second fault.
        let value = given.unwrap_or_else(|| usual.clamp(*range.start(), *range.end()));
        if !range.contains(&value) {
            self.report_problem(place, out_of_range(&key, &name, value, &range));
            return *range.end() * units::size(&key);
        }
        self.list(place, units::titled(&name, &key), Text::same(value), given.is_none());
        value * units::size(&key)
    }

    /// All the inputs, or every problem with them, each after the name of the `file` if they came from one.
    pub fn finish(self, file: Option<&str>) -> Result<Vec<ListedInput>> {
        if self.problems.is_empty() {
            return Ok(self.listed);
        }
        let placed = self.problems.into_iter().map(|why| match file {
            Some(file) => Text::join([Text::same(file), why], ", ", "，"),
            None => why,
        });
        Err(Text::join(placed, "\n", "\n").into())
    }
}

fn out_of_range(key: &str, name: &Text, value: f64, range: &InputRange) -> Text {
    let value = if value.abs() < MOST_IN_FULL { value.to_string() } else { format!("{value:e}") };
    let least = range.start().to_string();
    let most = units::with_symbol(range.end().to_string(), key);
    t!("analysis.out_of_range", value, name, least, most)
}
