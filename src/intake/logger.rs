//! The columns of a temperature log, whatever made it: which are sensors, and which only look like them.

use super::{
    columns::Field,
    heading::{Heading, brackets},
    sheet::letter,
    unit::{Dimension, Unit},
};
use crate::model::{
    Col,
    text::{match_key, narrow},
    vocabulary,
};

/// The sensor of a log that names none.
pub const ONLY_SENSOR: &str = "1";

/// A heading's words, split where the case or the script changes: `AirTC_Avg` is air, tc, avg.
fn words(text: &str) -> Vec<String> {
    let (mut spaced, mut before) = (String::new(), ' ');
    for c in text.chars().map(narrow) {
        if (c.is_uppercase() && before.is_lowercase()) || c.is_ascii() != before.is_ascii() {
            spaced.push(' ');
        }
        spaced.push(if c.is_alphabetic() { c } else { ' ' });
        before = c;
    }
    spaced.split_whitespace().map(match_key).collect()
}

/// English words match whole, or by their first four letters and more; Chinese ones anywhere.
fn mentions(heading: &Heading, topic: &str) -> bool {
    let words = words(&heading.text);
    vocabulary::spellings("column_logger", topic).skip(1).map(match_key).any(|cue| {
        let matches = |word: &String| match cue.len() {
            _ if !cue.is_ascii() => word.contains(&cue),
            0..4 => *word == cue,
            _ => word.starts_with(&cue),
        };
        words.iter().any(matches)
    })
}

/// What a column logs, if it is anything that the cure is judged on.
pub fn quantity(heading: &Heading) -> Option<Col> {
    let dimension = heading.unit.map(|unit| unit.dimension);
    if mentions(heading, "derived") {
        None
    } else if mentions(heading, "humidity") {
        (!mentions(heading, "ambient") && matches!(dimension, None | Some(Dimension::Ratio)))
            .then_some(Col::HumidityPct)
    } else if !matches!(dimension, None | Some(Dimension::Temperature | Dimension::Angle)) {
        None
    } else if mentions(heading, "ambient") {
        Some(Col::AmbientC)
    } else {
        let probe = mentions(heading, "probe")
            && (words(&heading.name).len() > 1 || heading.name.contains(|c: char| c.is_numeric()));
        (dimension.is_some() || mentions(heading, "temperature") || probe).then_some(Col::TemperatureC)
    }
}

/// What is left of a heading once its quantity is taken out: the same for `温度1` and `湿度1`.
fn station(heading: &Heading) -> String {
    let cues = ["temperature", "humidity"].into_iter().flat_map(|topic| vocabulary::spellings("column_logger", topic));
    let mut cues: Vec<String> = cues.map(match_key).collect();
    cues.sort_by_key(|cue| std::cmp::Reverse(cue.len()));
    cues.iter().fold(match_key(&heading.name), |name, cue| name.replace(cue, ""))
}

/// Decides among several columns of one quantity, and names the sensors of a log that has a column for each.
pub fn settle(fields: &mut [Field]) {
    let count = |fields: &[Field], column| fields.iter().filter(|field| field.is(column)).count();
    // Beside real sensors, the air is the ambient and their mean is no sensor.
    for (topic, column) in [("mean", None), ("air", Some(Col::AmbientC))] {
        let is_such = |field: &Field| field.is(Col::TemperatureC) && !field.mapped && mentions(&field.heading, topic);
        if fields.iter().filter(|field| is_such(field)).count() < count(fields, Col::TemperatureC) {
            fields.iter_mut().filter(|field| is_such(field)).for_each(|field| field.column = column);
        }
    }
    let chosen = fields
        .iter()
        .position(|field| field.is(Col::AmbientC) && field.mapped)
        .or(fields.iter().position(|field| field.is(Col::AmbientC)));
    fields
        .iter_mut()
        .enumerate()
        .filter(|(at, field)| field.is(Col::AmbientC) && Some(*at) != chosen)
        .for_each(|(_, field)| field.column = None);
    let sensors: Vec<Field> = fields.iter().filter(|field| field.is(Col::TemperatureC)).cloned().collect();
    let name = |field: &Field| {
        let taken = sensors.iter().any(|other| other.index != field.index && other.heading.name == field.heading.name);
        if taken || field.heading.name.is_empty() {
            format!("{} {}", field.heading.name, letter(field.index)).trim().to_owned()
        } else {
            field.heading.name.clone()
        }
    };
    let several_humidities = count(fields, Col::HumidityPct) > 1;
    for field in fields {
        if field.is(Col::TemperatureC) && (sensors.len() > 1 || field.heading.number().is_some()) {
            field.label = Some(name(field));
        } else if field.is(Col::HumidityPct) && several_humidities {
            let partner =
                sensors.iter().find(|sensor| sensors.len() > 1 && station(&sensor.heading) == station(&field.heading));
            field.label = Some(name(partner.unwrap_or(field)));
        }
    }
}

/// The logger's serial number, which tells its downloads from another logger's.
pub fn serial<'a>(texts: impl IntoIterator<Item = &'a str>) -> Option<String> {
    texts.into_iter().find_map(|text| {
        let text: String = text.chars().map(narrow).collect();
        let lower = text.to_ascii_lowercase();
        let end = ["s/n", "serial number", "serial no", "序列号", "设备编号"]
            .iter()
            .find_map(|label| Some(lower.find(label)? + label.len()))?;
        let number = text[end..]
            .trim_start_matches([':', '.', ' ', ','])
            .split(|c: char| !c.is_ascii_alphanumeric() && c != '-')
            .next()?;
        number.contains(|c: char| c.is_ascii_digit()).then(|| number.to_owned())
    })
}

/// The one temperature scale that a preamble speaks of.
pub fn scale(preamble: &str) -> Option<Unit> {
    let (outside, inside) = brackets(preamble);
    let text = [outside, inside.join(" ")].join(" ").to_lowercase();
    let named = |names: [&str; 4]| names.iter().any(|name| text.contains(name));
    let fahrenheit = named(["°f", "℉", "fahrenheit", "华氏"]) && !named(["°c", "℃", "celsius", "摄氏"]);
    Unit::parse("°F").filter(|_| fahrenheit)
}

/// What a logger writes where a probe gave nothing.
pub fn is_missing(text: &str) -> bool {
    let number = text.trim_start_matches('-').split('.').next().unwrap_or_default();
    ["888", "999", "6999", "7999", "8888", "9999", "99999"].contains(&number)
        || text.starts_with("-99.9")
        || (!text.contains(|c: char| c.is_ascii_digit()) && vocabulary::recognise("logger_fault", text).is_some())
}
