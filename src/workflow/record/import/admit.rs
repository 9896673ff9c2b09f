//! Whether a row can be recorded as it stands: what it refers to exists, and its words are the standard's.

use super::{Importer, RowSource};
use crate::{
    error::Result,
    intake::Draft,
    model::{
        Batch, Col, Delivery, Lot, LotType, Material, Text, Word,
        ledger::{EVERY_LOT, Kind, Row},
        text::{match_key, suggestion},
        vocabulary,
    },
    rules::SubjectType,
    workflow::snapshot::subject::{respelled, unknown},
};
use rust_decimal::Decimal;

/// What is wrong with a row, by column.
pub type Faults = Vec<(Col, Text)>;

impl Importer<'_, '_> {
    /// Puts the row's ids, items and readings in their stored form.
    pub(super) fn admit(&mut self, draft: &mut Draft, from: RowSource) -> Result<Faults> {
        let mut faults = Faults::new();
        match draft.row.kind {
            Kind::Instruments => {}
            Kind::Lots | Kind::Deliveries => self.new_subject(&mut draft.row, from, &mut faults)?,
            Kind::Batches => {
                self.refer(&mut draft.row, Col::Lot, Some(Kind::Lots), &mut faults)?;
                if draft.row.get(Col::Shift).is_none() {
                    self.notice(from, t!("input.default_shift"));
                }
            }
            Kind::Curing => {
                self.refer(&mut draft.row, Col::Lot, Some(Kind::Lots), &mut faults)?;
                let over = |text: &str| {
                    text.starts_with('1')
                        && text.parse::<Decimal>().is_ok_and(|humidity| humidity > Decimal::ONE_HUNDRED)
                };
                if draft.row.get(Col::HumidityPct).is_some_and(over) {
                    self.notice(from, t!("input.over_saturated"));
                }
            }
            Kind::Design => {
                let every = draft.row.get(Col::Lot) == Some(EVERY_LOT);
                let subject = if every { None } else { self.refer(&mut draft.row, Col::Lot, None, &mut faults)? };
                if every || subject.is_some() {
                    self.design_row(draft, subject, from, &mut faults);
                }
            }
            Kind::Specimens => {
                self.refer(&mut draft.row, Col::Lot, Some(Kind::Lots), &mut faults)?;
                self.on_batch(&mut draft.row, &mut faults)?;
                self.specimen_row(draft, &mut faults);
            }
            Kind::Measurements => {
                if let Some(subject) = self.measured_subject(&mut draft.row, &mut faults)? {
                    self.measurement_row(draft, subject, from, &mut faults)?;
                }
            }
        }
        Ok(faults)
    }

    fn type_of(&mut self, id: &str) -> Result<Option<SubjectType>> {
        if let Some(known) = self.subjects.get(id) {
            return Ok(Some(*known));
        }
        let lot = self.reader.find::<Lot>(id)?.map(|lot| SubjectType::Lot(lot.lot_type));
        let found = lot.or(self.reader.find::<Delivery>(id)?.map(|delivery| SubjectType::Delivery(delivery.material)));
        self.subjects.extend(found.map(|found| (id.to_owned(), found)));
        Ok(found)
    }

    /// Why an id is not one of `ids`; nothing where that follows from another problem.
    pub(super) fn not_found(&self, id: &str, kind: Kind, ids: &[String]) -> Text {
        if self.refused.contains(id) || (self.had_unreadable_file && ids.is_empty()) {
            Text::default()
        } else {
            unknown(id, kind, ids)
        }
    }

    /// The lot or delivery that a cell names, if it is of the kind wanted.
    fn refer(
        &mut self,
        row: &mut Row,
        column: Col,
        wanted: Option<Kind>,
        faults: &mut Faults,
    ) -> Result<Option<SubjectType>> {
        let Some(id) = row.get(column) else { return Ok(None) };
        let fits = |found: &SubjectType| {
            wanted.is_none_or(|kind| (kind == Kind::Lots) == matches!(found, SubjectType::Lot(_)))
        };
        if let Some(found) = self.type_of(id)?.filter(fits) {
            return Ok(Some(found));
        }
        let kind = wanted.unwrap_or(Kind::Lots);
        let ids = self.known_ids(kind)?;
        match respelled(id, &ids) {
            Some(id) => {
                row.set(column, id);
                self.type_of(id)
            }
            None => {
                faults.push((column, self.not_found(id, kind, &ids)));
                Ok(None)
            }
        }
    }

