//! A lot's timeline as people are shown it: its events, its tests and its releases, in order.

use super::{stamp::Stamp, timeline::Timeline};
use crate::{
    model::Text,
    rules::pack::{Event, Registry},
};

/// What a milestone is of.
#[derive(Clone, Debug)]
pub enum Happening {
    Event(Event),
    /// The tests of the lot's own specimens.
    Tests,
    /// The release of the stage with this id.
    Release(String),
}

impl Happening {
    /// As JSON gives it.
    pub fn id(&self) -> &'static str {
        match self {
            Happening::Event(event) => event.id(),
            Happening::Tests => "tests",
            Happening::Release(_) => "release",
        }
    }
}

pub struct Milestone {
    pub happening: Happening,
    pub name: Text,
    pub first: Stamp,
    pub last: Stamp,
    /// The stretches that it took up: each run of the steam, and for anything else each of its times alone.
    pub stretches: Vec<(Stamp, Stamp)>,
}

impl Milestone {
    /// Its time, or its first and its last.
    pub fn when(&self) -> Text {
        if self.first.at == self.last.at {
            Text::of(self.first)
        } else {
            t!("story.from_to", first = self.first, last = self.last)
        }
    }
}

impl Timeline {
    /// In order of their days. Those of one day are in order of time, unless a bare date leaves that open.
    pub fn milestones(&self, registry: &Registry) -> Vec<Milestone> {
        let instants = |times: &[Stamp]| times.iter().map(|time| (*time, *time)).collect();
        let mut milestones = Vec::new();
        for event in self.events() {
            let stretches = match event {
                Event::Steam => self.steam.iter().map(|run| (run.start, run.end)).collect(),
                _ => instants(self.times(event)),
            };
            milestones.extend(milestone(Happening::Event(event), event.title(), stretches));
        }
        milestones.extend(milestone(Happening::Tests, t!("story.title_tests"), instants(&self.tests)));
        for (stage, at) in &self.releases {
            let name = t!("story.title_release", stage = registry.stage_name(stage));
            milestones.extend(milestone(Happening::Release(stage.clone()), name, instants(&[*at])));
        }

        milestones.sort_by_key(|milestone| milestone.first.day());
        for day in milestones.chunk_by_mut(|a, b| a.first.day() == b.first.day()) {
            if !day.iter().any(|milestone| milestone.first.whole_day) {
                day.sort_by_key(|milestone| milestone.first.at);
            }
        }
        milestones
    }
}

/// None if it has no time.
fn milestone(happening: Happening, name: Text, stretches: Vec<(Stamp, Stamp)>) -> Option<Milestone> {
    let first = stretches.iter().map(|(start, _)| *start).min()?;
    let last = stretches.iter().map(|(_, end)| *end).max()?;
    Some(Milestone { happening, name, first, last, stretches })
}
