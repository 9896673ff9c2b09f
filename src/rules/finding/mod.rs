//! What the rules conclude: a `Point` for each reading, a `Finding` for each rule, an `Assessment` for each subject.
//!
//! The terminal, JSON, the pages and the PDF show these, and decide or round nothing themselves. Only `rules` can make
//! or worsen a finding.

mod abridged;
mod accounts;
mod assessment;
mod check;
mod making;
mod note;
mod point;
mod shared;
mod stage;
mod standing;
mod trail;

pub use accounts::SetAside;
pub use assessment::Assessment;
pub use check::{Finding, Shortage, Spot};
pub use point::Point;
pub use stage::{StageFindings, StageGrade};
pub use standing::Overturn;
