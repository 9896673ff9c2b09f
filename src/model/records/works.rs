//! What is built, and what it is built of.

use crate::model::{BatchId, Curing, DeliveryId, LotId, LotType, Material, Moment, Prestress, RecordId};
use chrono::{FixedOffset, NaiveDate};
use rust_decimal::Decimal;

/// The works that one file records, and the parties that its forms name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Project {
    /// Tells this project's checkpoints from another's.
    pub id: String,
    pub name: String,
    /// Every time is stored and shown in this zone.
    pub zone: FixedOffset,
    pub contractor: Option<String>,
    pub supervisor: Option<String>,
    pub contract: Option<String>,
    pub quotas: Quotas,
    /// True if a stage of hidden work is not released without a photo of it.
    pub hidden_work_photos: bool,
}

/// The supervisor's spot checks, as percentages of the points that the contractor must take. Nought asks for none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Quotas {
    /// For key items and main dimensions.
    pub key_pct: u8,
    /// For materials and mixes.
    pub materials_pct: u8,
}

/// An inspection lot (检验批): what is judged and accepted as one.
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
    /// The pool (评定批) over which its strength is judged. With none, it is judged alone.
    pub pool: Option<String>,
    /// The name under which it shares design rows with other lots.
    pub design_set: Option<String>,
    pub deliveries: Vec<DeliveryId>,
    /// The lots that a span or a bridge is made of.
    pub members: Vec<LotId>,
    /// When it was poured, for a lot whose batches do not say.
    pub cast_at: Option<Moment>,
    pub demoulded_at: Option<Moment>,
    pub stressed_at: Option<Moment>,
    pub lifted_at: Option<Moment>,
    pub name: Option<String>,
    pub location: Option<String>,
    /// The division of the works that its verdict is rolled up into.
    pub division: Option<String>,
    /// The unit of the works that its division is in.
    pub unit: Option<String>,
    pub note: Option<String>,
}

/// One consignment of one material.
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

/// One mix of concrete, placed in one lot.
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
