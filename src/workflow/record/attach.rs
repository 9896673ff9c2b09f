//! Photos, certificates and approvals, kept in the record by their hash.

use crate::{
    error::Result,
    intake::Input,
    model::{RecordId, sha256},
    store::{Intent, Store, Writer},
    workflow::snapshot::{
        Snapshot,
        access::{self, Permission},
    },
};

const MEBIBYTE: u64 = 1 << 20;
/// The size of the largest attachment.
pub const MOST_BYTES: u64 = 25 * MEBIBYTE;

/// Attaches files to a lot or a delivery, in one entry. Returns each one's record, with `true` if that is new.
pub fn attach(
    store: &Store,
    intent: &Intent,
    subject: &str,
    inputs: &[Input],
    note: Option<&str>,
) -> Result<Vec<(RecordId, bool)>> {
    store.write(intent, |writer| {
        access::allow(writer, Permission::Record)?;
        let subject = Snapshot::new(writer.reader())?.subject(subject)?;
        let mut records = Vec::new();
        for input in inputs {
            records.push(keep(writer, subject.id(), input, note)?);
        }
        Ok(records)
    })
}

/// As `attach`, for one file within another use case's entry. The same bytes on the same subject are kept once.
pub fn keep(writer: &mut Writer, subject: &str, input: &Input, note: Option<&str>) -> Result<(RecordId, bool)> {
    if input.size == 0 || input.size > MOST_BYTES {
        return Err(t!("input.attachment_size", path = input.shown, limit = MOST_BYTES / MEBIBYTE).into());
    }
    let bytes = input.start(input.size).map_err(|error| input.failed(&error))?;
    let hash = sha256(&bytes);
    match writer.reader().attachments(Some(subject))?.iter().find(|known| known.sha256 == hash) {
        Some(known) => Ok((known.record, false)),
        None => Ok((writer.attachment(subject, &input.name, &bytes, note)?, true)),
    }
}
