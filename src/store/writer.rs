//! One journal entry, from its opening to its hash.
//!
//! 1. `begin` refuses a submission that was recorded before, and opens the entry after the journal's head.
//! 2. `insert` gives each row the next record number, stores it and hashes it. Every recorded row passes through it.
//! 3. `seal` closes the entry with its last record and its hash.

use super::{
    chain::{EncodedRows, EntryHasher, optional, optional_integer, text},
    intent::Intent,
    lengths,
    reader::Reader,
    tables,
};
use crate::{
    error::{Error, Result},
    model::{Moment, RecordId, Supersession, Word, time},
};
use chrono::{SubsecRound, Utc};
use rusqlite::{
    CachedStatement, Connection, params, params_from_iter,
    types::ValueRef::{self, Integer},
};
use std::collections::{BTreeMap, BTreeSet, btree_map::Entry};

/// How many fields a row is given room for beforehand.
const USUAL_WIDTH: usize = 16;

/// Of a ledger's first so many columns, the entry, the source and the lot seldom change from row to row.
const MAY_BE_SHARED: usize = 5;

/// Appends rows to one journal entry, hashing each as it goes in.
pub struct Writer<'a> {
    pub(super) connection: &'a Connection,
    intent: &'a Intent,
    entry: OpenEntry,
    next_record: RecordId,
    inserts: BTreeMap<InsertShape, CachedStatement<'a>>,
    hasher: EntryHasher,
    /// Empty between inserts. It is kept only for its memory.
    encoded: EncodedRows,
    /// The lots that are known not to be accepted.
    open_lots: BTreeSet<String>,
}

/// What is settled when an entry is opened.
struct OpenEntry {
    number: i64,
    at: Moment,
    first_record: RecordId,
    /// The hash that it is chained to.
    previous_hash: String,
}

/// The journal's last entry. The default stands before the first, as the hash encoding asks.
#[derive(Default)]
struct LastEntry {
    number: i64,
    last_record: RecordId,
    hash: String,
}

/// What tells one `INSERT` statement from another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct InsertShape {
    table: &'static str,
    rows: usize,
    /// How many of the table's columns are given, from the first. The rest are null.
    width: usize,
    /// Which of the first columns are the same in every row, and so are bound once.
    shared: [bool; MAY_BE_SHARED],
}

impl InsertShape {
    /// `fields` are those of one row after another.
    fn of(table: &'static str, rows: usize, fields: &[ValueRef]) -> InsertShape {
        let width = fields.len() / rows;
        let is_shared =
            |column| rows > 1 && column < width && fields.chunks(width).all(|row| row[column] == fields[column]);
        InsertShape { table, rows, width, shared: std::array::from_fn(is_shared) }
    }

    fn is_shared(self, column: usize) -> bool {
        self.shared.get(column) == Some(&true)
    }

    /// Those of the fields that have a parameter of their own.
    fn bound<'f, 'v>(self, fields: &'f [ValueRef<'v>]) -> impl Iterator<Item = &'f ValueRef<'v>> {
        let (first, rest) = fields.split_at(self.width);
        let own = rest.iter().zip((0..self.width).cycle()).filter(move |(_, column)| !self.is_shared(*column));
        first.iter().chain(own.map(|(field, _)| field))
    }

    fn sql(self) -> String {
        let columns = tables::columns_of(self.table)[..self.width].join(", ");
        let first_row = vec!["?"; self.width].join(", ");
        let parameter = |column| if self.is_shared(column) { format!("?{}", column + 1) } else { "?".to_owned() };
        let further_row = Vec::from_iter((0..self.width).map(parameter)).join(", ");
        let further_rows = format!(", ({further_row})").repeat(self.rows - 1);
        format!("INSERT INTO {} ({columns}) VALUES ({first_row}){further_rows}", self.table)
    }
}

impl OpenEntry {
    fn after_head(reader: Reader, intent: &Intent) -> Result<OpenEntry> {
        let sql = "SELECT entry, last_record, hash FROM journal ORDER BY entry DESC LIMIT 1";
        let last = reader
            .first(sql, [], |row| Ok(LastEntry { number: row.get(0)?, last_record: row.get(1)?, hash: row.get(2)? }))?
            .unwrap_or_default();

        let now = intent.at.unwrap_or_else(|| Utc::now().trunc_subsecs(0).fixed_offset());
        // The first entry is the one that records the project's zone.
        let at = if last.number == 0 { now } else { now.with_timezone(&reader.project()?.zone) };
        Ok(OpenEntry {
            number: last.number.saturating_add(1),
            at,
            first_record: last.last_record.saturating_add(1),
            previous_hash: last.hash,
        })
    }
}

fn refuse_repeat(reader: Reader, intent: &Intent) -> Result<()> {
    let Some(id) = &intent.submission else { return Ok(()) };
    let sql = "SELECT entry FROM submissions WHERE submitted_by = ? AND id = ?";
    match reader.first(sql, [&intent.user, id], |row| row.get(0))? {
        Some(entry) => Err(Error::Repeated(entry)),
        None => Ok(()),
    }
}

