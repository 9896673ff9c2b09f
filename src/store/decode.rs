//! Stored rows into typed records.

use super::cells::{StoredCells, number, yes_no};
use crate::{
    error::Result,
    model::{
        Batch, BatchId, Calibration, Col, Curing, Delivery, DeliveryId, DesignValue, Group, Lot, LotId, Measurement,
        Purpose, Specimen, SpecimenCuring, Value,
        ledger::{Kind, Stored},
    },
};
use rust_decimal::Decimal;
use std::collections::HashMap;

/// A type that one row of a ledger can be read into.
pub trait Decode: Sized {
    /// The ledger that has its rows.
    const KIND: Kind;

    /// Fails on a cell that the product cannot have written.
    fn decode(stored: &Stored) -> Result<Self>;
}

impl Decode for Lot {
    const KIND: Kind = Kind::Lots;

    fn decode(stored: &Stored) -> Result<Lot> {
        let cells = StoredCells(stored);
        Ok(Lot {
            record: stored.record,
            id: LotId::new(cells.id(Col::Lot)),
            lot_type: cells.required_word(Col::Type)?,
            grade: cells.text(Col::Grade),
            area_m2: cells.number(Col::AreaM2)?,
            volume_m3: cells.number(Col::VolumeM3)?,
            joint_plate_m: cells.number(Col::JointPlateM)?,
            surfacing_m2: cells.number(Col::SurfacingM2)?,
            prestress: cells.word(Col::Prestress)?,
            curing: cells.word(Col::Curing)?.unwrap_or(Curing::Steam),
            pool: cells.text(Col::Pool),
            design_set: cells.text(Col::DesignSet),
            deliveries: cells.ids(Col::Deliveries, DeliveryId::new),
            members: cells.ids(Col::Members, LotId::new),
            cast_at: cells.time(Col::CastAt)?,
            demoulded_at: cells.time(Col::DemouldedAt)?,
            stressed_at: cells.time(Col::StressedAt)?,
            lifted_at: cells.time(Col::LiftedAt)?,
            name: cells.text(Col::Name),
            location: cells.text(Col::Location),
            division: cells.text(Col::Division),
            unit: cells.text(Col::Unit),
            note: cells.text(Col::Note),
        })
    }
}

impl Decode for Delivery {
    const KIND: Kind = Kind::Deliveries;

    fn decode(stored: &Stored) -> Result<Delivery> {
        let cells = StoredCells(stored);
        Ok(Delivery {
            record: stored.record,
            id: DeliveryId::new(cells.id(Col::Delivery)),
            material: cells.required_word(Col::Material)?,
            grade: cells.text(Col::Grade),
            supplier: cells.text(Col::Supplier),
            quantity_t: cells.number(Col::QuantityT)?,
            certificate: cells.text(Col::Certificate),
            made_on: cells.date(Col::MadeOn)?,
            received_on: cells.date(Col::ReceivedOn)?,
            note: cells.text(Col::Note),
        })
    }
}

impl Decode for Batch {
    const KIND: Kind = Kind::Batches;

    fn decode(stored: &Stored) -> Result<Batch> {
        let cells = StoredCells(stored);
        Ok(Batch {
            record: stored.record,
            id: BatchId::new(cells.id(Col::Batch)),
            lot: LotId::new(cells.id(Col::Lot)),
            shift: cells.text(Col::Shift),
            volume_m3: cells.number(Col::VolumeM3)?,
            mixed_at: cells.time(Col::MixedAt)?,
            placed_at: cells.time(Col::PlacedAt)?,
            truck: cells.text(Col::Truck),
            deliveries: cells.ids(Col::Deliveries, DeliveryId::new),
        })
    }
}

impl Decode for DesignValue {
    const KIND: Kind = Kind::Design;

    fn decode(stored: &Stored) -> Result<DesignValue> {
        let cells = StoredCells(stored);
        Ok(DesignValue {
            record: stored.record,
            value: cells.parse(Col::Value, design_number)?,
            lower: cells.number(Col::Lower)?,
            upper: cells.number(Col::Upper)?,
            level: cells.word(Col::Level)?,
            per: cells.number(Col::Per)?,
        })
    }
}

