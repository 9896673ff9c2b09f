//! What rows must agree on, checked once all of them are in, since they may come in any order.

use super::{design_guards, difference::is_same_number, faults::Faults, known::KnownIds, source::RowSource};
use crate::{
    error::{Problems, Result},
    model::{
        Col, Delivery, Lot, LotType, Party, Text, Word,
        ledger::{Kind, Row},
    },
    rules::Registry,
    store::{Decode, Reader},
};
use std::collections::HashSet;

/// What all the specimens of a group have in common, where they say it.
const GROUP_COLUMNS: [Col; 7] =
    [Col::Party, Col::Lot, Col::Test, Col::Batch, Col::Purpose, Col::Curing, Col::GroupValue];

/// Holds the rows that were written in `entry` against the record as it now is. It writes nothing.
pub(super) fn check(
    reader: Reader,
    registry: &Registry,
    known: &mut KnownIds,
    entry: i64,
    written: &[(Row, RowSource)],
    problems: &mut Problems,
) -> Result<()> {
    let mut checked_groups = HashSet::new();
    for (row, source) in written {
        let mut faults = Faults::default();
        deliveries_exist(reader, known, row, &mut faults)?;
        match row.kind {
            Kind::Lots => {
                if let Some(lot) = reader.find::<Lot>(row.text(Col::Lot))? {
                    holds_its_members(reader, known, &lot, &mut faults)?;
                    fits_its_wholes(reader, entry, &lot, &mut faults)?;
                    fits_its_pool(reader, &lot, &mut faults)?;
                    if let Some(why) = design_guards::objection_to_joining(reader, registry, entry, &lot)? {
                        faults.add(Col::DesignSet, why);
                    }
                }
            }
            Kind::Design => {
                if let Some((column, why)) = design_guards::objection(reader, registry, row)? {
                    faults.add(column, why);
                }
            }
            Kind::Batches => batch_keeps_its_readings(reader, row, &mut faults)?,
            Kind::Specimens => {
                let is_first_of_group = checked_groups.insert(row.text(Col::Group));
                if is_first_of_group {
                    group_agrees(reader, row, &mut faults)?;
                }
            }
            Kind::Instruments | Kind::Deliveries | Kind::Measurements | Kind::Curing => {}
        }
        faults.report(*source, problems);
    }
    Ok(())
}

fn deliveries_exist(reader: Reader, known: &mut KnownIds, row: &Row, faults: &mut Faults) -> Result<()> {
    for id in row.ids(Col::Deliveries) {
        if reader.find::<Delivery>(id)?.is_none() {
            faults.add(Col::Deliveries, known.not_found(id, Kind::Deliveries)?);
        }
    }
    Ok(())
}

/// Each member exists and is of a type that the lot may hold. Those of a span are all of one type.
fn holds_its_members(reader: Reader, known: &mut KnownIds, lot: &Lot, faults: &mut Faults) -> Result<()> {
    let mut first_type = None;
    for id in &lot.members {
        let Some(part) = reader.find::<Lot>(id)? else {
            faults.add(Col::Members, known.not_found(id, Kind::Lots)?);
            continue;
        };
        let first_type = *first_type.get_or_insert(part.lot_type);
        let is_mixed_span = lot.lot_type == LotType::Span && part.lot_type != first_type;
        if is_mixed_span || !lot.lot_type.may_hold(part.lot_type) {
            faults.add(Col::Members, cannot_hold(lot, &part));
        }
    }
    Ok(())
}

/// The lots that have this one as a member may still hold it. Those written in `entry` are checked on their own rows.
fn fits_its_wholes(reader: Reader, entry: i64, lot: &Lot, faults: &mut Faults) -> Result<()> {
    for id in reader.lots_naming(&lot.id)? {
        let Some(stored) = reader.rows(Kind::Lots, &[(Col::Lot, Some(&id))])?.pop() else { continue };
        if stored.entry == entry {
            continue;
        }
        let whole = Lot::decode(&stored)?;
        if !whole.lot_type.may_hold(lot.lot_type) {
            faults.add(Col::Type, cannot_hold(&whole, lot));
        }
    }
    Ok(())
}

fn cannot_hold(whole: &Lot, part: &Lot) -> Text {
    t!("input.bad_member", part = part.id, part_type = part.lot_type, whole = whole.id, whole_type = whole.lot_type)
}

/// A pool is of one standard and one grade. The fault is that of the lot which was recorded later.
fn fits_its_pool(reader: Reader, lot: &Lot, faults: &mut Faults) -> Result<()> {
    let Some(pool) = &lot.pool else { return Ok(()) };
    let pooled: Vec<Lot> = reader.all(&[(Col::Pool, Some(pool))])?;
    if let Some(other) = pooled.iter().find(|other| other.record < lot.record && !may_share_pool(lot, other)) {
        faults.add(Col::Pool, t!("input.mixed_pool", lot = lot.id, other = other.id, pool));
    }
    Ok(())
}

fn may_share_pool(one: &Lot, other: &Lot) -> bool {
    let grades_agree = one.grade.as_ref().zip(other.grade.as_ref()).is_none_or(|(one, other)| one == other);
    grades_agree && one.lot_type.is_deck() == other.lot_type.is_deck()
}

/// A batch cannot be moved to another lot from under its readings.
fn batch_keeps_its_readings(reader: Reader, row: &Row, faults: &mut Faults) -> Result<()> {
    for version in reader.versions(row)? {
        let lot = version.row.text(Col::Lot);
        if lot == row.text(Col::Lot) {
            continue;
        }
        for kind in [Kind::Specimens, Kind::Measurements] {
            let left_behind = reader.rows(kind, &[(Col::Lot, Some(lot)), (Col::Batch, row.get(Col::Batch))])?;
            if let Some(stored) = left_behind.first() {
                faults.add(Col::Lot, t!("input.batch_in_use", record = stored.record, lot));
            }
        }
    }
    Ok(())
}

/// The specimens of the row's group agree on each of `GROUP_COLUMNS`.
fn group_agrees(reader: Reader, row: &Row, faults: &mut Faults) -> Result<()> {
    let specimens = reader.rows(Kind::Specimens, &[(Col::Group, row.get(Col::Group))])?;
    for column in GROUP_COLUMNS {
        // A specimen that names no party is the contractor's, and cannot join a group of the supervisor's.
        let blank = (column == Col::Party).then_some(Party::Contractor.id());
        let mut cells = specimens.iter().filter_map(|stored| stored.row.get(column).or(blank));
        let Some(one) = cells.next() else { continue };
        let agrees = |other: &str| other == one || (column == Col::GroupValue && is_same_number(one, other));
        if let Some(other) = cells.find(|other| !agrees(other)) {
            faults.add(column, t!("input.mixed_group", group = row.text(Col::Group), column, one, other));
        }
    }
    Ok(())
}
