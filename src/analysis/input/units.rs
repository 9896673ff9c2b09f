//! The unit that a key ends in. Descriptions, options and JSON all name theirs so; the working is in N, mm and MPa.

use crate::model::Text;

struct KeyUnit {
    ending: &'static str,
    symbol: &'static str,
    /// In the working's units.
    size: f64,
}

const UNITS: [KeyUnit; 10] = [
    KeyUnit { ending: "_mm", symbol: "mm", size: 1.0 },
    KeyUnit { ending: "_mm2", symbol: "mm²", size: 1.0 },
    KeyUnit { ending: "_m3", symbol: "m³", size: 1e9 },
    KeyUnit { ending: "_kn", symbol: "kN", size: 1e3 },
    KeyUnit { ending: "_knm", symbol: "kN·m", size: 1e6 },
    KeyUnit { ending: "_mpa", symbol: "MPa", size: 1.0 },
    KeyUnit { ending: "_gpa", symbol: "GPa", size: 1e3 },
    KeyUnit { ending: "_deg", symbol: "°", size: 1.0 },
    KeyUnit { ending: "_pct", symbol: "%", size: 0.01 },
    KeyUnit { ending: "_microstrain", symbol: "με", size: 1e-6 },
];

/// None for the key of a pure number.
fn unit_of(key: &str) -> Option<&'static KeyUnit> {
    UNITS.iter().find(|unit| key.ends_with(unit.ending))
}

/// The size of the key's unit, in the working's units.
pub fn size(key: &str) -> f64 {
    unit_of(key).map_or(1.0, |unit| unit.size)
}

/// A number with the key's unit after it: `20 mm`.
pub fn with_symbol(number: String, key: &str) -> String {
    match unit_of(key) {
        Some(unit) => format!("{number} {}", unit.symbol),
        None => number,
    }
}

/// A name with the key's unit after it: `Width (mm)`.
pub fn titled(name: &Text, key: &str) -> Text {
    match unit_of(key) {
        Some(unit) => t!("analysis.titled", name, unit = unit.symbol),
        None => name.clone(),
    }
}
