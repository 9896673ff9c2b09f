//! One reading, group or test, as a form shows it.

use crate::{
    model::{RecordId, Status, Text, text::Phrase},
    rules::evidence::group::GroupValue,
};

#[derive(Clone, Debug)]
pub struct Point {
    pub records: Vec<RecordId>,
    /// Its location, group or batch.
    pub label: Text,
    /// Its value, or what is said of it.
    pub shown: Text,
    /// `Incomplete` where it could not be judged.
    pub status: Status,
    /// False for a void test, and for the better readings of a place that was measured again.
    pub counted: bool,
    /// True if it does not count, and yet is bad news that holds the check back.
    is_left_over: bool,
    /// The key of its place, on a check where some place was measured again. None on any other.
    pub(in crate::rules) place: Option<String>,
    /// The id of a stage whose work was ahead of its hold point. None for any other point.
    pub(in crate::rules) early_stage: Option<String>,
}

impl Point {
    /// A point that counts.
    pub(in crate::rules) fn new(records: Vec<RecordId>, label: Text, shown: impl Phrase, status: Status) -> Point {
        Point {
            records,
            label,
            shown: Text::of(shown),
            status,
            counted: true,
            is_left_over: false,
            place: None,
            early_stage: None,
        }
    }

    pub(in crate::rules) fn of_group(valued: &GroupValue, shown: impl Phrase, status: Status) -> Point {
        Point::new(valued.group.records(), Text::same(&valued.group.id), shown, status)
    }

    pub(in crate::rules) fn counted_if(self, counted: bool) -> Point {
        Point { counted, ..self }
    }

    /// Makes it a point that does not count, and still holds the check back.
    pub(in crate::rules) fn left_over(self) -> Point {
        Point { counted: false, is_left_over: true, ..self }
    }

    /// Whether a remedy that takes it out owes a fresh one in its place.
    pub fn is_owed_afresh(&self) -> bool {
        self.counted || self.is_left_over
    }

    /// Whether it stands for this group.
    pub fn is_of(&self, valued: &GroupValue) -> bool {
        self.records.iter().copied().eq(valued.group.specimens.iter().map(|specimen| specimen.record))
    }

    /// Its status, in the words that suit one reading.
    pub fn conformity(&self) -> Text {
        match self.status {
            Status::Pass => t!("finding.point_pass"),
            Status::Warn => t!("finding.point_warn"),
            Status::Incomplete => t!("finding.point_open"),
            Status::Fail | Status::Conceded => t!("finding.point_fail"),
        }
    }

    /// `P3: 39`.
    pub fn describe(&self) -> Text {
        Text::labelled(&self.label, &self.shown)
    }
}
