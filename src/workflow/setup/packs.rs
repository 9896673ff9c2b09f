//! A project's own rule packs.

use crate::{
    error::{Error, Place, Problems, Result},
    intake::Input,
    model::{Col, Text, ledger::Kind},
    rules::{Registry, Rule, pack::Pack},
    store::{Intent, Store},
    workflow::snapshot::access::{Permission, allow},
};
use std::sync::Arc;

const PACK_BYTES: u64 = 1 << 20;

/// Adds a pack, or with a reason replaces the one that has its id. False if the record has it already.
pub fn add(store: &Store, intent: &Intent, input: &Input) -> Result<(Arc<Pack>, bool)> {
    let refuse = |faults: Vec<Text>| {
        let mut problems = Problems::default();
        faults
            .into_iter()
            .for_each(|fault| problems.add(Place { file: Some(input.shown.clone()), ..Place::default() }, fault));
        Error::Input(problems)
    };
    let bytes = input.start(PACK_BYTES + 1).map_err(|error| input.failed(&error))?;
    let source = String::from_utf8(bytes).ok().filter(|_| input.size <= PACK_BYTES);
    let source = source.ok_or_else(|| refuse(vec![t!("input.pack_text")]))?;
    let source = source.trim_start_matches('\u{FEFF}');
    store.write(intent, |writer| {
        allow(writer, Permission::Supervise)?;
        let reader = writer.reader();
        // On its own first, so that it does not depend on another pack that may later be replaced.
        let pack = Registry::built_in().clone().add(source, 0).map_err(refuse)?;
        let (same, others): (Vec<_>, Vec<_>) =
            reader.rule_packs()?.into_iter().partition(|stored| stored.id == pack.id);
        if same.iter().any(|stored| stored.toml == source) {
            return Ok((pack, false));
        } else if !same.is_empty() && intent.reason.is_none() {
            return Err(refuse(vec![t!("input.pack_exists", id = pack.id)]));
        }
        let (before, mut after) = (crate::workflow::snapshot::registry(reader)?, Registry::built_in().clone());
        for toml in others.iter().map(|stored| stored.toml.as_str()).chain([source]) {
            after.add(toml, 0).map_err(refuse)?;
        }
        for item in before.items.iter().filter(|item| item.rule.as_ref().is_some_and(|rule| rule.pack == pack.id)) {
            let kept = after
                .quantity(item.id())
                .is_some_and(|new| (&new.unit, &new.takes) == (&item.quantity.unit, &item.quantity.takes));
            if !kept && !reader.rows(Kind::Measurements, &[(Col::Item, Some(item.id()))])?.is_empty() {
                return Err(refuse(vec![t!("input.pack_drops", item = item.id())]));
            }
        }
        for lot in reader.accepted_lots()?.iter().filter(|_| !same.is_empty()) {
            let judged = |rule: &Arc<Rule>| rule.pack == pack.id && rule.when.types.contains(&lot.lot_type);
            let accepted = reader.acceptance(&lot.id)?.is_some_and(|accepted| accepted.record > same[0].record);
            if accepted && before.rules.iter().any(judged) {
                return Err(refuse(vec![t!("input.pack_in_use", lot = lot.id)]));
            }
        }
        writer.rule_pack(&pack.id, &pack.version, source, same.first().map(|stored| stored.record))?;
        Ok((pack, true))
    })
}
