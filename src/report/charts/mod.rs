//! The charts of a lot's report, as figures. `svg` draws the same figures for a web page.

pub mod control;
pub mod curing;
pub mod pens;
pub mod svg;
pub mod timeline;
