//! Queries. They read the tables themselves, so that a redefined view cannot change a verdict.

use super::{
    decode::{self, Decode},
    schema,
};
use crate::{
    error::{Error, Result},
    model::{
        Checkpoint, Col, Delivery, DeliveryId, DeliveryRecords, Design, Lot, LotId, LotRecords, LotType, Moment,
        Project, RecordId, Word,
        ledger::{EVERY_LOT, Kind, Row, Stored},
    },
};
use rusqlite::{Connection, OptionalExtension, params_from_iter, types::ValueRef};

/// Columns and the values that they must hold; `None` asks for a blank.
pub(super) type Filter<'f> = [(Col, Option<&'f str>)];

/// A filter's conditions on the table `t`, each after an `AND`, with a parameter for each value.
pub(super) fn matching(kind: Kind, filter: &Filter) -> String {
    let test = |(name, value): &(Col, Option<&str>)| {
        // A delivery's measurements have no lot. Saying so lets SQLite use their index, which begins with it.
        let of_delivery = kind == Kind::Measurements && *name == Col::Delivery && value.is_some();
        let no_lot = if of_delivery { " AND t.lot IS NULL" } else { "" };
        format!("{no_lot} AND t.{} {} ?", schema::column(*name), if value.is_some() { "=" } else { "IS" })
    };
    filter.iter().map(test).collect()
}

pub struct StoredPack {
    pub record: RecordId,
    pub id: String,
    pub toml: String,
}

