//! What all requests share: the settings, the connections to the database, and who is signed in.

use super::{connections::Connections, lock::locked, sessions::Sessions, throttle::Throttle};
use crate::{
    error::Result,
    model::{Lang, Moment, Project, Text},
    store::{Reader, Store},
    workflow::{
        keep::backups::{Backup, Backups},
        snapshot::{KeptLogs, Snapshot},
    },
};
use chrono::Utc;
use std::{path::PathBuf, sync::Mutex};

/// What is fixed when the server starts.
pub struct ServerSettings {
    pub db: PathBuf,
    pub project: Project,
    pub backups: Backups,
    /// The language for a request that asks for neither.
    pub lang: Lang,
    pub is_tls: bool,
    /// The certificate that phones are to trust, if it was made here.
    pub authority: Option<Vec<u8>>,
}

impl ServerSettings {
    /// What the server's URLs start with.
    pub fn scheme(&self) -> &'static str {
        if self.is_tls { "https" } else { "http" }
    }
}

/// The server's state. There is one, shared by every thread.
pub struct App {
    pub settings: ServerSettings,
    pub sessions: Sessions,
    pub throttle: Throttle,
    pub connections: Connections,
    /// It can be changed while the server runs.
    project_name: Mutex<String>,
    /// Of the lots whose loggers are posting.
    logs: Mutex<KeptLogs>,
    /// Why the last try at a backup failed. None if it did not.
    backup_failure: Mutex<Option<Text>>,
    /// Held while a backup is made.
    backing_up: Mutex<()>,
}

impl App {
    pub fn new(settings: ServerSettings, connections: Connections) -> App {
        App {
            project_name: Mutex::new(settings.project.name.clone()),
            settings,
            sessions: Sessions::default(),
            throttle: Throttle::default(),
            connections,
            logs: Mutex::default(),
            backup_failure: Mutex::default(),
            backing_up: Mutex::default(),
        }
    }

    /// Gives `work` the one connection that writes, when its turn comes.
    pub fn writing<T>(&self, work: impl FnOnce(&Store) -> Result<T>) -> Result<T> {
        self.connections.writing(work)
    }

    /// Gives `work` a connection to read through, with no wait for writers or other readers.
    pub fn reading<T>(&self, work: impl FnOnce(&Store) -> Result<T>) -> Result<T> {
        self.connections.reading(work)
    }

    /// As `reading`, with the curing logs that are kept. Callers take turns, so each sees a later record than the last.
    pub fn reading_logs<T>(&self, work: impl FnOnce(&Store, &KeptLogs) -> Result<T>) -> Result<T> {
        let logs = locked(&self.logs);
        self.reading(|store| work(store, &logs))
    }

    /// The computer's time, in the project's zone.
    pub fn now(&self) -> Moment {
        Utc::now().with_timezone(&self.settings.project.zone)
    }

    /// Makes a backup, and remembers how that went.
    pub fn back_up(&self) -> Result<Backup> {
        let _turn = locked(&self.backing_up);
        let made = self.reading(|store| self.settings.backups.make(store, self.now()));
        *locked(&self.backup_failure) =
            made.as_ref().err().map(|error| t!("keeping.backup_failed", at = self.now(), cause = error.text()));
        made
    }

    /// None unless the last try at a backup failed.
    pub fn backup_failure(&self) -> Option<Text> {
        locked(&self.backup_failure).clone()
    }

    /// Gives `work` one moment of the record.
    pub fn with_reader<T>(&self, work: impl FnOnce(Reader) -> Result<T>) -> Result<T> {
        self.reading(|store| store.read(work))
    }

    /// Gives `work` one moment of the record, to be judged.
    pub fn with_snapshot<T>(&self, work: impl FnOnce(&Snapshot) -> Result<T>) -> Result<T> {
        self.with_reader(|reader| {
            let snapshot = Snapshot::new(reader)?;
            locked(&self.project_name).clone_from(&snapshot.project.name);
            work(&snapshot)
        })
    }

    /// As it was when the record was last judged.
    pub fn project_name(&self) -> String {
        locked(&self.project_name).clone()
    }
}
