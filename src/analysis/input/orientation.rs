//! The options of `analyse orientation`.

use super::given::Inputs;
use crate::error::Result;

/// The peaks of the two sets of prisms. They may be loads or stresses, in any one unit.
pub struct Peaks {
    pub moulded: Vec<f64>,
    pub sawn: Vec<f64>,
}

impl Peaks {
    /// Refuses every peak that is out of range.
    pub fn check(&self) -> Result<()> {
        let mut inputs = Inputs::default();
        for (option, peaks) in [("--moulded", &self.moulded), ("--sawn", &self.sawn)] {
            for peak in peaks {
                inputs.number(option, t!("analysis.peak"), *peak, 0.001..=1e9);
            }
        }
        inputs.finish(None)?;
        Ok(())
    }
}
