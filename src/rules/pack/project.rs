//! Takes a project's own pack into a registry.

use super::{
    file::Pack,
    quantity::ValueKind,
    registry::Registry,
    rule::{Part, Rule},
    validate,
};
use crate::model::{RecordId, Text};
use std::sync::Arc;

impl Registry {
    /// Adds a pack that is new to the project, or says everything that is wrong with it. `since` is its record.
    pub fn add(&mut self, source: &str, since: RecordId) -> Result<Arc<Pack>, Vec<Text>> {
        let pack = parse(source)?;
        let faults = [validate::clashes(self, &pack), validate::project_pack(self, &pack)].concat();
        if !faults.is_empty() {
            return Err(faults);
        }
        Ok(self.take_in(pack, since))
    }

    /// Adds the pack that the record `since` holds. Its ids were new when it was recorded, and its readings were taken
    /// for its own rules, so a built-in rule that has been given one of those ids since then gives way.
    pub fn add_recorded(&mut self, source: &str, since: RecordId) -> Result<Arc<Pack>, Vec<Text>> {
        let pack = parse(source)?;
        let faults = validate::project_pack(self, &pack);
        if !faults.is_empty() {
            return Err(faults);
        }
        self.rules.retain(|rule| pack.rules.iter().all(|own| own.id != rule.id));
        Ok(self.take_in(pack, since))
    }

    fn take_in(&mut self, mut pack: Pack, since: RecordId) -> Arc<Pack> {
        for rule in &mut pack.rules {
            rule.part = rule.part.or_else(|| part_by_id(rule));
        }
        let pack = self.insert(pack, Some(since));
        self.index_items();
        pack
    }
}

fn parse(source: &str) -> Result<Pack, Vec<Text>> {
    toml::from_str(source).map_err(|error| vec![Text::same(error.to_string().trim_end())])
}

/// Packs in files of format 1 have no `part`: a yes-or-no rule's id places it. Their forms must print as they did.
fn part_by_id(rule: &Rule) -> Option<Part> {
    if rule.takes != ValueKind::YesNo {
        return None;
    }
    match rule.id.rsplit('.').next() {
        Some("basic") => Some(Part::Basic),
        Some("appearance") => Some(Part::Appearance),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PACK: &str = r#"
        id = "own"
        version = "1"
        title = ["Own", "自定"]
        standard = "Contract"
        types = ["deck"]
        [[rule]]
        name = ["Paint", "涂装"]
        clause = "1"
        stage = "studs"
        level = "all"
    "#;

    fn part_of(keys: &str) -> Option<Part> {
        let mut registry = Registry::built_in().clone();
        registry.add(&format!("{PACK}{keys}"), 1).ok()?;
        Some(registry.rules.last()?.part())
    }

    #[test]
    fn a_rule_is_placed_by_its_key_and_without_one_by_its_id() {
        assert_eq!(part_of("id = 'paint.look'\ntakes = 'yes-no'\npart = 'appearance'"), Some(Part::Appearance));
        assert_eq!(part_of("id = 'paint.basic'\ntakes = 'yes-no'\npart = 'measured'"), Some(Part::Measured));
        assert_eq!(part_of("id = 'paint.basic'\ntakes = 'yes-no'"), Some(Part::Basic));
        assert_eq!(part_of("id = 'paint.basic'\nlimit.min = 1"), Some(Part::Measured));
    }

    #[test]
    fn a_number_cannot_be_put_where_its_limit_would_not_be_printed() {
        assert_eq!(part_of("id = 'paint.film'\nlimit.min = 1\npart = 'basic'"), None);
    }

    #[test]
    fn a_recorded_pack_keeps_an_id_that_a_built_in_rule_has_taken_since() {
        let source = format!("{PACK}id = 'bar.spacing'\nlimit.min = 1");
        let mut registry = Registry::built_in().clone();
        assert!(registry.add(&source, 1).is_err());

        registry.add_recorded(&source, 1).unwrap();
        let packs: Vec<&str> = registry.spelled("bar.spacing").map(|item| &*item.rule.as_ref().unwrap().pack).collect();
        assert_eq!(packs, ["own"]);
    }
}
