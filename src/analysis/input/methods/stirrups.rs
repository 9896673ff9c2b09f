//! `[stirrups]`: a beam with stirrups, its fibres, and the strength of its concrete.

use super::parts;
use crate::analysis::{
    input::{
        description::Keys,
        ranges::{AREA, COMPRESSIVE, LENGTH, STEEL},
    },
    numeric::methods::stirrups::{Beam, Fibres},
};

/// A greater ρ_v than this comes of a slip.
const MOST_STIRRUP_RATIO: f64 = 0.05;

pub struct StirrupsTable {
    pub demand: Option<f64>,
    pub compressive: f64,
    pub beam: Beam,
    /// The yield stress of the tension bars.
    pub bar_yield: f64,
    pub fibres: Fibres,
}

pub fn read(keys: &mut Keys) -> StirrupsTable {
    StirrupsTable {
        demand: parts::demand(keys, "demand_kn"),
        compressive: keys.number("compressive_mpa", t!("analysis.compressive"), COMPRESSIVE),
        beam: beam(keys),
        bar_yield: keys.number("bar_strength_mpa", t!("analysis.bar_yield"), STEEL),
        fibres: Fibres {
            aspect: keys.number("fibre_aspect", t!("analysis.fibre_aspect"), 20.0..=150.0),
            volume: keys.number("fibre_volume_pct", t!("analysis.fibre_volume"), 0.25..=6.0),
            hooked: keys.flag("fibre_hooked", t!("analysis.fibre_hooked")),
        },
    }
}

fn beam(keys: &mut Keys) -> Beam {
    let width = keys.number("web_mm", t!("analysis.web_width"), LENGTH);
    let effective_depth = keys.number("effective_depth_mm", t!("analysis.paper_depth"), LENGTH);
    let flange = parts::flange(keys, width, effective_depth);
    let span_ratio = keys.number("span_ratio", t!("analysis.span_ratio"), 0.5..=10.0);

    let bar_area = keys.number("bar_area_mm2", t!("analysis.tension_bars"), 0.0..=1e6);
    let (tendon_area, tendon_stress) = keys.table("tendons", tendons).unwrap_or((0.0, 0.0));
    keys.require(bar_area + tendon_area >= *AREA.start(), "bar_area_mm2", t!("analysis.no_tension_steel"));

    let legs = keys.number("stirrup_area_mm2", t!("analysis.stirrup_area"), AREA);
    let spacing = keys.number("stirrup_spacing_mm", t!("analysis.stirrup_spacing"), LENGTH);
    let stirrup_ratio = legs / width / spacing;
    keys.require(stirrup_ratio <= MOST_STIRRUP_RATIO, "stirrup_area_mm2", t!("analysis.many_stirrups"));
    let stirrup_strength = keys.number("stirrup_strength_mpa", t!("analysis.stirrup_strength"), 100.0..=800.0);
    Beam {
        width,
        effective_depth,
        flange,
        span_ratio,
        bar_area,
        tendon_area,
        tendon_stress,
        stirrup_ratio,
        stirrup_strength,
    }
}

/// The tendons' area, and their stress after losses.
fn tendons(keys: &mut Keys) -> (f64, f64) {
    let area = keys.number("area_mm2", t!("analysis.steel_area"), AREA);
    let stress = keys.number("stress_mpa", t!("analysis.effective_prestress"), STEEL);
    (area, stress)
}
