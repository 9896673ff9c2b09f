//! The ranges that several inputs share. Each is wide enough for any real work, and catches a slip of the unit.

use crate::analysis::numeric::orientation::{LEAST_FACTOR, MOST_GLOBAL};
use std::ops::RangeInclusive;

/// The values that an input may have, in the unit that its key names.
pub type InputRange = RangeInclusive<f64>;

pub(super) const LENGTH: InputRange = 1.0..=50_000.0;
pub(super) const AREA: InputRange = 1.0..=1e8;
/// A stress of any bar or tendon.
pub(super) const STEEL: InputRange = 100.0..=2500.0;
/// A compressive strength of concrete, whether it is stated or a lot's.
pub const COMPRESSIVE: InputRange = 20.0..=400.0;
pub(super) const TENSILE: InputRange = 1.0..=30.0;
/// The modulus of concrete.
pub(super) const MODULUS: InputRange = 10.0..=100.0;
/// K_global.
pub(super) const ORIENTATION: InputRange = LEAST_FACTOR..=MOST_GLOBAL;

/// The greatest design strength of a bar, and of any steel in compression.
pub(super) const MOST_BAR_STRENGTH: f64 = 600.0;
