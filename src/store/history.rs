//! The past: who wrote what, and what became of it.
//!
//! Each table is searched by one query, with the same parameters: `?1` the id, `?2` the item, `?3` the user, and `?4`
//! and `?5` the first and last time.

use super::{
    reader::{Reader, read_made},
    tables,
};
use crate::{
    error::Result,
    model::{Col, Made, Moment, RecordId, Supersession, Test, Word, ledger::Kind},
};
use rusqlite::{Row, params, types::ValueRef};

/// Which events are wanted. Every condition that is given must hold.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// A lot, delivery, batch, group, design set or instrument.
    pub id: Option<String>,
    /// An item, or a family of them: the part of their ids before the dot.
    pub item: Option<String>,
    /// The user who wrote the row or ended it.
    pub by: Option<String>,
    pub since: Option<Moment>,
    pub until: Option<Moment>,
}

/// What a selection's item takes in among the rows that name no item. It is not consulted if there is no item.
#[derive(Default)]
pub struct ItemReach {
    /// The specimens of these tests.
    pub tests: Vec<Test>,
    /// True if it takes in the curing logs.
    pub curing_log: bool,
}

/// One record, or one entry's readings of a sensor.
#[derive(Debug)]
pub struct Event {
    pub record: RecordId,
    pub table: &'static str,
    /// The cells that are not blank, each after its column's name in SQL.
    pub cells: Vec<(&'static str, String)>,
    /// How many records it stands for.
    pub count: i64,
    /// The command that wrote it.
    pub action: String,
    pub made: Made,
    /// The record whose place it took.
    pub replaces: Option<RecordId>,
    /// None while it is in force.
    pub ended: Option<EventEnd>,
}

/// How a record left force.
#[derive(Debug)]
pub struct EventEnd {
    pub how: Supersession,
    /// The record that took its place. None if nothing did.
    pub successor: Option<RecordId>,
    /// The entry that ended it.
    pub made: Made,
}

/// The columns that an event leaves out of its cells.
const HIDDEN_COLUMNS: [&str; 6] = ["record", "entry", "source", "ordinal", "toml", "signature"];

/// SQL that gives no subject or no item, and that as a condition holds for no row.
const NOTHING: &str = "NULL";

/// A table that `history` shows besides the ledgers, with the SQL for the subject and the item of its row `t`.
struct DecisionTable {
    name: &'static str,
    subject: &'static str,
    item: &'static str,
}

const DECISION_TABLES: [DecisionTable; 14] = [
    DecisionTable { name: "requests", subject: "t.lot", item: NOTHING },
    DecisionTable {
        name: "request_returns",
        subject: "(SELECT lot FROM requests AS q WHERE q.number = t.number)",
        item: NOTHING,
    },
    DecisionTable { name: "certificates", subject: "t.lot", item: NOTHING },
    DecisionTable { name: "column_choices", subject: NOTHING, item: NOTHING },
    DecisionTable { name: "form_templates", subject: NOTHING, item: NOTHING },
    DecisionTable { name: "users", subject: NOTHING, item: NOTHING },
    DecisionTable { name: "project", subject: NOTHING, item: NOTHING },
    DecisionTable { name: "rule_packs", subject: "t.pack", item: NOTHING },
    DecisionTable { name: "signing_keys", subject: NOTHING, item: NOTHING },
    DecisionTable { name: "attachments", subject: "t.subject", item: NOTHING },
    DecisionTable { name: "nonconformances", subject: "t.subject", item: "t.item" },
    DecisionTable {
        name: "nonconformance_steps",
        subject: "(SELECT subject FROM nonconformances AS n WHERE n.number = t.number)",
        item: "(SELECT item FROM nonconformances AS n WHERE n.number = t.number)",
    },
    DecisionTable { name: "releases", subject: "t.lot", item: NOTHING },
    DecisionTable { name: "acceptances", subject: "t.lot", item: NOTHING },
];

/// How one table is searched.
struct TableSearch {
    table: &'static str,
    /// SQL for whether the row `t` is about the id.
    has_id: String,
    /// SQL for whether the row `t` is about the item.
    has_item: String,
}

impl TableSearch {
    fn of_ledger(kind: Kind, reach: &ItemReach) -> TableSearch {
        // An instrument's history is its calibrations, and not everything that it has read.
        let id_columns: &[Col] = match kind {
            Kind::Instruments => &[Col::Instrument],
            _ => &[Col::Lot, Col::Delivery, Col::Batch, Col::Group, Col::DesignSet],
        };
        let id_columns = id_columns.iter().filter(|column| kind.has(**column));
        let mut has_id: Vec<String> = id_columns.map(|column| format!("t.{} = ?1", tables::column(*column))).collect();
        if kind == Kind::Design {
            has_id.push("t.lot IN (SELECT design_set FROM lots WHERE lot = ?1)".to_owned());
        }

        let has_item = match kind {
            Kind::Design | Kind::Measurements => is_item_or_in_family("t.item"),
            Kind::Specimens => {
                let tests: Vec<String> = reach.tests.iter().map(|test| format!("'{}'", test.id())).collect();
                format!("t.test IN ({})", tests.join(", "))
            }
            Kind::Curing if reach.curing_log => "TRUE".to_owned(),
            _ => NOTHING.to_owned(),
        };
        TableSearch { table: tables::ledger(kind), has_id: has_id.join(" OR "), has_item }
    }

