//! Users. Who had which role is in the journal; the hashes of their secrets are in tables apart from it.

use super::{
    chain::{optional, text},
    reader::Reader,
    writer::Writer,
};
use crate::{
    error::{Error, Result},
    model::{RecordId, Role, Word},
};
use rusqlite::{Row, types::ValueRef::Integer};

/// A user of the web pages and the API.
#[derive(Clone, Debug)]
pub struct Account {
    pub name: String,
    pub role: Role,
    /// False if the user is shut out.
    pub enabled: bool,
}

/// What is known of a token for the API. The token itself is not kept.
pub struct ApiToken {
    /// The record that noted its making.
    pub id: RecordId,
    pub user: String,
    pub label: Option<String>,
    pub revoked: bool,
}

impl Reader<'_> {
    /// Each user as the last row about them has it, in order of name.
    pub fn accounts(self) -> Result<Vec<Account>> {
        let sql = "SELECT max(record), name, role, enabled FROM users GROUP BY name ORDER BY name";
        self.connection.prepare_cached(sql)?.query_and_then([], read_account)?.collect()
    }

    /// None if the user has no password.
    pub fn password_hash(self, name: &str) -> Result<Option<String>> {
        self.first("SELECT hash FROM account_passwords WHERE name = ?", [name], |row| row.get(0))
    }

    /// The user of the token with this hash. None if it is unknown or revoked.
    pub fn token_holder(self, sha256: &str) -> Result<Option<String>> {
        self.first("SELECT name FROM account_tokens WHERE sha256 = ? AND NOT revoked", [sha256], |row| row.get(0))
    }

    /// Revoked or not, in the order made.
    pub fn tokens(self) -> Result<Vec<ApiToken>> {
        self.list("SELECT id, name, label, revoked FROM account_tokens ORDER BY id", [], |row| {
            Ok(ApiToken { id: row.get(0)?, user: row.get(1)?, label: row.get(2)?, revoked: row.get(3)? })
        })
    }
}

fn read_account(row: &Row) -> Result<Account> {
    let (record, name, role, enabled): (RecordId, String, String, bool) = row.try_into()?;
    let role = Role::from_id(&role).ok_or(Error::Unreadable { record, column: "role" })?;
    Ok(Account { name, role, enabled })
}

/// A secret is no record, so an entry that changes one is kept only if it also calls `account`.
impl Writer<'_> {
    /// Records how the account now stands, and what was done to it.
    pub fn account(&mut self, account: &Account, change: &str, note: Option<&str>) -> Result<RecordId> {
        let enabled = Integer(account.enabled.into());
        self.insert("users", [text(&account.name), text(account.role.id()), enabled, text(change), optional(note)])
    }

    /// Sets the hash of a user's password, in place of any earlier one.
    pub fn password_hash(&mut self, name: &str, hash: &str) -> Result<()> {
        self.connection.execute("INSERT OR REPLACE INTO account_passwords (name, hash) VALUES (?, ?)", [name, hash])?;
        Ok(())
    }

    /// Keeps the hash of a user's new token.
    pub fn token(&mut self, id: RecordId, name: &str, label: Option<&str>, sha256: &str) -> Result<()> {
        let sql = "INSERT INTO account_tokens (id, name, label, sha256, revoked) VALUES (?, ?, ?, ?, 0)";
        self.connection.execute(sql, (id, name, label, sha256))?;
        Ok(())
    }

    pub fn revoke_token(&mut self, id: RecordId) -> Result<()> {
        self.connection.execute("UPDATE account_tokens SET revoked = 1 WHERE id = ?", [id])?;
        Ok(())
    }
}
