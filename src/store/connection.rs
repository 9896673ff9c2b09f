//! An open project, and the transaction that reads it.

use super::{
    explain::{explain, moved},
    halt, older,
    reader::Reader,
    schema, sweep,
};
use crate::{
    error::{Error, Result},
    model::{Checkpoint, Text},
};
use rusqlite::{Connection, OpenFlags, Transaction};
use std::{
    cell::{Cell, RefCell},
    path::{MAIN_SEPARATOR, Path, PathBuf},
    time::Duration,
};

/// How long a writer waits for another to finish.
pub(super) const PATIENCE: Duration = Duration::from_secs(60);

/// How many prepared statements a connection keeps.
const STATEMENTS_KEPT: usize = 64;

/// One connection to a project's file.
pub struct Store {
    pub(super) connection: Connection,
    /// What messages call the file. A draft goes by the name that it is to have.
    pub(super) name: PathBuf,
    /// Where the file was when it was opened, and what the system knew it by.
    pub(super) opened: (PathBuf, Option<FileId>),
    /// What was found on opening it, until someone is told.
    pub(super) notice: Option<Text>,
    pub(super) tell: Box<dyn Fn(News) + Send>,
    /// True if it is to leave the file whole and alone when it closes.
    pub(super) owes_rest: Cell<bool>,
    /// An entry that a server knows the file to have. None for a command.
    pub(super) known_head: RefCell<Option<Checkpoint>>,
}

/// What a store has to tell of its file.
pub enum News<'a> {
    /// The user should know this, though nothing is refused.
    Notice(&'a Text),
    /// This entry is now in the record.
    Recorded(i64),
}

/// A file's device and number. It is only known on systems where an open file can be moved.
pub(super) type FileId = (u64, u64);

#[cfg(unix)]
pub(super) fn file_id(path: &Path) -> Option<FileId> {
    use std::os::unix::fs::MetadataExt;
    path.metadata().ok().map(|about| (about.dev(), about.ino()))
}

#[cfg(not(unix))]
pub(super) fn file_id(_: &Path) -> Option<FileId> {
    None
}

impl Store {
    /// Has `tell` given all news of the file, beginning with what was found on opening it.
    pub fn telling(mut self, tell: impl Fn(News) + Send + 'static) -> Store {
        if let Some(notice) = self.notice.take() {
            tell(News::Notice(&notice));
        }
        self.tell = Box::new(tell);
        self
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
        work().map_err(|error| match error {
            // SQLite calls a file read-only once another has its name, as after a restore.
            Error::Database(_) if self.has_moved() => moved(&self.name),
            error => explain(error, &self.name),
        })
    }

    /// Whether the name that it was opened by is now on another file, or on none.
    pub(super) fn has_moved(&self) -> bool {
        let (path, id) = &self.opened;
        file_id(path) != *id
    }

    /// Connects to `file`, to read and write, without yet reading it. Messages will call it `name`.
    pub(super) fn connect(file: &Path, name: &Path) -> Result<Store> {
        Store::connect_with(&absolute(file)?, OpenFlags::SQLITE_OPEN_READ_WRITE, name)
    }

    /// Connects so that neither the file nor its logs can be changed.
    pub(super) fn connect_to_read(path: &Path) -> Result<Store> {
        Store::connect_with(&absolute(path)?, OpenFlags::SQLITE_OPEN_READ_ONLY, path)
    }

    /// Connects to the file alone, as if it were on a disc: with no lock, and whatever log lies beside it.
    pub(super) fn connect_alone(path: &Path) -> Result<Store> {
        let escaped = absolute(path)?.to_string_lossy().replace('%', "%25").replace('?', "%3F").replace('#', "%23");
        let slashed = escaped.replace(MAIN_SEPARATOR, "/");
        let from_root = slashed.strip_prefix('/').unwrap_or(&slashed);
        let uri = format!("file:///{from_root}?immutable=1");
        Store::connect_with(Path::new(&uri), OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI, path)
    }

    fn connect_with(file: &Path, flags: OpenFlags, name: &Path) -> Result<Store> {
        let connection = new_connection(file, flags).map_err(|error| explain(error.into(), name))?;
        Ok(Store {
            connection,
            name: name.to_owned(),
            opened: (file.to_owned(), file_id(file)),
            notice: None,
            tell: Box::new(|_| {}),
            owes_rest: Cell::new(false),
            known_head: RefCell::new(None),
        })
    }

    /// Makes the settings that read the file, and so are the first to fail on one that cannot be read.
    pub(super) fn tune(&self) -> Result<()> {
        Ok(self.connection.execute_batch("PRAGMA synchronous = EXTRA; PRAGMA cache_size = -32768;")?)
    }
}

/// An absolute path cannot be taken for `:memory:` or a `file:` URI.
pub(super) fn absolute(path: &Path) -> Result<PathBuf> {
    std::path::absolute(path).map_err(|error| Error::reading(path, &error))
}

fn new_connection(file: &Path, flags: OpenFlags) -> rusqlite::Result<Connection> {
    let mut connection = Connection::open_with_flags(file, flags | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
    connection.busy_timeout(PATIENCE)?;
    connection.set_prepared_statement_cache_capacity(STATEMENTS_KEPT);
    sweep::define(&connection)?;
    halt::watch(&mut connection)?;
    connection
        .execute_batch("PRAGMA foreign_keys = ON; PRAGMA recursive_triggers = ON; PRAGMA trusted_schema = OFF;")?;
    Ok(connection)
}