    fn of_decisions(table: &DecisionTable) -> TableSearch {
        let has_id = format!("{} = ?1", table.subject);
        TableSearch { table: table.name, has_id, has_item: is_item_or_in_family(table.item) }
    }

    /// The query, in which each of `columns` is called `cell NAME`.
    fn sql(&self, columns: &[&str], selection: &Selection) -> String {
        let TableSearch { table, has_id, has_item } = self;
        let cells: Vec<String> = columns.iter().map(|name| format!("t.{name} AS \"cell {name}\"")).collect();
        // An id is tested alone, and not after `?1 IS NULL OR`, so that SQLite can use an index for it.
        let has_id = if selection.id.is_some() { has_id } else { "?1 IS NULL" };
        // A log is shown a sensor to a line, unless it is what was asked for.
        let by_sensor = *table == tables::ledger(Kind::Curing) && selection.item.is_none();
        let together = if by_sensor { "t.entry, t.lot, t.sensor, after.entry, before.entry" } else { "t.record" };
        format!(
            "SELECT min(t.record) AS first, count(*) AS count, j.*, before.old_record AS replaces, after.action AS how,
               after.new_record AS successor, after.entry AS ended_in, {cells}
             FROM {table} AS t JOIN journal AS j ON j.entry = t.entry
               LEFT JOIN supersessions AS before ON before.new_record = t.record
               LEFT JOIN supersessions AS after ON after.old_record = t.record
               LEFT JOIN journal AS k ON k.entry = after.entry
             WHERE ({has_id}) AND (?2 IS NULL OR {has_item}) AND ({written} OR {ended}) GROUP BY {together}",
            cells = cells.join(", "),
            written = is_entry_selected("j"),
            ended = is_entry_selected("k"),
        )
    }
}

/// SQL for whether `item` is the one selected, or is of the family selected.
fn is_item_or_in_family(item: &str) -> String {
    format!("{item} = ?2 OR {item} GLOB ?2 || '.*'")
}

/// SQL for whether the row of the journal called `entry` is by the user and within the times selected.
fn is_entry_selected(entry: &str) -> String {
    format!(
        "((?3 IS NULL OR {entry}.recorded_by = ?3)
          AND (?4 IS NULL OR unixepoch({entry}.recorded_at) >= ?4)
          AND (?5 IS NULL OR unixepoch({entry}.recorded_at) <= ?5))"
    )
}

impl Reader<'_> {
    /// In the order recorded. A row is also selected by the entry that ended it, so that `by` finds who voided it.
    pub fn history(self, selection: &Selection, reach: &ItemReach) -> Result<Vec<Event>> {
        let ledgers = Kind::ALL.iter().map(|&kind| TableSearch::of_ledger(kind, reach));
        let decisions = DECISION_TABLES.iter().map(TableSearch::of_decisions);
        let mut events = Vec::new();
        for search in ledgers.chain(decisions) {
            events.extend(self.events(&search, selection)?);
        }
        events.sort_by_key(|event| event.record);
        Ok(events)
    }

    fn events(self, search: &TableSearch, selection: &Selection) -> Result<Vec<Event>> {
        let mut columns = tables::columns_of(search.table);
        columns.retain(|name| !HIDDEN_COLUMNS.contains(name));

        let since = selection.since.map(|at| at.timestamp());
        let until = selection.until.map(|at| at.timestamp());
        let params = params![selection.id, selection.item, selection.by, since, until];
        let mut query = self.connection.prepare(&search.sql(&columns, selection))?;
        query.query_and_then(params, |row| self.read_event(search.table, &columns, row))?.collect()
    }

    fn read_event(self, table: &'static str, columns: &[&'static str], row: &Row) -> Result<Event> {
        let how: Option<String> = row.get("how")?;
        let ended = match how.as_deref().and_then(Supersession::from_id) {
            Some(how) => {
                Some(EventEnd { how, successor: row.get("successor")?, made: self.made(row.get("ended_in")?)? })
            }
            None => None,
        };
        Ok(Event {
            record: row.get("first")?,
            table,
            cells: columns.iter().filter_map(|&name| Some((name, read_cell(row, name)?))).collect(),
            count: row.get("count")?,
            action: row.get("action")?,
            replaces: row.get("replaces")?,
            made: read_made(row)?,
            ended,
        })
    }
}

/// None for a blank, and for whatever is neither text nor a whole number.
fn read_cell(row: &Row, column: &str) -> Option<String> {
    match row.get_ref(format!("cell {column}").as_str()).ok()? {
        ValueRef::Integer(number) => Some(number.to_string()),
        other => other.as_str().ok().map(str::to_owned),
    }
}
