//! What the design asks of a subject, item by item and place by place.

use super::place::Place;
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

/// One of the values that the ledger lists for an item.
#[derive(Clone, Debug)]
pub struct ListedValue {
    pub record: RecordId,
    pub value: Decimal,
    /// As it was written. None for the item's general value.
    pub location: Option<String>,
    place: Place,
    /// The nearer its row is to the subject, the greater: the project's, the set's, the subject's own.
    layer: usize,
}

impl ListedValue {
    /// Whether it leaves no room for `other`: it is at least as exact about the place, and as near to the subject.
    fn overrides(&self, other: &ListedValue) -> bool {
        self.record != other.record && self.layer >= other.layer && self.place.names(&other.place)
    }
}

/// The design rows that a lot shares with others of its kind.
#[derive(Clone, Debug)]
pub struct DesignSet {
    pub name: String,
    /// The lot's record that first named it.
    pub named_in: RecordId,
    /// Its rows in force.
    pub records: Vec<RecordId>,
}

/// A subject's design, by item.
#[derive(Clone, Debug, Default)]
pub struct Design {
    /// What the rows without a location say.
    general: BTreeMap<String, DesignValue>,
    /// Every value, general or not, one to a place.
    listed: BTreeMap<String, Vec<ListedValue>>,
    pub set: Option<DesignSet>,
}

impl Design {
    /// Lays a row over those of its own and of lower layers: its blanks leave the earlier values standing.
    pub fn overlay(&mut self, item: &str, location: Option<&str>, layer: usize, row: DesignValue) {
        if let Some(value) = row.value {
            let place = Place::new(location);
            let listed = self.listed.entry(item.to_owned()).or_default();
            listed.retain(|under| under.place != place);
            listed.push(ListedValue { record: row.record, value, location: location.map(str::to_owned), place, layer });
        }
        if location.is_some() {
            return;
        }

        let under = self.general.remove(item).unwrap_or_default();
        let merged = DesignValue {
            record: if row.value.is_none() && under.value.is_some() { under.record } else { row.record },
            value: row.value.or(under.value),
            lower: row.lower.or(under.lower),
            upper: row.upper.or(under.upper),
            level: row.level.or(under.level),
            per: row.per.or(under.per),
        };
        self.general.insert(item.to_owned(), merged);
    }

    /// What holds for the item wherever it is measured.
    pub fn get(&self, item: &str) -> Option<&DesignValue> {
        self.general.get(item)
    }

    /// The general value. None if the design is silent on the item, or gives only bounds or values for locations.
    pub fn value(&self, item: &str) -> Option<Decimal> {
        self.get(item)?.value
    }

    /// All the item's values, general or for a location.
    pub fn listed(&self, item: &str) -> &[ListedValue] {
        self.listed.get(item).map_or(&[], Vec::as_slice)
    }

    pub fn differs_by_location(&self, item: &str) -> bool {
        self.listed(item).iter().any(|listed| listed.location.is_some())
    }

    /// The values that may be meant for a reading at this location: of the general one and those whose location it
    /// names, each that no other overrides. So a lot's general value and its set's for the web both fit a web.
    pub fn fitting(&self, item: &str, location: Option<&str>) -> Vec<&ListedValue> {
        let place = Place::new(location);
        let named = || self.listed(item).iter().filter(|listed| place.names(&listed.place));
        named().filter(|listed| !named().any(|other| other.overrides(listed))).collect()
    }

    /// The value for a reading at this location. None unless some fit, and they agree.
    pub fn value_at(&self, item: &str, location: Option<&str>) -> Option<Decimal> {
        let fitting = self.fitting(item, location);
        let value = fitting.first()?.value;
        fitting.iter().all(|listed| listed.value == value).then_some(value)
    }

    /// The values that a reading at this location may give as its own: those that fit, where it names a listed
    /// location; otherwise any that does not lie under the general value.
    pub fn allowed_at(&self, item: &str, location: Option<&str>) -> Vec<&ListedValue> {
        let fitting = self.fitting(item, location);
        if fitting.iter().any(|listed| listed.location.is_some()) {
            return fitting;
        }
        let least_layer = fitting.first().map_or(0, |general| general.layer);
        self.listed(item).iter().filter(|listed| listed.layer >= least_layer).collect()
    }

    /// The same design, with another general value for one item.
    pub fn with_value(&self, item: &str, value: Option<Decimal>) -> Design {
        let mut general = self.general.clone();
        general.entry(item.to_owned()).or_default().value = value;
        Design { general, ..Design::default() }
    }

    /// The last record that gave the item its design. A set's row counts from when the lot joined the set.
    pub fn last_changed_by(&self, item: &str) -> Option<RecordId> {
        let since = |record: RecordId| match &self.set {
            Some(set) if set.records.contains(&record) => record.max(set.named_in),
            _ => record,
        };
        let of_values = self.listed(item).iter().map(|listed| listed.record);
        of_values.chain(self.get(item).map(|row| row.record)).map(since).max()
    }
}
