//! What `rules` gives.

use super::values::texts;
use crate::{
    model::{Lang, Word},
    report::reference,
    rules::{Registry, Rule},
};
use serde::Serialize;

/// The rules that were asked for, as their packs state them.
#[derive(Serialize)]
pub struct RulesJson<'a> {
    rules: Vec<RuleJson<'a>>,
}

pub fn rules<'a>(registry: &'a Registry, rules: &[&'a Rule], lang: Lang) -> RulesJson<'a> {
    RulesJson { rules: rules.iter().map(|one| rule(registry, one, lang)).collect() }
}

#[derive(Serialize)]
struct RuleJson<'a> {
    id: &'a str,
    name: BothNamesJson<'a>,
    clause: String,
    pack: &'a str,
    /// True if it is from one of the project's own packs.
    by_project: bool,
    /// Types of lot, then materials.
    applies_to: Vec<&'static str>,
    stage: &'a str,
    level: &'static str,
    unit: &'a str,
    /// The items under which its readings are written down.
    record_as: &'a [String],
    limit: String,
    needed: String,
    method: Option<&'a str>,
    checklist: Vec<&'a str>,
    #[serde(rename = "readings")]
    interpretations: Vec<&'a str>,
}

#[derive(Serialize)]
struct BothNamesJson<'a> {
    en: &'a str,
    zh: &'a str,
}

fn rule<'a>(registry: &'a Registry, rule: &'a Rule, lang: Lang) -> RuleJson<'a> {
    let lot_types = rule.when.types.iter().map(|lot_type| lot_type.id());
    let materials = rule.when.materials.iter().map(|material| material.id());
    RuleJson {
        id: &rule.id,
        name: BothNamesJson { en: rule.name.get(Lang::En), zh: rule.name.get(Lang::Zh) },
        clause: rule.citation(),
        pack: &rule.pack,
        by_project: rule.from_project,
        applies_to: lot_types.chain(materials).collect(),
        stage: &rule.stage,
        level: rule.level.id(),
        unit: &rule.unit,
        record_as: rule.reads(),
        limit: rule.requirement(None).get(lang).to_owned(),
        needed: reference::needed(rule).get(lang).to_owned(),
        method: rule.how.as_ref().map(|how| how.get(lang)),
        checklist: texts(&rule.checklist, lang),
        interpretations: texts(registry.interpretations_of(rule), lang),
    }
}
