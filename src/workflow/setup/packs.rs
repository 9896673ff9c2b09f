//! A project's own rule packs.

use crate::{
    error::{Error, Place, Problems, Result},
    intake::Input,
    model::{Col, RecordId, Text, ledger::Kind},
    rules::{Item, Registry, pack::Pack},
    store::{Intent, Reader, Store},
    workflow::snapshot::{
        self,
        access::{self, Permission},
    },
};
use std::sync::Arc;

const MOST_BYTES: u64 = 1 << 20;
/// The record given to a pack that is only being tried.
const NOT_RECORDED: RecordId = 0;

/// A pack that is in the record.
pub struct AddedPack {
    pub pack: Arc<Pack>,
    /// False if the record had it already.
    pub is_new: bool,
}

/// Adds a pack, or with a reason replaces the one that has its id.
pub fn add(store: &Store, intent: &Intent, input: &Input) -> Result<AddedPack> {
    let refuse = |faults| refusal(input, faults);
    let text = read_text(input)?;
    let source = text.trim_start_matches('\u{FEFF}');

    store.write(intent, |writer| {
        access::allow(writer, Permission::Supervise)?;
        let reader = writer.reader();
        // On its own first, so that it does not depend on another pack that may later be replaced.
        let pack = Registry::built_in().clone().add(source, NOT_RECORDED).map_err(refuse)?;

        let stored = reader.rule_packs()?;
        let earlier = stored.iter().find(|one| one.id == pack.id);
        if earlier.is_some_and(|earlier| earlier.toml == source) {
            return Ok(AddedPack { pack, is_new: false });
        }
        if earlier.is_some() && intent.reason.is_none() {
            return Err(refuse(vec![t!("input.pack_exists", id = pack.id)]));
        }

        let before = snapshot::registry(reader)?;
        let mut after = Registry::built_in().clone();
        for other in stored.iter().filter(|one| one.id != pack.id) {
            after.add_recorded(&other.toml, other.record).map_err(refuse)?;
        }
        after.add(source, NOT_RECORDED).map_err(refuse)?;
        if let Some(why) = drops_measured_item(reader, &pack, &before, &after)? {
            return Err(refuse(vec![why]));
        }
        if let Some(earlier) = earlier
            && let Some(why) = judged_accepted_lot(reader, &pack, &before, earlier.record)?
        {
            return Err(refuse(vec![why]));
        }

        writer.rule_pack(&pack.id, &pack.version, source, earlier.map(|earlier| earlier.record))?;
        Ok(AddedPack { pack, is_new: true })
    })
}

fn refusal(input: &Input, faults: Vec<Text>) -> Error {
    let mut problems = Problems::default();
    for fault in faults {
        problems.add(Place { file: Some(input.shown.clone()), ..Place::default() }, fault);
    }
    Error::Input(problems)
}

fn read_text(input: &Input) -> Result<String> {
    let bytes = input.start(MOST_BYTES + 1).map_err(|error| input.failed(&error))?;
    match String::from_utf8(bytes) {
        Ok(text) if input.size <= MOST_BYTES => Ok(text),
        _ => Err(refusal(input, vec![t!("input.pack_text")])),
    }
}

/// Says which of the pack's items has readings that its new edition could not read. None if there is no such item.
fn drops_measured_item(reader: Reader, pack: &Pack, before: &Registry, after: &Registry) -> Result<Option<Text>> {
    for item in &before.items {
        let is_of_pack = item.rule.as_ref().is_some_and(|rule| rule.pack == pack.id);
        if !is_of_pack || is_kept(item, after) {
            continue;
        }
        if !reader.rows(Kind::Measurements, &[(Col::Item, Some(item.id()))])?.is_empty() {
            return Ok(Some(t!("input.pack_drops", item = item.id())));
        }
    }
    Ok(None)
}

/// Whether the item is still there, with the same unit and the same sort of value.
fn is_kept(item: &Item, after: &Registry) -> bool {
    let old = &item.quantity;
    after.quantity(item.id()).is_some_and(|new| new.unit == old.unit && new.takes == old.takes)
}

/// Says which lot was accepted under the pack's edition in record `edition`. None if none was.
fn judged_accepted_lot(reader: Reader, pack: &Pack, before: &Registry, edition: RecordId) -> Result<Option<Text>> {
    for lot in reader.accepted_lots()? {
        let accepted_since = reader.acceptance(&lot.id)?.is_some_and(|acceptance| acceptance.record > edition);
        let applies = before.rules.iter().any(|rule| rule.pack == pack.id && rule.when.types.contains(&lot.lot_type));
        let values_groups = before.group_rules(lot.lot_type).any(|(of, _)| of.id == pack.id);
        if accepted_since && (applies || values_groups) {
            return Ok(Some(t!("input.pack_in_use", lot = lot.id)));
        }
    }
    Ok(None)
}
