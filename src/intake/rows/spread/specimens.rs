//! A line of specimens, which is one specimen or a whole group, into a row for each.

use crate::{
    intake::rows::{cells::CellReader, draft::Draft},
    model::Col,
};
use std::collections::HashMap;

/// A group is three specimens, so a form's further columns hold none unless they are filled in.
const USUAL_GROUP: usize = 3;

/// Numbers the specimens that have a line each and no number, within their groups.
#[derive(Default)]
pub(super) struct SpecimenCounts(HashMap<String, u64>);

impl SpecimenCounts {
    fn next_in(&mut self, group: &str) -> u64 {
        let count = self.0.entry(group.to_owned()).or_default();
        *count += 1;
        *count
    }
}

/// Adds a draft for each specimen, tested or not.
pub(super) fn spread(cells: &mut CellReader, common: &Draft, drafts: &mut Vec<Draft>, counts: &mut SpecimenCounts) {
    let settings = cells.settings;
    let across = settings.fields(Col::Value).len().max(settings.fields(Col::LoadKn).len());
    if across <= 1 {
        let mut draft = common.for_nth(0);
        add_result(cells, &mut draft, 0);
        if draft.row.get(Col::Specimen).is_none() {
            draft.row.set(Col::Specimen, counts.next_in(common.row.text(Col::Group)));
        }
        drafts.push(draft);
        return;
    }

    let mut last_tested = 0;
    for nth in 0..across {
        let mut draft = common.for_nth(nth);
        if add_result(cells, &mut draft, nth) {
            last_tested = nth + 1;
        }
        draft.row.set(Col::Specimen, nth + 1);
        drafts.push(draft);
    }
    drafts.truncate(last_tested.max(USUAL_GROUP));

    if common.row.get(Col::BrokeOutside) == Some("yes") {
        cells.fault(settings.field(Col::BrokeOutside), t!("input.which_broke"));
    }
}

/// Gives the draft the line's `nth` strength and load. False if it has neither.
fn add_result(cells: &mut CellReader, draft: &mut Draft, nth: usize) -> bool {
    let settings = cells.settings;
    let mut is_tested = false;
    if let Some(field) = settings.fields(Col::Value).get(nth)
        && let Some(value) = cells.reading(field, cells.line.own(field.index), &draft.row)
    {
        draft.readings.push((Col::Value, value));
        is_tested = true;
    }
    if let Some(field) = settings.fields(Col::LoadKn).get(nth)
        && let Some(load) = cells.stored(field, cells.line.own(field.index), field.unit)
    {
        draft.row.put(Col::LoadKn, load);
        is_tested = true;
    }
    is_tested
}
