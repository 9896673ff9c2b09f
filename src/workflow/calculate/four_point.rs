//! `analyse four-point`.

use super::{
    Calculation,
    figures::{self, Step, step, titled, trace, with_unit},
    inputs::Inputs,
    prisms::{self, Series, Specimen, Worked},
};
use crate::{
    analysis::{
        four_point::{self, FourPoint, Prism},
        series::{self, Class},
    },
    error::Result,
    model::Text,
    report::calculation::{Part, Plot, Sheet, Stroke, Trace},
};
use serde_json::Map;

const LAW: [&str; 2] = ["strain_microstrain", "stress_mpa"];
const CURVE: [&str; 2] = ["_mm", "_kn"];

pub struct Settings {
    pub kappa: Option<f64>,
    /// The load at the end of each specimen's linear range, in kN, where the tester has read them off.
    pub linear_limits: Vec<f64>,
    pub remove_shear: bool,
}

#[rustfmt::skip]
fn steps(found: &FourPoint, prism: Prism) -> Vec<Step> {
    let modulus = if prism.shear { "ΔM/Δδ·[23·p² ÷ (18·b·a³) + 3 ÷ (b·a)]" } else { "ΔM/Δδ·23·p² ÷ (18·b·a³)" };
    vec![
        step("modulus_gpa", t!("analysis.modulus"), modulus, "B.4.1", found.modulus),
        step("linear_limit_kn", t!("analysis.linear_limit"), "M* = F_n·p ÷ 6", "A.4.1, B.4.1", found.limit.1),
        step("flexural_limit_mpa", t!("analysis.flexural_limit"), "6·M* ÷ (b·a²)", "B.4.1, (A.2)", found.flexural_limit),
        step("elastic_limit_mpa", t!("analysis.elastic_limit"), "f_t,fl·κ·a^0.7 ÷ (1 + κ·a^0.7)", "(A.1)", found.elastic_limit),
        step("cracking_stress_mpa", t!("analysis.cracking_stress"), "N = 0,  M = M(χ)", "B.4.2", found.law[1].1),
        step("peak_kn", t!("analysis.peak_load"), "M = F·p ÷ 6", "B.4.3", found.peak.1),
        step("peak_deflection_mm", t!("analysis.peak_deflection"), "δ = 23·χ·p² ÷ 216", "(B.8)", found.peak.0),
        step("curvature_per_m", t!("analysis.curvature"), "216·δ ÷ (23·p²)", "(B.8)", found.simplified.curvature * 1e3),
        step("cracked_share", t!("analysis.cracked_share"), "M = (2α³ − 3α² + 1)·b·a³·χ·E ÷ 12", "(B.13)", found.simplified.cracked_share),
        step("strength_mpa", t!("analysis.post_cracking"), "(1 − α)²·a·χ·E ÷ 2", "(B.14)", found.simplified.strength),
        step("limit_microstrain", t!("analysis.strain_limit"), "χ·α·a + f_tf ÷ E", "(B.15)", found.simplified.strain_limit),
    ]
}

fn law_plot(traces: Vec<Trace>) -> Plot {
    Plot { across: titled(&t!("analysis.strain"), LAW[0]), up: titled(&t!("analysis.stress"), LAW[1]), traces }
}

fn plots(specimen: &Specimen, found: &FourPoint) -> Vec<Plot> {
    let line = [(0.0, 0.0), (found.limit.0 * found.peak.1 / found.limit.1, found.peak.1)];
    let traces = vec![
        specimen.readings(found.origin, f64::MAX),
        trace(t!("analysis.smoothed"), Stroke::Result(0), CURVE, &found.smoothed),
        trace(t!("analysis.elastic_line"), Stroke::Guide, CURVE, &line),
        trace(Text::same("F_n"), Stroke::Result(2), CURVE, &[(0.0, found.limit.1), (found.peak.0, found.limit.1)]),
    ];
    let (strength, end) = (found.simplified.strength, found.simplified.strain_limit);
    let simplified = [(0.0, 0.0), (strength / found.modulus, strength), (end, strength)];
    let laws = vec![
        trace(t!("analysis.inverted"), Stroke::Result(0), LAW, &found.law),
        trace(t!("analysis.simplified"), Stroke::Result(1), LAW, &simplified),
    ];
    vec![
        Plot {
            across: titled(&t!("analysis.deflection"), CURVE[0]),
            up: titled(&t!("analysis.load"), CURVE[1]),
            traces,
        },
        law_plot(laws),
    ]
}

