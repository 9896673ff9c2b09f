//! Another connection to a reader's file, for work on a second core.

use super::{connection::Store, reader::Reader};
use crate::{error::Result, model::RecordId};
use std::{panic, path::Path, thread};

/// A second connection reads each page once, so it needs little cache.
const CACHE_KIB: i64 = 2048;

/// Sees the records that the first reader sees, since nothing is ever changed.
pub struct SecondReader {
    store: Store,
    /// The last record that the first reader sees.
    until: Option<RecordId>,
}

impl Reader<'_> {
    /// None if a second connection cannot be had. The caller then does all the work itself.
    pub fn second(self) -> Option<SecondReader> {
        let last = self.connection.query_row("SELECT max(last_record) FROM journal", [], |row| row.get(0)).ok()?;
        let store = Store::open_unchecked(Path::new(self.connection.path()?)).ok()?;
        // SQLite takes a negative size to be in KiB.
        store.connection.pragma_update(None, "cache_size", -CACHE_KIB).ok()?;
        Some(SecondReader { store, until: self.until.or(last) })
    }
}

impl SecondReader {
    /// Does `there` on a thread of its own while `here` is done. Returns what `here` gave, then what `there` gave.
    pub fn run_in_parallel<A, B: Send>(
        self,
        there: impl FnOnce(Reader) -> Result<B> + Send,
        here: impl FnOnce() -> A,
    ) -> (A, Result<B>) {
        thread::scope(|scope| {
            let other = scope.spawn(move || self.read(there));
            let from_here = here();
            let from_there = other.join().unwrap_or_else(|payload| panic::resume_unwind(payload));
            (from_here, from_there)
        })
    }

    /// Its errors are left for the first reader's store to word.
    fn read<T>(self, work: impl FnOnce(Reader) -> Result<T>) -> Result<T> {
        let transaction = self.store.begin_reading()?;
        work(Reader { connection: &transaction, until: self.until })
    }
}
