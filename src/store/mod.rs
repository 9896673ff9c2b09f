//! The project's one SQLite file. This is the only module that speaks SQL, and it knows nothing of rules.
//!
//! A `Store` is an open file. `Store::read` lends a `Reader`, which sees one moment of the record, and `Store::write`
//! lends a `Writer`, which appends one hashed journal entry. Nothing that is recorded is ever changed.
//!
//! Each layer imports only from those before it:
//!
//! 1. The format: `explain`, `tables`, `schema`, `older`, `chain`, `sweep`, `cells`, `decode`, `intent`,
//!    `lengths`, `logs` and `halt`.
//! 2. `reader` and `writer`.
//! 3. Their methods, a file to a topic: `rows`, `append`, `design`, `subjects`, `curing`, `project`, `proceedings`,
//!    `nonconformances`, `kept_files`, `column_choices`, `accounts`, `amendments`, `timings`, `history`,
//!    `clock`, `compare` and `pages`.
//! 4. `connection`, which has `Store`, and what is done to a whole file: `rest`, `stale`, `open`, `second`,
//!    `verify`, `backup`, `query`, `write`, `create`, `restore`, and `salvage` with `scavenge`.

mod accounts;
mod amendments;
mod append;
mod backup;
mod cells;
mod chain;
mod clock;
mod column_choices;
mod compare;
mod connection;
mod create;
mod curing;
mod decode;
mod design;
mod entries;
mod explain;
mod halt;
mod history;
mod intent;
mod kept_files;
mod lengths;
mod logs;
mod nonconformances;
mod older;
mod open;
mod pages;
mod proceedings;
mod project;
mod query;
mod reader;
mod requests;
mod rest;
mod restore;
mod rows;
mod salvage;
mod scavenge;
mod schema;
mod second;
mod stale;
mod subjects;
mod sweep;
mod tables;
mod timings;
mod verify;
mod write;
mod writer;

pub use accounts::Account;
pub use append::Origin;
pub use column_choices::{ColumnChoice, StoredChoice};
pub use connection::{News, Store};
pub use decode::Decode;
pub use entries::EntryFinder;
pub use halt::halt;
pub use history::{Event, EventEnd, ItemReach, Selection};
pub use intent::Intent;
pub use kept_files::{FileRole, StoredFile};
pub use nonconformances::NcrStep;
pub use proceedings::IssuedReport;
pub use reader::Reader;
pub use restore::Restored;
pub use salvage::Salvaged;
pub use timings::{DateGap, EntryTiming};
pub use writer::Writer;
