//! What the record is made of. Nothing here knows of SQL, files or rules.

#[macro_use]
pub mod wording;

pub mod checkpoint;
mod id;
pub mod ledger;
pub mod number;
pub mod proceedings;
pub mod records;
pub mod text;
pub mod time;
pub mod vocabulary;
pub mod wrap;

pub use checkpoint::{Checkpoint, sha256};
pub use id::{BatchId, DeliveryId, LotId, RecordId, RuleId, tidy_id};
pub use ledger::Col;
pub use proceedings::*;
pub use records::*;
pub use text::{Lang, Text};
pub use time::Moment;
pub use vocabulary::{
    Curing, Level, LotType, Material, Prestress, Purpose, Remedy, Role, SpecimenCuring, Status, Supersession, Test,
    Word,
};
