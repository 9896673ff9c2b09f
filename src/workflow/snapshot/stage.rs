//! From a stage as someone typed it to that stage of a lot.

use crate::{
    model::{
        Text,
        text::{match_key, suggestion},
    },
    rules::{Assessment, Registry, StageFindings},
};

/// Which of the subject's stages a user means, by its id or its name in either language.
pub fn named<'a>(registry: &Registry, assessment: &'a Assessment, typed: &str) -> Result<StageFindings<'a>, Text> {
    let is_meant = |stage: &StageFindings| {
        let name = registry.stage_name(stage.id);
        [stage.id, &name.en, &name.zh].into_iter().any(|spelling| match_key(spelling) == match_key(typed))
    };
    if let Some(stage) = assessment.stages().find(is_meant) {
        return Ok(stage);
    }

    // What to type is the id in English, and the name in Chinese.
    let to_type = |stage: StageFindings| Text { en: stage.id.to_owned(), ..registry.stage_name(stage.id) };
    let unknown =
        t!("input.no_stage", lot = assessment.id, typed, stages = Text::list(assessment.stages().map(to_type)));
    Err(Text::sentences([unknown, suggestion(typed, assessment.stages().map(|stage| stage.id))]))
}
