//! What remedies have taken out of force.

use crate::model::{Group, Measurement, RecordId, Sensor};

/// What one rework or retest took out of force.
#[derive(Clone, Debug)]
pub struct Removed {
    /// The record of the resolution.
    pub resolution: RecordId,
    pub groups: Vec<Group>,
    pub measurements: Vec<Measurement>,
    pub sensors: Vec<Sensor>,
}
