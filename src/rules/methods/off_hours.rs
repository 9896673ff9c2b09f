//! Readings of the weather or the forms that are not of the pour: a crew waited for better, or night fell after it.
//!
//! One is only excused where the records leave no doubt of the pour's hours, and of the conditions in them.

use crate::{
    model::{LotRecords, Measurement, number::HUNDRED},
    rules::evidence::{Stamp, pour::batch_times, timeline::stamp_of},
};
use chrono::TimeDelta;
use rust_decimal::Decimal;

/// A reading up to so long before the first batch is one of the pour's.
const LEAD: TimeDelta = TimeDelta::hours(1);
/// The concrete is finished and covered within so long of its last batch.
const FINISHING: TimeDelta = TimeDelta::hours(6);
/// The batches are the whole pour if they come to this percentage of the lot's volume.
const WHOLE_PCT: i64 = 95;

/// From the first batch to the last.
#[derive(Clone, Copy)]
pub struct PourHours {
    pub first: Stamp,
    pub last: Stamp,
}

impl PourHours {
    /// None unless the batches make up the lot's stated volume, and each has a time of day.
    pub fn of(records: &LotRecords) -> Option<PourHours> {
        let stated = records.lot.volume_m3.filter(|volume| !volume.is_zero())?;
        let is_timed = |batch| batch_times(batch).map(|time| !time.whole_day).min() == Some(true);
        if records.poured_m3() * HUNDRED < stated * Decimal::from(WHOLE_PCT) || !records.batches.iter().all(is_timed) {
            return None;
        }
        let times = || records.batches.iter().flat_map(batch_times);
        Some(PourHours { first: times().min()?, last: times().max()? })
    }

    /// Whether a reading that does not conform is of some other time. `good` are the item's readings that do.
    pub fn excuses(self, bad: &Measurement, good: &[&Measurement]) -> bool {
        let Some(read) = time_of(bad).filter(|_| bad.batch.is_none()) else { return false };
        let mut good_times = good.iter().filter_map(|reading| time_of(reading));
        if read.at < self.first.at {
            good_times.any(|good| read.at < good.at && self.first.at - LEAD <= good.at && good.at <= self.first.at)
        } else {
            read.at > self.last.at + FINISHING
                && good_times.any(|good| (self.first.at - LEAD..=self.last.at).contains(&good.at))
        }
    }
}

/// None for a bare date, and for one whose time may only be that of its entry.
fn time_of(reading: &Measurement) -> Option<Stamp> {
    stamp_of(reading).filter(|stamp| !stamp.whole_day && !reading.is_dated_as_entered())
}
