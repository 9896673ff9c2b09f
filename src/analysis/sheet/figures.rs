//! Figures as sheets and JSON show them. Each is in the unit that its key ends in.

use crate::{
    analysis::{
        input::{given::ListedInput, units},
        numeric::Xy,
    },
    model::Text,
    report::calculation::{Plot, PlotTrace, Stroke, Table},
};
use serde_json::Value;

/// Anything smaller than this is the noise of the arithmetic, and is shown as zero.
const NEGLIGIBLE: f64 = 1e-9;
/// How many digits of a file's hash a sheet shows.
const HASH_DIGITS: usize = 16;

fn to_digits(value: f64, digits: i32, most_places: i32) -> String {
    if value.abs() < NEGLIGIBLE {
        return "0".to_owned();
    }
    let magnitude = value.abs().log10().floor() as i32;
    let places = (digits - 1 - magnitude).clamp(0, most_places) as usize;
    format!("{value:.places$}")
}

/// To four significant figures or four places, whichever is shorter.
pub fn brief(value: f64) -> String {
    to_digits(value, 4, 4)
}

/// As `brief`, in the key's unit.
pub fn shown(key: &str, value: f64) -> Text {
    Text::same(brief(value / units::size(key)))
}

/// As `shown`, with the unit after it.
pub fn with_unit(key: &str, value: f64) -> Text {
    Text::same(units::with_symbol(brief(value / units::size(key)), key))
}

/// For JSON: to seven significant figures, in the key's unit.
pub fn number(key: &str, value: f64) -> Value {
    to_digits(value / units::size(key), 7, 9).parse::<f64>().map_or(Value::Null, Value::from)
}

/// A cell that has no figure.
pub fn blank() -> Text {
    Text::same("—")
}

pub fn short_hash(hash: &str) -> String {
    format!("{}…", &hash[..HASH_DIGITS])
}

/// Columns of one width.
pub fn even_columns(titles: impl IntoIterator<Item = Text>) -> Vec<(f32, Text)> {
    titles.into_iter().map(|title| (1.0, title)).collect()
}

/// Every input, with the option or the key that gives it.
pub fn inputs_table(inputs: &[ListedInput]) -> Table {
    let mut rows = Vec::new();
    for ListedInput { name, place, value, by_default } in inputs {
        let value = if *by_default { t!("analysis.by_default", value) } else { value.clone() };
        rows.push(vec![name.clone(), Text::same(place), value]);
    }
    let columns = vec![(5.0, t!("analysis.quantity")), (4.0, t!("analysis.given_as")), (3.0, t!("analysis.value"))];
    Table { heading: t!("analysis.inputs"), columns, rows }
}

/// The keys of a curve's two axes.
#[derive(Clone, Copy)]
pub struct AxisKeys {
    pub across: &'static str,
    pub up: &'static str,
}

impl AxisKeys {
    pub fn trace(self, name: Text, stroke: Stroke, points: &[Xy]) -> PlotTrace {
        PlotTrace { name: Some(name), ..self.unnamed_trace(stroke, points) }
    }

    /// A trace that the legend leaves out.
    pub fn unnamed_trace(self, stroke: Stroke, points: &[Xy]) -> PlotTrace {
        let across = units::size(self.across);
        let up = units::size(self.up);
        PlotTrace { name: None, stroke, points: points.iter().map(|(x, y)| (x / across, y / up)).collect() }
    }

    /// A plot whose axes have these names.
    pub fn plot(self, across: Text, up: Text, traces: Vec<PlotTrace>) -> Plot {
        Plot { across: units::titled(&across, self.across), up: units::titled(&up, self.up), traces }
    }

    /// A list with an object for each point.
    pub fn json(self, points: &[Xy]) -> Value {
        let object =
            |&(x, y): &Xy| Value::from_iter([(self.across, number(self.across, x)), (self.up, number(self.up, y))]);
        points.iter().map(object).collect()
    }
}
