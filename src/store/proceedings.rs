//! Attachments, non-conformances, releases, keys and acceptances.

use super::{
    Reader, Writer,
    chain::{optional, text},
};
use crate::{
    error::Result,
    model::{
        Acceptance, Attachment, Lang, Lot, Made, Moment, Nonconformance, Proceedings, RecordId, Release, Remedy,
        Resolution, RuleId, Status, Supersession, Word, time,
    },
};
use rusqlite::{
    Row, ToSql,
    types::{Type, ValueRef, ValueRef::Integer},
};

/// A decision on a non-conformance; with no remedy, its closing.
#[derive(Default)]
pub struct Step<'a> {
    pub remedy: Option<Remedy>,
    pub status: Option<Status>,
    pub points: u64,
    pub approval: Option<RecordId>,
    pub conceded: &'a [RecordId],
}

/// The report that an acceptance issues.
pub struct Issued<'a> {
    pub pdf: &'a [u8],
    pub lang: Lang,
    pub packs: &'a str,
    /// The public key and the signature.
    pub signed: Option<(&'a str, &'a str)>,
}

fn parsed<T>(row: &Row, column: &str, parse: impl Fn(&str) -> Option<T>) -> rusqlite::Result<T> {
    parse(&row.get::<_, String>(column)?)
        .ok_or_else(|| rusqlite::Error::InvalidColumnType(0, column.to_owned(), Type::Text))
}

fn moment(row: &Row, column: &str) -> rusqlite::Result<Moment> {
    parsed(row, column, |text| Moment::parse_from_rfc3339(text).ok())
}

pub(super) fn made(row: &Row) -> rusqlite::Result<Made> {
    Ok(Made {
        entry: row.get("entry")?,
        at: moment(row, "recorded_at")?,
        by: row.get("recorded_by")?,
        reason: row.get("reason")?,
    })
}

impl Reader<'_> {
    /// The rows in force of one table, each with its entry.
    fn noted<T>(
        self,
        table: &str,
        condition: &str,
        value: &dyn ToSql,
        read: impl FnMut(&Row) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        let sql = format!(
            "SELECT t.*, recorded_at, recorded_by, reason FROM {table} AS t JOIN journal USING (entry)
             WHERE {condition} AND {} ORDER BY t.record",
            self.in_force("t.record")
        );
        Ok(self.connection.prepare_cached(&sql)?.query_map([value], read)?.collect::<rusqlite::Result<_>>()?)
    }

    pub fn proceedings(self, subject: &str) -> Result<Proceedings> {
        let release = |row: &Row| Ok(Release { stage: row.get("stage")?, at: moment(row, "at")?, made: made(row)? });
        Ok(Proceedings {
            nonconformances: self.nonconformances(Some(subject))?,
            releases: self.noted("releases", "lot = ?", &subject, release)?,
            acceptance: self.acceptance(subject)?,
        })
    }

    pub fn acceptance(self, lot: &str) -> Result<Option<Acceptance>> {
        let acceptance = |row: &Row| {
            Ok(Acceptance {
                record: row.get("record")?,
                seen_entry: row.get("seen_entry")?,
                packs: row.get("packs")?,
                lang: parsed(row, "language", |code| {
                    [Lang::En, Lang::Zh].into_iter().find(|lang| lang.code() == code)
                })?,
                sha256: row.get("sha256")?,
                public_key: row.get("public_key")?,
                signature: row.get("signature")?,
                made: made(row)?,
            })
        };
        Ok(self.noted("acceptances", "lot = ?", &lot, acceptance)?.pop())
    }

    pub fn accepted_lots(self) -> Result<Vec<Lot>> {
        let ids: Vec<String> = self.noted("acceptances", "?", &true, |row| row.get("lot"))?;
        ids.iter().filter_map(|id| self.find(id).transpose()).collect()
    }

    /// Of one subject, or of all.
    pub fn nonconformances(self, subject: Option<&str>) -> Result<Vec<Nonconformance>> {
        let opened = |row: &Row| {
            Ok(Nonconformance {
                record: row.get("record")?,
                number: row.get("number")?,
                subject: row.get("subject")?,
                item: row.get::<_, Option<String>>("item")?.map(RuleId::new),
                at: moment(row, "at")?,
                description: row.get("description")?,
                opened: made(row)?,
                resolutions: Vec::new(),
                closed: None,
            })
        };
        let resolution = |row: &Row| {
            Ok(Resolution {
                record: row.get("record")?,
                remedy: parsed(row, "step", Remedy::from_id)?,
                status: parsed(row, "check_status", Status::from_id)?,
                points: row.get::<_, i64>("points")?.unsigned_abs(),
                approval: row.get("approval")?,
                records: Vec::new(),
                made: made(row)?,
            })
        };
        let mut all = self.noted(
            "nonconformances",
            if subject.is_some() { "subject = ?" } else { "? IS NULL" },
            &subject,
            opened,
        )?;
        for one in &mut all {
            one.closed = self.noted("nonconformance_steps", "number = ? AND step = 'closed'", &one.number, made)?.pop();
            one.resolutions =
                self.noted("nonconformance_steps", "number = ? AND step <> 'closed'", &one.number, resolution)?;
            for resolution in &mut one.resolutions {
                resolution.records =
                    self.noted("conceded_records", "step = ?", &resolution.record, |row| row.get("conceded_record"))?;
            }
        }
        Ok(all)
    }

    /// Of one subject, or of all.
    pub fn attachments(self, subject: Option<&str>) -> Result<Vec<Attachment>> {
        self.noted("attachments", if subject.is_some() { "subject = ?" } else { "? IS NULL" }, &subject, |row| {
            let (subject, name, sha256, note) =
                (row.get("subject")?, row.get("name")?, row.get("sha256")?, row.get("note")?);
            Ok(Attachment { record: row.get("record")?, subject, name, sha256, note, made: made(row)? })
        })
    }

    /// The lot whose release this record is, if it is one in force.
    pub fn released_by(self, record: RecordId) -> Result<Option<String>> {
        Ok(self.noted("releases", "t.record = ?", &record, |row| row.get("lot"))?.pop())
    }

    pub fn key_owner(self, public_key: &str) -> Result<Option<String>> {
        Ok(self.noted("signing_keys", "public_key = ?", &public_key, |row| row.get("owner"))?.pop())
    }

    /// Each key's owner and the key.
    pub fn keys(self) -> Result<Vec<(String, String, Made)>> {
        self.noted("signing_keys", "?", &true, |row| Ok((row.get("owner")?, row.get("public_key")?, made(row)?)))
    }
}

