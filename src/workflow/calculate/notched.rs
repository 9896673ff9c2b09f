//! `analyse notched`.

use super::{
    Calculation,
    figures::{self, Step, step, titled, trace},
    inputs::{Inputs, MODULUS, TENSILE},
    prisms::{self, Series, Size, Specimen, Worked},
};
use crate::{
    analysis::{
        curve::Point,
        notched::{self, Face, Gauge, Notched, Points, Prism},
        series::{Class, Statistics},
    },
    error::Result,
    intake::curve::Displacement,
    model::Text,
    report::calculation::{Part, Plot, Sheet, Stroke, Table, Trace},
};
use serde_json::{Map, Value, json};

const LAW: [&str; 2] = ["width_mm", "stress_mpa"];

/// In the units of the options.
pub struct Settings {
    pub fibre: f64,
    pub notch: Option<f64>,
    pub sides: Option<[Face; 2]>,
    pub gauge_offset: Option<f64>,
    pub modulus: f64,
    pub elastic_limit: f64,
    pub elastic_limit_fractile: Option<f64>,
}

/// `with_tail` if every specimen's crack opened to 1 % of the depth.
#[rustfmt::skip]
fn steps(found: &Notched, prism: Prism, with_tail: bool) -> Vec<Step> {
    let tail = found.points.tail.filter(|_| with_tail);
    let steps = [
        step("cracking_kn", t!("analysis.cracking_load"), "2·b·h²·f_te ÷ (3·p)", "(A.16)", prism.cracking_load()),
        step("origin_mm", t!("analysis.origin"), "w = 0", "A.4.2", found.origin),
        step("peak_kn", t!("analysis.peak_load"), "M = F·p ÷ 4", "A.4.2", found.peak_load),
        step("edge_factor", t!("analysis.edge_factor"), "1 + Σ(k − 1)·L_f ÷ (2·b),  k = 1.2, 0.5, 1", "A.4.3", prism.edge_factor()),
        step("at_width_mpa", t!("analysis.at_width"), "σ(0.3)", "A.4.4", found.points.at_width),
        step("strength_mpa", t!("analysis.post_cracking"), "σ(0.3);  w(σ_max) > 0.3:  σ_max", "A.4.4", found.points.strength.1),
        step("strength_width_mm", t!("analysis.strength_width"), "w(f_tf)", "A.4.4", found.points.strength.0),
        step("residual_mpa", t!("analysis.residual"), "∫σ·dw ÷ 0.3,  0 ≤ w ≤ 0.3", "(19)", found.residual),
    ];
    steps.into_iter().chain(tail.map(|tail| step("tail_mpa", t!("analysis.tail_stress"), "σ(0.01·a)", "A.4.4", tail))).collect()
}

fn law_plot(traces: Vec<Trace>) -> Plot {
    Plot { across: titled(&t!("analysis.crack_width"), LAW[0]), up: titled(&t!("analysis.stress"), LAW[1]), traces }
}

fn plots(specimen: &Specimen, found: &Notched, prism: Prism) -> Vec<Plot> {
    let across = match specimen.displacement {
        Displacement::Opening => t!("analysis.opening_past"),
        Displacement::Deflection => t!("analysis.deflection_past"),
    };
    let traces = vec![
        specimen.readings(found.origin, f64::MAX),
        trace(t!("analysis.smoothed"), Stroke::Result(0), ["_mm", "_kn"], &found.filtered),
    ];
    let laws = vec![
        trace(t!("analysis.inverted"), Stroke::Result(0), LAW, &found.law),
        trace(t!("analysis.design_points"), Stroke::Result(1), LAW, &found.points.polygon(prism, prism.elastic_limit)),
    ];
    vec![Plot { across: titled(&across, "_mm"), up: titled(&t!("analysis.load"), "_kn"), traces }, law_plot(laws)]
}

fn prism(size: &Size, settings: &Settings, inputs: &mut Inputs) -> Prism {
    let fibre = inputs.given("--fibre-mm", t!("analysis.fibre_length"), settings.fibre, 3.0..=80.0);
    inputs.require(fibre <= size.width, "--fibre-mm", t!("analysis.long_fibre"));
    let notch = inputs.or("--notch-mm", t!("analysis.notch"), settings.notch, fibre / 2.0, 1.0..=size.depth / 2.0);
    // A moulded prism is tested on its side (A.3).
    let sides = settings.sides.unwrap_or([Face::Moulded, Face::Cast]);
    let name = |face| match face {
        Face::Moulded => t!("analysis.moulded_face"),
        Face::Sawn => t!("analysis.sawn_face"),
        Face::Cast => t!("analysis.cast_face"),
    };
    inputs.list("--sides", t!("analysis.sides"), Text::list(sides.map(name)), settings.sides.is_some());
    let modulus = inputs.given("--modulus-gpa", t!("analysis.modulus"), settings.modulus, MODULUS);
    let elastic_limit = inputs.given("--elastic-limit-mpa", t!("analysis.mean_limit"), settings.elastic_limit, TENSILE);
    Prism { width: size.width, depth: size.depth, span: size.span, notch, fibre, sides, modulus, elastic_limit }
}

