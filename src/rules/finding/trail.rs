//! What a remedy or an abridgement needs to know of a check, besides the records that do not conform.

use super::shared::Shared;
use crate::model::RecordId;
use rust_decimal::Decimal;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, Default)]
pub struct Trail {
    /// The latest record with which a fault arose that `Finding::records` does not show: in a member or a delivery, in
    /// a curing log, or by a change of design. A concession that is older has not seen it.
    pub latest_fault: Option<RecordId>,
    /// Those of `Finding::records` that are named with a fault, and are not at fault themselves.
    pub bystanders: Vec<RecordId>,
    /// The points that are missing from its members or its deliveries.
    pub inner_gaps: u64,
    /// The f that a check on strengths holds its groups to. None for any other check.
    pub target: Option<Decimal>,
    /// The sensors that fail it, or leave it incomplete.
    pub sensors: BTreeSet<String>,
    /// The records of its points that are doubted, even if that only warns.
    pub doubted: Vec<RecordId>,
    /// By their places, the lines of its working that are about one result, each with a record of that.
    pub working_about: Shared<BTreeMap<usize, RecordId>>,
}
