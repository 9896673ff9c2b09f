//! `[cracking]`, and the options of `assess cracking`: the face at which a section will crack.

use super::parts;
use crate::{
    analysis::{
        input::{
            description::Keys,
            given::{Inputs, ListedInput},
            ranges::{InputRange, TENSILE},
        },
        numeric::methods::cracking::TensionFace,
    },
    error::Result,
};

const PRECOMPRESSION: InputRange = 0.0..=100.0;
const SECTION_MODULUS: InputRange = 1e-6..=1000.0;
/// γ_m. The paper's table 6 goes from 1 to 3.849.
const PLASTICITY: InputRange = 1.0..=4.0;

pub struct CrackingTable {
    pub face: TensionFace,
    pub first_crack_demand: Option<f64>,
    pub nominal_crack_demand: Option<f64>,
}

pub fn read(keys: &mut Keys) -> CrackingTable {
    let face = TensionFace {
        precompression: keys.number("precompression_mpa", t!("analysis.precompression"), PRECOMPRESSION),
        tensile: keys.number("tensile_mpa", t!("analysis.tensile"), TENSILE),
        section_modulus: keys.number("section_modulus_m3", t!("analysis.section_modulus"), SECTION_MODULUS),
    };
    let first_crack_demand = parts::demand(keys, "first_crack_demand_knm");
    let nominal_crack_demand = parts::demand(keys, "nominal_crack_demand_knm");
    CrackingTable { face, first_crack_demand, nominal_crack_demand }
}

/// As the user gave them, in the units of the options.
pub struct CrackingOptions {
    pub precompression: f64,
    pub tensile: f64,
    pub section_modulus: f64,
    pub gamma: f64,
}

/// The options once checked, in the working's units.
pub struct TypedCracking {
    pub face: TensionFace,
    pub gamma: f64,
    pub inputs: Vec<ListedInput>,
}

impl CrackingOptions {
    /// The values, or every problem with the options.
    pub fn check(&self) -> Result<TypedCracking> {
        let mut inputs = Inputs::default();
        let precompression =
            inputs.number("--precompression-mpa", t!("analysis.precompression"), self.precompression, PRECOMPRESSION);
        let tensile = inputs.number("--tensile-mpa", t!("analysis.tensile"), self.tensile, TENSILE);
        let section_modulus = inputs.number(
            "--section-modulus-m3",
            t!("analysis.section_modulus"),
            self.section_modulus,
            SECTION_MODULUS,
        );
        let gamma = inputs.number("--gamma", t!("analysis.gamma"), self.gamma, PLASTICITY);

        let face = TensionFace { precompression, tensile, section_modulus };
        Ok(TypedCracking { face, gamma, inputs: inputs.finish(None)? })
    }
}
