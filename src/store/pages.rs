//! Whether the file's pages and indexes are sound. The rules find rows through indexes, so one that had lost an
//! entry would hide a reading that the hashes still vouch for.
//!
//! On a long curing log, SQLite's own way of matching an index to its rows takes longer than all the hashing. So there
//! SQLite checks the structure of every page, and the index is matched to the rows here.

use super::{
    reader::Reader,
    schema,
    sweep::{RowVisitor, SweptRow, sweep},
};
use crate::{error::Result, model::RecordId};
use std::hash::{BuildHasher, Hasher, RandomState};

pub(super) const LOG: &str = "curing_readings";
const LOG_INDEX: &str = "curing_readings_by_sensor";

/// In place of a table's name, this has a check look at the whole file and stop at one fault.
const WHOLE_FILE: &str = "1";

/// The check of one file. Its two halves, `of_pages` and the `sum_of_rows`, may be done on two connections at once.
pub(super) struct PageCheck {
    /// True if SQLite matches the log's index to its rows too.
    is_left_to_sqlite: bool,
    secret: RandomState,
    /// The last record that both connections see.
    last_record: RecordId,
}

/// What the pages and indexes show by themselves.
pub(super) enum Pages {
    /// The first fault in SQLite's words, or the name of the log's index.
    Fault(String),
    /// With the sum of the keys in the log's index, unless SQLite has matched those.
    Sound(Option<u64>),
}

impl Pages {
    /// `of_rows` is the check's other half. None if all is sound.
    pub fn fault(self, of_rows: Option<KeySum>) -> Option<String> {
        match self {
            Pages::Fault(fault) => Some(fault),
            Pages::Sound(of_index) => (of_index != of_rows.map(|keys| keys.sum)).then(|| LOG_INDEX.to_owned()),
        }
    }
}

impl PageCheck {
    pub fn new(reader: Reader) -> Result<PageCheck> {
        Ok(PageCheck {
            is_left_to_sqlite: schema::is_small(reader.connection)? || !reader.log_has_only_its_usual_index()?,
            secret: RandomState::new(),
            // A journal that cannot be read is a fault of its own.
            last_record: reader.last_record().unwrap_or(RecordId::MAX),
        })
    }

    pub fn of_pages(&self, reader: Reader) -> Result<Pages> {
        if self.is_left_to_sqlite {
            return Ok(reader.fault("integrity_check", WHOLE_FILE)?.map_or(Pages::Sound(None), Pages::Fault));
        }
        if let Some(fault) = reader.fault("quick_check", WHOLE_FILE)? {
            return Ok(Pages::Fault(fault));
        }
        let sql = "SELECT name FROM main.sqlite_schema WHERE type = 'table' AND name <> ?";
        for table in reader.list(sql, [LOG], |row| row.get::<_, String>(0))? {
            if let Some(fault) = reader.fault("integrity_check", &format!("'{}'", table.replace('\'', "''")))? {
                return Ok(Pages::Fault(fault));
            }
        }
        let sql = format!("SELECT sweep(record, lot, sensor, at) FROM {LOG} INDEXED BY {LOG_INDEX}");
        let keys = sweep(reader.connection, &sql, [], self.empty_sum())?;
        Ok(if keys.out_of_order { Pages::Fault(LOG_INDEX.to_owned()) } else { Pages::Sound(Some(keys.sum)) })
    }

    /// An empty sum, for whoever reads the log's rows to add them to. None where SQLite matches those.
    pub fn sum_of_rows(&self) -> Option<KeySum> {
        (!self.is_left_to_sqlite).then(|| self.empty_sum())
    }

    fn empty_sum(&self) -> KeySum {
        KeySum { secret: self.secret.clone(), last_record: self.last_record, ..KeySum::default() }
    }
}

impl Reader<'_> {
    fn log_has_only_its_usual_index(self) -> Result<bool> {
        let sql = "SELECT group_concat(sql) FROM sqlite_schema WHERE type = 'index' AND tbl_name = ? COLLATE NOCASE";
        let indexes: Option<String> = self.connection.query_row(sql, [LOG], |row| row.get(0))?;
        Ok(indexes == Some(format!("CREATE INDEX {LOG_INDEX} ON {LOG} (lot, sensor, at)")))
    }

    fn fault(self, check: &str, table: &str) -> Result<Option<String>> {
        let sql = format!("PRAGMA main.{check}({table})");
        let found: String = self.connection.query_row(&sql, [], |row| row.get(0))?;
        Ok(schema::fault_in(&found))
    }
}

/// A sum over the log's keys and numbers, under a secret that no file can know beforehand.
#[derive(Default)]
pub(super) struct KeySum {
    secret: RandomState,
    /// Later records are left out of the sum.
    last_record: RecordId,
    sum: u64,
    /// True once a key has come before a lesser one.
    out_of_order: bool,
    /// Room for the key in hand. It and `previous_key` change places, so that no row allocates.
    key: Vec<u8>,
    previous_key: Vec<u8>,
}

impl RowVisitor for KeySum {
    fn visit(&mut self, row: &SweptRow) -> Result<()> {
        self.add(row, 1)
    }
}

impl KeySum {
    /// The row begins with its record, and has the lot, the sensor and the time from the column `lot` on.
    pub fn add(&mut self, row: &SweptRow, lot: usize) -> Result<()> {
        // The lot, the sensor and the time, then the record: bytes that sort as the index does.
        self.key.clear();
        for column in lot..lot + 3 {
            self.key.extend_from_slice(row.get_raw(column).as_bytes().unwrap_or_default());
            self.key.push(0);
        }
        let record: RecordId = row.get(0)?;
        self.key.extend_from_slice(&record.to_be_bytes());

        if record <= self.last_record {
            let mut hasher = self.secret.build_hasher();
            hasher.write(&self.key);
            self.sum = self.sum.wrapping_add(hasher.finish());
        }

        self.out_of_order = self.out_of_order || self.previous_key > self.key;
        std::mem::swap(&mut self.key, &mut self.previous_key);
        Ok(())
    }
}
