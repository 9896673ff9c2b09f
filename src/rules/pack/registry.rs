//! All the packs in force, and the look-ups across them.

use super::{
    event::Event,
    file::Pack,
    group_rule::GroupRule,
    interpretation,
    item::Item,
    method::Method,
    order::{Order, Readings},
    quantity::Quantity,
    rule::Rule,
    stage::Stage,
    tables::{CuringTerms, Grade, SpecimenMethod},
    when::SubjectType,
};
use crate::model::{
    Level, LotType, RecordId, Test, Text, Word,
    text::{match_key, suggestion},
};
use rust_decimal::Decimal;
use std::sync::{Arc, LazyLock};

/// Within a stage, rules are judged and printed in this order.
const BUILT_IN: [&str; 6] = [
    include_str!("../packs/materials.toml"),
    include_str!("../packs/deck.toml"),
    include_str!("../packs/girder.toml"),
    include_str!("../packs/f80.toml"),
    include_str!("../packs/common.toml"),
    include_str!("../packs/story.toml"),
];

#[derive(Clone, Default)]
pub struct Registry {
    pub packs: Vec<Arc<Pack>>,
    /// Every pack's rules, in order.
    pub rules: Vec<Arc<Rule>>,
    pub items: Vec<Item>,
}

impl Registry {
    /// The packs that are compiled in. `Registry::add` gives a copy a project's own.
    pub fn built_in() -> &'static Registry {
        static REGISTRY: LazyLock<Registry> = LazyLock::new(|| {
            let mut registry = Registry::default();
            for source in BUILT_IN {
                registry.insert(toml::from_str(source).expect("the built-in packs are valid"), None);
            }
            registry.index_items();
            registry
        });
        &REGISTRY
    }

    /// Each pack's id and version, as an acceptance keeps them.
    pub fn versions(&self) -> String {
        let versions: Vec<String> = self.packs.iter().map(|pack| format!("{} {}", pack.id, pack.version)).collect();
        versions.join("; ")
    }

    /// Whether a list of `versions` has the packs that are compiled in today. It names those before a project's own.
    pub fn is_built_in_as_in(versions: &str) -> bool {
        let rest = versions.strip_prefix(&Registry::built_in().versions());
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(';'))
    }

    /// Takes in a sound pack, and completes its rules. `since` is its record; none for a built-in pack.
    pub(super) fn insert(&mut self, mut pack: Pack, since: Option<RecordId>) -> Arc<Pack> {
        for mut rule in std::mem::take(&mut pack.rules) {
            if rule.when.names_nothing() {
                rule.when.types.clone_from(&pack.types);
            }
            rule.standard.get_or_insert_with(|| pack.standard.clone());
            let reads_own_id = rule.items.is_empty() && rule.method.reads_own_id();
            rule.reads = if reads_own_id { vec![rule.id.to_string()] } else { rule.items.clone() };
            rule.pack.clone_from(&pack.id);
            rule.from_project = since.is_some();
            rule.since = since.unwrap_or(0);
            self.rules.push(Arc::new(rule));
        }
        for rule in &mut pack.group_rules {
            rule.since = since.unwrap_or(0);
        }
        let pack = Arc::new(pack);
        self.packs.push(Arc::clone(&pack));
        pack
    }

    /// Lists the items afresh. A rule may read the items of a later pack, so this follows the last `insert`.
    pub(super) fn index_items(&mut self) {
        let item = |quantity: Quantity, rule| {
            let unit_range = self.packs.iter().find_map(|pack| pack.units.get(&quantity.unit)).copied();
            Item::new(quantity, rule, unit_range)
        };
        let mut items = Vec::new();
        for rule in &self.rules {
            items.push(item(rule.own_quantity(), Some(rule)));
            for other in self.packs.iter().flat_map(|pack| &pack.items) {
                if rule.items.contains(&other.id) {
                    items.push(item(other.clone(), Some(rule)));
                }
            }
        }
        for parameter in self.packs.iter().flat_map(|pack| &pack.parameters) {
            items.push(item(parameter.clone(), None));
        }
        self.items = items;
    }

    pub fn pack(&self, id: &str) -> Option<&Pack> {
        self.packs.iter().map(Arc::as_ref).find(|pack| pack.id == id)
    }

    /// The items that `typed` spells, by id, name or another spelling.
    pub fn spelled(&self, typed: &str) -> impl Iterator<Item = &Item> {
        let key = match_key(typed);
        self.items.iter().filter(move |item| item.keys.contains(&key))
    }

    /// "Did you mean …?" among some of the items, in the language that was typed.
    pub fn suggest(&self, typed: &str, among: impl Fn(&Item) -> bool) -> Text {
        let quantities = self.items.iter().filter(|item| among(item)).map(|item| &item.quantity);
        let names = quantities.flat_map(|quantity| [&quantity.id, &quantity.name.zh, &quantity.name.en]);
        suggestion(typed, names.map(String::as_str))
    }

    /// The first item with this id.
    pub fn quantity(&self, id: &str) -> Option<&Quantity> {
        self.items.iter().map(|item| &item.quantity).find(|quantity| quantity.id == id)
    }

    /// The id itself, for an item that no pack has.
    pub fn item_name(&self, id: &str) -> Text {
        self.quantity(id).map_or_else(|| Text::same(id), |quantity| quantity.name.clone())
    }

    /// In the usual order of the work.
    pub fn stages(&self) -> impl Iterator<Item = &Stage> {
        self.packs.iter().flat_map(|pack| &pack.stages)
    }

    pub fn stage(&self, id: &str) -> Option<&Stage> {
        self.stages().find(|stage| stage.id == id)
    }

    /// The id itself, for a stage that no pack has.
    pub fn stage_name(&self, id: &str) -> Text {
        self.stage(id).map_or_else(|| Text::same(id), |stage| stage.name.clone())
    }

    /// What must hold between a subject's dates.
    pub fn orders(&self) -> impl Iterator<Item = &Order> {
        self.packs.iter().flat_map(|pack| &pack.orders)
    }

    /// The events that readings date, each with those readings.
    pub fn events(&self) -> impl Iterator<Item = (Event, &Readings)> {
        self.packs.iter().flat_map(|pack| &pack.events).map(|(event, readings)| (*event, readings))
    }

    /// How the product reads a text that is silent or unclear.
    pub fn interpretation(&self, id: &str) -> Option<&Text> {
        self.packs.iter().find_map(|pack| pack.interpretations.get(id))
    }

    /// The interpretations that a rule always relies on: its own, its specimens' and its level's.
    pub fn interpretations_of<'a>(&'a self, rule: &'a Rule) -> impl Iterator<Item = &'a Text> {
        let mut ids: Vec<&str> = rule.interpretations.iter().map(String::as_str).collect();
        if let Some(test) = rule.method.test() {
            ids.extend(self.specimen(test).interpretations.iter().map(String::as_str));
        }
        if matches!(rule.level, Level::Rate | Level::Key) {
            ids.push(interpretation::LEVELS);
        }
        ids.into_iter().filter_map(|id| self.interpretation(id))
    }

    /// Whether a design row for this item can change a finding on a lot of this type.
    pub fn bears_on(&self, item: &str, lot_type: LotType) -> bool {
        self.rules_for(lot_type).any(|rule| {
            let is_parameter = self.pack(&rule.pack).is_some_and(|pack| pack.has_parameter(item));
            rule.id.as_str() == item || rule.reads_item(item) || is_parameter
        })
    }

    fn rules_for(&self, lot_type: LotType) -> impl Iterator<Item = &Rule> {
        self.rules.iter().map(Arc::as_ref).filter(move |rule| rule.when.types.contains(&lot_type))
    }

    /// The grades that a subject of this type may have, by name.
    pub fn grades(&self, subject: SubjectType) -> impl Iterator<Item = (&String, &Grade)> {
        let tables = self.packs.iter().flat_map(|pack| &pack.grades);
        tables.filter(move |grades| grades.when.names(subject)).flat_map(|grades| &grades.table)
    }

    /// None if no grade is named, or one that the packs do not list.
    pub fn grade(&self, subject: SubjectType, name: Option<&str>) -> Option<&Grade> {
        let name = name?;
        self.grades(subject).find(|(listed, _)| *listed == name).map(|(_, grade)| grade)
    }

    /// The compressive strength of a grade of concrete of either standard, however its name is spelled.
    pub fn concrete_strength(&self, grade: &str) -> Option<Decimal> {
        let key = match_key(grade);
        let mut all = self.packs.iter().flat_map(|pack| &pack.grades).flat_map(|grades| &grades.table);
        let (_, figures) = all.find(|(name, _)| match_key(name) == key)?;
        figures.get(Test::Compressive.id()).copied()
    }

    /// None for a type of lot that has no cure.
    pub fn curing_terms(&self, lot_type: LotType) -> Option<&CuringTerms> {
        self.packs.iter().filter(|pack| pack.types.contains(&lot_type)).find_map(|pack| pack.curing.as_ref())
    }

    /// The rule on a cure's hours at temperature. None for a type of lot that has no cure.
    pub fn hold_rule(&self, lot_type: LotType) -> Option<&Rule> {
        self.rules_for(lot_type).find(|rule| matches!(rule.method, Method::Hold))
    }

    pub fn specimen(&self, test: Test) -> &SpecimenMethod {
        self.packs.iter().find_map(|pack| pack.specimens.get(&test)).expect("the common pack has every test")
    }

    /// The project's rules for large groups on this type of lot, each with its pack.
    pub fn group_rules(&self, lot_type: LotType) -> impl Iterator<Item = (&Pack, &GroupRule)> {
        let packs = self.packs.iter().map(Arc::as_ref).filter(move |pack| pack.types.contains(&lot_type));
        packs.flat_map(|pack| pack.group_rules.iter().map(move |rule| (pack, rule)))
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
    fn no_name_means_two_things_that_are_measured_on_one_type_of_lot() {
        for lot_type in LotType::ALL {
            let is_for_it = |item: &Item| item.rule.as_ref().is_some_and(|rule| rule.when.types.contains(lot_type));
            let items = Registry::built_in().items.iter().filter(|item| item.measured && is_for_it(item));
            for one in items.clone() {
                for other in items.clone().filter(|other| other.id() != one.id()) {
                    assert!(!one.keys.iter().any(|key| other.keys.contains(key)), "{} {}", one.id(), other.id());
                }
            }
        }
    }

    #[test]
    fn the_interpretations_that_the_code_names_are_worded() {
        use interpretation::{BAD_NEWS, GIRDER_MATERIALS, LEVELS, MEASURED_AGAIN, ONE_DESIGN, REMEDY, THINGS, TIME};
        for id in [LEVELS, MEASURED_AGAIN, GIRDER_MATERIALS, BAD_NEWS, ONE_DESIGN, TIME, THINGS, REMEDY] {
            assert!(Registry::built_in().interpretation(id).is_some(), "{id}");
        }
    }

    /// The limit is there for a project to tighten. Were it any greater, it would lengthen the hold unasked.
    #[test]
    fn a_hold_s_limit_is_its_shortest_way() {
        let registry = Registry::built_in();
        for lot_type in [LotType::Deck, LotType::DeckRetrofit, LotType::Girder, LotType::Segment] {
            let shortest = registry.curing_terms(lot_type).unwrap().holds.iter().map(|hold| hold.hours).min();
            assert_eq!(registry.hold_rule(lot_type).unwrap().limit.fixed_window().least(), shortest);
        }
    }
}
