//! The lots, deliveries and batches that rows may name. Each is looked up once, however many rows name it.

use super::faults::CellFault;
use crate::{
    error::Result,
    model::{Batch, Delivery, Design, Lot, LotId, ledger::Kind},
    rules::SubjectType,
    store::Reader,
    workflow::snapshot::subject,
};
use rust_decimal::Decimal;
use std::collections::{HashMap, HashSet};

/// What the record says of the ids that this import has met, the rows that it has written included.
///
/// No ledger asks about its own kind, so what is kept here holds until a ledger ends. `forget` is called then.
pub(super) struct KnownIds<'w> {
    reader: Reader<'w>,
    /// Some file could not be read at all, and may have held what the others name.
    had_unreadable_file: bool,
    /// The ids that refused rows would have brought in.
    refused: HashSet<String>,
    subject_types: HashMap<String, SubjectType>,
    /// The one of those that was found last. A log names it on row after row.
    last_subject: Option<(String, SubjectType)>,
    lots_of_batches: HashMap<String, LotId>,
    designs: HashMap<String, Design>,
    /// Every id of a kind, for suggestions. A file that is wrong throughout asks for them on every row.
    listed: HashMap<Kind, Vec<String>>,
}

/// Whether each row of this ledger brings in an id for other rows to name. The id is in its first column.
pub fn declares_id(kind: Kind) -> bool {
    matches!(kind, Kind::Lots | Kind::Deliveries | Kind::Batches)
}

impl<'w> KnownIds<'w> {
    pub fn new(reader: Reader<'w>, had_unreadable_file: bool) -> KnownIds<'w> {
        KnownIds {
            reader,
            had_unreadable_file,
            refused: HashSet::new(),
            subject_types: HashMap::new(),
            last_subject: None,
            lots_of_batches: HashMap::new(),
            designs: HashMap::new(),
            listed: HashMap::new(),
        }
    }

    /// Drops what a ledger of this kind may have changed.
    pub fn forget(&mut self, kind: Kind) {
        self.listed.remove(&kind);
        match kind {
            Kind::Lots | Kind::Deliveries => {
                self.subject_types.clear();
                self.last_subject = None;
            }
            Kind::Batches => self.lots_of_batches.clear(),
            Kind::Design => self.designs.clear(),
            Kind::Instruments | Kind::Specimens | Kind::Measurements | Kind::Curing => {}
        }
    }

    /// Notes that the row with this id was refused, so that the rows which name it are no further problem.
    pub fn refuse(&mut self, id: &str) {
        self.refused.insert(id.to_owned());
    }

    /// None if no lot or delivery has this id.
    pub fn subject_type(&mut self, id: &str) -> Result<Option<SubjectType>> {
        if let Some((_, known)) = self.last_subject.as_ref().filter(|(last, _)| last == id) {
            return Ok(Some(*known));
        }
        if let Some(known) = self.subject_types.get(id) {
            self.last_subject = Some((id.to_owned(), *known));
            return Ok(Some(*known));
        }
        let lot = self.reader.find::<Lot>(id)?.map(|lot| SubjectType::Lot(lot.lot_type));
        let delivery = self.reader.find::<Delivery>(id)?.map(|delivery| SubjectType::Delivery(delivery.material));
        let Some(found) = lot.or(delivery) else { return Ok(None) };
        self.subject_types.insert(id.to_owned(), found);
        Ok(Some(found))
    }

    /// None if there is no such batch.
    pub fn lot_of_batch(&mut self, id: &str) -> Result<Option<LotId>> {
        if let Some(lot) = self.lots_of_batches.get(id) {
            return Ok(Some(lot.clone()));
        }
        let Some(batch) = self.reader.find::<Batch>(id)? else { return Ok(None) };
        self.lots_of_batches.insert(id.to_owned(), batch.lot.clone());
        Ok(Some(batch.lot))
    }

    /// Whether both lots are in one pool.
    pub fn share_pool(&self, one: &str, other: &str) -> Result<bool> {
        let Some(pool) = self.pool_of(one)? else { return Ok(false) };
        Ok(self.pool_of(other)? == Some(pool))
    }

    fn pool_of(&self, lot: &str) -> Result<Option<String>> {
        Ok(self.reader.find::<Lot>(lot)?.and_then(|lot| lot.pool))
    }

    /// None if neither the subject's design nor the project's gives the item a value.
    pub fn design_value(&mut self, subject: &str, item: &str) -> Result<Option<Decimal>> {
        if !self.designs.contains_key(subject) {
            self.designs.insert(subject.to_owned(), self.reader.design(subject)?);
        }
        Ok(self.designs[subject].value(item))
    }

    /// The one id of this kind that differs from `typed` only in width and spaces.
    pub fn respelled(&mut self, typed: &str, kind: Kind) -> Result<Option<String>> {
        Ok(subject::respelled(typed, self.ids(kind)?).cloned())
    }

    /// The fault of a cell that names an id which is not among those of this kind.
    pub fn not_found(&mut self, id: &str, kind: Kind) -> Result<CellFault> {
        if self.is_missing_through_a_problem(id, kind)? {
            return Ok(CellFault::FollowsFromAnother);
        }
        if kind == Kind::Lots && !self.reader.lots_of_set(id)?.is_empty() {
            return Ok(CellFault::Invalid(t!("input.is_a_set", id)));
        }
        Ok(CellFault::Invalid(subject::unknown(id, kind, self.ids(kind)?)))
    }

    /// Whether a row or a file that is refused already may have been meant to bring this id in.
    pub fn is_missing_through_a_problem(&mut self, id: &str, kind: Kind) -> Result<bool> {
        Ok(self.refused.contains(id) || (self.had_unreadable_file && self.ids(kind)?.is_empty()))
    }

    /// Every id of this kind.
    pub fn ids(&mut self, kind: Kind) -> Result<&[String]> {
        if !self.listed.contains_key(&kind) {
            self.listed.insert(kind, self.reader.ids(kind)?);
        }
        Ok(&self.listed[&kind])
    }
}
