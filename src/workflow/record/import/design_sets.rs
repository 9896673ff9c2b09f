//! Design sets: the names under which lots share design rows. A set is made by the first lot that names it.

use super::{
    faults::Faults,
    known::KnownIds,
    outcome::Outcomes,
    references::{self, WantedSubject},
    source::RowSource,
};
use crate::{
    error::Result,
    model::{
        Col, Text,
        ledger::{EVERY_LOT, Kind, Row},
        text::suggestion,
    },
    rules::SubjectType,
    store::Reader,
    workflow::snapshot::subject,
};
use std::collections::BTreeSet;

/// What a design row's `lot` cell names.
pub(super) enum DesignOwner {
    /// One subject, or a set whose lots are all of this type.
    OfType(SubjectType),
    /// The whole project, or a set with lots of several types or with none.
    OfAnyType,
}

/// Puts the row's `lot` in its stored form. None for a blank or a fault.
pub(super) fn owner(
    reader: Reader,
    known: &mut KnownIds,
    row: &mut Row,
    faults: &mut Faults,
) -> Result<Option<DesignOwner>> {
    let Some(typed) = row.get(Col::Lot) else { return Ok(None) };
    if typed == EVERY_LOT {
        return Ok(Some(DesignOwner::OfAnyType));
    }

    if known.subject_type(typed)?.is_none() {
        let sets = reader.design_sets()?;
        if let Some(set) = sets.iter().find(|set| *set == typed).or_else(|| subject::respelled(typed, &sets)) {
            row.set(Col::Lot, set);
            return Ok(Some(owner_of_set(reader, set)?));
        }
        if known.respelled(typed, Kind::Lots)?.is_none() && !known.is_missing_through_a_problem(typed, Kind::Lots)? {
            let near = suggestion(typed, sets.iter().chain(known.ids(Kind::Lots)?).map(String::as_str));
            faults.add(Col::Lot, Text::sentences([t!("input.no_lot", id = typed), near, t!("input.no_design_set")]));
            return Ok(None);
        }
    }
    Ok(references::subject(known, row, WantedSubject::Either, faults)?.map(DesignOwner::OfType))
}

fn owner_of_set(reader: Reader, set: &str) -> Result<DesignOwner> {
    let lots = reader.lots_of_set(set)?;
    Ok(match lots.first() {
        Some(first) if lots.iter().all(|lot| lot.lot_type == first.lot_type) => {
            DesignOwner::OfType(SubjectType::Lot(first.lot_type))
        }
        _ => DesignOwner::OfAnyType,
    })
}

/// A design row has one column for lots, deliveries and sets, so no set may have the id of a subject. `row` is a lot's
/// or a delivery's, and has its id in `id_column`.
pub(super) fn check_names(reader: Reader, row: &Row, id_column: Col, faults: &mut Faults) -> Result<()> {
    let id = row.text(id_column);
    if !reader.is_subject_id(id)? && (!reader.lots_of_set(id)?.is_empty() || has_rows(reader, id)?) {
        faults.add(id_column, t!("input.set_taken", id));
    }

    let Some(set) = row.get(Col::DesignSet) else { return Ok(()) };
    if set == EVERY_LOT || set.contains([';', '；']) {
        faults.add(Col::DesignSet, t!("input.bad_id", id = set));
    } else if set == id || reader.is_subject_id(set)? {
        faults.add(Col::DesignSet, t!("input.set_taken", id = set));
    }
    Ok(())
}

fn has_rows(reader: Reader, set: &str) -> Result<bool> {
    Ok(set != EVERY_LOT && !reader.design_rows(set)?.is_empty())
}

/// Tells of each set that a written lot names and that has no rows, since its name may be a slip.
pub(super) fn warn_of_empty(reader: Reader, written: &[(Row, RowSource)], outcomes: &mut Outcomes) -> Result<()> {
    let mut seen = BTreeSet::new();
    for (row, source) in written {
        if let Some(set) = row.get(Col::DesignSet)
            && seen.insert(set)
            && !has_rows(reader, set)?
        {
            let sets = reader.design_sets()?;
            let near = suggestion(set, sets.iter().map(String::as_str).filter(|other| *other != set));
            outcomes.of(*source).notice(Text::sentences([t!("input.empty_set", set), near]));
        }
    }
    Ok(())
}
