//! The sheet of `analyse four-point`.

use super::{
    calculation::Calculation,
    figures::{self, AxisKeys},
    series::{self, CURVE, Classing, WorkedSeries},
    steps::{WorkingStep, step},
};
use crate::{
    analysis::{
        input::{four_point::FourPointTest, prisms::TestedPrism},
        numeric::{
            four_point::{self, FourPoint, FourPointPrism},
            series::{SeriesStatistics, TensileClass},
        },
    },
    error::Result,
    model::Text,
    report::calculation::{CalculationSheet, Plot, PlotTrace, Stroke, WorkingBlock},
};
use std::ops::RangeInclusive;

const LAW: AxisKeys = AxisKeys { across: "strain_microstrain", up: "stress_mpa" };
const USUAL_MODULUS: RangeInclusive<f64> = 28e3..=65e3;
const SUMMED_UP: [&str; 7] = [
    "modulus_gpa",
    "flexural_limit_mpa",
    "elastic_limit_mpa",
    "cracking_stress_mpa",
    "peak_kn",
    "strength_mpa",
    "limit_microstrain",
];

/// The laws and the class of one or more specimens. A curve that cannot be inverted refuses the series.
pub fn analyse(test: &FourPointTest, specimens: &[TestedPrism]) -> Result<Calculation> {
    let found = invert(test, specimens)?;
    let mean_law = four_point::mean_law(&found);
    let steps = found.iter().map(|one| steps(one, test.prism)).collect();
    let worked = WorkedSeries { specimens, steps, summed_up: &SUMMED_UP };

    let mut sheet = CalculationSheet {
        title: t!("analysis.four_point_title"),
        basis: t!("analysis.four_point_basis"),
        notes: vec![t!("analysis.note_linear"), t!("analysis.note_inversion"), t!("analysis.note_class")],
        ..CalculationSheet::default()
    };
    if !test.series.is_standard() {
        sheet.warnings.push(t!("analysis.odd_prism"));
    }
    if found.len() > 1 {
        let overview = law_plot(series::laws(LAW, found.iter().map(|one| &one.law), &mean_law));
        sheet.working.push(WorkingBlock::Plots(t!("analysis.law"), vec![overview]));
    }
    sheet.working.push(WorkingBlock::Table(figures::inputs_table(&test.inputs)));
    worked.set_out(&mut sheet);

    let class = classify(&mut sheet, &found, test.series.k_global);
    if class != Some(TensileClass::T3) {
        sheet.warnings.push(t!("analysis.law_is_for_t3"));
    }
    for ((specimen, found), nth) in specimens.iter().zip(&found).zip(1_usize..) {
        sheet.warnings.extend(warnings(found).iter().map(|warning| specimen.says(warning)));
        sheet.working.push(WorkingBlock::Plots(t!("analysis.nth_specimen", nth), plots(specimen, found)));
    }

    let mut json = worked.json(|at| vec![("law", LAW.json(&found[at].law))]);
    json.insert("mean_law".into(), LAW.json(&mean_law));
    json.insert("k_global".into(), test.series.k_global.into());
    json.insert("class".into(), class.map(TensileClass::name).into());
    Ok(Calculation { id: "four-point", sheet, json, lot: None })
}

fn invert(test: &FourPointTest, specimens: &[TestedPrism]) -> Result<Vec<FourPoint>> {
    let picked = &test.linear_limits;
    if !picked.is_empty() && picked.len() != specimens.len() {
        return Err(t!("analysis.limit_for_each", given = picked.len(), count = specimens.len()).into());
    }
    let mut found = Vec::new();
    for (at, specimen) in specimens.iter().enumerate() {
        let one = four_point::analyse(&specimen.curve, test.prism, picked.get(at).copied());
        found.push(one.map_err(|why| specimen.says(&why))?);
    }
    Ok(found)
}

/// Concludes the sheet with the series' class, if it can have one.
fn classify(sheet: &mut CalculationSheet, found: &[FourPoint], k_global: f64) -> Option<TensileClass> {
    let strength = SeriesStatistics::over(found, |one| one.simplified.strength);
    let limit = SeriesStatistics::over(found, |one| one.flexural_limit);
    let classing = Classing { count: found.len(), strength, limit, limit_symbol: "f_t,fl", k_global };
    let class = classing.class();

    // B.4.3 gives a prism that fails as it cracks its whole flexural strength as f_tf, which would pass for hardening.
    let all_harden = found.iter().all(|one| one.hardens);
    if !all_harden && class.is_some_and(|class| class != TensileClass::T1) {
        sheet.conclusion = t!("analysis.no_class_unnotched");
        return None;
    }
    classing.set_out(sheet);

    let lower_limit = SeriesStatistics::over(found, |one| one.elastic_limit);
    if all_harden
        && let Some(other) = TensileClass::of(strength, lower_limit, k_global)
        && Some(other) != class
    {
        sheet.warnings.push(t!("analysis.other_class", class = other.name()));
    }
    class
}

