//! What one cell comes to in its item's unit: a number, a size, a count, a step on a scale, or a yes or no.
//!
//! An error here is the cell's fault, in words.

use super::outcome::Outcome;
use crate::{
    intake::{self, Written, unit::Unit},
    model::{
        Text,
        text::{match_key, narrow},
        vocabulary,
    },
    rules::{Basis, Item, pack::ValueKind},
};
use rust_decimal::Decimal;

const MILLIMETRES: &str = "mm";
/// The unit of a count.
pub(super) const NO_UNIT: &str = "";

/// What a size is expected to be, which settles its range and how a number with no unit is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SizeKind {
    /// The dimension itself. One that is far too small for millimetres may be in metres.
    Dimension,
    /// A distance from the design value: small, and of either sign.
    Offset,
}

/// What an item's limit is a limit on. None for a design value that is not a check.
pub(super) fn basis(item: &Item) -> Option<Basis> {
    item.rule.as_ref().map(|rule| rule.limit.of)
}

/// A number in `unit`.
pub(super) fn number(written: &Written, unit: &str) -> Result<Decimal, Text> {
    match written {
        Written::Word(text) => Err(intake::number::objection(text)),
        // Forms head every column of readings "(mm)", whatever else is written under it.
        Written::Number { value, unit: Some(stated), blanket: true }
            if stated.symbol == MILLIMETRES && stated.convert(*value, unit).is_none() =>
        {
            Ok(*value)
        }
        Written::Number { value, unit: stated, .. } => intake::converted(*value, *stated, unit),
    }
}

/// The value, if it is in the range of what can be right.
pub(super) fn within(value: Decimal, unit: &str, range: [Decimal; 2]) -> Result<Decimal, Text> {
    match intake::out_of_range(value, unit, range) {
        Some(why) => Err(why),
        None => Ok(value),
    }
}

/// The value without its trailing zeros, if it can be a count.
pub(super) fn whole(value: Decimal) -> Result<Decimal, Text> {
    if !value.is_integer() || value < Decimal::ZERO {
        return Err(t!("input.not_whole", value));
    }
    Ok(value.normalize())
}

/// As `size`, and a whole number where the item takes only those.
pub(super) fn amount(item: &Item, written: &Written, kind: SizeKind, outcome: &mut Outcome) -> Result<Decimal, Text> {
    let value = size(item, written, kind, outcome)?;
    if item.quantity.takes == ValueKind::Whole { whole(value) } else { Ok(value) }
}

/// A number in the item's unit, and within its range.
pub(super) fn size(item: &Item, written: &Written, kind: SizeKind, outcome: &mut Outcome) -> Result<Decimal, Text> {
    let value = in_unit_of(item, written, kind, outcome)?;
    let [least, most] = item.range;
    let range = match kind {
        SizeKind::Dimension => [least, most],
        SizeKind::Offset => [least.min(-most), most],
    };
    within(value, &item.quantity.unit, range)
}

fn in_unit_of(item: &Item, written: &Written, kind: SizeKind, outcome: &mut Outcome) -> Result<Decimal, Text> {
    let quantity = &item.quantity;
    let value = number(written, &quantity.unit)?;
    let may_be_negative = item.range[0] < Decimal::ZERO;

    if let Some(stated) = stated_unit(written) {
        // A difference of temperatures does not convert as a temperature does.
        let is_difference = basis(item) == Some(Basis::Magnitude) || !may_be_negative;
        if stated.is_fahrenheit() && is_difference && item.measured {
            return Err(t!("input.wrong_unit", value = text_of(written), from = "°F", to = quantity.unit));
        }
        return Ok(value);
    }

    check_unit_is_clear(item, written)?;

    let looks_like_metres = value > Decimal::ZERO && quantity.metres_below.is_some_and(|edge| value < edge);
    if kind == SizeKind::Dimension && looks_like_metres {
        outcome.notice(t!("input.read_metres", item = item.id()));
        return Ok((value * Decimal::ONE_THOUSAND).normalize());
    }

    // A level in metres would be within any tolerance in millimetres.
    let is_level = quantity.unit == MILLIMETRES && may_be_negative && basis(item) == Some(Basis::Deviation);
    if is_level && value.scale() > 1 {
        return Err(t!("input.maybe_metres", value, item = item.id()));
    }
    Ok(value)
}

/// Questions a bare number that is so great that it may be in a smaller unit than the item's: seconds, for minutes.
pub(super) fn check_unit_is_clear(item: &Item, written: &Written) -> Result<(), Text> {
    let quantity = &item.quantity;
    if let Written::Number { value, .. } = written
        && stated_unit(written).is_none()
        && quantity.bare_up_to.is_some_and(|most| *value > most)
    {
        return Err(t!("input.maybe_seconds", value, item = item.id(), unit = quantity.unit));
    }
    Ok(())
}

/// The unit that the writer gave. A form's "(mm)" over a column of several items is none.
fn stated_unit(written: &Written) -> Option<Unit> {
    match written {
        Written::Number { unit: Some(unit), blanket: true, .. } if unit.symbol == MILLIMETRES => None,
        Written::Number { unit, .. } => *unit,
        Written::Word(_) => None,
    }
}

/// `yes` or `no`: whether the item's requirement is met.
pub(super) fn yes_no(item: &Item, written: &Written) -> Result<&'static str, Text> {
    let text = text_of(written);
    if let Some(word) = vocabulary::recognise("yes_no", &text) {
        return Ok(word);
    }
    if repeats_requirement(item, &text) {
        return Ok("yes");
    }
    Err(t!("input.not_yes_no", text))
}

/// Inspectors write "no cracks" for a yes to "no cracks". An item's name counts if it is itself such a statement.
fn repeats_requirement(item: &Item, text: &str) -> bool {
    let typed = match_key(text);
    let spells = |words: &Text| match_key(&words.en) == typed || match_key(&words.zh) == typed;
    let name = &item.quantity.name;
    let name_is_statement = name.zh.starts_with(['无', '未']);
    let requirement = item.rule.as_ref().and_then(|rule| rule.says.as_ref());
    (name_is_statement && spells(name)) || requirement.is_some_and(spells)
}

/// One of the `steps` of a scale, written as `Sa2½`, `sa 2.5级` or `2.5`.
pub(super) fn step(written: &Written, prefix: &str, steps: &[Decimal]) -> Result<Decimal, Text> {
    let text = text_of(written);
    let plain: String = text.chars().map(narrow).filter(|c| !c.is_whitespace() && *c != '级').collect();
    let plain = plain.to_lowercase().replace('½', ".5").replace("1/2", ".5").replace(',', ".");
    let typed = plain.strip_prefix(&prefix.to_lowercase()).unwrap_or(&plain).parse().ok();
    if let Some(step) = steps.iter().find(|step| Some(**step) == typed) {
        return Ok(*step);
    }
    let words = Text::list(steps.iter().map(|step| format!("{prefix}{step}")));
    Err(t!("input.not_word", text, words))
}

/// The count and the total of `2/40`. None for anything else.
pub(super) fn fraction(written: &Written) -> Option<(Decimal, Decimal)> {
    let text = text_of(written);
    let (count, total) = text.split_once(['/', '／'])?;
    Some((bare_number(count)?, bare_number(total)?))
}

fn bare_number(text: &str) -> Option<Decimal> {
    let numeral = intake::number::parse(text)?;
    if numeral.unit.is_some() { None } else { numeral.with_point }
}

fn text_of(written: &Written) -> String {
    match written {
        Written::Word(text) => text.clone(),
        Written::Number { value, .. } => value.to_string(),
    }
}
