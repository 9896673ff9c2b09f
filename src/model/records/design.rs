//! What the design asks of a subject, item by item.

use crate::model::{Level, RecordId};
use rust_decimal::Decimal;
use std::collections::BTreeMap;

/// What the design says of one item. A yes is 1 and a no is 0.
#[derive(Clone, Debug, Default)]
pub struct DesignValue {
    /// The row that gave `value`; with no value, the last row laid.
    pub record: RecordId,
    pub value: Option<Decimal>,
    pub lower: Option<Decimal>,
    pub upper: Option<Decimal>,
    /// How strictly the item is to be judged.
    pub level: Option<Level>,
    /// How much of the work one sample stands for.
    pub per: Option<Decimal>,
}

impl DesignValue {
    /// Whether two rows say the same, down to their decimal places.
    pub fn reads_as(&self, other: &DesignValue) -> bool {
        let said = |&DesignValue { record: _, value, lower, upper, level, per }| {
            ([value, lower, upper, per].map(|number| number.map(|number| (number, number.scale()))), level)
        };
        said(self) == said(other)
    }
}

/// A subject's design values by item.
#[derive(Clone, Debug, Default)]
pub struct Design(BTreeMap<String, DesignValue>);

impl Design {
    /// Lays a row over what is there: its blanks leave the earlier values standing.
    pub fn overlay(&mut self, item: &str, row: DesignValue) {
        let under = self.0.remove(item).unwrap_or_default();
        let merged = DesignValue {
            record: if row.value.is_none() && under.value.is_some() { under.record } else { row.record },
            value: row.value.or(under.value),
            lower: row.lower.or(under.lower),
            upper: row.upper.or(under.upper),
            level: row.level.or(under.level),
            per: row.per.or(under.per),
        };
        self.0.insert(item.to_owned(), merged);
    }

    pub fn get(&self, item: &str) -> Option<&DesignValue> {
        self.0.get(item)
    }

    /// None if the design is silent on the item, or gives only its bounds.
    pub fn value(&self, item: &str) -> Option<Decimal> {
        self.get(item)?.value
    }
}
