//! Opens a project's file.

use super::{connection::Store, logs, schema, stale};
use crate::error::{Error, Result};
use rusqlite::ErrorCode;
use std::path::Path;

impl Store {
    /// Opens a project of any format up to today's, and changes no record. A small file has its pages checked too.
    pub fn open(path: &Path) -> Result<Store> {
        let store = Store::open_unchecked(path)?;
        store.explained(|| schema::check_pages_if_small(&store.connection, path))?;
        Ok(store)
    }

    /// As `open`, without the check of the pages.
    pub(super) fn open_unchecked(path: &Path) -> Result<Store> {
        if !path.is_file() {
            logs::ensure_none(path)?;
            return Err(t!("file.no_project", path = path.display()).into());
        }
        let notice = stale::set_aside(path)?;
        let has_log = logs::beside(path, logs::WRITE_AHEAD).exists();

        let mut store = Store::connect(path, path)?;
        let recognised = store.tune().and_then(|()| schema::recognise(&store.connection, path));
        // On a disc or a read-only share there is nowhere to put a reader's lock, and no writer to lock out. But a log
        // may hold entries that the file itself does not have yet.
        if recognised.as_ref().is_err_and(is_failure_to_lock) && !store.has_moved() && logs::left_at(path).is_none() {
            let alone = Store::connect_alone(path)?;
            alone.explained(|| schema::recognise(&alone.connection, path))?;
            return Ok(alone);
        }
        let format = store.explained(|| recognised)?;
        // The log may be that of a server which was killed. A file of an older format stays as its own program left it.
        store.owes_rest.set(has_log && format == schema::FORMAT);
        store.notice = notice;
        Ok(store)
    }
}

fn is_failure_to_lock(error: &Error) -> bool {
    let Error::Database(error) = error else { return false };
    matches!(error.sqlite_error_code(), Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen))
}
