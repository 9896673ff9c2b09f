//! The interpretations that the code relies on, whatever the rule. Their wording is under `[readings]` in the packs.

/// Which items are general and which are key.
pub const LEVELS: &str = "levels";
/// A place that is measured again is still one point.
pub const MEASURED_AGAIN: &str = "measured-again";
/// The deck standard's limits only advise a delivery that girders alone use.
pub const GIRDER_MATERIALS: &str = "girder-materials";
