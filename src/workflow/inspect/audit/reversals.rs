//! Corrections, voids and design changes that turned a failing check into one that does not fail.

use super::Lead;
use crate::{
    error::Result,
    model::{
        Col, Lot, Made, RecordId, RuleId, Status, Supersession, Text, Word,
        ledger::{EVERY_LOT, Kind, Row},
    },
    rules::Assessment,
    workflow::snapshot::Snapshot,
};
use std::collections::{BTreeMap, BTreeSet};

struct Change {
    row: Row,
    records: Vec<RecordId>,
    what: Text,
}

impl Change {
    fn subject(&self) -> &str {
        self.row.get(Col::Lot).or(self.row.get(Col::Delivery)).unwrap_or(EVERY_LOT)
    }
}

/// By entry. A rework is left out: it is on the record as a non-conformance.
fn changes(snapshot: &Snapshot) -> Result<BTreeMap<i64, (Made, Vec<Change>)>> {
    let mut entries: BTreeMap<i64, (Made, Vec<Change>)> = BTreeMap::new();
    let mut add = |made: Made, change| entries.entry(made.entry).or_insert((made, Vec::new())).1.push(change);
    let mut corrections = BTreeSet::new();
    for &kind in Kind::ALL {
        for (one, _) in
            snapshot.reader.amendments(kind, &[])?.into_iter().filter(|(one, _)| one.how != Supersession::Reworked)
        {
            let new = one.new.as_ref().map(|(record, _)| *record);
            corrections.extend(new);
            let what = t!(
                "finding.lead_change",
                record = one.record,
                label = one.old.label(),
                how = one.how,
                what = one.what()
            );
            add(one.made, Change { records: [one.record].into_iter().chain(new).collect(), row: one.old, what });
        }
    }
    // A lot's own design value can be laid over the project's without correcting anything.
    for (stored, made) in
        snapshot.reader.design_history()?.into_iter().filter(|(stored, _)| !corrections.contains(&stored.record))
    {
        let what =
            t!("finding.lead_design", record = stored.record, label = stored.row.label(), what = stored.row.contents());
        add(made, Change { records: vec![stored.record], row: stored.row, what });
    }
    Ok(entries)
}

fn assess(snapshot: &Snapshot, id: &str) -> Result<Option<Assessment>> {
    match snapshot.subject(id) {
        Ok(subject) => snapshot.assess(&subject).map(Some),
        Err(crate::error::Error::Refused(_)) => Ok(None),
        Err(error) => Err(error),
    }
}

pub fn find(now: &Snapshot) -> Result<Vec<Lead>> {
    let mut leads = Vec::new();
    for (entry, (made, changes)) in changes(now)? {
        let Some((before, after)) = now.reader.as_of(entry - 1)?.zip(now.reader.as_of(entry)?) else { continue };
        let (before, after) = (Snapshot::new(before)?, Snapshot::new(after)?);
        let mut subjects: BTreeSet<String> = changes.iter().map(|change| change.subject().to_owned()).collect();
        if subjects.remove(EVERY_LOT) {
            subjects.extend(before.subjects()?.iter().map(|subject| subject.id().to_owned()));
        }
        for id in subjects {
            let Some(was) = assess(&before, &id)?.filter(|was| was.count(Status::Fail) > 0) else { continue };
            let (is, latest) = (assess(&after, &id)?, assess(now, &id)?);
            let status = |of: &Option<Assessment>, item: &RuleId| {
                of.iter()
                    .flat_map(|one| &one.findings)
                    .find(|finding| finding.rule.id == *item)
                    .map(|finding| finding.status)
            };
            let pool = before.reader.find::<Lot>(&id)?.and_then(|lot| lot.pool);
            let own = changes.iter().filter(|change| {
                [id.as_str(), EVERY_LOT].contains(&change.subject())
                    || (pool.is_some() && change.row.kind == Kind::Specimens)
            });
            for finding in was
                .findings
                .iter()
                .filter(|finding| finding.status == Status::Fail && status(&is, &finding.rule.id) != Some(Status::Fail))
            {
                let item = &finding.rule.id;
                let outcome = status(&latest, item).map_or_else(|| t!("finding.lead_gone"), Word::name);
                let (by, at, reason) = (&made.by, made.at, made.reason.as_deref().unwrap_or("—"));
                let what = Text::clauses(own.clone().take(5).map(|change| &change.what));
                let message =
                    t!("finding.lead_reversal", name = finding.rule.name, item, entry, by, at, outcome, reason, what);
                leads.push(Lead {
                    kind: "fail-undone",
                    subject: id.clone(),
                    entry: Some(entry),
                    records: own.clone().flat_map(|change| change.records.clone()).collect(),
                    message,
                });
            }
        }
    }
    Ok(leads)
}
