//! The web app and its API: the same database, through the same use cases. `docs/web.md` is its manual.
//!
//! `routes` lists every route with the permission that it needs, and `http` lets no request past without it.

mod actions;
mod api;
mod http;
mod pages;
mod queue;
mod request;
mod routes;
mod sessions;
mod tls;
mod views;

pub use tls::Security;

use crate::{
    error::{Error, Result},
    model::{Lang, Project, Text},
    store::Store,
    workflow::snapshot::Snapshot,
};
use std::{
    net::{SocketAddr, TcpListener},
    path::{Path, PathBuf},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

/// So many connections are kept open for reading.
const READERS: usize = 8;

struct App {
    db: PathBuf,
    project: Project,
    lang: Lang,
    is_tls: bool,
    /// The certificate that phones are to trust, if it was made here.
    authority: Option<Vec<u8>>,
    /// Writers queue for this, rather than poll SQLite's lock.
    writer: Mutex<Store>,
    readers: Mutex<Vec<Store>>,
    sessions: sessions::Sessions,
}

/// A request that panicked has rolled its transaction back, so what it held is sound.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl App {
    fn reading<T>(&self, work: impl FnOnce(&Store) -> Result<T>) -> Result<T> {
        let spare = locked(&self.readers).pop();
        let store = spare.map_or_else(|| Store::open(&self.db), Ok)?;
        let outcome = work(&store);
        let mut spare = locked(&self.readers);
        if spare.len() < READERS {
            spare.push(store);
        }
        outcome
    }

    fn with_snapshot<T>(&self, work: impl FnOnce(&Snapshot) -> Result<T>) -> Result<T> {
        self.reading(|store| store.read(|reader| work(&Snapshot::new(reader)?)))
    }

    fn writing<T>(&self, work: impl FnOnce(&Store) -> Result<T>) -> Result<T> {
        work(&locked(&self.writer))
    }
}

/// Serves until the process is stopped. `tell` is given what the operator should know, once it is listening.
pub fn serve(db: &Path, address: SocketAddr, security: &Security, lang: Lang, tell: impl Fn(&Text)) -> Result<()> {
    let store = Store::open(db)?;
    let (project, accounts) = store.read(|reader| Ok((reader.project()?, reader.accounts()?)))?;
    let failed = |error: std::io::Error| {
        Error::from(t!("cli.cannot_listen", address = address.to_string(), cause = error.to_string()))
    };
    let listener = TcpListener::bind(address)
        .and_then(|listener| listener.set_nonblocking(true).map(|()| listener))
        .map_err(failed)?;
    let (port, hosts) = (listener.local_addr().map_err(failed)?.port(), tls::hosts(address.ip()));
    let identity = security.identity(db, address.ip(), &hosts)?;
    let runtime =
        tokio::runtime::Builder::new_multi_thread().enable_all().max_blocking_threads(128).build().map_err(failed)?;
    let config = identity.as_ref().map(|identity| runtime.block_on(identity.config())).transpose()?;
    let urls = hosts
        .iter()
        .map(|host| format!("{}://{}/", if config.is_some() { "https" } else { "http" }, SocketAddr::new(*host, port)));
    tell(&t!("cli.serving", name = project.name, urls = Text::join(urls, " ", " ")));
    identity.iter().flat_map(|identity| &identity.advice).for_each(&tell);
    if config.is_none() && !address.ip().is_loopback() {
        tell(&t!("cli.plain_warning"));
    }
    if accounts.is_empty() {
        tell(&t!("web.no_users"));
    }
    let (readers, sessions, authority) =
        (Mutex::default(), sessions::Sessions::default(), identity.and_then(|identity| identity.authority));
    let app = App {
        db: db.to_owned(),
        project,
        lang,
        is_tls: config.is_some(),
        authority,
        writer: Mutex::new(store),
        readers,
        sessions,
    };
    let service = http::router(Arc::new(app)).into_make_service_with_connect_info::<SocketAddr>();
    let serving = async {
        match config {
            Some(config) => axum_server::from_tcp_rustls(listener, config)?.serve(service).await,
            None => axum_server::from_tcp(listener)?.serve(service).await,
        }
    };
    runtime.block_on(serving).map_err(failed)
}
