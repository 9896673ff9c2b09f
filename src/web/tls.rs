//! Whether the server speaks TLS, and with which certificate.

use crate::{
    error::{Error, Result},
    files,
    model::{Text, sha256},
};
use axum_server::tls_rustls::RustlsConfig;
use chrono::{Datelike, NaiveDate, TimeDelta, Utc};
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
const GOOD_FOR: TimeDelta = TimeDelta::days(800);
/// A certificate is good from so long before it is made, for a phone whose clock is behind.
const BACKDATED: TimeDelta = TimeDelta::days(2);
/// A certificate with no more than this left is made anew.
const RENEWED_WITHIN: TimeDelta = TimeDelta::days(30);

/// What the operator asked for.
pub enum Security {
    /// Plain on the loopback, and a generated certificate beyond it.
    Usual,
    /// A generated certificate, even on the loopback.
    Generated,
    /// The operator's own certificate and key, as PEM files.
    Given { certificate: PathBuf, key: PathBuf },
    /// No TLS, even beyond the loopback.
    Plain,
}

impl Security {
    /// What the server shows to browsers. None if it is to speak plain HTTP.
    pub(super) fn identity(&self, db: &Path, listening: IpAddr, hosts: &[IpAddr]) -> Result<Option<TlsIdentity>> {
        match self {
            Security::Plain => Ok(None),
            Security::Usual if listening.is_loopback() => Ok(None),
            Security::Given { certificate, key } => {
                Ok(Some(TlsIdentity { certificate: read(certificate)?, key: read(key)?, authority: None }))
            }
            Security::Usual | Security::Generated => Ok(Some(generated(&db.with_extension("tls"), hosts)?)),
        }
    }
}

/// The server's certificate and key, as PEM.
pub(super) struct TlsIdentity {
    certificate: Vec<u8>,
    key: Vec<u8>,
    /// None for the operator's own certificate.
    pub authority: Option<SiteAuthority>,
}

impl TlsIdentity {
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

/// What signed a generated certificate, and so what phones must be told to trust.
pub(super) struct SiteAuthority {
    pub certificate: Vec<u8>,
    path: PathBuf,
}

impl SiteAuthority {
    /// Tells the operator where it is, and how to know it on a phone.
    pub(super) fn advice(&self) -> Text {
        t!("cli.trust", path = self.path.display(), hash = sha256(&self.certificate))
    }
}

/// The addresses at which others can reach a listener, with the loopback last.
pub(super) fn hosts(listening: IpAddr) -> Vec<IpAddr> {
    if !listening.is_unspecified() {
        return vec![listening];
    }
    let interfaces = if_addrs::get_if_addrs().unwrap_or_default();
    let mut hosts: Vec<IpAddr> = interfaces.iter().map(|interface| interface.ip()).filter(IpAddr::is_ipv4).collect();
    hosts.sort_by_key(IpAddr::is_loopback);
    hosts
}

/// It is kept, so that phones need trust it only once, and made anew for a new address or near its end.
fn generated(folder: &Path, hosts: &[IpAddr]) -> Result<TlsIdentity> {
    let mut names: Vec<String> = hosts.iter().map(IpAddr::to_string).collect();
    names.push("localhost".to_owned());

    let kept = CertificateFiles::in_folder(folder);
    let today = Utc::now().date_naive();
    if !kept.will_serve(&names, today) {
        kept.renew(&names, today)?;
    }

    let authority = SiteAuthority { certificate: read(&kept.authority)?, path: kept.authority };
    Ok(TlsIdentity { certificate: read(&kept.certificate)?, key: read(&kept.key)?, authority: Some(authority) })
}

/// Where a generated certificate is kept.
struct CertificateFiles {
    certificate: PathBuf,
    key: PathBuf,
    authority: PathBuf,
    /// The certificate's last day, then each name that it covers, a line to each.
    about: PathBuf,
}

impl CertificateFiles {
    fn in_folder(folder: &Path) -> CertificateFiles {
        CertificateFiles {
            certificate: folder.join("server.crt"),
            key: folder.join("server.key"),
            authority: folder.join("authority.crt"),
            about: folder.join("about.txt"),
        }
    }

    /// Whether there is a certificate that covers all these names, and is not near its end.
    fn will_serve(&self, names: &[String], today: NaiveDate) -> bool {
        let Ok(about) = fs::read_to_string(&self.about) else { return false };
        let last_day = about.lines().next().and_then(|line| line.parse::<NaiveDate>().ok());
        let is_covered = |name: &String| about.lines().any(|line| line == name);
        last_day.is_some_and(|last_day| today + RENEWED_WITHIN < last_day) && names.iter().all(is_covered)
    }

    fn renew(&self, names: &[String], today: NaiveDate) -> Result<()> {
        let new = NewCertificate::covering(names).map_err(unusable)?;
        write_private(&self.key, &new.key)?;
        files::write(&self.certificate, new.certificate.as_bytes())?;
        files::write(&self.authority, new.authority.as_bytes())?;
        files::write(&self.about, format!("{}\n{}\n", today + GOOD_FOR, names.join("\n")).as_bytes())
    }
}

/// The server's certificate and key, and the authority's certificate, as PEM.
struct NewCertificate {
    certificate: String,
    key: String,
    authority: String,
}

impl NewCertificate {
    /// The authority's key signs this one certificate and is thrown away, so a phone that trusts it trusts nothing
    /// else by that.
    fn covering(names: &[String]) -> Result<NewCertificate, rcgen::Error> {
        let mut authority = dated_params("uhpc-qc site authority", &[])?;
        authority.is_ca = IsCa::Ca(BasicConstraints::Constrained(0));
        authority.key_usages = vec![KeyUsagePurpose::KeyCertSign];

        let mut server = dated_params("uhpc-qc", names)?;
        server.extended_key_usages = vec![ExtendedKeyUsagePurpose::ServerAuth];
        server.use_authority_key_identifier_extension = true;

        let authority_key = KeyPair::generate()?;
        let server_key = KeyPair::generate()?;
        Ok(NewCertificate {
            certificate: server.signed_by(&server_key, &Issuer::from_params(&authority, &authority_key))?.pem(),
            key: server_key.serialize_pem(),
            authority: authority.self_signed(&authority_key)?.pem(),
        })
    }
}

fn dated_params(common_name: &str, names: &[String]) -> Result<CertificateParams, rcgen::Error> {
    let start_of = |day: NaiveDate| rcgen::date_time_ymd(day.year(), day.month() as u8, day.day() as u8);
    let today = Utc::now().date_naive();

    let mut params = CertificateParams::new(names.to_vec())?;
    params.not_before = start_of(today - BACKDATED);
    params.not_after = start_of(today + GOOD_FOR);
    params.distinguished_name.push(DnType::CommonName, common_name);
    Ok(params)
}

fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).map_err(|error| Error::reading(path, &error))
}

/// Writes a file that only its owner can read.
fn write_private(path: &Path, text: &str) -> Result<()> {
    let mut draft = files::private_draft(path)?;
    draft.write_all(text.as_bytes()).map_err(|error| Error::writing(path, &error))?;
    draft.persist(path).map_err(|failure| Error::writing(path, &failure.error))?;
    Ok(())
}

fn unusable(cause: impl ToString) -> Error {
    t!("file.bad_certificate", cause = cause.to_string()).into()
}
