//! `[cracking]`, `[ultimate]` and `[stirrups]`, and `assess cracking`: the two papers' methods.

use super::{
    Calculation,
    description::Fields,
    figures::{self, Step, step, with_unit},
    inputs::{AREA, COMPRESSIVE, Inputs, LENGTH, MODULUS, Range, STEEL, TENSILE},
    method::{self, Method, Source, Worked},
};
use crate::{
    analysis::{
        bent_cap::{self, Cap, FIRST_CRACK, NOMINAL_CRACK, TENSION_FACTOR},
        grade::Shares,
        section::Section,
        stirrups::{Beam, Fibres, LEAST_STRAIN},
    },
    error::Result,
    model::Text,
    report::calculation::{Part, Sheet},
};

const PRECOMPRESSION: Range = 0.0..=100.0;
const SECTION_MODULUS: Range = 1e-6..=1000.0;
/// The paper's table 6 goes from 1 to 3.849.
const PLASTICITY: Range = 1.0..=4.0;

fn cracking_steps(precompression: f64, gamma: f64, tensile: f64, modulus: f64) -> (Vec<Step>, f64) {
    let moment = bent_cap::cracking_moment(precompression, gamma, tensile, modulus);
    #[rustfmt::skip]
    let steps = vec![
        step("tensile_mpa", t!("analysis.tensile"), "f_t", "(1)", tensile),
        step("gamma", t!("analysis.gamma"), "γ_m", "3.3", gamma),
        step("prestress_knm", t!("analysis.prestress_moment"), "σ_p·W_0", "(1)", precompression * modulus),
        step("concrete_knm", t!("analysis.concrete_moment"), "γ_m·f_t·W_0", "(1)", gamma * tensile * modulus),
        step("moment_knm", t!("analysis.cracking_moment"), "(σ_p + γ_m·f_t)·W_0", "(1)", moment),
    ];
    (steps, moment)
}

/// Equation 1 alone, from typed values.
pub fn cracking_moment(precompression: f64, tensile: f64, section_modulus: f64, gamma: f64) -> Result<Calculation> {
    let mut inputs = Inputs::default();
    let precompression =
        inputs.given("--precompression-mpa", t!("analysis.precompression"), precompression, PRECOMPRESSION);
    let tensile = inputs.given("--tensile-mpa", t!("analysis.tensile"), tensile, TENSILE);
    let modulus =
        inputs.given("--section-modulus-m3", t!("analysis.section_modulus"), section_modulus, SECTION_MODULUS);
    let gamma = inputs.given("--gamma", t!("analysis.gamma"), gamma, PLASTICITY);
    let inputs = inputs.finish(None)?;
    let (steps, moment) = cracking_steps(precompression, gamma, tensile, modulus);
    let mut json = figures::object(&steps);
    json.insert("research".into(), true.into());
    let bold = (gamma > NOMINAL_CRACK).then(|| t!("analysis.great_gamma"));
    let sheet = Sheet {
        title: t!("analysis.cracking_title"),
        basis: Source::BentCapPaper.name(),
        conclusion: t!("analysis.cracking_is", moment = with_unit("_knm", moment)),
        results: vec![figures::working(t!("analysis.working"), &[(t!("analysis.value"), &steps)])],
        warnings: [t!("analysis.research")].into_iter().chain(bold).collect(),
        working: vec![Part::Table(inputs)],
        notes: vec![t!("analysis.note_cracking")],
        ..Sheet::default()
    };
    Ok(Calculation { id: "cracking-moment", sheet, json, lot: None })
}

/// The first crack, and one 0.05 mm wide. Both are service states, so neither has the importance factor.
pub fn cracking(fields: &mut Fields) -> [Method; 2] {
    let precompression = fields.number("precompression_mpa", t!("analysis.precompression"), PRECOMPRESSION);
    let tensile = fields.number("tensile_mpa", t!("analysis.tensile"), TENSILE);
    let modulus = fields.number("section_modulus_m3", t!("analysis.section_modulus"), SECTION_MODULUS);
    let states = [
        ("first_crack", t!("analysis.first_crack"), "first_crack_demand_knm", FIRST_CRACK),
        ("nominal_crack", t!("analysis.nominal_crack"), "nominal_crack_demand_knm", NOMINAL_CRACK),
    ];
    states.map(|(id, name, demand, gamma)| Method {
        id,
        name,
        source: Source::BentCapPaper,
        capacity: "capacity_knm",
        demand: method::demand(fields, demand, 1.0),
        notes: vec![t!("analysis.note_cracking")],
        work: Box::new(move |shares| {
            let (steps, capacity) = cracking_steps(precompression, gamma, tensile * shares.tension, modulus);
            Ok(Worked { capacity, steps, ..Worked::default() })
        }),
    })
}

