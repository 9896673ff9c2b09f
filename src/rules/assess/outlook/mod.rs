//! What falls due next: samples during a pour, tests of specimens already cast, and the end of the steam.
//!
//! It is a guide for the site, and changes no finding.

mod sampling;
mod steam;

pub use sampling::Sampling;
pub use steam::Steam;

use crate::{
    model::{Group, Moment, Purpose, Test, Text},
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

/// A group that is cast, and not yet tested.
pub struct Waiting {
    pub group: String,
    pub test: Test,
    pub purpose: Purpose,
    pub cast_at: Option<Moment>,
    pub text: Text,
}

impl Waiting {
    fn new(group: &Group) -> Waiting {
        let cast_at = group.cast_at();
        let mut about = vec![Text::of(group.test), Text::of(group.purpose)];
        if let Some(at) = cast_at {
            about.push(t!("finding.cast_at", at));
        }
        let text = t!("finding.awaiting", group = group.id, about = Text::list(about));
        Waiting { group: group.id.clone(), test: group.test, purpose: group.purpose, cast_at, text }
    }
}

/// `assessment` is the one that was made from `case`.
pub fn look_ahead(registry: &Registry, case: &LotCase, assessment: &Assessment) -> Outlook {
    let waiting = assessment.groups.iter().filter(|valued| valued.is_waiting());
    Outlook {
        sampling: assessment.findings.iter().filter_map(|one| sampling::next(case, &assessment.groups, one)).collect(),
        waiting: waiting.map(|valued| Waiting::new(&valued.group)).collect(),
        steam: steam::progress(registry, case),
    }
}
