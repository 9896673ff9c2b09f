//! Files kept in the record by their hash: what was imported, attached and issued.

use super::{chain::text, reader::Reader, writer::Writer};
use crate::{
    error::{Error, Result},
    model::{self, RecordId, checkpoint::hex},
};
use fastcdc::v2020::StreamCDC;
use rusqlite::{
    Row,
    types::{
        FromSql, FromSqlError, FromSqlResult,
        ValueRef::{self, Blob, Integer},
    },
};
use sha2::{Digest, Sha256};
use std::{
    io::{self, Read},
    path::Path,
};

/// A file is kept in parts of this size, so that none need be in memory whole.
const PART_BYTES: u64 = 1 << 20;

/// The usual size of a piece of a file that is up to `SMALL_FILE_BYTES` long, and of a longer one.
const SMALL_PIECE_BYTES: usize = 8 << 10;
const LARGE_PIECE_BYTES: usize = 256 << 10;
const SMALL_FILE_BYTES: usize = 4 << 20;

/// How a file came to be kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileRole {
    Imported,
    Attached,
    /// It is the report of an acceptance, or its certificate.
    Issued,
}

impl FileRole {
    /// As JSON and the query in `Reader::files` spell it.
    pub fn id(self) -> &'static str {
        match self {
            FileRole::Imported => "imported",
            FileRole::Attached => "attached",
            FileRole::Issued => "issued",
        }
    }
}

impl FromSql for FileRole {
    fn column_result(value: ValueRef) -> FromSqlResult<FileRole> {
        let id = value.as_str()?;
        let all = [FileRole::Imported, FileRole::Attached, FileRole::Issued];
        all.into_iter().find(|role| role.id() == id).ok_or(FromSqlError::InvalidType)
    }
}

/// One line of the list of kept files.
pub struct StoredFile {
    /// The source, attachment or acceptance that kept it.
    pub record: RecordId,
    pub entry: i64,
    pub recorded_at: String,
    pub recorded_by: String,
    pub role: FileRole,
    pub name: String,
    pub sha256: String,
    /// In bytes.
    pub size: i64,
}

impl Writer<'_> {
    /// Keeps a file's bytes, unless the record has them already, and returns their hash. `open` gives them from the
    /// start each time, and `failed` words an error in reading them.
    pub fn file<R: Read>(
        &mut self,
        open: impl Fn() -> io::Result<R>,
        failed: impl Fn(io::Error) -> Error,
    ) -> Result<String> {
        let (sha256, _) = measure(open().map_err(&failed)?, &failed)?;
        if !self.reader().has_file(&sha256)? {
            self.keep_in_parts(&sha256, open().map_err(&failed)?, failed)?;
        }
        Ok(sha256)
    }

    fn keep_in_parts(&mut self, sha256: &str, file: impl Read, failed: impl Fn(io::Error) -> Error) -> Result<()> {
        each_part(file, failed, |number, part| {
            self.insert("file_parts", [text(sha256), Integer(number), Blob(part)])?;
            Ok(())
        })
    }

    /// As `file`, for one that may come again with more rows. It is cut where its contents say, so that the pieces
    /// which have not changed are the same, and are kept once.
    pub fn growing_file<R: Read>(
        &mut self,
        open: impl Fn() -> io::Result<R>,
        failed: impl Fn(io::Error) -> Error,
    ) -> Result<String> {
        let (sha256, size) = measure(open().map_err(&failed)?, &failed)?;
        if self.reader().has_file(&sha256)? {
            return Ok(sha256);
        }
        if size <= SMALL_PIECE_BYTES {
            self.keep_in_parts(&sha256, open().map_err(&failed)?, failed)?;
            return Ok(sha256);
        }
        let usual = if size <= SMALL_FILE_BYTES { SMALL_PIECE_BYTES } else { LARGE_PIECE_BYTES };
        let pieces = StreamCDC::new(open().map_err(&failed)?, usual / 2, usual, usual * 4);
        for (number, piece) in (1..).zip(pieces) {
            let piece = piece.map_err(|error| failed(error.into()))?.data;
            let piece_sha256 = model::sha256(&piece);
            if !self.reader().exists("SELECT 1 FROM file_parts WHERE sha256 = ?", [&piece_sha256])? {
                self.insert("file_parts", [text(&piece_sha256), Integer(1), Blob(&piece)])?;
            }
            self.insert("file_pieces", [text(&sha256), Integer(number), text(&piece_sha256)])?;
        }
        Ok(sha256)
    }

    /// As `file`, for bytes in memory.
    pub fn bytes(&mut self, bytes: &[u8]) -> Result<String> {
        self.file(|| Ok(bytes), |error| Error::reading(Path::new(""), &error))
    }
}

