//! The rows that a spot check rests on. A change to one could take the check out of a verdict without touching it.

use crate::{
    error::Result,
    model::{
        Col, Party, Word,
        ledger::{Kind, Row},
    },
    store::Reader,
};

/// Whether a delivery that has a spot check would become another material or grade, or leave a batch. `new` is none
/// where `old` is voided.
pub fn moves_a_spot_check(reader: Reader, old: &Row, new: Option<&Row>) -> Result<bool> {
    let keeps = |column| old.get(column).is_none() || new.is_some_and(|new| new.get(column) == old.get(column));
    let mut deliveries = Vec::new();
    match old.kind {
        Kind::Deliveries if !(keeps(Col::Material) && keeps(Col::Grade)) => deliveries.push(old.text(Col::Delivery)),
        Kind::Batches => {
            let stays =
                |id: &&str| keeps(Col::Lot) && new.is_some_and(|new| new.ids(Col::Deliveries).any(|one| one == *id));
            deliveries.extend(old.ids(Col::Deliveries).filter(|id| !stays(id)));
        }
        _ => {}
    }
    for delivery in deliveries {
        let cells = [(Col::Delivery, Some(delivery)), (Col::Party, Some(Party::Supervisor.id()))];
        if !reader.rows(Kind::Measurements, &cells)?.is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}
