//! Every write of rows, and of the files attached to them. Rows go in only through `import`, whether they come from
//! files, are typed (`log`) or are corrected (`amend`).

pub mod amend;
mod answer;
pub mod attach;
pub mod import;
pub mod log;
