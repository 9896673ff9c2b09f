//! Results as JSON, for scripts. `docs/commands.md` lists the fields; one that is there stays there.
//!
//! Each function gives a struct that is written field by field, in the order declared. `None` is written as null.
//! Ids, statuses and figures are the same in every language.

mod check;
mod history;
mod import;
mod log;
mod ncr;
mod parties;
mod plan;
mod preview;
mod rules;
mod trace;
mod upload;
mod values;

pub use check::{RollupJson, assessment, rollup};
pub use history::{FilesJson, files, history, leads};
pub use import::{imported, problems};
pub use log::{AnswerJson, answer};
pub use ncr::{nonconformance, nonconformances};
pub use parties::{due, project, readings, requested, requests};
pub use plan::plan;
pub use rules::rules;
pub use trace::{TraceJson, trace};
pub use upload::{imported_in_words, refused_in_words};
pub use values::{compact, owned, pretty};
