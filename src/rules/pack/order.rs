//! What must hold between a lot's dates, as a pack states it. `evidence::orders` holds a lot to these.

use super::{event::Event, rule::translate_clause, when::When};
use crate::model::{Material, Status, Test, Text};
use serde::Deserialize;

/// One `[[order]]`: the dates `of` some records `must` stand so to the lot's timeline.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Order {
    /// The standards and clauses that it follows from.
    pub clause: String,
    /// What must hold, in words.
    pub says: Text,
    pub when: When,
    pub of: Dates,
    pub must: Relation,
    /// The best that a check can be while it rests on a record that breaks the order.
    pub otherwise: Status,
    /// An item whose reading settles the matter in the order's place.
    pub unless_recorded: Option<String>,
    /// True if a reading that is dated as it was entered counts as undated. One typed with no time is dated so.
    #[serde(default)]
    pub spares_late_entry: bool,
    /// True if a breach is told by the check on contradictions, and leaves the records' own checks as they are.
    #[serde(default)]
    pub told_apart: bool,
}

impl Order {
    pub fn cited(&self) -> Text {
        translate_clause(&self.clause)
    }
}

/// The measurements of these items, and of all the rules of these stages but those that are `any_time`.
#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Readings {
    pub items: Vec<String>,
    pub stages: Vec<String>,
}

/// The dates that an order is about.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Dates {
    StartOf(Event),
    /// Every time that dates the event.
    AllOf(Event),
    /// The start of the last steam that completes a hold; with none, of the last steam.
    LastSteam,
    /// The start of the first steam, even one that a rework has since taken out.
    FirstSteam,
    Readings(Readings),
    /// The readings of `items`. The own time of each is that of the last reading of `after` at the same location.
    AtEachPlace {
        items: Vec<String>,
        after: Vec<String>,
    },
    /// The casting of each specimen for these tests.
    Cast(Vec<Test>),
    /// The test of each such specimen that has a result.
    Tested(Vec<Test>),
    /// The test of each acceptance specimen of concrete that has a result.
    TestedForAcceptance,
    /// The placing of each batch.
    Placed,
    /// The receipt of each delivery of these materials that the lot uses; with no such date, its making.
    Received(Vec<Material>),
    /// The receipt of each delivery that a batch names.
    ReceivedForBatch,
    /// Every observation: readings, batches, specimens, the curing log, and the subject's own dates.
    Everything,
}

/// How they must stand. A bare date breaks it only if no time of that day would do.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Relation {
    NotBefore {
        anchor: Anchor,
        /// How much earlier will still do.
        #[serde(default)]
        days: i64,
    },
    /// Of each item's dated readings, at least one is not before the anchor by more than so many days.
    OneNotBefore { anchor: Anchor, days: i64 },
    /// At least so many hours after the anchor, if it is after it at all.
    WaitsAfter { anchor: Anchor, hours: i64 },
    /// Not after the latest of the anchors that the lot has work for.
    NotAfter {
        anchors: Vec<Anchor>,
        /// How much later will still do.
        #[serde(default)]
        days: i64,
    },
    /// Of each item's dated readings, at least one is not after the anchor by more than so many days.
    OneNotAfter { anchor: Anchor, days: i64 },
    /// Each is within so many days of some time of the event. A specimen may be near its own batch instead.
    EachNear { event: Event, days: i64 },
    /// Of each item's dated readings, at least one is.
    OneNear { event: Event, days: i64 },
    /// Each item that has dated readings has one on every day of the event.
    OnEveryDayOf(Event),
    /// None is within a run of the steam.
    OutsideSteam,
    /// Each is within so many days of the casting of some acceptance group of the lot's pool.
    Sampled { days: i64 },
    /// Each is so many days after its own anchor, give or take `within`.
    AtAge { days: i64, within: i64 },
}

/// The time that a date is compared with.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum Anchor {
    StartOf(Event),
    EndOf(Event),
    /// The start of the first steam, even one that a rework has since taken out.
    FirstSteam,
    /// The day on which a delivery was made.
    Made,
    /// The first receipt of this material among the lot's deliveries.
    Received(Material),
    /// When the last of a span's or a bridge's members began this.
    OfMembers(Event),
    /// A tested specimen's casting; a received delivery's first batch; a placed batch's mixing.
    Own,
    /// The latest time in the journal.
    Journal,
}
