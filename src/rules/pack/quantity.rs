//! Something that has a value: what is measured, or what the design gives.

use crate::model::Text;
use rust_decimal::Decimal;
use serde::Deserialize;

/// What may be written as a reading.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum ValueKind {
    #[default]
    Number,
    YesNo,
    NumberOrYesNo,
    /// A whole number, of the `out_of` that were looked at.
    Count,
    /// A whole number.
    Whole,
    /// One of the steps, after the prefix: `Sa2.5`.
    Scale {
        prefix: String,
        steps: Vec<Decimal>,
    },
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Quantity {
    pub id: String,
    pub name: Text,
    #[serde(default)]
    pub unit: String,
    #[serde(default)]
    pub takes: ValueKind,
    /// The least and the greatest value that can be right. None takes the unit's.
    pub range: Option<[Decimal; 2]>,
    /// A length in millimetres that is under this can only have been meant in metres.
    pub metres_below: Option<Decimal>,
    /// A greater number may have been meant in a smaller unit, so it must state its own.
    pub bare_up_to: Option<Decimal>,
    /// The id of a check that goes by the same names, on the subjects that it is for.
    pub namesake: Option<String>,
    /// The design value where the design gives none.
    pub default: Option<Decimal>,
    /// What ledgers call it, besides its id and its names.
    #[serde(default)]
    pub spellings: Vec<String>,
}
