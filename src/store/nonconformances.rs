//! Non-conformances. One row opens each, and every decision on it is a step: a remedy, or its closing.

use super::{
    chain::{optional, optional_integer, text},
    reader::{Reader, read_made, read_moment, read_parsed},
    writer::Writer,
};
use crate::{
    error::Result,
    model::{Made, Moment, Nonconformance, RecordId, Remedy, Resolution, RuleId, Status, Word, time},
};
use rusqlite::{Row, types::ValueRef::Integer};

/// The name of the step that closes a non-conformance. Every other step is named for its remedy.
const CLOSED: &str = "closed";

/// A decision on a non-conformance. It is read back as a `Resolution`, which explains the fields.
#[derive(Default)]
pub struct NcrStep<'a> {
    /// None closes the non-conformance.
    pub remedy: Option<Remedy>,
    pub status: Option<Status>,
    pub points: u64,
    pub spot_points: u64,
    pub approval: Option<RecordId>,
    /// The records that a concession covers.
    pub conceded: &'a [RecordId],
}

impl Reader<'_> {
    /// The non-conformances on one subject, or with none on all, in the order opened.
    pub fn nonconformances(self, subject: Option<&str>) -> Result<Vec<Nonconformance>> {
        let mut all = self.decisions_on("nonconformances", subject, read_opening)?;
        for one in &mut all {
            one.closed = self.closing(one.number)?;
            one.resolutions = self.resolutions(one.number)?;
        }
        Ok(all)
    }

    fn closing(self, number: i64) -> Result<Option<Made>> {
        Ok(self.decisions("nonconformance_steps", "number = ? AND step = ?", (number, CLOSED), read_made)?.pop())
    }

    fn resolutions(self, number: i64) -> Result<Vec<Resolution>> {
        let mut resolutions =
            self.decisions("nonconformance_steps", "number = ? AND step <> ?", (number, CLOSED), read_resolution)?;
        for resolution in &mut resolutions {
            resolution.records =
                self.decisions("conceded_records", "step = ?", [resolution.record], |row| row.get("conceded_record"))?;
        }
        Ok(resolutions)
    }
}

/// The non-conformance as it was opened, with no steps.
fn read_opening(row: &Row) -> rusqlite::Result<Nonconformance> {
    Ok(Nonconformance {
        record: row.get("record")?,
        number: row.get("number")?,
        subject: row.get("subject")?,
        item: row.get::<_, Option<String>>("item")?.map(RuleId::new),
        at: read_moment(row, "at")?,
        description: row.get("description")?,
        opened: read_made(row)?,
        resolutions: Vec::new(),
        closed: None,
    })
}

/// The resolution without the records that it concedes.
fn read_resolution(row: &Row) -> rusqlite::Result<Resolution> {
    Ok(Resolution {
        record: row.get("record")?,
        remedy: read_parsed(row, "step", Remedy::from_id)?,
        status: read_parsed(row, "check_status", Status::from_id)?,
        points: row.get::<_, i64>("points")?.unsigned_abs(),
        spot_points: row.get::<_, Option<i64>>("spot_points")?.unwrap_or(0).unsigned_abs(),
        approval: row.get("approval")?,
        records: Vec::new(),
        made: read_made(row)?,
    })
}

impl Writer<'_> {
    /// Opens one on a check, or with no `item` on an abnormal event. Returns its number.
    pub fn nonconformance(&mut self, subject: &str, item: Option<&str>, at: Moment, description: &str) -> Result<i64> {
        self.ensure_open(subject)?;
        let sql = "SELECT coalesce(max(number), 0) + 1 FROM nonconformances";
        let number = self.connection.query_row(sql, [], |row| row.get(0))?;
        let at = time::stored(at);
        self.insert("nonconformances", [Integer(number), text(subject), optional(item), text(&at), text(description)])?;
        Ok(number)
    }

    /// Records a decision on a non-conformance.
    pub fn step(&mut self, of: &Nonconformance, step: &NcrStep) -> Result<()> {
        self.ensure_open(&of.subject)?;
        let points = if step.remedy.is_some() { Some(step.points.try_into().unwrap_or(i64::MAX)) } else { None };
        let values = [
            Integer(of.number),
            text(step.remedy.map_or(CLOSED, Word::id)),
            optional(step.status.map(Word::id)),
            optional_integer(points),
            optional_integer(step.approval),
            optional_integer(i64::try_from(step.spot_points).ok().filter(|points| *points > 0)),
        ];
        let record = self.insert("nonconformance_steps", values)?;
        for &conceded in step.conceded {
            self.insert("conceded_records", [Integer(record), Integer(conceded)])?;
        }
        Ok(())
    }
}
