//! The corrections, voids and design values of the record, entry by entry.

use super::scope::{Bearing, Scope};
use crate::{
    error::Result,
    model::{
        Amendment, Col, Made, RecordId, Supersession, Text, Word,
        ledger::{EVERY_LOT, Kind, Row, Stored},
    },
    store::Reader,
};
use std::collections::{BTreeMap, HashSet};

/// One row that was corrected or voided, one lot that was given a pool or a design set, or one new design value.
pub(super) struct RowChange {
    /// The row as it was, or as it was added.
    pub row: Row,
    /// The row that took its place. None if none did.
    pub new: Option<Row>,
    /// True if a lot left its pool by it, or joined one.
    pub changes_pool: bool,
    /// Of `row`, and then of `new`.
    pub records: Vec<RecordId>,
    pub what: Text,
}

impl RowChange {
    fn of_amendment(amendment: &Amendment) -> RowChange {
        let Amendment { record, old, new, how, .. } = amendment;
        let mut records = vec![*record];
        if let Some((successor, _)) = new {
            records.push(*successor);
        }
        let what = t!("finding.lead_change", record, label = old.label(), how, what = amendment.what());
        let new = new.as_ref().map(|(_, row)| row.clone());
        RowChange { row: old.clone(), new, changes_pool: changes_lot(amendment, Col::Pool), records, what }
    }

    fn of_design(stored: Stored) -> RowChange {
        let Stored { record, row, .. } = stored;
        let what = t!("finding.lead_design", record, label = row.label(), what = row.contents());
        RowChange { row, new: None, changes_pool: false, records: vec![record], what }
    }

    /// `EVERY_LOT` for a row of the whole project, such as a calibration.
    pub fn subject(&self) -> &str {
        self.row.get(Col::Lot).or(self.row.get(Col::Delivery)).unwrap_or(EVERY_LOT)
    }

    /// None unless it took a lot out of a pool.
    pub fn pool_left(&self) -> Option<&str> {
        if self.changes_pool { self.row.get(Col::Pool) } else { None }
    }
}

/// Whether it is to a lot's row, and to this column of it.
fn changes_lot(amendment: &Amendment, column: Col) -> bool {
    let Amendment { old, new, .. } = amendment;
    old.kind == Kind::Lots && old.get(column) != new.as_ref().and_then(|(_, row)| row.get(column))
}

/// The changes that one journal entry made.
pub(super) struct EntryChanges {
    pub made: Made,
    pub changes: Vec<RowChange>,
}

/// In the order of the journal.
pub(super) fn by_entry(reader: Reader, scope: &Scope) -> Result<Vec<EntryChanges>> {
    let mut found = FoundChanges::default();
    match scope {
        Scope::Project => {
            for &kind in Kind::ALL {
                found.add(reader, kind, &[])?;
            }
        }
        Scope::Lot(bearing) => found.add_bearing(reader, bearing)?,
    }

    let mut entries: BTreeMap<i64, EntryChanges> = BTreeMap::new();
    for (made, change) in found.0.into_values() {
        entries.entry(made.entry).or_insert(EntryChanges { made, changes: Vec::new() }).changes.push(change);
    }
    Ok(entries.into_values().collect())
}

/// By entry and record, so that a change is there once however it was found.
#[derive(Default)]
struct FoundChanges(BTreeMap<(i64, RecordId), (Made, RowChange)>);

impl FoundChanges {
    fn add_bearing(&mut self, reader: Reader, bearing: &Bearing) -> Result<()> {
        for id in bearing.ids.union(&bearing.pooled) {
            for &kind in Kind::ALL {
                // A pool shares no curing log.
                if kind == Kind::Curing && !bearing.ids.contains(id) {
                    continue;
                }
                for column in [Col::Lot, Col::Delivery].into_iter().filter(|column| kind.has(*column)) {
                    self.add(reader, kind, &[(column, Some(id))])?;
                }
            }
        }
        for pool in &bearing.pools {
            self.add(reader, Kind::Lots, &[(Col::Pool, Some(pool))])?;
        }
        for owner in bearing.design_sets.iter().map(String::as_str).chain([EVERY_LOT]) {
            self.add(reader, Kind::Design, &[(Col::Lot, Some(owner))])?;
        }
        self.add(reader, Kind::Instruments, &[])
    }

    fn add(&mut self, reader: Reader, kind: Kind, filter: &[(Col, Option<&str>)]) -> Result<()> {
        let mut amendments = reader.amendments(kind, filter)?;
        // A rework is on the record already, as a non-conformance.
        amendments.retain(|amendment| amendment.how != Supersession::Reworked);
        if kind == Kind::Lots {
            let matters = |one: &Amendment| changes_lot(one, Col::Pool) || changes_lot(one, Col::DesignSet);
            amendments.extend(reader.completions(kind, filter)?.into_iter().filter(matters));
        }

        // A lot's own design value can be laid over the project's without correcting anything.
        if kind == Kind::Design {
            let successors = amendments.iter().filter_map(|amendment| amendment.new.as_ref());
            let corrections: HashSet<RecordId> = successors.map(|(record, _)| *record).collect();
            for (stored, made) in reader.design_history(filter)? {
                if !corrections.contains(&stored.record) {
                    self.0.insert((made.entry, stored.record), (made, RowChange::of_design(stored)));
                }
            }
        }
        for amendment in amendments {
            let change = RowChange::of_amendment(&amendment);
            self.0.insert((amendment.made.entry, amendment.record), (amendment.made, change));
        }
        Ok(())
    }
}
