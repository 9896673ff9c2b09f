//! The hash encoding. `docs/auditing.md` specifies it, and it may never change.

use crate::model::{checkpoint::hex, sha256};
use rusqlite::types::ValueRef;
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;

/// Encoded rows are worth hashing once there are more than so many bytes of them.
const ENOUGH_BYTES: usize = 8192;

/// Each field as `length:bytes` (a blob as `length#bytes`), a null as `-`, then a line feed. Trailing nulls are left
/// out, so that a column added by a later migration leaves the old rows' encoding as it was.
fn encode<'v>(fields: impl IntoIterator<Item = ValueRef<'v>>, line: &mut Vec<u8>) {
    let mut end = line.len();
    for field in fields {
        match field {
            ValueRef::Null => {
                line.push(b'-');
                continue;
            }
            ValueRef::Integer(number) => counted(b':', itoa::Buffer::new().format(number).as_bytes(), line),
            ValueRef::Text(bytes) => counted(b':', bytes, line),
            ValueRef::Blob(bytes) => counted(b'#', bytes, line),
            // No column holds one; a file that has one must not verify.
            ValueRef::Real(_) => line.push(b'?'),
        }
        end = line.len();
    }
    line.truncate(end);
    line.push(b'\n');
}

/// Writes the length, `mark` and the bytes. Nearly every length has one digit or two, which need no formatting.
fn counted(mark: u8, bytes: &[u8], line: &mut Vec<u8>) {
    let digit = |number: usize| b'0' + number as u8;
    match bytes.len() {
        length @ ..10 => line.extend_from_slice(&[digit(length), mark]),
        length @ ..100 => line.extend_from_slice(&[digit(length / 10), digit(length % 10), mark]),
        length => line.extend(length.to_string().bytes().chain([mark])),
    }
    line.extend_from_slice(bytes);
}

/// A field of text, as it is both bound and hashed.
pub(super) fn text(text: &str) -> ValueRef<'_> {
    ValueRef::Text(text.as_bytes())
}

/// A field that is text, or null.
pub(super) fn optional(value: Option<&str>) -> ValueRef<'_> {
    value.map_or(ValueRef::Null, text)
}

/// A field that is a whole number, or null.
pub(super) fn optional_integer<'v>(value: Option<i64>) -> ValueRef<'v> {
    value.map_or(ValueRef::Null, ValueRef::Integer)
}

/// Encoded rows of one table and one entry, which are hashed faster together than one by one.
#[derive(Default)]
pub(super) struct EncodedRows(Vec<u8>);

impl EncodedRows {
    pub(super) fn push<'v>(&mut self, row: impl IntoIterator<Item = ValueRef<'v>>) {
        encode(row, &mut self.0);
    }

    pub(super) fn is_full(&self) -> bool {
        self.0.len() > ENOUGH_BYTES
    }
}

/// Gathers one entry's rows, each table's in order of record.
#[derive(Default)]
pub(super) struct EntryHasher {
    tables: BTreeMap<&'static str, Sha256>,
}

impl EntryHasher {
    /// Hashes `rows` as the next of `table`, and leaves it empty.
    pub(super) fn take(&mut self, table: &'static str, rows: &mut EncodedRows) {
        if !rows.0.is_empty() {
            self.tables.entry(table).or_default().update(&rows.0);
            rows.0.clear();
        }
    }

    /// The entry's hash. `journal_row` is its columns from `entry` to `last_record`, and `previous` is the hash of
    /// the entry before, which is empty for the first.
    pub(super) fn finish(self, previous: &str, journal_row: &[ValueRef]) -> String {
        let mut lines = Vec::new();
        encode([text("uhpc-qc entry 1"), text(previous)], &mut lines);
        encode(journal_row.iter().copied(), &mut lines);
        for (table, rows) in self.tables {
            encode([text(table), text(&hex(&rows.finalize()))], &mut lines);
        }
        sha256(&lines)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_is_encoded_as_documented() {
        let mut line = Vec::new();
        let null = ValueRef::Null;
        encode([ValueRef::Integer(41), null, text("跨1"), text(""), ValueRef::Integer(0), null, null], &mut line);
        assert_eq!(String::from_utf8(line).unwrap(), "2:41-4:跨10:1:0\n");
    }

    #[test]
    fn a_length_is_written_in_decimal() {
        for length in [9, 10, 99, 100, 1000] {
            let field = "x".repeat(length);
            let mut line = Vec::new();
            encode([text(&field), ValueRef::Blob(field.as_bytes())], &mut line);
            assert_eq!(String::from_utf8(line).unwrap(), format!("{length}:{field}{length}#{field}\n"));
        }
    }
}
