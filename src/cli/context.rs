//! What every command is given, and how it can end.

use super::terminal::Terminal;
use crate::{
    error::Result,
    model::Moment,
    store::{Intent, Store},
    workflow::{
        inspect::history::{self, BareDate},
        snapshot::Snapshot,
    },
};
use std::path::PathBuf;

/// How a command that was not refused ends. Each is its exit code.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Well = 0,
    /// `check` found a verdict other than a pass, or `verify` found damage.
    Finding = 1,
}

/// The exit code of a command that was refused, or not understood.
pub const REFUSED: u8 = 2;

/// The global options, and where to write.
pub struct Context {
    /// The project's file, which need not exist.
    pub db: PathBuf,
    /// Who the journal names for what this command writes.
    pub user: String,
    pub out: Terminal,
}

impl Context {
    /// A new connection to the project's file.
    pub fn open(&self) -> Result<Store> {
        let lang = self.out.lang;
        Ok(Store::open(&self.db)?.telling(move |text| Terminal::new(lang).note(text)))
    }

    /// Gives `work` the record as it now stands.
    pub fn with_snapshot<T>(&self, work: impl FnOnce(&Snapshot) -> Result<T>) -> Result<T> {
        self.with_snapshot_as_of(None, work)
    }

    /// Gives `work` the record as it stood at the entry or time that was typed; with none, as it now stands.
    pub fn with_snapshot_as_of<T>(&self, as_of: Option<&str>, work: impl FnOnce(&Snapshot) -> Result<T>) -> Result<T> {
        self.open()?.read(|present| {
            let reader = match as_of {
                Some(typed) => history::as_of(present, typed)?,
                None => present,
            };
            work(&Snapshot::new(reader)?)
        })
    }

    /// An option's time, in the project's zone. A bare date is the start of its day.
    pub fn earliest_time(&self, typed: Option<&str>) -> Result<Option<Moment>> {
        self.time(typed, BareDate::StartOfDay)
    }

    /// An option's time, in the project's zone. A bare date is the end of its day.
    pub fn latest_time(&self, typed: Option<&str>) -> Result<Option<Moment>> {
        self.time(typed, BareDate::EndOfDay)
    }

    fn time(&self, typed: Option<&str>, bare_date: BareDate) -> Result<Option<Moment>> {
        let Some(typed) = typed else { return Ok(None) };
        let project = self.open()?.read(|reader| reader.project())?;
        Ok(Some(history::moment(typed, project.zone, bare_date)?))
    }

    /// What the journal will say of a write by this user.
    pub fn intent(&self, action: &'static str, reason: Option<&str>) -> Result<Intent> {
        Intent::new(action, &self.user).because(reason)
    }
}
