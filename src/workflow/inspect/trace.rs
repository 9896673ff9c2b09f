//! Follows material forward to everything that holds it, and a lot or a batch back to its deliveries.

use crate::{
    error::Result,
    model::{Batch, Col, DeliveryId, Lot, LotId, Material, Status, tidy_id},
    rules::SubjectType,
    workflow::snapshot::{Snapshot, Subject},
};

/// A lot or a delivery on the trail, with its verdict.
pub struct Traced {
    pub id: String,
    pub subject_type: SubjectType,
    pub verdict: Status,
    /// The batches or member lots through which it is linked; none if the link is the lot's own.
    pub through: Vec<String>,
}

/// Everything that is linked to one delivery, lot or batch, each list in the order found.
pub struct Trace {
    pub id: String,
    /// What was traced. None for a batch, which has no verdict.
    pub subject: Option<Traced>,
    pub deliveries: Vec<Traced>,
    pub batches: Vec<Batch>,
    pub lots: Vec<Traced>,
}

/// Traces the delivery, lot or batch that a user means by `typed`. A batch is meant only if no subject is.
pub fn trace(snapshot: &Snapshot, typed: &str) -> Result<Trace> {
    let subject = snapshot.subject(typed);
    let batch = snapshot.reader.find::<Batch>(&tidy_id(typed))?;
    match (subject, batch) {
        (Ok(Subject::Delivery(delivery)), _) => of_delivery(snapshot, &delivery.id),
        (Ok(Subject::Lot(lot)), _) => of_lot(snapshot, &lot),
        (Err(_), Some(batch)) => of_batch(snapshot, batch),
        (Err(unknown), None) => Err(unknown),
    }
}

/// The lots and batches that may hold it, and the spans and bridges that those lots are in.
fn of_delivery(snapshot: &Snapshot, delivery: &DeliveryId) -> Result<Trace> {
    let mut tracer = Tracer::new(snapshot, delivery, Some(traced_delivery(snapshot, delivery)?));
    let users = snapshot.reader.lots_naming(delivery)?;
    for id in &users {
        if let Some(lot) = snapshot.reader.find::<Lot>(id)? {
            tracer.add_user(&lot, delivery)?;
        }
    }
    for id in &users {
        tracer.add_wholes(id)?;
    }
    Ok(tracer.trace)
}

/// What it is made of, and the spans and bridges that it is in.
fn of_lot(snapshot: &Snapshot, lot: &Lot) -> Result<Trace> {
    let mut tracer = Tracer::new(snapshot, &lot.id, Some(traced_lot(snapshot, lot)?));
    tracer.add_contents(lot, None)?;
    tracer.add_wholes(&lot.id)?;
    Ok(tracer.trace)
}

/// Its own deliveries and its lot's, that lot, and the spans and bridges that the lot is in.
fn of_batch(snapshot: &Snapshot, batch: Batch) -> Result<Trace> {
    let mut tracer = Tracer::new(snapshot, &batch.id, None);
    for id in &batch.deliveries {
        tracer.add_delivery(id, None)?;
    }
    if let Some(lot) = snapshot.reader.find::<Lot>(&batch.lot)? {
        for id in lot.deliveries.iter().filter(|id| !batch.deliveries.contains(id)) {
            tracer.add_delivery(id, Some(&lot.id))?;
        }
        tracer.add_lot(&lot, None)?;
    }
    tracer.add_wholes(&batch.lot)?;
    tracer.trace.batches.push(batch);
    Ok(tracer.trace)
}

/// A trace that is being gathered.
struct Tracer<'a> {
    snapshot: &'a Snapshot<'a>,
    trace: Trace,
}

impl<'a> Tracer<'a> {
    fn new(snapshot: &'a Snapshot<'a>, id: &str, subject: Option<Traced>) -> Tracer<'a> {
        let trace = Trace { id: id.to_owned(), subject, deliveries: Vec::new(), batches: Vec::new(), lots: Vec::new() };
        Tracer { snapshot, trace }
    }

    fn add_lot(&mut self, lot: &Lot, through: Option<&str>) -> Result<()> {
        add_once(&mut self.trace.lots, traced_lot(self.snapshot, lot)?, through);
        Ok(())
    }

    fn add_delivery(&mut self, id: &DeliveryId, through: Option<&str>) -> Result<()> {
        add_once(&mut self.trace.deliveries, traced_delivery(self.snapshot, id)?, through);
        Ok(())
    }

    /// Adds a lot that uses the delivery, and those of its batches that may hold it.
    fn add_user(&mut self, lot: &Lot, delivery: &DeliveryId) -> Result<()> {
        self.add_lot(lot, None)?;
        let material = self.material_of(delivery)?;
        // What the lot names may be in any of its batches that names nothing else of that material.
        let is_lots_default = lot.deliveries.contains(delivery) && material.is_mixed_in();
        for batch in self.batches_of(&lot.id)? {
            if batch.deliveries.contains(delivery) || (is_lots_default && !self.names_material(&batch, material)) {
                self.add_lot(lot, Some(&batch.id))?;
                self.trace.batches.push(batch);
            }
        }
        Ok(())
    }

    /// Adds the spans and bridges that a lot is in.
    fn add_wholes(&mut self, part: &LotId) -> Result<()> {
        for id in self.snapshot.reader.lots_naming(part)? {
            let Some(whole) = self.snapshot.reader.find::<Lot>(&id)? else { continue };
            self.add_lot(&whole, Some(part))?;
            self.add_wholes(&whole.id)?;
        }
        Ok(())
    }

    /// Adds a lot's deliveries, batches and members, and theirs. `through` is its own id where it is a member.
    fn add_contents(&mut self, lot: &Lot, through: Option<&str>) -> Result<()> {
        for id in &lot.deliveries {
            self.add_delivery(id, through)?;
        }
        for batch in self.batches_of(&lot.id)? {
            for id in &batch.deliveries {
                self.add_delivery(id, through.or(Some(&batch.id)))?;
            }
            self.trace.batches.push(batch);
        }
        for id in &lot.members {
            let Some(member) = self.snapshot.reader.find::<Lot>(id)? else { continue };
            self.add_lot(&member, None)?;
            self.add_contents(&member, Some(id))?;
        }
        Ok(())
    }

    fn batches_of(&self, lot: &LotId) -> Result<Vec<Batch>> {
        self.snapshot.reader.all(&[(Col::Lot, Some(lot))])
    }

    fn material_of(&self, delivery: &DeliveryId) -> Result<Material> {
        Ok(self.snapshot.delivery(delivery)?.records.delivery.material)
    }

    /// Whether the batch names a delivery of this material. One that cannot be found is taken to be of another.
    fn names_material(&self, batch: &Batch, material: Material) -> bool {
        batch.deliveries.iter().any(|id| self.material_of(id).is_ok_and(|named| named == material))
    }
}

/// Lists `one` unless it is listed, and notes the link unless that is noted.
fn add_once(list: &mut Vec<Traced>, one: Traced, through: Option<&str>) {
    let listed = match list.iter().position(|known| known.id == one.id) {
        Some(position) => &mut list[position],
        None => list.push_mut(one),
    };
    if let Some(link) = through
        && !listed.through.iter().any(|known| known == link)
    {
        listed.through.push(link.to_owned());
    }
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
