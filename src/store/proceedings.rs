//! Attachments, releases, signing keys, acceptances and their certificates.

use super::{
    chain::{optional, optional_integer, text},
    reader::{Reader, read_made, read_moment, read_parsed},
    writer::Writer,
};
use crate::{
    error::Result,
    model::{
        Acceptance, Attachment, Certificate, Evidence, Filing, Lang, Lot, Made, Moment, Proceedings, RecordId, Release,
        Supersession, Word, time,
    },
};
use rusqlite::{Params, Row, params_from_iter, types::ValueRef::Integer};

/// The report that an acceptance issues.
pub struct IssuedReport<'a> {
    pub pdf: &'a [u8],
    pub lang: Lang,
    /// The rule packs that it was judged by, with their versions.
    pub packs: &'a str,
    /// The public key and the signature. None if it is not signed.
    pub signed: Option<(&'a str, &'a str)>,
}

/// The public half of a signing key.
pub struct StoredKey {
    pub owner: String,
    pub public_key: String,
    /// The entry that added it.
    pub made: Made,
}

impl Reader<'_> {
    /// Every decision in force on a lot or a delivery.
    pub fn proceedings(self, subject: &str) -> Result<Proceedings> {
        Ok(Proceedings {
            nonconformances: self.nonconformances(Some(subject))?,
            releases: self.decisions("releases", "lot = ?", [subject], read_release)?,
            acceptance: self.acceptance(subject)?,
        })
    }

    /// None if the lot was never accepted, or has been reopened.
    pub fn acceptance(self, lot: &str) -> Result<Option<Acceptance>> {
        Ok(self.decisions("acceptances", "lot = ?", [lot], read_acceptance)?.pop())
    }

    /// None until one is issued on this acceptance.
    pub fn certificate(self, acceptance: &Acceptance) -> Result<Option<Certificate>> {
        Ok(self.decisions("certificates", "acceptance = ?", [acceptance.record], read_certificate)?.pop())
    }

    /// The number that the next certificate will have.
    pub fn next_certificate(self) -> Result<i64> {
        Ok(self.connection.query_row("SELECT coalesce(max(number), 0) + 1 FROM certificates", [], |row| row.get(0))?)
    }

    /// In the order accepted.
    pub fn accepted_lots(self) -> Result<Vec<Lot>> {
        let ids: Vec<String> = self.decisions("acceptances", "TRUE", [], |row| row.get("lot"))?;
        ids.iter().filter_map(|id| self.find(id).transpose()).collect()
    }

    /// The attachments in force on one subject, or with none on all.
    pub fn attachments(self, subject: Option<&str>) -> Result<Vec<Attachment>> {
        self.decisions_on("attachments", subject, read_attachment)
    }

    /// The lot whose release this record is, if it is one in force.
    pub fn released_by(self, record: RecordId) -> Result<Option<String>> {
        Ok(self.decisions("releases", "t.record = ?", [record], |row| row.get("lot"))?.pop())
    }

    /// None if the project does not know the key.
    pub fn key_owner(self, public_key: &str) -> Result<Option<String>> {
        Ok(self.decisions("signing_keys", "public_key = ?", [public_key], |row| row.get("owner"))?.pop())
    }

    /// Every signing key, in the order recorded.
    pub fn keys(self) -> Result<Vec<StoredKey>> {
        let read = |row: &Row| {
            Ok(StoredKey { owner: row.get("owner")?, public_key: row.get("public_key")?, made: read_made(row)? })
        };
        self.decisions("signing_keys", "TRUE", [], read)
    }

    /// The rows in force of the table `t` that meet `condition`, in the order recorded. Each is joined to its entry.
    pub(super) fn decisions<T>(
        self,
        table: &str,
        condition: &str,
        params: impl Params,
        read: impl FnMut(&Row) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        let in_force = self.in_force("t.record");
        let sql = format!(
            "SELECT t.*, recorded_at, recorded_by, reason FROM {table} AS t JOIN journal USING (entry)
             WHERE {condition} AND {in_force} ORDER BY t.record"
        );
        self.list(&sql, params, read)
    }

    /// As `decisions`, on one subject, or with none on all.
    pub(super) fn decisions_on<T>(
        self,
        table: &str,
        subject: Option<&str>,
        read: impl FnMut(&Row) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        let condition = if subject.is_some() { "subject = ?" } else { "TRUE" };
        self.decisions(table, condition, params_from_iter(subject), read)
    }
}

