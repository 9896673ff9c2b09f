//! Whether a row can be recorded as it stands: what it names exists, and its words are the standard's.

use super::{
    design_sets::{self, DesignOwner},
    faults::Faults,
    known::KnownIds,
    outcome::Outcome,
    readings,
    references::{self, WantedSubject},
};
use crate::{
    error::Result,
    intake::Draft,
    model::{
        Col, Curing, LotType, Material, Text, Word,
        ledger::{EVERY_LOT, Kind, Row},
        text::{match_key, suggestion},
        vocabulary,
    },
    rules::{Registry, SubjectType},
    store::Reader,
};
use rust_decimal::Decimal;

/// How the strength grades of UHPC begin. A dry mix may have one that no pack lists.
const UHPC_GRADE_PREFIX: &str = "UC";

/// Puts the row's ids, items and readings in their stored form, and returns what keeps it out. It writes nothing.
pub(super) fn row(
    reader: Reader,
    registry: &Registry,
    known: &mut KnownIds,
    draft: &mut Draft,
    outcome: &mut Outcome,
) -> Result<Faults> {
    let mut faults = Faults::default();
    let row = &mut draft.row;
    match row.kind {
        Kind::Instruments => {}
        Kind::Lots | Kind::Deliveries => {
            check_new_id(reader, row, &mut faults)?;
            if is_naturally_cured_deck(row) {
                outcome.notice(t!("input.deck_natural"));
            }
            settle_grade(registry, row, &mut faults, outcome);
        }
        Kind::Design => match design_sets::owner(reader, known, row, &mut faults)? {
            Some(DesignOwner::OfType(subject)) => {
                readings::design(registry, draft, Some(subject), &mut faults, outcome)
            }
            Some(DesignOwner::OfAnyType) => readings::design(registry, draft, None, &mut faults, outcome),
            None => {}
        },
        Kind::Batches => {
            references::subject(known, row, WantedSubject::Lot, &mut faults)?;
            if row.get(Col::Shift).is_none() {
                outcome.notice(t!("input.default_shift"));
            }
        }
        Kind::Specimens => {
            references::subject(known, row, WantedSubject::Lot, &mut faults)?;
            references::batch(known, row, &mut faults)?;
            readings::specimen(registry, draft, &mut faults);
        }
        Kind::Measurements => {
            // The party is part of a measurement's identity, so the contractor has one spelling: the blank.
            if !row.is_spot_check() {
                row.clear(Col::Party);
            }
            if let Some(subject) = references::measured_subject(known, row, &mut faults)? {
                readings::measurement(registry, known, draft, subject, &mut faults, outcome)?;
            }
        }
        Kind::Curing => {
            references::subject(known, row, WantedSubject::Lot, &mut faults)?;
            if row.get(Col::HumidityPct).is_some_and(is_over_saturated) {
                outcome.notice(t!("input.over_saturated"));
            }
        }
    }
    Ok(faults)
}

/// The first digit spares nearly every row of a long log the parsing.
fn is_over_saturated(humidity: &str) -> bool {
    humidity.starts_with('1') && humidity.parse::<Decimal>().is_ok_and(|percent| percent > Decimal::ONE_HUNDRED)
}

/// Lots, deliveries and design sets share one namespace, and an id must be fit to stand in a list.
fn check_new_id(reader: Reader, row: &Row, faults: &mut Faults) -> Result<()> {
    let is_lot = row.kind == Kind::Lots;
    let column = if is_lot { Col::Lot } else { Col::Delivery };
    let id = row.text(column);
    if id == EVERY_LOT || id.contains([';', '；']) {
        faults.add(column, t!("input.bad_id", id));
        return Ok(());
    }

    let mut namesake = Row::blank(if is_lot { Kind::Deliveries } else { Kind::Lots });
    namesake.set(if is_lot { Col::Delivery } else { Col::Lot }, id);
    if !reader.versions(&namesake)?.is_empty() {
        faults.add(column, t!("input.id_taken", id));
    }
    design_sets::check_names(reader, row, column, faults)
}

/// The type that a row of lots or deliveries gives its subject. None if that cell could not be read.
fn declared_type(row: &Row) -> Option<SubjectType> {
    let lot = row.get(Col::Type).and_then(LotType::from_id).map(SubjectType::Lot);
    let delivery = row.get(Col::Material).and_then(Material::from_id).map(SubjectType::Delivery);
    lot.or(delivery)
}

fn is_naturally_cured_deck(row: &Row) -> bool {
    let is_deck = row.get(Col::Type).and_then(LotType::from_id).is_some_and(LotType::is_deck);
    is_deck && row.get(Col::Curing) == Some(Curing::Natural.id())
}

/// Spells a grade as its pack does. A lot's must be one that the packs list; a delivery's need not.
fn settle_grade(registry: &Registry, row: &mut Row, faults: &mut Faults, outcome: &mut Outcome) {
    let Some(subject) = declared_type(row) else { return };
    let Some(typed) = row.get(Col::Grade) else { return };
    let listed: Vec<&str> = registry.grades(subject).map(|(name, _)| name.as_str()).collect();
    let spelled = vocabulary::recognise(Col::Grade.name(), typed).unwrap_or(typed);

    if let Some(name) = listed.iter().find(|name| match_key(name) == match_key(spelled)) {
        row.set(Col::Grade, name);
    } else if matches!(subject, SubjectType::Lot(_)) {
        let wrong = t!("input.bad_grade", grade = typed, grades = Text::list(&listed));
        faults.add(Col::Grade, Text::sentences([wrong, suggestion(typed, listed)]));
    } else if !listed.is_empty() && !typed.to_uppercase().starts_with(UHPC_GRADE_PREFIX) {
        outcome.notice(t!("input.other_grade", grade = typed, grades = Text::list(&listed)));
    }
}
