//! Starts the server, in these steps:
//!
//! 1. The project is opened.
//! 2. The address is bound.
//! 3. The certificate is read or made, if it is to speak TLS.
//! 4. The operator is told where it is, and what to beware of.
//! 5. It serves.

use super::{
    app::{App, ServerSettings},
    http,
    tls::{self, Security},
};
use crate::{
    error::{Error, Result},
    model::{Lang, Text},
    store::Store,
};
use axum_server::tls_rustls::RustlsConfig;
use std::{
    io,
    net::{IpAddr, SocketAddr, TcpListener},
    path::Path,
    sync::Arc,
};
use tokio::runtime::{self, Runtime};

/// So many requests may use the database at once; any more wait their turn.
const BLOCKING_THREADS: usize = 128;

/// Serves the file `db`, which `store` has open, until the process is stopped.
/// `tell` is given what the operator should know, once it is listening.
pub fn serve(
    store: Store,
    db: &Path,
    address: SocketAddr,
    security: &Security,
    lang: Lang,
    tell: impl Fn(&Text),
) -> Result<()> {
    let (project, accounts) = store.read(|reader| Ok((reader.project()?, reader.accounts()?)))?;

    let failed = |error| cannot_listen(address, &error);
    let listener = bind(address).map_err(failed)?;
    let port = listener.local_addr().map_err(failed)?.port();
    let hosts = tls::hosts(address.ip());

    let identity = security.identity(db, address.ip(), &hosts)?;
    let runtime = runtime().map_err(failed)?;
    let config = identity.as_ref().map(|identity| runtime.block_on(identity.config())).transpose()?;
    let authority = identity.and_then(|identity| identity.authority);

    let settings = ServerSettings {
        db: db.to_owned(),
        project,
        lang,
        is_tls: config.is_some(),
        authority: authority.as_ref().map(|authority| authority.certificate.clone()),
    };
    tell(&announcement(&settings, &hosts, port));
    if let Some(authority) = &authority {
        tell(&authority.advice());
    }
    if !settings.is_tls && !address.ip().is_loopback() {
        tell(&t!("cli.plain_warning"));
    }
    if accounts.is_empty() {
        tell(&t!("web.no_users"));
    }

    runtime.block_on(run(App::new(settings, store), listener, config)).map_err(failed)
}

fn bind(address: SocketAddr) -> io::Result<TcpListener> {
    let listener = TcpListener::bind(address)?;
    listener.set_nonblocking(true)?;
    Ok(listener)
}

fn runtime() -> io::Result<Runtime> {
    runtime::Builder::new_multi_thread().enable_all().max_blocking_threads(BLOCKING_THREADS).build()
}

fn cannot_listen(address: SocketAddr, error: &io::Error) -> Error {
    t!("cli.cannot_listen", address = address.to_string(), cause = error.to_string()).into()
}

fn announcement(settings: &ServerSettings, hosts: &[IpAddr], port: u16) -> Text {
    let urls = hosts.iter().map(|host| format!("{}://{}/", settings.scheme(), SocketAddr::new(*host, port)));
    t!("cli.serving", name = settings.project.name, urls = Text::join(urls, " ", " "))
}

async fn run(app: App, listener: TcpListener, tls: Option<RustlsConfig>) -> io::Result<()> {
    let service = http::router(&Arc::new(app)).into_make_service_with_connect_info::<SocketAddr>();
    match tls {
        Some(config) => axum_server::from_tcp_rustls(listener, config)?.serve(service).await,
        None => axum_server::from_tcp(listener)?.serve(service).await,
    }
}
