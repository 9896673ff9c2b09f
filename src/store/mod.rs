//! The project's one SQLite file. This is the only module that speaks SQL.

mod accounts;
mod chain;
mod curing;
mod decode;
mod history;
mod kept_files;
mod pages;
mod proceedings;
mod query;
mod reader;
mod schema;
mod sweep;
mod verify;
mod writer;

pub use accounts::Account;
pub use decode::Decode;
pub use history::{Event, Selection};
pub use kept_files::StoredFile;
pub use proceedings::{Issued, Step};
pub use reader::Reader;
pub use verify::Verification;
pub use writer::{Intent, Origin, Writer};

use crate::{
    error::{Error, Result},
    files,
    model::{Checkpoint, Project},
};
use rusqlite::{Connection, ErrorCode, OpenFlags, Transaction, TransactionBehavior};
use std::{
    path::{Path, PathBuf},
    time::Duration,
};

/// How long a writer waits for another to finish.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Store {
    connection: Connection,
    path: PathBuf,
}

impl Store {
    /// Makes a new project, lets `fill` add to it, and only then gives the file its name. It never overwrites.
    pub fn create(
        path: &Path,
        project: &Project,
        intent: &Intent,
        fill: impl FnOnce(&Store) -> Result<()>,
    ) -> Result<()> {
        let taken = || t!("file.exists", path = path.display());
        if path.symlink_metadata().is_ok() {
            return Err(taken().into());
        }
        let draft = files::draft(path)?.into_temp_path();
        let store = Store::connect(&draft, path)?;
        store.named(
            schema::size_pages(&store.connection)
                .and_then(|()| store.tune())
                .and_then(|()| schema::create(&store.connection)),
        )?;
        store.write(intent, |writer| writer.project(project))?;
        fill(&store)?;
        store.named(schema::share(&store.connection))?;
        drop(store);
        draft.persist_noclobber(path).map_err(|failure| match failure.error.kind() {
            std::io::ErrorKind::AlreadyExists => taken().into(),
            _ => Error::writing(path, &failure.error),
        })
    }

    pub fn open(path: &Path) -> Result<Store> {
        let store = Store::open_unchecked(path)?;
        store.named(schema::check_pages_if_quick(&store.connection, path))?;
        Ok(store)
    }

    /// A project that is too damaged to open is a finding here, and not a refusal.
    pub fn verify(path: &Path, checkpoint: Option<&Checkpoint>) -> Result<Verification> {
        match Store::open_unchecked(path) {
            Ok(store) => store.read(|reader| reader.verify(checkpoint)),
            Err(Error::Damaged(fault)) => Ok(Verification { faults: vec![fault], ..Verification::default() }),
            Err(error) => Err(error),
        }
    }

