//! Files for people: reports, the dossier, exports and blank ledgers.

pub mod dossier;
pub mod export;
pub mod forms;
pub mod report;
pub mod template;
