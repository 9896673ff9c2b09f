//! The lots, deliveries and batches that a row names: each must exist, and be of the sort that its column wants.

use super::{faults::Faults, known::KnownIds};
use crate::{
    error::Result,
    model::{
        Col,
        ledger::{Kind, Row},
    },
    rules::SubjectType,
};

/// What a cell may name.
#[derive(Clone, Copy)]
pub(super) enum WantedSubject {
    Lot,
    Delivery,
    /// A lot or a delivery, in the `lot` column.
    Either,
}

impl WantedSubject {
    fn column(self) -> Col {
        match self {
            WantedSubject::Lot | WantedSubject::Either => Col::Lot,
            WantedSubject::Delivery => Col::Delivery,
        }
    }

    /// The ledger in which to look for what was meant.
    fn kind(self) -> Kind {
        match self {
            WantedSubject::Lot | WantedSubject::Either => Kind::Lots,
            WantedSubject::Delivery => Kind::Deliveries,
        }
    }

    fn allows(self, found: SubjectType) -> bool {
        match self {
            WantedSubject::Lot => matches!(found, SubjectType::Lot(_)),
            WantedSubject::Delivery => matches!(found, SubjectType::Delivery(_)),
            WantedSubject::Either => true,
        }
    }
}

/// The type of the subject that the row names, whose id is put in its stored form. None for a blank or a fault.
pub(super) fn subject(
    known: &mut KnownIds,
    row: &mut Row,
    wanted: WantedSubject,
    faults: &mut Faults,
) -> Result<Option<SubjectType>> {
    let Some(id) = row.get(wanted.column()) else { return Ok(None) };
    if let Some(found) = known.subject_type(id)?
        && wanted.allows(found)
    {
        return Ok(Some(found));
    }
    if let Some(stored) = known.respelled(id, wanted.kind())? {
        row.set(wanted.column(), &stored);
        return known.subject_type(&stored);
    }
    faults.add(wanted.column(), known.not_found(id, wanted.kind())?);
    Ok(None)
}

/// A row on a batch counts for the batch's lot, which is filled in where the row names none.
pub(super) fn batch(known: &mut KnownIds, row: &mut Row, faults: &mut Faults) -> Result<()> {
    let Some(batch) = row.get(Col::Batch) else { return Ok(()) };
    let Some(own) = known.lot_of_batch(batch)? else {
        faults.add(Col::Batch, known.not_found(batch, Kind::Batches)?);
        return Ok(());
    };
    let Some(lot) = row.get(Col::Lot) else {
        row.set(Col::Lot, own);
        return Ok(());
    };
    // With a fault so far, the lot is unknown and there is nothing to compare.
    if lot == own.as_str() || !faults.is_empty() {
        return Ok(());
    }
    // Specimens may be cast from the batch of another lot of their pool.
    if row.kind == Kind::Specimens && known.share_pool(lot, &own)? {
        return Ok(());
    }
    faults.add(Col::Batch, t!("input.other_lots_batch", batch, own, lot));
    Ok(())
}

/// The type of what a measurement was taken on: a delivery, a lot, or the lot of a batch. None if that is not known.
pub(super) fn measured_subject(
    known: &mut KnownIds,
    row: &mut Row,
    faults: &mut Faults,
) -> Result<Option<SubjectType>> {
    move_delivery_to_its_column(known, row)?;

    if row.get(Col::Delivery).is_some() {
        if row.get(Col::Lot).is_some() || row.get(Col::Batch).is_some() {
            faults.add(Col::Delivery, t!("input.two_subjects"));
            return Ok(None);
        }
        return subject(known, row, WantedSubject::Delivery, faults);
    }

    let named = subject(known, row, WantedSubject::Lot, faults)?;
    batch(known, row, faults)?;
    if named.is_some() || !faults.is_empty() {
        return Ok(named);
    }
    // The row named no lot, and its batch may have given it one.
    subject(known, row, WantedSubject::Either, faults)
}

/// A form with one column for its subject puts deliveries there too.
fn move_delivery_to_its_column(known: &mut KnownIds, row: &mut Row) -> Result<()> {
    if row.get(Col::Delivery).is_none()
        && let Some(id) = row.get(Col::Lot)
        && let Some(SubjectType::Delivery(_)) = known.subject_type(id)?
        && let Some(id) = row.clear(Col::Lot)
    {
        row.put(Col::Delivery, id);
    }
    Ok(())
}
