//! How numbers, texts and entries are written, and how a result becomes text.

use crate::model::{Lang, Made, Text, time};
use rust_decimal::Decimal;
use serde::Serialize;
use serde_json::{Number, Value};

/// Why writing JSON cannot fail.
const ALWAYS_VALID: &str = "every key of a result is a string";

/// A result on one line.
pub fn compact(result: &impl Serialize) -> String {
    serde_json::to_string(result).expect(ALWAYS_VALID)
}

/// A result indented, with a field to a line.
pub fn pretty(result: &impl Serialize) -> String {
    serde_json::to_string_pretty(result).expect(ALWAYS_VALID)
}

/// A result that can outlive what it was made from.
pub fn owned(result: &impl Serialize) -> Value {
    serde_json::to_value(result).expect(ALWAYS_VALID)
}

/// A decimal is read from its text, so one with no point stays an integer. None if JSON has no number for it.
pub(super) fn number(value: Decimal) -> Option<Number> {
    value.to_string().parse().ok()
}

pub(super) fn texts<'t>(texts: impl IntoIterator<Item = &'t Text>, lang: Lang) -> Vec<&'t str> {
    texts.into_iter().map(|text| text.get(lang)).collect()
}

/// The journal entry in which something was done.
#[derive(Serialize)]
pub(super) struct MadeJson<'a> {
    entry: i64,
    recorded_at: String,
    recorded_by: &'a str,
    reason: Option<&'a str>,
}

pub(super) fn made(made: &Made) -> MadeJson<'_> {
    MadeJson {
        entry: made.entry,
        recorded_at: time::stored(made.at),
        recorded_by: &made.by,
        reason: made.reason.as_deref(),
    }
}
