//! One moment of the record, and what every query is built from.
//!
//! Queries read the tables themselves, so that a redefined view cannot change a verdict.

use crate::{
    error::Result,
    model::{Made, Moment, RecordId},
};
use rusqlite::{Connection, OptionalExtension, Params, Row, types::Type};

/// Reads the record as it is, or as it stood after some entry.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub(super) connection: &'a Connection,
    /// The last record that it sees. None if it sees them all.
    pub(super) until: Option<RecordId>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(connection: &'a Connection) -> Reader<'a> {
        Reader { connection, until: None }
    }

    /// The record as it stood after this entry. None if there is no such entry.
    pub fn as_of(self, entry: i64) -> Result<Option<Reader<'a>>> {
        let until = self.first("SELECT last_record FROM journal WHERE entry = ?", [entry], |row| row.get(0))?;
        Ok(until.map(|until| Reader { until, ..self }))
    }

    /// The last record that it sees. None if it reads the present.
    pub fn last_seen(self) -> Option<RecordId> {
        self.until
    }

    /// The last record of the last whole entry that it sees.
    pub fn last_record(self) -> Result<RecordId> {
        if let Some(until) = self.until {
            return Ok(until);
        }
        let sql = "SELECT last_record FROM journal WHERE last_record IS NOT NULL ORDER BY entry DESC LIMIT 1";
        Ok(self.first(sql, [], |row| row.get(0))?.unwrap_or(0))
    }

    /// Who wrote an entry, when and why.
    pub fn made(self, entry: i64) -> Result<Made> {
        let mut query = self.connection.prepare_cached("SELECT * FROM journal WHERE entry = ?")?;
        Ok(query.query_row([entry], read_made)?)
    }

    /// SQL for whether the record in `column` had been written.
    pub(super) fn seen(self, column: &str) -> String {
        match self.until {
            None => "TRUE".to_owned(),
            Some(until) => format!("{column} <= {until}"),
        }
    }

    /// SQL for whether the record in `column` is in force.
    pub(super) fn in_force(self, column: &str) -> String {
        match self.until {
            None => format!("{column} NOT IN (SELECT old_record FROM supersessions)"),
            Some(until) => format!(
                "({column} <= {until} AND NOT EXISTS (SELECT 1 FROM supersessions AS later \
                 WHERE later.old_record = {column} AND later.record <= {until}))"
            ),
        }
    }

    /// What `read` makes of each row of a query.
    pub(super) fn list<T>(
        self,
        sql: &str,
        params: impl Params,
        read: impl FnMut(&Row) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        let mut query = self.connection.prepare_cached(sql)?;
        let rows = query.query_map(params, read)?;
        Ok(rows.collect::<rusqlite::Result<_>>()?)
    }

    /// What `read` makes of a query's first row. None if it has no rows.
    pub(super) fn first<T>(
        self,
        sql: &str,
        params: impl Params,
        read: impl FnOnce(&Row) -> rusqlite::Result<T>,
    ) -> Result<Option<T>> {
        Ok(self.connection.prepare_cached(sql)?.query_row(params, read).optional()?)
    }

    /// Whether a query has any row.
    pub(super) fn exists(self, sql: &str, params: impl Params) -> Result<bool> {
        Ok(self.connection.prepare_cached(sql)?.exists(params)?)
    }
}

/// Reads a column of text through `parse`, and fails where that gives none.
pub(super) fn read_parsed<T>(row: &Row, column: &str, parse: impl Fn(&str) -> Option<T>) -> rusqlite::Result<T> {
    let text: String = row.get(column)?;
    parse(&text).ok_or_else(|| rusqlite::Error::InvalidColumnType(0, column.to_owned(), Type::Text))
}

pub(super) fn read_moment(row: &Row, column: &str) -> rusqlite::Result<Moment> {
    read_parsed(row, column, |text| Moment::parse_from_rfc3339(text).ok())
}

/// Reads the journal's columns, from a row that was joined to them.
pub(super) fn read_made(row: &Row) -> rusqlite::Result<Made> {
    Ok(Made {
        entry: row.get("entry")?,
        at: read_moment(row, "recorded_at")?,
        by: row.get("recorded_by")?,
        reason: row.get("reason")?,
    })
}
