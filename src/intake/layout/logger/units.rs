//! The unit of a log's column, wherever it stands: in the heading, in a row below it, in the preamble or in the cells.

use super::cues::Words;
use crate::{
    intake::{
        layout::{field::Field, preamble::Preamble, scale},
        parse::{
            unit::{Dimension, Unit},
            words::brackets,
        },
    },
    model::{Col, text::match_key, vocabulary},
};

/// Neither side of the stroke in a unit such as `m/s` is longer.
const SYMBOL_CHARACTERS: usize = 4;

/// A longer word in brackets is as likely a name.
const LONGEST_SYMBOL: usize = 4;

/// What a column's unit says of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum UnitEvidence {
    Temperature,
    Percent,
    /// Degrees of no stated scale, which may be an angle's.
    Degrees,
    Other,
    None,
}

impl UnitEvidence {
    pub(super) fn of(field: &Field) -> UnitEvidence {
        let unit = field.unit.or_else(|| field.contents.unit());
        let mut symbols = symbols(field).into_iter();
        match unit.map(|unit| unit.dimension) {
            Some(Dimension::Temperature) if symbols.any(|symbol| is_rate_of_heating(&symbol)) => UnitEvidence::Other,
            Some(Dimension::Temperature) => UnitEvidence::Temperature,
            Some(Dimension::Angle) => UnitEvidence::Degrees,
            _ if unit.is_some_and(|unit| unit.symbol == "%") => UnitEvidence::Percent,
            Some(_) => UnitEvidence::Other,
            None if symbols.any(|symbol| is_foreign_unit(&symbol)) => UnitEvidence::Other,
            None => UnitEvidence::None,
        }
    }
}

/// Where a table's temperatures have their units. What another column has there is its unit, known or not.
pub(super) struct UnitPlaces {
    in_brackets: bool,
    in_second_row: bool,
}

impl UnitPlaces {
    pub(super) fn of(fields: &[Field]) -> UnitPlaces {
        let thermometers: Vec<&Field> = fields.iter().filter(|field| field.is(Col::TemperatureC)).collect();
        let all =
            |is_such: fn(&Field) -> bool| !thermometers.is_empty() && thermometers.iter().all(|field| is_such(field));
        UnitPlaces {
            in_brackets: all(|field| last_bracket(field).is_some_and(|text| scale_in(&text).is_some())),
            in_second_row: all(|field| field.has_unit_row),
        }
    }

    /// Whether the field has something else than a scale, a number or a place where the temperatures have their units.
    pub(super) fn has_another(&self, field: &Field) -> bool {
        let is_symbol = |text: &str| text.is_ascii() && !Words::of(text).are_only_of(&["place", "probe", "id", "air"]);
        let below = field.subheading.as_ref().filter(|_| self.in_second_row);
        below.is_some_and(|below| is_symbol(&below.text))
            || (self.in_brackets
                && last_bracket(field).is_some_and(|text| text.len() <= LONGEST_SYMBOL && is_symbol(&text)))
    }
}

fn last_bracket(field: &Field) -> Option<String> {
    brackets(&field.heading.text).inside.pop()
}

/// The parts of a field's header that could each be a unit.
fn symbols(field: &Field) -> Vec<String> {
    let parts = brackets(&field.heading.text);
    let mut symbols = parts.inside;
    symbols.extend(field.subheading.iter().map(|heading| heading.text.clone()));
    symbols.extend(field.captions.iter().map(|text| text.trim_matches(['(', ')', '[', ']']).to_owned()));
    // After a space or a mark. A lone letter there is as likely a name.
    let last = parts.outside.rsplit([' ', '_', ',']).next().unwrap_or_default();
    if last.len() > 1 && last.len() < parts.outside.len() {
        symbols.push(last.to_owned());
    }
    symbols
}

/// Whether a text is a unit that nothing converts: a listed one, or one that is per another.
pub(super) fn is_foreign_unit(text: &str) -> bool {
    let is_known = |part: &str| Unit::parse(part).is_some() || vocabulary::recognise("other_unit", part).is_some();
    let is_symbol = |part: &str| (1..=SYMBOL_CHARACTERS).contains(&part.chars().count());
    match text.trim().split_once('/') {
        Some(_) if ["s/n", "n/a"].contains(&match_key(text).as_str()) => false,
        Some(_) => text.split('/').all(is_symbol) && text.split('/').any(is_known),
        None => vocabulary::recognise("other_unit", text).is_some(),
    }
}

fn is_rate_of_heating(text: &str) -> bool {
    text.split_once('/').is_some_and(|(_, per)| Unit::parse(per).is_some_and(|per| per.dimension == Dimension::Time))
}

/// The temperature scale that a text names, as its whole or within it.
pub fn scale_in(text: &str) -> Option<Unit> {
    let whole = Unit::parse(text.trim_matches(['[', ']'])).filter(|unit| unit.dimension == Dimension::Temperature);
    whole.or_else(|| scale::within(text))
}

/// Whether a text names °F, alone or beside °C. A lone letter is as likely a mark.
pub fn speaks_of_fahrenheit(text: &str) -> bool {
    scale::names_fahrenheit(text) || (text.len() > 1 && scale_in(text).is_some_and(Unit::is_fahrenheit))
}

/// Gives each field the scale that its header or the preamble states, and takes from it a unit that is only a name.
pub(super) fn mend(fields: &mut [Field], preamble: &Preamble) {
    let headings: Vec<String> = fields.iter().map(|field| field.heading.text.clone()).collect();
    for field in fields.iter_mut().filter(|field| field.column.is_none()) {
        if is_named_by_its_unit(field, &headings) {
            field.unit = None;
            field.heading.unit = None;
            field.heading.name.clone_from(&field.heading.text);
        }
        if field.unit.is_none() && !Words::of(&field.heading.text).say_what_is_logged() {
            field.captions.extend(preamble.describing(&field.heading.name));
        }
        take_scale(field);
    }
}

/// A scale in a lower row is the column's, whatever its name may end in.
pub(super) fn take_scale(field: &mut Field) {
    // A logger's description of itself may name both its quantities, over each of them.
    let mut captions = field.captions.iter().rev().filter(|text| !text.contains('%'));
    let in_captions = captions.find_map(|text| scale_in(text)).filter(|_| field.contents.unit().is_none());
    let is_open = field.unit.is_none_or(|unit| unit.dimension == Dimension::Angle);
    let in_heading = if is_open { scale::within(&field.heading.text) } else { None };
    let in_row = || field.captions.iter().find_map(|text| Unit::parse(text.trim_matches(['[', ']'])));
    field.unit = in_captions.or(in_heading).or(field.unit).or_else(in_row);
}

/// Whether the letter that ends a heading is a sensor's name: `Temp_N` is in no newtons, nor `Probe F` beside
/// `Probe E` in °F.
fn is_named_by_its_unit(field: &Field, headings: &[String]) -> bool {
    let Some(unit) = field.heading.unit else { return false };
    let text = field.heading.text.trim_end_matches([')', '）']);
    let stem = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let ending = &text[stem.len()..];
    if !stem.ends_with(['_', ' ', '(', '（']) {
        return false;
    }

    if unit.is_fahrenheit() {
        let sibling = field.heading.text.replacen(text, &format!("{stem}E"), 1);
        return ending == "F" && headings.contains(&sibling);
    }
    let is_of_temperature = Words::of(stem).mention("temperature") || match_key(stem) == "t";
    let is_letter = ending.len() == 1 || ending.eq_ignore_ascii_case("in");
    unit.dimension != Dimension::Temperature && is_letter && is_of_temperature
}
