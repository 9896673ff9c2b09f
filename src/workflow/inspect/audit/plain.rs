//! Corrections that change only a reading's value, on an item whose points are each held to a limit.
//!
//! They are most of a site's corrections, and to assess a whole lot around each would make an audit grow with their
//! square. Such a check gets no better unless a reading that did not conform gives way, and no worse unless one comes.
//! So how the old and the new value stand to their limit says which of them need a closer look.

use super::changes::{EntryChanges, RowChange};
use crate::{
    error::Result,
    model::{Col, Lot, Measurement, RecordId, Status, ledger::Kind},
    rules::{Assessment, Finding, pack::Method},
    store::Decode,
    workflow::snapshot::Snapshot,
};

/// What an entry's changes can have done to any check.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effect {
    /// Every old value conformed, so no check got better.
    NothingBetter,
    /// Every new value conforms, so no check got worse.
    NothingWorse,
    Unknown,
}

/// Whether an entry only corrects values of one lot's measurements, as far as its rows show.
pub(super) fn corrects_values(entry: &EntryChanges) -> bool {
    let lot = entry.changes.first().and_then(|first| first.row.get(Col::Lot));
    let is_plain = |change: &RowChange| {
        let Some(new) = &change.new else { return false };
        let mut cells = change.row.columns();
        let is_same =
            cells.all(|(column, old)| matches!(column.name, Col::Value | Col::Note) || new.get(column.name) == old);
        is_same && change.row.kind == Kind::Measurements && change.row.get(Col::Lot) == lot
    };
    lot.is_some() && entry.changes.iter().all(is_plain)
}

/// For an entry that `corrects_values`. `after` is the record just after it.
pub(super) fn effect(entry: &EntryChanges, after: &Snapshot) -> Result<Effect> {
    let Some(lot) = after.reader.find::<Lot>(entry.changes[0].subject())? else { return Ok(Effect::Unknown) };
    // An import may have brought other rows as well.
    if !after.reader.has_only_corrections(entry.made.entry, entry.changes.len())? {
        return Ok(Effect::Unknown);
    }

    let mut old = Vec::new();
    let mut new = Vec::new();
    for change in &entry.changes {
        for (record, readings) in change.records.iter().zip([&mut old, &mut new]) {
            let Some(stored) = after.reader.record_of(Kind::Measurements, *record)? else { return Ok(Effect::Unknown) };
            readings.push(Measurement::decode(&stored)?);
        }
    }

    // One design asks more of a number than of a deviation, or of a yes or a no.
    if old.iter().zip(&new).any(|(old, new)| old.number().is_some() != new.number().is_some()) {
        return Ok(Effect::Unknown);
    }
    let alone = after.assess_alone(&lot, [&old[..], &new[..]].concat())?;
    Ok(if old.iter().all(|reading| conforms(&alone, reading)) {
        Effect::NothingBetter
    } else if new.iter().all(|reading| conforms(&alone, reading)) {
        Effect::NothingWorse
    } else {
        Effect::Unknown
    })
}

/// False too if any rule makes more of the reading than one point.
fn conforms(alone: &Assessment, reading: &Measurement) -> bool {
    let mut rules = alone.applied.iter().filter(|rule| rule.reads_item(&reading.item)).peekable();
    rules.peek().is_some()
        && rules.all(|rule| {
            let finding = alone.findings.iter().find(|finding| finding.rule.id == rule.id);
            matches!(rule.method, Method::Points) && finding.is_some_and(|finding| passes(finding, reading.record))
        })
}

fn passes(finding: &Finding, record: RecordId) -> bool {
    finding.points.iter().any(|point| point.records == [record] && point.status == Status::Pass)
}