pub fn ultimate(fields: &mut Fields, importance: f64) -> Method {
    let demand = method::demand(fields, "demand_knm", importance);
    let compressive = fields.number("compressive_mpa", t!("analysis.compressive"), COMPRESSIVE);
    let tensile = fields.number("tensile_mpa", t!("analysis.tensile"), TENSILE);
    let modulus = fields.number("modulus_gpa", t!("analysis.modulus"), MODULUS);
    let factor = fields.or("tension_factor", t!("analysis.tension_factor"), TENSION_FACTOR, 0.0..=0.9);
    let crushing_strain = fields.optional("crushing_microstrain", t!("analysis.crushing_strain"), 2000.0..=6000.0);
    let section = Section(method::plates(fields));
    fields.require(!section.0.is_empty(), "plates", t!("analysis.no_plates"));
    let mut layers = |key, stress, name: Text| {
        fields.each(key, |layer| {
            let steel = method::steel(layer, stress, name.clone());
            layer.require(steel.depth < section.height(), "depth_mm", t!("analysis.too_deep"));
            steel
        })
    };
    let bars = layers("bars", "strength_mpa", t!("analysis.bar_yield"));
    let tendons = layers("tendons", "stress_mpa", t!("analysis.tendon_at_failure"));
    fields.require(bars.len() + tendons.len() > 0, "bars", t!("analysis.no_tension_steel"));
    let cap = Cap { section, bars, tendons, crushing_strain };
    let work = move |shares: Shares| {
        let (compressive, tensile) = (compressive * shares.compression, factor * tensile * shares.tension);
        let found = cap.ultimate(compressive, tensile, modulus * shares.modulus)?;
        #[rustfmt::skip]
        let steps = vec![
            step("compressive_mpa", t!("analysis.compressive"), "η_c·f_c", "4.3", compressive),
            step("block_stress_mpa", t!("analysis.block_stress"), "σ_t = k·η_t·f_t", "4.3", tensile),
            step("edge_microstrain", t!("analysis.edge_strain"), "max(f_c ÷ E_c, ε_cu)", "4.3", found.edge_strain),
            step("axis_mm", t!("analysis.axis"), "∫σ_c·b·dx = ∫σ_t·b·dx + A_p·f_p + A_s·σ_s", "(2)", found.axis),
            step("compression_kn", t!("analysis.concrete_pressed"), "∫σ_c·b·dx", "(2)", found.compression),
            step("tension_kn", t!("analysis.concrete_pulled"), "∫σ_t·b·dx", "(2)", found.tension),
            step("bars_kn", t!("analysis.bar_force"), "Σ A_s·σ_s,  |σ_s| ≤ f_y", "(2)", found.bars),
            step("tendons_kn", t!("analysis.tendon_force"), "Σ A_p·f_p", "(2)", found.tendons),
            step("moment_knm", t!("analysis.moment_capacity"), "∫σ_c·y_c·b·dx + ∫σ_t·y_t·b·dx + A_p·f_p·y_p + A_s·σ_s·y_s", "(3)", found.moment),
        ];
        let outside = (!found.ductile).then(|| t!("analysis.brittle")).into_iter().collect();
        let warnings = (factor > TENSION_FACTOR).then(|| t!("analysis.great_factor")).into_iter().collect();
        Ok(Worked { capacity: found.moment, steps, outside, warnings })
    };
    Method {
        id: "ultimate",
        name: t!("analysis.ultimate"),
        source: Source::BentCapPaper,
        capacity: "capacity_knm",
        demand,
        notes: vec![t!("analysis.note_ultimate")],
        work: Box::new(work),
    }
}

