//! The shifts in which a pool's concrete was mixed.

use crate::model::{Batch, BatchId, LotRecords, Moment, Text, text::match_key};
use chrono::TimeDelta;
use std::collections::HashMap;

/// Sites call every day's shift 白班. On a later date and this long after it began, the name means another shift.
const LONGEST_SHIFT: TimeDelta = TimeDelta::hours(12);

struct Shift {
    name: Option<String>,
    began: Option<Moment>,
}

pub struct Shifts {
    shifts: Vec<Shift>,
    of_batch: HashMap<BatchId, usize>,
}

fn shift_name(batch: &Batch) -> Option<String> {
    batch.shift.clone().or_else(|| batch.used_at().map(|at| at.date_naive().to_string()))
}

impl Shifts {
    pub fn new(pool: &[&LotRecords]) -> Shifts {
        let mut batches: Vec<&Batch> = pool.iter().flat_map(|records| &records.batches).collect();
        batches.sort_by_key(|batch| (batch.used_at().is_none(), batch.used_at(), &batch.id));
        let (mut shifts, mut of_batch) = (Vec::<Shift>::new(), HashMap::new());
        for batch in batches {
            let (name, at) = (shift_name(batch), batch.used_at());
            let over = |shift: &Shift| {
                shift
                    .began
                    .zip(at)
                    .is_some_and(|(began, at)| at - began >= LONGEST_SHIFT && at.date_naive() != began.date_naive())
            };
            let same = |shift: &Shift| {
                shift.name.as_deref().map(str::to_lowercase) == name.as_deref().map(str::to_lowercase) && !over(shift)
            };
            let index = shifts.iter().rposition(same).unwrap_or(shifts.len());
            if index == shifts.len() {
                shifts.push(Shift { name, began: at });
            }
            of_batch.insert(batch.id.clone(), index);
        }
        Shifts { shifts, of_batch }
    }

    pub fn count(&self) -> usize {
        self.shifts.len().max(1)
    }

    /// The shift of a record: its batch's, or the only one.
    pub fn of(&self, batch: Option<&str>) -> Option<usize> {
        batch.and_then(|batch| self.of_batch.get(batch).copied()).or((self.count() == 1).then_some(0))
    }

    pub fn name(&self, index: usize) -> Text {
        let Some(Shift { name: Some(name), began }) = self.shifts.get(index) else {
            return t!("finding.unnamed_shift");
        };
        let repeated =
            self.shifts.iter().filter(|shift| shift.name.as_deref().map(match_key) == Some(match_key(name))).count()
                > 1;
        let date = began.filter(|_| repeated).map(|began| format!(" ({})", began.date_naive())).unwrap_or_default();
        t!("finding.shift", name, date)
    }
}
