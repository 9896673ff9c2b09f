//! Finds ledger rows: by what their cells hold, or by their number.

use super::{decode::Decode, reader::Reader, tables};
use crate::{
    error::Result,
    model::{
        Col, Moment, RecordId, Supersession, Word,
        ledger::{Kind, Row, Stored},
    },
};
use rusqlite::{Params, params_from_iter, types::ValueRef};

/// Columns and the values that they must hold; `None` asks for a blank.
pub(super) type Filter<'f> = [(Col, Option<&'f str>)];

/// How many columns `Reader::select` asks for before the ledger's own.
const LEADING_COLUMNS: usize = 6;

/// A filter's conditions on the table `t`, each after an `AND`, with a parameter for each value.
pub(super) fn filter_conditions(kind: Kind, filter: &Filter) -> String {
    let mut sql = String::new();
    for &(column, value) in filter {
        // A delivery's measurements have no lot. Saying so lets SQLite use their index, which begins with it.
        if kind == Kind::Measurements && column == Col::Delivery && value.is_some() {
            sql += " AND t.lot IS NULL";
        }
        let operator = if value.is_some() { "=" } else { "IS" };
        sql += &format!(" AND t.{} {operator} ?", tables::column(column));
    }
    sql
}

/// The values for the parameters of `filter_conditions`.
pub(super) fn filter_values(filter: &Filter) -> impl Params {
    params_from_iter(filter.iter().map(|(_, value)| value))
}

impl Reader<'_> {
    /// The rows in force, in the order in which they were first recorded.
    pub fn rows(self, kind: Kind, filter: &Filter) -> Result<Vec<Stored>> {
        self.select(kind, filter, &self.in_force("t.record"))
    }

    /// As `rows`, typed. The type says which ledger.
    pub fn all<T: Decode>(self, filter: &Filter) -> Result<Vec<T>> {
        self.rows(T::KIND, filter)?.iter().map(T::decode).collect()
    }

    /// The lot, delivery or batch in force that has exactly this id.
    pub fn find<T: Decode>(self, id: &str) -> Result<Option<T>> {
        Ok(self.all(&[(tables::id_column(T::KIND), Some(id))])?.pop())
    }

    /// The ids of the lots, deliveries or batches in force.
    pub fn ids(self, kind: Kind) -> Result<Vec<String>> {
        let column = tables::id_column(kind);
        Ok(self.rows(kind, &[])?.into_iter().filter_map(|mut stored| stored.row.clear(column)).collect())
    }

    /// The measurements in force that have this id in this column, and are within these times or have none.
    pub fn measured_between(
        self,
        column: Col,
        id: &str,
        from: Option<Moment>,
        to: Option<Moment>,
    ) -> Result<Vec<Stored>> {
        let bound = |at: Option<Moment>, open: i64| at.map_or(open, |at| at.timestamp());
        let condition = format!(
            "{} AND (t.at IS NULL OR unixepoch(t.at) BETWEEN {} AND {})",
            self.in_force("t.record"),
            bound(from, -i64::MAX),
            bound(to, i64::MAX),
        );
        self.select(Kind::Measurements, &[(column, Some(id))], &condition)
    }

    /// Every row ever recorded with the identity of `row`, in force or not.
    pub fn versions(self, row: &Row) -> Result<Vec<Stored>> {
        let identity: Vec<_> = row.identity().collect();
        self.select(row.kind, &identity, "TRUE")
    }

    /// Whatever ledger row has this number, in force or not.
    pub fn record(self, record: RecordId) -> Result<Option<Stored>> {
        for &kind in Kind::ALL {
            if let Some(stored) = self.record_of(kind, record)? {
                return Ok(Some(stored));
            }
        }
        Ok(None)
    }

    /// As `record`, where the ledger is known.
    pub fn record_of(self, kind: Kind, record: RecordId) -> Result<Option<Stored>> {
        Ok(self.select(kind, &[], &format!("t.record = {record}"))?.pop())
    }

    /// The name of the file that a record was read from. None if it was typed.
    pub fn source_of(self, kind: Kind, record: RecordId) -> Result<Option<String>> {
        let table = tables::ledger(kind);
        let sql =
            format!("SELECT s.name FROM {table} AS t JOIN sources AS s ON s.record = t.source WHERE t.record = ?");
        self.first(&sql, [record], |row| row.get(0))
    }

    /// The rows that match `filter` and meet `condition`, which is SQL on the table `t`.
    pub(super) fn select(self, kind: Kind, filter: &Filter, condition: &str) -> Result<Vec<Stored>> {
        let columns: Vec<String> =
            kind.columns().iter().map(|column| format!("t.{}", tables::column(column.name))).collect();
        let sql = format!(
            "SELECT t.record, coalesce(s.original_record, t.record) AS original, t.entry, j.recorded_at, \
             {in_force}, s.action, {columns}
             FROM {table} AS t LEFT JOIN journal AS j USING (entry) \
             LEFT JOIN supersessions AS s ON s.new_record = t.record
             WHERE {condition}{filtered} ORDER BY original, t.record",
            in_force = self.in_force("t.record"),
            columns = columns.join(", "),
            table = tables::ledger(kind),
            filtered = filter_conditions(kind, filter),
        );
        self.list(&sql, filter_values(filter), |row| read_stored(kind, row))
    }
}

/// Reads one row of `Reader::select`.
fn read_stored(kind: Kind, row: &rusqlite::Row) -> rusqlite::Result<Stored> {
    let indexes = LEADING_COLUMNS..LEADING_COLUMNS + kind.columns().len();
    let cells = indexes.map(|index| read_cell(row, index)).collect::<rusqlite::Result<_>>()?;
    let record = row.get(0)?;
    let original = row.get(1)?;
    let completes_a_specimen = kind == Kind::Specimens && row.get_ref(5)?.as_str() == Ok(Supersession::Completed.id());
    Ok(Stored {
        record,
        original,
        since: if completes_a_specimen { record } else { original },
        entry: row.get(2)?,
        recorded_at: row.get(3)?,
        in_force: row.get(4)?,
        row: Row { kind, cells },
    })
}

/// A cell as text, though an ordinal is stored as a number.
fn read_cell(row: &rusqlite::Row, index: usize) -> rusqlite::Result<Option<String>> {
    match row.get_ref(index)? {
        ValueRef::Integer(number) => Ok(Some(number.to_string())),
        _ => row.get(index),
    }
}