fn beam(fields: &mut Fields) -> Beam {
    let width = fields.number("web_mm", t!("analysis.web_width"), LENGTH);
    let effective_depth = fields.number("effective_depth_mm", t!("analysis.paper_depth"), LENGTH);
    let flange = method::flange(fields, width, effective_depth);
    let span_ratio = fields.number("span_ratio", t!("analysis.span_ratio"), 0.5..=10.0);
    let bar_area = fields.number("bar_area_mm2", t!("analysis.tension_bars"), 0.0..=1e6);
    let tendons = fields.table("tendons", |tendons| {
        let area = tendons.number("area_mm2", t!("analysis.steel_area"), AREA);
        (area, tendons.number("stress_mpa", t!("analysis.effective_prestress"), STEEL))
    });
    let (tendon_area, tendon_stress) = tendons.unwrap_or_default();
    fields.require(bar_area + tendon_area >= 1.0, "bar_area_mm2", t!("analysis.no_tension_steel"));
    let legs = fields.number("stirrup_area_mm2", t!("analysis.stirrup_area"), AREA);
    let stirrup_ratio = legs / width / fields.number("stirrup_spacing_mm", t!("analysis.stirrup_spacing"), LENGTH);
    fields.require(stirrup_ratio <= 0.05, "stirrup_area_mm2", t!("analysis.many_stirrups"));
    let stirrup_strength = fields.number("stirrup_strength_mpa", t!("analysis.stirrup_strength"), 100.0..=800.0);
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

pub fn stirrups(fields: &mut Fields, importance: f64) -> Method {
    let demand = method::demand(fields, "demand_kn", importance);
    let compressive = fields.number("compressive_mpa", t!("analysis.compressive"), COMPRESSIVE);
    let beam = beam(fields);
    let bar_yield = fields.number("bar_strength_mpa", t!("analysis.bar_yield"), STEEL);
    let fibres = Fibres {
        aspect: fields.number("fibre_aspect", t!("analysis.fibre_aspect"), 20.0..=150.0),
        volume: fields.number("fibre_volume_pct", t!("analysis.fibre_volume"), 0.25..=6.0),
        hooked: fields.flag("fibre_hooked", t!("analysis.fibre_hooked")),
    };
    let work = move |shares: Shares| {
        let strength = compressive * shares.compression;
        // Equation 45 already lowers the fibres' stress as the root of the strength; a tension test may say worse.
        let fibre_stress = fibres.stress(strength).min(fibres.stress(compressive) * shares.tension);
        let found = beam.shear(strength, fibre_stress)?;
        #[rustfmt::skip]
        let steps = vec![
            step("compressive_mpa", t!("analysis.compressive"), "η_c·f_c", "(19)", strength),
            step("fibre_stress_mpa", t!("analysis.bridging"), "0.8·(0.5 − 0.645/α_f^0.45)·α_f·ρ_f·τ_b", "(43)–(45)", fibre_stress),
            step("stirrup_ratio_pct", t!("analysis.stirrup_ratio"), "A_sv ÷ (b·s)", "(38)", beam.stirrup_ratio),
            step("prestress_kn", t!("analysis.prestress_shear"), "0.05·A_p·f_p0", "(46)", found.prestress),
            step("bar_microstrain", t!("analysis.bar_strain"), "(V·λ/0.9 + V − V_p − A_p·f_p0) ÷ (E_s·A_s + E_p·A_p)", "(18)", found.strain),
            step("axis_mm", t!("analysis.axis"), "C(x_n) = ε_sx·(E_s·A_s + E_p·A_p) + f_tp·b·(d − x_n)", "(24)", found.axis),
            step("elastic_depth_mm", t!("analysis.elastic_depth"), "0.003·(d − x_n) ÷ ε_sx", "(17)", found.elastic_depth),
            step("compression_zone_kn", t!("analysis.zone_pressed"),
                "x_n > x_0:  α_1·b·f_c·(0.2366·x_n − 0.0761·x_0)\nx_n ≤ x_0:  α_1·b·f_c·(0.0845·x_n + 0.0761·x_n²/x_0)", "(36)", found.compression_zone),
            step("beta", t!("analysis.beta"), "(0.66 − 0.038·√(ρ_v·f_yv)) ÷ (1 + 398·ε_sx)", "(41)", found.beta),
            step("angle_deg", t!("analysis.crack_angle"), "(29 + 214·ρ_v)·[1 + 85·ε_sx ÷ (1 + 0.72·√(ρ_v·f_yv))]", "(42)", found.angle_deg),
            step("tension_zone_kn", t!("analysis.zone_pulled"), "[β·√f_c + (ρ_v·f_yv + f_tp)·cot θ]·b·(d − x_n)", "(40)", found.tension_zone),
            step("shear_kn", t!("analysis.shear_sum"), "V = V_c + V_cs + V_p", "(16)", found.capacity()),
        ];
        let outside = [
            (beam.span_ratio < 2.0).then(|| t!("analysis.short_span")),
            (beam.span_ratio > 3.0).then(|| t!("analysis.long_span")),
            (found.strain <= LEAST_STRAIN).then(|| t!("analysis.uncracked")),
        ];
        let is_tested = (100.0..=128.0).contains(&strength) && (0.0026..=0.0066).contains(&beam.stirrup_ratio);
        let warnings = [
            (found.bar_stress() > bar_yield)
                .then(|| t!("analysis.bars_yield", stress = with_unit("_mpa", found.bar_stress()))),
            (!is_tested).then(|| t!("analysis.untested_beam")),
        ];
        let (outside, warnings) = (outside.into_iter().flatten().collect(), warnings.into_iter().flatten().collect());
        Ok(Worked { capacity: found.capacity(), steps, outside, warnings })
    };
    Method {
        id: "stirrups",
        name: t!("analysis.stirrups"),
        source: Source::ShearPaper,
        capacity: "capacity_kn",
        demand,
        notes: vec![t!("analysis.note_stirrups")],
        work: Box::new(work),
    }
}
