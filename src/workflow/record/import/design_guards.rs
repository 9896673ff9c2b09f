//! What a design row may not do: loosen a rule, or change how an accepted lot was judged.

use crate::{
    error::Result,
    model::{
        Col, Delivery, Lot, Text,
        ledger::{EVERY_LOT, Kind, Row},
    },
    rules::{Registry, Rule, SubjectType, tighten},
    store::Reader,
    workflow::snapshot,
};
use rust_decimal::Decimal;

/// The columns in which a design row tightens a rule.
const TIGHTENING: [Col; 4] = [Col::Lower, Col::Upper, Col::Level, Col::Per];

/// Why a project-wide design row may not be written or withdrawn: an accepted lot is judged by it. None if no lot is,
/// and for any other row.
pub fn default_in_use(reader: Reader, row: &Row) -> Result<Option<Text>> {
    if row.kind != Kind::Design || row.get(Col::Lot) != Some(EVERY_LOT) {
        return Ok(None);
    }
    let item = row.text(Col::Item);
    let registry = snapshot::registry(reader)?;
    for lot in reader.accepted_lots()? {
        let own = reader.rows(Kind::Design, &[(Col::Lot, Some(&lot.id)), (Col::Item, Some(item))])?.pop();
        if shows_through(row, own.as_ref().map(|stored| &stored.row)) && registry.bears_on(item, lot.lot_type) {
            return Ok(Some(t!("input.default_in_use", lot = lot.id)));
        }
    }
    Ok(None)
}

/// Whether a project-wide row sets something that a lot's own row for the item, if it has one, leaves blank.
fn shows_through(default: &Row, own: Option<&Row>) -> bool {
    let is_left_blank = |column| own.is_none_or(|own| own.get(column).is_none());
    let mut columns = std::iter::once(Col::Value).chain(TIGHTENING);
    columns.any(|column| default.get(column).is_some() && is_left_blank(column))
}

/// Why a design row that has been written may not stand, and the column at fault. None if it may.
pub(super) fn objection(reader: Reader, registry: &Registry, row: &Row) -> Result<Option<(Col, Text)>> {
    let number = |column| row.get(column).and_then(|text| text.parse::<Decimal>().ok());
    if number(Col::Lower).zip(number(Col::Upper)).is_some_and(|(lower, upper)| lower > upper) {
        return Ok(Some((Col::Lower, t!("input.bounds_reversed"))));
    }
    if number(Col::Per) == Some(Decimal::ZERO) {
        return Ok(Some((Col::Per, t!("input.per_zero"))));
    }

    let item = row.text(Col::Item);
    let tightened = TIGHTENING.into_iter().find(|column| row.get(*column).is_some());
    let rules: Vec<&Rule> = registry.rules.iter().map(AsRef::as_ref).filter(|rule| rule.id.as_str() == item).collect();
    if rules.is_empty() {
        return Ok(tightened.map(|column| (column, t!("input.not_a_check", item))));
    }
    let is_also_plain_value = registry.items.iter().any(|other| other.id() == item && other.rule.is_none());
    if tightened.is_none() && is_also_plain_value {
        return Ok(None);
    }
    loosening(reader, registry, row.text(Col::Lot), &rules)
}

/// How the design of `owner` loosens one of the `rules`, for any subject that it applies to.
fn loosening(reader: Reader, registry: &Registry, owner: &str, rules: &[&Rule]) -> Result<Option<(Col, Text)>> {
    let mut has_subject = false;
    for subject in subjects_of(reader, owner)? {
        for rule in rules.iter().filter(|rule| rule.when.names(subject.subject_type)) {
            has_subject = true;
            let grade = registry.grade(subject.subject_type, subject.grade.as_deref());
            if let Some(objection) = tighten::objection(rule, &reader.design(&subject.id)?, grade) {
                return Ok(Some(objection));
            }
        }
    }
    if has_subject {
        return Ok(None);
    }

    // With no such subject yet, it must be a tightening of at least one of the rules of that name.
    let design = reader.design(owner)?;
    let objections: Option<Vec<_>> = rules.iter().map(|rule| tighten::objection(rule, &design, None)).collect();
    Ok(objections.and_then(|objections| objections.into_iter().next()))
}

/// A lot or a delivery, with what decides which limits it is held to.
struct DesignedSubject {
    id: String,
    subject_type: SubjectType,
    grade: Option<String>,
}

/// The lot or delivery that a design row names, or all of them for a project-wide row.
fn subjects_of(reader: Reader, owner: &str) -> Result<Vec<DesignedSubject>> {
    let named = |column| if owner == EVERY_LOT { Vec::new() } else { vec![(column, Some(owner))] };
    let mut subjects = Vec::new();
    for lot in reader.all::<Lot>(&named(Col::Lot))? {
        let subject_type = SubjectType::Lot(lot.lot_type);
        subjects.push(DesignedSubject { id: lot.id.to_string(), subject_type, grade: lot.grade });
    }
    for delivery in reader.all::<Delivery>(&named(Col::Delivery))? {
        let subject_type = SubjectType::Delivery(delivery.material);
        subjects.push(DesignedSubject { id: delivery.id.to_string(), subject_type, grade: delivery.grade });
    }
    Ok(subjects)
}
