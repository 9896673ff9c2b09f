//! `[shear]`: a girder without stirrups by T/GDHS 003-2021 6.1.2.

use super::capacity::{Authority, CapacityMethod, LoadEffect, WorkedCapacity};
use crate::analysis::{
    input::{concrete::DesignBasis, description::Keys, methods::shear},
    numeric::{
        grade::{DesignGrade, Shares},
        methods::shear::{GirderWeb, MOST_AXIAL_FACTOR, Reinforcement, Residual, WebShear},
    },
    sheet::steps::{WorkingStep, step},
};

pub fn methods(keys: &mut Keys, basis: DesignBasis) -> Vec<CapacityMethod> {
    let table = shear::read(keys);
    vec![CapacityMethod {
        id: "shear",
        name: t!("analysis.shear"),
        authority: Authority::GirderStandard,
        effect: LoadEffect::FORCE,
        demand: basis.factored(table.demand),
        notes: vec![t!("analysis.note_shear")],
        work: Box::new(move |shares| Ok(work(&table.web, basis.grade, shares))),
    }]
}

fn work(web: &GirderWeb, grade: DesignGrade, shares: Shares) -> WorkedCapacity {
    let cube = grade.limits.cube * shares.compression;
    let found = web.shear(cube, grade.tensile, shares.tension);

    let mut worked = WorkedCapacity::new(found.capacity(), steps(web, cube, &found));
    if found.crushing < found.sum() {
        worked.warnings.push(t!("analysis.crushing_governs"));
    }
    if found.axial_factor >= MOST_AXIAL_FACTOR {
        worked.warnings.push(t!("analysis.axial_capped"));
    }
    if web.axial_stress < 0.0 {
        worked.warnings.push(t!("analysis.axial_tension"));
    }
    worked
}

fn steps(web: &GirderWeb, cube: f64, found: &WebShear) -> Vec<WorkingStep> {
    let (matrix, equation) = match web.reinforcement {
        Reinforcement::Reinforced => ("0.21/1.45·k_N·√(f_cu,k − 15)·b·h_0", "(14)"),
        Reinforcement::Prestressed => ("0.24/1.45·k_N·√(f_cu,k − 15)·b·z", "(15)"),
        Reinforcement::Plain => ("0.18/1.45·k_N·√(f_cu,k − 15)·b·h", "(16)"),
    };
    let (residual, clause) = match web.residual {
        Residual::Tested(_) => ("0.62·σ_m·η_t·min(1, 1.25/K_global)", "(19), (21)"),
        Residual::Share(_) => ("(σ_f/f_tk)·f_tk·η_t·min(1, 1.25/K_global)", "6.1.2.5"),
    };
    vec![
        step("cube_mpa", t!("analysis.cube"), cube).by("η_c·f_cu,k", "4.1.3"),
        step("effective_depth_mm", t!("analysis.effective_depth"), found.effective_depth)
            .by("min(7h/8, h_0)", "6.1.2.5"),
        step("lever_mm", t!("analysis.lever"), found.lever).by("0.9·h_0", "6.1.2.5"),
        step("axial_factor", t!("analysis.axial_factor"), found.axial_factor)
            .by("1 + 3·N_Ed ÷ [(f_cu,k − 15)·A_c] ≤ 2", "(17)"),
        step("matrix_kn", t!("analysis.matrix_shear"), found.matrix).by(matrix, equation),
        step("fibre_stress_mpa", t!("analysis.fibre_stress"), found.fibre_stress).by(residual, clause),
        step("fibres_kn", t!("analysis.fibre_shear"), found.fibres).by("b·z·σ_f ÷ tan θ", "(18)"),
        step("tendons_kn", t!("analysis.tendon_shear"), found.tendons).by("0.75·Σ f_pd·A_p·sin θ_p", "(23), (24)"),
        step("sum_kn", t!("analysis.shear_sum"), found.sum()).by("V_c + V_f + V_p", "(13)"),
        step("crushing_kn", t!("analysis.crushing"), found.crushing)
            .by("2.3·0.85/1.45·b·z·(f_cu,k − 15)^(2/3)·tan θ", "6.1.2.6, (25)"),
    ]
}
