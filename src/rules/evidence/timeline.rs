//! When a lot's work was done, as far as its records say.

use super::case::LotCase;
use crate::{
    model::{Moment, RecordId},
    rules::pack::{DatedBy, Rule, Stage},
};

/// A record that dates some work. They sort by time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Dated {
    pub at: Moment,
    pub record: RecordId,
}

/// What dates a stage: the measurements of its rules among `applied`, and whatever else its pack names.
pub fn work_of_stage<'r>(case: &LotCase, stage: &Stage, applied: impl Iterator<Item = &'r Rule>) -> Vec<Dated> {
    let rules: Vec<&Rule> = applied.filter(|rule| rule.stage == stage.id && !rule.any_time).collect();
    let mut work = Vec::new();
    for reading in &case.own.measurements {
        if let Some(at) = reading.at
            && rules.iter().any(|rule| rule.reads_item(&reading.item))
        {
            work.push(Dated { at, record: reading.record });
        }
    }
    if let Some(dated_by) = stage.dated_by {
        work.extend(events(case, dated_by));
    }
    work
}

fn events(case: &LotCase, dated_by: DatedBy) -> Vec<Dated> {
    let lot = &case.own.lot;
    let step = |at: Option<Moment>| at.map(|at| Dated { at, record: lot.record }).into_iter().collect();
    match dated_by {
        DatedBy::Batches => {
            let batches = case.own.batches.iter();
            batches.filter_map(|batch| Some(Dated { at: batch.used_at()?, record: batch.record })).collect()
        }
        DatedBy::CuringLog => {
            let first_warm = case.curves.iter().filter_map(|curve| curve.samples.iter().find(|sample| !sample.cold));
            first_warm.map(|sample| Dated { at: sample.at, record: sample.record }).collect()
        }
        DatedBy::DemouldedAt => step(lot.demoulded_at),
        DatedBy::StressedAt => step(lot.stressed_at),
        DatedBy::LiftedAt => step(lot.lifted_at),
    }
}
