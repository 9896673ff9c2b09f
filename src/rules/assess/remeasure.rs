//! Whether fresh measurements answer for those that a remedy took out: they are later, and of the same work.

use crate::{
    model::{Measurement, text::match_key},
    rules::evidence::timeline::stamp_of,
};
use std::collections::BTreeSet;

/// Whether `new` was surely taken before every one of `old`. A reading that was dated as it was entered may have been
/// taken at any earlier time.
pub fn is_earlier(old: &[Measurement], new: &Measurement) -> bool {
    let precedes = |old: &Measurement| {
        let times = stamp_of(new).zip(stamp_of(old));
        !old.is_dated_as_entered() && times.is_some_and(|(new, old)| new.is_surely_before(old))
    };
    !old.is_empty() && old.iter().all(precedes)
}

/// The batches and locations that `old` name, if `new` name some too and none is the same. Otherwise it is empty.
pub fn passed_over<'a>(old: &'a [Measurement], new: &[&Measurement]) -> BTreeSet<&'a str> {
    let old: BTreeSet<&str> = old.iter().filter_map(what_it_is_of).collect();
    let new: Vec<Option<String>> = new.iter().map(|reading| what_it_is_of(reading).map(match_key)).collect();
    let is_elsewhere =
        |key: &Option<String>| key.as_ref().is_some_and(|key| old.iter().all(|own| match_key(own) != *key));
    if !new.is_empty() && new.iter().all(is_elsewhere) { old } else { BTreeSet::new() }
}

fn what_it_is_of(reading: &Measurement) -> Option<&str> {
    reading.batch.as_ref().map(|batch| batch.as_str()).or(reading.location.as_deref())
}
