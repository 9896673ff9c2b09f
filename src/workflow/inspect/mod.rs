//! Answers that write nothing. Each takes a `Snapshot`, and returns plain data for a front end to show.

pub mod audit;
pub mod board;
pub mod check;
pub mod due;
mod halves;
pub mod history;
pub mod readings;
pub mod trace;
