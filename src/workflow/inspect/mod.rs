//! Answers that write nothing.

pub mod audit;
pub mod board;
pub mod check;
pub mod history;
pub mod trace;
