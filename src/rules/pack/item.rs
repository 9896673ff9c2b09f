//! Something that a ledger's `item` column can name.

use super::{limit::Basis, quantity::Quantity, rule::Rule};
use crate::model::text::match_key;
use rust_decimal::Decimal;
use std::sync::Arc;

/// No number that the record holds is greater than this, either way.
const GREATEST: i64 = 1_000_000_000;

/// A quantity, with the rule that judges it. One that several rules judge is an item for each.
#[derive(Clone, Debug)]
pub struct Item {
    pub quantity: Quantity,
    /// The least and the greatest value that can be right.
    pub range: [Decimal; 2],
    /// None for a design value that is not a check.
    pub rule: Option<Arc<Rule>>,
    /// True if it is measured, rather than only named in the design.
    pub measured: bool,
    /// Its id, names and spellings, each as a `match_key`.
    pub(super) keys: Vec<String>,
}

impl Item {
    /// `unit_range` is what can be right in the quantity's unit, if the packs say.
    pub(super) fn new(quantity: Quantity, rule: Option<&Arc<Rule>>, unit_range: Option<[Decimal; 2]>) -> Item {
        let [least, most] = unit_range.unwrap_or([-GREATEST, GREATEST].map(Decimal::from));
        let is_either_way = rule.is_some_and(|rule| rule.limit.of == Basis::Magnitude);
        let least = if is_either_way { -most } else { least };
        let names = [&quantity.id, &quantity.name.en, &quantity.name.zh];
        Item {
            range: quantity.range.unwrap_or([least, most]),
            rule: rule.cloned(),
            measured: rule.is_some_and(|rule| rule.reads_item(&quantity.id)),
            keys: names.into_iter().chain(&quantity.spellings).map(|name| match_key(name)).collect(),
            quantity,
        }
    }

    pub fn id(&self) -> &str {
        &self.quantity.id
    }
}
