//! Corrections, voids and design changes that turned a failing check into one that does not fail.
//!
//! 1. The changes are gathered, entry by entry.
//! 2. Each subject that an entry touched is assessed as it stood before that entry, and after it.
//! 3. A check that failed before and not after is a lead, which also says how the check stands now.

use super::lead::{Lead, LeadKind};
use crate::{
    error::{Error, Result},
    model::{
        Amendment, Col, Lot, Made, RecordId, RuleId, Status, Supersession, Text, Word,
        ledger::{EVERY_LOT, Kind, Row, Stored},
    },
    rules::{Assessment, Finding},
    store::Reader,
    workflow::snapshot::Snapshot,
};
use std::collections::{BTreeMap, BTreeSet};

/// A lead describes at most so many of its entry's changes.
const CHANGES_DESCRIBED: usize = 5;

/// One row that was corrected or voided, or one design value that was added.
struct RowChange {
    /// The row as it was, or as it was added.
    row: Row,
    records: Vec<RecordId>,
    what: Text,
}

impl RowChange {
    fn of_amendment(amendment: &Amendment) -> RowChange {
        let Amendment { record, old, new, how, .. } = amendment;
        let mut records = vec![*record];
        if let Some((successor, _)) = new {
            records.push(*successor);
        }
        let what = t!("finding.lead_change", record, label = old.label(), how, what = amendment.what());
        RowChange { row: old.clone(), records, what }
    }

    fn of_design(stored: Stored) -> RowChange {
        let Stored { record, row, .. } = stored;
        let what = t!("finding.lead_design", record, label = row.label(), what = row.contents());
        RowChange { row, records: vec![record], what }
    }

    /// `EVERY_LOT` for a row of the whole project, such as a calibration.
    fn subject(&self) -> &str {
        self.row.get(Col::Lot).or(self.row.get(Col::Delivery)).unwrap_or(EVERY_LOT)
    }
}

/// The changes that one journal entry made.
struct EntryChanges {
    made: Made,
    changes: Vec<RowChange>,
}

pub(super) fn find(now: &Snapshot) -> Result<Vec<Lead>> {
    let mut leads = Vec::new();
    for (number, entry) in changes_by_entry(now.reader)? {
        let Some(before) = now.reader.as_of(number - 1)? else { continue };
        let Some(after) = now.reader.as_of(number)? else { continue };
        let comparison = EntryComparison { entry, before: Snapshot::new(before)?, after: Snapshot::new(after)?, now };
        for subject in comparison.subjects_touched()? {
            leads.extend(comparison.reversals(&subject)?);
        }
    }
    Ok(leads)
}

fn changes_by_entry(reader: Reader) -> Result<BTreeMap<i64, EntryChanges>> {
    let mut entries: BTreeMap<i64, EntryChanges> = BTreeMap::new();
    let mut add = |made: Made, change: RowChange| {
        entries.entry(made.entry).or_insert(EntryChanges { made, changes: Vec::new() }).changes.push(change);
    };

    let mut corrections = BTreeSet::new();
    for &kind in Kind::ALL {
        for amendment in reader.amendments(kind, &[])? {
            // A rework is on the record already, as a non-conformance.
            if amendment.how == Supersession::Reworked {
                continue;
            }
            if let Some((successor, _)) = &amendment.new {
                corrections.insert(*successor);
            }
            let change = RowChange::of_amendment(&amendment);
            add(amendment.made, change);
        }
    }

    // A lot's own design value can be laid over the project's without correcting anything.
    for (stored, made) in reader.design_history()? {
        if !corrections.contains(&stored.record) {
            add(made, RowChange::of_design(stored));
        }
    }
    Ok(entries)
}

/// One entry's changes, with the record just before it, just after it, and today.
struct EntryComparison<'a> {
    entry: EntryChanges,
    before: Snapshot<'a>,
    after: Snapshot<'a>,
    now: &'a Snapshot<'a>,
}

impl EntryComparison<'_> {
    fn subjects_touched(&self) -> Result<BTreeSet<String>> {
        let mut ids: BTreeSet<String> = self.entry.changes.iter().map(|change| change.subject().to_owned()).collect();
        for set in ids.clone() {
            ids.extend(self.before.reader.lots_of_set(&set)?.iter().map(|lot| lot.id.to_string()));
        }
        let touches_all = ids.remove(EVERY_LOT);
        if touches_all {
            ids.extend(self.before.subjects()?.iter().map(|subject| subject.id().to_owned()));
        }
        Ok(ids)
    }

    /// A lead for each of the subject's checks that failed before the entry, and not after it.
    fn reversals(&self, subject: &str) -> Result<Vec<Lead>> {
        let Some(before) = assess(&self.before, subject)? else { return Ok(Vec::new()) };
        if before.count(Status::Fail) == 0 {
            return Ok(Vec::new());
        }
        let after = assess(&self.after, subject)?;
        let now = assess(self.now, subject)?;
        let changes = self.changes_bearing_on(subject)?;

        let mut leads = Vec::new();
        for finding in before.findings.iter().filter(|finding| finding.status == Status::Fail) {
            let rule = &finding.rule.id;
            if status_of(after.as_ref(), rule) != Some(Status::Fail) {
                leads.push(self.lead(subject, finding, status_of(now.as_ref(), rule), &changes));
            }
        }
        Ok(leads)
    }

    /// Its own changes, its design set's and the project's; and, for a lot in a pool, those to any specimens.
    fn changes_bearing_on(&self, subject: &str) -> Result<Vec<&RowChange>> {
        let lot = self.before.reader.find::<Lot>(subject)?;
        let is_pooled = lot.as_ref().is_some_and(|lot| lot.pool.is_some());
        let set = self.after.reader.find::<Lot>(subject)?.or(lot).and_then(|lot| lot.design_set);
        let owners = [Some(subject), Some(EVERY_LOT), set.as_deref()];
        let bears = |change: &&RowChange| {
            owners.contains(&Some(change.subject())) || (is_pooled && change.row.kind == Kind::Specimens)
        };
        Ok(self.entry.changes.iter().filter(bears).collect())
    }

    /// `status_now` is none if the check, or its subject, is no longer there.
    fn lead(&self, subject: &str, failed: &Finding, status_now: Option<Status>, changes: &[&RowChange]) -> Lead {
        let made = &self.entry.made;
        let outcome = match status_now {
            Some(status) => status.name(),
            None => t!("finding.lead_gone"),
        };
        let message = t!(
            "finding.lead_reversal",
            name = failed.rule.name,
            item = failed.rule.id,
            entry = made.entry,
            by = made.by,
            at = made.at,
            outcome,
            reason = made.reason.as_deref().unwrap_or("—"),
            what = Text::clauses(changes.iter().take(CHANGES_DESCRIBED).map(|change| &change.what))
        );
        let records = changes.iter().flat_map(|change| &change.records).copied().collect();
        Lead::new(LeadKind::FailUndone, subject, records, message).in_entry(made.entry)
    }
}

/// None if there was no such subject at that moment.
fn assess(snapshot: &Snapshot, id: &str) -> Result<Option<Assessment>> {
    match snapshot.subject(id) {
        Ok(subject) => snapshot.assess(&subject).map(Some),
        Err(Error::Refused(_)) => Ok(None),
        Err(error) => Err(error),
    }
}

/// None if there is no assessment, or it has no such check.
fn status_of(assessment: Option<&Assessment>, rule: &RuleId) -> Option<Status> {
    assessment?.findings.iter().find(|finding| finding.rule.id == *rule).map(|finding| finding.status)
}
