//! The sheet of `analyse notched`.

use super::{
    calculation::Calculation,
    figures::{self, AxisKeys},
    series::{self, CURVE, Classing, WorkedSeries},
    steps::{WorkingStep, step},
};
use crate::{
    analysis::{
        input::{notched::NotchedTest, prisms::TestedPrism, units::titled},
        numeric::{
            Xy,
            notched::{self, DesignPoints, Notched, NotchedPrism},
            series::{SeriesStatistics, TensileClass},
        },
    },
    error::Result,
    intake::curve::Displacement,
    model::Text,
    report::calculation::{CalculationSheet, Plot, PlotTrace, Stroke, Table, WorkingBlock},
};
use serde_json::{Value, json};

const LAW: AxisKeys = AxisKeys { across: "width_mm", up: "stress_mpa" };
const SUMMED_UP: [&str; 5] = ["peak_kn", "at_width_mpa", "strength_mpa", "tail_mpa", "residual_mpa"];

/// The laws and the class of one or more specimens. A curve that cannot be inverted refuses the series.
pub fn analyse(test: &NotchedTest, specimens: &[TestedPrism]) -> Result<Calculation> {
    let prism = test.prism;
    let found = invert(test, specimens)?;
    let mean_law = notched::mean_law(&found);
    // The series has a tail only if every specimen has.
    let tails: Option<Vec<f64>> = found.iter().map(|one| one.points.tail).collect();
    let steps = found.iter().map(|one| steps(one, prism, tails.is_some())).collect();
    let worked = WorkedSeries { specimens, steps, summed_up: &SUMMED_UP };
    let classing = classing(test, &found);
    let polygons = SeriesPolygons::of(&found, tails.as_deref(), &classing, prism);

    let mut sheet = CalculationSheet {
        title: t!("analysis.notched_title"),
        basis: t!("analysis.notched_basis"),
        notes: vec![t!("analysis.note_notched"), t!("analysis.note_edges")],
        ..CalculationSheet::default()
    };
    if !test.series.is_standard() {
        sheet.warnings.push(t!("analysis.odd_prism"));
    }
    if !test.has_standard_notch() {
        sheet.warnings.push(t!("analysis.odd_notch"));
    }
    if found.len() > 1 {
        let overview = law_plot(series::laws(LAW, found.iter().map(|one| &one.law), &mean_law));
        sheet.working.push(WorkingBlock::Plots(t!("analysis.law"), vec![overview]));
    }
    sheet.working.push(WorkingBlock::Table(figures::inputs_table(&test.inputs)));
    worked.set_out(&mut sheet);
    sheet.results.push(polygons.table());
    classing.set_out(&mut sheet);
    for ((specimen, found), nth) in specimens.iter().zip(&found).zip(1_usize..) {
        sheet.warnings.extend(warnings(specimen, found).iter().map(|warning| specimen.says(warning)));
        sheet.working.push(WorkingBlock::Plots(t!("analysis.nth_specimen", nth), plots(specimen, found, prism)));
    }

    let mut json = worked.json(|at| laws_json(&found[at], prism));
    json.insert("points".into(), polygons.json());
    json.insert("mean_law".into(), LAW.json(&mean_law));
    json.insert("k_global".into(), test.series.k_global.into());
    json.insert("class".into(), classing.class().map(TensileClass::name).into());
    Ok(Calculation { id: "notched", sheet, json, lot: None })
}

fn invert(test: &NotchedTest, specimens: &[TestedPrism]) -> Result<Vec<Notched>> {
    let mut found = Vec::new();
    for specimen in specimens {
        let one = notched::analyse(&specimen.curve, test.prism, test.gauge(specimen));
        found.push(one.map_err(|why| specimen.says(&why))?);
    }
    Ok(found)
}

/// The elastic limit is the one that the user gave, since a notched prism does not show it.
fn classing(test: &NotchedTest, found: &[Notched]) -> Classing {
    let mean = test.prism.elastic_limit;
    Classing {
        count: found.len(),
        strength: SeriesStatistics::over(found, |one| one.points.strength.1),
        limit: SeriesStatistics { mean, deviation: None, characteristic: test.characteristic_limit },
        limit_symbol: "f_te",
        k_global: test.series.k_global,
    }
}

/// The series' law in straight lines (A.4.4). Both have their corners at the same crack widths.
struct SeriesPolygons {
    mean: Vec<Xy>,
    /// None unless each stress up to the strength has a characteristic value.
    characteristic: Option<Vec<Xy>>,
}

