//! Every write of rows, and of the files attached to them.

pub mod amend;
pub mod attach;
pub mod import;
pub mod log;
