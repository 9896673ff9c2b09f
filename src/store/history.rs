//! The past: who wrote what, and what became of it.

use super::{
    Reader,
    proceedings::made,
    reader::{Filter, matching},
    schema,
};
use crate::{
    error::Result,
    model::{
        Amendment, Col, LotId, Made, Moment, RecordId, Supersession, Word,
        ledger::{Kind, Stored},
    },
};
use rusqlite::{Row, params_from_iter, types::ValueRef};

/// Every condition that is given must hold.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// A lot, delivery, batch, group or instrument.
    pub id: Option<String>,
    pub item: Option<String>,
    pub by: Option<String>,
    pub since: Option<Moment>,
    pub until: Option<Moment>,
}

/// One record, or one entry's readings of a sensor.
#[derive(Debug)]
pub struct Event {
    pub record: RecordId,
    pub table: &'static str,
    pub cells: Vec<(&'static str, String)>,
    /// How many records it stands for.
    pub count: i64,
    pub action: String,
    pub made: Made,
    pub replaces: Option<RecordId>,
    /// How it left force, for which record, and in which entry.
    pub ended: Option<(Supersession, Option<RecordId>, Made)>,
}

/// One entry's rows on one subject that are dated far from it.
pub struct Timing {
    pub kind: Kind,
    pub subject: String,
    pub records: (RecordId, RecordId),
    pub count: i64,
    /// The date that is furthest from the entry's.
    pub dated: String,
    pub made: Made,
}

/// The tables that `history` shows besides the ledgers, with the SQL for the subject and the item of a row.
const DECISIONS: [(&str, &str, &str); 10] = [
    ("form_templates", "NULL", "NULL"),
    ("users", "NULL", "NULL"),
    ("project", "NULL", "NULL"),
    ("rule_packs", "t.pack", "NULL"),
    ("signing_keys", "NULL", "NULL"),
    ("attachments", "t.subject", "NULL"),
    ("nonconformances", "t.subject", "t.item"),
    (
        "nonconformance_steps",
        "(SELECT subject FROM nonconformances AS n WHERE n.number = t.number)",
        "(SELECT item FROM nonconformances AS n WHERE n.number = t.number)",
    ),
    ("releases", "t.lot", "NULL"),
    ("acceptances", "t.lot", "NULL"),
];

impl Reader<'_> {
    /// Whatever ledger row has this number, in force or not.
    pub fn record(self, record: RecordId) -> Result<Option<Stored>> {
        Kind::ALL.iter().find_map(|kind| self.record_of(*kind, record).transpose()).transpose()
    }

    fn record_of(self, kind: Kind, record: RecordId) -> Result<Option<Stored>> {
        Ok(self.select(kind, &[], &format!("t.record = {record}"))?.pop())
    }

    /// The record that took this one's place.
    pub fn successor(self, record: RecordId) -> Result<Option<RecordId>> {
        Ok(self.connection.query_row(
            "SELECT max(new_record) FROM supersessions WHERE old_record = ?",
            [record],
            |row| row.get(0),
        )?)
    }

    /// What was corrected, voided or reworked among a ledger's rows that match `filter`. Of an entry's curing
    /// readings on one lot, a few stand for the rest, with the count of all.
    pub fn amendments(self, kind: Kind, filter: &Filter) -> Result<Vec<(Amendment, i64)>> {
        let together = if kind == Kind::Curing { "s.entry, t.lot, t.sensor" } else { "s.record" };
        let sql = format!(
            "SELECT min(s.old_record) AS old_record, s.new_record, s.action AS how, count(*) AS count, j.*
             FROM supersessions AS s CROSS JOIN {} AS t ON t.record = s.old_record JOIN journal AS j ON j.entry = s.entry
             WHERE s.action <> 'completed'{} AND {} GROUP BY {together} ORDER BY 1",
            schema::table(kind),
            matching(kind, filter),
            self.seen("s.record"),
        );
        let sql = if !filter.is_empty() && kind != Kind::Curing { sql.replace("CROSS JOIN", "JOIN") } else { sql };
        let mut query = self.connection.prepare_cached(&sql)?;
        let read = |row: &Row| {
            Ok((row.get("old_record")?, row.get("new_record")?, row.get("how")?, row.get("count")?, made(row)?))
        };
        let mut amendments = Vec::new();
        for row in query.query_map(params_from_iter(filter.iter().map(|(_, value)| value)), read)? {
            let (record, new, how, count, made): (RecordId, Option<RecordId>, String, i64, Made) = row?;
            let new = new.map(|new| self.record_of(kind, new)).transpose()?.flatten().map(|new| (new.record, new.row));
            let known = self.record_of(kind, record)?.zip(Supersession::from_id(&how));
            amendments.extend(known.map(|(old, how)| (Amendment { record, old: old.row, new, how, made }, count)));
        }
        Ok(amendments)
    }

