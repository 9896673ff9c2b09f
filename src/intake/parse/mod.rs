//! One cell's text to a number, a time, a unit, an id or a word.
//!
//! Nothing here sees a second cell. Text that can be read in several ways is returned with all of them, as a
//! `Numeral` or a `Day`, for the caller to settle.

pub mod number;
pub mod time;
pub mod unit;
pub mod words;
