//! The records in force, typed, as the rules read them.

use super::{
    BatchId, Curing, DeliveryId, Level, LotId, LotType, Material, Moment, Prestress, Proceedings, Purpose, RecordId,
    SpecimenCuring, Test,
};
use chrono::{FixedOffset, NaiveDate};
use rust_decimal::Decimal;
use std::collections::BTreeMap;

#[derive(Clone, Debug)]
pub struct Project {
    /// Tells this project's checkpoints from another's.
    pub id: String,
    pub name: String,
    pub zone: FixedOffset,
    pub contractor: Option<String>,
    pub supervisor: Option<String>,
    pub contract: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Lot {
    pub record: RecordId,
    pub id: LotId,
    pub lot_type: LotType,
    pub grade: Option<String>,
    pub area_m2: Option<Decimal>,
    pub volume_m3: Option<Decimal>,
    pub joint_plate_m: Option<Decimal>,
    pub surfacing_m2: Option<Decimal>,
    pub prestress: Option<Prestress>,
    pub curing: Curing,
    pub pool: Option<String>,
    pub deliveries: Vec<DeliveryId>,
    pub members: Vec<LotId>,
    pub demoulded_at: Option<Moment>,
    pub stressed_at: Option<Moment>,
    pub lifted_at: Option<Moment>,
    pub name: Option<String>,
    pub location: Option<String>,
    pub division: Option<String>,
    pub unit: Option<String>,
    pub note: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Delivery {
    pub record: RecordId,
    pub id: DeliveryId,
    pub material: Material,
    pub grade: Option<String>,
    pub supplier: Option<String>,
    pub quantity_t: Option<Decimal>,
    pub certificate: Option<String>,
    pub made_on: Option<NaiveDate>,
    pub received_on: Option<NaiveDate>,
    pub note: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Batch {
    pub record: RecordId,
    pub id: BatchId,
    pub lot: LotId,
    pub shift: Option<String>,
    pub volume_m3: Option<Decimal>,
    pub mixed_at: Option<Moment>,
    pub placed_at: Option<Moment>,
    pub truck: Option<String>,
    pub deliveries: Vec<DeliveryId>,
}

impl Batch {
    /// When its materials were used.
    pub fn used_at(&self) -> Option<Moment> {
        self.mixed_at.or(self.placed_at)
    }
}

/// What the design says of one item. A yes is 1 and a no is 0.
#[derive(Clone, Debug, Default)]
pub struct DesignValue {
    pub record: RecordId,
    pub value: Option<Decimal>,
    pub lower: Option<Decimal>,
    pub upper: Option<Decimal>,
    pub level: Option<Level>,
    pub per: Option<Decimal>,
}

/// A subject's design values by item.
#[derive(Clone, Debug, Default)]
pub struct Design(BTreeMap<String, DesignValue>);

impl Design {
    /// Lays a row over what is there: its blanks leave the earlier values standing.
    pub fn overlay(&mut self, item: &str, row: DesignValue) {
        let under = self.0.remove(item).unwrap_or_default();
        let merged = DesignValue {
            record: if row.value.is_none() && under.value.is_some() { under.record } else { row.record },
            value: row.value.or(under.value),
            lower: row.lower.or(under.lower),
            upper: row.upper.or(under.upper),
            level: row.level.or(under.level),
            per: row.per.or(under.per),
        };
        self.0.insert(item.to_owned(), merged);
    }

    pub fn get(&self, item: &str) -> Option<&DesignValue> {
        self.0.get(item)
    }

    pub fn value(&self, item: &str) -> Option<Decimal> {
        self.get(item)?.value
    }
}

/// Who took a reading, with what, and when it entered the record.
#[derive(Clone, Debug)]
pub struct Provenance {
    pub inspector: Option<String>,
    pub instrument: Option<String>,
    pub recorded_at: Moment,
    /// The record in which it first had a result, which a correction does not change.
    pub since: RecordId,
}

#[derive(Clone, Debug)]
pub struct Specimen {
    pub record: RecordId,
    pub value: Option<Decimal>,
    pub load_kn: Option<Decimal>,
    pub broke_outside: bool,
    pub cast_at: Option<Moment>,
    pub tested_at: Option<Moment>,
    pub provenance: Provenance,
}

/// Specimens cast together and tested for one value.
#[derive(Clone, Debug)]
pub struct Group {
    pub id: String,
    pub lot: LotId,
    pub batch: Option<BatchId>,
    pub test: Test,
    pub purpose: Purpose,
    pub curing: SpecimenCuring,
    /// The laboratory's own value for the group.
    pub lab_value: Option<Decimal>,
    pub specimens: Vec<Specimen>,
    /// Its place in the order recorded, which a correction does not change.
    pub order: RecordId,
}

impl Group {
    pub fn cast_at(&self) -> Option<Moment> {
        self.specimens.iter().filter_map(|specimen| specimen.cast_at).max()
    }

    /// When its last specimen was tested.
    pub fn tested_at(&self) -> Option<Moment> {
        self.specimens.iter().filter_map(|specimen| specimen.tested_at).max()
    }

    pub fn records(&self) -> Vec<RecordId> {
        self.specimens.iter().map(|specimen| specimen.record).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Number(Decimal),
    /// The distance from the design value, where only that was written down.
    Deviation(Decimal),
    /// Whether the requirement is met.
    Met(bool),
    /// A step on a scale, such as `Sa2.5`.
    Grade(String),
}

#[derive(Clone, Debug)]
pub struct Measurement {
    pub record: RecordId,
    pub batch: Option<BatchId>,
    pub item: String,
    pub location: Option<String>,
    pub at: Option<Moment>,
    pub value: Value,
    /// The deviation written beside a value.
    pub deviation: Option<Decimal>,
    /// The design value at this point, where it is not the lot's.
    pub design: Option<Decimal>,
    pub out_of: Option<Decimal>,
    pub provenance: Provenance,
}

impl Measurement {
    pub fn number(&self) -> Option<Decimal> {
        match self.value {
            Value::Number(number) => Some(number),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct CuringReading {
    pub record: RecordId,
    pub at: Moment,
    pub temperature_c: Option<Decimal>,
    pub humidity_pct: Option<Decimal>,
    pub ambient_c: Option<Decimal>,
    pub instrument: Option<Box<str>>,
}

/// One sensor's readings on one lot, in order of time.
#[derive(Clone, Debug)]
pub struct Sensor {
    pub name: String,
    pub readings: Vec<CuringReading>,
}

/// One calibration of an instrument.
#[derive(Clone, Debug)]
pub struct Calibration {
    pub instrument: String,
    pub calibrated_on: Option<NaiveDate>,
    pub due_on: Option<NaiveDate>,
}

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
    /// The greater of the stated volume and the sum of the batches; unknown while neither is whole.
    pub fn volume_m3(&self) -> Option<Decimal> {
        let stated = self.lot.volume_m3.filter(|volume| !volume.is_zero());
        let whole = self.batches.iter().all(|batch| batch.volume_m3.is_some()) && !self.poured_m3().is_zero();
        (stated.is_some() || whole).then(|| self.poured_m3().max(stated.unwrap_or_default()))
    }

    pub fn poured_m3(&self) -> Decimal {
        self.batches.iter().filter_map(|batch| batch.volume_m3).sum()
    }

    /// The deliveries that the lot or its batches name, each once, in order of id.
    pub fn deliveries(&self) -> Vec<&DeliveryId> {
        let named = self.lot.deliveries.iter().chain(self.batches.iter().flat_map(|batch| &batch.deliveries));
        named.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }
}

#[derive(Clone, Debug)]
pub struct DeliveryRecords {
    pub delivery: Delivery,
    pub design: Design,
    pub measurements: Vec<Measurement>,
    pub proceedings: Proceedings,
}
