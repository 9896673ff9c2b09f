//! Measurements, which a file may repeat. One is known by its subject, item, location and time, and by its order among
//! the file's rows that share those. So they are matched with the record all together, once their file has been read.

use super::{difference::Difference, reconcile, recorder::Recorder, source::RowSource};
use crate::{
    error::{Problems, Result},
    model::{
        Col, RecordId, Text,
        ledger::{Kind, Row, Stored},
    },
    store::Reader,
};
use std::collections::{BTreeMap, HashMap, HashSet};

/// How many vanished records a notice names.
const MOST_NAMED: usize = 20;

/// The measurements of the file in hand.
#[derive(Default)]
pub(super) struct PendingMeasurements<'l> {
    rows: Vec<(Row, RowSource<'l>)>,
}

/// Where a measurement stands in the record.
#[derive(Clone, Default)]
struct Counterpart {
    ordinal: u64,
    /// Its line of corrections. Empty for a new measurement.
    versions: Vec<Stored>,
}

/// One item on one lot or delivery.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct MeasuredItem {
    lot: Option<String>,
    delivery: Option<String>,
    item: Option<String>,
}

impl MeasuredItem {
    fn of(row: &Row) -> MeasuredItem {
        let cell = |column| row.get(column).map(str::to_owned);
        MeasuredItem { lot: cell(Col::Lot), delivery: cell(Col::Delivery), item: cell(Col::Item) }
    }

    fn filter(&self) -> [(Col, Option<&str>); 3] {
        [(Col::Lot, self.lot.as_deref()), (Col::Delivery, self.delivery.as_deref()), (Col::Item, self.item.as_deref())]
    }

    fn label(&self) -> Text {
        Text::join([&self.lot, &self.delivery, &self.item].into_iter().flatten(), " ", " ")
    }
}

impl<'l> PendingMeasurements<'l> {
    pub fn push(&mut self, row: Row, source: RowSource<'l>) {
        self.rows.push((row, source));
    }

    /// Reconciles them all, in the order read.
    pub fn flush(&mut self, recorder: &mut Recorder<'_, '_, 'l>, problems: &mut Problems) -> Result<()> {
        let rows = std::mem::take(&mut self.rows);
        let counterparts = counterparts(recorder.reader(), &rows)?;
        let matched: HashSet<RecordId> =
            counterparts.iter().flat_map(|counterpart| &counterpart.versions).map(|stored| stored.record).collect();

        let mut with_new_rows = BTreeMap::new();
        for ((mut row, source), counterpart) in rows.into_iter().zip(counterparts) {
            row.set(Col::Ordinal, counterpart.ordinal);
            if counterpart.versions.is_empty() {
                with_new_rows.entry(MeasuredItem::of(&row)).or_insert(source);
            }
            reconcile::with_versions(recorder, row, counterpart.versions, source, problems)?;
        }

        for (item, source) in with_new_rows {
            mention_vanished(recorder, &item, &matched, source)?;
        }
        Ok(())
    }
}

/// The counterpart of each row, in the rows' order.
fn counterparts(reader: Reader, rows: &[(Row, RowSource)]) -> Result<Vec<Counterpart>> {
    let mut by_identity: HashMap<Vec<_>, Vec<usize>> = HashMap::new();
    for (index, (row, _)) in rows.iter().enumerate() {
        by_identity.entry(row.identity().collect()).or_default().push(index);
    }

    let mut counterparts = vec![Counterpart::default(); rows.len()];
    for indexes in by_identity.values() {
        let (first, source) = &rows[indexes[0]];
        let stored = reader.versions(first)?;
        let mut next_ordinal = reconcile::next_ordinal(&stored);
        // What is typed is always a new reading.
        let recorded = if source.is_typed() { Vec::new() } else { by_ordinal(stored) };

        let alike: Vec<&Row> = indexes.iter().map(|index| &rows[*index].0).collect();
        for (index, partner) in indexes.iter().zip(pair_off(&alike, &recorded)) {
            if let Some(partner) = partner {
                counterparts[*index] = recorded[partner].clone();
            } else {
                counterparts[*index].ordinal = next_ordinal;
                next_ordinal += 1;
            }
        }
    }
    Ok(counterparts)
}

/// Sorts the records that share an identity into their histories of corrections.
fn by_ordinal(alike: Vec<Stored>) -> Vec<Counterpart> {
    let mut histories: BTreeMap<u64, Vec<Stored>> = BTreeMap::new();
    for stored in alike {
        histories.entry(reconcile::ordinal(&stored)).or_default().push(stored);
    }
    histories.into_iter().map(|(ordinal, versions)| Counterpart { ordinal, versions }).collect()
}

/// For each row, its index in `recorded`, or none if it is new. They pair in order, unless the file still holds every
/// recorded measurement and has only been sorted, or had rows put in between.
fn pair_off(rows: &[&Row], recorded: &[Counterpart]) -> Vec<Option<usize>> {
    let in_order = || (0..rows.len()).map(|index| (index < recorded.len()).then_some(index)).collect();
    pair_by_content(rows, recorded).unwrap_or_else(in_order)
}

/// Gives each recorded measurement a row that does not contradict it, the one in its own place first. None if that
/// leaves one without.
fn pair_by_content(rows: &[&Row], recorded: &[Counterpart]) -> Option<Vec<Option<usize>>> {
    let mut partners = vec![None; rows.len()];
    for (recorded_index, counterpart) in recorded.iter().enumerate() {
        let is_free = |index: usize| index < rows.len() && partners[index].is_none();
        let agrees = |index: usize| Difference::between(rows[index], &counterpart.versions).conflicts.is_empty();
        let found =
            std::iter::once(recorded_index).chain(0..rows.len()).find(|index| is_free(*index) && agrees(*index))?;
        partners[found] = Some(recorded_index);
    }
    Some(partners)
}

/// Points out the item's records that came from a file of this name, and that it no longer holds. A reading whose
/// location or time was edited comes in as a new one, and the old one is still in force.
fn mention_vanished(
    recorder: &mut Recorder,
    item: &MeasuredItem,
    matched: &HashSet<RecordId>,
    source: RowSource,
) -> Result<()> {
    let Some(input) = &source.ledger.input else { return Ok(()) };
    let reader = recorder.reader();
    let mut vanished = Vec::new();
    for stored in reader.rows(Kind::Measurements, &item.filter())? {
        if recorder.wrote(&stored) || matched.contains(&stored.record) {
            continue;
        }
        if reader.source_of(Kind::Measurements, stored.record)?.as_ref() == Some(&input.name) {
            vanished.push(stored.record);
        }
    }

    if !vanished.is_empty() {
        let records = Text::list(vanished.iter().take(MOST_NAMED));
        recorder.outcomes.of(source).notice(t!("input.vanished", what = item.label(), records));
    }
    Ok(())
}
