//! Bytes to rows: files as sites keep them, read into the ledgers' own columns. `docs/ledgers.md` is its manual.
//!
//! Nothing here knows the database. What a cell means for its item, and whether its lot exists, the workflow decides.

mod cells;
mod columns;
pub mod curve;
mod delimited;
mod encoding;
mod header;
mod heading;
mod input;
mod ledger;
pub mod limits;
mod logger;
pub mod number;
mod options;
mod rows;
mod sheet;
mod survey;
pub mod time;
pub mod unit;
mod workbook;

pub use cells::{Written, converted, out_of_range};
pub use heading::Heading;
pub use input::Input;
pub use ledger::{Ledger, open};
pub use options::{DecimalMark, ItemUse, Options};
pub use rows::{Draft, RowPosition};
