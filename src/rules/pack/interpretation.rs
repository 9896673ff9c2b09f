//! The interpretations that the code relies on, whatever the rule. Their wording is under `[readings]` in the packs.

/// Which items are general and which are key.
pub const LEVELS: &str = "levels";
/// A place that is measured again is still one point.
pub const MEASURED_AGAIN: &str = "measured-again";
/// The deck standard's limits only advise a delivery that girders alone use.
pub const GIRDER_MATERIALS: &str = "girder-materials";
/// The weather and the forms are judged for the hours of the pour.
pub const OFF_HOURS: &str = "off-hours";

// The five laws on a lot as a whole, which `docs/judging.md` gives.
pub const BAD_NEWS: &str = "bad-news";
pub const ONE_DESIGN: &str = "one-design";
pub const TIME: &str = "time";
pub const THINGS: &str = "things";
pub const REMEDY: &str = "remedy";
