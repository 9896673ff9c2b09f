//! Where a sheet's data is, which ledger it is, and what each column is. It sees only a sheet's first lines.
//!
//! 1. `sheets` picks the reading of a text file, with `spacing` for a log that has no separator, and the sheets and
//!    kinds that the user's `options` allow.
//! 2. `search` parts the lines into a preamble, a header and data. It finds a log's data first, as a `block` of rows
//!    that share a shape, and any other ledger by its headings. For each way to part them:
//!    - `header_rows` and `table` make a `Field` of each column, with its `heading` and its `contents`;
//!    - `preamble` reads what the lines above say;
//!    - `columns` says what each field would be in a kind of ledger, and for what `reason`, with `logger` for a log;
//!    - `kinds` chooses among those plans.
//! 3. `faults` lists what keeps the header that was found from being read, and the columns that are in doubt.

mod block;
mod columns;
mod contents;
mod faults;
mod field;
mod header;
mod header_rows;
mod heading;
mod kinds;
mod logger;
mod options;
mod plan;
mod preamble;
mod reason;
mod scale;
mod search;
mod sheets;
mod spacing;
mod table;

pub use block::{Block, CellShape};
pub use contents::{Contents, may_be_a_temperature};
pub use faults::header_faults;
pub use field::Field;
pub use header::Header;
pub use heading::{Heading, SERIES};
pub use logger::{RowQuantities, is_fault_word, names_a_mean, names_devices, scale_in, speaks_of_fahrenheit};
pub use options::{ItemUse, LayoutContext, Options};
pub use plan::ColumnPlan;
pub use preamble::{scale_stated_in, serial_in};
pub use reason::ColumnReason;
pub use sheets::{SheetOrigin, header_of, sheets_of};
pub use table::is_key;
