//! What the two bending tests are both given: the size of the prisms, and their curves.

use super::{given::Inputs, ranges::ORIENTATION};
use crate::{
    analysis::numeric::{curve::LoadCurve, orientation::USUAL_GLOBAL},
    error::Result,
    intake::{
        Input,
        curve::{self, CurveOptions, Displacement},
    },
    model::{Text, sha256},
};
use std::sync::Arc;

/// What the user says of a series, in the units of the options. None is the usual value.
pub struct SeriesOptions {
    pub width: f64,
    pub depth: f64,
    pub span: Option<f64>,
    pub k_global: Option<f64>,
}

/// The size of a series' prisms, and the orientation factor that it is classed with.
#[derive(Clone, Copy)]
pub struct PrismSeries {
    pub width: f64,
    pub depth: f64,
    pub span: f64,
    pub k_global: f64,
}

impl SeriesOptions {
    pub(super) fn check(&self, inputs: &mut Inputs) -> PrismSeries {
        let width = inputs.number("--width-mm", t!("analysis.prism_width"), self.width, 20.0..=500.0);
        let depth = inputs.number("--depth-mm", t!("analysis.prism_depth"), self.depth, 20.0..=500.0);
        // To a micrometre, so that the sheet does not list the last bits of the product.
        let three_depths = (3e3 * depth).round() / 1e3;
        let span = inputs.number_or("--span-mm", t!("analysis.span"), self.span, three_depths, 40.0..=3000.0);
        inputs.require(span >= 2.0 * depth, "--span-mm", t!("analysis.short_prism"));
        let k_global =
            inputs.number_or("--k-global", t!("analysis.k_global"), self.k_global, USUAL_GLOBAL, ORIENTATION);
        PrismSeries { width, depth, span, k_global }
    }
}

impl PrismSeries {
    /// Whether the prisms have the proportions of A.1.1.
    pub fn is_standard(self) -> bool {
        (70.0..=200.0).contains(&self.depth)
            && (0.5..=1.5).contains(&(self.width / self.depth))
            && (self.span / self.depth - 3.0).abs() <= 0.15
    }
}

/// One prism's curve, and where it came from.
pub struct TestedPrism {
    /// Its file, and its sheet if it has one.
    pub name: Text,
    pub curve: LoadCurve,
    pub displacement: Displacement,
    /// Which columns were read, and in what units.
    pub columns: Text,
    /// The SHA-256 of its file.
    pub hash: String,
    /// What was noticed in reading it.
    pub warnings: Vec<Text>,
}

impl TestedPrism {
    /// A message about it, after its name.
    pub fn says(&self, what: &Text) -> Text {
        Text::labelled(&self.name, what)
    }
}

/// Adds the curves of one testing machine's export to a series.
pub fn add_export(prisms: &mut Vec<TestedPrism>, input: &Arc<Input>, options: &CurveOptions) -> Result<()> {
    let exports = curve::read(input, options)?;
    let hash = sha256(&input.start(input.size).map_err(|error| input.failed(&error))?);
    for export in exports {
        let name = export.place.text();
        let curve = LoadCurve::new(&export.readings).map_err(|why| Text::labelled(&name, why))?;
        // One curve counted twice would narrow the scatter, and so raise the characteristic value.
        if let Some(same) = prisms.iter().find(|other| other.curve.readings == curve.readings) {
            return Err(Text::labelled(&name, t!("analysis.same_curve", other = same.name)).into());
        }

        let mut warnings = export.warnings;
        if curve.unloading > 0 {
            warnings.push(t!("analysis.unloading", count = curve.unloading));
        }
        prisms.push(TestedPrism {
            name,
            curve,
            displacement: export.displacement,
            columns: export.columns,
            hash: hash.clone(),
            warnings,
        });
    }
    Ok(())
}