impl Decode for Measurement {
    const KIND: Kind = Kind::Measurements;

    fn decode(stored: &Stored) -> Result<Measurement> {
        let cells = StoredCells(stored);
        let deviation = cells.number(Col::Deviation)?;
        let value = match stored.row.get(Col::Value) {
            Some(text) => measured_value(text),
            None => Value::Deviation(deviation.ok_or_else(|| cells.unreadable(Col::Value))?),
        };
        Ok(Measurement {
            record: stored.record,
            batch: cells.text(Col::Batch).map(BatchId::new),
            item: cells.id(Col::Item),
            location: cells.text(Col::Location),
            at: cells.time(Col::At)?,
            value,
            deviation,
            design: cells.number(Col::Design)?,
            out_of: cells.number(Col::OutOf)?,
            provenance: cells.provenance()?,
        })
    }
}

impl Decode for Calibration {
    const KIND: Kind = Kind::Instruments;

    fn decode(stored: &Stored) -> Result<Calibration> {
        let cells = StoredCells(stored);
        Ok(Calibration {
            instrument: cells.id(Col::Instrument),
            calibrated_on: cells.date(Col::CalibratedOn)?,
            due_on: cells.date(Col::DueOn)?,
        })
    }
}

/// A design value, in which a yes is 1 and a no is 0.
fn design_number(text: &str) -> Option<Decimal> {
    match yes_no(text) {
        Some(yes) => Some(u8::from(yes).into()),
        None => number(text),
    }
}

/// A measurement's value. What is neither a yes, a no nor a number is a step on a scale.
fn measured_value(text: &str) -> Value {
    if let Some(met) = yes_no(text) {
        return Value::Met(met);
    }
    match number(text) {
        Some(number) => Value::Number(number),
        None => Value::Grade(text.to_owned()),
    }
}

/// Gathers specimens into groups. What one row says of its group holds for all; intake refuses rows that disagree.
pub(super) fn groups(rows: &[Stored]) -> Result<Vec<Group>> {
    let mut groups: Vec<Group> = Vec::new();
    let mut positions = HashMap::new();
    for stored in rows {
        let position = *positions.entry(stored.row.text(Col::Group)).or_insert(groups.len());
        if position == groups.len() {
            groups.push(empty_group(stored)?);
        }
        add_specimen(&mut groups[position], stored)?;
    }
    Ok(groups)
}

/// The group that `first` is the first row of, as yet with no specimens.
fn empty_group(first: &Stored) -> Result<Group> {
    let cells = StoredCells(first);
    Ok(Group {
        id: cells.id(Col::Group),
        lot: LotId::new(cells.id(Col::Lot)),
        batch: None,
        test: cells.required_word(Col::Test)?,
        purpose: Purpose::Acceptance,
        curing: SpecimenCuring::WithStructure,
        lab_value: None,
        party: cells.provenance()?.party,
        witness: None,
        due_on: None,
        specimens: Vec::new(),
        order: first.original,
    })
}

/// Adds the row's specimen, and whatever the row says of the whole group.
fn add_specimen(group: &mut Group, stored: &Stored) -> Result<()> {
    let cells = StoredCells(stored);
    group.batch = cells.text(Col::Batch).map(BatchId::new).or(group.batch.take());
    group.purpose = cells.word(Col::Purpose)?.unwrap_or(group.purpose);
    group.curing = cells.word(Col::Curing)?.unwrap_or(group.curing);
    group.lab_value = cells.number(Col::GroupValue)?.or(group.lab_value);
    group.witness = cells.text(Col::Witness).or(group.witness.take());
    group.due_on = cells.date(Col::DueOn)?.or(group.due_on);
    group.specimens.push(Specimen {
        record: stored.record,
        value: cells.number(Col::Value)?,
        load_kn: cells.number(Col::LoadKn)?,
        broke_outside: cells.parse(Col::BrokeOutside, yes_no)?.unwrap_or(false),
        cast_at: cells.time(Col::CastAt)?,
        tested_at: cells.time(Col::TestedAt)?,
        provenance: cells.provenance()?,
    });
    Ok(())
}
