//! The fibre orientation factors (T/GDHS 003-2021 Appendix C).

use super::{basic::mean, series::LEAST_SPECIMENS};
use crate::model::Text;

/// The K_global that 4.1.10 takes where nothing was measured.
pub const USUAL_GLOBAL: f64 = 1.25;
/// The bounds of C.2.2.
pub const LEAST_FACTOR: f64 = 1.0;
pub const MOST_GLOBAL: f64 = 2.0;
const MOST_LOCAL: f64 = 2.5;
/// Peaks further apart than this are in two units, or have been split at a decimal comma.
const MOST_SPREAD: f64 = 10.0;

#[derive(Clone, Copy)]
pub struct OrientationFactor {
    pub measured: f64,
    /// The standard's upper bound on it.
    pub most: f64,
}

impl OrientationFactor {
    /// The factor to design with.
    pub fn bounded(self) -> f64 {
        self.measured.clamp(LEAST_FACTOR, self.most)
    }
}

pub struct Orientation {
    pub moulded_mean: f64,
    pub sawn_mean: f64,
    pub sawn_least: f64,
    pub global: OrientationFactor,
    pub local: OrientationFactor,
}

/// The factors, from the peaks of moulded prisms and of prisms sawn from the member, in any one unit.
pub fn factors(moulded: &[f64], sawn: &[f64]) -> Result<Orientation, Text> {
    if moulded.len().min(sawn.len()) < LEAST_SPECIMENS {
        return Err(t!("analysis.few_peaks", moulded = moulded.len(), sawn = sawn.len(), least = LEAST_SPECIMENS));
    }
    let least = moulded.iter().chain(sawn).copied().fold(f64::MAX, f64::min);
    let most = moulded.iter().chain(sawn).copied().fold(0.0, f64::max);
    if most > MOST_SPREAD * least {
        return Err(t!("analysis.spread_peaks", least = least.to_string(), most = most.to_string()));
    }

    let moulded_mean = mean(moulded.iter().copied());
    let sawn_mean = mean(sawn.iter().copied());
    let sawn_least = sawn.iter().copied().fold(f64::MAX, f64::min);
    let global = OrientationFactor { measured: moulded_mean / sawn_mean, most: MOST_GLOBAL };
    let local = OrientationFactor { measured: moulded_mean / sawn_least, most: MOST_LOCAL };
    Ok(Orientation { moulded_mean, sawn_mean, sawn_least, global, local })
}
