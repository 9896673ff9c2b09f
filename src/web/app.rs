//! What all requests share: the settings, the connections to the database, and who is signed in.

use super::{lock::locked, sessions::Sessions, throttle::Throttle};
use crate::{
    error::Result,
    model::{Lang, Project},
    store::{Reader, Store},
    workflow::snapshot::Snapshot,
};
use std::{path::PathBuf, sync::Mutex};

/// So many connections are kept open for reading.
const SPARE_READERS: usize = 8;

/// What is fixed when the server starts.
pub struct ServerSettings {
    pub db: PathBuf,
    pub project: Project,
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
    /// Writers queue for this, rather than poll SQLite's lock.
    writer: Mutex<Store>,
    spare_readers: Mutex<Vec<Store>>,
}

impl App {
    /// `writer` is the connection that every write will use.
    pub fn new(settings: ServerSettings, writer: Store) -> App {
        App {
            settings,
            sessions: Sessions::default(),
            throttle: Throttle::default(),
            writer: Mutex::new(writer),
            spare_readers: Mutex::default(),
        }
    }

    /// Gives `work` the one connection that writes, when its turn comes.
    pub fn writing<T>(&self, work: impl FnOnce(&Store) -> Result<T>) -> Result<T> {
        work(&locked(&self.writer))
    }

    /// Gives `work` a connection to read through, with no wait for writers or other readers.
    pub fn reading<T>(&self, work: impl FnOnce(&Store) -> Result<T>) -> Result<T> {
        let spare = locked(&self.spare_readers).pop();
        let store = match spare {
            Some(store) => store,
            None => Store::open(&self.settings.db)?,
        };

        let outcome = work(&store);

        let mut spares = locked(&self.spare_readers);
        if spares.len() < SPARE_READERS {
            spares.push(store);
        }
        outcome
    }

    /// Gives `work` one moment of the record.
    pub fn with_reader<T>(&self, work: impl FnOnce(Reader) -> Result<T>) -> Result<T> {
        self.reading(|store| store.read(work))
    }

    /// Gives `work` one moment of the record, to be judged.
    pub fn with_snapshot<T>(&self, work: impl FnOnce(&Snapshot) -> Result<T>) -> Result<T> {
        self.with_reader(|reader| work(&Snapshot::new(reader)?))
    }
}
