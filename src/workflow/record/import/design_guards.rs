//! What a design row may not do: loosen a rule, blur a location, or change how an accepted lot was judged.

use crate::{
    error::Result,
    model::{
        Col, Delivery, Lot, Place, Text,
        ledger::{EVERY_LOT, Kind, Row, Stored},
    },
    rules::{Registry, Rule, SubjectType, located, tighten},
    store::Reader,
    workflow::snapshot,
};
use rust_decimal::Decimal;

/// The columns in which a design row tightens a rule.
const TIGHTENING: [Col; 4] = [Col::Lower, Col::Upper, Col::Level, Col::Per];

/// Why a row of the project's design, or of a set's, may not be written or withdrawn: an accepted lot is judged by it.
/// None if no lot is, and for any other row.
pub fn shared_in_use(reader: Reader, row: &Row) -> Result<Option<Text>> {
    if row.kind != Kind::Design || reader.is_subject_id(row.text(Col::Lot))? {
        return Ok(None);
    }
    let owner = row.text(Col::Lot);
    let registry = snapshot::registry(reader)?;
    for lot in reader.accepted_lots()? {
        let set = lot.design_set.as_deref();
        let is_judged_by_item = registry.bears_on(row.text(Col::Item), lot.lot_type);
        if owner == EVERY_LOT {
            let above: Vec<&str> = set.into_iter().chain([lot.id.as_str()]).collect();
            if is_judged_by_item && shows_through(reader, row, &above)? {
                return Ok(Some(t!("input.default_in_use", lot = lot.id)));
            }
        } else if set == Some(owner)
            && ((is_judged_by_item && shows_through(reader, row, &[&lot.id])?) || is_only_row(reader, row)?)
        {
            return Ok(Some(t!("input.set_in_use", lot = lot.id, set = owner)));
        }
    }
    Ok(None)
}

/// Whether the row sets something that the layers `above` it leave blank for its item and location.
fn shows_through(reader: Reader, row: &Row, above: &[&str]) -> Result<bool> {
    let mut covering = Vec::new();
    for owner in above {
        covering.extend(rows_at_same_place(reader, row, owner)?);
    }
    let is_left_blank = |column| covering.iter().all(|stored| stored.row.get(column).is_none());
    let mut columns = std::iter::once(Col::Value).chain(TIGHTENING);
    Ok(columns.any(|column| row.get(column).is_some() && is_left_blank(column)))
}

/// Whether its set would be empty without the row, which would hold back every lot of the set.
fn is_only_row(reader: Reader, row: &Row) -> Result<bool> {
    Ok(matches!(&reader.design_rows(row.text(Col::Lot))?[..], [only] if only.row == *row))
}

/// The rows of `owner` that have this row's item and location, however that is spelled.
fn rows_at_same_place(reader: Reader, row: &Row, owner: &str) -> Result<Vec<Stored>> {
    let place = Place::new(row.get(Col::Location));
    let mut rows = reader.rows(Kind::Design, &[(Col::Lot, Some(owner)), (Col::Item, row.get(Col::Item))])?;
    rows.retain(|stored| Place::new(stored.row.get(Col::Location)) == place);
    Ok(rows)
}

/// Why a lot that joined its set in `entry` may not: a row that the set had before loosens one of the lot's rules.
pub(super) fn objection_to_joining(reader: Reader, registry: &Registry, entry: i64, lot: &Lot) -> Result<Option<Text>> {
    let Some(set) = &lot.design_set else { return Ok(None) };
    let design = reader.design(&lot.id)?;
    if design.set.as_ref().is_none_or(|set| set.named_in != lot.record) {
        return Ok(None);
    }
    let subject_type = SubjectType::Lot(lot.lot_type);
    let grade = registry.grade(subject_type, lot.grade.as_deref());
    for stored in reader.design_rows(set)?.iter().filter(|stored| stored.entry != entry) {
        let is_of_row = |rule: &Rule| rule.id.as_str() == stored.row.text(Col::Item) && rule.when.names(subject_type);
        let mut rules = registry.rules.iter().filter(|rule| is_of_row(rule) && may_loosen(registry, &stored.row));
        if let Some((_, why)) = rules.find_map(|rule| tighten::objection(rule, &design, grade)) {
            return Ok(Some(Text::sentences([t!("input.set_unfit", set, record = stored.record, lot = lot.id), why])));
        }
    }
    Ok(None)
}

/// Why a design row that has been written may not stand, and the column at fault. None if it may.
pub(super) fn objection(reader: Reader, registry: &Registry, row: &Row) -> Result<Option<(Col, Text)>> {
    if let Some(location) = row.get(Col::Location) {
        return objection_to_location(reader, registry, row, location);
    }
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
    if !may_loosen(registry, row) {
        return Ok(None);
    }
    loosening(reader, registry, row.text(Col::Lot), &rules)
}

/// False for a row that only gives a value, of an item that is a plain design value as well as a check.
fn may_loosen(registry: &Registry, row: &Row) -> bool {
    let is_also_plain_value = registry.items.iter().any(|item| item.id() == row.text(Col::Item) && item.rule.is_none());
    !is_also_plain_value || TIGHTENING.into_iter().any(|column| row.get(column).is_some())
}

/// A row for a location gives a value and nothing else, of an item that can have several, once for each place.
fn objection_to_location(
    reader: Reader,
    registry: &Registry,
    row: &Row,
    location: &str,
) -> Result<Option<(Col, Text)>> {
    let item = row.text(Col::Item);
    if !located::may_differ_by_location(registry, item) {
        return Ok(Some((Col::Location, t!("input.one_value_only", item))));
    }
    if let Some(column) = TIGHTENING.into_iter().find(|column| row.get(*column).is_some()) {
        return Ok(Some((column, t!("input.located_value_only"))));
    }
    if Place::new(Some(location)).is_whole_work() {
        return Ok(Some((Col::Location, t!("input.bad_location", location))));
    }
    for other in rows_at_same_place(reader, row, row.text(Col::Lot))? {
        let other = other.row.text(Col::Location);
        if other != location {
            return Ok(Some((Col::Location, t!("input.same_location", location, other))));
        }
    }
    Ok(None)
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

/// The lot or delivery that a design row names, the lots of its set, or all of them for a project-wide row.
fn subjects_of(reader: Reader, owner: &str) -> Result<Vec<DesignedSubject>> {
    let named = |column| if owner == EVERY_LOT { Vec::new() } else { vec![(column, Some(owner))] };
    let mut subjects = Vec::new();
    for lot in reader.all::<Lot>(&named(Col::Lot))?.into_iter().chain(reader.lots_of_set(owner)?) {
        let subject_type = SubjectType::Lot(lot.lot_type);
        subjects.push(DesignedSubject { id: lot.id.to_string(), subject_type, grade: lot.grade });
    }
    for delivery in reader.all::<Delivery>(&named(Col::Delivery))? {
        let subject_type = SubjectType::Delivery(delivery.material);
        subjects.push(DesignedSubject { id: delivery.id.to_string(), subject_type, grade: delivery.grade });
    }
    Ok(subjects)
}
