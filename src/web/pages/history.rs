//! The history page: who recorded what, the latest first.

use crate::{
    error::Result,
    model::RecordId,
    store::{Event, Selection},
    web::{request::Request, views},
    workflow::inspect::history::{self, BareDate},
};
use axum::response::Response;
use serde::Serialize;
use std::collections::HashMap;

const EVENTS_TO_A_PAGE: usize = 200;
/// No page of the history has a higher number.
const LAST_PAGE: i64 = 1 << 20;

/// The fields of the form that narrows the history.
const FILTER_FIELDS: [&str; 5] = ["id", "item", "by", "since", "until"];

#[derive(Serialize)]
struct HistoryPage<'a> {
    entries: Vec<JournalEntryView>,
    /// The form's fields, as they were typed.
    filter: HashMap<&'static str, &'a str>,
    /// The same as a URL's query, for the links to other pages.
    query: String,
    page: usize,
    /// True if there is a next page.
    more: bool,
}

/// One page of the events that the form selects.
pub fn show(request: &Request) -> Result<Response> {
    let selection = selection(request)?;
    let events = request.app.with_snapshot(|snapshot| history::history(snapshot, selection))?;

    let page = request.page_number(LAST_PAGE) as usize;
    let shown: Vec<&Event> = events.iter().rev().skip(page * EVENTS_TO_A_PAGE).take(EVENTS_TO_A_PAGE).collect();
    let entries = shown.chunk_by(|a, b| a.made.entry == b.made.entry);

    let filter = FILTER_FIELDS.map(|name| (name, request.raw(name)));
    let content = HistoryPage {
        entries: entries.map(|of_entry| JournalEntryView::new(request, of_entry)).collect(),
        filter: filter.into(),
        query: form_urlencoded::Serializer::new(String::new()).extend_pairs(filter).finish(),
        page,
        more: events.len() > (page + 1) * EVENTS_TO_A_PAGE,
    };
    views::page(request, "history", &content)
}

fn selection(request: &Request) -> Result<Selection> {
    let zone = request.app.settings.project.zone;
    let text = |name| request.field(name).map(str::to_owned);
    let time = |name, bare_date| request.field(name).map(|typed| history::moment(typed, zone, bare_date)).transpose();
    Ok(Selection {
        id: text("id"),
        item: text("item"),
        by: text("by"),
        since: time("since", BareDate::StartOfDay)?,
        until: time("until", BareDate::EndOfDay)?,
    })
}

#[derive(Serialize)]
struct JournalEntryView {
    title: String,
    /// In the order that they were recorded.
    rows: Vec<EventView>,
}

impl JournalEntryView {
    /// `events` are of one entry, the latest first.
    fn new(request: &Request, events: &[&Event]) -> JournalEntryView {
        JournalEntryView {
            title: request.say(history::entry(events[0])),
            rows: events.iter().rev().map(|event| EventView::new(request, event)).collect(),
        }
    }
}

#[derive(Serialize)]
struct EventView {
    record: RecordId,
    kind: String,
    text: String,
    /// True if the record is no longer in force.
    ended: bool,
}

impl EventView {
    fn new(request: &Request, event: &Event) -> EventView {
        EventView {
            record: event.record,
            kind: request.say(history::kind(event)),
            text: request.say(history::describe(event)),
            ended: event.ended.is_some(),
        }
    }
}
