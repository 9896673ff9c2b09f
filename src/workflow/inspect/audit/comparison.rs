//! The leads on one entry's corrections, voids and design changes.
//!
//! 1. Each subject that an entry's `changes` touched is assessed as it stood before that entry, and after it.
//! 2. A check that failed before and not after is a lead, which also says how the check stands now. So is one that a bad
//!    result or a contradiction held back or made warn, until that was changed.
//! 3. The checks that lacked points before, and after it no longer need them, are one more lead.

use super::{
    changes::{EntryChanges, RowChange},
    dilutions::Suspects,
    lead::{Lead, LeadKind},
    scope::Scope,
};
use crate::{
    error::Result,
    model::{
        Col, Lot, RecordId, RuleId, Status, Text, Word,
        ledger::{EVERY_LOT, Kind},
    },
    rules::{Assessment, Finding},
    workflow::snapshot::{Snapshot, Subject, subject},
};
use std::{
    cell::RefCell,
    collections::{BTreeMap, BTreeSet, HashMap},
};

/// A lead describes at most so many of its entry's changes, and of the checks whose need was lowered.
const MOST_DESCRIBED: usize = 5;

type Statuses = BTreeMap<RuleId, Status>;

/// Empty for a subject that is not there.
pub(super) fn statuses(assessment: Option<Assessment>) -> Statuses {
    assessment.iter().flat_map(|one| &one.findings).map(|finding| (finding.rule.id.clone(), finding.status)).collect()
}

/// How the checks stand now. A subject is assessed once, however many leads it has.
pub(super) struct Today<'a> {
    now: &'a Snapshot<'a>,
    subjects: RefCell<HashMap<String, Statuses>>,
}

impl<'a> Today<'a> {
    pub fn new(now: &'a Snapshot<'a>) -> Today<'a> {
        Today { now, subjects: RefCell::default() }
    }

    /// None if the check, or its subject, is no longer there.
    fn status(&self, id: &str, rule: &RuleId) -> Result<Option<Status>> {
        let mut subjects = self.subjects.borrow_mut();
        if !subjects.contains_key(id) {
            subjects.insert(id.to_owned(), statuses(assess(self.now, id)?));
        }
        Ok(subjects[id].get(rule).copied())
    }
}

/// One entry's changes, with the record just before it and just after it.
pub(super) struct EntryComparison<'a> {
    pub entry: &'a EntryChanges,
    pub scope: &'a Scope,
    pub before: Snapshot<'a>,
    pub after: Snapshot<'a>,
    pub today: &'a Today<'a>,
}

impl EntryComparison<'_> {
    pub fn leads(&self, suspects: &mut Suspects) -> Result<Vec<Lead>> {
        let mut leads = Vec::new();
        for id in self.subjects_touched()? {
            if let Some(subject) = subject::exactly(self.before.reader, &id)? {
                leads.extend(self.leads_on(&subject, suspects)?);
            }
        }
        Ok(leads)
    }

    /// Where a lot left a pool, the first that stayed stands for the rest.
    fn subjects_touched(&self) -> Result<BTreeSet<String>> {
        let changes = &self.entry.changes;
        let mut ids: BTreeSet<String> = changes.iter().map(|change| change.subject().to_owned()).collect();
        for set in ids.clone() {
            ids.extend(self.before.reader.lots_of_set(&set)?.iter().map(|lot| lot.id.to_string()));
        }
        if ids.remove(EVERY_LOT) {
            match self.scope {
                Scope::Project => ids.extend(self.before.subjects()?.iter().map(|subject| subject.id().to_owned())),
                Scope::Lot(bearing) => ids.extend(bearing.ids.iter().cloned()),
            }
        }
        for pool in changes.iter().filter_map(RowChange::pool_left).collect::<BTreeSet<_>>() {
            let stayed: Vec<Lot> = self.after.reader.all(&[(Col::Pool, Some(pool))])?;
            ids.extend(stayed.first().map(|lot| lot.id.to_string()));
        }
        ids.retain(|id| self.scope.reaches(id));
        Ok(ids)
    }

    fn leads_on(&self, subject: &Subject, suspects: &mut Suspects) -> Result<Vec<Lead>> {
        let id = subject.id();
        let before = assess_noting(&self.before, subject, suspects)?;
        let is_wanted =
            |finding: &&Finding| (finding.is_unmet() || is_bad_news(finding)) && self.scope.wants(id, &finding.rule);
        let unmet: Vec<&Finding> = before.findings.iter().filter(is_wanted).collect();
        if unmet.is_empty() {
            return Ok(Vec::new());
        }
        let after = assess(&self.after, id)?;
        let changes = self.changes_bearing_on(subject);
        let changed_pool = changes.iter().any(|change| change.changes_pool && change.subject() == id);

        let mut undone = Vec::new();
        let mut lowered = Vec::new();
        for was in unmet {
            let became = counterpart(after.as_ref(), was);
            if is_undone(was, became) {
                if was.status == Status::Fail || was.has_left_over() {
                    suspects.note_reversal(id, pool_of(subject), &was.rule, self.entry.made.entry);
                }
                undone.push(was);
            } else if after.is_some() && is_lowered(was, became, changed_pool) {
                lowered.push(describe_lowered(was, became));
            }
        }

        let mut leads = Vec::new();
        for was in undone {
            leads.push(self.undone(id, was, self.today.status(id, &was.rule.id)?, &changes));
        }
        if !lowered.is_empty() {
            leads.push(self.lowered(id, lowered, &changes));
        }
        Ok(leads)
    }

    /// Its own changes, its design set's and the project's; and, in a pool, those to any specimens and to its lots.
    fn changes_bearing_on(&self, subject: &Subject) -> Vec<&RowChange> {
        let pool = pool_of(subject);
        let mut owners = vec![subject.id(), EVERY_LOT];
        if let Subject::Lot(lot) = subject {
            owners.extend(lot.design_set.as_deref());
        }
        let bears = |change: &&RowChange| {
            let is_shared = change.row.kind == Kind::Specimens || change.pool_left() == pool;
            owners.contains(&change.subject()) || (pool.is_some() && is_shared)
        };
        self.entry.changes.iter().filter(bears).collect()
    }

    /// `now` is none if the check, or its subject, is no longer there.
    fn undone(&self, subject: &str, was: &Finding, now: Option<Status>, changes: &[&RowChange]) -> Lead {
        let made = &self.entry.made;
        let message = t!(
            "finding.lead_reversal",
            name = was.rule.name,
            item = was.rule.id,
            was = match was.status {
                Status::Fail => t!("finding.lead_failed"),
                Status::Warn => t!("story.lead_warned"),
                _ if was.is_doubted() => t!("story.lead_doubted"),
                _ => t!("finding.lead_held_back"),
            },
            entry = made.entry,
            by = made.by,
            at = made.at,
            outcome = now.map_or_else(|| t!("finding.lead_gone"), |now| now.name()),
            reason = made.reason.as_deref().unwrap_or("—"),
            what = describe(changes)
        );
        Lead::new(LeadKind::FailUndone, subject, records_of(changes), message).in_entry(made.entry)
    }

    fn lowered(&self, subject: &str, mut checks: Vec<Text>, changes: &[&RowChange]) -> Lead {
        if checks.len() > MOST_DESCRIBED {
            let count = checks.len() - MOST_DESCRIBED;
            checks.truncate(MOST_DESCRIBED);
            checks.push(t!("finding.and_more", count));
        }
        let made = &self.entry.made;
        let message = t!(
            "finding.lead_lowered",
            entry = made.entry,
            by = made.by,
            at = made.at,
            checks = Text::clauses(checks),
            reason = made.reason.as_deref().unwrap_or("—"),
            what = describe(changes)
        );
        Lead::new(LeadKind::NeedLowered, subject, records_of(changes), message).in_entry(made.entry)
    }
}

