//! At rest, a project is one file, which any SQLite can read on a disc.
//!
//! A command writes through a rollback log, which is gone when the command is. Only a server keeps a write-ahead log, so
//! that its readers and its writer never wait for each other. It folds that into the file as it goes, and gives it up
//! when it stops.

use super::{
    connection::{News, PATIENCE, Store},
    explain::{is_busy, moved},
    logs,
    reader::Reader,
    schema,
};
use crate::error::{Error, Result};
use rusqlite::ErrorCode;
use std::{
    thread,
    time::{Duration, Instant},
};

const BETWEEN_TRIES: Duration = Duration::from_millis(20);

/// How long a command waits for a server's readers, so that its own entry is folded in before it ends.
const FOLD_PATIENCE: Duration = Duration::from_millis(500);

impl Store {
    /// Makes this the connection through which a server writes. A file that cannot be written is left as it is.
    pub fn serve(&self) -> Result<()> {
        self.explained(|| {
            match self.share() {
                Err(Error::Database(error)) if error.sqlite_error_code() == Some(ErrorCode::ReadOnly) => {}
                shared => shared?,
            }
            if schema::format(&self.connection, &self.name)? == schema::FORMAT {
                self.owes_rest.set(true);
            }
            self.known_head.replace(Some(Reader::new(&self.connection).head()?.0));
            Ok(())
        })
    }

    /// Begins a write-ahead log, unless there is one. Waiting inside SQLite would keep new readers out meanwhile.
    pub(super) fn share(&self) -> Result<()> {
        if self.is_shared()? {
            return Ok(());
        }
        let deadline = Instant::now() + PATIENCE;
        loop {
            match self.within(Duration::ZERO, "PRAGMA journal_mode = WAL") {
                Err(error) if is_busy(&error) && Instant::now() < deadline => thread::sleep(BETWEEN_TRIES),
                shared => {
                    self.owes_rest.set(shared.is_ok());
                    return Ok(shared?);
                }
            }
        }
    }

    fn is_shared(&self) -> Result<bool> {
        Ok(self.connection.pragma_query_value(None, "journal_mode", |row| row.get::<_, String>(0))? == "wal")
    }

    /// Moves the log's entries into the file, as far as no reader still needs the file without them.
    pub fn fold(&self) -> Result<()> {
        self.explained(|| Ok(self.fold_within(Duration::ZERO)?))
    }

    fn fold_within(&self, patience: Duration) -> rusqlite::Result<()> {
        if !logs::has_contents(&self.opened.0, logs::WRITE_AHEAD) {
            return Ok(());
        }
        self.within(patience, "PRAGMA wal_checkpoint(TRUNCATE)")
    }

    /// Runs a statement that waits only so long for other connections.
    pub(super) fn within(&self, patience: Duration, sql: &str) -> rusqlite::Result<()> {
        self.connection.busy_timeout(patience)?;
        let ran = self.connection.execute_batch(sql);
        self.connection.busy_timeout(PATIENCE)?;
        ran
    }

    /// Refuses a file that was moved or copied over while it was open. An entry would be lost with it, or would ruin it.
    pub fn ensure_in_place(&self) -> Result<()> {
        let mut is_in_place = !self.has_moved();
        if is_in_place && let Some(known) = &*self.known_head.borrow() {
            // With a write-ahead log, SQLite trusts the pages that it remembers.
            self.connection.execute_batch("PRAGMA shrink_memory")?;
            is_in_place = Reader::new(&self.connection).hash_of(known.entries)?.as_ref() == Some(&known.hash);
        }
        if is_in_place { Ok(()) } else { Err(moved(&self.name)) }
    }

    /// Only the last connection can give the log up. Any other folds it.
    fn rest(&self) -> Result<()> {
        if self.is_shared()? && (self.ensure_in_place().is_err() || self.give_up_log().is_err()) {
            let has_written = self.connection.total_changes() > 0;
            self.fold_within(if has_written { FOLD_PATIENCE } else { Duration::ZERO })?;
        }
        Ok(())
    }

    pub(super) fn give_up_log(&self) -> rusqlite::Result<()> {
        self.within(Duration::ZERO, "PRAGMA journal_mode = DELETE")
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        // On a full disk the log stays. Nothing is lost while it does: the next to open the file reads it.
        if self.owes_rest.get()
            && self.rest().is_err()
            && let Some(log) = logs::left_at(&self.opened.0)
        {
            (self.tell)(News::Notice(&t!("keeping.log_left", log = log.display(), path = self.name.display())));
        }
    }
}
