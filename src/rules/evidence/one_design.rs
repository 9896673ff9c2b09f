//! There is one design: a reading cannot bring a design value of its own that the design ledger contradicts.

use super::doubt::Doubt;
use crate::{
    model::{Design, Measurement, RecordId, Status},
    rules::pack::{Registry, Rule, interpretation},
};
use rust_decimal::Decimal;
use std::{collections::BTreeMap, sync::Arc};

/// A reading's own design value stands where the ledger has none, and for items that vary from point to point.
pub fn doubts(registry: &Registry, applied: &[Arc<Rule>], design: &Design, measurements: &[Measurement]) -> Vec<Doubt> {
    let mut unlisted: BTreeMap<(&str, Decimal), Vec<RecordId>> = BTreeMap::new();
    for reading in measurements {
        let Some(own) = reading.design else { continue };
        let has_one_design = applied.iter().any(|rule| rule.reads_item(&reading.item) && !rule.design_varies);
        if has_one_design && design.value(&reading.item).is_some_and(|listed| listed != own) {
            unlisted.entry((&reading.item, own)).or_default().push(reading.record);
        }
    }

    let mut doubts = Vec::new();
    for ((item, own), records) in unlisted {
        let Some(row) = design.get(item) else { continue };
        let text = t!(
            "story.other_design",
            what = registry.item_name(item),
            record = records[0],
            count = records.len(),
            own,
            listed = row.value.unwrap_or_default(),
            row = row.record
        );
        let interpretation = interpretation::ONE_DESIGN;
        doubts.push(Doubt { records, of_log: false, status: Status::Incomplete, text, interpretation });
    }
    doubts
}