/// The series' law in straight lines (A.4.4), from its means and from its characteristic values.
fn polygons(sheet: &mut Sheet, worked: &Worked, prism: Prism, limit: Statistics, with_tail: bool) -> Value {
    let polygon = |pick: fn(Statistics) -> Option<f64>| {
        let of = |key| pick(worked.statistics(key));
        let strength = (worked.statistics("strength_width_mm").mean, of("strength_mpa")?);
        let tail = with_tail.then(|| of("tail_mpa").unwrap_or(0.0));
        Some(Points { at_width: of("at_width_mpa")?, strength, tail }.polygon(prism, pick(limit)?))
    };
    let both = [polygon(|of| Some(of.mean)), polygon(|of| of.characteristic)];
    let row = |(at, point): (usize, &Point)| {
        let stress = |polygon: &Vec<Point>| Text::same(format!("{:.1}", polygon[at].1));
        let stresses = both.iter().map(|polygon| polygon.as_ref().map_or_else(figures::blank, stress));
        [Text::same(format!("{:.2}", point.0))].into_iter().chain(stresses).collect()
    };
    let titles =
        [(t!("analysis.crack_width"), "_mm"), (t!("analysis.mean"), "_mpa"), (t!("analysis.characteristic"), "_mpa")];
    sheet.results.push(Table {
        heading: t!("analysis.design_points"),
        columns: titles.map(|(title, key)| (1.0, titled(&title, key))).into(),
        rows: both[0].iter().flatten().enumerate().map(row).collect(),
    });
    let [mean, characteristic] = both.map(|polygon| polygon.map(|points| figures::points(LAW, &points)));
    json!({ "mean": mean, "characteristic": characteristic })
}

pub fn analyse(series: &Series, settings: &Settings) -> Result<Calculation> {
    let mut inputs = Inputs::default();
    let size = series.size(&mut inputs);
    let prism = prism(&size, settings, &mut inputs);
    let fractile = settings.elastic_limit_fractile.map(|fractile| {
        inputs.given("--characteristic-limit-mpa", t!("analysis.fractile_limit"), fractile, 0.5..=prism.elastic_limit)
    });
    let offset = inputs.or(
        "--gauge-offset-mm",
        t!("analysis.gauge_offset"),
        settings.gauge_offset,
        prism.notch,
        0.0..=size.depth,
    );
    let inputs = inputs.finish(None)?;
    let specimens = series.specimens()?;
    let one = |one: &Specimen| {
        let gauge = if one.displacement == Displacement::Opening { Gauge::Opening(offset) } else { Gauge::Deflection };
        notched::analyse(&one.curve, prism, gauge).map_err(|why| one.says(why))
    };
    let found = specimens.iter().map(one).collect::<Result<Vec<_>, _>>()?;
    let (count, with_tail) = (found.len(), found.iter().all(|one| one.points.tail.is_some()));
    let worked =
        Worked { specimens: &specimens, steps: found.iter().map(|found| steps(found, prism, with_tail)).collect() };

    let mean_law = notched::mean_law(&found);
    let overview = law_plot(prisms::laws(LAW, found.iter().map(|one| &one.law), &mean_law));
    let mut sheet = Sheet {
        title: t!("analysis.notched_title"),
        basis: t!("analysis.notched_basis"),
        warnings: size.warnings(),
        working: (count > 1).then(|| Part::Plots(t!("analysis.law"), vec![overview])).into_iter().collect(),
        notes: vec![t!("analysis.note_notched"), t!("analysis.note_edges")],
        ..Sheet::default()
    };
    sheet.working.push(Part::Table(inputs));
    let is_standard = size.depth >= 5.0 * prism.fibre && (prism.notch - prism.fibre / 2.0).abs() <= 1.0;
    sheet.warnings.extend((!is_standard).then(|| t!("analysis.odd_notch")));
    let more = |at: usize| {
        let laws = [("law", &found[at].law), ("points", &found[at].points.polygon(prism, prism.elastic_limit))];
        laws.into_iter().map(|(key, law)| (key.to_owned(), figures::points(LAW, law))).collect::<Map<_, _>>()
    };
    let mut json =
        worked.set_out(&mut sheet, &["peak_kn", "at_width_mpa", "strength_mpa", "tail_mpa", "residual_mpa"], more);
    let limit = Statistics { mean: prism.elastic_limit, deviation: None, characteristic: fractile };
    json.insert("points".into(), polygons(&mut sheet, &worked, prism, limit, with_tail));
    let class = prisms::classify(&mut sheet, count, worked.statistics("strength_mpa"), ("f_te", limit), size.k_global);
    for ((specimen, found), nth) in specimens.iter().zip(&found).zip(1_usize..) {
        let warnings = [
            found.sparse.then(|| t!("analysis.sparse")),
            found.points.tail.is_none().then(|| t!("analysis.no_tail")),
            (specimen.displacement == Displacement::Deflection).then(|| t!("analysis.from_deflection")),
        ];
        sheet.warnings.extend(warnings.into_iter().flatten().map(|warning| specimen.says(warning)));
        sheet.working.push(Part::Plots(t!("analysis.nth_specimen", nth), plots(specimen, found, prism)));
    }
    json.insert("mean_law".into(), figures::points(LAW, &mean_law));
    json.insert("k_global".into(), size.k_global.into());
    json.insert("class".into(), class.map(Class::name).into());
    Ok(Calculation { id: "notched", sheet, json, lot: None })
}
