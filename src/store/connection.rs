//! An open project, and the transaction that reads it.

use super::{explain::explain, older, reader::Reader, schema, sweep};
use crate::{
    error::{Error, Result},
    model::Text,
};
use rusqlite::{Connection, OpenFlags, Transaction};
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
    pub(super) name: PathBuf,
    pub(super) tell: Box<dyn Fn(&Text) + Send>,
}

impl Store {
    /// Has `tell` given what the user should know of the file: that a write has upgraded it.
    pub fn telling(self, tell: impl Fn(&Text) + Send + 'static) -> Store {
        Store { tell: Box::new(tell), ..self }
    }

    /// Reads from one snapshot, whatever others write meanwhile.
    pub fn read<T>(&self, work: impl FnOnce(Reader) -> Result<T>) -> Result<T> {
        self.explained(|| {
            let transaction = self.begin_reading()?;
            work(Reader::new(&transaction))
        })
    }

    /// A transaction in which the file has today's tables, whatever its format.
    pub(super) fn begin_reading(&self) -> Result<Transaction<'_>> {
        let transaction = self.connection.unchecked_transaction()?;
        older::show_as_current(&transaction, schema::format(&transaction, &self.name)?)?;
        Ok(transaction)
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
        Ok(Store { connection, name: name.to_owned(), tell: Box::new(|_| {}) })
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
