//! Recomputes the chain from the rows. It only reports, and repairs nothing.
//!
//! 1. The tables and views are compared with what the migrations define.
//! 2. Every row of every table is hashed under the entry that it names.
//! 3. The journal is walked from its first entry, and each entry's stored hash is compared with that of its rows.
//! 4. During 2 and 3, on a second core, the pages and indexes are checked.
//! 5. A checkpoint that was held outside the file is looked for in the journal.

use super::{
    chain::{EncodedRows, EntryHasher},
    compare::Comparison,
    connection::Store,
    pages::{KeySum, LOG, PageCheck},
    reader::Reader,
    schema,
    second::SecondReader,
    sweep::{RowVisitor, SweptRow, sweep},
    tables,
};
use crate::{
    error::{Error, Result},
    model::{Checkpoint, Text},
};
use std::{collections::BTreeMap, path::Path};

/// How many of the journal's columns are hashed: `entry` to `last_record`. The hash comes next.
const HASHED_COLUMNS: usize = 7;

/// Where a curing reading has its lot: after its record, its entry and its origin.
const LOT_COLUMN: usize = 2 + tables::ORIGIN_COLUMNS.len();

/// What verifying found. The record is sound if there are no faults.
#[derive(Debug, Default)]
pub struct Verification {
    pub entries: i64,
    pub records: u64,
    /// The first entry that is not as it was written.
    pub first_bad_entry: Option<i64>,
    /// Every entry that does not have its hash, in order.
    pub(super) altered: Vec<i64>,
    pub faults: Vec<Text>,
    /// What else the user should know of the file.
    pub notices: Vec<Text>,
}

impl Verification {
    /// What is wrong; or that all is well, and how much that proves with or without a checkpoint.
    pub fn lines(&self, held: Option<&Checkpoint>) -> Vec<Text> {
        if !self.faults.is_empty() {
            return [&self.notices[..], &self.faults].concat();
        }
        let proves = match held {
            Some(held) => t!("cli.verified_held", entry = held.entries),
            None => t!("cli.verified_alone"),
        };
        [&self.notices[..], &[t!("cli.verified", entries = self.entries, records = self.records), proves]].concat()
    }

    /// Only the first bad entry is reported, since nothing after it can be trusted.
    fn blame(&mut self, entry: i64, fault: Text) {
        if self.first_bad_entry.is_none() {
            self.first_bad_entry = Some(entry);
            self.faults.push(fault);
        }
    }

    fn blame_missing(&mut self, entry: i64) {
        self.blame(entry, t!("file.verify_missing", entry));
    }
}

impl Store {
    /// Opens a project and verifies it. One that is too damaged to open is a finding here, and not a refusal.
    pub fn verify(path: &Path, checkpoint: Option<&Checkpoint>) -> Result<Verification> {
        match Store::open_unchecked(path) {
            Ok(mut store) => {
                let notices = Vec::from_iter(store.notice.take());
                Ok(Verification { notices, ..store.read(|reader| reader.verify(checkpoint))? })
            }
            Err(Error::Damaged(fault)) => Ok(Verification { faults: vec![fault], ..Verification::default() }),
            Err(error) => Err(error),
        }
    }

    /// How the file `copy` stands to this one. None if it is of another project. Both should have been verified.
    pub fn compare(path: &Path, copy: &Path) -> Result<Option<Comparison>> {
        let other = Store::open_unchecked(copy)?;
        Store::open_unchecked(path)?.read(|own| other.read(|other| own.compare(other)))
    }
}

