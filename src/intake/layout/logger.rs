//! The columns of a temperature log, whatever made it: which are sensors, and which only look like them.
//!
//! `quantity` judges each heading alone. `settle` then judges them beside one another, and names the sensors.

use super::{field::Field, heading::Heading};
use crate::{
    intake::{parse::unit::Dimension, source::letter},
    model::{
        Col,
        text::{match_key, narrow},
        vocabulary,
    },
};
use std::cmp::Reverse;

/// The vocabulary group of the words that show what a heading is about, listed by topic.
const CUES: &str = "column_logger";
/// An English cue of so many letters matches any word that begins with it. A shorter one must be the whole word.
const STEM_LETTERS: usize = 4;

/// What a column logs, if it is anything that the cure is judged on.
pub(super) fn quantity(heading: &Heading) -> Option<Col> {
    let dimension = heading.unit.map(|unit| unit.dimension);
    if mentions(heading, "derived") {
        return None;
    }
    if mentions(heading, "humidity") {
        let is_of_the_cure = !mentions(heading, "ambient") && matches!(dimension, None | Some(Dimension::Ratio));
        return is_of_the_cure.then_some(Col::HumidityPct);
    }

    // Bare degrees are read as an angle's.
    if !matches!(dimension, None | Some(Dimension::Temperature | Dimension::Angle)) {
        return None;
    }
    if mentions(heading, "ambient") {
        return Some(Col::AmbientC);
    }
    (dimension.is_some() || mentions(heading, "temperature") || names_a_probe(heading)).then_some(Col::TemperatureC)
}

/// `Probe 2` and `Probe A` head temperatures. `Probe` alone does not.
fn names_a_probe(heading: &Heading) -> bool {
    mentions(heading, "probe") && (words(&heading.name).len() > 1 || heading.name.contains(char::is_numeric))
}

fn mentions(heading: &Heading, topic: &str) -> bool {
    let words = words(&heading.text);
    let mut cues = vocabulary::spellings(CUES, topic).skip(1).map(match_key);
    cues.any(|cue| words.iter().any(|word| matches_cue(word, &cue)))
}

fn matches_cue(word: &str, cue: &str) -> bool {
    if !cue.is_ascii() {
        word.contains(cue)
    } else if cue.len() < STEM_LETTERS {
        word == cue
    } else {
        word.starts_with(cue)
    }
}

/// A heading's words, split where the case or the script changes: `AirTC_Avg` is air, tc, avg.
fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut before = ' ';
    for c in text.chars().map(narrow) {
        if (c.is_uppercase() && before.is_lowercase()) || c.is_ascii() != before.is_ascii() {
            spaced.push(' ');
        }
        spaced.push(if c.is_alphabetic() { c } else { ' ' });
        before = c;
    }
    spaced.split_whitespace().map(match_key).collect()
}

/// Decides among several columns of one quantity, and names the sensors of a log that has a column for each.
pub(super) fn settle(fields: &mut [Field]) {
    // Beside real sensors, their mean is no sensor, and the air is the ambient.
    reassign_beside_sensors(fields, "mean", None);
    reassign_beside_sensors(fields, "air", Some(Col::AmbientC));
    keep_one_ambient(fields);
    label_sensors(fields);
}

/// Reads the temperatures that mention `topic` as `column` instead, unless no other temperature would be left.
fn reassign_beside_sensors(fields: &mut [Field], topic: &str, column: Option<Col>) {
    let is_such = |field: &Field| field.is(Col::TemperatureC) && !field.mapped && mentions(&field.heading, topic);
    if !fields.iter().any(|field| field.is(Col::TemperatureC) && !is_such(field)) {
        return;
    }
    for field in fields {
        if is_such(field) {
            field.column = column;
        }
    }
}

/// The first that the user has mapped, or else the first.
fn keep_one_ambient(fields: &mut [Field]) {
    let ambients = || fields.iter().filter(|field| field.is(Col::AmbientC));
    let Some(kept) = ambients().find(|field| field.mapped).or(ambients().next()).map(|field| field.index) else {
        return;
    };
    for field in fields {
        if field.is(Col::AmbientC) && field.index != kept {
            field.column = None;
        }
    }
}

/// A lone temperature with no number, and a lone humidity, get no label: they are the logger's own.
fn label_sensors(fields: &mut [Field]) {
    let thermometers: Vec<Field> = fields.iter().filter(|field| field.is(Col::TemperatureC)).cloned().collect();
    let several_thermometers = thermometers.len() > 1;
    let several_humidities = fields.iter().filter(|field| field.is(Col::HumidityPct)).count() > 1;

    for field in fields {
        if field.is(Col::TemperatureC) && (several_thermometers || field.heading.is_numbered()) {
            field.label = Some(sensor_name(field, &thermometers));
        } else if field.is(Col::HumidityPct) && several_humidities {
            let partner = if several_thermometers { at_same_station(field, &thermometers) } else { None };
            field.label = Some(sensor_name(partner.unwrap_or(field), &thermometers));
        }
    }
}

/// The field's name, with its letter where the name alone would not tell it from a thermometer's.
fn sensor_name(field: &Field, thermometers: &[Field]) -> String {
    let name = &field.heading.name;
    let is_taken = thermometers.iter().any(|other| other.index != field.index && other.heading.name == *name);
    if is_taken || name.is_empty() {
        return format!("{name} {}", letter(field.index)).trim().to_owned();
    }
    name.clone()
}

fn at_same_station<'a>(humidity: &Field, thermometers: &'a [Field]) -> Option<&'a Field> {
    let wanted = station(&humidity.heading);
    thermometers.iter().find(|thermometer| station(&thermometer.heading) == wanted)
}

/// What is left of a heading once its quantity is taken out: the same for `温度1` and `湿度1`.
fn station(heading: &Heading) -> String {
    let cues = vocabulary::spellings(CUES, "temperature").chain(vocabulary::spellings(CUES, "humidity"));
    let mut cues: Vec<String> = cues.map(match_key).collect();
    cues.sort_by_key(|cue| Reverse(cue.len()));
    cues.iter().fold(match_key(&heading.name), |name, cue| name.replace(cue, ""))
}
