//! `[ultimate]`: the bent cap paper's ultimate moment.

use super::capacity::{Authority, CapacityMethod, LoadEffect, WorkedCapacity};
use crate::{
    analysis::{
        input::{
            concrete::DesignBasis,
            description::Keys,
            methods::ultimate::{self, UltimateTable},
        },
        numeric::{grade::Shares, methods::ultimate::TENSION_FACTOR},
        sheet::steps::step,
    },
    model::Text,
};

pub fn methods(keys: &mut Keys, basis: DesignBasis) -> Vec<CapacityMethod> {
    let table = ultimate::read(keys);
    vec![CapacityMethod {
        id: "ultimate",
        name: t!("analysis.ultimate"),
        authority: Authority::BentCapPaper,
        effect: LoadEffect::MOMENT,
        demand: basis.factored(table.demand),
        notes: vec![t!("analysis.note_ultimate")],
        work: Box::new(move |shares| work(&table, shares)),
    }]
}

fn work(table: &UltimateTable, shares: Shares) -> Result<WorkedCapacity, Text> {
    let compressive = table.compressive * shares.compression;
    let tensile = table.tension_factor * table.tensile * shares.tension;
    let found = table.cap.ultimate(compressive, tensile, table.modulus * shares.modulus)?;
    let steps = vec![
        step("compressive_mpa", t!("analysis.compressive"), compressive).by("η_c·f_c", "4.3"),
        step("block_stress_mpa", t!("analysis.block_stress"), tensile).by("σ_t = k·η_t·f_t", "4.3"),
        step("edge_microstrain", t!("analysis.edge_strain"), found.edge_strain).by("max(f_c ÷ E_c, ε_cu)", "4.3"),
        step("axis_mm", t!("analysis.axis"), found.axis).by("∫σ_c·b·dx = ∫σ_t·b·dx + A_p·f_p + A_s·σ_s", "(2)"),
        step("compression_kn", t!("analysis.concrete_pressed"), found.compression).by("∫σ_c·b·dx", "(2)"),
        step("tension_kn", t!("analysis.concrete_pulled"), found.tension).by("∫σ_t·b·dx", "(2)"),
        step("bars_kn", t!("analysis.bar_force"), found.bars).by("Σ A_s·σ_s,  |σ_s| ≤ f_y", "(2)"),
        step("tendons_kn", t!("analysis.tendon_force"), found.tendons).by("Σ A_p·f_p", "(2)"),
        step("moment_knm", t!("analysis.moment_capacity"), found.moment)
            .by("∫σ_c·y_c·b·dx + ∫σ_t·y_t·b·dx + A_p·f_p·y_p + A_s·σ_s·y_s", "(3)"),
    ];

    let mut worked = WorkedCapacity::new(found.moment, steps);
    if !found.ductile {
        worked.outside.push(t!("analysis.brittle"));
    }
    if table.tension_factor > TENSION_FACTOR {
        worked.warnings.push(t!("analysis.great_factor"));
    }
    Ok(worked)
}
