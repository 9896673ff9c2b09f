//! Recomputes the chain from the rows. It only reports, and repairs nothing.

use super::{
    Reader,
    chain::{EntryHasher, Lines},
    schema,
    sweep::{Fields, Visitor, sweep},
};
use crate::{
    error::{Error, Result},
    model::{Checkpoint, Text},
};
use std::collections::BTreeMap;

#[derive(Debug, Default)]
pub struct Verification {
    pub entries: i64,
    pub records: u64,
    /// The first entry that is not as it was written.
    pub first_bad_entry: Option<i64>,
    pub faults: Vec<Text>,
}

impl Verification {
    /// What is wrong; or that all is well, and how much that proves.
    pub fn lines(&self, held: Option<&Checkpoint>) -> Vec<Text> {
        if !self.faults.is_empty() {
            return self.faults.clone();
        }
        let proves =
            held.map_or_else(|| t!("cli.verified_alone"), |held| t!("cli.verified_held", entry = held.entries));
        vec![t!("cli.verified", entries = self.entries, records = self.records), proves]
    }

    fn blame(&mut self, entry: i64, fault: Text) {
        if self.first_bad_entry.is_none() {
            self.first_bad_entry = Some(entry);
            self.faults.push(fault);
        }
    }
}

impl Reader<'_> {
    pub fn verify(self, checkpoint: Option<&Checkpoint>) -> Result<Verification> {
        let mut found = Verification::default();
        match self.examine(checkpoint, &mut found) {
            Err(error @ (Error::Database(_) | Error::Unreadable { .. })) => {
                found.faults.push(t!("file.verify_unreadable", cause = error.text()));
            }
            other => other?,
        }
        Ok(found)
    }

    fn examine(self, checkpoint: Option<&Checkpoint>, found: &mut Verification) -> Result<()> {
        let altered = schema::altered_definitions(self.connection)?;
        if !altered.is_empty() {
            found.faults.push(t!("file.verify_schema", names = Text::list(&altered)));
        }
        let (hashes, fault) = match self.second() {
            Some(second) => second.run_in_parallel(|reader| reader.page_fault(), || self.walk_journal(found)),
            None => (self.walk_journal(found), self.page_fault()),
        };
        let (hashes, fault) = (hashes?, fault?);
        found.faults.extend(fault.map(|cause| t!("file.verify_pages", cause)));
        let Some(held) = checkpoint else { return Ok(()) };
        let (entry, entries) = (held.entries, found.entries);
        found.faults.extend(match hashes.get(&entry) {
            _ if held.project != self.project()?.id => Some(t!("file.verify_other_project")),
            None => Some(t!("file.verify_short", entry, entries)),
            Some(hash) if *hash != held.hash => Some(t!("file.verify_rewritten", entry)),
            Some(_) => None,
        });
        Ok(())
    }

    /// Hashes every row of every table under the entry that it names.
    fn hash_rows(self, found: &mut Verification) -> Result<BTreeMap<i64, EntryHasher>> {
        let mut hashing = Hashing::default();
        for (table, columns) in schema::tables() {
            // Without an index, the rows come in order of record.
            let sql = format!("SELECT sweep({}) FROM {table} NOT INDEXED", columns.join(", "));
            hashing = sweep(self.connection, &sql, [], Hashing { table, ..hashing })?;
            hashing.flush();
            found.records = hashing.records;
        }
        Ok(hashing.hashers)
    }

    /// Returns each entry's stored hash.
    fn walk_journal(self, found: &mut Verification) -> Result<BTreeMap<i64, String>> {
        let mut hashers = self.hash_rows(found)?;
        let mut query = self.connection.prepare(
            "SELECT entry, recorded_at, recorded_by, action, reason, first_record, last_record, coalesce(hash, '')
             FROM journal ORDER BY entry",
        )?;
        let mut rows = query.query([])?;
        let mut hashes: BTreeMap<i64, String> = BTreeMap::new();
        let missing = |entry: i64| t!("file.verify_missing", entry);
        while let Some(row) = rows.next()? {
            let (entry, stored): (i64, String) = (row.get(0)?, row.get(7)?);
            found.entries += 1;
            if entry != found.entries {
                found.blame(found.entries, missing(found.entries));
            }
            let previous = hashes.last_key_value().map_or("", |(_, hash)| hash);
            let fields: Vec<_> = (0..7).map(|index| row.get_ref(index)).collect::<rusqlite::Result<_>>()?;
            if hashers.remove(&entry).unwrap_or_default().finish(previous, &fields) != stored {
                let (at, by): (String, String) = (row.get(1)?, row.get(2)?);
                found.blame(entry, t!("file.verify_altered", entry, at, by));
            }
            hashes.insert(entry, stored);
        }
        if let Some(entry) = hashers.into_keys().next().or((found.entries == 0).then_some(1)) {
            found.blame(entry, missing(entry));
        }
        Ok(hashes)
    }
}

#[derive(Default)]
struct Hashing {
    hashers: BTreeMap<i64, EntryHasher>,
    records: u64,
    /// The rows in `lines` are of this table and entry.
    table: &'static str,
    entry: Option<i64>,
    lines: Lines,
}

impl Hashing {
    fn flush(&mut self) {
        if let Some(entry) = self.entry.take() {
            self.hashers.entry(entry).or_default().take(self.table, &mut self.lines);
        }
    }
}

impl Visitor for Hashing {
    fn visit(&mut self, fields: &Fields) -> Result<()> {
        let entry = Some(fields.get_raw(1).as_i64().map_err(|_| rusqlite::Error::InvalidQuery)?);
        if entry != self.entry || self.lines.is_full() {
            self.flush();
        }
        (self.entry, self.records) = (entry, self.records + 1);
        self.lines.push((0..fields.len()).map(|index| fields.get_raw(index)));
        Ok(())
    }
}
