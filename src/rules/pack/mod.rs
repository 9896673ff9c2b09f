//! What a rule pack can say, and the registry of the packs in force. `docs/packs.md` describes the TOML for those who
//! write it.
//!
//! These types are settings. They know no subject's readings, and judge nothing.

mod bare_numbers;
mod cross_check;
mod event;
mod extremes;
mod file;
mod group_rule;
pub mod interpretation;
mod item;
mod limit;
mod method;
mod need;
mod order;
mod project;
mod quantity;
mod registry;
mod rule;
mod stage;
mod tables;
mod term;
mod validate;
mod when;
mod window;

pub use cross_check::{CrossCheck, FibreDose, Reach, SteamWait};
pub use event::Event;
pub use file::Pack;
pub use group_rule::{Centre, GroupRule, STANDARD_GROUP_SIZE};
pub use item::Item;
pub use limit::{Basis, FromDesign, Limit};
pub use method::{Band, Counts, Criterion, Dosing, Gate, Method, Requirement, Washout, WireTest};
pub use need::{CountedOn, LotQuantity, Need};
pub use order::{Anchor, Dates, Order, Readings, Relation};
pub use quantity::ValueKind;
pub use registry::Registry;
pub use rule::{Part, Quota, Rule, translate_clause};
pub use stage::{DatedBy, Stage, StagePaper};
pub use tables::{CuringTerms, Grade, GroupMethod, Hold, SpecimenMethod};
pub use term::{Facts, Term, no_design_value};
pub use validate::design_items;
pub use when::SubjectType;
pub use window::Window;
