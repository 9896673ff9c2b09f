//! From lots to divisions (分部工程) and units (单位工程): each passes if all its parts do (JTG F80/1-2017 3.3).

use crate::model::{Lot, LotId, Status};
use std::collections::BTreeMap;

/// A division or a unit.
pub struct Whole {
    pub name: String,
    /// The unit that a division is in. None for a unit, and for a division that is in none.
    pub unit: Option<String>,
    pub verdict: Status,
    pub lots: Vec<LotId>,
    /// How many of them are neither passed nor failed.
    pub incomplete: usize,
}

impl Whole {
    fn new(name: &str, unit: Option<&str>) -> Whole {
        let unit = unit.map(str::to_owned);
        Whole { name: name.to_owned(), unit, verdict: Status::Pass, lots: Vec::new(), incomplete: 0 }
    }

    fn add(&mut self, lot: &Lot, verdict: Status) {
        self.verdict = self.verdict.max(verdict);
        self.incomplete += usize::from(verdict == Status::Incomplete);
        self.lots.push(lot.id.clone());
    }
}

/// Divisions are in order of their unit and name, and units in order of name.
#[derive(Default)]
pub struct Rollup {
    pub divisions: Vec<Whole>,
    pub units: Vec<Whole>,
}

/// `lots` are all the project's, each with its verdict.
pub fn roll_up(lots: &[(&Lot, Status)]) -> Rollup {
    let mut divisions = BTreeMap::new();
    let mut units = BTreeMap::new();
    for &(lot, verdict) in lots {
        let unit = lot.unit.as_deref().or_else(|| only_unit_of(lot.division.as_deref()?, lots));
        if let Some(division) = lot.division.as_deref() {
            divisions.entry((unit, division)).or_insert_with(|| Whole::new(division, unit)).add(lot, verdict);
        }
        if let Some(unit) = unit {
            units.entry(unit).or_insert_with(|| Whole::new(unit, None)).add(lot, verdict);
        }
    }
    Rollup { divisions: divisions.into_values().collect(), units: units.into_values().collect() }
}

/// The unit that a division's lots name. None if they name none, or several.
fn only_unit_of<'a>(division: &str, lots: &[(&'a Lot, Status)]) -> Option<&'a str> {
    let own = lots.iter().filter(|(lot, _)| lot.division.as_deref() == Some(division));
    let mut units = own.filter_map(|(lot, _)| lot.unit.as_deref());
    let first = units.next()?;
    units.all(|unit| unit == first).then_some(first)
}
