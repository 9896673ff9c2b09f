//! Accounts for the web app, their passwords, and tokens for its API.

use crate::{
    error::{Error, Result},
    model::{RecordId, Role, Text, sha256},
    store::{Account, Intent, Reader, Store, Writer},
    workflow::snapshot::access::{self, Permission},
};
use argon2::{
    Argon2,
    password_hash::{PasswordHasher, PasswordVerifier, phc::PasswordHash},
};
use std::sync::LazyLock;

const LEAST_CHARACTERS: usize = 10;
/// Thirty-two characters that are not mistaken for each other.
const ALPHABET: &[u8; 32] = b"abcdefghijkmnpqrstuvwxyz23456789";

/// Five bits to a character, from the system's generator.
pub fn random(characters: usize) -> Result<String> {
    let mut bytes = vec![0; characters];
    getrandom::fill(&mut bytes).map_err(|error| Error::Unavailable(Text::same(error)))?;
    Ok(bytes.iter().map(|byte| char::from(ALPHABET[usize::from(byte % 32)])).collect())
}

pub fn generate_password() -> Result<String> {
    Ok([random(4)?, random(4)?, random(4)?, random(4)?].join("-"))
}

fn hash(password: &str) -> Result<String> {
    if password.chars().count() < LEAST_CHARACTERS {
        return Err(t!("input.short_password", count = LEAST_CHARACTERS).into());
    }
    Ok(Argon2::default()
        .hash_password(password.as_bytes())
        .map_err(|error| Error::Unavailable(Text::same(error)))?
        .to_string())
}

/// It takes as long where there is no such user, so that names cannot be told by the wait.
pub fn is_password(stored: Option<&str>, password: &str) -> bool {
    static NOBODY: LazyLock<String> =
        LazyLock::new(|| generate_password().and_then(|password| hash(&password)).unwrap_or_default());
    let parsed = PasswordHash::new(stored.unwrap_or_else(|| &NOBODY));
    parsed.is_ok_and(|parsed| Argon2::default().verify_password(password.as_bytes(), &parsed).is_ok())
        && stored.is_some()
}

fn existing(reader: Reader, name: &str) -> Result<Account> {
    Ok(access::account(reader, name)?.ok_or_else(|| t!("input.no_user", name))?)
}

/// Anyone may see to their own secrets; only a supervisor to another's.
fn own_or_supervised(writer: &Writer, name: &str) -> Result<Account> {
    let account = existing(writer.reader(), name)?;
    access::allow(writer, if account.name == writer.user() { Permission::View } else { Permission::Supervise })
        .map(|()| account)
}

pub fn add(store: &Store, intent: &Intent, name: &str, role: Role, password: &str) -> Result<()> {
    let (name, hash) = (name.trim(), hash(password)?);
    store.write(intent, |writer| {
        access::allow(writer, Permission::Supervise)?;
        if !name.contains(char::is_alphanumeric) || name.chars().count() > 60 || name.contains(char::is_control) {
            return Err(t!("input.bad_user").into());
        } else if let Some(known) = access::account(writer.reader(), name)? {
            return Err(t!("input.user_exists", name = known.name).into());
        }
        writer.account(&Account { name: name.to_owned(), role, enabled: true }, "added", None)?;
        writer.password_hash(name, &hash)
    })
}

/// The user's sessions end with their old password.
pub fn set_password(store: &Store, intent: &Intent, name: &str, password: &str) -> Result<()> {
    let hash = hash(password)?;
    store.write(intent, |writer| {
        let account = own_or_supervised(writer, name)?;
        writer.account(&account, "password", None)?;
        writer.password_hash(&account.name, &hash)
    })
}

pub fn set_enabled(store: &Store, intent: &Intent, name: &str, enabled: bool) -> Result<()> {
    store.write(intent, |writer| {
        access::allow(writer, Permission::Supervise)?;
        let account = Account { enabled, ..existing(writer.reader(), name)? };
        writer.account(&account, if enabled { "enabled" } else { "disabled" }, None).map(drop)
    })
}

/// A token acts as its user. It is shown this once, and only its hash is kept.
pub fn new_token(store: &Store, intent: &Intent, name: &str, label: Option<&str>) -> Result<(RecordId, String)> {
    let token = format!("uqc_{}", random(40)?);
    store.write(intent, |writer| {
        let account = own_or_supervised(writer, name)?;
        let id = writer.account(&account, "token", label)?;
        writer.token(id, &account.name, label, &sha256(token.as_bytes())).map(|()| (id, token.clone()))
    })
}

pub fn revoke_token(store: &Store, intent: &Intent, id: RecordId) -> Result<()> {
    store.write(intent, |writer| {
        let token = writer.reader().tokens()?.into_iter().find(|token| token.id == id);
        let token = token.ok_or_else(|| t!("input.no_token", id))?;
        let account = own_or_supervised(writer, &token.user)?;
        writer.account(&account, "token revoked", Some(&id.to_string()))?;
        writer.revoke_token(id)
    })
}
