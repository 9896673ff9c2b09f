//! Whether a subject's records can all be true together: its dates, and its design values.

use crate::{
    model::{DeliveryRecords, LotRecords, Moment, Prestress, RecordId, Text},
    rules::{
        evidence::{
            Doubt, LotCase, one_design,
            orders::{self, Story, Subject},
            timeline::Timeline,
        },
        finding::Finding,
        pack::{Registry, Rule},
    },
};
use std::{
    collections::{BTreeSet, HashMap},
    sync::Arc,
};

#[derive(Default)]
pub struct Doubts {
    pub own: Vec<Doubt>,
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
        Subject::Lot { records: own, prestress, pool: &case.pool.lots, deliveries: &case.deliveries, sensors, strays };
    let mut checked = orders::check(&Story { registry, applied, timeline, now: case.now, subject });
    checked.doubts.extend(one_design::doubts(registry, applied, &own.design, &own.measurements));

    Doubts {
        own: checked.doubts,
        unchecked: (!checked.unchecked.is_empty())
            .then(|| t!("story.unchecked", orders = Text::clauses(&checked.unchecked))),
    }
}

/// The doubts on the records of each lot of a pool, as the others see them: their checks may rest on those records too.
pub struct PoolDoubts {
    /// Lot by lot, each with its lot's place in the pool.
    all: Vec<(usize, Doubt)>,
    /// The places in `all` of the doubts on each record.
    on_record: HashMap<RecordId, Vec<usize>>,
}

impl PoolDoubts {
    pub fn new(registry: &Registry, case: &LotCase, applied: &[Arc<Rule>]) -> PoolDoubts {
        let mut all = Vec::new();
        for (lot, records) in case.pool.lots.iter().enumerate() {
            all.extend(of_pool_mate(registry, case, applied, records).into_iter().map(|doubt| (lot, doubt)));
        }
        let mut on_record: HashMap<RecordId, Vec<usize>> = HashMap::new();
        for (place, (_, doubt)) in all.iter().enumerate() {
            for record in &doubt.records {
                on_record.entry(*record).or_default().push(place);
            }
        }
        PoolDoubts { all, on_record }
    }

    /// Those on the lot at this place in the pool.
    pub fn of_lot(&self, lot: usize) -> impl Iterator<Item = &Doubt> {
        let first = self.all.partition_point(|(of, _)| *of < lot);
        self.all[first..].iter().take_while(move |(of, _)| *of == lot).map(|(_, doubt)| doubt)
    }

    /// Those on the records of a finding's points, but for those on the lot at this place.
    pub fn of_others(&self, lot: usize, finding: &Finding) -> Vec<&Doubt> {
        let records = finding.accounts.of_points().iter();
        let places: BTreeSet<usize> =
            records.filter_map(|record| self.on_record.get(record)).flatten().copied().collect();
        let found = places.into_iter().map(|place| &self.all[place]);
        found.filter(|(of, _)| *of != lot).map(|(_, doubt)| doubt).collect()
    }
}

/// A pool shares specimens and measurements, but no curing log and no deliveries.
fn of_pool_mate(registry: &Registry, case: &LotCase, applied: &[Arc<Rule>], records: &LotRecords) -> Vec<Doubt> {
    let timeline = &Timeline::of_records(registry, records, &case.pool.removed, applied);
    let prestress = records.lot.prestress;
    let subject =
        Subject::Lot { records, prestress, pool: &case.pool.lots, deliveries: &[], sensors: &[], strays: &[] };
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
