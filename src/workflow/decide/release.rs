//! Hold points (GDJTG/T A01-2015 9.1.7).

use crate::{
    error::Result,
    model::{
        Moment, Text,
        text::{match_key, suggestion},
    },
    rules::Finding,
    store::{Intent, Store},
    workflow::snapshot::{
        Snapshot,
        access::{Permission, allow},
    },
};

pub struct Released {
    pub stage: Text,
    /// False if it was released already.
    pub is_new: bool,
    pub warnings: Vec<Text>,
}

pub fn refusal(lead: Text, unmet: &[Text]) -> crate::error::Error {
    Text::join([&lead].into_iter().chain(unmet), "\n  - ", "\n  - ").into()
}

/// `at` is for a release that was given on paper earlier.
pub fn release(store: &Store, intent: &Intent, lot: &str, typed: &str, at: Option<Moment>) -> Result<Released> {
    store.write(intent, |writer| {
        allow(writer, Permission::Supervise)?;
        let snapshot = Snapshot::new(writer.reader())?;
        let lot = snapshot.lot(lot)?;
        let (assessment, proceedings) =
            (snapshot.with_lot(&lot, |_, assessment| Ok(assessment))?, snapshot.reader.proceedings(&lot.id)?);
        let (stages, name) = (assessment.stages().collect::<Vec<_>>(), |stage: &[Finding]| {
            snapshot.registry.stage_name(&stage[0].stage)
        });
        let Some(place) = stages.iter().position(|stage| {
            [&stage[0].stage, &name(stage).en, &name(stage).zh].iter().any(|known| match_key(known) == match_key(typed))
        }) else {
            let ids = stages.iter().map(|stage| stage[0].stage.as_str());
            let listed = Text::list(stages.iter().map(|stage| Text { en: stage[0].stage.clone(), ..name(stage) }));
            return Err(Text::sentences([
                t!("input.no_stage", lot = lot.id, typed, stages = listed),
                suggestion(typed, ids),
            ])
            .into());
        };
        let (findings, stage) = (stages[place], name(stages[place]));
        let own = crate::rules::StageFindings { id: &findings[0].stage, findings };
        let unmet: Vec<Text> = crate::workflow::snapshot::blockers::release_blockers(own, &proceedings)
            .iter()
            .map(|blocker| blocker.text())
            .collect();
        if !unmet.is_empty() {
            return Err(refusal(t!("input.not_released", stage, lot = lot.id), &unmet));
        } else if proceedings.release(&findings[0].stage).is_some() {
            return Ok(Released { stage, is_new: false, warnings: Vec::new() });
        } else if at.is_some_and(|at| at > writer.now()) {
            return Err(t!("input.release_ahead").into());
        }
        writer.release(&lot.id, &findings[0].stage, at.unwrap_or(writer.now()))?;
        let skipped = Text::list(
            stages[..place]
                .iter()
                .filter(|earlier| proceedings.release(&earlier[0].stage).is_none())
                .map(|earlier| name(earlier)),
        );
        let skipped = (!skipped.is_empty()).then(|| t!("input.skipped_stages", stages = skipped));
        let now = Snapshot::new(writer.reader())?.with_lot(&lot, |_, assessment| Ok(assessment))?;
        let next = stages.get(place + 1).map(|next| name(next));
        let early = now
            .findings
            .iter()
            .filter(|finding| finding.rule.method.is_hold_points())
            .flat_map(|finding| &finding.points);
        let early = early
            .filter(|point| point.label == stage || Some(&point.label) == next.as_ref())
            .map(|point| t!("input.warning", text = point.describe()));
        Ok(Released { warnings: skipped.into_iter().chain(early).collect(), stage, is_new: true })
    })
}
