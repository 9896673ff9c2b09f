//! From lots to divisions (分部工程) and units (单位工程): each passes if all its parts do (JTG F80/1-2017 3.3).

use super::Status;
use crate::model::{Lot, LotId};
use std::collections::BTreeMap;

pub struct Whole {
    pub name: String,
    /// The unit that a division is in.
    pub unit: Option<String>,
    pub verdict: Status,
    pub lots: Vec<LotId>,
    /// How many of them are neither passed nor failed.
    pub incomplete: usize,
}

#[derive(Default)]
pub struct Rollup {
    pub divisions: Vec<Whole>,
    pub units: Vec<Whole>,
}

pub fn roll_up(lots: &[(&Lot, Status)]) -> Rollup {
    // A lot that names its division and no unit is in that division's unit, if the division has just one.
    let unit_of = |lot: &Lot| {
        let same = lots.iter().filter(|(other, _)| lot.division.is_some() && other.division == lot.division);
        let mut units = same.filter_map(|(other, _)| other.unit.as_ref());
        lot.unit.as_ref().or_else(|| units.next().filter(|first| units.all(|unit| unit == *first))).cloned()
    };
    let (mut divisions, mut units) = (BTreeMap::new(), BTreeMap::new());
    for (lot, verdict) in lots {
        let unit = unit_of(lot);
        for (wholes, unit, name) in [(&mut divisions, unit.clone(), lot.division.clone()), (&mut units, None, unit)] {
            let Some(name) = name else { continue };
            let empty = Whole {
                name: name.clone(),
                unit: unit.clone(),
                verdict: Status::Pass,
                lots: Vec::new(),
                incomplete: 0,
            };
            let whole: &mut Whole = wholes.entry((unit, name)).or_insert(empty);
            whole.verdict = whole.verdict.max(*verdict);
            whole.incomplete += usize::from(*verdict == Status::Incomplete);
            whole.lots.push(lot.id.clone());
        }
    }
    Rollup { divisions: divisions.into_values().collect(), units: units.into_values().collect() }
}
