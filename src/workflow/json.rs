//! Results as JSON, for scripts. `docs/commands.md` lists the fields; one that is there stays there.
//!
//! Ids, statuses and figures are the same in every language.

use super::{
    inspect::{
        audit::Lead,
        trace::{Trace, Traced},
    },
    record::{import::Imported, log::Answer},
};
use crate::{
    error::Problems,
    model::{Lang, Made, Moment, Nonconformance, Text, Word, time::stored},
    report::reference,
    rules::{
        Assessment, Finding, Registry, Rule,
        outlook::Outlook,
        rollup::{Rollup, Whole},
    },
    store::{Event, StoredFile},
};
use rust_decimal::Decimal;
use serde_json::{Map, Value, json};

fn number(value: Decimal) -> Value {
    value.to_string().parse().map_or(Value::Null, Value::Number)
}

fn texts<'t>(texts: impl IntoIterator<Item = &'t Text>, lang: Lang) -> Value {
    texts.into_iter().map(|text| text.get(lang)).collect()
}

fn time(at: Option<Moment>) -> Value {
    at.map(stored).into()
}

fn finding(finding: &Finding, lang: Lang) -> Value {
    let figures: Map<_, _> = finding.figures.iter().map(|(name, value)| (name.clone(), number(*value))).collect();
    json!({
        "id": finding.rule.id, "stage": finding.stage, "clause": finding.rule.citation(), "level": finding.level.id(),
        "status": finding.status.id(), "required": finding.required, "taken": finding.taken, "missing": finding.missing,
        "figures": figures, "message": finding.message().get(lang), "records": finding.records,
        "by_project": finding.by_project || finding.rule.from_project,
    })
}

pub fn assessment(assessment: &Assessment, lang: Lang) -> Value {
    let accepted = assessment.acceptance.as_ref().map(|one| json!({
        "entry": one.made.entry, "by": one.made.by, "at": stored(one.made.at), "seen_entry": one.seen_entry, "packs": one.packs,
        "sha256": one.sha256, "public_key": one.public_key, "overturned": assessment.is_overturned(),
    }));
    let checks: Value = assessment.findings.iter().map(|one| finding(one, lang)).collect();
    json!({ "id": assessment.id, "type": assessment.subject_type.id(), "verdict": assessment.verdict.id(), "accepted": accepted, "checks": checks })
}

pub fn rollup(rollup: &Rollup) -> Map<String, Value> {
    let whole = |whole: &Whole| json!({ "name": whole.name, "unit": whole.unit, "verdict": whole.verdict.id(), "lots": whole.lots });
    [("divisions", &rollup.divisions), ("units", &rollup.units)]
        .into_iter()
        .map(|(name, all)| (name.to_owned(), all.iter().map(whole).collect()))
        .collect()
}

pub fn plan(assessment: &Assessment, outlook: &Outlook, lang: Lang) -> Value {
    let items = assessment.findings.iter().filter(|finding| finding.is_due()).map(|finding| {
        let rule = &finding.rule;
        json!({
            "id": rule.id, "stage": finding.stage, "name": rule.name.get(lang), "clause": rule.citation(), "status": finding.status.id(),
            "required": finding.required, "taken": finding.taken, "missing": finding.missing, "record_as": rule.reads(),
            "method": rule.how.as_ref().map(|how| how.get(lang)), "limit": finding.limit.get(lang), "message": finding.message().get(lang),
        })
    });
    let sampling = outlook.sampling.iter().map(|due| json!({
        "id": due.item, "poured_m3": number(due.poured_m3), "covered_m3": number(due.covered_m3), "due_now": due.due_now,
        "shifts": texts(&due.shifts, lang), "message": due.text.get(lang),
    }));
    let waiting = outlook.waiting.iter().map(|one| json!({ "group": one.group, "test": one.test.id(), "purpose": one.purpose.id(), "cast_at": time(one.cast_at) }));
    let steam = outlook.steam.as_ref().map(|steam| {
        let hours = steam.credited.iter().map(|(celsius, hours)| (format!("hours_{celsius}"), number(*hours)));
        let rest = [
            ("complete", steam.complete.into()),
            ("earliest_stop", time(steam.earliest_stop)),
            ("message", steam.text.get(lang).into()),
        ];
        hours.chain(rest.map(|(name, value)| (name.to_owned(), value))).collect::<Map<_, _>>()
    });
    json!({
        "id": assessment.id, "type": assessment.subject_type.id(), "verdict": assessment.verdict.id(), "items": items.collect::<Value>(),
        "sampling": sampling.collect::<Value>(), "untested": waiting.collect::<Value>(), "steam": steam,
    })
}

pub fn answer(answer: &Answer, lang: Lang) -> Value {
    let checks = answer.findings().map(|one| {
        let points = answer.points(one).map(
            |point| json!({ "records": point.records, "shown": point.shown.get(lang), "status": point.status.id() }),
        );
        let mut check = finding(one, lang);
        (check["limit"], check["points"]) = (one.limit.get(lang).into(), points.collect());
        check
    });
    let notices = answer.imported.ledgers.iter().flat_map(|(_, outcome)| &outcome.notices);
    json!({ "entry": answer.imported.entry, "records": answer.records(), "checks": checks.collect::<Value>(), "notices": texts(notices, lang) })
}