impl<'a> Writer<'a> {
    /// `connection` must be in a transaction that holds the write lock.
    pub(super) fn begin(connection: &'a Connection, intent: &'a Intent) -> Result<Writer<'a>> {
        let reader = Reader::new(connection);
        refuse_repeat(reader, intent)?;
        lengths::check("journal", "recorded_by", &intent.user)?;
        lengths::check("journal", "reason", intent.reason.as_deref().unwrap_or_default())?;

        let entry = OpenEntry::after_head(reader, intent)?;
        let recorded_at = time::stored(entry.at);
        connection.execute(
            "INSERT INTO journal (entry, recorded_at, recorded_by, action, reason, first_record)
             VALUES (?, ?, ?, ?, ?, ?)",
            params![entry.number, recorded_at, intent.user, intent.action, intent.reason, entry.first_record],
        )?;
        Ok(Writer {
            connection,
            intent,
            next_record: entry.first_record,
            entry,
            inserts: BTreeMap::new(),
            hasher: EntryHasher::default(),
            encoded: EncodedRows::default(),
            open_lots: BTreeSet::new(),
        })
    }

    /// Closes the entry with its hash. False if it holds nothing.
    pub(super) fn seal(mut self) -> Result<bool> {
        let intent = self.intent;
        let holds_records = self.next_record > self.entry.first_record;
        if holds_records && let Some(id) = &intent.submission {
            self.insert("submissions", [text(&intent.user), text(id)])?;
        }

        let last_record = self.next_record - 1;
        let recorded_at = time::stored(self.entry.at);
        let journal_row = [
            Integer(self.entry.number),
            text(&recorded_at),
            text(&intent.user),
            text(intent.action),
            optional(intent.reason.as_deref()),
            Integer(self.entry.first_record),
            Integer(last_record),
        ];
        let hash = self.hasher.finish(&self.entry.previous_hash, &journal_row);
        let sql = "UPDATE journal SET last_record = ?, hash = ? WHERE entry = ?";
        self.connection.execute(sql, params![last_record, hash, self.entry.number])?;
        Ok(holds_records)
    }

    /// Sees what this entry has added so far.
    pub fn reader(&self) -> Reader<'a> {
        Reader::new(self.connection)
    }

    /// When this entry is recorded, in the project's zone.
    pub fn now(&self) -> Moment {
        self.entry.at
    }

    pub fn user(&self) -> &str {
        &self.intent.user
    }

    /// Whether what is written will be rolled back.
    pub fn is_dry_run(&self) -> bool {
        self.intent.dry_run
    }

    pub fn has_reason(&self) -> bool {
        self.intent.reason.is_some()
    }

    /// This entry's number in the journal.
    pub fn entry(&self) -> i64 {
        self.entry.number
    }

    /// Refuses a lot that is accepted. Every write about a lot comes through here, so no route can change one.
    pub fn ensure_open(&mut self, lot: &str) -> Result<()> {
        if self.open_lots.contains(lot) {
            return Ok(());
        }
        if self.reader().acceptance(lot)?.is_some() {
            return Err(t!("input.accepted", lot).into());
        }
        self.open_lots.insert(lot.to_owned());
        Ok(())
    }

    /// Adds one row, and returns its record. `values` are the table's columns after `record` and `entry`.
    pub(super) fn insert<'v>(
        &mut self,
        table: &'static str,
        values: impl IntoIterator<Item = ValueRef<'v>>,
    ) -> Result<RecordId> {
        self.insert_all(table, [values].into_iter())
    }

    /// Adds one or more rows of one width with one statement. Returns the first of their records.
    pub(super) fn insert_all<'v>(
        &mut self,
        table: &'static str,
        rows: impl ExactSizeIterator<Item = impl IntoIterator<Item = ValueRef<'v>>>,
    ) -> Result<RecordId> {
        let first = self.next_record;
        let count = rows.len();
        let mut fields = Vec::with_capacity(USUAL_WIDTH * count);
        for (record, row) in (first..).zip(rows) {
            fields.extend([Integer(record), Integer(self.entry.number)]);
            fields.extend(row);
        }

        let shape = InsertShape::of(table, count, &fields);
        if count == 1 {
            lengths::check_row(table, &fields)?;
        }
        let statement = match self.inserts.entry(shape) {
            Entry::Occupied(prepared) => prepared.into_mut(),
            Entry::Vacant(slot) => slot.insert(self.connection.prepare_cached(&shape.sql())?),
        };
        statement.execute(params_from_iter(shape.bound(&fields)))?;

        for row in fields.chunks(shape.width) {
            self.encoded.push(row.iter().copied());
        }
        self.hasher.take(table, &mut self.encoded);
        self.next_record += count as i64;
        Ok(first)
    }

    /// Takes `old` out of force, for `new` or for nothing. `original` is the first record of its line of corrections.
    pub(super) fn supersede(
        &mut self,
        old: RecordId,
        new: Option<RecordId>,
        original: RecordId,
        how: Supersession,
    ) -> Result<()> {
        self.insert("supersessions", [Integer(old), optional_integer(new), Integer(original), text(how.id())])?;
        Ok(())
    }
}
