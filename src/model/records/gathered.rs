//! A lot or a delivery together with what is recorded on it.

use super::{
    design::Design,
    readings::{Group, Measurement},
    works::{Batch, Delivery, Lot},
};
use crate::model::{DeliveryId, Proceedings};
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
}

impl LotRecords {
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
    pub measurements: Vec<Measurement>,
    pub proceedings: Proceedings,
}
