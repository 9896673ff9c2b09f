//! The stages of the work. Each has its own K-1 form and its own hold point.

use super::need::LotQuantity;
use crate::model::Text;
use serde::Deserialize;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stage {
    pub id: String,
    pub name: Text,
    /// The lot's quantity that must be over zero for there to be such work. None if there always is.
    pub quantity: Option<LotQuantity>,
    /// The stage that this one precedes in a pre-tensioned member. None if it keeps its place.
    pub pretensioned_before: Option<String>,
    /// True if the pour hides its work, so that a project may ask for photos of it.
    #[serde(default)]
    pub hidden: bool,
    /// What dates its work besides its own measurements.
    pub dated_by: Option<DatedBy>,
    /// The handover document that its checks are evidence for. None for the general records of the works.
    pub paper: Option<StagePaper>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DatedBy {
    Batches,
    /// Each sensor's first reading that is not cold.
    CuringLog,
    DemouldedAt,
    StressedAt,
    LiftedAt,
}

/// The documents of GDJTG/T A01-2015 10.4.2 that a whole stage stands for.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum StagePaper {
    Materials,
    Studs,
    Rebar,
    Tests,
}
