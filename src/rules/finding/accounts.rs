//! What became of the records: each counts toward a check, or is set aside with the reason.

use crate::model::{RecordId, Text};

/// Records that are in force and count toward nothing.
#[derive(Clone, Debug)]
pub struct SetAside {
    pub records: Vec<RecordId>,
    /// The group, the place or the sensor that they are of.
    pub label: Text,
    pub why: Text,
}

/// What a check did with the records that are not among its counted points.
#[derive(Clone, Debug, Default)]
pub struct Accounts {
    /// They went into a point without being one, as a wire's diameter does.
    pub also_read: Vec<RecordId>,
    pub set_aside: Vec<SetAside>,
}
