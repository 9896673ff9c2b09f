//! `[ultimate]`: a bent cap's section, its steel, and the strengths of its concrete.

use super::parts;
use crate::{
    analysis::{
        input::{
            description::Keys,
            ranges::{COMPRESSIVE, MODULUS, TENSILE},
        },
        numeric::{
            methods::ultimate::{BentCap, TENSION_FACTOR},
            section::Steel,
        },
    },
    model::Text,
};

pub struct UltimateTable {
    pub demand: Option<f64>,
    pub compressive: f64,
    pub tensile: f64,
    pub modulus: f64,
    /// The share k of the tensile strength that acts over the tension zone.
    pub tension_factor: f64,
    pub cap: BentCap,
}

pub fn read(keys: &mut Keys) -> UltimateTable {
    UltimateTable {
        demand: parts::demand(keys, "demand_knm"),
        compressive: keys.number("compressive_mpa", t!("analysis.compressive"), COMPRESSIVE),
        tensile: keys.number("tensile_mpa", t!("analysis.tensile"), TENSILE),
        modulus: keys.number("modulus_gpa", t!("analysis.modulus"), MODULUS),
        tension_factor: keys.number_or("tension_factor", t!("analysis.tension_factor"), TENSION_FACTOR, 0.0..=0.9),
        cap: cap(keys),
    }
}

fn cap(keys: &mut Keys) -> BentCap {
    let crushing_strain = keys.optional("crushing_microstrain", t!("analysis.crushing_strain"), 2000.0..=6000.0);
    let section = parts::plates(keys);
    keys.require(!section.plates.is_empty(), "plates", t!("analysis.no_plates"));

    let height = section.height();
    let bars = keys.each("bars", |layer| steel(layer, "strength_mpa", t!("analysis.bar_yield"), height));
    let tendons = keys.each("tendons", |layer| steel(layer, "stress_mpa", t!("analysis.tendon_at_failure"), height));
    keys.require(bars.len() + tendons.len() > 0, "bars", t!("analysis.no_tension_steel"));
    BentCap { section, bars, tendons, crushing_strain }
}

/// A layer within the section's `height`.
fn steel(layer: &mut Keys, stress_key: &'static str, stress_name: Text, height: f64) -> Steel {
    let steel = parts::steel(layer, stress_key, stress_name);
    layer.require(steel.depth < height, "depth_mm", t!("analysis.too_deep"));
    steel
}
