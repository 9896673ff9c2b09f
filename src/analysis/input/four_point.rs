//! The options of `analyse four-point`.

use super::{
    given::{Inputs, ListedInput},
    prisms::{PrismSeries, SeriesOptions},
};
use crate::{analysis::numeric::four_point::FourPointPrism, error::Result};

const USUAL_KAPPA: f64 = 0.08;

/// As the user gave them, in the units of the options. None is the usual value.
pub struct FourPointOptions {
    pub series: SeriesOptions,
    pub kappa: Option<f64>,
    /// The load at the end of each specimen's linear range, where the tester has read them off.
    pub linear_limits: Vec<f64>,
    pub remove_shear: bool,
}

/// The options once checked, in the working's units.
pub struct FourPointTest {
    pub series: PrismSeries,
    pub prism: FourPointPrism,
    /// Empty where the limits are to be found from the curves.
    pub linear_limits: Vec<f64>,
    pub inputs: Vec<ListedInput>,
}

impl FourPointOptions {
    /// The test, or every problem with the options.
    pub fn check(&self) -> Result<FourPointTest> {
        let mut inputs = Inputs::default();
        let series = self.series.check(&mut inputs);
        let kappa = inputs.number_or("--kappa", t!("analysis.kappa"), self.kappa, USUAL_KAPPA, 0.01..=10.0);
        let mut linear_limits = Vec::new();
        for load in &self.linear_limits {
            linear_limits.push(inputs.number("--linear-limit-kn", t!("analysis.linear_limit"), *load, 0.1..=5e3));
        }
        let remove_shear =
            inputs.flag("--remove-shear", t!("analysis.remove_shear"), self.remove_shear.then_some(true));

        let PrismSeries { width, depth, span, .. } = series;
        let prism = FourPointPrism { width, depth, span, kappa, remove_shear };
        Ok(FourPointTest { series, prism, linear_limits, inputs: inputs.finish(None)? })
    }
}
