//! Ed25519 keys and signatures, in minisign's formats so that its stock program verifies them.

use crate::{
    error::{Error, Result},
    files,
    store::{Intent, Store},
    workflow::snapshot::access::{Permission, allow},
};
use minisign::{KeyPair, PublicKey, SecretKey, SecretKeyBox};
use std::{
    io::{Read, Write},
    path::{Path, PathBuf},
};

const LEAST_CHARACTERS: usize = 8;

pub struct Key {
    secret: SecretKey,
    public: PublicKey,
}

fn failed(error: minisign::PError) -> Error {
    t!("file.key_failed", cause = error.to_string()).into()
}

impl Key {
    pub fn unlock(path: &Path, passphrase: impl FnOnce() -> Result<String>) -> Result<Key> {
        let mut text = String::new();
        std::fs::File::open(path)
            .and_then(|file| file.take(4096).read_to_string(&mut text))
            .map_err(|error| Error::reading(path, &error))?;
        let locked = || t!("file.key_locked", path = path.display());
        let secret = SecretKeyBox::from_string(&text)
            .map_err(|_| locked())?
            .into_secret_key(Some(passphrase()?))
            .map_err(|_| locked())?;
        Ok(Key { public: PublicKey::from_secret_key(&secret).map_err(failed)?, secret })
    }

    pub fn public(&self) -> String {
        self.public.to_base64()
    }

    /// The text of a `.minisig` file. The comment is signed too.
    pub fn sign(&self, bytes: &[u8], comment: &str) -> Result<String> {
        Ok(minisign::sign(
            Some(&self.public),
            &self.secret,
            bytes,
            Some(comment),
            Some("signature of an acceptance report"),
        )
        .map_err(failed)?
        .into_string())
    }
}

/// Writes the secret key, which never enters the record, and the public key beside it and into the journal.
/// Returns the public key and its file.
pub fn create(
    store: &Store,
    intent: &Intent,
    path: &Path,
    passphrase: impl FnOnce() -> Result<String>,
) -> Result<(String, PathBuf)> {
    let public_path = path.with_extension(if path.extension().is_some_and(|extension| extension == "pub") {
        "pub.pub"
    } else {
        "pub"
    });
    if let Some(taken) = [path, &public_path].into_iter().find(|path| path.symlink_metadata().is_ok()) {
        return Err(t!("cli.file_exists", path = taken.display()).into());
    }
    let passphrase = passphrase()?;
    if passphrase.chars().count() < LEAST_CHARACTERS {
        return Err(t!("input.short_passphrase", count = LEAST_CHARACTERS).into());
    }
    let KeyPair { pk, sk } = KeyPair::generate_encrypted_keypair(Some(passphrase)).map_err(failed)?;
    let mut secret = files::private_draft(path)?;
    let text = sk.to_box(Some("uhpc-qc secret key")).map_err(failed)?.into_string();
    secret
        .write_all(text.as_bytes())
        .and_then(|()| secret.as_file().sync_all())
        .map_err(|error| Error::writing(path, &error))?;
    store.write(intent, |writer| {
        allow(writer, Permission::Supervise)?;
        writer.key(&intent.user, &pk.to_base64())?;
        files::write(&public_path, &pk.to_box().map_err(failed)?.to_bytes())?;
        secret.persist_noclobber(path).map(drop).map_err(|failure| Error::writing(path, &failure.error))
    })?;
    Ok((pk.to_base64(), public_path))
}
