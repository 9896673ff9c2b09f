//! `[stirrups]`: the shear paper's beam with stirrups.

use super::capacity::{Authority, CapacityMethod, LoadEffect, WorkedCapacity};
use crate::{
    analysis::{
        input::{
            concrete::DesignBasis,
            description::Keys,
            methods::stirrups::{self, StirrupsTable},
        },
        numeric::{
            grade::Shares,
            methods::stirrups::{Beam, BeamShear, LEAST_STRAIN},
        },
        sheet::{
            figures,
            steps::{WorkingStep, step},
        },
    },
    model::Text,
};
use std::ops::RangeInclusive;

/// The span ratios that the method holds for.
const SPAN_RATIOS: RangeInclusive<f64> = 2.0..=3.0;
/// What the paper's beams had.
const TESTED_STRENGTHS: RangeInclusive<f64> = 100.0..=128.0;
const TESTED_STIRRUP_RATIOS: RangeInclusive<f64> = 0.0026..=0.0066;

pub fn methods(keys: &mut Keys, basis: DesignBasis) -> Vec<CapacityMethod> {
    let table = stirrups::read(keys);
    vec![CapacityMethod {
        id: "stirrups",
        name: t!("analysis.stirrups"),
        authority: Authority::ShearPaper,
        effect: LoadEffect::FORCE,
        demand: basis.factored(table.demand),
        notes: vec![t!("analysis.note_stirrups")],
        work: Box::new(move |shares| work(&table, shares)),
    }]
}

fn work(table: &StirrupsTable, shares: Shares) -> Result<WorkedCapacity, Text> {
    let StirrupsTable { beam, fibres, .. } = table;
    let strength = table.compressive * shares.compression;
    // Equation 45 already lowers the fibres' stress as the root of the strength; a tension test may say worse.
    let fibre_stress = fibres.stress(strength).min(fibres.stress(table.compressive) * shares.tension);
    let found = beam.shear(strength, fibre_stress)?;

    let mut worked = WorkedCapacity::new(found.capacity(), steps(beam, strength, fibre_stress, &found));
    if beam.span_ratio < *SPAN_RATIOS.start() {
        worked.outside.push(t!("analysis.short_span"));
    }
    if beam.span_ratio > *SPAN_RATIOS.end() {
        worked.outside.push(t!("analysis.long_span"));
    }
    if found.strain <= LEAST_STRAIN {
        worked.outside.push(t!("analysis.uncracked"));
    }
    if found.bar_stress() > table.bar_yield {
        worked.warnings.push(t!("analysis.bars_yield", stress = figures::with_unit("_mpa", found.bar_stress())));
    }
    if !(TESTED_STRENGTHS.contains(&strength) && TESTED_STIRRUP_RATIOS.contains(&beam.stirrup_ratio)) {
        worked.warnings.push(t!("analysis.untested_beam"));
    }
    Ok(worked)
}

fn steps(beam: &Beam, strength: f64, fibre_stress: f64, found: &BeamShear) -> Vec<WorkingStep> {
    vec![
        step("compressive_mpa", t!("analysis.compressive"), strength).by("η_c·f_c", "(19)"),
        step("fibre_stress_mpa", t!("analysis.bridging"), fibre_stress)
            .by("0.8·(0.5 − 0.645/α_f^0.45)·α_f·ρ_f·τ_b", "(43)–(45)"),
        step("stirrup_ratio_pct", t!("analysis.stirrup_ratio"), beam.stirrup_ratio).by("A_sv ÷ (b·s)", "(38)"),
        step("prestress_kn", t!("analysis.prestress_shear"), found.prestress).by("0.05·A_p·f_p0", "(46)"),
        step("bar_microstrain", t!("analysis.bar_strain"), found.strain)
            .by("(V·λ/0.9 + V − V_p − A_p·f_p0) ÷ (E_s·A_s + E_p·A_p)", "(18)"),
        step("axis_mm", t!("analysis.axis"), found.axis)
            .by("C(x_n) = ε_sx·(E_s·A_s + E_p·A_p) + f_tp·b·(d − x_n)", "(24)"),
        step("elastic_depth_mm", t!("analysis.elastic_depth"), found.elastic_depth)
            .by("0.003·(d − x_n) ÷ ε_sx", "(17)"),
        step("compression_zone_kn", t!("analysis.zone_pressed"), found.compression_zone).by(
            "x_n > x_0:  α_1·b·f_c·(0.2366·x_n − 0.0761·x_0)\nx_n ≤ x_0:  α_1·b·f_c·(0.0845·x_n + 0.0761·x_n²/x_0)",
            "(36)",
        ),
        step("beta", t!("analysis.beta"), found.beta).by("(0.66 − 0.038·√(ρ_v·f_yv)) ÷ (1 + 398·ε_sx)", "(41)"),
        step("angle_deg", t!("analysis.crack_angle"), found.angle_deg)
            .by("(29 + 214·ρ_v)·[1 + 85·ε_sx ÷ (1 + 0.72·√(ρ_v·f_yv))]", "(42)"),
        step("tension_zone_kn", t!("analysis.zone_pulled"), found.tension_zone)
            .by("[β·√f_c + (ρ_v·f_yv + f_tp)·cot θ]·b·(d − x_n)", "(40)"),
        step("shear_kn", t!("analysis.shear_sum"), found.capacity()).by("V = V_c + V_cs + V_p", "(16)"),
    ]
}