fn read_release(row: &Row) -> rusqlite::Result<Release> {
    Ok(Release { stage: row.get("stage")?, at: read_moment(row, "at")?, made: read_made(row)? })
}

fn lang_of(code: &str) -> Option<Lang> {
    [Lang::En, Lang::Zh].into_iter().find(|lang| lang.code() == code)
}

fn read_certificate(row: &Row) -> rusqlite::Result<Certificate> {
    Ok(Certificate {
        record: row.get("record")?,
        number: row.get("number")?,
        lang: read_parsed(row, "language", lang_of)?,
        sha256: row.get("sha256")?,
        made: read_made(row)?,
    })
}

fn read_acceptance(row: &Row) -> rusqlite::Result<Acceptance> {
    Ok(Acceptance {
        record: row.get("record")?,
        seen_entry: row.get("seen_entry")?,
        packs: row.get("packs")?,
        lang: read_parsed(row, "language", lang_of)?,
        sha256: row.get("sha256")?,
        public_key: row.get("public_key")?,
        signature: row.get("signature")?,
        made: read_made(row)?,
    })
}

fn read_attachment(row: &Row) -> rusqlite::Result<Attachment> {
    Ok(Attachment {
        record: row.get("record")?,
        subject: row.get("subject")?,
        name: row.get("name")?,
        sha256: row.get("sha256")?,
        note: row.get("note")?,
        filing: Filing {
            kind: row.get::<_, Option<String>>("kind")?.as_deref().and_then(Evidence::from_id),
            stage: row.get("stage")?,
            reading: row.get("reading")?,
        },
        made: read_made(row)?,
    })
}

impl Writer<'_> {
    /// Keeps a file with a lot or a delivery.
    pub fn attachment(
        &mut self,
        subject: &str,
        name: &str,
        bytes: &[u8],
        note: Option<&str>,
        filing: &Filing,
    ) -> Result<RecordId> {
        self.ensure_open(subject)?;
        let sha256 = self.bytes(bytes)?;
        let values = [
            text(subject),
            text(name),
            text(&sha256),
            optional(note),
            optional(filing.kind.map(Word::id)),
            optional(filing.stage.as_deref()),
            optional_integer(filing.reading),
        ];
        self.insert("attachments", values)
    }

    /// Records that a stage was released at `at`.
    pub fn release(&mut self, lot: &str, stage: &str, at: Moment) -> Result<RecordId> {
        self.ensure_open(lot)?;
        self.insert("releases", [text(lot), text(stage), text(&time::stored(at))])
    }

    /// Records whose a signing key is.
    pub fn key(&mut self, owner: &str, public_key: &str) -> Result<RecordId> {
        self.insert("signing_keys", [text(owner), text(public_key)])
    }

    /// Accepts a lot as it stood before this entry, and keeps its report.
    pub fn acceptance(&mut self, lot: &str, issued: &IssuedReport) -> Result<RecordId> {
        self.ensure_open(lot)?;
        let sha256 = self.bytes(issued.pdf)?;
        let seen_entry = self.entry() - 1;
        let (public_key, signature) = issued.signed.unzip();
        let values = [
            text(lot),
            Integer(seen_entry),
            text(issued.packs),
            text(issued.lang.code()),
            text(&sha256),
            optional(public_key),
            optional(signature),
        ];
        self.insert("acceptances", values)
    }

    /// Keeps the certificate that is issued on an acceptance, under the next number. It changes nothing of the lot.
    pub fn certificate(&mut self, lot: &str, acceptance: &Acceptance, lang: Lang, pdf: &[u8]) -> Result<RecordId> {
        let number = self.reader().next_certificate()?;
        let sha256 = self.bytes(pdf)?;
        let values = [Integer(number), text(lot), Integer(acceptance.record), text(lang.code()), text(&sha256)];
        self.insert("certificates", values)
    }

    /// Takes an acceptance out of force, so that its lot can be written to again.
    pub fn reopen(&mut self, acceptance: &Acceptance) -> Result<()> {
        self.supersede(acceptance.record, None, acceptance.record, Supersession::Reopened)
    }

    /// Voids an attachment, a release, a request or a non-conformance.
    pub fn void_note(&mut self, subject: &str, record: RecordId) -> Result<()> {
        self.ensure_open(subject)?;
        self.supersede(record, None, record, Supersession::Voided)
    }
}