fn warnings(specimen: &Specimen, found: &FourPoint) -> impl Iterator<Item = Text> {
    let is_usual = (28e3..=65e3).contains(&found.modulus);
    let warnings = [
        (!is_usual).then(|| t!("analysis.odd_modulus", modulus = with_unit("_gpa", found.modulus))),
        (!found.hardens).then(|| t!("analysis.no_hardening")),
        (!found.peaked).then(|| t!("analysis.no_peak")),
        found.sparse.then(|| t!("analysis.sparse")),
    ];
    warnings.into_iter().flatten().map(|warning| specimen.says(warning))
}

/// B.4.3 gives a prism that fails as it cracks its whole flexural strength as f_tf, which would pass for hardening.
fn classify(sheet: &mut Sheet, worked: &Worked, all_harden: bool, k_global: f64) -> Option<Class> {
    let [strength, limit, lower] =
        ["strength_mpa", "flexural_limit_mpa", "elastic_limit_mpa"].map(|key| worked.statistics(key));
    if !all_harden && series::class(strength, limit, k_global).is_some_and(|class| class != Class::T1) {
        sheet.conclusion = t!("analysis.no_class_unnotched");
        return None;
    }
    let class = prisms::classify(sheet, worked.specimens.len(), strength, ("f_t,fl", limit), k_global);
    let other = series::class(strength, lower, k_global).filter(|other| all_harden && Some(*other) != class);
    sheet.warnings.extend(other.map(|other| t!("analysis.other_class", class = other.name())));
    class
}

pub fn analyse(series: &Series, settings: &Settings) -> Result<Calculation> {
    let mut inputs = Inputs::default();
    let size = series.size(&mut inputs);
    let kappa = inputs.or("--kappa", t!("analysis.kappa"), settings.kappa, 0.08, 0.01..=10.0);
    let picked = settings.linear_limits.iter();
    let picked: Vec<f64> =
        picked.map(|load| inputs.given("--linear-limit-kn", t!("analysis.linear_limit"), *load, 0.1..=5e3)).collect();
    let shear = settings.remove_shear;
    inputs.list(
        "--remove-shear",
        t!("analysis.remove_shear"),
        if shear { t!("analysis.yes") } else { t!("analysis.no") },
        shear,
    );
    let inputs = inputs.finish(None)?;
    let prism = Prism { width: size.width, depth: size.depth, span: size.span, kappa, shear };
    let specimens = series.specimens()?;
    let count = specimens.len();
    if !picked.is_empty() && picked.len() != count {
        return Err(t!("analysis.limit_for_each", given = picked.len(), count).into());
    }
    let one = |(at, one): (usize, &Specimen)| {
        four_point::analyse(&one.curve, prism, picked.get(at).copied()).map_err(|why| one.says(why))
    };
    let found = specimens.iter().enumerate().map(one).collect::<Result<Vec<_>, _>>()?;
    let worked = Worked { specimens: &specimens, steps: found.iter().map(|found| steps(found, prism)).collect() };

    let mean_law = four_point::mean_law(&found);
    let overview = law_plot(prisms::laws(LAW, found.iter().map(|one| &one.law), &mean_law));
    let mut sheet = Sheet {
        title: t!("analysis.four_point_title"),
        basis: t!("analysis.four_point_basis"),
        warnings: size.warnings(),
        working: (count > 1).then(|| Part::Plots(t!("analysis.law"), vec![overview])).into_iter().collect(),
        notes: vec![t!("analysis.note_linear"), t!("analysis.note_inversion"), t!("analysis.note_class")],
        ..Sheet::default()
    };
    sheet.working.push(Part::Table(inputs));
    let keys = [
        "modulus_gpa",
        "flexural_limit_mpa",
        "elastic_limit_mpa",
        "cracking_stress_mpa",
        "peak_kn",
        "strength_mpa",
        "limit_microstrain",
    ];
    let mut json = worked
        .set_out(&mut sheet, &keys, |at| Map::from_iter([("law".to_owned(), figures::points(LAW, &found[at].law))]));
    let class = classify(&mut sheet, &worked, found.iter().all(|one| one.hardens), size.k_global);
    sheet.warnings.extend((class != Some(Class::T3)).then(|| t!("analysis.law_is_for_t3")));
    for ((specimen, found), nth) in specimens.iter().zip(&found).zip(1_usize..) {
        sheet.warnings.extend(warnings(specimen, found));
        sheet.working.push(Part::Plots(t!("analysis.nth_specimen", nth), plots(specimen, found)));
    }
    json.insert("mean_law".into(), figures::points(LAW, &mean_law));
    json.insert("k_global".into(), size.k_global.into());
    json.insert("class".into(), class.map(Class::name).into());
    Ok(Calculation { id: "four-point", sheet, json, lot: None })
}
