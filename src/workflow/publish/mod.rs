//! Files for people. Each is made from one snapshot, and nothing is recorded in making it.
//!
//! - `report`: one subject's report, K-1 workbook or field sheet.
//! - `dossier`: every report, and the volume that binds them.
//! - `handover`: a request's form, and a lot's hand-over certificate. `moulds`: labels for its specimens.
//! - `export`: the records in force, as a ledger. `table`: the answer to a question, likewise.
//! - `template`: blank ledgers to fill in.
//! - `forms`: the project's own titles, logo and signature lines. Setting these is the one write here.

pub mod dossier;
pub mod export;
pub mod forms;
pub mod handover;
pub mod moulds;
pub mod pool;
pub mod report;
pub mod table;
pub mod template;
