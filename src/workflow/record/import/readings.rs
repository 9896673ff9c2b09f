//! Puts a draft's readings into its row, once the row's item or test says what they are.

use super::{
    faults::Faults,
    items,
    known::KnownIds,
    outcome::Outcome,
    values::{self, NO_UNIT, SizeKind},
};
use crate::{
    error::Result,
    intake::{self, Draft, Written},
    model::{Col, Test, Text, Word, ledger::Row},
    rules::{Basis, Item, Registry, SubjectType, pack::ValueKind, tighten},
};
use rust_decimal::Decimal;

/// The most that a count can be out of.
const MOST_OUT_OF: u32 = 1_000_000;
/// The greatest count, where the row does not say what it is out of.
const MOST_COUNTED: Decimal = Decimal::ONE_THOUSAND;

/// Stores a cell, or notes why it cannot be.
fn store(row: &mut Row, column: Col, stored: Result<impl ToString, Text>, faults: &mut Faults) {
    match stored {
        Ok(stored) => row.set(column, stored),
        Err(why) => faults.add(column, why),
    }
}

/// Spells the row's item by its id. None where it names no item that will do, which is a fault.
fn store_item<'r>(row: &mut Row, item: Result<&'r Item, Text>, faults: &mut Faults) -> Option<&'r Item> {
    match item {
        Ok(item) => {
            row.set(Col::Item, item.id());
            Some(item)
        }
        Err(why) => {
            faults.add(Col::Item, why);
            None
        }
    }
}

/// A design row's value and bounds. `subject` is none for a row that holds for the whole project.
pub(super) fn design(
    registry: &Registry,
    draft: &mut Draft,
    subject: Option<SubjectType>,
    faults: &mut Faults,
    outcome: &mut Outcome,
) {
    let row = &mut draft.row;
    let Some(typed) = row.get(Col::Item) else { return };
    let item = items::designed(registry, typed, subject);
    if let Ok(item) = item
        && let Some(namesake) = items::may_have_meant(registry, item, typed, subject)
    {
        outcome.notice(t!("input.namesake", item = item.id(), namesake = namesake.id()));
    }
    let Some(item) = store_item(row, item, faults) else { return };

    for (column, written) in &draft.readings {
        match (&item.quantity.takes, *column) {
            (ValueKind::Scale { prefix, steps }, column) => {
                // The cleanliness that a design calls for is the least that it allows.
                let column = if column == Col::Value { Col::Lower } else { column };
                store(row, column, values::step(written, prefix, steps), faults);
            }
            (ValueKind::YesNo, Col::Value) => store(row, Col::Value, values::yes_no(item, written), faults),
            (_, Col::Value) => {
                store(row, Col::Value, values::amount(item, written, SizeKind::Dimension, outcome), faults);
            }
            (_, column) => store(row, column, bound(item, written), faults),
        }
    }

    let mut namesakes = registry.items.iter().filter(|other| other.id() == item.id());
    let makes_it_due = item.rule.iter().flat_map(|rule| &rule.need).any(|need| !need.if_designed.is_empty());
    if row.get(Col::Value).is_some() && !makes_it_due && !namesakes.any(items::takes_design_value) {
        outcome.notice(t!("input.value_unused", item = item.id()));
    }
}

/// A design's lower or upper bound, which is in per cent where the item's limit is.
fn bound(item: &Item, written: &Written) -> Result<Decimal, Text> {
    if matches!(values::basis(item), Some(Basis::Percent | Basis::Share))
        && let Ok(percent) = values::number(written, "%")
    {
        return Ok(percent);
    }
    values::check_unit_is_clear(item, written)?;
    values::number(written, &item.quantity.unit)
}

/// A specimen's strengths, and whether its load can be right for its test.
pub(super) fn specimen(registry: &Registry, draft: &mut Draft, faults: &mut Faults) {
    let row = &mut draft.row;
    let Some(test) = row.get(Col::Test).and_then(Test::from_id) else { return };
    let method = registry.specimen(test);

    for (column, written) in &draft.readings {
        let strength = values::number(written, &method.unit);
        store(row, *column, strength.and_then(|value| values::within(value, &method.unit, method.range)), faults);
    }

    let Some(load) = row.get(Col::LoadKn).and_then(|load| load.parse::<Decimal>().ok()) else { return };
    if let Some(per_kn) = method.per_kn {
        let range = method.range.map(|strength| (strength / per_kn).round());
        if let Some(why) = intake::out_of_range(load, "kN", range) {
            faults.add(Col::LoadKn, why);
        }
    } else if row.get(Col::Value).is_none() && row.get(Col::GroupValue).is_none() {
        faults.add(Col::LoadKn, t!("input.no_load", test));
    }
}