    /// Design rows in force or not, each with its entry.
    pub fn design_history(self) -> Result<Vec<(Stored, Made)>> {
        let rows = self.select(Kind::Design, &[], "TRUE")?;
        rows.into_iter()
            .map(|stored| Ok((self.made(stored.entry)?, stored)))
            .map(|pair| pair.map(|(made, stored)| (stored, made)))
            .collect()
    }

    fn made(self, entry: i64) -> Result<Made> {
        Ok(self.connection.prepare_cached("SELECT * FROM journal WHERE entry = ?")?.query_row([entry], made)?)
    }

    /// Whoever wrote, or is named as having taken, any of a lot's readings, in force or not.
    pub fn recorders(self, lot: &LotId) -> Result<Vec<String>> {
        let lot = lot.as_str();
        let of = |kind| format!("SELECT DISTINCT entry, inspector FROM {} WHERE lot = ?1", schema::table(kind));
        let rows = [Kind::Measurements, Kind::Specimens, Kind::Curing].map(of).join(" UNION ");
        let sql = format!(
            "WITH r AS ({rows}) SELECT recorded_by FROM r JOIN journal USING (entry) UNION SELECT inspector FROM r WHERE inspector IS NOT NULL"
        );
        Ok(self
            .connection
            .prepare_cached(&sql)?
            .query_map([lot], |row| row.get(0))?
            .collect::<rusqlite::Result<_>>()?)
    }

    /// Rows in force that are dated more than `seconds` before their entry; or after it, if that is negative.
    /// A correction keeps the date of what it corrects, so it is never late.
    pub fn timings(self, seconds: i64) -> Result<Vec<Timing>> {
        let dated = [
            (Kind::Measurements, "coalesce(t.lot, t.delivery)", "t.at"),
            (Kind::Curing, "t.lot", "t.at"),
            (Kind::Specimens, "t.lot", "coalesce(t.tested_at, t.cast_at)"),
            (Kind::Batches, "t.lot", "coalesce(t.placed_at, t.mixed_at)"),
        ];
        let (furthest, test, exempt) = if seconds > 0 {
            ("min", "<", "AND t.record NOT IN (SELECT new_record FROM supersessions WHERE action = 'corrected')")
        } else {
            ("max", ">", "")
        };
        let mut timings = Vec::new();
        for (kind, subject, at) in dated {
            let sql = format!(
                "SELECT {subject} AS subject, min(t.record) AS first, max(t.record) AS last, count(*) AS count, {furthest}({at}) AS dated, j.*
                 FROM {} AS t JOIN journal AS j USING (entry)
                 WHERE unixepoch({at}) {test} unixepoch(j.recorded_at) - ? AND {} {exempt} GROUP BY entry, 1",
                schema::table(kind),
                self.in_force("t.record"),
            );
            let timing = |row: &Row| {
                Ok(Timing {
                    kind,
                    subject: row.get("subject")?,
                    records: (row.get("first")?, row.get("last")?),
                    count: row.get("count")?,
                    dated: row.get("dated")?,
                    made: made(row)?,
                })
            };
            timings.extend(
                self.connection.prepare(&sql)?.query_map([seconds], timing)?.collect::<rusqlite::Result<Vec<_>>>()?,
            );
        }
        Ok(timings)
    }

