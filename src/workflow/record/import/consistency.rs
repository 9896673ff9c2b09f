//! What rows must agree on, checked once all of them are in, since they may come in any order.

use super::{Importer, admit::Faults};
use crate::{
    error::{Problems, Result},
    model::{
        Col, Delivery, Lot, Text,
        ledger::{EVERY_LOT, Kind, Row},
    },
    rules::{SubjectType, tighten},
    store::Reader,
    workflow::snapshot::Snapshot,
};
use rust_decimal::Decimal;
use std::{collections::HashSet, rc::Rc};

/// Why a project-wide design row may not be written or withdrawn: an accepted lot is judged by it.
pub fn guard_default(reader: Reader, row: &Row) -> Result<Option<Text>> {
    if row.kind != Kind::Design || row.get(Col::Lot) != Some(EVERY_LOT) {
        return Ok(None);
    }
    let (item, registry) = (row.text(Col::Item), crate::workflow::snapshot::registry(reader)?);
    for lot in reader.accepted_lots()? {
        let own = reader.rows(Kind::Design, &[(Col::Lot, Some(&lot.id)), (Col::Item, Some(item))])?.pop();
        let overridden = [Col::Value, Col::Lower, Col::Upper, Col::Level, Col::Per]
            .iter()
            .copied()
            .all(|column| row.get(column).is_none() || own.as_ref().is_some_and(|own| own.row.get(column).is_some()));
        if !overridden && registry.bears_on(item, lot.lot_type) {
            return Ok(Some(t!("input.default_in_use", lot = lot.id)));
        }
    }
    Ok(None)
}

impl Importer<'_, '_> {
    /// Work that is ahead of its hold point is recorded all the same.
    pub(super) fn warn_of_hold_points(&mut self) -> Result<()> {
        let snapshot = Snapshot::new(self.reader)?;
        for (id, (from, first)) in std::mem::take(&mut self.touched) {
            if self.is_typed(from) || self.reader.proceedings(&id)?.releases.is_empty() {
                continue;
            }
            let assessment = snapshot.assess(&snapshot.subject(&id)?)?;
            let early = assessment
                .findings
                .iter()
                .filter(|finding| finding.rule.method.is_hold_points())
                .flat_map(|finding| &finding.points);
            for point in early.filter(|point| point.records.iter().any(|record| *record >= first)) {
                self.notice(
                    from,
                    t!("input.warning", text = Text::join([Text::same(&id), point.describe()], ", ", "，")),
                );
            }
        }
        Ok(())
    }

    pub(super) fn check_consistency(&mut self, problems: &mut Problems) -> Result<()> {
        let mut groups = HashSet::new();
        for (row, from) in std::mem::take(&mut self.written) {
            let mut faults = Faults::new();
            for id in row.ids(Col::Deliveries) {
                if self.reader.find::<Delivery>(id)?.is_none() {
                    let ids = self.known_ids(Kind::Deliveries)?;
                    faults.push((Col::Deliveries, self.not_found(id, Kind::Deliveries, &ids)));
                }
            }
            match row.kind {
                Kind::Lots => self.lot(&row, &mut faults)?,
                Kind::Batches => self.batch(&row, &mut faults)?,
                Kind::Specimens if groups.insert(row.text(Col::Group).to_owned()) => self.group(&row, &mut faults)?,
                Kind::Design => faults.extend(self.design(&row)?),
                _ => {}
            }
            faults.into_iter().for_each(|(column, why)| self.report_problem(problems, from, column, why));
        }
        Ok(())
    }

    /// For suggestions. A file that is wrong throughout asks for them on every row.
    pub(super) fn known_ids(&mut self, kind: Kind) -> Result<Rc<Vec<String>>> {
        if !self.ids.contains_key(&kind) {
            self.ids.insert(kind, Rc::new(self.reader.ids(kind)?));
        }
        Ok(self.ids[&kind].clone())
    }

    fn lot(&mut self, row: &Row, faults: &mut Faults) -> Result<()> {
        let Some(lot) = self.reader.find::<Lot>(row.text(Col::Lot))? else { return Ok(()) };
        let cannot_hold = |whole: &Lot, part: &Lot| {
            t!(
                "input.bad_member",
                part = part.id,
                part_type = part.lot_type,
                whole = whole.id,
                whole_type = whole.lot_type
            )
        };
        let mut first_type = None;
        for id in &lot.members {
            match self.reader.find::<Lot>(id)? {
                None => {
                    let ids = self.known_ids(Kind::Lots)?;
                    faults.push((Col::Members, self.not_found(id, Kind::Lots, &ids)));
                }
                Some(part) => {
                    let mixed = lot.lot_type == crate::model::LotType::Span
                        && *first_type.get_or_insert(part.lot_type) != part.lot_type;
                    faults.extend(
                        (mixed || !lot.lot_type.may_hold(part.lot_type))
                            .then(|| (Col::Members, cannot_hold(&lot, &part))),
                    );
                }
            }
        }
        for id in self.reader.lots_naming(&lot.id)? {
            let whole = self
                .reader
                .rows(Kind::Lots, &[(Col::Lot, Some(&id))])?
                .pop()
                .filter(|whole| whole.entry != self.writer.entry());
            let whole: Option<Lot> = whole.as_ref().map(crate::store::Decode::decode).transpose()?;
            faults.extend(
                whole
                    .filter(|whole| !whole.lot_type.may_hold(lot.lot_type))
                    .map(|whole| (Col::Type, cannot_hold(&whole, &lot))),
            );
        }
        let Some(pool) = &lot.pool else { return Ok(()) };
        let differs = |other: &Lot| {
            other.lot_type.is_deck() != lot.lot_type.is_deck()
                || other.grade.as_ref().zip(lot.grade.as_ref()).is_some_and(|(a, b)| a != b)
        };
        if let Some(other) = self
            .reader
            .all::<Lot>(&[(Col::Pool, Some(pool))])?
            .into_iter()
            .find(|other| differs(other) && other.record < lot.record)
        {
            faults.push((Col::Pool, t!("input.mixed_pool", lot = lot.id, other = other.id, pool)));
        }
        Ok(())
    }

