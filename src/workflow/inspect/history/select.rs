//! Finds the events that a user asks for.
//!
//! 1. The id and the item, as they were typed, are put in their stored forms.
//! 2. It is worked out which specimens and logs the item takes in, since their rows name no item.
//! 3. The store is searched.
//! 4. An id that nothing was ever recorded under is refused.

use crate::{
    error::Result,
    model::{Test, Text, Word, tidy_id},
    rules::Registry,
    store::{Event, ItemReach, Selection},
    workflow::snapshot::Snapshot,
};

/// The events selected, in the order recorded. The selection's id and item are as the user typed them.
pub fn history(snapshot: &Snapshot, typed: Selection) -> Result<Vec<Event>> {
    let id = typed.id.as_deref().map(|id| stored_id(snapshot, id));
    let item = typed.item.as_deref().map(|item| stored_item(&snapshot.registry, item)).transpose()?;
    let reach = item.as_deref().map(reach_of).unwrap_or_default();
    let selection = Selection { id, item, ..typed };

    let events = snapshot.reader.history(&selection, &reach)?;
    if events.is_empty()
        && let Some(id) = &selection.id
    {
        refuse_if_unknown(snapshot, id)?;
    }
    Ok(events)
}

/// An id that is no subject's may still be a batch's, a group's, an instrument's or a voided lot's.
fn stored_id(snapshot: &Snapshot, typed: &str) -> String {
    match snapshot.subject(typed) {
        Ok(subject) => subject.id().to_owned(),
        Err(_) => tidy_id(typed),
    }
}

/// The id of the item that `typed` spells, or `typed` itself if it is a family of items.
pub(in crate::workflow::inspect) fn stored_item(registry: &Registry, typed: &str) -> Result<String> {
    if let Some(item) = registry.spelled(typed).next() {
        return Ok(item.id().to_owned());
    }
    if registry.items.iter().any(|item| family_of(item.id()) == typed) {
        return Ok(typed.to_owned());
    }
    Err(Text::sentences([t!("input.no_item", typed), registry.suggest(typed, |_| true)]).into())
}

/// The part of an item's id before its first dot.
pub(in crate::workflow::inspect) fn family_of(item: &str) -> &str {
    item.split_once('.').map_or(item, |(family, _)| family)
}

/// The specimens and logs that an item, or a family of them, takes in. This is the one place that knows their ids.
///
/// It goes by name, and not by which rules read what. A test's specimens belong to the item that grades them, though
/// the rules for demoulding and lifting read them too; and every item of the cure shows its log, even a design value.
fn reach_of(selected: &str) -> ItemReach {
    let is_selected = |test: &Test| {
        let item = match test {
            Test::Grout => "grout.strength".to_owned(),
            _ => format!("concrete.{}", test.id()),
        };
        item == selected || family_of(&item) == selected
    };
    let tests = Test::ALL.iter().copied().filter(is_selected).collect();
    ItemReach { tests, curing_log: selected.starts_with("curing") }
}

/// A slip in the id must not pass for an empty history.
fn refuse_if_unknown(snapshot: &Snapshot, id: &str) -> Result<()> {
    let everything_on_it = Selection { id: Some(id.to_owned()), ..Selection::default() };
    if snapshot.reader.history(&everything_on_it, &ItemReach::default())?.is_empty() {
        snapshot.subject(id)?;
    }
    Ok(())
}
