//! The shifts in which a pool's concrete was mixed.

use super::{pour::pour, removed::Removed};
use crate::model::{Batch, BatchId, LotId, LotRecords, Moment, Text, text::match_key};
use chrono::{NaiveDate, TimeDelta};
use std::collections::HashMap;

/// Sites call every day's shift 白班. On a later date and this long after it began, the name means another shift.
const LONGEST_SHIFT: TimeDelta = TimeDelta::hours(12);

/// A shift's place among its pool's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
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

    /// Whether `later`, which has the same name, is another shift all the same.
    fn is_over_by(&self, later: &Shift) -> bool {
        match (self.began, later.began) {
            (Some(began), Some(at)) => at - began >= LONGEST_SHIFT && at.date_naive() != began.date_naive(),
            _ => false,
        }
    }
}

/// A pool with no batches, and so the default, has one shift with no name.
#[derive(Default)]
pub struct Shifts {
    shifts: Vec<Shift>,
    of_batch: HashMap<BatchId, ShiftId>,
    /// For the lots that have just one shift.
    of_lot: HashMap<LotId, ShiftId>,
    /// How many shifts have each name, by its `match_key`.
    namesakes: HashMap<String, usize>,
}

impl Shifts {
    pub fn new(pool: &[LotRecords], removed: &[Removed]) -> Shifts {
        let mut batches: Vec<&Batch> = pool.iter().flat_map(|records| &records.batches).collect();
        batches.sort_by_key(|batch| (batch.used_at().is_none(), batch.used_at(), &batch.id));

        let mut found = Shifts::default();
        let mut last_of_name: HashMap<Option<String>, usize> = HashMap::new();
        for batch in batches {
            let own = Shift::begun_by(batch);
            let next = found.shifts.len();
            let index = last_of_name.entry(own.name.as_deref().map(str::to_lowercase)).or_insert(next);
            if *index == next || found.shifts[*index].is_over_by(&own) {
                found.shifts.push(own);
                *index = next;
            }
            found.of_batch.insert(batch.id.clone(), ShiftId(*index));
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
        for name in found.shifts.iter().filter_map(|shift| shift.name.as_deref()) {
            *found.namesakes.entry(match_key(name)).or_default() += 1;
        }
        found
    }

    /// The first shift that mixed a batch on each day.
    fn first_of_each_day(&self, pool: &[LotRecords]) -> HashMap<NaiveDate, ShiftId> {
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
        let began = pour(records, removed).into_iter().min()?;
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
        let is_repeated = self.namesakes[&match_key(name)] > 1;
        let date = match began {
            Some(began) if is_repeated => format!(" ({})", began.date_naive()),
            _ => String::new(),
        };
        t!("finding.shift", name, date)
    }
}
