//! The hash encoding. `docs/auditing.md` specifies it, and it may never change.

use crate::model::{checkpoint::hex, sha256};
use rusqlite::types::ValueRef;
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;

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

fn counted(mark: u8, bytes: &[u8], line: &mut Vec<u8>) {
    let digit = |number: usize| b'0' + number as u8;
    match bytes.len() {
        length @ ..10 => line.extend_from_slice(&[digit(length), mark]),
        length @ ..100 => line.extend_from_slice(&[digit(length / 10), digit(length % 10), mark]),
        length => line.extend(length.to_string().bytes().chain([mark])),
    }
    line.extend_from_slice(bytes);
}

pub fn text(text: &str) -> ValueRef<'_> {
    ValueRef::Text(text.as_bytes())
}

pub fn optional(value: Option<&str>) -> ValueRef<'_> {
    value.map_or(ValueRef::Null, text)
}

/// Encoded rows of one table and one entry, which are hashed faster together than one by one.
#[derive(Default)]
pub struct Lines(Vec<u8>);

impl Lines {
    pub fn push<'v>(&mut self, row: impl IntoIterator<Item = ValueRef<'v>>) {
        encode(row, &mut self.0);
    }

    pub fn is_full(&self) -> bool {
        self.0.len() > 8192
    }
}

/// Gathers one entry's rows, each table's in order of record.
#[derive(Default)]
pub struct EntryHasher {
    tables: BTreeMap<&'static str, Sha256>,
}

impl EntryHasher {
    /// It leaves `lines` empty.
    pub fn take(&mut self, table: &'static str, lines: &mut Lines) {
        if !lines.0.is_empty() {
            self.tables.entry(table).or_default().update(&lines.0);
            lines.0.clear();
        }
    }

    /// `journal_row` is the entry's columns from `entry` to `last_record`; `previous` is empty for the first entry.
    pub fn finish(self, previous: &str, journal_row: &[ValueRef]) -> String {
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
            let (mut line, field) = (Vec::new(), "x".repeat(length));
            encode([text(&field), ValueRef::Blob(field.as_bytes())], &mut line);
            assert_eq!(String::from_utf8(line).unwrap(), format!("{length}:{field}{length}#{field}\n"));
        }
    }
}
