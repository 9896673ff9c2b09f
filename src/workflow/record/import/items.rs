//! Which item of the rules a row's `item` cell, or a column's heading, names.

use crate::{
    intake::{Heading, ItemUse},
    model::Text,
    rules::{Item, Registry, SubjectType, tighten},
};

/// Whether a design row's `value` for this item is ever read.
pub(super) fn takes_design_value(item: &Item) -> bool {
    item.rule.as_ref().is_none_or(|rule| tighten::uses_value(rule))
}

/// The ledgers in which a column may be headed `name`. None if it spells no item that a ledger can hold.
pub(super) fn use_of(registry: &Registry, name: &str) -> Option<ItemUse> {
    let items: Vec<&Item> = registry.spelled(name).collect();
    let is_designed = items.iter().any(|item| takes_design_value(item));
    if items.iter().any(|item| item.measured) {
        return Some(if is_designed { ItemUse::Both } else { ItemUse::Measured });
    }
    is_designed.then_some(ItemUse::Design)
}

/// The item of a design row. `subject` is none for a row that holds for the whole project.
pub(super) fn designed<'r>(
    registry: &'r Registry,
    typed: &str,
    subject: Option<SubjectType>,
) -> Result<&'r Item, Text> {
    ItemQuery { typed, subject, must_be_measured: false }.resolve(registry)
}

/// The check that a design row may have been meant for, though it names `item`: its subject has that check, or it is
/// for many subjects and gives only the name that the two share.
pub(super) fn may_have_meant<'r>(
    registry: &'r Registry,
    item: &Item,
    typed: &str,
    subject: Option<SubjectType>,
) -> Option<&'r Item> {
    if subject.is_none() && item.id() == typed {
        return None;
    }
    ItemQuery { typed, subject, must_be_measured: false }.namesake(registry, item)
}

/// The item of a measurement.
pub(super) fn measured<'r>(registry: &'r Registry, typed: &str, subject: SubjectType) -> Result<&'r Item, Text> {
    ItemQuery { typed, subject: Some(subject), must_be_measured: true }.resolve(registry)
}

/// An item's name as it was written, and what the row needs of the item.
struct ItemQuery<'a> {
    typed: &'a str,
    /// None where any subject will do.
    subject: Option<SubjectType>,
    must_be_measured: bool,
}

impl ItemQuery<'_> {
    /// An item of the subject's own type goes before one of another type under the same standard.
    fn resolve<'r>(&self, registry: &'r Registry) -> Result<&'r Item, Text> {
        let spelled = self.spelled(registry);
        let usable = || spelled.iter().copied().filter(|item| self.is_usable(item));
        if let Some(item) = self.only(usable().filter(|item| self.is_own(item)))? {
            return Ok(item);
        }
        if let Some(item) = self.only(usable().filter(|item| self.is_own_or_akin(item)))? {
            return Ok(item);
        }
        Err(self.objection(registry, &spelled))
    }

    /// The items that the name spells, with or without a unit after it. An exact id rules out other spellings.
    fn spelled<'r>(&self, registry: &'r Registry) -> Vec<&'r Item> {
        let name = Heading::new(self.typed).name;
        let mut spelled: Vec<&Item> = registry.spelled(self.typed).chain(registry.spelled(&name)).collect();
        if spelled.iter().any(|item| item.id() == self.typed) {
            spelled.retain(|item| item.id() == self.typed);
        } else if self.subject.is_some() {
            for item in &mut spelled {
                *item = self.namesake(registry, item).unwrap_or(item);
            }
        }
        spelled
    }

    /// The subject's own check that goes by the item's names. None if it has none.
    fn namesake<'r>(&self, registry: &'r Registry, item: &Item) -> Option<&'r Item> {
        let id = item.quantity.namesake.as_ref()?;
        registry.items.iter().find(|other| other.id() == id && self.is_own(other))
    }

    fn is_usable(&self, item: &Item) -> bool {
        item.measured || !self.must_be_measured
    }

    fn is_own(&self, item: &Item) -> bool {
        item.rule.as_ref().zip(self.subject).is_none_or(|(rule, subject)| rule.when.names(subject))
    }

    fn is_own_or_akin(&self, item: &Item) -> bool {
        self.is_own(item) || item.rule.as_ref().zip(self.subject).is_some_and(|(rule, of)| rule.when.is_akin(of))
    }

    /// The first of the candidates, which must all have one id. None if there are none.
    fn only<'r>(&self, mut candidates: impl Iterator<Item = &'r Item>) -> Result<Option<&'r Item>, Text> {
        let Some(first) = candidates.next() else { return Ok(None) };
        match candidates.find(|other| other.id() != first.id()) {
            Some(other) => Err(t!("input.two_items", typed = self.typed, one = first.id(), other = other.id())),
            None => Ok(Some(first)),
        }
    }

    /// Why none of the items that the name spells will do.
    fn objection(&self, registry: &Registry, spelled: &[&Item]) -> Text {
        if let Some(item) = spelled.iter().find(|item| self.is_own_or_akin(item)) {
            return why_not_measured(item);
        }
        let typed = self.typed;
        let unknown = match self.subject {
            Some(kind) if !spelled.is_empty() => t!("input.other_subjects_item", typed, kind),
            _ => t!("input.no_item", typed),
        };
        let near = registry.suggest(typed, |item| self.is_own(item) && self.is_usable(item));
        Text::sentences([unknown, near])
    }
}

fn why_not_measured(item: &Item) -> Text {
    match &item.rule {
        None => t!("input.design_only", item = item.id()),
        Some(rule) if rule.items.is_empty() => t!("input.not_measured", item = item.id()),
        Some(rule) => t!("input.log_as", item = item.id(), items = Text::list(&rule.items)),
    }
}
