//! What a subject is judged on: its records, and the values derived from them.
//!
//! Nothing here compares a value with a rule's limit, or knows of findings.

mod case;
pub mod curve;
pub mod group;
pub mod ramp;
mod shift;
pub mod timeline;

pub use case::{LotCase, Member, UsedDelivery};
pub use shift::{ShiftId, Shifts};
