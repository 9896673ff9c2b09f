//! Appends rows to one journal entry, hashing each as it goes in.

use super::{
    chain::{EntryHasher, Lines, optional, text},
    reader::Reader,
    schema,
};
use crate::{
    error::Result,
    model::{
        Col, Moment, Project, RecordId, Supersession, Word,
        ledger::{Kind, Row, Stored},
        time,
    },
};
use chrono::{SubsecRound, Utc};
use rusqlite::{
    CachedStatement, Connection, OptionalExtension, params, params_from_iter,
    types::ValueRef::{self, Integer},
};
use std::collections::{BTreeMap, BTreeSet, btree_map::Entry};

/// Who writes, through which command, and why.
#[derive(Clone, Debug)]
pub struct Intent {
    pub action: &'static str,
    pub user: String,
    pub reason: Option<String>,
    pub dry_run: bool,
    /// In place of the clock. Only the made-up project of the demo has one.
    pub at: Option<Moment>,
    /// The id that its sender gave it, if it may be sent more than once.
    pub submission: Option<String>,
}

impl Intent {
    pub fn new(action: &'static str, user: &str) -> Intent {
        Intent { action, user: user.to_owned(), reason: None, dry_run: false, at: None, submission: None }
    }

    pub fn because(self, reason: Option<&str>) -> Result<Intent> {
        match reason.map(str::trim) {
            Some("") => Err(t!("input.blank_reason").into()),
            reason => Ok(Intent { reason: reason.map(str::to_owned), ..self }),
        }
    }
}

/// The record in `sources` and the row of that file; neither for typed input.
#[derive(Clone, Copy, Debug, Default)]
pub struct Origin {
    pub source: Option<RecordId>,
    pub row: Option<u64>,
}

pub struct Writer<'a> {
    pub(super) connection: &'a Connection,
    intent: &'a Intent,
    inserts: BTreeMap<(&'static str, usize, usize), CachedStatement<'a>>,
    hasher: EntryHasher,
    lines: Lines,
    open_lots: BTreeSet<String>,
    now: Moment,
    previous_hash: String,
    recorded_at: String,
    entry: i64,
    first_record: RecordId,
    next_record: RecordId,
}

fn fields(row: &Row, origin: Origin) -> impl Iterator<Item = ValueRef<'_>> {
    let place = [origin.source, origin.row.map(|row| row as i64)].map(|n| n.map_or(ValueRef::Null, Integer));
    place.into_iter().chain(row.cells.iter().map(|cell| optional(cell.as_deref())))
}

impl<'a> Writer<'a> {
    /// So many readings go into one statement.
    pub const TOGETHER: usize = 1024;