    /// In the order recorded. A row is also selected by the entry that ended it, so that `by` finds who voided it.
    pub fn history(self, selection: &Selection) -> Result<Vec<Event>> {
        let ledgers = Kind::ALL.iter().map(|&kind| {
            let names = [Col::Lot, Col::Delivery, Col::Batch, Col::Group, Col::Instrument]
                .into_iter()
                .filter(|name| kind.has(*name) && (*name != Col::Instrument || kind == Kind::Instruments));
            let item = match kind {
                Kind::Design | Kind::Measurements => "t.item",
                Kind::Specimens => "iif(t.test = 'grout', 'grout.strength', 'concrete.' || t.test)",
                Kind::Curing => "iif(?2 GLOB 'curing*', ?2, NULL)",
                _ => "NULL",
            };
            (
                schema::table(kind),
                names.map(|name| format!("t.{} = ?1", schema::column(name))).collect::<Vec<_>>().join(" OR "),
                item,
            )
        });
        let mut events = Vec::new();
        for (table, names_id, item) in
            ledgers.chain(DECISIONS.map(|(table, subject, item)| (table, format!("{subject} = ?1"), item)))
        {
            events.extend(self.events(table, &names_id, item, selection)?);
        }
        events.sort_by_key(|event| event.record);
        Ok(events)
    }

    fn events(self, table: &'static str, names_id: &str, item: &str, selection: &Selection) -> Result<Vec<Event>> {
        let hidden = ["record", "entry", "source", "ordinal", "toml", "signature"];
        let columns: Vec<&str> = schema::tables()
            .filter(|(name, _)| *name == table)
            .flat_map(|(_, columns)| columns)
            .filter(|name| !hidden.contains(name))
            .collect();
        let wrote = |j: &str| {
            format!(
                "((?3 IS NULL OR {j}.recorded_by = ?3) AND (?4 IS NULL OR unixepoch({j}.recorded_at) >= ?4) AND (?5 IS NULL OR unixepoch({j}.recorded_at) <= ?5))"
            )
        };
        // A log is shown a sensor to a line, unless it is what was asked for.
        let in_full = table != "curing_readings" || selection.item.is_some();
        let sql = format!(
            "SELECT min(t.record) AS first, count(*) AS count, j.*, before.old_record AS replaces, after.action AS how,
               after.new_record AS successor, after.entry AS ended_in, {}
             FROM {table} AS t JOIN journal AS j ON j.entry = t.entry LEFT JOIN supersessions AS before ON before.new_record = t.record
               LEFT JOIN supersessions AS after ON after.old_record = t.record LEFT JOIN journal AS k ON k.entry = after.entry
             WHERE {} AND (?2 IS NULL OR {item} = ?2 OR {item} GLOB ?2 || '.*') AND ({} OR {}) GROUP BY {}",
            columns.iter().map(|name| format!("t.{name} AS \"cell {name}\"")).collect::<Vec<_>>().join(", "),
            if selection.id.is_some() { format!("({names_id})") } else { "?1 IS NULL".to_owned() },
            wrote("j"),
            wrote("k"),
            if in_full { "t.record" } else { "t.entry, t.lot, t.sensor, after.entry, before.entry" },
        );
        let mut query = self.connection.prepare(&sql)?;
        let [since, until] = [selection.since, selection.until].map(|at| at.map(|at| at.timestamp()));
        let (mut rows, mut events) =
            (query.query(rusqlite::params![selection.id, selection.item, selection.by, since, until])?, Vec::new());
        while let Some(row) = rows.next()? {
            let cell = |name: &&'static str| match row.get_ref(format!("cell {name}").as_str()).ok()? {
                ValueRef::Integer(number) => Some((*name, number.to_string())),
                other => Some((*name, other.as_str().ok()?.to_owned())),
            };
            let how = row.get::<_, Option<String>>("how")?.and_then(|how| Supersession::from_id(&how));
            let ended = how
                .map(|how| Ok::<_, crate::error::Error>((how, row.get("successor")?, self.made(row.get("ended_in")?)?)))
                .transpose()?;
            let (record, count, action, replaces) =
                (row.get("first")?, row.get("count")?, row.get("action")?, row.get("replaces")?);
            events.push(Event {
                record,
                table,
                cells: columns.iter().filter_map(cell).collect(),
                count,
                action,
                made: made(row)?,
                replaces,
                ended,
            });
        }
        Ok(events)
    }
}
