//! The file's identity, its migrations, and the quick checks that it is still as they left it.

use super::explain::{damaged, foreign};
use crate::{error::Result, model::Text};
use rusqlite::{Connection, Transaction, TransactionBehavior};
use std::path::Path;

/// "UHPC" in ASCII.
const APPLICATION_ID: i64 = 0x5548_5043;

/// A file's format version is the number of these that it has been through. New files climb them all.
const MIGRATIONS: [&str; 1] = [include_str!("../../schema/001_record.sql")];

/// Files up to this size have every page checked whenever they are opened; larger ones, by `verify`.
const QUICK_CHECK_BYTES: i64 = 8 << 20;

/// Four times SQLite's usual size, which takes a seventh off a large import.
const PAGE_BYTES: i64 = 16_384;

/// This must come before anything is written.
pub(super) fn size_pages(connection: &Connection) -> Result<()> {
    Ok(connection.pragma_update(None, "page_size", PAGE_BYTES)?)
}

/// Marks an empty database as a project, and gives it every table.
pub(super) fn create(connection: &Connection) -> Result<()> {
    connection.pragma_update(None, "application_id", APPLICATION_ID)?;
    migrate(connection)
}

/// Lets readers go on while another process writes.
pub(super) fn share(connection: &Connection) -> Result<()> {
    Ok(connection.pragma_update(None, "journal_mode", "WAL")?)
}

fn pragma(connection: &Connection, name: &str) -> Result<i64> {
    Ok(connection.pragma_query_value(None, name, |row| row.get(0))?)
}

fn migrate(connection: &Connection) -> Result<()> {
    let transaction = Transaction::new_unchecked(connection, TransactionBehavior::Immediate)?;
    let applied = pragma(connection, "user_version")? as usize;
    for migration in MIGRATIONS.iter().skip(applied) {
        transaction.execute_batch(migration)?;
    }
    transaction.pragma_update(None, "user_version", MIGRATIONS.len() as i64)?;
    Ok(transaction.commit()?)
}

/// Refuses a file that is not ours or is too new, and brings an older one up to date.
pub(super) fn recognise(connection: &Connection, path: &Path) -> Result<()> {
    if pragma(connection, "application_id")? != APPLICATION_ID {
        return Err(foreign(path).into());
    }
    let known = MIGRATIONS.len() as i64;
    match pragma(connection, "user_version")? {
        version if version == known => Ok(()),
        version if version > known => Err(t!("file.newer", path = path.display(), version, known).into()),
        version if version > 0 => migrate(connection),
        version => Err(damaged(path, &Text::same(format!("user_version = {version}")))),
    }
}

/// Whether checking every page is quick.
pub(super) fn is_small(connection: &Connection) -> Result<bool> {
    Ok(pragma(connection, "page_count")? * pragma(connection, "page_size")? <= QUICK_CHECK_BYTES)
}

pub(super) fn check_pages_if_small(connection: &Connection, path: &Path) -> Result<()> {
    if !is_small(connection)? {
        return Ok(());
    }
    let found: String = connection.query_row("PRAGMA quick_check(1)", [], |row| row.get(0))?;
    match fault_in(&found) {
        Some(fault) => Err(damaged(path, &Text::same(fault))),
        None => Ok(()),
    }
}

/// The answer of one of SQLite's checks, on one line. None if it found nothing wrong.
pub(super) fn fault_in(answer: &str) -> Option<String> {
    if answer == "ok" { None } else { Some(answer.replace('\n', " ")) }
}

/// The names of the tables and views that are missing, or not as the migrations define them.
pub(super) fn altered_definitions(connection: &Connection) -> Result<Vec<String>> {
    let fresh = Connection::open_in_memory()?;
    create(&fresh)?;
    let found = definitions(connection)?;
    let altered = definitions(&fresh)?.into_iter().filter(|wanted| !found.contains(wanted));
    Ok(altered.map(|(name, _)| name).collect())
}

/// The name and the SQL of each table and view.
fn definitions(connection: &Connection) -> rusqlite::Result<Vec<(String, String)>> {
    let mut query = connection.prepare("SELECT name, sql FROM sqlite_schema WHERE type IN ('table', 'view')")?;
    query.query_map([], |row| row.try_into())?.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::tables;

    #[test]
    fn the_hashes_cover_every_column_of_every_table_in_its_order() {
        let connection = Connection::open_in_memory().unwrap();
        create(&connection).unwrap();
        let names = |sql: &str| -> Vec<String> {
            connection.prepare(sql).unwrap().query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect()
        };
        let stored = names(
            "SELECT name FROM sqlite_schema WHERE type = 'table' AND name <> 'journal' AND name NOT GLOB 'account*'",
        );
        assert_eq!(stored.len(), tables::hashed().count());
        for (table, columns) in tables::hashed() {
            assert_eq!(names(&format!("SELECT name FROM pragma_table_info('{table}')")), columns);
            let guards =
                names(&format!("SELECT name FROM sqlite_schema WHERE type = 'trigger' AND tbl_name = '{table}'"));
            assert_eq!(guards.len(), 2, "{table}");
        }
    }
}
