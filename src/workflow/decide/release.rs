//! Hold points (GDJTG/T A01-2015 9.1.7).

use super::refusal;
use crate::{
    error::Result,
    model::{
        Lot, Moment, Proceedings, Text,
        text::{match_key, suggestion},
    },
    rules::{Registry, StageFindings},
    store::{Intent, Reader, Store},
    workflow::snapshot::{
        Snapshot,
        access::{self, Permission},
        blockers::{self, Blocker},
    },
};

/// A stage that stands released.
pub struct Released {
    /// The stage's name.
    pub stage: Text,
    /// False if it was released already.
    pub is_new: bool,
    /// Of earlier stages that are still held, and of work that went ahead of its hold point.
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
        let place = place_of(&snapshot.registry, &lot, &stages, typed)?;
        let stage = stages[place];
        let name = snapshot.registry.stage_name(stage.id);

        let unmet: Vec<Text> = blockers::release_blockers(stage, &proceedings).iter().map(Blocker::text).collect();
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
        writer.release(&lot.id, stage.id, at)?;

        let mut warnings = Vec::from_iter(skipped_stages(&snapshot.registry, &stages[..place], &proceedings));
        let this_and_next: Vec<&str> = stages[place..].iter().take(2).map(|stage| stage.id).collect();
        warnings.extend(early_work(writer.reader(), &lot, &this_and_next)?);
        Ok(Released { stage: name, is_new: true, warnings })
    })
}

/// Which of the lot's stages a user means, by its id or its name in either language.
fn place_of(registry: &Registry, lot: &Lot, stages: &[StageFindings], typed: &str) -> Result<usize, Text> {
    let is_meant = |stage: &StageFindings| {
        let name = registry.stage_name(stage.id);
        [stage.id, &name.en, &name.zh].into_iter().any(|spelling| match_key(spelling) == match_key(typed))
    };
    if let Some(place) = stages.iter().position(is_meant) {
        return Ok(place);
    }

    // What to type is the id in English, and the name in Chinese.
    let to_type = |stage: &StageFindings| Text { en: stage.id.to_owned(), ..registry.stage_name(stage.id) };
    let unknown = t!("input.no_stage", lot = lot.id, typed, stages = Text::list(stages.iter().map(to_type)));
    Err(Text::sentences([unknown, suggestion(typed, stages.iter().map(|stage| stage.id))]))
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
