//! What remedies have taken out of force.

use crate::model::{Group, Measurement, Party, RecordId, Sensor, records::take_spot_checks};

/// What one rework or retest took out of force.
#[derive(Clone, Debug)]
pub struct Removed {
    /// The record of the resolution.
    pub resolution: RecordId,
    pub groups: Vec<Group>,
    pub measurements: Vec<Measurement>,
    pub sensors: Vec<Sensor>,
}

impl Removed {
    /// Moves the supervisor's spot checks out.
    pub(super) fn take_spot_checks(&mut self) -> Removed {
        Removed {
            resolution: self.resolution,
            groups: self.groups.extract_if(.., |group| group.party == Party::Supervisor).collect(),
            measurements: take_spot_checks(&mut self.measurements),
            sensors: Vec::new(),
        }
    }
}
