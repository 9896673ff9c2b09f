//! Photos, certificates and approvals, kept in the record by their hash.

use crate::{
    error::Result,
    intake::Input,
    model::{
        Attachment, Col, Evidence, Filing, RecordId,
        ledger::{Kind, Row},
        sha256,
    },
    rules::Finding,
    store::{Intent, Store, Writer},
    workflow::snapshot::{
        Snapshot, Subject,
        access::{self, Permission},
        stage,
    },
};

const MEBIBYTE: u64 = 1 << 20;
/// The size of the largest attachment.
pub const MOST_BYTES: u64 = 25 * MEBIBYTE;

/// A file that is attached.
pub struct KeptFile {
    pub record: RecordId,
    /// False if the subject had the same bytes already, filed in the same way.
    pub is_new: bool,
}

/// What is said of a file as it is attached.
#[derive(Clone, Copy, Default)]
pub struct Caption<'a> {
    pub note: Option<&'a str>,
    pub kind: Option<Evidence>,
    /// As it was typed. A reading's own stage is taken where there is none.
    pub stage: Option<&'a str>,
    /// The record of a measurement or a specimen of the subject.
    pub reading: Option<RecordId>,
}

/// Attaches files to a lot or a delivery, in one entry. Returns them in the order given.
pub fn attach(
    store: &Store,
    intent: &Intent,
    subject: &str,
    inputs: &[Input],
    caption: Caption,
) -> Result<Vec<KeptFile>> {
    store.write(intent, |writer| {
        access::allow(writer, Permission::Record)?;
        let snapshot = Snapshot::new(writer.reader())?;
        let subject = snapshot.subject(subject)?;
        let filing = filing(&snapshot, &subject, caption)?;
        let mut kept = Vec::new();
        for input in inputs {
            kept.push(keep(writer, subject.id(), input, caption.note, &filing)?);
        }
        Ok(kept)
    })
}

fn filing(snapshot: &Snapshot, subject: &Subject, caption: Caption) -> Result<Filing> {
    let mut filing = Filing { kind: caption.kind, stage: None, reading: caption.reading };
    if caption.stage.is_some() || caption.reading.is_some() {
        let assessment = snapshot.assess(subject)?;
        if let Some(record) = caption.reading {
            let is_own = |row: &Row| row.get(Col::Lot).or(row.get(Col::Delivery)) == Some(subject.id());
            let is_result = |row: &Row| matches!(row.kind, Kind::Measurements | Kind::Specimens);
            if !snapshot.reader.record(record)?.is_some_and(|stored| is_own(&stored.row) && is_result(&stored.row)) {
                return Err(t!("parties.not_its_reading", record, id = subject.id()).into());
            }
            let has_it = |finding: &&Finding| finding.all_points().any(|point| point.records.contains(&record));
            let mut of_results = assessment.findings.iter().filter(|finding| finding.rule.method.takes_spot_checks());
            filing.stage = of_results.find(has_it).map(|finding| finding.stage.clone());
        }
        if let Some(typed) = caption.stage {
            filing.stage = Some(stage::named(&snapshot.registry, &assessment, typed)?.id.to_owned());
        }
    }
    if filing.kind == Some(Evidence::HiddenWork) && filing.stage.is_none() {
        return Err(t!("parties.photo_of_what").into());
    }
    Ok(filing)
}

/// As `attach`, for one file within another use case's entry. The same bytes on the same subject are kept once, unless
/// they are now filed in another way.
pub fn keep(
    writer: &mut Writer,
    subject: &str,
    input: &Input,
    note: Option<&str>,
    filing: &Filing,
) -> Result<KeptFile> {
    if input.size == 0 || input.size > MOST_BYTES {
        return Err(t!("input.attachment_size", path = input.shown, limit = MOST_BYTES / MEBIBYTE).into());
    }
    let bytes = input.start(input.size).map_err(|error| input.failed(&error))?;
    let hash = sha256(&bytes);
    let says_nothing_new = |known: &Attachment| known.filing == *filing || *filing == Filing::default();
    match writer
        .reader()
        .attachments(Some(subject))?
        .iter()
        .find(|known| known.sha256 == hash && says_nothing_new(known))
    {
        Some(known) => Ok(KeptFile { record: known.record, is_new: false }),
        None => Ok(KeptFile { record: writer.attachment(subject, &input.name, &bytes, note, filing)?, is_new: true }),
    }
}
