//! Hold points (GDJTG/T A01-2015 9.1.7).

use super::{refusal, request};
use crate::{
    error::Result,
    model::{Lot, Moment, Proceedings, Text},
    rules::{Registry, StageFindings},
    store::{Intent, Reader, Store},
    workflow::snapshot::{
        Snapshot,
        access::{self, Permission},
        blockers::{self, Blocker},
        stage,
    },
};

/// A stage that stands released.
pub struct Released {
    /// The stage's name.
    pub stage: Text,
    /// False if it was released already.
    pub is_new: bool,
    /// Of the request that it answers, of earlier stages that are still held, of spot checks that are owed, and of work
    /// that went ahead of its hold point.
    pub warnings: Vec<Text>,
}

/// Releases the stage that `typed` names. `at` is for a release that was given on paper earlier.
pub fn release(store: &Store, intent: &Intent, lot: &str, typed: &str, at: Option<Moment>) -> Result<Released> {
    store.write(intent, |writer| {
        access::allow(writer, Permission::Supervise)?;
        let snapshot = Snapshot::new(writer.reader())?;
        let lot = snapshot.lot(lot)?;
        let assessment = snapshot.assess_lot(&lot)?;
        let proceedings = snapshot.reader.proceedings(&lot.id)?;

        let stages: Vec<StageFindings> = assessment.stages().collect();
        let stage = stage::named(&snapshot.registry, &assessment, typed)?;
        let place = stages.iter().take_while(|other| other.id != stage.id).count();
        let name = snapshot.registry.stage_name(stage.id);

        let unmet: Vec<Text> =
            blockers::release_blockers(&snapshot, &lot.id, stage, &proceedings)?.iter().map(Blocker::text).collect();
        if !unmet.is_empty() {
            return Err(refusal::listing(t!("input.not_released", stage = name, lot = lot.id), &unmet));
        }
        if proceedings.release(stage.id).is_some() {
            return Ok(Released { stage: name, is_new: false, warnings: Vec::new() });
        }
        let at = at.unwrap_or(writer.now());
        if at > writer.now() {
            return Err(t!("input.release_ahead").into());
        }
        let waiting =
            snapshot.reader.requests(Some(&lot.id))?.into_iter().find(|one| one.stage == stage.id && one.is_waiting());
        if let Some(request) = &waiting {
            request::ensure_not_before(request, at)?;
        }
        writer.release(&lot.id, stage.id, at)?;

        let mut warnings = Vec::from_iter(waiting.map(|request| t!("parties.answers", request = request.id())));
        warnings.extend(skipped_stages(&snapshot.registry, &stages[..place], &proceedings));
        warnings.extend(request::spot_checks_owed(stage));
        let this_and_next: Vec<&str> = stages[place..].iter().take(2).map(|stage| stage.id).collect();
        warnings.extend(early_work(writer.reader(), &lot, &this_and_next)?);
        Ok(Released { stage: name, is_new: true, warnings })
    })
}

/// A warning of the `earlier` stages that are not released. None if all are.
fn skipped_stages(registry: &Registry, earlier: &[StageFindings], proceedings: &Proceedings) -> Option<Text> {
    let held = earlier.iter().filter(|stage| proceedings.release(stage.id).is_none());
    let names: Vec<Text> = held.map(|stage| registry.stage_name(stage.id)).collect();
    if names.is_empty() {
        return None;
    }
    Some(t!("input.skipped_stages", stages = Text::list(names)))
}

/// A warning for each of these stages whose work is ahead of its hold point. The lot is judged afresh, since a
/// snapshot from before the release does not know of it.
fn early_work(reader: Reader, lot: &Lot, stages: &[&str]) -> Result<Vec<Text>> {
    let assessment = Snapshot::new(reader)?.assess_lot(lot)?;
    let early = assessment.early_work().filter(|(stage, _)| stages.contains(stage));
    Ok(early.map(|(_, point)| t!("input.warning", text = point.describe())).collect())
}
