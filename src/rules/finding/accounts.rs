//! What became of the records: each counts toward a check, or is set aside with the reason.

use crate::model::{RecordId, Text};

const MOST_LISTED: usize = 8;

/// Records that are in force and count toward nothing.
#[derive(Clone, Debug)]
pub struct SetAside {
    pub records: Vec<RecordId>,
    /// The group, the place or the sensor that they are of.
    pub label: Text,
    pub why: Text,
}

impl SetAside {
    /// Its records' numbers; of many, the first and how many there are.
    pub fn numbers(&self) -> Text {
        match self.records[..] {
            [first, ..] if self.records.len() > MOST_LISTED => {
                t!("story.records_from", first, count = self.records.len())
            }
            _ => Text::list(&self.records),
        }
    }

    /// All of it, as a sentence.
    pub fn describe(&self) -> Text {
        t!("story.not_counted", label = self.label, records = self.numbers(), why = self.why)
    }
}

/// What a check did with the records that are not among its counted points.
#[derive(Clone, Debug, Default)]
pub struct Accounts {
    /// They went into a point without being one, as a wire's diameter does.
    pub also_read: Vec<RecordId>,
    pub set_aside: Vec<SetAside>,
    // In rising order. They are empty until `close`.
    of_points: Vec<RecordId>,
    counted: Vec<RecordId>,
    uncounted: Vec<RecordId>,
}

impl Accounts {
    pub(super) fn close(&mut self, of_points: Vec<RecordId>, counted: Vec<RecordId>) {
        self.of_points = of_points;
        self.counted = counted;
        self.uncounted = self.set_aside.iter().flat_map(|one| &one.records).copied().collect();
        for records in [&mut self.of_points, &mut self.counted, &mut self.uncounted] {
            records.sort_unstable();
        }
    }

    /// The records of the check's points, counted or not.
    pub fn of_points(&self) -> &[RecordId] {
        &self.of_points
    }

    pub fn has_point_on(&self, record: RecordId) -> bool {
        self.of_points.binary_search(&record).is_ok()
    }

    pub fn counts(&self, record: RecordId) -> bool {
        self.counted.binary_search(&record).is_ok()
    }

    /// Whether it counts the record, or sets it aside with a reason.
    pub fn include(&self, record: RecordId) -> bool {
        self.counts(record) || self.uncounted.binary_search(&record).is_ok()
    }
}