    pub(super) fn begin(connection: &'a Connection, intent: &'a Intent) -> Result<Writer<'a>> {
        let head = "SELECT entry, last_record, hash FROM journal ORDER BY entry DESC LIMIT 1";
        let head = connection.query_row(head, [], |row| Ok((row.get(0)?, row.get(1)?, row.get(2)?))).optional()?;
        let (last_entry, last_record, previous_hash): (i64, RecordId, String) = head.unwrap_or_default();
        let now = intent.at.unwrap_or_else(|| Utc::now().trunc_subsecs(0).fixed_offset());
        let now = if last_entry == 0 { now } else { now.with_timezone(&Reader::new(connection).project()?.zone) };
        let (entry, first_record) = (last_entry.saturating_add(1), last_record.saturating_add(1));
        let recorded_at = time::stored(now);
        connection.execute(
            "INSERT INTO journal (entry, recorded_at, recorded_by, action, reason, first_record)
             VALUES (?, ?, ?, ?, ?, ?)",
            params![entry, recorded_at, intent.user, intent.action, intent.reason, first_record],
        )?;
        let (inserts, hasher, lines, open_lots) = Default::default();
        Ok(Writer {
            connection,
            intent,
            inserts,
            hasher,
            lines,
            open_lots,
            now,
            previous_hash,
            recorded_at,
            entry,
            first_record,
            next_record: first_record,
        })
    }

    /// Closes the entry with its hash. False if it holds nothing.
    pub(super) fn seal(mut self) -> Result<bool> {
        if let Some(id) = self.intent.submission.as_deref().filter(|_| self.next_record > self.first_record) {
            self.insert("submissions", [text(&self.intent.user), text(id)])?;
        }
        let last_record = self.next_record - 1;
        let journal_row = [
            Integer(self.entry),
            text(&self.recorded_at),
            text(&self.intent.user),
            text(self.intent.action),
            optional(self.intent.reason.as_deref()),
            Integer(self.first_record),
            Integer(last_record),
        ];
        let hash = self.hasher.finish(&self.previous_hash, &journal_row);
        let seal = "UPDATE journal SET last_record = ?, hash = ? WHERE entry = ?";
        self.connection.execute(seal, params![last_record, hash, self.entry])?;
        Ok(last_record >= self.first_record)
    }

    /// Sees what this entry has added so far.
    pub fn reader(&self) -> Reader<'a> {
        Reader::new(self.connection)
    }

    /// When this entry is recorded, in the project's zone.
    pub fn now(&self) -> Moment {
        self.now
    }

    pub fn user(&self) -> &str {
        &self.intent.user
    }

    pub fn has_reason(&self) -> bool {
        self.intent.reason.is_some()
    }

    pub fn entry(&self) -> i64 {
        self.entry
    }

    pub(super) fn insert<'v>(
        &mut self,
        table: &'static str,
        values: impl IntoIterator<Item = ValueRef<'v>>,
    ) -> Result<RecordId> {
        self.insert_all(table, [values].into_iter())
    }

    /// With one statement. Returns the first of their records.
    fn insert_all<'v>(
        &mut self,
        table: &'static str,
        rows: impl ExactSizeIterator<Item = impl IntoIterator<Item = ValueRef<'v>>>,
    ) -> Result<RecordId> {
        let (first, count, mut fields) = (self.next_record, rows.len(), Vec::with_capacity(16 * rows.len()));
        for (record, row) in (first..).zip(rows) {
            fields.extend([Integer(record), Integer(self.entry)]);
            fields.extend(row);
        }
        let width = fields.len() / count;
        let statement = match self.inserts.entry((table, count, width)) {
            Entry::Occupied(prepared) => prepared.into_mut(),
            Entry::Vacant(slot) => {
                let columns = schema::tables().find(|(name, _)| *name == table).unwrap_or_default().1;
                let columns = columns[..width].join(", ");
                let places = vec![format!("({})", vec!["?"; width].join(", ")); count].join(", ");
                slot.insert(
                    self.connection.prepare_cached(&format!("INSERT INTO {table} ({columns}) VALUES {places}"))?,
                )
            }
        };
        statement.execute(params_from_iter(&fields))?;
        fields.chunks(width).for_each(|row| self.lines.push(row.iter().copied()));
        self.hasher.take(table, &mut self.lines);
        self.next_record += count as i64;
        Ok(first)
    }

    pub(super) fn project(&mut self, project: &Project) -> Result<()> {
        let zone = project.zone.to_string();
        let parties = [&project.contractor, &project.supervisor, &project.contract].map(|p| optional(p.as_deref()));
        self.insert("project", [text(&project.id), text(&project.name), text(&zone)].into_iter().chain(parties))?;
        Ok(())
    }

    pub fn source(&mut self, name: &str, sheet: Option<&str>, sha256: &str) -> Result<RecordId> {
        self.insert("sources", [text(name), optional(sheet), text(sha256)])
    }

    /// Adds a project's rule pack, in place of the record of an earlier edition if there is one.
    pub fn rule_pack(&mut self, id: &str, version: &str, toml: &str, replaces: Option<RecordId>) -> Result<()> {
        let record = self.insert("rule_packs", [text(id), text(version), text(toml)])?;
        if let Some(old) = replaces {
            self.supersede(old, Some(record), self.reader().original(old)?, Supersession::Corrected)?;
        }
        Ok(())
    }

    pub fn append(&mut self, row: &Row, origin: Origin) -> Result<RecordId> {
        self.guard(row)?;
        self.declare(row)?;
        let record = self.insert(schema::table(row.kind), fields(row, origin))?;
        if matches!(row.kind, Kind::Lots | Kind::Batches) {
            for list in [Col::Deliveries, Col::Members] {
                for subject in row.ids(list) {
                    let (lot, batch) = (text(row.text(Col::Lot)), optional(row.get(Col::Batch)));
                    self.insert("links", [Integer(record), lot, batch, text(list.name()), text(subject)])?;
                }
            }
        }
        Ok(record)
    }

    /// As `append`, for a run of curing readings.
    pub fn append_readings(&mut self, rows: &[(Row, Origin)]) -> Result<()> {
        rows.chunk_by(|a, b| a.0.get(Col::Lot) == b.0.get(Col::Lot)).try_for_each(|of_lot| self.guard(&of_lot[0].0))?;
        // The last columns are seldom used, and need no binding then.
        let used = |(row, _): &(Row, Origin)| row.cells.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        let width = 2 + rows.iter().map(used).max().unwrap_or(0);
        let (whole, rest) = rows.as_chunks::<{ Writer::TOGETHER }>();
        for some in whole.iter().map(|some| &some[..]).chain(rest.chunks(1)) {
            self.insert_all(
                schema::table(Kind::Curing),
                some.iter().map(|(row, origin)| fields(row, *origin).take(width)),
            )?;
        }
        Ok(())
    }

    /// Appends `row` and takes `old` out of force.
    pub fn replace(&mut self, old: &Stored, row: &Row, how: Supersession, origin: Origin) -> Result<RecordId> {
        self.guard(&old.row)?;
        let record = self.append(row, origin)?;
        self.supersede(old.record, Some(record), old.original, how)?;
        Ok(record)
    }

    /// Takes a row out of force, with nothing in its place.
    pub fn withdraw(&mut self, old: &Stored, how: Supersession) -> Result<()> {
        self.guard(&old.row)?;
        self.supersede(old.record, None, old.original, how)
    }

    pub(super) fn supersede(
        &mut self,
        old: RecordId,
        new: Option<RecordId>,
        original: RecordId,
        how: Supersession,
    ) -> Result<()> {
        self.insert(
            "supersessions",
            [Integer(old), new.map_or(ValueRef::Null, Integer), Integer(original), text(how.id())],
        )
        .map(drop)
    }

    fn guard(&mut self, row: &Row) -> Result<()> {
        row.get(Col::Lot).map_or(Ok(()), |lot| self.ensure_open(lot))
    }

    /// Every write about a lot comes through here, so no route can change one that is accepted.
    pub fn ensure_open(&mut self, lot: &str) -> Result<()> {
        if !self.open_lots.contains(lot) {
            if self.reader().acceptance(lot)?.is_some() {
                return Err(t!("input.accepted", lot).into());
            }
            self.open_lots.insert(lot.to_owned());
        }
        Ok(())
    }

    /// Declares the id that a row brings in, for the foreign keys to refer to.
    fn declare(&mut self, row: &Row) -> Result<()> {
        let (table, column) = match row.kind {
            Kind::Lots | Kind::Deliveries => ("subjects", "subject"),
            Kind::Batches => ("batch_ids", "batch"),
            _ => return Ok(()),
        };
        let id = row.cells[0].as_deref().unwrap_or_default();
        if !self.connection.prepare_cached(&format!("SELECT 1 FROM {table} WHERE {column} = ?"))?.exists([id])? {
            let kind = (table == "subjects").then(|| text(row.kind.id()));
            self.insert(table, [text(id)].into_iter().chain(kind))?;
        }
        Ok(())
    }
}
