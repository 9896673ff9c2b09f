//! Stored rows into typed records.

use crate::{
    error::{Error, Result},
    model::{
        ledger::{Kind, Stored},
        *,
    },
};
use chrono::NaiveDate;
use rust_decimal::Decimal;
use std::collections::HashMap;

pub trait Decode: Sized {
    const KIND: Kind;

    fn decode(stored: &Stored) -> Result<Self>;
}

/// Intake admits no greater number, and the rules' arithmetic relies on that.
pub fn number(text: &str) -> Option<Decimal> {
    Decimal::from_str_exact(text).ok().filter(|n| n.scale() <= 12 && n.mantissa().abs() <= 10_i128.pow(9 + n.scale()))
}

fn yes_no(text: &str) -> Option<bool> {
    matches!(text, "yes" | "no").then_some(text == "yes")
}

struct Cells<'a>(&'a Stored);

impl Cells<'_> {
    fn unreadable(&self, column: Col) -> Error {
        Error::Unreadable { record: self.0.record, column: column.name() }
    }

    fn parse<T>(&self, column: Col, parse: impl Fn(&str) -> Option<T>) -> Result<Option<T>> {
        self.0.row.get(column).map(|text| parse(text).ok_or_else(|| self.unreadable(column))).transpose()
    }

    fn id(&self, column: Col) -> String {
        self.0.row.text(column).to_owned()
    }

    fn text(&self, column: Col) -> Option<String> {
        self.0.row.get(column).map(str::to_owned)
    }

    fn ids<Id>(&self, column: Col, id: fn(String) -> Id) -> Vec<Id> {
        self.0.row.ids(column).map(str::to_owned).map(id).collect()
    }

    fn number(&self, column: Col) -> Result<Option<Decimal>> {
        self.parse(column, number)
    }

    fn time(&self, column: Col) -> Result<Option<Moment>> {
        self.parse(column, |text| Moment::parse_from_rfc3339(text).ok())
    }

    fn date(&self, column: Col) -> Result<Option<NaiveDate>> {
        self.parse(column, |text| text.parse().ok())
    }

    fn word<W: Word>(&self, column: Col) -> Result<Option<W>> {
        self.parse(column, W::from_id)
    }

    fn required_word<W: Word>(&self, column: Col) -> Result<W> {
        self.word(column)?.ok_or_else(|| self.unreadable(column))
    }

    fn provenance(&self) -> Result<Provenance> {
        let recorded_at = Moment::parse_from_rfc3339(&self.0.recorded_at)
            .map_err(|_| Error::Unreadable { record: self.0.record, column: "entry" })?;
        Ok(Provenance {
            inspector: self.text(Col::Inspector),
            instrument: self.text(Col::Instrument),
            recorded_at,
            since: self.0.since,
        })
    }
}

impl Decode for Lot {
    const KIND: Kind = Kind::Lots;

    fn decode(stored: &Stored) -> Result<Lot> {
        let cells = Cells(stored);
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
            deliveries: cells.ids(Col::Deliveries, DeliveryId::new),
            members: cells.ids(Col::Members, LotId::new),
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
        let cells = Cells(stored);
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
        let cells = Cells(stored);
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
        let cells = Cells(stored);
        Ok(DesignValue {
            record: stored.record,
            value: cells
                .parse(Col::Value, |text| yes_no(text).map(|yes| u8::from(yes).into()).or_else(|| number(text)))?,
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
        let cells = Cells(stored);
        let deviation = cells.number(Col::Deviation)?;
        let value = match cells.text(Col::Value) {
            Some(text) => {
                yes_no(&text).map(Value::Met).or(number(&text).map(Value::Number)).unwrap_or(Value::Grade(text))
            }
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
        let cells = Cells(stored);
        let (calibrated_on, due_on) = (cells.date(Col::CalibratedOn)?, cells.date(Col::DueOn)?);
        Ok(Calibration { instrument: cells.id(Col::Instrument), calibrated_on, due_on })
    }
}

/// Gathers specimens into groups. What one row says of its group holds for all; intake refuses rows that disagree.
pub fn groups(rows: &[Stored]) -> Result<Vec<Group>> {
    let mut groups: Vec<Group> = Vec::new();
    let mut places = HashMap::new();
    for stored in rows {
        let cells = Cells(stored);
        let place = *places.entry(stored.row.text(Col::Group)).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Group {
                id: cells.id(Col::Group),
                lot: LotId::new(cells.id(Col::Lot)),
                batch: None,
                test: cells.required_word(Col::Test)?,
                purpose: Purpose::Acceptance,
                curing: SpecimenCuring::WithStructure,
                lab_value: None,
                specimens: Vec::new(),
                order: stored.original,
            });
        }
        let group = &mut groups[place];
        group.batch = cells.text(Col::Batch).map(BatchId::new).or(group.batch.take());
        group.purpose = cells.word(Col::Purpose)?.unwrap_or(group.purpose);
        group.curing = cells.word(Col::Curing)?.unwrap_or(group.curing);
        group.lab_value = cells.number(Col::GroupValue)?.or(group.lab_value);
        group.specimens.push(Specimen {
            record: stored.record,
            value: cells.number(Col::Value)?,
            load_kn: cells.number(Col::LoadKn)?,
            broke_outside: cells.parse(Col::BrokeOutside, yes_no)?.unwrap_or(false),
            cast_at: cells.time(Col::CastAt)?,
            tested_at: cells.time(Col::TestedAt)?,
            provenance: cells.provenance()?,
        });
    }
    Ok(groups)
}
