//! Corrections, voids and design changes that ended a check's failure, or its want of points.
//!
//! Each entry that made such `changes` gets a `comparison` of the record before and after it. `plain` corrections are
//! passed over where they cannot have ended anything.

use super::{
    changes::{self, EntryChanges},
    comparison::{EntryComparison, Today, assess, assess_noting, statuses},
    dilutions::Suspects,
    lead::Lead,
    plain::{self, Effect},
    scope::Scope,
};
use crate::{
    error::Result,
    workflow::snapshot::{KeptLogs, Snapshot, subject},
};
use std::mem;

/// `suspects` is shown each subject as it was before a change, and told of each failure that one ended.
pub(super) fn find(now: &Snapshot, scope: &Scope, suspects: &mut Suspects) -> Result<Vec<Lead>> {
    let search = Search { now, scope, logs: KeptLogs::default(), today: Today::new(now) };
    let mut leads = Vec::new();
    let mut mending: Vec<EntryChanges> = Vec::new();
    for entry in changes::by_entry(now.reader, scope)? {
        let effect = search.effect(&entry)?;
        if effect != Effect::NothingWorse || !mending.last().is_some_and(|last| follows(&entry, last)) {
            leads.extend(search.in_run(&mem::take(&mut mending), suspects)?);
        }
        match effect {
            Effect::NothingBetter => {}
            Effect::NothingWorse => mending.push(entry),
            Effect::Unknown => leads.extend(search.in_entry(&entry, suspects)?),
        }
    }
    leads.extend(search.in_run(&mending, suspects)?);
    Ok(leads)
}

/// Whether it is the very next entry, and on the same subject.
fn follows(entry: &EntryChanges, last: &EntryChanges) -> bool {
    entry.made.entry == last.made.entry + 1 && entry.changes[0].subject() == last.changes[0].subject()
}

/// What the looks at all the entries share.
struct Search<'a> {
    now: &'a Snapshot<'a>,
    scope: &'a Scope,
    logs: KeptLogs,
    today: Today<'a>,
}

impl Search<'_> {
    /// None if there is no such entry.
    fn after(&self, entry: i64) -> Result<Option<Snapshot<'_>>> {
        self.now.reader.as_of(entry)?.map(|reader| Snapshot::keeping(reader, &self.logs)).transpose()
    }

    fn effect(&self, entry: &EntryChanges) -> Result<Effect> {
        if plain::corrects_values(entry)
            && let Some(after) = self.after(entry.made.entry)?
        {
            return plain::effect(entry, &after);
        }
        Ok(Effect::Unknown)
    }

    /// For a run of entries on one lot, none of which made anything worse. If its checks stand after them as they did
    /// before, they did so throughout; otherwise each half is looked into.
    fn in_run(&self, run: &[EntryChanges], suspects: &mut Suspects) -> Result<Vec<Lead>> {
        let [first, .., last] = run else {
            return run.first().map_or(Ok(Vec::new()), |only| self.in_entry(only, suspects));
        };
        let id = first.changes[0].subject();
        if let Some(before) = self.after(first.made.entry - 1)?
            && let Some(after) = self.after(last.made.entry)?
            && let Some(subject) = subject::exactly(before.reader, id)?
            && statuses(Some(assess_noting(&before, &subject, suspects)?)) == statuses(assess(&after, id)?)
        {
            return Ok(Vec::new());
        }
        let (earlier, later) = run.split_at(run.len() / 2);
        let mut leads = self.in_run(earlier, suspects)?;
        leads.extend(self.in_run(later, suspects)?);
        Ok(leads)
    }

    fn in_entry(&self, entry: &EntryChanges, suspects: &mut Suspects) -> Result<Vec<Lead>> {
        let Some(before) = self.after(entry.made.entry - 1)? else { return Ok(Vec::new()) };
        let Some(after) = self.after(entry.made.entry)? else { return Ok(Vec::new()) };
        EntryComparison { entry, scope: self.scope, before, after, today: &self.today }.leads(suspects)
    }
}
