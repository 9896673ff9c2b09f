//! What `ncr open` and `ncr list` give.

use super::values::{MadeJson, made};
use crate::model::{Nonconformance, RecordId, Resolution, Word, time};
use serde::Serialize;

/// A list of non-conformances.
#[derive(Serialize)]
pub struct NonconformancesJson<'a> {
    nonconformances: Vec<NonconformanceJson<'a>>,
}

pub fn nonconformances(all: &[Nonconformance]) -> NonconformancesJson<'_> {
    NonconformancesJson { nonconformances: all.iter().map(nonconformance).collect() }
}

/// One non-conformance, with every step that was taken on it.
#[derive(Serialize)]
pub struct NonconformanceJson<'a> {
    id: String,
    number: i64,
    record: RecordId,
    subject: &'a str,
    /// The check; none for an abnormal event.
    item: Option<&'a str>,
    at: String,
    description: &'a str,
    opened: MadeJson<'a>,
    resolutions: Vec<ResolutionJson<'a>>,
    /// None while it is open.
    closed: Option<MadeJson<'a>>,
}

pub fn nonconformance(one: &Nonconformance) -> NonconformanceJson<'_> {
    NonconformanceJson {
        id: one.id(),
        number: one.number,
        record: one.record,
        subject: &one.subject,
        item: one.item.as_deref(),
        at: time::stored(one.at),
        description: &one.description,
        opened: made(&one.opened),
        resolutions: one.resolutions.iter().map(resolution).collect(),
        closed: one.closed.as_ref().map(made),
    }
}

#[derive(Serialize)]
struct ResolutionJson<'a> {
    remedy: &'static str,
    /// The attachment that approves it, if one does.
    approval: Option<RecordId>,
    made: MadeJson<'a>,
}

fn resolution(resolution: &Resolution) -> ResolutionJson<'_> {
    ResolutionJson { remedy: resolution.remedy.id(), approval: resolution.approval, made: made(&resolution.made) }
}