    /// A batch cannot be moved to another lot from under its readings.
    fn batch(&self, row: &Row, faults: &mut Faults) -> Result<()> {
        let versions = self.reader.versions(row)?;
        for lot in versions.iter().map(|stored| stored.row.text(Col::Lot)).filter(|lot| *lot != row.text(Col::Lot)) {
            for kind in [Kind::Specimens, Kind::Measurements] {
                if let Some(stored) =
                    self.reader.rows(kind, &[(Col::Lot, Some(lot)), (Col::Batch, row.get(Col::Batch))])?.first()
                {
                    faults.push((Col::Lot, t!("input.batch_in_use", record = stored.record, lot)));
                }
            }
        }
        Ok(())
    }

    fn group(&self, row: &Row, faults: &mut Faults) -> Result<()> {
        let specimens = self.reader.rows(Kind::Specimens, &[(Col::Group, row.get(Col::Group))])?;
        for column in [Col::Lot, Col::Test, Col::Batch, Col::Purpose, Col::Curing, Col::GroupValue] {
            let mut said = specimens.iter().filter_map(|stored| stored.row.get(column));
            let number = |text: &str| text.parse::<Decimal>().ok().filter(|_| column == Col::GroupValue);
            let Some(one) = said.next() else { continue };
            if let Some(other) =
                said.find(|other| *other != one && (number(one).is_none() || number(other) != number(one)))
            {
                faults.push((column, t!("input.mixed_group", group = row.text(Col::Group), column, one, other)));
            }
        }
        Ok(())
    }

    /// Why a design row may not stand, for any subject that it would apply to.
    fn design(&self, row: &Row) -> Result<Option<(Col, Text)>> {
        let (owner, id) = (row.text(Col::Lot), row.text(Col::Item));
        let bound = |column| row.get(column).and_then(|text| text.parse::<Decimal>().ok());
        if bound(Col::Lower).zip(bound(Col::Upper)).is_some_and(|(lower, upper)| lower > upper) {
            return Ok(Some((Col::Lower, t!("input.bounds_reversed"))));
        } else if bound(Col::Per) == Some(Decimal::ZERO) {
            return Ok(Some((Col::Per, t!("input.per_zero"))));
        }
        let tightening =
            [Col::Lower, Col::Upper, Col::Level, Col::Per].into_iter().find(|column| row.get(*column).is_some());
        let rules: Vec<_> = self.registry.rules.iter().filter(|rule| rule.id.as_str() == id).collect();
        if rules.is_empty() {
            return Ok(tightening.map(|column| (column, t!("input.not_a_check", item = id))));
        } else if tightening.is_none() && self.registry.items.iter().any(|item| item.id() == id && item.rule.is_none())
        {
            return Ok(None);
        }
        let named = |column| if owner == EVERY_LOT { Vec::new() } else { vec![(column, Some(owner))] };
        let lots = self
            .reader
            .all::<Lot>(&named(Col::Lot))?
            .into_iter()
            .map(|lot| (lot.id.to_string(), SubjectType::Lot(lot.lot_type), lot.grade));
        let deliveries = self
            .reader
            .all::<Delivery>(&named(Col::Delivery))?
            .into_iter()
            .map(|one| (one.id.to_string(), SubjectType::Delivery(one.material), one.grade));
        let mut applied = false;
        for (subject, subject_type, grade) in lots.chain(deliveries) {
            for rule in rules.iter().filter(|rule| rule.when.names(subject_type)) {
                applied = true;
                if let Some(objection) = tighten::objection(
                    rule,
                    &self.reader.design(&subject)?,
                    self.registry.grade(subject_type, grade.as_deref()),
                ) {
                    return Ok(Some(objection));
                }
            }
        }
        // With no such subject yet, it must be a tightening of at least one of the rules of that name.
        let design = self.reader.design(owner)?;
        let objections: Option<Vec<_>> = rules.iter().map(|rule| tighten::objection(rule, &design, None)).collect();
        Ok(objections.filter(|_| !applied).and_then(|objections| objections.into_iter().next()))
    }
}
