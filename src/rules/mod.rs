//! Records and rule packs in, findings out. Nothing here touches a file, a clock or the database.
//!
//! Every limit, frequency, clause and name is in the TOML files of `packs/`. A plain tolerance is one `[[rule]]` there
//! and needs no Rust. The code is in layers, and each uses only those above it in this list:
//!
//! 1. `pack`: what the TOML can say, and the registry of all packs in force.
//! 2. `limits`: the limit that one subject is held to, once its design has had its say.
//! 3. `evidence`: values derived from records, such as a group's strength or a sensor's curve.
//! 4. `finding`: the results. Everything outside `rules` shows these, and decides nothing.
//! 5. `methods`: how one rule is judged, a file to each method.
//! 6. `assess`: which rules apply to a subject, and its verdict. Start reading at `assess::lot`.

mod assess;
mod evidence;
mod finding;
mod limits;
mod methods;
pub mod pack;

pub use crate::model::Status;
pub use assess::{PoolMemory, assess_delivery, assess_lot, hindsight, outlook, rollup};
pub use evidence::{
    DeliveryCase, Happening, LotCase, Member, Milestone, Pool, Removed, SpanMember, Stamp, UsedDelivery, curve, group,
    log,
};
pub use finding::{Assessment, Finding, Overturn, Point, SetAside, Spot, StageFindings, StageGrade};
pub use limits::{located, tighten};
pub use pack::{Basis, Item, Registry, Rule, SubjectType};