#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub(super) connection: &'a Connection,
    /// The last record that it sees, if it reads the past.
    pub(super) until: Option<RecordId>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(connection: &'a Connection) -> Reader<'a> {
        Reader { connection, until: None }
    }

    /// The record as it stood after this entry.
    pub fn as_of(self, entry: i64) -> Result<Option<Reader<'a>>> {
        let until = self
            .connection
            .prepare_cached("SELECT last_record FROM journal WHERE entry = ?")?
            .query_row([entry], |row| row.get(0))
            .optional()?;
        Ok(until.map(|until| Reader { until, ..self }))
    }

    /// The last entry recorded by then.
    pub fn entry_at(self, at: Moment) -> Result<Option<i64>> {
        let sql = "SELECT max(entry) FROM journal WHERE unixepoch(recorded_at) <= ?";
        Ok(self.connection.query_row(sql, [at.timestamp()], |row| row.get(0))?)
    }

    /// SQL for whether the record in `column` had been written.
    pub(super) fn seen(self, column: &str) -> String {
        self.until.map_or_else(|| "TRUE".to_owned(), |until| format!("{column} <= {until}"))
    }

    /// SQL for whether the record in `column` is in force.
    pub(super) fn in_force(self, column: &str) -> String {
        match self.until {
            None => format!("{column} NOT IN (SELECT old_record FROM supersessions)"),
            Some(until) => format!(
                "({column} <= {until} AND NOT EXISTS (SELECT 1 FROM supersessions AS later WHERE later.old_record = {column} AND later.record <= {until}))"
            ),
        }
    }

    pub fn project(self) -> Result<Project> {
        let in_force = self.in_force("t.record");
        let sql = format!(
            "SELECT record, id, name, zone, contractor, supervisor, contract FROM project AS t WHERE {in_force}"
        );
        let mut query = self.connection.prepare_cached(&sql)?;
        let mut rows = query.query([])?;
        let row = rows.next()?.ok_or(rusqlite::Error::QueryReturnedNoRows)?;
        let unreadable = Error::Unreadable { record: row.get(0)?, column: "zone" };
        Ok(Project {
            id: row.get(1)?,
            name: row.get(2)?,
            zone: row.get::<_, String>(3)?.parse().map_err(|_| unreadable)?,
            contractor: row.get(4)?,
            supervisor: row.get(5)?,
            contract: row.get(6)?,
        })
    }

    /// The journal's head, and when it was written.
    pub fn head(self) -> Result<(Checkpoint, Moment)> {
        let project = self.project()?;
        let sql = &format!(
            "SELECT entry, hash, recorded_at FROM journal WHERE hash IS NOT NULL AND {} ORDER BY entry DESC LIMIT 1",
            self.seen("last_record")
        );
        let (entries, hash, at): (i64, String, String) = self.connection.query_row(sql, [], |row| row.try_into())?;
        let at = Moment::parse_from_rfc3339(&at)
            .map_err(|_| Error::Unreadable { record: entries, column: "recorded_at" })?;
        Ok((Checkpoint { project: project.id, entries, hash }, at.with_timezone(&project.zone)))
    }

    pub(super) fn select(self, kind: Kind, filter: &Filter, condition: &str) -> Result<Vec<Stored>> {
        let in_force = self.in_force("t.record");
        let columns: Vec<String> = kind.columns().iter().map(|c| format!("t.{}", schema::column(c.name))).collect();
        let sql = format!(
            "SELECT t.record, coalesce(s.original_record, t.record) AS original, t.entry, j.recorded_at, {in_force}, s.action, {}
             FROM {} AS t LEFT JOIN journal AS j USING (entry) LEFT JOIN supersessions AS s ON s.new_record = t.record
             WHERE {condition}{} ORDER BY original, t.record",
            columns.join(", "),
            schema::table(kind),
            matching(kind, filter),
        );
        let mut query = self.connection.prepare_cached(&sql)?;
        let rows = query.query_map(params_from_iter(filter.iter().map(|(_, value)| value)), |row| {
            let cell = |index| match row.get_ref(index)? {
                ValueRef::Integer(number) => Ok(Some(number.to_string())),
                _ => row.get(index),
            };
            let cells = (6..6 + columns.len()).map(cell).collect::<rusqlite::Result<_>>()?;
            let (record, original, entry) = (row.get(0)?, row.get(1)?, row.get(2)?);
            Ok(Stored {
                record,
                original,
                since: if kind == Kind::Specimens && row.get_ref(5)?.as_str() == Ok("completed") {
                    record
                } else {
                    original
                },
                entry,
                recorded_at: row.get(3)?,
                in_force: row.get(4)?,
                row: Row { kind, cells },
            })
        })?;
        Ok(rows.collect::<rusqlite::Result<_>>()?)
    }

    /// The rows in force, in the order in which they were first recorded.
    pub fn rows(self, kind: Kind, filter: &Filter) -> Result<Vec<Stored>> {
        self.select(kind, filter, &self.in_force("t.record"))
    }

    /// Every row ever recorded with the identity of `row`, in force or not.
    pub fn versions(self, row: &Row) -> Result<Vec<Stored>> {
        self.select(row.kind, &row.identity().collect::<Vec<_>>(), "TRUE")
    }

    pub fn all<T: Decode>(self, filter: &Filter) -> Result<Vec<T>> {
        self.rows(T::KIND, filter)?.iter().map(T::decode).collect()
    }

    /// The lot, delivery or batch with this id.
    pub fn find<T: Decode>(self, id: &str) -> Result<Option<T>> {
        Ok(self.all(&[(T::KIND.columns()[0].name, Some(id))])?.pop())
    }

    /// The ids of the lots, deliveries or batches in force.
    pub fn ids(self, kind: Kind) -> Result<Vec<String>> {
        Ok(self.rows(kind, &[])?.into_iter().filter_map(|stored| stored.row.cells.into_iter().next()?).collect())
    }

    pub(super) fn original(self, record: RecordId) -> Result<RecordId> {
        let sql = "SELECT original_record FROM supersessions WHERE new_record = ?";
        Ok(self.connection.query_row(sql, [record], |row| row.get(0)).optional()?.unwrap_or(record))
    }

    /// A subject's design values laid over the project's.
    pub fn design(self, subject: &str) -> Result<Design> {
        let mut design = Design::default();
        for owner in [EVERY_LOT, subject] {
            for stored in self.rows(Kind::Design, &[(Col::Lot, Some(owner))])? {
                design.overlay(stored.row.text(Col::Item), Decode::decode(&stored)?);
            }
        }
        Ok(design)
    }

    pub fn lot_records(self, lot: Lot) -> Result<LotRecords> {
        let own = [(Col::Lot, Some(lot.id.as_str()))];
        Ok(LotRecords {
            design: self.design(&lot.id)?,
            batches: self.all(&own)?,
            groups: decode::groups(&self.rows(Kind::Specimens, &own)?)?,
            measurements: self.all(&own)?,
            proceedings: self.proceedings(&lot.id)?,
            lot,
        })
    }

    pub fn delivery_records(self, delivery: Delivery) -> Result<DeliveryRecords> {
        let measurements = self.all(&[(Col::Delivery, Some(&delivery.id))])?;
        Ok(DeliveryRecords {
            design: self.design(&delivery.id)?,
            proceedings: self.proceedings(&delivery.id)?,
            measurements,
            delivery,
        })
    }

    /// The lots that name this delivery, themselves or through a batch, or that have this member.
    pub fn lots_naming(self, subject: &str) -> Result<Vec<LotId>> {
        let mut query = self.connection.prepare_cached(&format!(
            "SELECT DISTINCT lot FROM links WHERE subject = ? AND {} ORDER BY lot",
            self.in_force("from_record")
        ))?;
        Ok(query
            .query_map([subject], |row| row.get::<_, String>(0).map(LotId::new))?
            .collect::<rusqlite::Result<_>>()?)
    }

    /// The ids of lots whose id or name has `search` in it: those not accepted first, each in the order recorded.
    pub fn lot_page(self, search: &str, offset: i64, count: i64) -> Result<Vec<String>> {
        let mut query = self.connection.prepare_cached(&format!(
            "SELECT t.lot FROM subjects AS s JOIN lots AS t ON t.lot = s.subject
             WHERE {} AND instr(lower(t.lot || ' ' || coalesce(t.name, '')), lower(?))
             ORDER BY t.lot IN (SELECT lot FROM acceptances AS a WHERE {}), s.record LIMIT ? OFFSET ?",
            self.in_force("t.record"),
            self.in_force("a.record"),
        ))?;
        Ok(query.query_map((search, count, offset), |row| row.get(0))?.collect::<rusqlite::Result<_>>()?)
    }

    /// The types of the lots that use a delivery.
    pub fn types_using(self, delivery: &DeliveryId) -> Result<Vec<LotType>> {
        let in_force = self.in_force("t.record");
        let mut query = self.connection.prepare_cached(&format!(
            "SELECT DISTINCT t.type FROM lots AS t WHERE {in_force} AND t.lot IN
               (SELECT lot FROM links WHERE subject = ? AND {})",
            self.in_force("from_record")
        ))?;
        let types: Vec<String> =
            query.query_map([delivery.as_str()], |row| row.get(0))?.collect::<rusqlite::Result<_>>()?;
        Ok(types.iter().filter_map(|id| LotType::from_id(id)).collect())
    }

    /// The name of the file that a record was read from.
    pub fn source_of(self, kind: Kind, record: RecordId) -> Result<Option<String>> {
        let sql = format!(
            "SELECT s.name FROM {} AS t JOIN sources AS s ON s.record = t.source WHERE t.record = ?",
            schema::table(kind)
        );
        Ok(self.connection.prepare_cached(&sql)?.query_row([record], |row| row.get(0)).optional()?)
    }

    pub fn rule_packs(self) -> Result<Vec<StoredPack>> {
        let in_force = self.in_force("t.record");
        let sql = format!("SELECT record, pack, toml FROM rule_packs AS t WHERE {in_force} ORDER BY pack");
        let mut query = self.connection.prepare_cached(&sql)?;
        let packs =
            query.query_map([], |row| Ok(StoredPack { record: row.get(0)?, id: row.get(1)?, toml: row.get(2)? }))?;
        Ok(packs.collect::<rusqlite::Result<_>>()?)
    }
}
