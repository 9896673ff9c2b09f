//! What the record is made of. Nothing here knows of SQL, files or rules.
//!
//! Each layer uses only those before it:
//!
//! 1. `text`, `number`, `wrap`, `growing` and `checkpoint` stand alone.
//! 2. `wording`, `vocabulary`, `id` and `time` give messages, words, ids and instants their text.
//! 3. `ledger` has the rows as they are entered and stored.
//! 4. `proceedings`, `request` and `records` have them typed, as the rules read them.

#[macro_use]
pub mod wording;

pub mod checkpoint;
pub mod growing;
mod id;
pub mod ledger;
pub mod number;
pub mod proceedings;
pub mod records;
mod request;
pub mod text;
pub mod time;
pub mod vocabulary;
pub mod wrap;

pub use checkpoint::{Checkpoint, sha256};
pub use id::{BatchId, DeliveryId, LotId, RecordId, RuleId, tidy_id};
pub use ledger::Col;
pub use proceedings::{
    Acceptance, Amendment, Attachment, Certificate, Filing, Made, Nonconformance, Proceedings, Release, Resolution,
};
pub use records::{
    Batch, Calibration, CuringReading, Delivery, DeliveryRecords, Design, DesignSet, DesignValue, Group, ListedValue,
    Lot, LotRecords, Measurement, Place, Project, Provenance, Quotas, Sensor, Specimen, Value,
};
pub use request::{Request, RequestAnswer};
pub use text::{Lang, Text};
pub use time::Moment;
pub use vocabulary::{
    Curing, Evidence, Level, LotType, Material, Party, Prestress, Purpose, Remedy, Role, SpecimenCuring, Status,
    Supersession, Test, Word,
};
