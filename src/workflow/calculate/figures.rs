//! Figures as sheets and JSON show them. A figure's key ends in its unit; the working is in N, mm and MPa.

use crate::{
    analysis::curve::Point,
    model::Text,
    report::calculation::{Stroke, Table, Trace},
};
use serde_json::{Map, Value};

const UNITS: [(&str, &str, f64); 10] = [
    ("_mm", "mm", 1.0),
    ("_mm2", "mm²", 1.0),
    ("_m3", "m³", 1e9),
    ("_kn", "kN", 1e3),
    ("_knm", "kN·m", 1e6),
    ("_mpa", "MPa", 1.0),
    ("_gpa", "GPa", 1e3),
    ("_deg", "°", 1.0),
    ("_pct", "%", 0.01),
    ("_microstrain", "με", 1e-6),
];

/// The symbol of a key's unit, and that unit's size.
pub fn unit(key: &str) -> (&'static str, f64) {
    UNITS.iter().find(|(ending, ..)| key.ends_with(ending)).map_or(("", 1.0), |(_, symbol, size)| (symbol, *size))
}

fn to_digits(value: f64, digits: i32, most_places: i32) -> String {
    let magnitude = if value.abs() < 1e-9 { digits - 1 } else { value.abs().log10().floor() as i32 };
    let places = (digits - 1 - magnitude).clamp(0, most_places) as usize;
    format!("{:.places$}", if value.abs() < 1e-9 { 0.0 } else { value })
}

/// To four significant figures or four places, whichever is shorter, in the key's unit.
pub fn shown(key: &str, value: f64) -> Text {
    Text::same(to_digits(value / unit(key).1, 4, 4))
}

pub fn with_unit(key: &str, value: f64) -> Text {
    Text::join([shown(key, value), Text::same(unit(key).0)], " ", " ")
}

/// To seven significant figures, in the key's unit.
pub fn number(key: &str, value: f64) -> Value {
    to_digits(value / unit(key).1, 7, 9).parse::<f64>().map_or(Value::Null, Value::from)
}

pub fn blank() -> Text {
    Text::same("—")
}

/// A name with the key's unit after it.
pub fn titled(name: &Text, key: &str) -> Text {
    match unit(key).0 {
        "" => name.clone(),
        unit => t!("analysis.titled", name, unit),
    }
}

/// One line of a working.
pub struct Step {
    pub key: &'static str,
    pub name: Text,
    pub formula: &'static str,
    /// The clause or the equation.
    pub clause: &'static str,
    pub value: f64,
}

pub fn step(key: &'static str, name: Text, formula: &'static str, clause: &'static str, value: f64) -> Step {
    Step { key, name, formula, clause, value }
}

pub fn object(steps: &[Step]) -> Map<String, Value> {
    steps.iter().map(|step| (step.key.to_owned(), number(step.key, step.value))).collect()
}

/// The same steps worked for each of several cases, a column to a case.
pub fn working(heading: Text, cases: &[(Text, &[Step])]) -> Table {
    let wide = if cases.len() > 3 { 39.0 } else { 52.0 };
    let mut columns =
        vec![(130.0, t!("analysis.quantity")), (170.0, t!("analysis.formula")), (52.0, t!("analysis.clause"))];
    columns.extend(cases.iter().map(|(title, _)| (wide, title.clone())));
    let row = |(at, first): (usize, &Step)| {
        let values = || cases.iter().filter_map(|(_, steps)| Some(steps.get(at)?.value));
        // Stresses that the standard rounds to a tenth are not shown as if they were known better.
        let in_tenths = first.key.ends_with("_mpa") && values().all(|value| (value * 10.0).round() / 10.0 == value);
        let values =
            values().map(|value| if in_tenths { Text::same(format!("{value:.1}")) } else { shown(first.key, value) });
        let about = [titled(&first.name, first.key), Text::same(first.formula), Text::same(first.clause)];
        about.into_iter().chain(values).collect()
    };
    let rows = cases.first().map(|(_, steps)| steps.iter().enumerate().map(row).collect()).unwrap_or_default();
    Table { heading, columns, rows }
}

/// Points in the units of these two keys.
pub fn trace(name: Text, stroke: Stroke, keys: [&str; 2], points: &[Point]) -> Trace {
    let [across, up] = keys.map(|key| unit(key).1);
    Trace { name, stroke, points: points.iter().map(|(x, y)| (x / across, y / up)).collect() }
}

pub fn points(keys: [&str; 2], points: &[Point]) -> Value {
    let one =
        |(x, y): &Point| keys.iter().zip([x, y]).map(|(key, value)| (*key, number(key, *value))).collect::<Value>();
    points.iter().map(one).collect()
}
