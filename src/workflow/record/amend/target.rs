//! The record that an amendment is of.

use crate::{
    error::Result,
    model::{RecordId, ledger::Stored},
    store::Reader,
};

/// The ledger row with this number. One that is no longer in force is refused, with what took its place.
pub(super) fn in_force(reader: Reader, record: RecordId) -> Result<Stored> {
    let stored = reader.record(record)?.ok_or_else(|| t!("input.no_record", record))?;
    if stored.in_force {
        return Ok(stored);
    }
    match reader.successor(record)? {
        Some(new) => Err(t!("input.superseded", record, new).into()),
        None => Err(t!("input.not_in_force", record).into()),
    }
}
