//! One moment of the record, judged: what every use case starts from. Nothing here writes.

pub mod access;
pub mod blockers;
mod cache;
mod gather;
mod logs;
mod neighbours;
mod removed;
pub mod stage;
pub mod subject;

pub use gather::{Snapshot, registry};
pub use logs::{KeptLogs, read_log};
pub use subject::Subject;
