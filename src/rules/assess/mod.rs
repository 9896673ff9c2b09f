//! From a subject's records to its verdict, and on to divisions, units and what falls due next.

mod delivery;
mod lot;
pub mod outlook;
mod remedies;
pub mod rollup;
mod rule;

pub use delivery::assess_delivery;
pub use lot::assess_lot;