    fn new_subject(&mut self, row: &mut Row, from: RowSource, faults: &mut Faults) -> Result<()> {
        let (column, other) =
            if row.kind == Kind::Lots { (Col::Lot, Kind::Deliveries) } else { (Col::Delivery, Kind::Lots) };
        let id = row.text(column);
        let mut namesake = Row::blank(other);
        namesake.cells[0] = Some(id.to_owned());
        if id == EVERY_LOT || id.contains([';', '；']) {
            faults.push((column, t!("input.bad_id", id)));
        } else if !self.reader.versions(&namesake)?.is_empty() {
            faults.push((column, t!("input.id_taken", id)));
        }
        let lot_type = row.get(Col::Type).and_then(LotType::from_id);
        if lot_type.is_some_and(LotType::is_deck) && row.get(Col::Curing) == Some("natural") {
            self.notice(from, t!("input.deck_natural"));
        }
        let subject = lot_type
            .map(SubjectType::Lot)
            .or(row.get(Col::Material).and_then(Material::from_id).map(SubjectType::Delivery));
        let (Some(subject), Some(typed)) = (subject, row.get(Col::Grade)) else { return Ok(()) };
        let listed: Vec<&str> = self.registry.grades(subject).map(|(name, _)| name.as_str()).collect();
        let spelled = vocabulary::recognise("grade", typed).unwrap_or(typed);
        match listed.iter().find(|name| match_key(name) == match_key(spelled)) {
            Some(name) => row.set(Col::Grade, name),
            None if lot_type.is_some() => {
                let wrong = t!("input.bad_grade", grade = typed, grades = Text::list(&listed));
                faults.push((Col::Grade, Text::sentences([wrong, suggestion(typed, listed)])));
            }
            None if !listed.is_empty() && !typed.to_uppercase().starts_with("UC") => {
                self.notice(from, t!("input.other_grade", grade = typed, grades = Text::list(&listed)));
            }
            None => {}
        }
        Ok(())
    }

    /// A reading on a batch counts for its lot. Specimens may be cast from the batch of another lot of their pool.
    fn on_batch(&mut self, row: &mut Row, faults: &mut Faults) -> Result<()> {
        let Some(id) = row.get(Col::Batch) else { return Ok(()) };
        if !self.batches.contains_key(id) {
            self.batches.extend(self.reader.find::<Batch>(id)?.map(|batch| (id.to_owned(), batch)));
        }
        let Some(own) = self.batches.get(id).map(|batch| batch.lot.clone()) else {
            let ids = self.known_ids(Kind::Batches)?;
            faults.push((Col::Batch, self.not_found(id, Kind::Batches, &ids)));
            return Ok(());
        };
        let pool = |lot: &str| Ok::<_, crate::error::Error>(self.reader.find::<Lot>(lot)?.and_then(|lot| lot.pool));
        match row.get(Col::Lot) {
            None => row.set(Col::Lot, own),
            Some(lot) if lot == own.as_str() || !faults.is_empty() => {}
            Some(lot) if row.kind == Kind::Specimens && pool(lot)?.is_some() && pool(lot)? == pool(&own)? => {}
            Some(lot) => faults.push((Col::Batch, t!("input.other_lots_batch", batch = id, own, lot))),
        }
        Ok(())
    }

    fn measured_subject(&mut self, row: &mut Row, faults: &mut Faults) -> Result<Option<SubjectType>> {
        // A form with one column for its subject puts deliveries there too.
        if let Some(id) = row.get(Col::Lot).filter(|_| row.get(Col::Delivery).is_none())
            && let Some(SubjectType::Delivery(_)) = self.type_of(id)?
        {
            let id = row.clear(Col::Lot);
            row.set(Col::Delivery, id.unwrap_or_default());
        }
        if row.get(Col::Delivery).is_none() {
            let named = self.refer(row, Col::Lot, Some(Kind::Lots), faults)?;
            self.on_batch(row, faults)?;
            return if named.is_some() || !faults.is_empty() {
                Ok(named)
            } else {
                self.refer(row, Col::Lot, None, faults)
            };
        } else if row.get(Col::Lot).or(row.get(Col::Batch)).is_some() {
            faults.push((Col::Delivery, t!("input.two_subjects")));
            return Ok(None);
        }
        self.refer(row, Col::Delivery, Some(Kind::Deliveries), faults)
    }
}
