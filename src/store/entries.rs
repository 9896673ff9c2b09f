//! From a record to the journal entry that wrote it, whatever table it is in.

use super::reader::Reader;
use crate::{error::Result, model::RecordId};
use std::collections::BTreeMap;

/// It searches the journal by halves, and remembers each entry that it has found.
pub struct EntryFinder<'a> {
    reader: Reader<'a>,
    /// By its first record, each entry with its last.
    found: BTreeMap<RecordId, (i64, RecordId)>,
}

impl<'a> EntryFinder<'a> {
    pub fn new(reader: Reader<'a>) -> EntryFinder<'a> {
        EntryFinder { reader, found: BTreeMap::new() }
    }

    pub fn entry_of(&mut self, record: RecordId) -> Result<i64> {
        if let Some((_, &(entry, last))) = self.found.range(..=record).next_back()
            && record <= last
        {
            return Ok(entry);
        }

        let mut low = 1;
        let mut high = self.reader.first("SELECT max(entry) FROM journal", [], |row| row.get(0))?.unwrap_or(low);
        while low < high {
            let middle = low + (high - low + 1) / 2;
            if self.records_of(middle)?.is_some_and(|(first, _)| first <= record) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        if let Some((first, Some(last))) = self.records_of(low)? {
            self.found.insert(first, (low, last));
        }
        Ok(low)
    }

    /// An entry's first record and its last, which it lacks while it is being written.
    fn records_of(&self, entry: i64) -> Result<Option<(RecordId, Option<RecordId>)>> {
        let sql = "SELECT first_record, last_record FROM journal WHERE entry = ?";
        self.reader.first(sql, [entry], |row| Ok((row.get(0)?, row.get(1)?)))
    }
}
