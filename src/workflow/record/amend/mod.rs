//! Corrections and voids. The old record stays, linked to whatever takes its place.

mod correction;
mod target;
mod voiding;

pub use correction::correct;
pub use voiding::void;
