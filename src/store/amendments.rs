//! What became of rows: which were taken out of force, and what took their place.

use super::{
    reader::{Reader, read_made},
    rows::{Filter, filter_conditions, filter_values},
    tables,
};
use crate::{
    error::Result,
    model::{Amendment, Made, RecordId, Supersession, Word, ledger::Kind},
};
use rusqlite::Row;

/// An amendment before its rows are looked up.
struct Superseded {
    old: RecordId,
    new: Option<RecordId>,
    how: String,
    /// How many records it stands for.
    count: i64,
    made: Made,
}

impl Reader<'_> {
    /// The record that took this one's place. None if it is in force, or nothing did.
    pub fn successor(self, record: RecordId) -> Result<Option<RecordId>> {
        let sql = "SELECT max(new_record) FROM supersessions WHERE old_record = ?";
        Ok(self.connection.query_row(sql, [record], |row| row.get(0))?)
    }

    /// The first record of this one's line of corrections.
    pub(super) fn original(self, record: RecordId) -> Result<RecordId> {
        let sql = "SELECT original_record FROM supersessions WHERE new_record = ?";
        Ok(self.first(sql, [record], |row| row.get(0))?.unwrap_or(record))
    }

    /// Whether an entry wrote nothing but so many corrections: a row and a supersession for each.
    pub fn has_only_corrections(self, entry: i64, count: usize) -> Result<bool> {
        let sql = "SELECT 1 FROM journal WHERE entry = ?
             AND last_record - first_record + 1 = ? + EXISTS (SELECT 1 FROM submissions WHERE record = last_record)";
        self.exists(sql, [entry, 2 * count as i64])
    }

    /// What was corrected, voided or reworked among a ledger's rows that match `filter`.
    pub fn amendments(self, kind: Kind, filter: &Filter) -> Result<Vec<Amendment>> {
        self.replaced(kind, filter, "s.action <> 'completed'")
    }

    /// The rows that match `filter` and have had blanks filled in.
    pub fn completions(self, kind: Kind, filter: &Filter) -> Result<Vec<Amendment>> {
        self.replaced(kind, filter, "s.action = 'completed'")
    }

    /// `how` is SQL on the supersession `s`.
    fn replaced(self, kind: Kind, filter: &Filter, how: &str) -> Result<Vec<Amendment>> {
        let mut amendments = Vec::new();
        for superseded in self.superseded(kind, filter, how)? {
            let new = match superseded.new {
                Some(record) => self.record_of(kind, record)?.map(|new| (new.record, new.row)),
                None => None,
            };
            let Some(old) = self.record_of(kind, superseded.old)? else { continue };
            let Some(how) = Supersession::from_id(&superseded.how) else { continue };
            amendments.push(Amendment {
                record: superseded.old,
                old: old.row,
                new,
                how,
                made: superseded.made,
                count: superseded.count,
            });
        }
        Ok(amendments)
    }

    fn superseded(self, kind: Kind, filter: &Filter, how: &str) -> Result<Vec<Superseded>> {
        let is_log = kind == Kind::Curing;
        // A cross join makes SQLite start from the supersessions, which are fewer than a whole ledger or a lot's log.
        let join = if filter.is_empty() || is_log { "CROSS JOIN" } else { "JOIN" };
        let together = if is_log { "s.entry, t.lot, t.sensor" } else { "s.record" };
        let sql = format!(
            "SELECT min(s.old_record) AS old_record, s.new_record, s.action AS how, count(*) AS count, j.*
             FROM supersessions AS s {join} {table} AS t ON t.record = s.old_record \
             JOIN journal AS j ON j.entry = s.entry
             WHERE {how}{filtered} AND {seen} GROUP BY {together} ORDER BY 1",
            table = tables::ledger(kind),
            filtered = filter_conditions(kind, filter),
            seen = self.seen("s.record"),
        );
        self.list(&sql, filter_values(filter), read_superseded)
    }
}

fn read_superseded(row: &Row) -> rusqlite::Result<Superseded> {
    Ok(Superseded {
        old: row.get("old_record")?,
        new: row.get("new_record")?,
        how: row.get("how")?,
        count: row.get("count")?,
        made: read_made(row)?,
    })
}