    fn open_unchecked(path: &Path) -> Result<Store> {
        if !path.is_file() {
            return Err(t!("file.no_project", path = path.display()).into());
        }
        let store = Store::connect(path, path)?;
        let recognised = store.tune().and_then(|()| schema::recognise(&store.connection, path));
        // On a disc or a read-only share there is nowhere to put a reader's lock, and no writer to lock out.
        let cannot_lock = matches!(&recognised, Err(Error::Database(error)) if matches!(error.sqlite_error_code(), Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen)));
        if cannot_lock
            && !path.with_file_name(format!("{}-wal", path.file_name().unwrap_or_default().display())).exists()
        {
            let store = Store::connect_to(
                &unchanging(path)?,
                OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI,
                path,
            )?;
            return store.named(schema::recognise(&store.connection, path)).map(|()| store);
        }
        store.named(recognised).map(|()| store)
    }

    fn connect(file: &Path, name: &Path) -> Result<Store> {
        // An absolute path cannot be taken for `:memory:` or a `file:` URI.
        let file = std::path::absolute(file).map_err(|error| Error::reading(name, &error))?;
        Store::connect_to(&file, OpenFlags::SQLITE_OPEN_READ_WRITE, name)
    }

    fn connect_to(file: &Path, flags: OpenFlags, name: &Path) -> Result<Store> {
        let connect = || {
            let connection = Connection::open_with_flags(file, flags | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
            connection.busy_timeout(PATIENCE)?;
            connection.set_prepared_statement_cache_capacity(64);
            sweep::define(&connection)?;
            connection.execute_batch(
                "PRAGMA foreign_keys = ON; PRAGMA recursive_triggers = ON; PRAGMA trusted_schema = OFF;",
            )?;
            Ok(Store { connection, path: name.to_owned() })
        };
        connect().map_err(|error| explain(error, name))
    }

    /// These read the file, and so are the first to fail on one that cannot be read.
    fn tune(&self) -> Result<()> {
        Ok(self.connection.execute_batch("PRAGMA synchronous = FULL; PRAGMA cache_size = -32768;")?)
    }

    /// A copy as of one moment, whoever is writing. It takes its name only once it has verified, and never
    /// another file's.
    pub fn backup(&self, path: &Path) -> Result<Checkpoint> {
        let taken = || t!("cli.file_exists", path = path.display());
        if path.symlink_metadata().is_ok() {
            return Err(taken().into());
        }
        path.parent().map(files::create_folder).transpose()?;
        let draft = files::draft(path)?.into_temp_path();
        let name = std::path::absolute(&draft).map_err(|error| Error::writing(path, &error))?;
        self.connection
            .execute("VACUUM INTO ?", [name.to_string_lossy()])
            .map_err(|error| explain(error.into(), path))?;
        let copy = Store::connect(&draft, path)?;
        copy.named(copy.tune().and_then(|()| schema::share(&copy.connection)))?;
        let (found, head) = copy.read(|reader| Ok((reader.verify(None)?, reader.head()?.0)))?;
        drop(copy);
        if !found.faults.is_empty() {
            return Err(t!("file.backup_unsound", faults = crate::model::Text::sentences(&found.faults)).into());
        }
        std::fs::File::options()
            .write(true)
            .open(&draft)
            .and_then(|file| file.sync_all())
            .map_err(|error| Error::writing(path, &error))?;
        draft.persist_noclobber(path).map_err(|failure| Error::writing(path, &failure.error))?;
        Ok(head)
    }

    /// Reads from one snapshot, whatever others write meanwhile.
    pub fn read<T>(&self, work: impl FnOnce(Reader) -> Result<T>) -> Result<T> {
        let read = || {
            let snapshot = self.connection.unchecked_transaction()?;
            work(Reader::new(&snapshot))
        };
        self.named(read())
    }

    /// One transaction and one journal entry. If `work` fails, adds nothing or is a dry run, there is neither.
    pub fn write<T>(&self, intent: &Intent, work: impl FnOnce(&mut Writer) -> Result<T>) -> Result<T> {
        let write = || {
            let transaction = Transaction::new_unchecked(&self.connection, TransactionBehavior::Immediate)?;
            if let Some(entry) = intent
                .submission
                .as_ref()
                .map(|id| Reader::new(&transaction).submitted(&intent.user, id))
                .transpose()?
                .flatten()
            {
                return Err(Error::Repeated(entry));
            }
            let mut writer = Writer::begin(&transaction, intent)?;
            let outcome = work(&mut writer)?;
            if writer.seal()? && !intent.dry_run {
                transaction.commit()?;
            }
            Ok(outcome)
        };
        self.named(write())
    }

    fn named<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| explain(error, &self.path))
    }
}

/// Another connection to a reader's file, for work on a second core.
pub struct Second {
    store: Store,
    until: Option<crate::model::RecordId>,
}

impl Reader<'_> {
    /// It sees the records that this reader sees, since nothing is ever changed. None if it cannot be had.
    pub fn second(self) -> Option<Second> {
        let last = self.connection.query_row("SELECT max(last_record) FROM journal", [], |row| row.get(0)).ok()?;
        let store = Store::open_unchecked(Path::new(self.connection.path()?)).ok()?;
        // It reads each page once.
        store.connection.pragma_update(None, "cache_size", -2048).ok()?;
        Some(Second { store, until: self.until.or(last) })
    }
}

impl Second {
    /// Does `there` on a thread of its own while `here` is done.
    pub fn run_in_parallel<A, B: Send>(
        self,
        there: impl FnOnce(Reader) -> Result<B> + Send,
        here: impl FnOnce() -> A,
    ) -> (A, Result<B>) {
        std::thread::scope(|scope| {
            let other = scope.spawn(move || {
                let snapshot = self.store.connection.unchecked_transaction()?;
                there(Reader { until: self.until, ..Reader::new(&snapshot) })
            });
            (here(), other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    }
}

/// The URI of a file that SQLite is to take as one that cannot change.
fn unchanging(path: &Path) -> Result<PathBuf> {
    let whole = std::path::absolute(path).map_err(|error| Error::reading(path, &error))?;
    let escaped = whole
        .to_string_lossy()
        .replace('%', "%25")
        .replace('?', "%3F")
        .replace('#', "%23")
        .replace(std::path::MAIN_SEPARATOR, "/");
    Ok(format!("file:///{}?immutable=1", escaped.strip_prefix('/').unwrap_or(&escaped)).into())
}

/// Puts a database error in the user's terms, with the file's name.
fn explain(error: Error, file: &Path) -> Error {
    let (path, cause) = (file.display(), error.text());
    let code = match &error {
        Error::Database(error) => error.sqlite_error_code(),
        Error::Unreadable { .. } => None,
        _ => return error,
    };
    Error::Unavailable(match code {
        Some(ErrorCode::NotADatabase) => schema::foreign(file),
        Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => {
            t!("file.busy", path)
        }
        Some(ErrorCode::DiskFull | ErrorCode::SystemIoFailure) => {
            t!("file.disk", path, cause)
        }
        Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen | ErrorCode::PermissionDenied) => {
            t!("file.read_only", path)
        }
        _ => return schema::damaged(file, &cause),
    })
}
