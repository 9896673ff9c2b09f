//! The numbers that a calculation is given: each held to its range, and listed for the sheet.

use super::figures::{titled, unit};
use crate::{error::Result, model::Text, report::calculation::Table};
use std::ops::RangeInclusive;

/// In the unit that the key names. Each is wide enough for any real work, and catches a slip of the unit.
pub type Range = RangeInclusive<f64>;

pub const LENGTH: Range = 1.0..=50_000.0;
pub const AREA: Range = 1.0..=1e8;
pub const STEEL: Range = 100.0..=2500.0;
pub const COMPRESSIVE: Range = 20.0..=400.0;
pub const TENSILE: Range = 1.0..=30.0;
pub const MODULUS: Range = 10.0..=100.0;
pub const ORIENTATION: Range = 1.0..=2.0;

/// Every problem is gathered before any is reported. A value with a problem is stood in for, and never worked.
#[derive(Default)]
pub struct Inputs {
    rows: Vec<Vec<Text>>,
    problems: Vec<Text>,
}

impl Inputs {
    pub fn object(&mut self, place: &str, why: Text) {
        self.problems.push(Text::join([Text::same(place), why], ": ", "："));
    }

    /// For a condition between values, which means nothing once one of them has been stood in for.
    pub fn require(&mut self, holds: bool, place: &str, why: Text) {
        if !holds && self.problems.is_empty() {
            self.object(place, why);
        }
    }

    pub fn list(&mut self, place: &str, name: Text, value: Text, is_given: bool) {
        let value = if is_given { value } else { t!("analysis.by_default", value) };
        self.rows.push(vec![name, Text::same(place), value]);
    }

    /// The value in the working's units. `place` ends in its unit, as a key or as an option.
    pub fn take(&mut self, place: &str, name: Text, value: f64, is_given: bool, range: Range) -> f64 {
        let key = place.replace('-', "_");
        let ((unit, size), (least, most)) = (unit(&key), (*range.start(), *range.end()));
        if !range.contains(&value) {
            let value = if value.abs() < 1e15 { value.to_string() } else { format!("{value:e}") };
            let (least, most) = (least.to_string(), format!("{most} {unit}"));
            self.object(place, t!("analysis.out_of_range", value, name, least, most = most.trim_end()));
            return *range.end() * size;
        }
        self.list(place, titled(&name, &key), Text::same(value), is_given);
        value * size
    }

    pub fn given(&mut self, place: &str, name: Text, value: f64, range: Range) -> f64 {
        self.take(place, name, value, true, range)
    }

    pub fn or(&mut self, place: &str, name: Text, value: Option<f64>, usual: f64, range: Range) -> f64 {
        // A default that follows from a faulty value is not a second fault.
        let usual = usual.clamp(*range.start(), *range.end());
        self.take(place, name, value.unwrap_or(usual), value.is_some(), range)
    }

    /// The table of them all, or every problem with them, each after the name of their `file`.
    pub fn finish(self, file: Option<&str>) -> Result<Table> {
        if !self.problems.is_empty() {
            let placed =
                self.problems.iter().map(|why| Text::join(file.map(Text::same).iter().chain([why]), ", ", "，"));
            return Err(Text::join(placed, "\n", "\n").into());
        }
        let columns = vec![(5.0, t!("analysis.quantity")), (4.0, t!("analysis.given_as")), (3.0, t!("analysis.value"))];
        Ok(Table { heading: t!("analysis.inputs"), columns, rows: self.rows })
    }
}
