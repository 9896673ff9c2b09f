//! Records and rule packs in, findings out. Nothing here touches a file, a clock or the database.
//!
//! Every limit, frequency, clause and name is in `packs/`. A plain tolerance needs no Rust; each real method has a
//! file in `methods/`.

pub mod curve;
mod finding;
pub mod group;
mod hold_points;
mod judge;
mod limit;
mod methods;
mod need;
pub mod outlook;
pub mod pack;
mod registry;
mod resolution;
pub mod rollup;
mod scope;
mod shift;
mod term;
pub mod tighten;
mod validate;

pub use crate::model::vocabulary::Status;
pub use finding::{Assessment, Breach, Finding, Point, Shortage, StageFindings};
pub use judge::{assess_delivery, assess_lot};
pub use limit::Basis;
pub use pack::Rule;
pub use registry::{Item, Registry, SubjectType};
pub use scope::{LotCase, Member, UsedDelivery};
