//! Ed25519 keys and signatures, in minisign's formats so that its stock program verifies them.

use crate::{
    error::{Error, Result},
    files,
    store::{Intent, Store},
    workflow::snapshot::access::{self, Permission},
};
use minisign::{KeyPair, PublicKey, SecretKey, SecretKeyBox};
use std::{
    fs::File,
    io::{self, Read, Write},
    path::{Path, PathBuf},
};
use tempfile::NamedTempFile;

const LEAST_CHARACTERS: usize = 8;
/// A key's file is far smaller, so no more of a wrong file is read.
const MOST_KEY_BYTES: u64 = 4096;

/// A supervisor's key, unlocked and ready to sign.
pub struct Key {
    secret: SecretKey,
    public: PublicKey,
}

fn failed(error: minisign::PError) -> Error {
    t!("file.key_failed", cause = error.to_string()).into()
}

impl Key {
    /// The passphrase is asked for only once the file has been read.
    pub fn unlock(path: &Path, passphrase: impl FnOnce() -> Result<String>) -> Result<Key> {
        let text = read_key_file(path).map_err(|error| Error::reading(path, &error))?;
        let locked = |_| t!("file.key_locked", path = path.display());
        let boxed = SecretKeyBox::from_string(&text).map_err(locked)?;
        let secret = boxed.into_secret_key(Some(passphrase()?)).map_err(locked)?;
        let public = PublicKey::from_secret_key(&secret).map_err(failed)?;
        Ok(Key { secret, public })
    }

    /// The public key, as the record and the report give it.
    pub fn public(&self) -> String {
        self.public.to_base64()
    }

    /// The text of a `.minisig` file. The comment is signed too.
    pub fn sign(&self, bytes: &[u8], comment: &str) -> Result<String> {
        let title = "signature of an acceptance report";
        let signature = minisign::sign(Some(&self.public), &self.secret, bytes, Some(comment), Some(title));
        Ok(signature.map_err(failed)?.into_string())
    }
}

fn read_key_file(path: &Path) -> io::Result<String> {
    let mut text = String::new();
    File::open(path)?.take(MOST_KEY_BYTES).read_to_string(&mut text)?;
    Ok(text)
}

/// The public half of a key that has just been made.
pub struct CreatedKey {
    /// In base 64.
    pub public_key: String,
    pub public_path: PathBuf,
}

/// Writes the secret key, which never enters the record, and the public key beside it and into the journal.
pub fn create(
    store: &Store,
    intent: &Intent,
    path: &Path,
    passphrase: impl FnOnce() -> Result<String>,
) -> Result<CreatedKey> {
    let public_path = public_path(path);
    if let Some(taken) = [path, &public_path].into_iter().find(|path| path.symlink_metadata().is_ok()) {
        return Err(t!("cli.file_exists", path = taken.display()).into());
    }
    let passphrase = passphrase()?;
    if passphrase.chars().count() < LEAST_CHARACTERS {
        return Err(t!("input.short_passphrase", count = LEAST_CHARACTERS).into());
    }

    let KeyPair { pk: public, sk: secret } = KeyPair::generate_encrypted_keypair(Some(passphrase)).map_err(failed)?;
    let draft = draft_secret(path, &secret)?;
    store.write(intent, |writer| {
        access::allow(writer, Permission::Supervise)?;
        writer.key(&intent.user, &public.to_base64())?;
        files::write(&public_path, &public.to_box().map_err(failed)?.to_bytes())?;
        draft.persist_noclobber(path).map_err(|failure| Error::writing(path, &failure.error))?;
        Ok(())
    })?;
    Ok(CreatedKey { public_key: public.to_base64(), public_path })
}

/// `a.pub` for `a.key`. It is never the secret key's own path.
fn public_path(secret_path: &Path) -> PathBuf {
    let ends_in_pub = secret_path.extension().is_some_and(|extension| extension == "pub");
    secret_path.with_extension(if ends_in_pub { "pub.pub" } else { "pub" })
}

/// The secret key on disk, in a file that only its owner can read and that has not yet taken its name.
fn draft_secret(path: &Path, secret: &SecretKey) -> Result<NamedTempFile> {
    let mut draft = files::private_draft(path)?;
    let text = secret.to_box(Some("uhpc-qc secret key")).map_err(failed)?.into_string();
    let cannot_write = |error| Error::writing(path, &error);
    draft.write_all(text.as_bytes()).map_err(cannot_write)?;
    draft.as_file().sync_all().map_err(cannot_write)?;
    Ok(draft)
}