impl Reader<'_> {
    /// Verifies the whole file. What cannot be read is one more fault, after those found up to there.
    pub fn verify(self, checkpoint: Option<&Checkpoint>) -> Result<Verification> {
        self.verify_with(checkpoint, self.second())
    }

    /// As `verify`, with no second connection, which would see the file in the usual way.
    pub(super) fn verify_unaided(self) -> Result<Verification> {
        self.verify_with(None, None)
    }

    fn verify_with(self, checkpoint: Option<&Checkpoint>, second: Option<SecondReader>) -> Result<Verification> {
        let mut found = Verification::default();
        match self.examine(checkpoint, second, &mut found) {
            Ok(()) => {}
            Err(error @ (Error::Database(_) | Error::Unreadable { .. })) => {
                found.faults.push(t!("file.verify_unreadable", cause = error.text()));
            }
            Err(error) => return Err(error),
        }
        Ok(found)
    }

    fn examine(
        self,
        checkpoint: Option<&Checkpoint>,
        second: Option<SecondReader>,
        found: &mut Verification,
    ) -> Result<()> {
        let altered = schema::altered_definitions(self.connection)?;
        if !altered.is_empty() {
            found.faults.push(t!("file.verify_schema", names = Text::list(&altered)));
        }

        let check = PageCheck::new(self)?;
        let mut log_keys = check.sum_of_rows();
        let mut read_rows = || self.walk_journal(found, &mut log_keys);
        let (hashes, pages) = match second {
            Some(second) => second.run_in_parallel(|reader| check.of_pages(reader), read_rows),
            None => (read_rows(), check.of_pages(self)),
        };
        let hashes = hashes?;
        if let Some(cause) = pages?.fault(log_keys) {
            found.faults.push(t!("file.verify_pages", cause));
        }

        if let Some(held) = checkpoint
            && let Some(fault) = self.checkpoint_fault(held, &hashes, found.entries)?
        {
            found.faults.push(fault);
        }
        Ok(())
    }

    /// None if the journal, which has these hashes and so many entries, still leads through the checkpoint.
    fn checkpoint_fault(self, held: &Checkpoint, hashes: &BTreeMap<i64, String>, entries: i64) -> Result<Option<Text>> {
        if held.project != self.project()?.id {
            return Ok(Some(t!("file.verify_other_project")));
        }
        let entry = held.entries;
        Ok(match hashes.get(&entry) {
            None => Some(t!("file.verify_short", entry, entries)),
            Some(hash) if *hash != held.hash => Some(t!("file.verify_rewritten", entry)),
            Some(_) => None,
        })
    }

    /// Returns each entry's stored hash. The curing log's rows are added to `log_keys` on the way.
    fn walk_journal(self, found: &mut Verification, log_keys: &mut Option<KeySum>) -> Result<BTreeMap<i64, String>> {
        let mut hashers = self.hash_rows(found, log_keys)?;
        let mut query = self.connection.prepare(
            "SELECT entry, recorded_at, recorded_by, action, reason, first_record, last_record, coalesce(hash, '')
             FROM journal ORDER BY entry",
        )?;
        let mut rows = query.query([])?;

        let mut hashes: BTreeMap<i64, String> = BTreeMap::new();
        while let Some(row) = rows.next()? {
            let entry: i64 = row.get(0)?;
            let stored =
                String::from_utf8_lossy(row.get_ref(HASHED_COLUMNS)?.as_bytes().unwrap_or_default()).into_owned();
            found.entries += 1;
            if entry != found.entries {
                found.blame_missing(found.entries);
            }

            let previous = hashes.last_key_value().map_or("", |(_, hash)| hash);
            let fields: Vec<_> = (0..HASHED_COLUMNS).map(|index| row.get_ref(index)).collect::<Result<_, _>>()?;
            let recomputed = hashers.remove(&entry).unwrap_or_default().finish(previous, &fields);
            if recomputed != stored {
                let [at, by] =
                    [1, 2].map(|index| String::from_utf8_lossy(fields[index].as_bytes().unwrap_or_default()));
                found.altered.push(entry);
                found.blame(entry, t!("file.verify_altered", entry, at = at.as_ref(), by = by.as_ref()));
            }
            hashes.insert(entry, stored);
        }

        // Any hasher that is left has rows that name an entry which the journal lacks.
        if let Some(entry) = hashers.into_keys().next() {
            found.blame_missing(entry);
        } else if found.entries == 0 {
            found.blame_missing(1);
        }
        Ok(hashes)
    }

    /// Hashes every row of every table under the entry that it names.
    fn hash_rows(self, found: &mut Verification, log_keys: &mut Option<KeySum>) -> Result<BTreeMap<i64, EntryHasher>> {
        let mut hashing = RowHashing::default();
        for (table, columns) in tables::hashed() {
            // Without an index, the rows come in order of record.
            let sql = format!("SELECT sweep({}) FROM {table} NOT INDEXED", columns.join(", "));
            hashing.table = table;
            if table == LOG {
                hashing.log_keys = log_keys.take();
            }
            hashing = sweep(self.connection, &sql, [], hashing)?;
            if table == LOG {
                *log_keys = hashing.log_keys.take();
            }
            hashing.flush();
            found.records = hashing.records;
        }
        Ok(hashing.hashers)
    }
}

/// Encodes rows as they come, and hashes each run of them under its entry.
#[derive(Default)]
struct RowHashing {
    /// By entry.
    hashers: BTreeMap<i64, EntryHasher>,
    records: u64,
    /// The table that is being swept.
    table: &'static str,
    /// The entry of the rows in `encoded`. None while there are none.
    entry: Option<i64>,
    encoded: EncodedRows,
    /// None but while the curing log is swept.
    log_keys: Option<KeySum>,
}

impl RowHashing {
    fn flush(&mut self) {
        if let Some(entry) = self.entry.take() {
            self.hashers.entry(entry).or_default().take(self.table, &mut self.encoded);
        }
    }
}

impl RowVisitor for RowHashing {
    fn visit(&mut self, row: &SweptRow) -> Result<()> {
        // Every hashed table begins with `record` and `entry`.
        let entry = row.get_raw(1).as_i64().map_err(|_| rusqlite::Error::InvalidQuery)?;
        if self.entry != Some(entry) || self.encoded.is_full() {
            self.flush();
        }
        self.entry = Some(entry);
        self.records += 1;
        self.encoded.push((0..row.len()).map(|index| row.get_raw(index)));
        self.log_keys.as_mut().map_or(Ok(()), |keys| keys.add(row, LOT_COLUMN))
    }
}
