//! Files kept in the record by their hash: what was imported, attached and issued.

use super::{
    Reader, Writer,
    chain::{optional, text},
};
use crate::{
    error::{Error, Result},
    model::{RecordId, checkpoint::hex},
};
use rusqlite::{
    OptionalExtension,
    types::ValueRef::{self, Integer},
};
use sha2::{Digest, Sha256};
use std::io::{self, Read};

const PART_BYTES: u64 = 1 << 20;

pub struct StoredFile {
    pub record: RecordId,
    pub entry: i64,
    pub recorded_at: String,
    pub recorded_by: String,
    /// `imported`, `attached` or `issued`.
    pub role: String,
    pub name: String,
    pub sha256: String,
    pub size: i64,
}

impl Writer<'_> {
    /// Keeps a file's bytes, unless the record has them already. `open` gives them from the start each time.
    pub fn file<R: Read>(
        &mut self,
        open: impl Fn() -> io::Result<R>,
        failed: impl Fn(io::Error) -> Error,
    ) -> Result<String> {
        let each_part = |take: &mut dyn FnMut(i64, &[u8]) -> Result<()>| {
            let (mut bytes, mut part) = (open().map_err(&failed)?, Vec::new());
            for number in 1.. {
                part.clear();
                if bytes.by_ref().take(PART_BYTES).read_to_end(&mut part).map_err(&failed)? == 0 && number > 1 {
                    break;
                }
                take(number, &part)?;
            }
            Ok::<(), Error>(())
        };
        let mut hasher = Sha256::new();
        each_part(&mut |_, part| {
            hasher.update(part);
            Ok(())
        })?;
        let sha256 = hex(&hasher.finalize());
        if !self.connection.prepare_cached("SELECT 1 FROM file_parts WHERE sha256 = ?")?.exists([&sha256])? {
            each_part(&mut |number, part| {
                self.insert("file_parts", [text(&sha256), Integer(number), ValueRef::Blob(part)]).map(drop)
            })?;
        }
        Ok(sha256)
    }

    pub fn form_template(&mut self, toml: &str, logo: Option<&[u8]>) -> Result<()> {
        let logo = logo.map(|bytes| self.bytes(bytes)).transpose()?;
        self.insert("form_templates", [text(toml), optional(logo.as_deref())]).map(drop)
    }

    pub fn bytes(&mut self, bytes: &[u8]) -> Result<String> {
        self.file(|| Ok(bytes), |error| Error::reading(std::path::Path::new(""), &error))
    }
}

impl Reader<'_> {
    /// Its record, its text and its logo's hash.
    pub fn form_template(self) -> Result<Option<(RecordId, String, Option<String>)>> {
        let sql = format!(
            "SELECT record, toml, logo_sha256 FROM form_templates WHERE {} ORDER BY record DESC",
            self.seen("record")
        );
        Ok(self.connection.query_row(&sql, [], |row| row.try_into()).optional()?)
    }

    /// An imported file is listed once for each entry that took records from it.
    pub fn files(self) -> Result<Vec<StoredFile>> {
        let mut query = self.connection.prepare_cached(
            "SELECT record, entry, recorded_at, recorded_by, role, name, sha256,
               (SELECT sum(length(content)) FROM file_parts AS p WHERE p.sha256 = kept.sha256)
             FROM (SELECT min(record) AS record, entry, 'imported' AS role, name, sha256 FROM sources GROUP BY entry, name, sha256
               UNION ALL SELECT record, entry, 'attached', name, sha256 FROM attachments
               UNION ALL SELECT record, entry, 'issued', lot || '.pdf', sha256 FROM acceptances) AS kept
             JOIN journal USING (entry) ORDER BY record",
        )?;
        let file = |row: &rusqlite::Row| {
            let (record, entry, recorded_at, recorded_by, role, name, sha256, size) = row.try_into()?;
            Ok(StoredFile { record, entry, recorded_at, recorded_by, role, name, sha256, size })
        };
        Ok(query.query_map([], file)?.collect::<rusqlite::Result<_>>()?)
    }

    /// Gives the bytes that `record` kept, part by part, and fails if they no longer have their hash.
    pub fn file(self, record: RecordId, sha256: &str, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let mut query =
            self.connection.prepare_cached("SELECT content FROM file_parts WHERE sha256 = ? ORDER BY part")?;
        let (mut rows, mut hasher) = (query.query([sha256])?, Sha256::new());
        let unreadable = || Error::Unreadable { record, column: "content" };
        while let Some(row) = rows.next()? {
            let part = row.get_ref(0)?.as_blob().map_err(|_| unreadable())?;
            hasher.update(part);
            take(part)?;
        }
        if hex(&hasher.finalize()) == sha256 { Ok(()) } else { Err(unreadable()) }
    }

    pub fn bytes(self, record: RecordId, sha256: &str) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.file(record, sha256, |part| {
            bytes.extend_from_slice(part);
            Ok(())
        })?;
        Ok(bytes)
    }
}
