//! What a subject is judged on: its records, and the values derived from them.
//!
//! Nothing here compares a value with a rule's limit, or knows of findings.

mod case;
pub mod curve;
mod doubt;
pub mod group;
pub mod log;
mod milestones;
pub mod one_design;
pub mod orders;
mod pool;
pub mod pour;
pub mod ramp;
mod removed;
mod shift;
mod stamp;
pub mod steam;
pub mod timeline;
mod trimming;

pub use case::{DeliveryCase, Faults, LotCase, Member, SpanMember, UsedDelivery};
pub use doubt::Doubt;
pub use milestones::{Happening, Milestone};
pub use pool::{Pool, PoolReading};
pub use removed::Removed;
pub use shift::{ShiftId, Shifts};
pub use stamp::Stamp;
