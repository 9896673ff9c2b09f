//! Everything that a subject's verdict depends on, as the caller gathers it.

use super::{curve::Curve, log::Stray, pool::Pool, removed::Removed, stamp::Stamp};
use crate::{
    model::{
        Calibration, DeliveryId, DeliveryRecords, Design, LotId, LotRecords, LotType, Moment, Quotas, RecordId, Sensor,
        Status, Text,
    },
    rules::pack::Event,
};
use rust_decimal::Decimal;
use std::collections::BTreeMap;

pub struct LotCase<'a> {
    pub own: &'a LotRecords,
    /// The lots judged with it, itself among them.
    pub pool: &'a Pool,
    /// Its curing log, without the strays.
    pub sensors: &'a [Sensor],
    pub strays: &'a [Stray],
    /// Of the sensors that log temperature. Empty for a type of lot that has no cure.
    pub curves: &'a [Curve],
    /// Those that the lot or its batches name, in order of id.
    pub deliveries: Vec<UsedDelivery<'a>>,
    pub members: Vec<Member>,
    /// Empty unless it is a span.
    pub span_members: Vec<SpanMember>,
    /// The project's spans that are in no bridge. Empty unless it is a bridge.
    pub loose_spans: Vec<LotId>,
    /// Every instrument's, whether or not the lot used it.
    pub calibrations: &'a [Calibration],
    /// What reworks and retests have taken out of its pool's specimens and of its own log.
    pub removed: &'a [Removed],
    /// The project's; for an accepted lot, as they were then.
    pub quotas: Quotas,
    /// The latest time in the journal.
    pub now: Moment,
}

impl<'a> LotCase<'a> {
    /// The supervisor's own records on the lot. None if its pool has had no spot check.
    pub fn spot_checks(&self) -> Option<&'a LotRecords> {
        let pool = self.pool.spot.as_deref()?;
        Some(&pool.lots[pool.place_of(&self.own.lot.id)?])
    }

    /// The whole pool if `pooled`, else the lot alone.
    pub fn lots(&self, pooled: bool) -> &'a [LotRecords] {
        if pooled { &self.pool.lots } else { std::slice::from_ref(self.own) }
    }
}

pub struct UsedDelivery<'a> {
    pub records: &'a DeliveryRecords,
    pub verdict: Status,
    pub faults: Faults,
    /// Its checks that warn or are conceded, each with what it says.
    pub cautions: Vec<Text>,
}

pub struct DeliveryCase<'a> {
    pub records: &'a DeliveryRecords,
    /// The types of the lots that use it.
    pub used_by: &'a [LotType],
    /// The stated volume of the lots that name it and no other dry mix. Zero for any other material.
    pub sole_mix_of_m3: Decimal,
    /// The other deliveries of its material and its certificate that have a non-conformance.
    pub faulted_twins: Vec<DeliveryId>,
    pub calibrations: &'a [Calibration],
    pub quotas: Quotas,
    /// How many deliveries of its material came before it. It is only counted where there is a quota for materials.
    pub earlier: u64,
    /// The latest time in the journal.
    pub now: Moment,
}

/// What a span's own row and design are held against.
pub struct SpanMember {
    pub id: LotId,
    pub design: Design,
    /// The other spans that name it.
    pub other_spans: Vec<LotId>,
}

/// What keeps a delivery or a member from passing, as far as a concession on the whole needs to know.
#[derive(Clone, Copy, Debug, Default)]
pub struct Faults {
    /// The record with which the latest of them arose. None if it has none but gaps.
    pub latest: Option<RecordId>,
    /// The points that are missing.
    pub gaps: u64,
}

/// What a span or a bridge needs to know of a lot that it is made of.
#[derive(Clone, Debug)]
pub struct Member {
    pub record: RecordId,
    pub id: LotId,
    pub lot_type: LotType,
    pub grade: Option<String>,
    pub verdict: Status,
    pub faults: Faults,
    /// The start of its pour, or of its own last member's. None if that is not dated.
    pub poured: Option<Stamp>,
    /// From the start of its steam to the end. None if it has had none.
    pub steam: Option<(Stamp, Stamp)>,
    /// The start of each of its events. One that does not say when it was lifted was not lifted before the test for that.
    pub began: Vec<(Event, Stamp)>,
    /// Each item that it has a reading of, with the time of the first. None if one of them has no date.
    pub first_read: BTreeMap<String, Option<Stamp>>,
}
