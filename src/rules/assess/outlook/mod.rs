//! What falls due next: samples during a pour, tests of specimens already cast, and the end of the steam.
//!
//! It is a guide for the site, and changes no finding.

mod sampling;
mod steam;
mod waiting;

pub use sampling::Sampling;
pub use steam::Steam;
pub use waiting::{Waiting, waiting};

use crate::{
    model::Text,
    rules::{evidence::LotCase, finding::Assessment, pack::Registry},
};

#[derive(Default)]
pub struct Outlook {
    pub sampling: Vec<Sampling>,
    pub waiting: Vec<Waiting>,
    /// None unless a steam cure is running.
    pub steam: Option<Steam>,
}

impl Outlook {
    /// All of it, a sentence to a line.
    pub fn lines(&self) -> impl Iterator<Item = &Text> {
        let sampling = self.sampling.iter().map(|due| &due.text);
        let waiting = self.waiting.iter().map(|group| &group.text);
        sampling.chain(waiting).chain(self.steam.iter().map(|steam| &steam.text))
    }
}

/// `assessment` is the one that was made from `case`.
pub fn look_ahead(registry: &Registry, case: &LotCase, assessment: &Assessment) -> Outlook {
    Outlook {
        sampling: assessment.findings.iter().filter_map(|one| sampling::next(case, &assessment.groups, one)).collect(),
        waiting: waiting(&case.own.lot, assessment, |_| true),
        steam: steam::progress(registry, case),
    }
}
