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
    /// Adds the pack that the record `since` holds, or says everything that is wrong with it.
    pub fn add(&mut self, source: &str, since: RecordId) -> Result<Arc<Pack>, Vec<Text>> {
        let mut pack: Pack = toml::from_str(source).map_err(|error| vec![Text::same(error.to_string().trim_end())])?;
        let faults = validate::project_pack(self, &pack);
        if !faults.is_empty() {
            return Err(faults);
        }
        for rule in &mut pack.rules {
            rule.part = rule.part.or_else(|| part_by_id(rule));
        }
        let pack = self.insert(pack, Some(since));
        self.index_items();
        Ok(pack)
    }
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
}