/// Whether a failure, a contradiction or a warning has ended, or a bad result no longer holds its check back.
fn is_undone(was: &Finding, became: Option<&Finding>) -> bool {
    if was.status == Status::Fail {
        return became.is_none_or(|became| became.status != Status::Fail);
    }
    if was.is_doubted() {
        return became.is_none_or(|became| !became.is_doubted());
    }
    if is_bad_news(was) {
        return became.is_none_or(|became| became.status == Status::Pass);
    }
    was.has_left_over() && became.is_none_or(|became| !became.is_unmet())
}

/// Whether it warns of a reading that is out of limits, or of a contradiction.
fn is_bad_news(finding: &Finding) -> bool {
    let has_bad_reading =
        finding.rule.method.takes_fresh_points() && finding.all_points().any(|point| point.status == Status::Fail);
    finding.status == Status::Warn && (has_bad_reading || finding.is_doubted())
}

/// Whether a check that lacked points is met without having had them. In another pool, they are other lots' points.
fn is_lowered(was: &Finding, became: Option<&Finding>, changed_pool: bool) -> bool {
    let Some(became) = became else { return was.is_short() };
    let is_made_up = became.taken >= was.taken.saturating_add(was.missing) && !(changed_pool && was.rule.is_pooled());
    was.missing > 0 && !became.is_unmet() && !is_made_up
}

fn describe_lowered(was: &Finding, became: Option<&Finding>) -> Text {
    let became = became.map_or_else(|| t!("finding.lead_gone"), Finding::counts);
    t!("finding.lead_need", name = was.rule.name, item = was.rule.id, was = was.counts(), became)
}

fn describe(changes: &[&RowChange]) -> Text {
    Text::clauses(changes.iter().take(MOST_DESCRIBED).map(|change| &change.what))
}

fn records_of(changes: &[&RowChange]) -> Vec<RecordId> {
    changes.iter().flat_map(|change| &change.records).copied().collect()
}

fn pool_of(subject: &Subject) -> Option<&str> {
    match subject {
        Subject::Lot(lot) => lot.pool.as_deref(),
        Subject::Delivery(_) => None,
    }
}

/// Assesses a subject as it was before a change, and shows it to `suspects`.
pub(super) fn assess_noting(before: &Snapshot, subject: &Subject, suspects: &mut Suspects) -> Result<Assessment> {
    match subject {
        Subject::Lot(lot) => before.with_lot(lot, |case, assessment| {
            suspects.note_lot(before, case, &assessment)?;
            Ok(assessment)
        }),
        Subject::Delivery(delivery) => {
            let judged = before.delivery(&delivery.id)?;
            suspects.note_delivery(before, &judged.records.measurements, &judged.assessment)?;
            Ok(judged.assessment.clone())
        }
    }
}

/// None if there was no such subject at that moment.
pub(super) fn assess(snapshot: &Snapshot, id: &str) -> Result<Option<Assessment>> {
    subject::exactly(snapshot.reader, id)?.map(|subject| snapshot.assess(&subject)).transpose()
}

/// The same check in another assessment. None if there is no assessment, or it has no such check.
fn counterpart<'a>(assessment: Option<&'a Assessment>, finding: &Finding) -> Option<&'a Finding> {
    assessment?.findings.iter().find(|other| other.rule.id == finding.rule.id)
}
