//! Judges some subjects, or the whole project.

use crate::{
    error::Result,
    rules::{
        Assessment,
        log::CuringLog,
        rollup::{self, Rollup},
    },
    store::Reader,
    workflow::snapshot::{Snapshot, Subject, read_log},
};
use std::sync::mpsc;

/// How many curing logs may wait, read, for their turn. Fewer subjects than this are not worth a second thread.
const READ_AHEAD: usize = 8;

/// Gives `take` the assessment of each subject named, or of all if none is. Only a check of all is rolled up into
/// divisions and units.
pub fn check(snapshot: &Snapshot, ids: &[String], mut take: impl FnMut(&Assessment)) -> Result<Rollup> {
    let is_whole_project = ids.is_empty();
    let subjects = if is_whole_project {
        snapshot.subjects()?
    } else {
        ids.iter().map(|id| snapshot.subject(id)).collect::<Result<_>>()?
    };
    let mut verdicts = Vec::new();
    each_with_log(snapshot, &subjects, |subject, log| {
        let Subject::Lot(lot) = subject else {
            take(&snapshot.assess(subject)?);
            return Ok(());
        };
        let assessment = match log {
            Some(log) => snapshot.with_lot_and_log(lot, &log, |_, assessment| Ok(assessment))?,
            None => snapshot.assess_lot(lot)?,
        };
        take(&assessment);
        if is_whole_project {
            verdicts.push((lot.as_ref(), assessment.verdict));
        }
        Ok(())
    })?;
    Ok(rollup::roll_up(&verdicts))
}

/// Visits the subjects in order, while the curing logs of the next few are read on a second core.
///
/// A log is none where it was not read ahead. The visitor then reads it, and meets any fault that stopped the thread.
fn each_with_log<'s>(
    snapshot: &Snapshot,
    subjects: &'s [Subject],
    mut visit: impl FnMut(&'s Subject, Option<CuringLog>) -> Result<()>,
) -> Result<()> {
    let second = if subjects.len() > READ_AHEAD { snapshot.reader.second() } else { None };
    let Some(second) = second else {
        return subjects.iter().try_for_each(|subject| visit(subject, None));
    };
    let (sender, logs) = mpsc::sync_channel(READ_AHEAD);
    let registry = &*snapshot.registry;
    let read_ahead = move |reader: Reader| {
        for subject in subjects {
            let log = match subject {
                Subject::Lot(lot) => read_log(reader, registry, lot)?,
                Subject::Delivery(_) => CuringLog::default(),
            };
            if sender.send(log).is_err() {
                break;
            }
        }
        Ok(())
    };
    let visit_all = move || subjects.iter().try_for_each(|subject| visit(subject, logs.recv().ok()));
    let (visited, _read) = second.run_in_parallel(read_ahead, visit_all);
    visited
}
