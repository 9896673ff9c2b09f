//! `[bending]` and `[shear]`: a girder by T/GDHS 003-2021 6.1.2.

use super::{
    description::Fields,
    figures::{step, with_unit},
    inputs::{AREA, LENGTH, ORIENTATION, STEEL},
    method::{self, Method, Source, Worked},
};
use crate::analysis::{
    girder_bending::{Case, Girder},
    girder_shear::{MOST_AXIAL_FACTOR, Reinforcement, Residual, Web},
    grade::{Grade, Shares},
    orientation::USUAL_GLOBAL,
    section::{Section, Steel},
};

fn described(fields: &mut Fields) -> Girder {
    let web = fields.number("web_mm", t!("analysis.web_width"), LENGTH);
    let height = fields.number("height_mm", t!("analysis.height"), LENGTH);
    let section = Section::tee(web, height, method::flange(fields, web, height));
    let mut pulled = |key, deepest: f64, most: f64| {
        fields.each(key, |layer| {
            let steel = method::steel(layer, "strength_mpa", t!("analysis.steel_strength"));
            layer.require(
                steel.depth > height / 2.0 && steel.depth < deepest,
                "depth_mm",
                t!("analysis.not_in_tension"),
            );
            layer.require(steel.stress <= most, "strength_mpa", t!("analysis.not_a_bar"));
            steel
        })
    };
    let bars = pulled("bars", height, 600.0);
    let (tendons, external) = (pulled("tendons", height, f64::MAX), pulled("external_tendons", 2.0 * height, f64::MAX));
    let has_steel = bars.len() + tendons.len() + external.len() > 0;
    fields.require(has_steel, "tendons", t!("analysis.no_tension_steel"));
    let pressed = |layer: &mut Fields| {
        let steel = method::steel(layer, "strength_mpa", t!("analysis.steel_compressive"));
        layer.require(steel.depth < height / 2.0, "depth_mm", t!("analysis.not_in_compression"));
        layer.require(steel.stress <= 600.0, "strength_mpa", t!("analysis.not_compressive"));
        steel
    };
    let top_bars = fields.each("top_bars", pressed);
    let top_tendons = fields.each("top_tendons", |layer| {
        let steel = pressed(layer);
        Steel { stress: steel.stress - layer.number("prestress_mpa", t!("analysis.top_prestress"), STEEL), ..steel }
    });
    let at_joint = fields.flag("at_joint", t!("analysis.at_joint"));
    let continuous = fields.flag("bars_continuous", t!("analysis.bars_continuous"));
    fields.require(
        !at_joint || continuous || bars.len() + top_bars.len() == 0,
        "at_joint",
        t!("analysis.bars_at_joint"),
    );
    Girder { section, bars, tendons, external, top_bars, top_tendons, at_joint }
}

pub fn bending(fields: &mut Fields, grade: Grade, importance: f64) -> Method {
    let demand = method::demand(fields, "demand_knm", importance);
    let girder = described(fields);
    let work = move |shares: Shares| {
        let strength = grade.compressive * shares.compression;
        let found = girder.bending(grade.cube, strength);
        #[rustfmt::skip]
        let steps = vec![
            step("f_cd_mpa", t!("analysis.f_cd"), "η_c·f_cd", "4.1.4", strength),
            step("tension_kn", t!("analysis.tension_force"), "T = A_p,e·σ_pd,e + A_p,i·f_pd,i + A_s·f_sd", "(4), (11)", found.tension),
            step("top_steel_kn", t!("analysis.top_force"), "C′ = A′_s·f′_sd + A′_p,i·(f′_pd,i − σ′_p0,i)", "(4), (11)", found.top_steel),
            step("effective_depth_mm", t!("analysis.effective_depth"), "Σ(A·f·h) ÷ Σ(A·f)", "6.1.2.3", found.effective_depth),
            step("block_mm", t!("analysis.block"), "f_cd·A_c(x) = T − C′;  A_c(x) = b·x + (b′_f − b)·min(x, h′_f)", "(4), (11)", found.block),
            step("block_limit_mm", t!("analysis.block_limit"), "ξ_b·h_0", "6.1.2.1, (5)", found.block_limit),
            step("joint_factor", t!("analysis.joint_factor"), "φ_b", "6.1.2.3", found.joint_factor),
            step("moment_knm", t!("analysis.moment_capacity"),
                "y_c ≥ a′:  φ_b·[f_cd·A_c(x)·(h_T − y_c) + C′·(h_T − a′)]\ny_c < a′:  φ_b·T·(h_T − a′_s)", "(3), (10)\n(7), (9)", found.moment),
        ];
        let mut worked = Worked { capacity: found.moment, steps, ..Worked::default() };
        match found.case {
            Case::Usual => {}
            Case::Shallow => worked.warnings.push(t!("analysis.shallow_block")),
            Case::OverReinforced => {
                let [block, limit] = [found.block, found.block_limit].map(|depth| with_unit("_mm", depth));
                worked.outside.push(t!("analysis.over_reinforced", block, limit));
            }
        }

        Ok(worked)
    };
    Method {
        id: "bending",
        name: t!("analysis.bending"),
        source: Source::Girder,
        capacity: "capacity_knm",
        demand,
        notes: vec![t!("analysis.note_bending")],
        work: Box::new(work),
    }
}

