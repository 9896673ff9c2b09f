//! Everything that a lot's verdict depends on, as the caller gathers it.

use super::curve::{Curve, Period};
use crate::model::{Calibration, DeliveryRecords, LotId, LotRecords, LotType, RecordId, Sensor, Status};

pub struct LotCase<'a> {
    pub own: &'a LotRecords,
    /// The lots judged with it, itself among them, in order of id.
    pub pool: Vec<&'a LotRecords>,
    /// Its curing log.
    pub sensors: &'a [Sensor],
    /// Of the sensors that log temperature. Empty for a type of lot that has no cure.
    pub curves: &'a [Curve<'a>],
    /// Those that the lot or its batches name, in order of id.
    pub deliveries: Vec<UsedDelivery<'a>>,
    pub members: Vec<Member>,
    /// Every instrument's, whether or not the lot used it.
    pub calibrations: &'a [Calibration],
}

impl<'a> LotCase<'a> {
    /// The whole pool if `pooled`, else the lot alone.
    pub fn lots(&self, pooled: bool) -> &[&'a LotRecords] {
        if pooled { &self.pool } else { std::slice::from_ref(&self.own) }
    }
}

pub struct UsedDelivery<'a> {
    pub records: &'a DeliveryRecords,
    pub verdict: Status,
}

/// What a span or a bridge needs to know of a lot that it is made of.
#[derive(Clone, Debug)]
pub struct Member {
    pub record: RecordId,
    pub id: LotId,
    pub lot_type: LotType,
    pub grade: Option<String>,
    pub verdict: Status,
    /// None if its log has no hot reading.
    pub hot: Option<Period>,
}
