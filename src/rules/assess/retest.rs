//! Which specimens may stand in for those that a remedy took out.
//!
//! A retest is of the same pour: spare specimens, or cores. Other concrete counts only after a rework whose new batches
//! follow it.

use crate::{
    model::{Batch, Group, Remedy, Resolution},
    rules::evidence::{
        LotCase, Stamp,
        pour::{batch_times, cast_times},
    },
};

/// Specimens are cast within so many days of the concrete that they stand for.
const SAME_POUR_DAYS: i64 = 1;

/// Whether `new` can answer for `old`, which `resolution` took out.
pub fn may_replace(case: &LotCase, resolution: &Resolution, old: &Group, new: &Group) -> bool {
    if new.lot != old.lot {
        return false;
    }
    let own = case.pool.lots.iter().filter(|records| records.lot.id == old.lot);
    let (later, original): (Vec<&Batch>, Vec<&Batch>) =
        own.flat_map(|records| &records.batches).partition(|batch| is_new_concrete(batch, resolution, old));

    let mut pour: Vec<Stamp> = original.into_iter().flat_map(batch_times).chain(cast_times(old)).collect();
    if resolution.remedy == Remedy::Rework {
        pour.extend(later.into_iter().flat_map(batch_times));
    } else if later.iter().any(|batch| new.batch.as_ref() == Some(&batch.id)) {
        return false;
    }
    // What has no date cannot be shown to be other concrete.
    pour.is_empty() || cast_times(new).all(|cast| pour.iter().any(|poured| poured.may_be_near(cast, SAME_POUR_DAYS)))
}

/// Whether a batch was mixed after the old group's test; where either has no date, whether it was recorded after the
/// remedy.
fn is_new_concrete(batch: &Batch, resolution: &Resolution, old: &Group) -> bool {
    match (batch.used_at(), old.tested_at()) {
        (Some(mixed), Some(tested)) => mixed > tested,
        _ => batch.record > resolution.record,
    }
}
