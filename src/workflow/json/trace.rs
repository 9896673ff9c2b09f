//! What `trace` gives.

use crate::{
    model::{Batch, Word, time},
    workflow::inspect::trace::{Trace, Traced},
};
use serde::Serialize;

/// A lot, delivery or batch, with everything that it is linked to.
#[derive(Serialize)]
pub struct TraceJson<'a> {
    id: &'a str,
    r#type: &'static str,
    /// None for a batch, which is not judged.
    verdict: Option<&'static str>,
    deliveries: Vec<TracedJson<'a>>,
    batches: Vec<BatchJson<'a>>,
    lots: Vec<TracedJson<'a>>,
}

pub fn trace(trace: &Trace) -> TraceJson<'_> {
    let subject = trace.subject.as_ref();
    TraceJson {
        id: &trace.id,
        r#type: subject.map_or("batch", |subject| subject.subject_type.id()),
        verdict: subject.map(|subject| subject.verdict.id()),
        deliveries: trace.deliveries.iter().map(traced).collect(),
        batches: trace.batches.iter().map(batch).collect(),
        lots: trace.lots.iter().map(traced).collect(),
    }
}

#[derive(Serialize)]
struct TracedJson<'a> {
    id: &'a str,
    r#type: &'static str,
    verdict: &'static str,
    /// The batches or member lots through which it is linked.
    through: &'a [String],
}

fn traced(traced: &Traced) -> TracedJson<'_> {
    TracedJson {
        id: &traced.id,
        r#type: traced.subject_type.id(),
        verdict: traced.verdict.id(),
        through: &traced.through,
    }
}

#[derive(Serialize)]
struct BatchJson<'a> {
    id: &'a str,
    lot: &'a str,
    mixed_at: Option<String>,
}

fn batch(batch: &Batch) -> BatchJson<'_> {
    BatchJson { id: &batch.id, lot: &batch.lot, mixed_at: batch.mixed_at.map(time::stored) }
}
