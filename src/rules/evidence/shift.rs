//! The shifts in which a pool's concrete was mixed.

use super::{case::Removed, timeline};
use crate::model::{Batch, BatchId, LotId, LotRecords, Moment, Text, text::match_key};
use chrono::{NaiveDate, TimeDelta};
use std::collections::HashMap;

/// Sites call every day's shift 白班. On a later date and this long after it began, the name means another shift.
const LONGEST_SHIFT: TimeDelta = TimeDelta::hours(12);

/// A shift's place among its pool's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ShiftId(usize);

struct Shift {
    /// None for batches that have neither a shift nor a time.
    name: Option<String>,
    began: Option<Moment>,
}

impl Shift {
    /// The shift that would begin with this batch. With no name of its own, it is named by its date.
    fn begun_by(batch: &Batch) -> Shift {
        let began = batch.used_at();
        let name = batch.shift.clone().or_else(|| began.map(|at| at.date_naive().to_string()));
        Shift { name, began }
    }

    /// Whether `later` is just more of this shift.
    fn continues_in(&self, later: &Shift) -> bool {
        let is_over = match (self.began, later.began) {
            (Some(began), Some(at)) => at - began >= LONGEST_SHIFT && at.date_naive() != began.date_naive(),
            _ => false,
        };
        self.name.as_deref().map(str::to_lowercase) == later.name.as_deref().map(str::to_lowercase) && !is_over
    }
}

/// A pool with no batches, and so the default, has one shift with no name.
#[derive(Default)]
pub struct Shifts {
    shifts: Vec<Shift>,
    of_batch: HashMap<BatchId, ShiftId>,
    /// For the lots that have just one shift.
    of_lot: HashMap<LotId, ShiftId>,
}

impl Shifts {
    pub fn new(pool: &[&LotRecords], removed: &[Removed]) -> Shifts {
        let mut batches: Vec<&Batch> = pool.iter().flat_map(|records| &records.batches).collect();
        batches.sort_by_key(|batch| (batch.used_at().is_none(), batch.used_at(), &batch.id));

        let mut found = Shifts::default();
        for batch in batches {
            let own = Shift::begun_by(batch);
            let index = found.shifts.iter().rposition(|shift| shift.continues_in(&own)).unwrap_or_else(|| {
                found.shifts.push(own);
                found.shifts.len() - 1
            });
            found.of_batch.insert(batch.id.clone(), ShiftId(index));
        }

        let mut of_day = found.first_of_each_day(pool);
        for records in pool {
            let only = if records.batches.is_empty() {
                found.of_pour(records, removed, &mut of_day)
            } else {
                found.only_one_of(&records.batches)
            };
            found.of_lot.extend(only.map(|shift| (records.lot.id.clone(), shift)));
        }
        found
    }

    /// The first shift that mixed a batch on each day.
    fn first_of_each_day(&self, pool: &[&LotRecords]) -> HashMap<NaiveDate, ShiftId> {
        let mut of_day = HashMap::new();
        for batch in pool.iter().flat_map(|records| &records.batches) {
            if let Some(at) = batch.used_at() {
                let shift = self.of_batch[&batch.id];
                let first = of_day.entry(at.date_naive()).or_insert(shift);
                *first = shift.min(*first);
            }
        }
        of_day
    }

    /// None if the batches are of several shifts.
    fn only_one_of(&self, batches: &[Batch]) -> Option<ShiftId> {
        let first = self.of_batch[&batches.first()?.id];
        batches.iter().all(|batch| self.of_batch[&batch.id] == first).then_some(first)
    }

    /// A lot with no batches is in the shift of its pour's day (T/GDHS 003-2021 9.1.4). None if its pour is not dated.
    fn of_pour(
        &mut self,
        records: &LotRecords,
        removed: &[Removed],
        of_day: &mut HashMap<NaiveDate, ShiftId>,
    ) -> Option<ShiftId> {
        let began = timeline::pour(records, removed).into_iter().min()?;
        let shift = of_day.entry(began.day()).or_insert_with(|| {
            self.shifts.push(Shift { name: Some(began.day().to_string()), began: Some(began.at) });
            ShiftId(self.shifts.len() - 1)
        });
        Some(*shift)
    }

    pub fn all(&self) -> impl Iterator<Item = ShiftId> {
        (0..self.shifts.len().max(1)).map(ShiftId)
    }

    /// The shift of a lot's record: its batch's, or its lot's only one, or the pool's. None if that cannot be told.
    pub fn of(&self, lot: &LotId, batch: Option<&BatchId>) -> Option<ShiftId> {
        let only = (self.shifts.len() <= 1).then_some(ShiftId(0));
        batch.and_then(|batch| self.of_batch.get(batch)).or_else(|| self.of_lot.get(lot)).copied().or(only)
    }

    /// With its date, where another shift has its name.
    pub fn name(&self, ShiftId(index): ShiftId) -> Text {
        let Some(Shift { name: Some(name), began }) = self.shifts.get(index) else {
            return t!("finding.unnamed_shift");
        };
        let key = match_key(name);
        let names = self.shifts.iter().filter_map(|shift| shift.name.as_deref());
        let is_repeated = names.filter(|other| match_key(other) == key).count() > 1;
        let date = match began {
            Some(began) if is_repeated => format!(" ({})", began.date_naive()),
            _ => String::new(),
        };
        t!("finding.shift", name, date)
    }
}