/// A file's hash and its size.
fn measure(file: impl Read, failed: impl Fn(io::Error) -> Error) -> Result<(String, usize)> {
    let mut hasher = Sha256::new();
    let mut size = 0;
    each_part(file, failed, |_, part| {
        hasher.update(part);
        size += part.len();
        Ok(())
    })?;
    Ok((hex(&hasher.finalize()), size))
}

/// Gives `take` each part with its number, from 1. An empty file has one empty part.
fn each_part(
    mut file: impl Read,
    failed: impl Fn(io::Error) -> Error,
    mut take: impl FnMut(i64, &[u8]) -> Result<()>,
) -> Result<()> {
    let mut part = Vec::new();
    for number in 1.. {
        part.clear();
        file.by_ref().take(PART_BYTES).read_to_end(&mut part).map_err(&failed)?;
        if part.is_empty() && number > 1 {
            break;
        }
        take(number, &part)?;
    }
    Ok(())
}

impl Reader<'_> {
    fn has_file(self, sha256: &str) -> Result<bool> {
        let sql = "SELECT 1 FROM file_parts WHERE sha256 = ?1 UNION ALL SELECT 1 FROM file_pieces WHERE sha256 = ?1";
        self.exists(sql, [sha256])
    }

    /// In the order kept. An imported file is listed once for each entry that took records from it.
    pub fn files(self) -> Result<Vec<StoredFile>> {
        let sql = "SELECT record, entry, recorded_at, recorded_by, role, name, sha256,
               coalesce((SELECT sum(length(content)) FROM file_parts AS p WHERE p.sha256 = kept.sha256),
                 (SELECT sum(length(content)) FROM file_pieces AS c JOIN file_parts AS p ON p.sha256 = c.piece_sha256
                   WHERE c.sha256 = kept.sha256))
             FROM (SELECT min(record) AS record, entry, 'imported' AS role, name, sha256 FROM sources \
               GROUP BY entry, name, sha256
               UNION ALL SELECT record, entry, 'attached', name, sha256 FROM attachments
               UNION ALL SELECT record, entry, 'issued', lot || '.pdf', sha256 FROM acceptances
               UNION ALL SELECT record, entry, 'issued', 'IHC-' || number || '.pdf', sha256 FROM certificates) AS kept
             JOIN journal USING (entry) ORDER BY record";
        self.list(sql, [], read_stored_file)
    }

    /// Gives the bytes that `record` kept, part by part, and fails if they no longer have their hash.
    pub fn file(self, record: RecordId, sha256: &str, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let unreadable = || Error::Unreadable { record, column: "content" };
        let sql = if self.exists("SELECT 1 FROM file_parts WHERE sha256 = ?", [sha256])? {
            "SELECT content FROM file_parts WHERE sha256 = ? ORDER BY part"
        } else {
            "SELECT content FROM file_pieces AS c JOIN file_parts AS p ON p.sha256 = c.piece_sha256
             WHERE c.sha256 = ? ORDER BY c.part, p.part"
        };
        let mut query = self.connection.prepare_cached(sql)?;
        let mut rows = query.query([sha256])?;

        let mut hasher = Sha256::new();
        while let Some(row) = rows.next()? {
            let part = row.get_ref(0)?.as_blob().map_err(|_| unreadable())?;
            hasher.update(part);
            take(part)?;
        }
        if hex(&hasher.finalize()) != sha256 {
            return Err(unreadable());
        }
        Ok(())
    }

    /// As `file`, all at once.
    pub fn bytes(self, record: RecordId, sha256: &str) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.file(record, sha256, |part| {
            bytes.extend_from_slice(part);
            Ok(())
        })?;
        Ok(bytes)
    }
}

fn read_stored_file(row: &Row) -> rusqlite::Result<StoredFile> {
    let (record, entry, recorded_at, recorded_by, role, name, sha256, size) = row.try_into()?;
    Ok(StoredFile { record, entry, recorded_at, recorded_by, role, name, sha256, size })
}
