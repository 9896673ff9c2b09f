//! The lots that are judged together, with what is derived from all of them. It is made once, and each lot borrows it.

use super::{
    group::{self, GroupValue},
    removed::Removed,
    shift::{ShiftId, Shifts},
};
use crate::{
    model::{BatchId, LotId, LotRecords, Measurement, RecordId},
    rules::pack::Registry,
};
use std::{cell::OnceCell, collections::HashMap, sync::Arc};

/// A lot that is in no pool is a pool of one.
pub struct Pool {
    /// In order of id.
    pub lots: Vec<LotRecords>,
    /// The specimens that reworks and retests have taken out of any of them.
    pub removed: Vec<Removed>,
    pub groups: Arc<[GroupValue]>,
    pub shifts: Shifts,
    /// The same lots with the supervisor's spot checks, which are left out of all the above. None if there have been none.
    pub spot: Option<Box<Pool>>,
    /// The places in `groups` of each lot's own.
    groups_of_lot: HashMap<LotId, Vec<usize>>,
    // Few pools need these, so each is made when it is first asked for.
    owners: OnceCell<HashMap<RecordId, usize>>,
    of_shift: OnceCell<HashMap<(ShiftId, String), Vec<Place>>>,
    loads: OnceCell<HashMap<String, Load>>,
}

/// Where a measurement is: its lot's place in the pool, and its own in the lot.
type Place = (usize, usize);

/// What one truck carried.
#[derive(Default)]
struct Load {
    batches: usize,
    readings: Vec<Place>,
}

/// A measurement, with the lot that it is of.
pub type PoolReading<'a> = (&'a LotRecords, &'a Measurement);

impl Pool {
    /// `lots` are in order of id.
    pub fn new(registry: &Registry, mut lots: Vec<LotRecords>, mut removed: Vec<Removed>) -> Pool {
        let spot_removed = Vec::from_iter(removed.iter_mut().map(Removed::take_spot_checks));
        let has_had_any = spot_removed.iter().any(|one| !one.groups.is_empty() || !one.measurements.is_empty());
        let mut spot = None;
        if has_had_any || lots.iter().any(LotRecords::has_spot_checks) {
            // The contractor's word that a batch was discarded does not set the supervisor's readings of it aside.
            let spot_lots = lots.iter_mut().map(LotRecords::take_spot_checks).collect();
            spot = Some(Box::new(Pool::of_one_party(registry, spot_lots, spot_removed)));
        }
        lots.iter_mut().for_each(LotRecords::set_discarded_apart);
        Pool { spot, ..Pool::of_one_party(registry, lots, removed) }
    }

    fn of_one_party(registry: &Registry, lots: Vec<LotRecords>, removed: Vec<Removed>) -> Pool {
        let groups: Arc<[GroupValue]> = group::value_pool(registry, &lots).into();
        let mut groups_of_lot: HashMap<LotId, Vec<usize>> = HashMap::new();
        for (place, valued) in groups.iter().enumerate() {
            groups_of_lot.entry(valued.group.lot.clone()).or_default().push(place);
        }
        Pool {
            shifts: Shifts::new(&lots, &removed),
            lots,
            removed,
            groups,
            spot: None,
            groups_of_lot,
            owners: OnceCell::new(),
            of_shift: OnceCell::new(),
            loads: OnceCell::new(),
        }
    }

    /// A lot's place in `lots`. None if it is not of this pool.
    pub fn place_of(&self, lot: &LotId) -> Option<usize> {
        self.lots.binary_search_by(|records| records.lot.id.cmp(lot)).ok()
    }

    /// One lot's groups, in the order of `groups`.
    pub fn groups_of(&self, lot: &LotId) -> Vec<&GroupValue> {
        self.groups_of_lot.get(lot).into_iter().flatten().map(|place| &self.groups[*place]).collect()
    }

    /// Whether a record is a measurement or a specimen of some lot of the pool other than `lot`.
    pub fn is_of_another(&self, record: RecordId, lot: &LotId) -> bool {
        if self.lots.len() == 1 {
            return false;
        }
        let owners = self.owners.get_or_init(|| self.find_owners());
        owners.get(&record).is_some_and(|place| self.lots[*place].lot.id != *lot)
            || self.spot.as_ref().is_some_and(|spot| spot.is_of_another(record, lot))
    }

    /// The readings of these items in one shift, lot by lot in the order recorded.
    pub fn readings_in_shift(&self, shift: ShiftId, items: &[String]) -> Vec<PoolReading<'_>> {
        let of_shift = self.of_shift.get_or_init(|| self.sort_into_shifts());
        let mut places: Vec<Place> = Vec::new();
        for item in items {
            places.extend(of_shift.get(&(shift, item.clone())).into_iter().flatten());
        }
        places.sort_unstable();
        places.dedup();
        places.iter().map(|place| self.reading(*place)).collect()
    }

    /// How many batches a truck carried, and the readings on them, lot by lot in the order recorded.
    pub fn load_of(&self, truck: &str) -> (usize, Vec<PoolReading<'_>>) {
        let Some(load) = self.loads.get_or_init(|| self.sort_into_loads()).get(truck) else { return (0, Vec::new()) };
        (load.batches, load.readings.iter().map(|place| self.reading(*place)).collect())
    }

    fn reading(&self, (lot, nth): Place) -> PoolReading<'_> {
        (&self.lots[lot], &self.lots[lot].measurements[nth])
    }

    fn places(&self) -> impl Iterator<Item = Place> {
        let lots = self.lots.iter().enumerate();
        lots.flat_map(|(lot, records)| (0..records.measurements.len()).map(move |nth| (lot, nth)))
    }

    fn find_owners(&self) -> HashMap<RecordId, usize> {
        let mut owners = HashMap::new();
        for (place, records) in self.lots.iter().enumerate() {
            let specimens = records.groups.iter().flat_map(|group| &group.specimens);
            owners.extend(specimens.map(|specimen| (specimen.record, place)));
            owners.extend(records.measurements.iter().map(|reading| (reading.record, place)));
        }
        owners
    }

    fn sort_into_shifts(&self) -> HashMap<(ShiftId, String), Vec<Place>> {
        let mut of_shift: HashMap<_, Vec<Place>> = HashMap::new();
        for place in self.places() {
            let (records, reading) = self.reading(place);
            if let Some(shift) = self.shifts.of(&records.lot.id, reading.batch.as_ref()) {
                of_shift.entry((shift, reading.item.clone())).or_default().push(place);
            }
        }
        of_shift
    }

    fn sort_into_loads(&self) -> HashMap<String, Load> {
        let mut loads: HashMap<String, Load> = HashMap::new();
        let mut trucks: HashMap<&BatchId, &String> = HashMap::new();
        for batch in self.lots.iter().flat_map(|records| &records.batches) {
            if let Some(truck) = &batch.truck {
                loads.entry(truck.clone()).or_default().batches += 1;
                trucks.insert(&batch.id, truck);
            }
        }
        for place in self.places() {
            let (_, reading) = self.reading(place);
            if let Some(truck) = reading.batch.as_ref().and_then(|batch| trucks.get(batch)) {
                loads.entry((*truck).clone()).or_default().readings.push(place);
            }
        }
        loads
    }
}