/// A measurement's own design value, its value and its deviation.
pub(super) fn measurement(
    registry: &Registry,
    known: &mut KnownIds,
    draft: &mut Draft,
    subject: SubjectType,
    faults: &mut Faults,
    outcome: &mut Outcome,
) -> Result<()> {
    let Draft { row, readings, .. } = draft;
    let Some(typed) = row.get(Col::Item) else { return Ok(()) };
    let item = items::measured(registry, typed, subject);
    let Some(item) = store_item(row, item, faults) else { return Ok(()) };
    let written_in = |wanted: Col| readings.iter().find(|(column, _)| *column == wanted).map(|(_, written)| written);
    let basis = values::basis(item);

    let subject_id = row.get(Col::Lot).unwrap_or(row.text(Col::Delivery));
    let mut design = known.design_value(subject_id, item.id())?;
    if let Some(written) = written_in(Col::Design)
        && is_own_design(item, written)
    {
        let own = values::size(item, written, SizeKind::Dimension, outcome);
        if let Ok(own) = own {
            design = Some(own);
        }
        store(row, Col::Design, own, faults);
    }

    if let Some(written) = written_in(Col::Value) {
        let is_about_zero = basis == Some(Basis::Deviation) && design.is_some_and(|design| design.is_zero());
        let kind = if is_about_zero { SizeKind::Offset } else { SizeKind::Dimension };
        let value = measured_value(item, written, kind, row, outcome);
        store(row, Col::Value, value, faults);
    }

    if let Some(written) = written_in(Col::Deviation) {
        if matches!(basis, Some(Basis::Deviation | Basis::Magnitude)) {
            store(row, Col::Deviation, values::size(item, written, SizeKind::Offset, outcome), faults);
        } else if written_in(Col::Value).is_none() {
            faults.add(Col::Deviation, t!("input.no_deviation", item = item.id()));
        }
    }
    Ok(())
}

/// Whether a measurement's `design` cell is the design value at that point. On most items it is the form's own note
/// of the limit, which is not for the form to set: `50` on a thickness is a design value, but `≤3` on a flatness is not.
fn is_own_design(item: &Item, written: &Written) -> bool {
    let Some(rule) = &item.rule else { return false };
    tighten::uses_value(rule) && (matches!(written, Written::Number { .. }) || rule.limit.of != Basis::Value)
}

/// A measurement's `value` cell in its stored form.
fn measured_value(
    item: &Item,
    written: &Written,
    kind: SizeKind,
    row: &mut Row,
    outcome: &mut Outcome,
) -> Result<String, Text> {
    Ok(match (&item.quantity.takes, written) {
        (ValueKind::YesNo, _) | (ValueKind::NumberOrYesNo, Written::Word(_)) => {
            values::yes_no(item, written)?.to_owned()
        }
        (ValueKind::Scale { prefix, steps }, _) => format!("{prefix}{}", values::step(written, prefix, steps)?),
        (ValueKind::Count, _) => count(item, written, row, outcome)?.to_string(),
        _ => values::amount(item, written, kind, outcome)?.to_string(),
    })
}

/// A count, written as `2` or `2/40`. What it is out of goes into the row.
fn count(item: &Item, written: &Written, row: &mut Row, outcome: &mut Outcome) -> Result<Decimal, Text> {
    let fraction = values::fraction(written);
    let count = match fraction {
        Some((count, _)) => count,
        None => values::number(written, NO_UNIT)?,
    };
    let count = values::whole(count)?;

    let out_of = match fraction {
        Some((_, total)) => Some(total),
        None => row.get(Col::OutOf).and_then(|total| total.parse().ok()),
    };
    match out_of {
        Some(total) => {
            let range = [Decimal::ONE, Decimal::from(MOST_OUT_OF)];
            row.set(Col::OutOf, values::within(values::whole(total)?, NO_UNIT, range)?);
        }
        None => outcome.notice(t!("input.no_out_of", item = item.id())),
    }
    values::within(count, NO_UNIT, [Decimal::ZERO, out_of.unwrap_or(MOST_COUNTED)])
}
