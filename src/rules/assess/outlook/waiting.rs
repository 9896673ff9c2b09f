//! Specimens between their casting and their test.

use crate::{
    model::{Curing, Group, Lot, LotId, Moment, Party, Purpose, SpecimenCuring, Test, Text, time},
    rules::finding::Assessment,
};
use chrono::{Days, NaiveDate};

/// The age at which specimens that are not steamed are tested (JTG F80/1-2017 D.0.1, M.0.1).
const STANDARD_AGE: Days = Days::new(28);

/// A group that is cast, and not yet tested.
pub struct Waiting {
    pub group: String,
    pub lot: LotId,
    pub test: Test,
    pub purpose: Purpose,
    pub party: Party,
    pub cast_at: Option<Moment>,
    /// None where the day depends on work that is still to come.
    pub due_on: Option<NaiveDate>,
    /// The day, or what it waits for.
    pub due: Text,
    pub text: Text,
}

/// Those of the lot's pool that are wanted, the contractor's first.
pub fn waiting(lot: &Lot, assessment: &Assessment, is_wanted: impl Fn(&Group) -> bool) -> Vec<Waiting> {
    let groups = assessment.groups.iter().chain(assessment.spot_groups.iter());
    let groups = groups.filter(|valued| is_wanted(&valued.group) && valued.is_waiting());
    groups.map(|valued| Waiting::new(&valued.group, lot, assessment)).collect()
}

impl Waiting {
    fn new(group: &Group, lot: &Lot, assessment: &Assessment) -> Waiting {
        let (due_on, due) = due(group, lot, assessment);
        let mut about = vec![Text::of(group.test), Text::of(group.purpose)];
        about.extend((group.party == Party::Supervisor).then(|| t!("parties.spot_check")));
        about.extend(group.cast_at().map(|at| t!("finding.cast_at", at = time::brief(at))));
        about.push(due.clone());
        Waiting {
            group: group.id.clone(),
            lot: group.lot.clone(),
            test: group.test,
            purpose: group.purpose,
            party: group.party,
            cast_at: group.cast_at(),
            due_on,
            due,
            text: t!("finding.awaiting", group = group.id, about = Text::list(about)),
        }
    }
}

/// The day that the ledger sets; else the day that the steam ended, for acceptance groups that share it; else 28 days.
fn due(group: &Group, lot: &Lot, assessment: &Assessment) -> (Option<NaiveDate>, Text) {
    let on = |day: NaiveDate| (Some(day), t!("parties.due_on", day));
    if let Some(day) = group.due_on {
        return on(day);
    }
    if group.purpose != Purpose::Acceptance {
        return (None, t!("parties.due_before", step = group.purpose));
    }
    if lot.curing == Curing::Steam && group.curing == SpecimenCuring::WithStructure && group.test != Test::Grout {
        // Another lot of the pool has a steam of its own.
        let ended = assessment.timeline.steam.iter().rfind(|run| run.is_whole && run.has_ended && group.lot == lot.id);
        return ended.map_or_else(|| (None, t!("parties.due_after_steam")), |run| on(run.end.day()));
    }
    let day = group.cast_at().and_then(|cast| cast.date_naive().checked_add_days(STANDARD_AGE));
    day.map_or_else(|| (None, t!("parties.due_at_age")), on)
}
