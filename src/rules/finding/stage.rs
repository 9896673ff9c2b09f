//! The findings of one stage, which one K-1 form shows and one release covers.

use super::check::Finding;
use crate::model::Status;

#[derive(Clone, Copy)]
pub struct StageFindings<'a> {
    pub id: &'a str,
    /// There is at least one.
    pub findings: &'a [Finding],
}

impl StageFindings<'_> {
    /// The worst status of its findings.
    pub fn worst(self) -> Status {
        self.findings.iter().map(|finding| finding.status).max().unwrap_or(Status::Incomplete)
    }

    /// As `worst`, but a warning counts as a pass.
    pub fn outcome(self) -> Status {
        match self.worst() {
            Status::Warn => Status::Pass,
            worst => worst,
        }
    }
}

/// The grade that a stage's own form may give.
pub enum StageGrade {
    /// The stage has the same verdict as the whole.
    AsWhole(Status),
    /// The stage passes, but gets no grade while the whole is incomplete.
    Withheld,
    /// The whole fails in another stage.
    Apart { own: Status, whole: Status },
}
