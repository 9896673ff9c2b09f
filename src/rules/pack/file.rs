//! One pack, as its TOML file has it.

use super::{
    event::Event,
    group_rule::GroupRule,
    order::{Order, Readings},
    quantity::Quantity,
    rule::Rule,
    stage::Stage,
    tables::{CuringTerms, Grades, SpecimenMethod},
};
use crate::model::{Level, LotType, Test, Text};
use rust_decimal::Decimal;
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pack {
    pub id: String,
    pub version: String,
    pub title: Text,
    /// The document that the rules' clauses are in, unless a rule names another.
    pub standard: String,
    /// True if every report names the pack, even one that has no finding of it.
    #[serde(default)]
    pub always_cited: bool,
    /// The lots that its rules are for, unless a rule says otherwise.
    #[serde(default)]
    pub types: Vec<LotType>,
    /// Empty once the pack is in a registry, which holds all packs' rules together.
    #[serde(default, rename = "rule")]
    pub rules: Vec<Rule>,
    /// What is measured for a check that has another id.
    #[serde(default, rename = "item")]
    pub items: Vec<Quantity>,
    /// Design values that are not checks themselves.
    #[serde(default, rename = "parameter")]
    pub parameters: Vec<Quantity>,
    /// How the product reads a text that is silent or unclear, by id.
    #[serde(default, rename = "readings")]
    pub interpretations: BTreeMap<String, Text>,
    #[serde(default)]
    pub grades: Vec<Grades>,
    /// In the order of the work.
    #[serde(default, rename = "stage")]
    pub stages: Vec<Stage>,
    /// What must hold between a subject's dates.
    #[serde(default, rename = "order")]
    pub orders: Vec<Order>,
    /// The readings that date an event.
    #[serde(default)]
    pub events: BTreeMap<Event, Readings>,
    /// None if its lots have no steam cure.
    pub curing: Option<CuringTerms>,
    #[serde(default)]
    pub specimens: BTreeMap<Test, SpecimenMethod>,
    /// A project's own rules for groups of more than three specimens.
    #[serde(default, rename = "group_rule")]
    pub group_rules: Vec<GroupRule>,
    /// The least and the greatest number that can be right in each unit.
    #[serde(default)]
    pub units: BTreeMap<String, [Decimal; 2]>,
    /// The least pass rate at each level, in percent.
    #[serde(default)]
    pub pass_rates: BTreeMap<Level, Decimal>,
}

impl Pack {
    pub fn has_parameter(&self, id: &str) -> bool {
        self.parameters.iter().any(|parameter| parameter.id == id)
    }
}
