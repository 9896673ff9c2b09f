//! `[stud]`: one stud of a composite deck.

use super::parts;
use crate::analysis::{input::description::Keys, numeric::methods::stud::Stud};

const USUAL_STRENGTH_MPA: f64 = 400.0;
const USUAL_MODULUS_GPA: f64 = 206.0;

pub struct StudTable {
    pub demand: Option<f64>,
    pub service_demand: Option<f64>,
    pub stud: Stud,
}

pub fn read(keys: &mut Keys) -> StudTable {
    let demand = parts::demand(keys, "demand_kn");
    let service_demand = parts::demand(keys, "service_demand_kn");
    let stud = Stud {
        diameter: keys.number("diameter_mm", t!("analysis.stud_diameter"), 6.0..=30.0),
        strength: keys.number_or("strength_mpa", t!("analysis.stud_strength"), USUAL_STRENGTH_MPA, 200.0..=800.0),
        modulus: keys.number_or("modulus_gpa", t!("analysis.stud_modulus"), USUAL_MODULUS_GPA, 180.0..=220.0),
    };
    StudTable { demand, service_demand, stud }
}
