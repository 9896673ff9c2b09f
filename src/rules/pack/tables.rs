//! The figures that several rules share: grades, the terms of a steam cure, and how specimens are tested.

use super::when::When;
use crate::model::Text;
use rust_decimal::Decimal;
use serde::Deserialize;
use std::collections::BTreeMap;

/// One grade's figures, by the names that a `{ grade = … }` term uses.
pub type Grade = BTreeMap<String, Decimal>;

/// The grades of some types of subject, by name.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Grades {
    pub when: When,
    pub table: BTreeMap<String, Grade>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CuringTerms {
    /// A longer interval between readings is a gap.
    pub gap_min: i64,
    /// The longest mean interval. None where the standard sets no frequency.
    pub mean_interval_min: Option<i64>,
    /// A reading is cold up to this far over its ambient.
    pub cold_over_ambient_c: Decimal,
    /// A reading with no ambient is cold up to this.
    pub cold_without_ambient_c: Decimal,
    /// A reading with no other of its sensor within so many days is a stray.
    pub stray_beyond_days: i64,
    /// The ways to complete the hold, from the coolest.
    pub holds: Vec<Hold>,
}

/// So many hours at this temperature or more.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Hold {
    pub celsius: Decimal,
    pub hours: Decimal,
}

impl CuringTerms {
    /// The temperature from which a cure counts as hot.
    pub fn hot_c(&self) -> Decimal {
        self.holds.first().map_or(Decimal::MAX, |hold| hold.celsius)
    }

    /// Whether an interval of this length is a gap in the log.
    pub fn is_gap(&self, seconds: i64) -> bool {
        seconds > self.gap_min * 60
    }

    /// The ways to complete the hold, each lengthened to `least_hours` if that is given.
    pub fn holds_of_at_least(&self, least_hours: Option<Decimal>) -> Vec<Hold> {
        let least = least_hours.unwrap_or_default();
        self.holds.iter().map(|hold| Hold { celsius: hold.celsius, hours: hold.hours.max(least) }).collect()
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SpecimenMethod {
    pub unit: String,
    /// The decimals that a specimen's strength and a group's value are rounded to.
    pub places: u32,
    /// The least and the greatest strength that can be right.
    pub range: [Decimal; 2],
    /// MPa for each kN. None for a test whose result does not follow from a load.
    pub per_kn: Option<Decimal>,
    pub group: GroupMethod,
    /// The specimen, and how its strength is found.
    pub how: Text,
    #[serde(default, rename = "readings")]
    pub interpretations: Vec<String>,
}

/// How a group's specimens give its value.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum GroupMethod {
    /// Three specimens, of which one may stray from the median by more than this percentage.
    ThreeWithin(Decimal),
    /// The mean of at least so many.
    MeanOf(usize),
    /// Only the laboratory's own value counts.
    Laboratory,
}
