//! `[bending]`: a girder's moment by T/GDHS 003-2021 6.1.2.

use super::capacity::{Authority, CapacityMethod, LoadEffect, WorkedCapacity};
use crate::analysis::{
    input::{concrete::DesignBasis, description::Keys, methods::bending},
    numeric::{
        grade::{DesignGrade, Shares},
        methods::bending::{BendingCase, Girder},
    },
    sheet::{figures, steps::step},
};

pub fn methods(keys: &mut Keys, basis: DesignBasis) -> Vec<CapacityMethod> {
    let table = bending::read(keys);
    vec![CapacityMethod {
        id: "bending",
        name: t!("analysis.bending"),
        authority: Authority::GirderStandard,
        effect: LoadEffect::MOMENT,
        demand: basis.factored(table.demand),
        notes: vec![t!("analysis.note_bending")],
        work: Box::new(move |shares| Ok(work(&table.girder, basis.grade, shares))),
    }]
}

fn work(girder: &Girder, grade: DesignGrade, shares: Shares) -> WorkedCapacity {
    let strength = grade.compressive * shares.compression;
    let found = girder.bending(grade.limits.cube, strength);
    let steps = vec![
        step("f_cd_mpa", t!("analysis.f_cd"), strength).by("η_c·f_cd", "4.1.4"),
        step("tension_kn", t!("analysis.tension_force"), found.tension)
            .by("T = A_p,e·σ_pd,e + A_p,i·f_pd,i + A_s·f_sd", "(4), (11)"),
        step("top_steel_kn", t!("analysis.top_force"), found.top_steel)
            .by("C′ = A′_s·f′_sd + A′_p,i·(f′_pd,i − σ′_p0,i)", "(4), (11)"),
        step("effective_depth_mm", t!("analysis.effective_depth"), found.effective_depth)
            .by("Σ(A·f·h) ÷ Σ(A·f)", "6.1.2.3"),
        step("block_mm", t!("analysis.block"), found.block)
            .by("f_cd·A_c(x) = T − C′;  A_c(x) = b·x + (b′_f − b)·min(x, h′_f)", "(4), (11)"),
        step("block_limit_mm", t!("analysis.block_limit"), found.block_limit).by("ξ_b·h_0", "6.1.2.1, (5)"),
        step("joint_factor", t!("analysis.joint_factor"), found.joint_factor).by("φ_b", "6.1.2.3"),
        step("moment_knm", t!("analysis.moment_capacity"), found.moment).by(
            "y_c ≥ a′:  φ_b·[f_cd·A_c(x)·(h_T − y_c) + C′·(h_T − a′)]\ny_c < a′:  φ_b·T·(h_T − a′_s)",
            "(3), (10)\n(7), (9)",
        ),
    ];

    let mut worked = WorkedCapacity::new(found.moment, steps);
    match found.case {
        BendingCase::Usual => {}
        BendingCase::Shallow => worked.warnings.push(t!("analysis.shallow_block")),
        BendingCase::OverReinforced => {
            let block = figures::with_unit("_mm", found.block);
            let limit = figures::with_unit("_mm", found.block_limit);
            worked.outside.push(t!("analysis.over_reinforced", block, limit));
        }
    }
    worked
}
