//! Follows material forward to everything that holds it, and a lot or a batch back to its deliveries.

use crate::{
    error::Result,
    model::{Batch, Col, DeliveryId, Lot, tidy_id},
    rules::{Status, SubjectType},
    workflow::snapshot::{Snapshot, Subject},
};

pub struct Traced {
    pub id: String,
    pub subject_type: SubjectType,
    pub verdict: Status,
    /// The batches or member lots through which it is linked; none if the link is the lot's own.
    pub through: Vec<String>,
}

pub struct Trace {
    pub id: String,
    /// None for a batch.
    pub subject: Option<Traced>,
    pub deliveries: Vec<Traced>,
    pub batches: Vec<Batch>,
    pub lots: Vec<Traced>,
}

fn add(list: &mut Vec<Traced>, mut one: Traced, through: Option<&str>) {
    let one = match list.iter().position(|known| known.id == one.id) {
        Some(at) => &mut list[at],
        None => {
            one.through.clear();
            list.push_mut(one)
        }
    };
    one.through.extend(through.filter(|id| !one.through.iter().any(|known| known == id)).map(str::to_owned));
}

fn traced_lot(snapshot: &Snapshot, lot: &Lot) -> Result<Traced> {
    Ok(Traced {
        id: lot.id.to_string(),
        subject_type: SubjectType::Lot(lot.lot_type),
        verdict: snapshot.member(lot)?.verdict,
        through: Vec::new(),
    })
}

fn traced_delivery(snapshot: &Snapshot, id: &DeliveryId) -> Result<Traced> {
    let assessment = &snapshot.delivery(id)?.assessment;
    Ok(Traced {
        id: id.to_string(),
        subject_type: assessment.subject_type,
        verdict: assessment.verdict,
        through: Vec::new(),
    })
}

pub fn trace(snapshot: &Snapshot, id: &str) -> Result<Trace> {
    let mut trace =
        Trace { id: tidy_id(id), subject: None, deliveries: Vec::new(), batches: Vec::new(), lots: Vec::new() };
    match (snapshot.subject(id), snapshot.reader.find::<Batch>(&trace.id)?) {
        (Ok(Subject::Delivery(delivery)), _) => {
            trace.subject = Some(traced_delivery(snapshot, &delivery.id)?);
            forward(snapshot, &delivery.id, &mut trace)?;
        }
        (Ok(Subject::Lot(lot)), _) => {
            trace.subject = Some(traced_lot(snapshot, &lot)?);
            back(snapshot, &lot, None, &mut trace)?;
            wholes(snapshot, &lot.id, &mut trace)?;
        }
        (Err(_), Some(batch)) => {
            let lot: Option<Lot> = snapshot.reader.find(&batch.lot)?;
            for id in batch.deliveries.iter().chain(lot.iter().flat_map(|lot| &lot.deliveries)) {
                add(
                    &mut trace.deliveries,
                    traced_delivery(snapshot, id)?,
                    (!batch.deliveries.contains(id)).then_some(&batch.lot),
                );
            }
            trace.lots.extend(lot.map(|lot| traced_lot(snapshot, &lot)).transpose()?);
            wholes(snapshot, &batch.lot, &mut trace)?;
            trace.batches.push(batch);
        }
        (Err(unknown), None) => return Err(unknown),
    }
    trace.id = trace.subject.as_ref().map_or(trace.id, |subject| subject.id.clone());
    Ok(trace)
}

fn forward(snapshot: &Snapshot, delivery: &DeliveryId, trace: &mut Trace) -> Result<()> {
    let material = snapshot.delivery(delivery)?.records.delivery.material;
    let users = snapshot.reader.lots_naming(delivery)?;
    for id in &users {
        let Some(lot) = snapshot.reader.find::<Lot>(id)? else { continue };
        let of_lot = lot.deliveries.iter().any(|named| named == delivery);
        add(&mut trace.lots, traced_lot(snapshot, &lot)?, None);
        for batch in snapshot.reader.all::<Batch>(&[(Col::Lot, Some(id))])? {
            // What the lot names may be in any of its batches that names nothing else of that material.
            let mut others = batch
                .deliveries
                .iter()
                .map(|other| snapshot.delivery(other).map(|other| other.records.delivery.material));
            let may_hold =
                of_lot && material.is_mixed_in() && !others.any(|other| other.is_ok_and(|other| other == material));
            if may_hold || batch.deliveries.iter().any(|named| named == delivery) {
                add(&mut trace.lots, traced_lot(snapshot, &lot)?, Some(&batch.id));
                trace.batches.push(batch);
            }
        }
    }
    users.iter().try_for_each(|id| wholes(snapshot, id, trace))
}

/// The spans and bridges that a lot is in.
fn wholes(snapshot: &Snapshot, part: &str, trace: &mut Trace) -> Result<()> {
    for id in snapshot.reader.lots_naming(part)? {
        let Some(whole) = snapshot.reader.find::<Lot>(&id)? else { continue };
        add(&mut trace.lots, traced_lot(snapshot, &whole)?, Some(part));
        wholes(snapshot, &whole.id, trace)?;
    }
    Ok(())
}

fn back(snapshot: &Snapshot, lot: &Lot, through: Option<&str>, trace: &mut Trace) -> Result<()> {
    for id in &lot.deliveries {
        add(&mut trace.deliveries, traced_delivery(snapshot, id)?, through);
    }
    for batch in snapshot.reader.all::<Batch>(&[(Col::Lot, Some(&lot.id))])? {
        for id in &batch.deliveries {
            add(&mut trace.deliveries, traced_delivery(snapshot, id)?, through.or(Some(&batch.id)));
        }
        trace.batches.push(batch);
    }
    for id in &lot.members {
        let Some(member) = snapshot.reader.find::<Lot>(id)? else { continue };
        add(&mut trace.lots, traced_lot(snapshot, &member)?, None);
        back(snapshot, &member, Some(id), trace)?;
    }
    Ok(())
}
