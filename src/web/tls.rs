//! Whether the server speaks TLS, and with which certificate.

use crate::{
    error::{Error, Result},
    files,
    model::{Text, sha256},
};
use axum_server::tls_rustls::RustlsConfig;
use chrono::{Datelike, TimeDelta, Utc};
use rcgen::{
    BasicConstraints, CertificateParams, DnType, ExtendedKeyUsagePurpose, IsCa, Issuer, KeyPair, KeyUsagePurpose,
};
use std::{
    fs,
    io::Write,
    net::IpAddr,
    path::{Path, PathBuf},
};

/// Phones refuse a certificate that is good for more than 825 days.
const DAYS: i64 = 800;

pub enum Security {
    /// Plain on the loopback, and a generated certificate beyond it.
    Usual,
    Generated,
    Given {
        certificate: PathBuf,
        key: PathBuf,
    },
    Plain,
}

pub(super) struct Identity {
    certificate: Vec<u8>,
    key: Vec<u8>,
    pub authority: Option<Vec<u8>>,
    pub advice: Option<Text>,
}

fn unusable(cause: impl ToString) -> Error {
    t!("file.bad_certificate", cause = cause.to_string()).into()
}

fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).map_err(|error| Error::reading(path, &error))
}

/// The addresses at which others can reach a listener.
pub(super) fn hosts(listening: IpAddr) -> Vec<IpAddr> {
    if !listening.is_unspecified() {
        return vec![listening];
    }
    let mut hosts: Vec<IpAddr> = if_addrs::get_if_addrs()
        .unwrap_or_default()
        .iter()
        .map(|interface| interface.ip())
        .filter(IpAddr::is_ipv4)
        .collect();
    hosts.sort_by_key(IpAddr::is_loopback);
    hosts
}

impl Security {
    pub(super) fn identity(&self, db: &Path, listening: IpAddr, hosts: &[IpAddr]) -> Result<Option<Identity>> {
        match self {
            Security::Plain => Ok(None),
            Security::Usual if listening.is_loopback() => Ok(None),
            Security::Given { certificate, key } => {
                Ok(Some(Identity { certificate: read(certificate)?, key: read(key)?, authority: None, advice: None }))
            }
            Security::Usual | Security::Generated => generated(&db.with_extension("tls"), hosts).map(Some),
        }
    }
}

/// It is kept, so that phones need trust it only once, and made anew for a new address or near its end.
fn generated(folder: &Path, hosts: &[IpAddr]) -> Result<Identity> {
    let names: Vec<String> = hosts.iter().map(IpAddr::to_string).chain(["localhost".to_owned()]).collect();
    let [certificate, key, authority, about] =
        ["server.crt", "server.key", "authority.crt", "about.txt"].map(|name| folder.join(name));
    let (known, today) = (fs::read_to_string(&about).unwrap_or_default(), Utc::now().date_naive());
    let lasts = known
        .lines()
        .next()
        .and_then(|line| line.parse().ok())
        .is_some_and(|until| today + TimeDelta::days(30) < until);
    if !lasts || !names.iter().all(|name| known.lines().any(|line| line == name)) {
        let [server, secret, root] = make(names.clone()).map_err(unusable)?;
        let mut private = files::private_draft(&key)?;
        private
            .write_all(secret.as_bytes())
            .and_then(|()| Ok(private.persist(&key).map(drop)?))
            .map_err(|error| Error::writing(&key, &error))?;
        let listed = format!("{}\n{}\n", today + TimeDelta::days(DAYS), names.join("\n"));
        [(&certificate, server), (&authority, root), (&about, listed)]
            .iter()
            .try_for_each(|(path, text)| files::write(path, text.as_bytes()))?;
    }
    let root = read(&authority)?;
    let advice = t!("cli.trust", path = authority.display(), hash = sha256(&root));
    Ok(Identity { certificate: read(&certificate)?, key: read(&key)?, authority: Some(root), advice: Some(advice) })
}

/// The server's certificate and key, and the authority's certificate. The authority's key signs this one
/// certificate and is thrown away, so a phone that trusts it trusts nothing else by that.
fn make(names: Vec<String>) -> std::result::Result<[String; 3], rcgen::Error> {
    let dated = |names: Vec<String>, name: &str| {
        let mut params = CertificateParams::new(names)?;
        let day = |days| Utc::now() + TimeDelta::days(days);
        [params.not_before, params.not_after] =
            [day(-2), day(DAYS)].map(|at| rcgen::date_time_ymd(at.year(), at.month() as u8, at.day() as u8));
        params.distinguished_name.push(DnType::CommonName, name);
        Ok::<_, rcgen::Error>(params)
    };
    let (mut root, mut server) = (dated(Vec::new(), "uhpc-qc site authority")?, dated(names, "uhpc-qc")?);
    (root.is_ca, root.key_usages) = (IsCa::Ca(BasicConstraints::Constrained(0)), vec![KeyUsagePurpose::KeyCertSign]);
    (server.extended_key_usages, server.use_authority_key_identifier_extension) =
        (vec![ExtendedKeyUsagePurpose::ServerAuth], true);
    let (root_key, key) = (KeyPair::generate()?, KeyPair::generate()?);
    Ok([
        server.signed_by(&key, &Issuer::from_params(&root, &root_key))?.pem(),
        key.serialize_pem(),
        root.self_signed(&root_key)?.pem(),
    ])
}

impl Identity {
    pub(super) async fn config(&self) -> Result<RustlsConfig> {
        // It fails only if a provider is installed already.
        #[allow(
            deprecated,
            reason = "ring lacks post-quantum key exchange, but builds on Windows with no further tools"
        )]
        let _ = rustls::crypto::ring::default_provider().install_default();
        RustlsConfig::from_pem(self.certificate.clone(), self.key.clone()).await.map_err(unusable)
    }
}