fn steps(found: &FourPoint, prism: FourPointPrism) -> Vec<WorkingStep> {
    let modulus = if prism.remove_shear {
        "ΔM/Δδ·[23·p² ÷ (18·b·a³) + 3 ÷ (b·a)]"
    } else {
        "ΔM/Δδ·23·p² ÷ (18·b·a³)"
    };
    let simplified = &found.simplified;
    vec![
        step("modulus_gpa", t!("analysis.modulus"), found.modulus).by(modulus, "B.4.1"),
        step("linear_limit_kn", t!("analysis.linear_limit"), found.limit.1).by("M* = F_n·p ÷ 6", "A.4.1, B.4.1"),
        step("flexural_limit_mpa", t!("analysis.flexural_limit"), found.flexural_limit)
            .by("6·M* ÷ (b·a²)", "B.4.1, (A.2)"),
        step("elastic_limit_mpa", t!("analysis.elastic_limit"), found.elastic_limit)
            .by("f_t,fl·κ·a^0.7 ÷ (1 + κ·a^0.7)", "(A.1)"),
        step("cracking_stress_mpa", t!("analysis.cracking_stress"), found.law[1].1).by("N = 0,  M = M(χ)", "B.4.2"),
        step("peak_kn", t!("analysis.peak_load"), found.peak.1).by("M = F·p ÷ 6", "B.4.3"),
        step("peak_deflection_mm", t!("analysis.peak_deflection"), found.peak.0).by("δ = 23·χ·p² ÷ 216", "(B.8)"),
        step("curvature_per_m", t!("analysis.curvature"), simplified.curvature * 1e3).by("216·δ ÷ (23·p²)", "(B.8)"),
        step("cracked_share", t!("analysis.cracked_share"), simplified.cracked_share)
            .by("M = (2α³ − 3α² + 1)·b·a³·χ·E ÷ 12", "(B.13)"),
        step("strength_mpa", t!("analysis.post_cracking"), simplified.strength).by("(1 − α)²·a·χ·E ÷ 2", "(B.14)"),
        step("limit_microstrain", t!("analysis.strain_limit"), simplified.strain_limit)
            .by("χ·α·a + f_tf ÷ E", "(B.15)"),
    ]
}

fn warnings(found: &FourPoint) -> Vec<Text> {
    let mut warnings = Vec::new();
    if !USUAL_MODULUS.contains(&found.modulus) {
        warnings.push(t!("analysis.odd_modulus", modulus = figures::with_unit("_gpa", found.modulus)));
    }
    if !found.hardens {
        warnings.push(t!("analysis.no_hardening"));
    }
    if !found.peaked {
        warnings.push(t!("analysis.no_peak"));
    }
    if found.sparse {
        warnings.push(t!("analysis.sparse"));
    }
    warnings
}

/// One specimen's curve, and its two laws.
fn plots(specimen: &TestedPrism, found: &FourPoint) -> Vec<Plot> {
    let line = [(0.0, 0.0), (found.limit.0 * found.peak.1 / found.limit.1, found.peak.1)];
    let limit = [(0.0, found.limit.1), (found.peak.0, found.limit.1)];
    let curves = vec![
        series::readings(specimen, found.origin),
        CURVE.trace(t!("analysis.smoothed"), Stroke::Result(0), &found.smoothed),
        CURVE.trace(t!("analysis.elastic_line"), Stroke::Guide, &line),
        CURVE.trace(Text::same("F_n"), Stroke::Result(2), &limit),
    ];

    let strength = found.simplified.strength;
    let simplified = [(0.0, 0.0), (strength / found.modulus, strength), (found.simplified.strain_limit, strength)];
    let laws = vec![
        LAW.trace(t!("analysis.inverted"), Stroke::Result(0), &found.law),
        LAW.trace(t!("analysis.simplified"), Stroke::Result(1), &simplified),
    ];
    vec![CURVE.plot(t!("analysis.deflection"), t!("analysis.load"), curves), law_plot(laws)]
}

fn law_plot(traces: Vec<PlotTrace>) -> Plot {
    LAW.plot(t!("analysis.strain"), t!("analysis.stress"), traces)
}
