//! Rows whose own date is far from that of the entry that recorded them.

use super::{
    reader::{Reader, read_made},
    tables,
};
use crate::{
    error::Result,
    model::{Made, RecordId, ledger::Kind},
};
use chrono::TimeDelta;
use rusqlite::Row;

/// How far from its entry a row must be dated, and on which side.
#[derive(Clone, Copy)]
pub enum DateGap {
    /// More than this before it. A correction keeps the date of what it corrects, so it is never among these.
    Before(TimeDelta),
    /// More than this after it.
    After(TimeDelta),
}

/// One entry's rows on one subject that are dated far from it.
pub struct EntryTiming {
    pub kind: Kind,
    pub subject: String,
    pub first_record: RecordId,
    pub last_record: RecordId,
    pub count: i64,
    /// The date that is furthest from the entry's, in its stored form.
    pub dated: String,
    pub made: Made,
}

/// A ledger whose rows have a date, with the SQL for the subject and the date of its row `t`.
struct DatedLedger {
    kind: Kind,
    subject: &'static str,
    at: &'static str,
    /// SQL for whether the row is of the subject `?2`, in a form that an index serves.
    is_of_subject: &'static str,
}

const DATED_LEDGERS: [DatedLedger; 4] = [
    DatedLedger {
        kind: Kind::Measurements,
        subject: "coalesce(t.lot, t.delivery)",
        at: "t.at",
        is_of_subject: "t.lot = ?2 OR (t.lot IS NULL AND t.delivery = ?2)",
    },
    DatedLedger { kind: Kind::Curing, subject: "t.lot", at: "t.at", is_of_subject: "t.lot = ?2" },
    DatedLedger {
        kind: Kind::Specimens,
        subject: "t.lot",
        at: "coalesce(t.tested_at, t.cast_at)",
        is_of_subject: "t.lot = ?2",
    },
    DatedLedger {
        kind: Kind::Batches,
        subject: "t.lot",
        at: "coalesce(t.placed_at, t.mixed_at)",
        is_of_subject: "t.lot = ?2",
    },
];

impl Reader<'_> {
    /// The rows in force that are so dated, ledger by ledger: one subject's, or with none, everyone's.
    pub fn timings(self, dated: DateGap, subject: Option<&str>) -> Result<Vec<EntryTiming>> {
        let (DateGap::Before(margin) | DateGap::After(margin)) = dated;
        let mut timings = Vec::new();
        for ledger in &DATED_LEDGERS {
            let sql =
                self.timings_sql(ledger, dated, if subject.is_some() { ledger.is_of_subject } else { "?2 IS NULL" });
            timings.extend(self.list(&sql, (margin.num_seconds(), subject), |row| read_timing(ledger.kind, row))?);
        }
        Ok(timings)
    }

    /// Its parameters are the margin in seconds, and the subject for the condition `whose`.
    fn timings_sql(self, ledger: &DatedLedger, dated: DateGap, whose: &str) -> String {
        let DatedLedger { kind, subject, at, .. } = *ledger;
        let in_force = self.in_force("t.record");
        let furthest = match dated {
            DateGap::Before(_) => "min",
            DateGap::After(_) => "max",
        };
        let condition = match dated {
            DateGap::Before(_) => format!(
                "unixepoch({at}) < unixepoch(j.recorded_at) - ?1 AND {in_force}
                 AND NOT EXISTS (SELECT 1 FROM supersessions WHERE new_record = t.record AND action = 'corrected')"
            ),
            DateGap::After(_) => format!("unixepoch({at}) > unixepoch(j.recorded_at) + ?1 AND {in_force}"),
        };
        format!(
            "SELECT {subject} AS subject, min(t.record) AS first, max(t.record) AS last, count(*) AS count,
               {furthest}({at}) AS dated, j.*
             FROM {table} AS t JOIN journal AS j USING (entry)
             WHERE ({whose}) AND {condition} GROUP BY entry, 1",
            table = tables::ledger(kind),
        )
    }
}

fn read_timing(kind: Kind, row: &Row) -> rusqlite::Result<EntryTiming> {
    Ok(EntryTiming {
        kind,
        subject: row.get("subject")?,
        first_record: row.get("first")?,
        last_record: row.get("last")?,
        count: row.get("count")?,
        dated: row.get("dated")?,
        made: read_made(row)?,
    })
}
