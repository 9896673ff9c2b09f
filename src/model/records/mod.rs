//! The records in force, typed, as the rules read them.
//!
//! A field is the ledger column of that name, and is none where the cell is blank. `record` is the row's number.

mod design;
mod gathered;
mod place;
mod readings;
mod works;

pub use design::{Design, DesignSet, DesignValue, ListedValue};
pub use gathered::{DeliveryRecords, LotRecords, take_spot_checks};
pub use place::Place;
pub use readings::{Calibration, CuringReading, Group, Measurement, Provenance, Sensor, Specimen, Value};
pub use works::{Batch, Delivery, Lot, Project, Quotas};
