//! Who may do what. Every use case that writes asks here, so no front end can leave it out.
//!
//! On the command line a name with no account is whoever owns the file, whom nothing could hold back.

use crate::{
    error::{Error, Result},
    model::{Role, text::match_key},
    store::{Account, Reader, Writer},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Permission {
    /// See lots, findings and reports.
    View,
    /// Add and amend readings, batches, specimens, deliveries and attachments; open and rework non-conformances.
    Record,
    /// Set up lots, design values and rules; release, concede, reject, close, accept and reopen.
    Supervise,
    /// See the history, leads and exports, and verify.
    Audit,
}

impl Role {
    pub fn may(self, permission: Permission) -> bool {
        match permission {
            Permission::View => true,
            Permission::Record => self != Role::Auditor,
            Permission::Supervise => self == Role::Supervisor,
            Permission::Audit => self != Role::Inspector,
        }
    }
}

/// None for a name that has no account.
pub fn account(reader: Reader, name: &str) -> Result<Option<Account>> {
    Ok(reader.accounts()?.into_iter().find(|account| match_key(&account.name) == match_key(name)))
}

/// Refuses an account that is disabled, or whose role lacks the permission.
pub fn check(account: &Account, permission: Permission) -> Result<()> {
    if !account.enabled {
        return Err(Error::Forbidden(t!("input.disabled", user = account.name)));
    }
    if !account.role.may(permission) {
        return Err(Error::Forbidden(t!("input.forbidden", user = account.name, role = account.role)));
    }
    Ok(())
}

/// As `check`, for whoever is writing. A name with no account is let through.
pub fn allow(writer: &Writer, permission: Permission) -> Result<()> {
    match account(writer.reader(), writer.user())? {
        Some(account) => check(&account, permission),
        None => Ok(()),
    }
}
