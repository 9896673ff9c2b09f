//! Why a command was refused. Every error leaves the record as it was.

use crate::model::Text;
use std::{io, path::Path};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The variants tell a front end which exit code or HTTP status to give.
#[derive(Debug)]
pub enum Error {
    /// Says what is wrong and what to do about it.
    Refused(Text),
    /// The project's file is not as the product left it.
    Damaged(Text),
    /// The user's role does not allow it.
    Forbidden(Text),
    /// Nothing is wrong with the request, and it may succeed later.
    Unavailable(Text),
    /// The submission was recorded before, as this entry.
    Repeated(i64),
    /// Everything that is wrong with some input.
    Input(Problems),
    /// SQLite's own error. The store words it before a user sees it, since only the store knows the file's name.
    Database(rusqlite::Error),
    /// A stored value that the product cannot have written.
    Unreadable { record: i64, column: &'static str },
}

impl Error {
    /// Input with one thing wrong in it.
    pub fn at(place: Place, message: Text) -> Error {
        let mut problems = Problems::default();
        problems.add(place, message);
        Error::Input(problems)
    }

    /// The refusal for a file that could not be read.
    pub fn reading(path: &Path, error: &io::Error) -> Error {
        Error::Refused(t!("file.cannot_read", path = path.display(), cause = cause(error)))
    }

    /// The refusal for a file that could not be written.
    pub fn writing(path: &Path, error: &io::Error) -> Error {
        Error::Refused(t!("file.cannot_write", path = path.display(), cause = cause(error)))
    }

    /// What the user is told.
    pub fn text(&self) -> Text {
        match self {
            Error::Refused(text) | Error::Damaged(text) | Error::Forbidden(text) | Error::Unavailable(text) => {
                text.clone()
            }
            Error::Repeated(entry) => t!("input.repeated", entry),
            Error::Input(problems) => problems.text(),
            Error::Database(error) => Text::same(error),
            Error::Unreadable { record, column } => t!("file.unreadable_cell", record, column),
        }
    }
}

/// The common causes in the user's language, and the rest in the system's words.
fn cause(error: &io::Error) -> Text {
    match error.kind() {
        io::ErrorKind::NotFound => t!("file.not_found"),
        io::ErrorKind::PermissionDenied => t!("file.denied"),
        io::ErrorKind::IsADirectory => t!("file.is_folder"),
        io::ErrorKind::StorageFull => t!("file.no_space"),
        _ => Text::same(error.to_string()),
    }
}

impl From<Text> for Error {
    fn from(text: Text) -> Error {
        Error::Refused(text)
    }
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Error {
        Error::Database(error)
    }
}

/// Where in its input something stands. Typed input has no file and no row.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Place {
    pub file: Option<String>,
    pub sheet: Option<String>,
    pub row: Option<u64>,
    /// The column's letter, as a spreadsheet shows it.
    pub column: Option<String>,
    /// The column's heading, or the name of a typed field.
    pub heading: Option<String>,
}

impl Place {
    /// Its known parts, from the file down to the column.
    pub fn text(&self) -> Text {
        let parts = [
            self.file.as_ref().map(Text::same),
            self.sheet.as_ref().map(|sheet| t!("input.at_sheet", sheet)),
            self.row.map(|row| t!("input.at_row", row)),
            self.column_text(),
        ];
        Text::join(parts.into_iter().flatten(), ", ", "，")
    }

    fn column_text(&self) -> Option<Text> {
        match (&self.column, &self.heading) {
            (Some(column), Some(heading)) => Some(t!("input.at_column", column, heading)),
            (Some(column), None) => Some(t!("input.at_bare_column", column)),
            (None, Some(heading)) if self.file.is_some() => Some(t!("input.at_heading", heading)),
            (None, heading) => heading.as_ref().map(Text::same),
        }
    }
}

/// One thing that is wrong with some input.
#[derive(Clone, Debug)]
pub struct Problem {
    pub place: Place,
    pub message: Text,
}

impl Problem {
    pub fn text(&self) -> Text {
        Text::labelled(self.place.text(), &self.message)
    }
}

/// Everything that is wrong with some input. All are counted, and only a file that is wrong throughout has more than
/// are listed.
#[derive(Debug, Default)]
pub struct Problems {
    /// The first of them, in the order found.
    pub listed: Vec<Problem>,
    /// How many were found, listed or not.
    pub count: usize,
}

impl Problems {
    const KEPT: usize = 1000;

    /// A repeat of the last problem is dropped, so a line of several readings reports its one wrong item once.
    pub fn add(&mut self, place: Place, message: Text) {
        if self.listed.last().is_some_and(|last| last.message == message && last.place == place) {
            return;
        }
        self.count += 1;
        if self.listed.len() < Self::KEPT {
            self.listed.push(Problem { place, message });
        }
    }

    fn text(&self) -> Text {
        let closing = match self.count - self.listed.len() {
            0 => t!("input.nothing_recorded", count = self.count),
            more => t!("input.nothing_recorded_more", count = self.count, more),
        };
        Text::join(self.listed.iter().map(Problem::text).chain([closing]), "\n", "\n")
    }
}
