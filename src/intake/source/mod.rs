//! Bytes to lines of text cells. Nothing here knows what a heading or a cell means.
//!
//! 1. `folder` lists the files in a folder, and `input` opens one.
//! 2. `file_type` tells a workbook, a web page or JSON by its first bytes, and has `workbook` or `json` read it whole.
//! 3. Any other file is separated text. `encoding` lists the encodings that it may be in, and the caller tries each
//!    with each separator, as a `Delimited`, which is streamed; or, failing those, as a `SpacedText`.
//! 4. Either way the result is an `InputSheet` of `SheetLine`s, within `limits`.

mod delimited;
mod encoding;
mod file_type;
mod folder;
mod input;
mod json;
pub mod limits;
mod line;
mod sheet;
mod spaced;
mod text_lines;
mod workbook;

pub use delimited::{Delimited, SEPARATORS};
pub use encoding::encodings_to_try;
pub use file_type::structured_sheets;
pub use folder::FolderListing;
pub use input::Input;
pub use line::{SheetLine, letter};
pub use sheet::InputSheet;
pub use spaced::SpacedText;
pub use text_lines::SPACES;
