//! All the packs in force, and the look-ups across them.

use super::{
    limit::Basis,
    pack::{CuringTerms, Grade, Pack, Quantity, Rule, SpecimenMethod, Stage, When},
    validate,
};
use crate::model::{
    Lang, Level, LotType, Material, RecordId, Test, Text, Word,
    text::{Phrase, match_key, suggestion},
};
use rust_decimal::Decimal;
use std::sync::{Arc, LazyLock};

const BUILT_IN: [&str; 5] = [
    include_str!("packs/materials.toml"),
    include_str!("packs/deck.toml"),
    include_str!("packs/girder.toml"),
    include_str!("packs/f80.toml"),
    include_str!("packs/common.toml"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SubjectType {
    Lot(LotType),
    Delivery(Material),
}

impl SubjectType {
    /// As JSON gives it.
    pub fn id(self) -> &'static str {
        match self {
            SubjectType::Lot(lot_type) => lot_type.id(),
            SubjectType::Delivery(material) => material.id(),
        }
    }
}

impl Phrase for SubjectType {
    fn phrase(&self, lang: Lang) -> String {
        match self {
            SubjectType::Lot(lot_type) => lot_type.phrase(lang),
            SubjectType::Delivery(material) => material.phrase(lang),
        }
    }
}

impl When {
    pub fn names(&self, subject: SubjectType) -> bool {
        match subject {
            SubjectType::Lot(lot_type) => self.types.contains(&lot_type),
            SubjectType::Delivery(material) => self.materials.contains(&material),
        }
    }

    pub fn describe(&self) -> Text {
        if !self.types.is_empty() && self.materials.len() == Material::ALL.len() {
            return t!("limit.every_subject");
        }
        let subjects = match self.materials.len() == Material::ALL.len() {
            true => t!("limit.every_delivery"),
            false => Text::list(self.types.iter().map(|of| of.name()).chain(self.materials.iter().map(|of| of.name()))),
        };
        let members = self.members.map(|kind| t!("limit.made_of", kind));
        Text::clauses(
            [Some(subjects), self.prestress.map(Word::name), self.curing.map(Word::name), members]
                .into_iter()
                .flatten(),
        )
    }

    /// Whether it names the subject's type, or another type of lot under the same standard.
    pub fn is_akin(&self, subject: SubjectType) -> bool {
        match subject {
            SubjectType::Lot(lot_type) => self.types.iter().any(|named| named.is_deck() == lot_type.is_deck()),
            SubjectType::Delivery(_) => self.names(subject),
        }
    }
}

/// Something that a ledger's `item` column can name.
#[derive(Clone, Debug)]
pub struct Item {
    pub quantity: Quantity,
    /// What can be right as a value.
    pub range: [Decimal; 2],
    /// The rule that judges it; none for a design value that is not a check.
    pub rule: Option<Arc<Rule>>,
    /// Whether it is measured, rather than only named in the design.
    pub measured: bool,
    folded: Vec<String>,
}

impl Item {
    pub fn id(&self) -> &str {
        &self.quantity.id
    }
}

#[derive(Clone)]
pub struct Registry {
    pub packs: Vec<Arc<Pack>>,
    pub rules: Vec<Arc<Rule>>,
    pub items: Vec<Item>,
}

impl Registry {
    pub fn built_in() -> &'static Registry {
        static REGISTRY: LazyLock<Registry> = LazyLock::new(|| {
            let mut registry = Registry { packs: Vec::new(), rules: Vec::new(), items: Vec::new() };
            for source in BUILT_IN {
                registry.take(toml::from_str(source).expect("the built-in packs are valid"), None);
            }
            registry.index();
            registry
        });
        &REGISTRY
    }

    /// Adds a project's own pack, or says everything that is wrong with it.
    pub fn add(&mut self, source: &str, since: RecordId) -> Result<Arc<Pack>, Vec<Text>> {
        let pack: Pack = toml::from_str(source).map_err(|error| vec![Text::same(error.to_string().trim_end())])?;
        let faults = validate::project_pack(self, &pack);
        if !faults.is_empty() {
            return Err(faults);
        }
        let pack = self.take(pack, Some(since));
        self.index();
        Ok(pack)
    }

    fn take(&mut self, mut pack: Pack, since: Option<RecordId>) -> Arc<Pack> {
        for mut rule in std::mem::take(&mut pack.rules) {
            if rule.when.types.is_empty() && rule.when.materials.is_empty() {
                rule.when.types.clone_from(&pack.types);
            }
            rule.standard.get_or_insert_with(|| pack.standard.clone());
            self.rules.push(Arc::new(Rule {
                own_item: vec![rule.id.to_string()],
                pack: pack.id.clone(),
                from_project: since.is_some(),
                since: since.unwrap_or(0),
                ..rule
            }));
        }
        let pack = Arc::new(pack);
        self.packs.push(pack.clone());
        pack
    }

    fn index(&mut self) {
        let mut items = Vec::new();
        for rule in &self.rules {
            let own = Quantity {
                id: rule.id.to_string(),
                name: rule.name.clone(),
                unit: rule.unit.clone(),
                takes: rule.takes.clone(),
                range: rule.range,
                metres_below: rule.metres_below,
                default: None,
                spellings: rule.spellings.clone(),
            };
            items.push(self.item(own, Some(rule), rule.reads().contains(&rule.id.to_string())));
            let others = self.packs.iter().flat_map(|pack| &pack.items).filter(|item| rule.items.contains(&item.id));
            items.extend(others.map(|other| self.item(other.clone(), Some(rule), true)));
        }
        items.extend(self.packs.iter().flat_map(|pack| &pack.parameters).map(|p| self.item(p.clone(), None, false)));
        self.items = items;
    }

    fn item(&self, quantity: Quantity, rule: Option<&Arc<Rule>>, measured: bool) -> Item {
        let of_unit = self.packs.iter().find_map(|pack| pack.units.get(&quantity.unit)).copied();
        let [least, most] = of_unit.unwrap_or([-1_000_000_000, 1_000_000_000].map(Decimal::from));
        let either_way = rule.is_some_and(|rule| rule.limit.of == Basis::Magnitude);
        let range = quantity.range.unwrap_or([if either_way { -most } else { least }, most]);
        let names = [&quantity.id, &quantity.name.en, &quantity.name.zh];
        let folded = names.into_iter().chain(&quantity.spellings).map(|name| match_key(name)).collect();
        Item { quantity, range, rule: rule.cloned(), measured, folded }
    }

    /// The items that `typed` spells, by id, name or another spelling.
    pub fn spelled(&self, typed: &str) -> impl Iterator<Item = &Item> {
        let typed = match_key(typed);
        self.items.iter().filter(move |item| item.folded.contains(&typed))
    }

    /// "Did you mean …?" among some of the items, in the language that was typed.
    pub fn suggest(&self, typed: &str, among: impl Fn(&Item) -> bool) -> Text {
        let names = self.items.iter().filter(|item| among(item)).map(|item| &item.quantity);
        suggestion(
            typed,
            names.flat_map(|quantity| [&quantity.id, &quantity.name.zh, &quantity.name.en]).map(String::as_str),
        )
    }

    pub fn quantity(&self, id: &str) -> Option<&Quantity> {
        self.items.iter().map(|item| &item.quantity).find(|quantity| quantity.id == id)
    }

    pub fn item_name(&self, id: &str) -> Text {
        self.quantity(id).map_or_else(|| Text::same(id), |quantity| quantity.name.clone())
    }

    pub fn stages(&self) -> impl Iterator<Item = &Stage> {
        self.packs.iter().flat_map(|pack| &pack.stages)
    }

    pub fn stage(&self, id: &str) -> Option<&Stage> {
        self.stages().find(|stage| stage.id == id)
    }

    pub fn stage_name(&self, id: &str) -> Text {
        self.stages().find(|stage| stage.id == id).map_or_else(|| Text::same(id), |stage| stage.name.clone())
    }

    pub fn interpretation(&self, id: &str) -> Option<&Text> {
        self.packs.iter().find_map(|pack| pack.interpretations.get(id))
    }

    /// The readings that a rule always relies on.
    pub fn interpretations_of<'a>(&'a self, rule: &'a Rule) -> impl Iterator<Item = &'a Text> {
        let of_level = matches!(rule.level, Level::Rate | Level::Key).then_some("levels");
        let of_test = rule.method.test().into_iter().flat_map(|test| &self.specimen(test).interpretations);
        rule.interpretations
            .iter()
            .chain(of_test)
            .map(String::as_str)
            .chain(of_level)
            .filter_map(|id| self.interpretation(id))
    }

    /// Whether a design row for this item can change a finding on a lot of this type.
    pub fn bears_on(&self, item: &str, lot_type: LotType) -> bool {
        let of_type = self.rules.iter().filter(|rule| rule.when.types.contains(&lot_type));
        let defines = |rule: &Rule| {
            self.packs
                .iter()
                .any(|pack| pack.id == rule.pack && pack.parameters.iter().any(|parameter| parameter.id == item))
        };
        of_type
            .into_iter()
            .any(|rule| rule.id.as_str() == item || rule.items.iter().any(|read| read == item) || defines(rule))
    }

    pub fn grades(&self, subject: SubjectType) -> impl Iterator<Item = (&String, &Grade)> {
        let tables = self.packs.iter().flat_map(|pack| &pack.grades);
        tables.filter(move |grades| grades.when.names(subject)).flat_map(|grades| &grades.table)
    }

    pub fn grade(&self, subject: SubjectType, name: Option<&str>) -> Option<&Grade> {
        self.grades(subject).find(|(listed, _)| Some(listed.as_str()) == name).map(|(_, grade)| grade)
    }

    pub fn curing_terms(&self, lot_type: LotType) -> Option<&CuringTerms> {
        self.packs.iter().filter(|pack| pack.types.contains(&lot_type)).find_map(|pack| pack.curing.as_ref())
    }

    pub fn specimen(&self, test: Test) -> &SpecimenMethod {
        self.packs.iter().find_map(|pack| pack.specimens.get(&test)).expect("the common pack has every test")
    }

    /// The least share of conforming points at this level, in percent.
    pub fn pass_rate(&self, level: Level) -> Decimal {
        self.packs.iter().find_map(|pack| pack.pass_rates.get(&level)).copied().unwrap_or(Decimal::ONE_HUNDRED)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_built_in_rules_are_as_sound_as_a_project_s_must_be() {
        let registry = Registry::built_in();
        for rule in &registry.rules {
            let pack = registry.packs.iter().find(|pack| pack.id == rule.pack).unwrap();
            assert_eq!(validate::rule_faults(registry, pack, rule), [], "{}", rule.id);
        }
    }

    #[test]
    fn no_name_means_two_things_that_are_measured_on_one_type_of_lot() {
        for lot_type in LotType::ALL {
            let own = |item: &&Item| {
                item.measured && item.rule.as_ref().is_some_and(|rule| rule.when.types.contains(lot_type))
            };
            let items: Vec<&Item> = Registry::built_in().items.iter().filter(own).collect();
            for (one, other) in items.iter().flat_map(|one| items.iter().map(move |other| (one, other))) {
                assert!(
                    one.id() == other.id() || !one.folded.iter().any(|name| other.folded.contains(name)),
                    "{} {}",
                    one.id(),
                    other.id()
                );
            }
        }
    }
}
