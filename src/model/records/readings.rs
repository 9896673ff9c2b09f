//! What is measured: specimens, measurements, curing logs, and the calibrations behind them.

use crate::model::{BatchId, LotId, Moment, Party, Purpose, RecordId, SpecimenCuring, Test, growing::Growing};
use chrono::NaiveDate;
use rust_decimal::Decimal;

/// Who took a reading, with what, and when it entered the record.
#[derive(Clone, Debug)]
pub struct Provenance {
    pub party: Party,
    pub inspector: Option<String>,
    pub instrument: Option<String>,
    pub recorded_at: Moment,
    /// The record in which it first had a result, which a correction does not change.
    pub since: RecordId,
}

/// One cube, prism or bar of a group. It has neither a value nor a load until it is tested.
#[derive(Clone, Debug)]
pub struct Specimen {
    pub record: RecordId,
    pub value: Option<Decimal>,
    pub load_kn: Option<Decimal>,
    /// True if it broke outside the length in which its test counts.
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
    pub party: Party,
    /// Who witnessed its sampling.
    pub witness: Option<String>,
    /// The day that is set for its test.
    pub due_on: Option<NaiveDate>,
    pub specimens: Vec<Specimen>,
    /// Its place in the order recorded, which a correction does not change.
    pub order: RecordId,
}

impl Group {
    /// When its last specimen was cast.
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

/// What a measurement found.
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

/// One reading of one item, on a lot, a batch or a delivery.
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
    /// How many were looked at, where the value is a count.
    pub out_of: Option<Decimal>,
    pub provenance: Provenance,
}

impl Measurement {
    /// One that is typed with no time is dated so, and may have been taken earlier.
    pub fn is_dated_as_entered(&self) -> bool {
        self.at.is_some_and(|at| (at - self.provenance.recorded_at).abs() < chrono::TimeDelta::minutes(1))
    }

    /// None unless the value itself was written, and is a number.
    pub fn number(&self) -> Option<Decimal> {
        match self.value {
            Value::Number(number) => Some(number),
            _ => None,
        }
    }
}

/// One line of a curing log. There may be millions, so it is kept small.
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
    pub readings: Growing<CuringReading>,
}

/// One calibration of an instrument.
#[derive(Clone, Debug)]
pub struct Calibration {
    pub instrument: String,
    pub calibrated_on: Option<NaiveDate>,
    pub due_on: Option<NaiveDate>,
}
