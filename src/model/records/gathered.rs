//! A lot or a delivery together with what is recorded on it.

use super::{
    design::Design,
    readings::{Group, Measurement},
    works::{Batch, Delivery, Lot},
};
use crate::model::{DeliveryId, Party, Proceedings};
use rust_decimal::Decimal;
use std::collections::BTreeSet;

/// A lot with everything recorded on it but its curing log, each list in the order recorded.
#[derive(Clone, Debug)]
pub struct LotRecords {
    pub lot: Lot,
    pub design: Design,
    pub batches: Vec<Batch>,
    pub groups: Vec<Group>,
    pub measurements: Vec<Measurement>,
    pub proceedings: Proceedings,
    /// Empty until `set_discarded_apart`.
    pub discarded: Vec<DiscardedBatch>,
}

/// A batch that was mixed and never placed, with what was measured on it.
#[derive(Clone, Debug)]
pub struct DiscardedBatch {
    pub batch: Batch,
    pub measurements: Vec<Measurement>,
}

impl LotRecords {
    /// Moves the supervisor's spot checks out, into records of their own.
    pub fn take_spot_checks(&mut self) -> LotRecords {
        LotRecords {
            measurements: take_spot_checks(&mut self.measurements),
            groups: self.groups.extract_if(.., |group| group.party == Party::Supervisor).collect(),
            lot: self.lot.clone(),
            design: self.design.clone(),
            batches: self.batches.clone(),
            proceedings: self.proceedings.clone(),
            discarded: Vec::new(),
        }
    }

    pub fn has_spot_checks(&self) -> bool {
        let of_readings = self.measurements.iter().map(|reading| reading.provenance.party);
        of_readings.chain(self.groups.iter().map(|group| group.party)).any(|party| party == Party::Supervisor)
    }

    /// Moves out the batches whose volume is 0, with no time of placing and no specimens. Where no batch has any
    /// volume, 0 is only a blank.
    pub fn set_discarded_apart(&mut self) {
        if self.poured_m3().is_zero() {
            return;
        }
        let is_discarded = |batch: &mut Batch| {
            let is_sampled = || self.groups.iter().any(|group| group.batch.as_ref() == Some(&batch.id));
            batch.volume_m3 == Some(Decimal::ZERO) && batch.placed_at.is_none() && !is_sampled()
        };
        for batch in self.batches.extract_if(.., is_discarded) {
            let measurements = self.measurements.extract_if(.., |one| one.batch.as_ref() == Some(&batch.id)).collect();
            self.discarded.push(DiscardedBatch { batch, measurements });
        }
    }

    /// The greater of the stated volume and the sum of the batches. None if no volume is stated, and the batches
    /// are yet to come or some lack theirs.
    pub fn volume_m3(&self) -> Option<Decimal> {
        let stated = self.lot.volume_m3.filter(|volume| !volume.is_zero());
        let poured = self.poured_m3();
        let is_poured_known = self.batches.iter().all(|batch| batch.volume_m3.is_some()) && !poured.is_zero();
        if stated.is_none() && !is_poured_known {
            return None;
        }
        Some(poured.max(stated.unwrap_or_default()))
    }

    /// The sum of the batches that have a volume.
    pub fn poured_m3(&self) -> Decimal {
        self.batches.iter().filter_map(|batch| batch.volume_m3).sum()
    }

    /// The deliveries that the lot or its batches name, each once, in order of id.
    pub fn deliveries(&self) -> Vec<&DeliveryId> {
        let named = self.lot.deliveries.iter().chain(self.batches.iter().flat_map(|batch| &batch.deliveries));
        named.collect::<BTreeSet<_>>().into_iter().collect()
    }
}

/// A delivery with everything recorded on it.
#[derive(Clone, Debug)]
pub struct DeliveryRecords {
    pub delivery: Delivery,
    pub design: Design,
    /// The contractor's.
    pub measurements: Vec<Measurement>,
    pub spot_checks: Vec<Measurement>,
    pub proceedings: Proceedings,
}

/// Moves the supervisor's out.
pub fn take_spot_checks(measurements: &mut Vec<Measurement>) -> Vec<Measurement> {
    measurements.extract_if(.., |reading| reading.provenance.party == Party::Supervisor).collect()
}
