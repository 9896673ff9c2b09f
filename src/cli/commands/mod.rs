//! A file to each group of commands. A command calls one use case and shows the result; it decides nothing itself.

pub mod accounts;
pub mod amend;
pub mod analysis;
pub mod auditor;
pub mod check;
pub mod decide;
pub mod demo;
pub mod details;
pub mod export;
pub mod import;
pub mod lists;
pub mod log;
pub mod ncr;
pub mod plan;
mod preview;
pub mod project;
pub mod publish;
pub mod request;
pub mod rules;
pub mod serve;
pub mod trace;
