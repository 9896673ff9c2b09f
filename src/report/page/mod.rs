//! The page machinery. Lengths are in points, measured from the top left.
//!
//! A document becomes a PDF in these steps:
//!
//! 1. Its author fills a `document` with blocks: text, tables of `cell`s, and figures of `shape`s in some `style`.
//! 2. `strips` breaks text and grids into lines, measured in the `fonts`.
//! 3. `layout` flows the strips on to pages, between the head and the foot that `margins` draws.
//! 4. `paint` turns each page's shapes into PDF operations, while `subset` cuts the fonts down.
//! 5. `pdf` writes the file, as a `printed`.
//!
//! `xlsx` writes the same blocks as a workbook, and `binder` joins finished PDFs into one.

pub mod binder;
pub mod cell;
pub mod document;
pub mod fonts;
pub mod layout;
mod margins;
mod paint;
pub mod pdf;
pub mod picture;
pub mod printed;
pub mod shape;
pub mod strips;
pub mod style;
mod subset;
pub mod xlsx;
