//! Photos, certificates and approvals, kept in the record by their hash.

use crate::{
    error::Result,
    intake::Input,
    model::{RecordId, sha256},
    store::{Intent, Store, Writer},
    workflow::snapshot::{
        Snapshot,
        access::{Permission, allow},
    },
};

pub const MOST_BYTES: u64 = 25 << 20;

/// Returns its record, and whether that is new: the same bytes on the same subject are kept once.
pub fn one(writer: &mut Writer, subject: &str, input: &Input, note: Option<&str>) -> Result<(RecordId, bool)> {
    if input.size == 0 || input.size > MOST_BYTES {
        return Err(t!("input.attachment_size", path = input.shown, limit = MOST_BYTES >> 20).into());
    }
    let bytes = input.start(input.size).map_err(|error| input.failed(&error))?;
    let hash = sha256(&bytes);
    match writer.reader().attachments(Some(subject))?.iter().find(|known| known.sha256 == hash) {
        Some(known) => Ok((known.record, false)),
        None => Ok((writer.attachment(subject, &input.name, &bytes, note)?, true)),
    }
}

pub fn attach(
    store: &Store,
    intent: &Intent,
    subject: &str,
    inputs: &[Input],
    note: Option<&str>,
) -> Result<Vec<(RecordId, bool)>> {
    store.write(intent, |writer| {
        allow(writer, Permission::Record)?;
        let subject = Snapshot::new(writer.reader())?.subject(subject)?;
        inputs.iter().map(|input| one(writer, subject.id(), input, note)).collect()
    })
}
