//! When concrete was mixed, placed and cast into specimens.

use super::{removed::Removed, stamp::Stamp};
use crate::model::{Batch, Group, LotRecords, Test};

/// The times of a lot's pour, in no order. A span or a bridge has none, though it may have specimens.
pub fn pour(records: &LotRecords, removed: &[Removed]) -> Vec<Stamp> {
    let lot = &records.lot;
    if !lot.lot_type.is_poured() {
        return Vec::new();
    }
    let of_batches: Vec<Stamp> = records.batches.iter().flat_map(batch_times).collect();
    if !of_batches.is_empty() {
        return of_batches;
    }
    if let Some(at) = lot.cast_at {
        return vec![Stamp::written(at, lot.record)];
    }

    // Specimens that were cast for a retest cannot say when the concrete that they stand for was poured.
    let taken_out = removed.iter().flat_map(|removed| removed.groups.iter().map(move |group| (removed, group)));
    let taken_out: Vec<_> = taken_out.filter(|(_, group)| group.lot == lot.id).collect();
    let first_remedy = taken_out.iter().map(|(removed, _)| removed.resolution).min();
    let in_force = records.groups.iter().filter(|group| first_remedy.is_none_or(|remedy| group.order < remedy));
    let groups = in_force.chain(taken_out.iter().map(|(_, group)| *group));
    groups.filter(|group| group.test != Test::Grout).flat_map(cast_times).collect()
}

/// When it was mixed and when it was placed, as far as it says.
pub fn batch_times(batch: &Batch) -> impl Iterator<Item = Stamp> {
    [batch.mixed_at, batch.placed_at].into_iter().flatten().map(|at| Stamp::written(at, batch.record))
}

pub fn cast_times(group: &Group) -> impl Iterator<Item = Stamp> {
    group.specimens.iter().filter_map(|specimen| Some(Stamp::written(specimen.cast_at?, specimen.record)))
}
