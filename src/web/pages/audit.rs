//! The auditor's pages. None of them writes.

use crate::{
    error::Result,
    model::{Checkpoint, Word, ledger::Kind},
    store::{Event, Selection, Store},
    web::{request::Request, views::page},
    workflow::{inspect::history, json as form},
};
use axum::response::Response;
use serde_json::{Value, json};

const EVENTS: usize = 200;

/// The latest first.
pub fn history(request: &Request) -> Result<Response> {
    let time = |name, to_end| {
        request.field(name).map(|text| history::moment(text, request.app.project.zone, to_end)).transpose()
    };
    let text = |name| request.field(name).map(str::to_owned);
    let selection = Selection {
        id: text("id"),
        item: text("item"),
        by: text("by"),
        since: time("since", false)?,
        until: time("until", true)?,
    };
    let (events, number) = (
        request.app.with_snapshot(|snapshot| crate::workflow::inspect::history::history(&snapshot, selection))?,
        request.number("page").unwrap_or(0).clamp(0, 1 << 20) as usize,
    );
    let shown: Vec<&Event> = events.iter().rev().skip(number * EVENTS).take(EVENTS).collect();
    let entries = shown.chunk_by(|a, b| a.made.entry == b.made.entry).map(|entry| {
        let row = |event: &&Event| json!({ "record": event.record, "kind": request.say(history::kind(event)), "text": request.say(history::describe(event)), "ended": event.ended.is_some() });
        json!({ "title": request.say(history::entry(entry[0])), "rows": entry.iter().rev().map(row).collect::<Value>() })
    });
    let filter: Vec<[&str; 2]> = ["id", "item", "by", "since", "until"].map(|name| [name, request.raw(name)]).into();
    let query = form_urlencoded::Serializer::new(String::new())
        .extend_pairs(filter.iter().map(|[name, value]| (name, value)))
        .finish();
    let filter: serde_json::Map<_, _> =
        filter.iter().map(|[name, value]| ((*name).to_owned(), (*value).into())).collect();
    page(
        request,
        "history",
        json!({ "entries": entries.collect::<Value>(), "filter": filter, "query": query, "page": number, "more": events.len() > (number + 1) * EVENTS }),
    )
}

pub fn trace(request: &Request) -> Result<Response> {
    let trace = request
        .field("id")
        .map(|id| request.app.with_snapshot(|snapshot| crate::workflow::inspect::trace::trace(&snapshot, id)))
        .transpose()?;
    page(request, "trace", json!({ "id": request.raw("id"), "trace": trace.as_ref().map(form::trace) }))
}

pub fn leads(request: &Request) -> Result<Response> {
    let leads = request.app.with_snapshot(|snapshot| crate::workflow::inspect::audit::audit(&snapshot))?;
    let leads = leads
        .iter()
        .map(|lead| json!({ "subject": lead.subject, "kind": lead.kind, "evidence": request.say(lead.evidence()) }));
    page(request, "audit", json!({ "leads": leads.collect::<Value>() }))
}

pub fn verify(request: &Request) -> Result<Response> {
    let held = request
        .field("checkpoint")
        .map(|text| Checkpoint::parse(text).ok_or_else(|| t!("cli.bad_checkpoint", text)))
        .transpose()?;
    let (found, head) = (
        Store::verify(&request.app.db, held.as_ref())?,
        request.app.reading(|store| store.read(|reader| reader.head())).ok(),
    );
    page(
        request,
        "verify",
        json!({
            "sound": found.faults.is_empty(), "lines": request.all(found.lines(held.as_ref())), "held": request.raw("checkpoint"),
            "head": head.map(|(checkpoint, _)| checkpoint.to_string()),
        }),
    )
}

pub fn exports(request: &Request) -> Result<Response> {
    let mut kept = request.app.reading(|store| store.read(|reader| reader.files()))?;
    kept.reverse();
    let mut context = form::files(&kept[..kept.len().min(500)]);
    context["kinds"] = Kind::ALL.iter().map(|kind| kind.id()).collect();
    page(request, "exports", context)
}
