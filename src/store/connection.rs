//! An open project, and the transactions that read and write it.

use super::{explain::explain, intent::Intent, reader::Reader, sweep, writer::Writer};
use crate::error::{Error, Result};
use rusqlite::{Connection, OpenFlags, Transaction, TransactionBehavior};
use std::{
    path::{Path, PathBuf},
    time::Duration,
};

/// How long a writer waits for another to finish.
const PATIENCE: Duration = Duration::from_secs(60);

/// How many prepared statements a connection keeps.
const STATEMENTS_KEPT: usize = 64;

/// One connection to a project's file.
pub struct Store {
    pub(super) connection: Connection,
    /// What messages call the file. A draft goes by the name that it is to have.
    name: PathBuf,
}

impl Store {
    /// Reads from one snapshot, whatever others write meanwhile.
    pub fn read<T>(&self, work: impl FnOnce(Reader) -> Result<T>) -> Result<T> {
        self.explained(|| {
            let transaction = self.connection.unchecked_transaction()?;
            work(Reader::new(&transaction))
        })
    }

    /// One transaction and one journal entry. If `work` fails, adds nothing or is a dry run, there is neither.
    pub fn write<T>(&self, intent: &Intent, work: impl FnOnce(&mut Writer) -> Result<T>) -> Result<T> {
        self.explained(|| {
            let transaction = Transaction::new_unchecked(&self.connection, TransactionBehavior::Immediate)?;
            let mut writer = Writer::begin(&transaction, intent)?;
            let outcome = work(&mut writer)?;
            let holds_records = writer.seal()?;
            if holds_records && !intent.dry_run {
                transaction.commit()?;
            }
            Ok(outcome)
        })
    }

    /// Does `work`, and words any error of the database that it meets.
    pub(super) fn explained<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        work().map_err(|error| explain(error, &self.name))
    }

    /// Connects to `file`, to read and write, without yet reading it. Messages will call it `name`.
    pub(super) fn connect(file: &Path, name: &Path) -> Result<Store> {
        // An absolute path cannot be taken for `:memory:` or a `file:` URI.
        let file = std::path::absolute(file).map_err(|error| Error::reading(name, &error))?;
        Store::connect_with(&file, OpenFlags::SQLITE_OPEN_READ_WRITE, name)
    }

    pub(super) fn connect_with(file: &Path, flags: OpenFlags, name: &Path) -> Result<Store> {
        let connection = new_connection(file, flags).map_err(|error| explain(error.into(), name))?;
        Ok(Store { connection, name: name.to_owned() })
    }

    /// Makes the settings that read the file, and so are the first to fail on one that cannot be read.
    pub(super) fn tune(&self) -> Result<()> {
        Ok(self.connection.execute_batch("PRAGMA synchronous = FULL; PRAGMA cache_size = -32768;")?)
    }
}

fn new_connection(file: &Path, flags: OpenFlags) -> rusqlite::Result<Connection> {
    let connection = Connection::open_with_flags(file, flags | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
    connection.busy_timeout(PATIENCE)?;
    connection.set_prepared_statement_cache_capacity(STATEMENTS_KEPT);
    sweep::define(&connection)?;
    connection
        .execute_batch("PRAGMA foreign_keys = ON; PRAGMA recursive_triggers = ON; PRAGMA trusted_schema = OFF;")?;
    Ok(connection)
}
