//! The transaction that writes to a project, whatever its format.
//!
//! Reading never changes a file. The first write to one of an older format upgrades it:
//!
//! 1. The migrations run at the start of the write's own transaction.
//! 2. The write is done. If it is refused, is a dry run or adds nothing, the migrations are rolled back with it.
//! 3. The file, which others still see as it was, is copied and the copy verified.
//! 4. The transaction is committed, and the user is told.

use super::{connection::Store, intent::Intent, schema, writer::Writer};
use crate::error::{Error, Result};
use rusqlite::{Transaction, TransactionBehavior};
use std::path::{Path, PathBuf};

impl Store {
    /// One transaction and one journal entry. If `work` fails, adds nothing or is a dry run, there is neither.
    pub fn write<T>(&self, intent: &Intent, work: impl FnOnce(&mut Writer) -> Result<T>) -> Result<T> {
        self.explained(|| {
            let transaction = Transaction::new_unchecked(&self.connection, TransactionBehavior::Immediate)?;
            let format = schema::format(&transaction, &self.name)?;
            schema::migrate(&transaction, format, schema::FORMAT)?;

            let mut writer = Writer::begin(&transaction, intent)?;
            let outcome = work(&mut writer)?;
            let holds_records = writer.seal()?;
            if holds_records && !intent.dry_run {
                self.commit(transaction, format)?;
            }
            Ok(outcome)
        })
    }

    /// `format` is that of the file before the transaction.
    fn commit(&self, transaction: Transaction, format: usize) -> Result<()> {
        if format == schema::FORMAT {
            return Ok(transaction.commit()?);
        }
        let path = self.name.display();
        let copy = free_name_of_copy(&self.name, format);
        let copied = Store::open_unchecked(&self.name).and_then(|as_it_was| as_it_was.backup(&copy));
        copied.map_err(|error| Error::Unavailable(t!("file.not_upgraded", path, format, cause = error.text())))?;

        transaction.commit()?;
        (self.tell)(&t!("file.upgraded", path, format, current = schema::FORMAT, copy = copy.display()));
        Ok(())
    }
}

/// `project.format-1.db`; or, if that is taken, `project.format-1.2.db` and so on.
fn free_name_of_copy(path: &Path, format: usize) -> PathBuf {
    let mut name = path.with_extension(format!("format-{format}.db"));
    let mut number = 1;
    while name.symlink_metadata().is_ok() {
        number += 1;
        name = path.with_extension(format!("format-{format}.{number}.db"));
    }
    name
}