fn web(fields: &mut Fields) -> Web {
    let kinds = [
        ("prestressed", t!("analysis.prestressed"), Reinforcement::Prestressed),
        ("reinforced", t!("analysis.reinforced"), Reinforcement::Reinforced),
        ("plain", t!("analysis.plain"), Reinforcement::Plain),
    ];
    let reinforcement = fields.choice("reinforcement", t!("analysis.reinforcement"), &kinds);
    let width = fields.number("web_mm", t!("analysis.web_width"), LENGTH);
    let height = fields.number("height_mm", t!("analysis.height"), LENGTH);
    let effective_depth = fields.optional("effective_depth_mm", t!("analysis.effective_depth"), LENGTH);
    fields.require(effective_depth.is_none_or(|depth| depth < height), "effective_depth_mm", t!("analysis.too_deep"));
    let axial_stress = fields.table("axial", |axial| {
        let force = axial.number("force_kn", t!("analysis.axial_force"), -1e7..=1e7);
        let area = axial.number("area_mm2", t!("analysis.section_area"), AREA);
        axial.require(area >= width * height, "area_mm2", t!("analysis.small_area"));
        axial.require(force / area <= 100.0, "force_kn", t!("analysis.great_axial"));
        force / area
    });
    let angle_deg = fields.or("angle_deg", t!("analysis.crack_angle"), 30.0, 30.0..=45.0);
    let residual = match fields.optional("residual_mpa", t!("analysis.residual"), 0.1..=30.0) {
        Some(tested) => {
            let share = fields.optional("residual_share", t!("analysis.residual_share"), 0.45..=0.6);
            fields.require(share.is_none(), "residual_share", t!("analysis.one_of_two", other = "residual_mpa"));
            Residual::Tested(tested)
        }
        None => Residual::Share(fields.or("residual_share", t!("analysis.residual_share"), 0.45, 0.45..=0.6)),
    };
    let k_global = fields.or("k_global", t!("analysis.k_global"), USUAL_GLOBAL, ORIENTATION);
    let bent = fields.each("bent_tendons", |tendon| {
        let area = tendon.number("area_mm2", t!("analysis.steel_area"), AREA);
        let strength = tendon.number("strength_mpa", t!("analysis.steel_strength"), STEEL);
        (area * strength, tendon.number("slope_deg", t!("analysis.tendon_slope"), 0.0..=45.0))
    });
    let is_consistent = bent.is_empty() || reinforcement == Reinforcement::Prestressed;
    fields.require(is_consistent, "bent_tendons", t!("analysis.not_prestressed"));
    let axial_stress = axial_stress.unwrap_or(0.0);
    Web { reinforcement, width, height, effective_depth, axial_stress, angle_deg, residual, k_global, bent }
}

pub fn shear(fields: &mut Fields, grade: Grade, importance: f64) -> Method {
    let demand = method::demand(fields, "demand_kn", importance);
    let web = web(fields);
    let (matrix, equation) = match web.reinforcement {
        Reinforcement::Reinforced => ("0.21/1.45·k_N·√(f_cu,k − 15)·b·h_0", "(14)"),
        Reinforcement::Prestressed => ("0.24/1.45·k_N·√(f_cu,k − 15)·b·z", "(15)"),
        Reinforcement::Plain => ("0.18/1.45·k_N·√(f_cu,k − 15)·b·h", "(16)"),
    };
    let (residual, clause) = match web.residual {
        Residual::Tested(_) => ("0.62·σ_m·η_t·min(1, 1.25/K_global)", "(19), (21)"),
        Residual::Share(_) => ("(σ_f/f_tk)·f_tk·η_t·min(1, 1.25/K_global)", "6.1.2.5"),
    };
    let work = move |shares: Shares| {
        let cube = grade.cube * shares.compression;
        let found = web.shear(cube, grade.tensile, shares.tension);
        #[rustfmt::skip]
        let steps = vec![
            step("cube_mpa", t!("analysis.cube"), "η_c·f_cu,k", "4.1.3", cube),
            step("effective_depth_mm", t!("analysis.effective_depth"), "min(7h/8, h_0)", "6.1.2.5", found.effective_depth),
            step("lever_mm", t!("analysis.lever"), "0.9·h_0", "6.1.2.5", found.lever),
            step("axial_factor", t!("analysis.axial_factor"), "1 + 3·N_Ed ÷ [(f_cu,k − 15)·A_c] ≤ 2", "(17)", found.axial_factor),
            step("matrix_kn", t!("analysis.matrix_shear"), matrix, equation, found.matrix),
            step("fibre_stress_mpa", t!("analysis.fibre_stress"), residual, clause, found.fibre_stress),
            step("fibres_kn", t!("analysis.fibre_shear"), "b·z·σ_f ÷ tan θ", "(18)", found.fibres),
            step("tendons_kn", t!("analysis.tendon_shear"), "0.75·Σ f_pd·A_p·sin θ_p", "(23), (24)", found.tendons),
            step("sum_kn", t!("analysis.shear_sum"), "V_c + V_f + V_p", "(13)", found.sum()),
            step("crushing_kn", t!("analysis.crushing"), "2.3·0.85/1.45·b·z·(f_cu,k − 15)^(2/3)·tan θ", "6.1.2.6, (25)", found.crushing),
        ];
        let warnings = [
            (found.crushing < found.sum()).then(|| t!("analysis.crushing_governs")),
            (found.axial_factor >= MOST_AXIAL_FACTOR).then(|| t!("analysis.axial_capped")),
            (web.axial_stress < 0.0).then(|| t!("analysis.axial_tension")),
        ];
        let warnings = warnings.into_iter().flatten().collect();
        Ok(Worked { capacity: found.capacity(), steps, warnings, outside: Vec::new() })
    };
    Method {
        id: "shear",
        name: t!("analysis.shear"),
        source: Source::Girder,
        capacity: "capacity_kn",
        demand,
        notes: vec![t!("analysis.note_shear")],
        work: Box::new(work),
    }
}