pub fn imported(imported: &Imported, dry_run: bool, lang: Lang) -> Value {
    let files = imported.ledgers.iter().map(|(ledger, outcome)| {
        let columns = ledger.understood().map(|(letter, heading, column, detail)| json!({ "letter": letter, "heading": heading, "column": column, "detail": detail }));
        json!({
            "file": ledger.place().file, "sheet": ledger.sheet_name(), "kind": ledger.kind().id(), "encoding": ledger.encoding(),
            "added": outcome.added, "completed": outcome.completed, "corrected": outcome.corrected,
            "already_recorded": outcome.already_recorded, "unfilled": outcome.unfilled, "unused_rows": outcome.unused_rows,
            "columns": columns.collect::<Value>(), "notices": texts(&outcome.notices, lang), "changes": texts(&outcome.changes, lang),
        })
    });
    json!({ "entry": imported.entry.filter(|_| !dry_run), "dry_run": dry_run, "files": files.collect::<Value>(), "skipped": texts(&imported.skipped, lang) })
}

pub fn problems(problems: &Problems, lang: Lang) -> Value {
    let listed = problems.listed.iter().map(|problem| {
        let place = &problem.place;
        json!({ "file": place.file, "sheet": place.sheet, "row": place.row, "column": place.column, "heading": place.heading, "message": problem.message.get(lang) })
    });
    json!({ "problem_count": problems.count, "problems": listed.collect::<Value>() })
}

pub fn rules(registry: &Registry, rules: &[&Rule], lang: Lang) -> Value {
    let rule = |rule: &&Rule| {
        let subjects = rule.when.types.iter().map(|of| of.id()).chain(rule.when.materials.iter().map(|of| of.id()));
        json!({
            "id": rule.id, "name": { "en": rule.name.en, "zh": rule.name.zh }, "clause": rule.citation(), "pack": rule.pack,
            "by_project": rule.from_project, "applies_to": subjects.collect::<Value>(), "stage": rule.stage, "level": rule.level.id(),
            "unit": rule.unit, "record_as": rule.reads(), "limit": rule.requirement(None).get(lang), "needed": reference::needed(rule).get(lang),
            "method": rule.how.as_ref().map(|how| how.get(lang)), "checklist": texts(&rule.checklist, lang),
            "readings": texts(registry.interpretations_of(rule), lang),
        })
    };
    json!({ "rules": rules.iter().map(rule).collect::<Value>() })
}

pub fn trace(trace: &Trace) -> Value {
    let one = |one: &Traced| json!({ "id": one.id, "type": one.subject_type.id(), "verdict": one.verdict.id(), "through": one.through });
    let batches =
        trace.batches.iter().map(|batch| json!({ "id": batch.id, "lot": batch.lot, "mixed_at": time(batch.mixed_at) }));
    json!({
        "id": trace.id, "type": trace.subject.as_ref().map_or("batch", |subject| subject.subject_type.id()),
        "verdict": trace.subject.as_ref().map(|subject| subject.verdict.id()),
        "deliveries": trace.deliveries.iter().map(one).collect::<Value>(), "batches": batches.collect::<Value>(),
        "lots": trace.lots.iter().map(one).collect::<Value>(),
    })
}

pub fn files(files: &[StoredFile]) -> Value {
    let file = |file: &StoredFile| {
        json!({
            "record": file.record, "entry": file.entry, "recorded_at": file.recorded_at, "recorded_by": file.recorded_by,
            "role": file.role, "name": file.name, "sha256": file.sha256, "bytes": file.size,
        })
    };
    json!({ "files": files.iter().map(file).collect::<Value>() })
}

fn made(made: &Made) -> Value {
    json!({ "entry": made.entry, "recorded_at": stored(made.at), "recorded_by": made.by, "reason": made.reason })
}

pub fn nonconformance(one: &Nonconformance) -> Value {
    let resolutions = one
        .resolutions
        .iter()
        .map(|step| json!({ "remedy": step.remedy.id(), "approval": step.approval, "made": made(&step.made) }));
    json!({
        "id": one.id(), "number": one.number, "record": one.record, "subject": one.subject, "item": one.item, "at": stored(one.at),
        "description": one.description, "opened": made(&one.opened), "resolutions": resolutions.collect::<Value>(), "closed": one.closed.as_ref().map(made),
    })
}

pub fn nonconformances(all: &[Nonconformance]) -> Value {
    json!({ "nonconformances": all.iter().map(nonconformance).collect::<Value>() })
}

pub fn history(events: &[Event]) -> Value {
    let event = |event: &Event| {
        let cells: Map<_, _> =
            event.cells.iter().map(|(column, text)| ((*column).to_owned(), text.as_str().into())).collect();
        let ended =
            event.ended.as_ref().map(|(how, new, by)| json!({ "how": how.id(), "replaced_by": new, "made": made(by) }));
        json!({
            "record": event.record, "table": event.table, "count": event.count, "entry": event.made.entry, "recorded_at": stored(event.made.at),
            "recorded_by": event.made.by, "action": event.action, "reason": event.made.reason, "cells": cells, "replaces": event.replaces, "ended": ended,
        })
    };
    json!({ "records": events.iter().map(event).collect::<Value>() })
}

pub fn leads(leads: &[Lead], lang: Lang) -> Value {
    let lead = |lead: &Lead| json!({ "kind": lead.kind, "subject": lead.subject, "entry": lead.entry, "records": lead.records, "message": lead.message.get(lang) });
    json!({ "leads": leads.iter().map(lead).collect::<Value>() })
}
