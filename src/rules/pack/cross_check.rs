//! The checks of one ledger against another, with the settings of each. `rules/methods/cross/` judges them.

use super::event::Event;
use super::need::Need;
use crate::model::Material;
use rust_decimal::Decimal;
use serde::Deserialize;
use std::collections::BTreeMap;

/// Each runs after the checks on results, and has a finding only if it has something to object to.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum CrossCheck {
    /// A deck's area times the design value of the item `thickness` is within `factor` of its volume.
    Volume { thickness: String, factor: Decimal },
    /// The design value of `item` is a count, and is no less than the lot's other quantities ask for.
    Enough { item: String, need: Need },
    /// A span's members are about as long as it is.
    Reach(Reach),
    /// The design values of the items `parts` are together no more than that of `whole`.
    Within { parts: Vec<String>, whole: String },
    /// A batch's dose of fibre is about what the design's share of fibre takes.
    FibreDose(FibreDose),
    /// No stage was released before its own work began.
    Releases,
    /// No member of a span is in another span too.
    OwnMembers,
    /// A dry mix weighs enough for the lots that were made of it alone.
    Supply { least_t_per_m3: Decimal },
    /// A naturally cured lot is in no pool with steamed ones.
    PoolCuring,
    /// What is counted is of as many places, things and batches as it stands for.
    Spread,
    /// A reading that may bring its own design value brings none that the ledger contradicts, and each
    /// location for which the ledger has a value is measured.
    OwnDesigns,
    /// No specimen that the acceptance leaves out speaks against it. A specimen strays if it is this far under its mean.
    OtherSpecimens { stray_pct: Decimal },
    /// A lot's deliveries have no warning or concession, and no test or remedy that came after the pour.
    Deliveries,
    /// No remedy took out a reading that cannot be had again: one of an item that begins with one of these.
    PastReadings(Vec<String>),
    /// Each place or batch whose reading a remedy took out has a fresh one.
    Remeasured,
    /// No rejection was lifted, and the groups that answer a retest say what they are of.
    Remedies,
    /// No delivery with a non-conformance has the same certificate.
    Certificate,
    /// Each of the project's spans is in some bridge.
    AllSpans,
    /// Where the project lists its instruments, the readings whose item begins with one of these name one of them.
    ListedInstruments(Vec<String>),
    /// No batch was discarded. What was measured on one that was is set aside here.
    Discarded,
    /// No point is out of limits on these items, where one alone is a defect, even if their share passes.
    NoneOut(Vec<String>),
    /// An item that begins with one of these was not retested after the pour, nor reworked then without new concrete.
    FixedByPour(Vec<String>),
    /// A rework of an item that begins with one of `items` came before the `event` that puts it out of reach, or that
    /// event was gone through again.
    FixedBy { event: Event, items: Vec<String> },
    /// The hours that a reading of this item states had gone by since the pour.
    Elapsed(String),
    /// Each material that was dosed has a delivery that the lot names. It maps the item of a dose to its material.
    Dosed(BTreeMap<String, Material>),
    /// No reading of these `items` is under so many `times` the mean `length` of a delivery of the lot's fibre.
    OverFibres { items: Vec<String>, length: String, times: Decimal },
    /// No reading of the item `lesser` is above every reading of `greater`.
    Below { lesser: String, greater: String },
    /// The air that a logger read during the pour is within so many degrees of some reading of `item`.
    LoggedAir { item: String, within_c: Decimal },
    /// The time from the pour to the steam is no more than the moist cure and the wait after it account for.
    SteamWait(SteamWait),
    /// A girder that is erected within so many `days` of its grouting has a reading of `item`.
    YoungGrout { item: String, days: i64 },
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SteamWait {
    /// The item of the moist cure's length, in hours; and what that is taken to be without it.
    pub moist: String,
    pub usual_moist_hours: Decimal,
    /// The item of the wait from then until the steam, in days; and the most that it may be.
    pub wait: String,
    pub most_wait_days: Decimal,
}

/// Each names an item.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Reach {
    /// The span's length, which is within `factor` of what its members come to.
    pub whole: String,
    /// A member's length.
    pub part: String,
    pub factor: Decimal,
    /// The count of joints, where the members are end to end. None where they lie side by side.
    pub joints: Option<String>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FibreDose {
    /// The item of the fibre's weighing.
    pub dose: String,
    /// A batch is weighed whole if it has all the items of one of these lists.
    pub whole: Vec<Vec<String>>,
    /// The items of the design's percentage by volume, and of the fibre's density.
    pub share: String,
    pub density: String,
    /// What a cubic metre of the concrete is taken to weigh, in kg.
    pub concrete_kg: Decimal,
    /// The dose must come to at least this percentage of the design's.
    pub least_pct: Decimal,
}

impl CrossCheck {
    /// The items that it names in full.
    #[cfg(test)]
    pub fn items(&self) -> Vec<&String> {
        match self {
            CrossCheck::Volume { thickness: item, .. } | CrossCheck::Enough { item, .. } => vec![item],
            CrossCheck::Reach(reach) => [&reach.whole, &reach.part].into_iter().chain(&reach.joints).collect(),
            CrossCheck::Within { parts, whole } => parts.iter().chain([whole]).collect(),
            CrossCheck::FibreDose(one) => {
                one.whole.iter().flatten().chain([&one.dose, &one.share, &one.density]).collect()
            }
            CrossCheck::NoneOut(items) => items.iter().collect(),
            CrossCheck::SteamWait(one) => vec![&one.moist, &one.wait],
            CrossCheck::YoungGrout { item, .. } | CrossCheck::LoggedAir { item, .. } | CrossCheck::Elapsed(item) => {
                vec![item]
            }
            CrossCheck::Dosed(materials) => materials.keys().collect(),
            CrossCheck::OverFibres { items, length, .. } => items.iter().chain([length]).collect(),
            CrossCheck::Below { lesser, greater } => vec![lesser, greater],
            _ => Vec::new(),
        }
    }
}
