//! Whether a subject's records can all be true together: its dates, and its design values.

use crate::{
    model::{DeliveryRecords, LotRecords, Moment, Prestress, Text},
    rules::{
        evidence::{
            Doubt, LotCase, one_design,
            orders::{self, Story, Subject},
            timeline::Timeline,
        },
        pack::{Registry, Rule},
    },
};
use std::sync::Arc;

#[derive(Default)]
pub struct Doubts {
    pub own: Vec<Doubt>,
    /// Those on the records of the other lots of its pool, on which its pooled checks rest too.
    pub of_pool: Vec<Doubt>,
    /// Says which orders could not be checked for lack of dates. None if all could.
    pub unchecked: Option<Text>,
}

pub fn of_lot(
    registry: &Registry,
    case: &LotCase,
    applied: &[Arc<Rule>],
    timeline: &Timeline,
    prestress: Option<Prestress>,
) -> Doubts {
    let LotCase { own, sensors, strays, .. } = *case;
    let subject =
        Subject::Lot { records: own, prestress, pool: &case.pool, deliveries: &case.deliveries, sensors, strays };
    let mut checked = orders::check(&Story { registry, applied, timeline, now: case.now, subject });
    checked.doubts.extend(one_design::doubts(registry, applied, &own.design, &own.measurements));

    let others = case.pool.iter().filter(|records| records.lot.id != own.lot.id);
    Doubts {
        own: checked.doubts,
        of_pool: others.flat_map(|records| of_pool_mate(registry, case, applied, records)).collect(),
        unchecked: (!checked.unchecked.is_empty())
            .then(|| t!("story.unchecked", orders = Text::clauses(&checked.unchecked))),
    }
}

/// A pool shares specimens and measurements, but no curing log and no deliveries.
fn of_pool_mate(registry: &Registry, case: &LotCase, applied: &[Arc<Rule>], records: &LotRecords) -> Vec<Doubt> {
    let timeline = &Timeline::of_records(registry, records, case.removed, applied);
    let prestress = records.lot.prestress;
    let subject = Subject::Lot { records, prestress, pool: &case.pool, deliveries: &[], sensors: &[], strays: &[] };
    let mut doubts = orders::check(&Story { registry, applied, timeline, now: case.now, subject }).doubts;
    doubts.extend(one_design::doubts(registry, applied, &records.design, &records.measurements));
    doubts
}

pub fn of_delivery(registry: &Registry, records: &DeliveryRecords, applied: &[Arc<Rule>], now: Moment) -> Vec<Doubt> {
    let story = Story { registry, applied, timeline: &Timeline::default(), now, subject: Subject::Delivery(records) };
    let mut doubts = orders::check(&story).doubts;
    doubts.extend(one_design::doubts(registry, applied, &records.design, &records.measurements));
    doubts
}
