//! The options of `analyse notched`.

use super::{
    given::{Inputs, ListedInput},
    prisms::{PrismSeries, SeriesOptions, TestedPrism},
    ranges::{MODULUS, TENSILE},
};
use crate::{
    analysis::numeric::notched::{Face, Gauge, NotchedPrism},
    error::Result,
    intake::curve::Displacement,
    model::Text,
};

/// A moulded prism is tested on its side (A.3).
const USUAL_SIDES: [Face; 2] = [Face::Moulded, Face::Cast];

/// As the user gave them, in the units of the options. None is the usual value.
pub struct NotchedOptions {
    pub series: SeriesOptions,
    pub fibre: f64,
    pub notch: Option<f64>,
    pub sides: Option<[Face; 2]>,
    pub gauge_offset: Option<f64>,
    pub modulus: f64,
    pub elastic_limit: f64,
    /// This has no usual value: without it the series gets no class.
    pub characteristic_limit: Option<f64>,
}

/// The options once checked, in the working's units.
pub struct NotchedTest {
    pub series: PrismSeries,
    pub prism: NotchedPrism,
    /// The characteristic elastic limit. None if it was not given.
    pub characteristic_limit: Option<f64>,
    /// How far below the notch's root an opening is measured.
    gauge_offset: f64,
    pub inputs: Vec<ListedInput>,
}

impl NotchedOptions {
    /// The test, or every problem with the options.
    pub fn check(&self) -> Result<NotchedTest> {
        let mut inputs = Inputs::default();
        let series = self.series.check(&mut inputs);
        let prism = self.prism(series, &mut inputs);
        let characteristic_limit = self.characteristic_limit.map(|limit| {
            inputs.number("--characteristic-limit-mpa", t!("analysis.fractile_limit"), limit, 0.5..=prism.elastic_limit)
        });
        let gauge_offset = inputs.number_or(
            "--gauge-offset-mm",
            t!("analysis.gauge_offset"),
            self.gauge_offset,
            prism.notch,
            0.0..=prism.depth,
        );
        Ok(NotchedTest { series, prism, characteristic_limit, gauge_offset, inputs: inputs.finish(None)? })
    }

    fn prism(&self, series: PrismSeries, inputs: &mut Inputs) -> NotchedPrism {
        let PrismSeries { width, depth, span, .. } = series;
        let fibre = inputs.number("--fibre-mm", t!("analysis.fibre_length"), self.fibre, 3.0..=80.0);
        inputs.require(fibre <= width, "--fibre-mm", t!("analysis.long_fibre"));
        let notch = inputs.number_or("--notch-mm", t!("analysis.notch"), self.notch, fibre / 2.0, 1.0..=depth / 2.0);

        let sides = self.sides.unwrap_or(USUAL_SIDES);
        inputs.list("--sides", t!("analysis.sides"), Text::list(sides.map(face_name)), self.sides.is_none());

        let modulus = inputs.number("--modulus-gpa", t!("analysis.modulus"), self.modulus, MODULUS);
        let elastic_limit =
            inputs.number("--elastic-limit-mpa", t!("analysis.mean_limit"), self.elastic_limit, TENSILE);
        NotchedPrism { width, depth, span, notch, fibre, sides, modulus, elastic_limit }
    }
}

impl NotchedTest {
    /// The gauge that this specimen's curve was read from.
    pub fn gauge(&self, specimen: &TestedPrism) -> Gauge {
        match specimen.displacement {
            Displacement::Opening => Gauge::Opening(self.gauge_offset),
            Displacement::Deflection => Gauge::Deflection,
        }
    }

    /// Whether the prism is five fibres deep, and its notch within a millimetre of half a fibre.
    pub fn has_standard_notch(&self) -> bool {
        let NotchedPrism { depth, notch, fibre, .. } = self.prism;
        depth >= 5.0 * fibre && (notch - fibre / 2.0).abs() <= 1.0
    }
}

fn face_name(face: Face) -> Text {
    match face {
        Face::Moulded => t!("analysis.moulded_face"),
        Face::Sawn => t!("analysis.sawn_face"),
        Face::Cast => t!("analysis.cast_face"),
    }
}
