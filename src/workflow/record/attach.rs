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

/// A file that is attached.
pub struct KeptFile {
    pub record: RecordId,
    /// False if the subject had the same bytes already.
    pub is_new: bool,
}

/// Attaches files to a lot or a delivery, in one entry. Returns them in the order given.
pub fn attach(
    store: &Store,
    intent: &Intent,
    subject: &str,
    inputs: &[Input],
    note: Option<&str>,
) -> Result<Vec<KeptFile>> {
    store.write(intent, |writer| {
        access::allow(writer, Permission::Record)?;
        let subject = Snapshot::new(writer.reader())?.subject(subject)?;
        let mut kept = Vec::new();
        for input in inputs {
            kept.push(keep(writer, subject.id(), input, note)?);
        }
        Ok(kept)
    })
}

/// As `attach`, for one file within another use case's entry. The same bytes on the same subject are kept once.
pub fn keep(writer: &mut Writer, subject: &str, input: &Input, note: Option<&str>) -> Result<KeptFile> {
    if input.size == 0 || input.size > MOST_BYTES {
        return Err(t!("input.attachment_size", path = input.shown, limit = MOST_BYTES / MEBIBYTE).into());
    }
    let bytes = input.start(input.size).map_err(|error| input.failed(&error))?;
    let hash = sha256(&bytes);
    match writer.reader().attachments(Some(subject))?.iter().find(|known| known.sha256 == hash) {
        Some(known) => Ok(KeptFile { record: known.record, is_new: false }),
        None => Ok(KeptFile { record: writer.attachment(subject, &input.name, &bytes, note)?, is_new: true }),
    }
}
