//! Puts what goes wrong with the file in the user's terms.

use crate::{error::Error, model::Text};
use rusqlite::ErrorCode;
use std::path::Path;

/// Words a database error or an unreadable cell, with the file's name. Any other error is worded already.
pub(super) fn explain(error: Error, file: &Path) -> Error {
    let code = match &error {
        Error::Database(error) => error.sqlite_error_code(),
        Error::Unreadable { .. } => None,
        _ => return error,
    };
    let path = file.display();
    let cause = error.text();
    let message = match code {
        Some(ErrorCode::NotADatabase) => foreign(file),
        Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => t!("file.busy", path),
        Some(ErrorCode::DiskFull | ErrorCode::SystemIoFailure) => t!("file.disk", path, cause),
        Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen | ErrorCode::PermissionDenied) => t!("file.read_only", path),
        Some(ErrorCode::OperationInterrupted) => return stopped(),
        _ => return damaged(file, &cause),
    };
    Error::Unavailable(message)
}

/// Says that the file is not a project.
pub(super) fn foreign(path: &Path) -> Text {
    t!("file.foreign", path = path.display())
}

/// Says that the file is no longer the project.
pub(super) fn moved(path: &Path) -> Error {
    Error::Unavailable(t!("keeping.moved", path = path.display()))
}

/// Says that the process is ending.
pub(super) fn stopped() -> Error {
    Error::Unavailable(t!("keeping.stopped"))
}

/// Whether another connection stood in the way.
pub(super) fn is_busy(error: &rusqlite::Error) -> bool {
    matches!(error.sqlite_error_code(), Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked))
}

pub(super) fn damaged(path: &Path, cause: &Text) -> Error {
    Error::Damaged(t!("file.damaged", path = path.display(), cause))
}
