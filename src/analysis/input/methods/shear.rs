//! `[shear]`: the web of a girder without stirrups.

use super::parts;
use crate::analysis::{
    input::{
        description::{KeyWord, Keys},
        ranges::{AREA, InputRange, LENGTH, ORIENTATION, STEEL},
    },
    numeric::{
        methods::shear::{BentTendon, GirderWeb, Reinforcement, Residual},
        orientation::USUAL_GLOBAL,
    },
};

/// The crack's slope in degrees. Its least is the usual one.
const ANGLE: InputRange = 30.0..=45.0;
/// σ_f as a share of f_tk. Its least is the usual one.
const RESIDUAL_SHARE: InputRange = 0.45..=0.6;
const MOST_AXIAL_STRESS: f64 = 100.0;

pub struct ShearTable {
    pub demand: Option<f64>,
    pub web: GirderWeb,
}

pub fn read(keys: &mut Keys) -> ShearTable {
    let demand = parts::demand(keys, "demand_kn");
    let reinforcement = reinforcement(keys);
    let width = keys.number("web_mm", t!("analysis.web_width"), LENGTH);
    let height = keys.number("height_mm", t!("analysis.height"), LENGTH);
    let effective_depth = keys.optional("effective_depth_mm", t!("analysis.effective_depth"), LENGTH);
    keys.require(effective_depth.is_none_or(|depth| depth < height), "effective_depth_mm", t!("analysis.too_deep"));

    let axial_stress = keys.table("axial", |axial| axial_stress(axial, width * height)).unwrap_or(0.0);
    let angle_deg = keys.number_or("angle_deg", t!("analysis.crack_angle"), *ANGLE.start(), ANGLE);
    let residual = residual(keys);
    let k_global = keys.number_or("k_global", t!("analysis.k_global"), USUAL_GLOBAL, ORIENTATION);

    let bent = keys.each("bent_tendons", bent_tendon);
    let is_consistent = bent.is_empty() || reinforcement == Reinforcement::Prestressed;
    keys.require(is_consistent, "bent_tendons", t!("analysis.not_prestressed"));

    let web =
        GirderWeb { reinforcement, width, height, effective_depth, axial_stress, angle_deg, residual, k_global, bent };
    ShearTable { demand, web }
}

fn reinforcement(keys: &mut Keys) -> Reinforcement {
    let words = [
        KeyWord { word: "prestressed", name: t!("analysis.prestressed"), meaning: Reinforcement::Prestressed },
        KeyWord { word: "reinforced", name: t!("analysis.reinforced"), meaning: Reinforcement::Reinforced },
        KeyWord { word: "plain", name: t!("analysis.plain"), meaning: Reinforcement::Plain },
    ];
    keys.choice("reinforcement", t!("analysis.reinforcement"), &words)
}

fn axial_stress(axial: &mut Keys, web_area: f64) -> f64 {
    let force = axial.number("force_kn", t!("analysis.axial_force"), -1e7..=1e7);
    let area = axial.number("area_mm2", t!("analysis.section_area"), AREA);
    axial.require(area >= web_area, "area_mm2", t!("analysis.small_area"));
    axial.require(force / area <= MOST_AXIAL_STRESS, "force_kn", t!("analysis.great_axial"));
    force / area
}

/// The tested stress or the share of f_tk, but not both.
fn residual(keys: &mut Keys) -> Residual {
    let name = t!("analysis.residual_share");
    let Some(tested) = keys.optional("residual_mpa", t!("analysis.residual"), 0.1..=30.0) else {
        return Residual::Share(keys.number_or("residual_share", name, *RESIDUAL_SHARE.start(), RESIDUAL_SHARE));
    };
    let share = keys.optional("residual_share", name, RESIDUAL_SHARE);
    keys.require(share.is_none(), "residual_share", t!("analysis.one_of_two", other = "residual_mpa"));
    Residual::Tested(tested)
}

fn bent_tendon(tendon: &mut Keys) -> BentTendon {
    let area = tendon.number("area_mm2", t!("analysis.steel_area"), AREA);
    let strength = tendon.number("strength_mpa", t!("analysis.steel_strength"), STEEL);
    let slope_deg = tendon.number("slope_deg", t!("analysis.tendon_slope"), 0.0..=45.0);
    BentTendon { force: area * strength, slope_deg }
}