impl Writer<'_> {
    pub fn attachment(&mut self, subject: &str, name: &str, bytes: &[u8], note: Option<&str>) -> Result<RecordId> {
        self.ensure_open(subject)?;
        let sha256 = self.bytes(bytes)?;
        self.insert("attachments", [text(subject), text(name), text(&sha256), optional(note)])
    }

    /// Returns its number.
    pub fn nonconformance(&mut self, subject: &str, item: Option<&str>, at: Moment, description: &str) -> Result<i64> {
        self.ensure_open(subject)?;
        let number =
            self.connection
                .query_row("SELECT coalesce(max(number), 0) + 1 FROM nonconformances", [], |row| row.get(0))?;
        self.insert(
            "nonconformances",
            [Integer(number), text(subject), optional(item), text(&time::stored(at)), text(description)],
        )?;
        Ok(number)
    }

    pub fn step(&mut self, of: &Nonconformance, step: &Step) -> Result<()> {
        self.ensure_open(&of.subject)?;
        let (name, points) =
            (step.remedy.map_or("closed", Word::id), step.remedy.map(|_| step.points.try_into().unwrap_or(i64::MAX)));
        let [points, approval] = [points, step.approval].map(|number| number.map_or(ValueRef::Null, Integer));
        let record = self.insert(
            "nonconformance_steps",
            [Integer(of.number), text(name), optional(step.status.map(Word::id)), points, approval],
        )?;
        step.conceded
            .iter()
            .try_for_each(|conceded| self.insert("conceded_records", [Integer(record), Integer(*conceded)]).map(drop))
    }

    pub fn release(&mut self, lot: &str, stage: &str, at: Moment) -> Result<RecordId> {
        self.ensure_open(lot)?;
        self.insert("releases", [text(lot), text(stage), text(&time::stored(at))])
    }

    pub fn key(&mut self, owner: &str, public_key: &str) -> Result<RecordId> {
        self.insert("signing_keys", [text(owner), text(public_key)])
    }

    pub fn acceptance(&mut self, lot: &str, issued: &Issued) -> Result<RecordId> {
        self.ensure_open(lot)?;
        let (sha256, (key, signature)) = (self.bytes(issued.pdf)?, issued.signed.unzip());
        let seen = Integer(self.entry() - 1);
        self.insert(
            "acceptances",
            [
                text(lot),
                seen,
                text(issued.packs),
                text(issued.lang.code()),
                text(&sha256),
                optional(key),
                optional(signature),
            ],
        )
    }

    pub fn reopen(&mut self, acceptance: &Acceptance) -> Result<()> {
        self.supersede(acceptance.record, None, acceptance.record, Supersession::Reopened)
    }

    /// Voids an attachment, a release or a non-conformance.
    pub fn void_note(&mut self, subject: &str, record: RecordId) -> Result<()> {
        self.ensure_open(subject)?;
        self.supersede(record, None, record, Supersession::Voided)
    }
}
