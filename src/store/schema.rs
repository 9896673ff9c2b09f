//! The file's identity, its migrations, and the columns that the hashes cover.

use crate::{
    error::{Error, Result},
    model::{Col, Text, Word, ledger::Kind},
};
use rusqlite::Connection;
use std::path::Path;

/// "UHPC" in ASCII.
const APPLICATION_ID: i64 = 0x5548_5043;

/// A file's format version is the number of these that it has been through. New files climb them all.
const MIGRATIONS: [&str; 1] = [include_str!("../../schema/001_record.sql")];

/// Files up to this size have every page checked whenever they are opened; larger ones, by `verify`.
const QUICK_CHECK_BYTES: i64 = 8 << 20;

/// The tables that are not ledgers, with their columns after `record` and `entry`.
const OTHER_TABLES: [(&str, &[&str]); 18] = [
    ("form_templates", &["toml", "logo_sha256"]),
    ("submissions", &["submitted_by", "id"]),
    ("users", &["name", "role", "enabled", "change", "note"]),
    ("acceptances", &["lot", "seen_entry", "packs", "language", "sha256", "public_key", "signature"]),
    ("attachments", &["subject", "name", "sha256", "note"]),
    ("batch_ids", &["batch"]),
    ("conceded_records", &["step", "conceded_record"]),
    ("nonconformance_steps", &["number", "step", "check_status", "points", "approval"]),
    ("nonconformances", &["number", "subject", "item", "at", "description"]),
    ("releases", &["lot", "stage", "at"]),
    ("signing_keys", &["owner", "public_key"]),
    ("file_parts", &["sha256", "part", "content"]),
    ("links", &["from_record", "lot", "batch", "list", "subject"]),
    ("project", &["id", "name", "zone", "contractor", "supervisor", "contract"]),
    ("rule_packs", &["pack", "version", "toml"]),
    ("sources", &["name", "sheet", "sha256"]),
    ("subjects", &["subject", "kind"]),
    ("supersessions", &["old_record", "new_record", "original_record", "action"]),
];

/// Tables of accounts, which are no part of the record and which no query may read.
pub fn is_secret(table: &str) -> bool {
    table.starts_with("account")
}

pub fn table(kind: Kind) -> &'static str {
    match kind {
        Kind::Design => "design_values",
        Kind::Curing => "curing_readings",
        _ => kind.id(),
    }
}

/// A ledger column's name in SQL, where `group` is a keyword.
pub fn column(column: Col) -> &'static str {
    if column == Col::Group { "specimen_group" } else { column.name() }
}

/// Every hashed table with all its columns, in the order of the encoding.
pub fn tables() -> impl Iterator<Item = (&'static str, Vec<&'static str>)> {
    let ledgers = Kind::ALL.iter().map(|&kind| {
        let own = kind.columns().iter().map(|c| column(c.name));
        (table(kind), ["source", "source_row"].into_iter().chain(own).collect::<Vec<_>>())
    });
    let others = OTHER_TABLES.iter().map(|(name, columns)| (*name, columns.to_vec()));
    ledgers.chain(others).map(|(name, columns)| (name, [vec!["record", "entry"], columns].concat()))
}

/// Four times SQLite's usual size, which takes a seventh off a large import. It must be set before anything is written.
pub fn size_pages(connection: &Connection) -> Result<()> {
    Ok(connection.pragma_update(None, "page_size", 16_384)?)
}

pub fn create(connection: &Connection) -> Result<()> {
    connection.pragma_update(None, "application_id", APPLICATION_ID)?;
    migrate(connection)
}

/// Lets readers go on while another process writes.
pub fn share(connection: &Connection) -> Result<()> {
    Ok(connection.pragma_update(None, "journal_mode", "WAL")?)
}

fn pragma(connection: &Connection, name: &str) -> Result<i64> {
    Ok(connection.pragma_query_value(None, name, |row| row.get(0))?)
}

fn migrate(connection: &Connection) -> Result<()> {
    let transaction = rusqlite::Transaction::new_unchecked(connection, rusqlite::TransactionBehavior::Immediate)?;
    for migration in MIGRATIONS.iter().skip(pragma(connection, "user_version")? as usize) {
        transaction.execute_batch(migration)?;
    }
    transaction.pragma_update(None, "user_version", MIGRATIONS.len() as i64)?;
    Ok(transaction.commit()?)
}

/// Refuses a file that is not ours or is too new, and brings an older one up to date.
pub fn recognise(connection: &Connection, path: &Path) -> Result<()> {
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

pub fn is_small(connection: &Connection) -> Result<bool> {
    Ok(pragma(connection, "page_count")? * pragma(connection, "page_size")? <= QUICK_CHECK_BYTES)
}

pub fn check_pages_if_quick(connection: &Connection, path: &Path) -> Result<()> {
    if !is_small(connection)? {
        return Ok(());
    }
    match connection.query_row("PRAGMA quick_check(1)", [], |row| row.get::<_, String>(0))? {
        finding if finding == "ok" => Ok(()),
        finding => Err(damaged(path, &Text::same(finding.replace('\n', " ")))),
    }
}

/// The names of the tables and views that are missing, or not as the migrations define them.
pub fn altered_definitions(connection: &Connection) -> Result<Vec<String>> {
    let definitions = |connection: &Connection| -> rusqlite::Result<Vec<(String, String)>> {
        let mut query = connection.prepare("SELECT name, sql FROM sqlite_schema WHERE type IN ('table', 'view')")?;
        query.query_map([], |row| Ok((row.get(0)?, row.get(1)?)))?.collect()
    };
    let fresh = Connection::open_in_memory()?;
    create(&fresh)?;
    let found = definitions(connection)?;
    Ok(definitions(&fresh)?.into_iter().filter(|wanted| !found.contains(wanted)).map(|(name, _)| name).collect())
}

pub fn foreign(path: &Path) -> Text {
    t!("file.foreign", path = path.display())
}

pub fn damaged(path: &Path, cause: &Text) -> Error {
    Error::Damaged(t!("file.damaged", path = path.display(), cause))
}

#[cfg(test)]
mod tests {
    use super::*;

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
        assert_eq!(stored.len(), tables().count());
        for (table, columns) in tables() {
            assert_eq!(names(&format!("SELECT name FROM pragma_table_info('{table}')")), columns);
            let guards =
                names(&format!("SELECT name FROM sqlite_schema WHERE type = 'trigger' AND tbl_name = '{table}'"));
            assert_eq!(guards.len(), 2, "{table}");
        }
    }
}
