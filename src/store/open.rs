//! Opens a project's file.

use super::{connection::Store, schema};
use crate::error::{Error, Result};
use rusqlite::{ErrorCode, OpenFlags};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

impl Store {
    /// Opens a project of any format up to today's, and leaves it as it is. A small file has its pages checked too.
    pub fn open(path: &Path) -> Result<Store> {
        let store = Store::open_unchecked(path)?;
        store.explained(|| schema::check_pages_if_small(&store.connection, path))?;
        Ok(store)
    }

    /// As `open`, without the check of the pages.
    pub(super) fn open_unchecked(path: &Path) -> Result<Store> {
        if !path.is_file() {
            return Err(t!("file.no_project", path = path.display()).into());
        }
        let store = Store::connect(path, path)?;
        let recognised = store.tune().and_then(|()| schema::recognise(&store.connection, path));
        if recognised.as_ref().is_err_and(is_failure_to_lock) && !has_write_ahead_log(path) {
            return Store::open_immutable(path);
        }
        store.explained(|| recognised)?;
        Ok(store)
    }

    /// On a disc or a read-only share there is nowhere to put a reader's lock, and no writer to lock out.
    fn open_immutable(path: &Path) -> Result<Store> {
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
        let store = Store::connect_with(&immutable_uri(path)?, flags, path)?;
        store.explained(|| schema::recognise(&store.connection, path))?;
        Ok(store)
    }
}

fn is_failure_to_lock(error: &Error) -> bool {
    let Error::Database(error) = error else { return false };
    matches!(error.sqlite_error_code(), Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen))
}

/// Such a log may hold entries that the file itself does not have yet.
fn has_write_ahead_log(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default();
    path.with_file_name(format!("{}-wal", name.display())).exists()
}

/// The URI of a file that SQLite is to take as one that cannot change.
fn immutable_uri(path: &Path) -> Result<PathBuf> {
    let absolute = std::path::absolute(path).map_err(|error| Error::reading(path, &error))?;
    let escaped = absolute.to_string_lossy().replace('%', "%25").replace('?', "%3F").replace('#', "%23");
    let slashed = escaped.replace(MAIN_SEPARATOR, "/");
    let from_root = slashed.strip_prefix('/').unwrap_or(&slashed);
    Ok(format!("file:///{from_root}?immutable=1").into())
}