impl SeriesPolygons {
    fn of(found: &[Notched], tails: Option<&[f64]>, classing: &Classing, prism: NotchedPrism) -> SeriesPolygons {
        let Classing { strength, limit, .. } = classing;
        let at_width = SeriesStatistics::over(found, |one| one.points.at_width);
        let width = SeriesStatistics::over(found, |one| one.points.strength.0).mean;
        let tail = tails.map(SeriesStatistics::of);

        let means =
            DesignPoints { at_width: at_width.mean, strength: (width, strength.mean), tail: tail.map(|of| of.mean) };
        let mut polygons = SeriesPolygons { mean: means.polygon(prism, limit.mean), characteristic: None };
        if let Some(at_width) = at_width.characteristic
            && let Some(strength) = strength.characteristic
            && let Some(limit) = limit.characteristic
        {
            let tail = tail.map(|of| of.characteristic.unwrap_or(0.0));
            let fractiles = DesignPoints { at_width, strength: (width, strength), tail };
            polygons.characteristic = Some(fractiles.polygon(prism, limit));
        }
        polygons
    }

    fn table(&self) -> Table {
        let stress = |point: Xy| Text::same(format!("{:.1}", point.1));
        let mut rows = Vec::new();
        for (at, point) in self.mean.iter().enumerate() {
            let fractile = self.characteristic.as_ref().map_or_else(figures::blank, |polygon| stress(polygon[at]));
            rows.push(vec![Text::same(format!("{:.2}", point.0)), stress(*point), fractile]);
        }
        let columns = figures::even_columns([
            titled(&t!("analysis.crack_width"), LAW.across),
            titled(&t!("analysis.mean"), LAW.up),
            titled(&t!("analysis.characteristic"), LAW.up),
        ]);
        Table { heading: t!("analysis.design_points"), columns, rows }
    }

    fn json(&self) -> Value {
        let characteristic = self.characteristic.as_ref().map(|polygon| LAW.json(polygon));
        json!({ "mean": LAW.json(&self.mean), "characteristic": characteristic })
    }
}

fn steps(found: &Notched, prism: NotchedPrism, with_tail: bool) -> Vec<WorkingStep> {
    let points = found.points;
    let mut steps = vec![
        step("cracking_kn", t!("analysis.cracking_load"), prism.cracking_load()).by("2·b·h²·f_te ÷ (3·p)", "(A.16)"),
        step("origin_mm", t!("analysis.origin"), found.origin).by("w = 0", "A.4.2"),
        step("peak_kn", t!("analysis.peak_load"), found.peak_load).by("M = F·p ÷ 4", "A.4.2"),
        step("edge_factor", t!("analysis.edge_factor"), prism.edge_factor())
            .by("1 + Σ(k − 1)·L_f ÷ (2·b),  k = 1.2, 0.5, 1", "A.4.3"),
        step("at_width_mpa", t!("analysis.at_width"), points.at_width).by("σ(0.3)", "A.4.4"),
        step("strength_mpa", t!("analysis.post_cracking"), points.strength.1)
            .by("σ(0.3);  w(σ_max) > 0.3:  σ_max", "A.4.4"),
        step("strength_width_mm", t!("analysis.strength_width"), points.strength.0).by("w(f_tf)", "A.4.4"),
        step("residual_mpa", t!("analysis.residual"), found.residual).by("∫σ·dw ÷ 0.3,  0 ≤ w ≤ 0.3", "(19)"),
    ];
    if with_tail && let Some(tail) = points.tail {
        steps.push(step("tail_mpa", t!("analysis.tail_stress"), tail).by("σ(0.01·a)", "A.4.4"));
    }
    steps
}

fn warnings(specimen: &TestedPrism, found: &Notched) -> Vec<Text> {
    let mut warnings = Vec::new();
    if found.sparse {
        warnings.push(t!("analysis.sparse"));
    }
    if found.points.tail.is_none() {
        warnings.push(t!("analysis.no_tail"));
    }
    if specimen.displacement == Displacement::Deflection {
        warnings.push(t!("analysis.from_deflection"));
    }
    warnings
}

fn laws_json(found: &Notched, prism: NotchedPrism) -> Vec<(&'static str, Value)> {
    vec![("law", LAW.json(&found.law)), ("points", LAW.json(&found.points.polygon(prism, prism.elastic_limit)))]
}

/// One specimen's curve, and its two laws.
fn plots(specimen: &TestedPrism, found: &Notched, prism: NotchedPrism) -> Vec<Plot> {
    let across = match specimen.displacement {
        Displacement::Opening => t!("analysis.opening_past"),
        Displacement::Deflection => t!("analysis.deflection_past"),
    };
    let curves = vec![
        series::readings(specimen, found.origin),
        CURVE.trace(t!("analysis.smoothed"), Stroke::Result(0), &found.filtered),
    ];
    let laws = vec![
        LAW.trace(t!("analysis.inverted"), Stroke::Result(0), &found.law),
        LAW.trace(t!("analysis.design_points"), Stroke::Result(1), &found.points.polygon(prism, prism.elastic_limit)),
    ];
    vec![CURVE.plot(across, t!("analysis.load"), curves), law_plot(laws)]
}

fn law_plot(traces: Vec<PlotTrace>) -> Plot {
    LAW.plot(t!("analysis.crack_width"), t!("analysis.stress"), traces)
}
