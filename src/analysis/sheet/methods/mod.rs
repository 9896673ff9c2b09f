//! The methods of `assess`: which table of a description gives which, and the steps, conditions and notes of each.

mod bending;
mod capacity;
pub mod cracking;
mod deck;
mod shear;
mod stirrups;
mod stud;
mod ultimate;

pub use capacity::{Authority, CapacityMethod, WorkedCapacity};

use crate::analysis::{
    input::{concrete::DesignBasis, description::Keys},
    numeric::grade::Standard,
};

/// A table that a description may have.
struct MethodTable {
    key: &'static str,
    /// The standard whose grade it needs. None for one that states its own strengths.
    standard: Option<Standard>,
    /// Reads its keys, and gives the capacities that they describe.
    methods: fn(&mut Keys, DesignBasis) -> Vec<CapacityMethod>,
}

/// In the order of the sheet. The tables of one authority stand together, so that the sheet's basis names it once.
const TABLES: [MethodTable; 8] = [
    MethodTable { key: "bending", standard: Some(Standard::Girder), methods: bending::methods },
    MethodTable { key: "shear", standard: Some(Standard::Girder), methods: shear::methods },
    MethodTable { key: "sagging", standard: Some(Standard::Deck), methods: deck::sagging },
    MethodTable { key: "hogging", standard: Some(Standard::Deck), methods: deck::hogging },
    MethodTable { key: "stud", standard: Some(Standard::Deck), methods: stud::methods },
    MethodTable { key: "cracking", standard: None, methods: cracking::methods },
    MethodTable { key: "ultimate", standard: None, methods: ultimate::methods },
    MethodTable { key: "stirrups", standard: None, methods: stirrups::methods },
];

/// The standards that a description's tables need a grade of.
pub fn standards(keys: &Keys) -> Vec<Standard> {
    TABLES.iter().filter(|table| keys.has(table.key)).filter_map(|table| table.standard).collect()
}

/// The methods of every table that a description has.
pub fn read(keys: &mut Keys, basis: DesignBasis) -> Vec<CapacityMethod> {
    let mut all = Vec::new();
    for table in &TABLES {
        if let Some(methods) = keys.table(table.key, |keys| (table.methods)(keys, basis)) {
            all.extend(methods);
        }
    }
    all
}
