//! From a subject's records to its verdict, and on to divisions, units and what falls due next.

mod cure_remedy;
mod delivery;
mod doubts;
pub mod hindsight;
mod lot;
pub mod outlook;
mod pooled;
mod remeasure;
mod remedies;
mod retest;
pub mod rollup;
mod rule;
mod spot;
mod subject;

pub use delivery::assess_delivery;
pub use lot::assess_lot;
pub use pooled::PoolMemory;
