//! Warns of imported work that is ahead of its hold point. It is recorded all the same.

use super::{outcome::Outcomes, recorder::FirstWrite};
use crate::{error::Result, model::Text, store::Reader, workflow::snapshot::Snapshot};
use std::collections::BTreeMap;

/// Each warning goes to the ledger that first wrote to its lot. A typed row gets the rules' whole answer instead.
pub(super) fn warn(reader: Reader, lots: BTreeMap<String, FirstWrite>, outcomes: &mut Outcomes) -> Result<()> {
    let snapshot = Snapshot::new(reader)?;
    for (lot, first) in lots {
        if first.source.is_typed() || reader.proceedings(&lot)?.releases.is_empty() {
            continue;
        }
        let assessment = snapshot.assess(&snapshot.subject(&lot)?)?;
        for (_, point) in assessment.early_work() {
            let has_new_record = point.records.iter().any(|record| *record >= first.record);
            if has_new_record {
                let text = Text::join([Text::same(&lot), point.describe()], ", ", "，");
                outcomes.of(first.source).notice(t!("input.warning", text));
            }
        }
    }
    Ok(())
}
