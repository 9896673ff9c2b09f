//! Where a sheet's header is, which ledger it heads, and what each column is. It sees only a sheet's first lines.
//!
//! 1. `sheets` picks the reading of a text file, and the sheets and kinds that the user's `options` allow.
//! 2. `header` tries each line as the start of the header, and keeps the best. For each line:
//!    - `header_rows` says which lines belong with it, and makes a `Field` of each column, with its `heading`;
//!    - `preamble` reads what the lines above it say;
//!    - `columns` says what each field would be in each kind of ledger, as a `ColumnPlan`, with `logger` for a log;
//!    - `kinds` chooses among the plans.
//! 3. `faults` lists what keeps the header that was found from being read.

mod columns;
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
mod sheets;

pub use faults::header_faults;
pub use field::Field;
pub use header::Header;
pub use heading::{Heading, SERIES};
pub use options::{ItemUse, LayoutContext, Options};
pub use plan::ColumnPlan;
pub use sheets::{SheetOrigin, header_of, sheets_of};
