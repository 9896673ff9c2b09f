//! Lists across all lots: what is due, and the readings that fit a question.

use crate::{
    error::Result,
    model::Word,
    web::{request::Request, response::download, views},
    workflow::{
        inspect::{
            due::{self, DueSection},
            history::{self, BareDate},
            readings::{self, Question, Reading},
        },
        publish::{export::ExportFormat, table::Table},
    },
};
use axum::response::Response;
use serde::Serialize;
use std::collections::HashMap;

const READINGS_TO_A_PAGE: usize = 200;
/// No page of readings has a higher number.
const LAST_PAGE: i64 = 1 << 20;

/// The fields of the form that asks for readings.
const QUESTION_FIELDS: [&str; 7] = ["lot", "item", "status", "inspector", "party", "from", "to"];

#[derive(Serialize)]
struct DuePage {
    sections: Vec<DueSectionView>,
}

#[derive(Serialize)]
struct DueSectionView {
    title: String,
    lines: Vec<DueLineView>,
}

#[derive(Serialize)]
struct DueLineView {
    subject: String,
    has_page: bool,
    text: String,
}

pub fn due(request: &Request) -> Result<Response> {
    let today = request.app.now().date_naive();
    let sections =
        request.app.with_snapshot(|snapshot| Ok(due::due(snapshot, today)?.sections(&snapshot.registry, today)))?;
    let view = |DueSection { title, lines }| {
        let lines = lines.into_iter();
        let lines =
            lines.map(|one| DueLineView { subject: one.subject, has_page: one.has_page, text: request.say(one.text) });
        DueSectionView { title: request.say(title), lines: lines.collect() }
    };
    views::page(request, "due", &DuePage { sections: sections.into_iter().map(view).collect() })
}

#[derive(Serialize)]
struct ReadingsPage<'a> {
    headings: Vec<String>,
    rows: Vec<ReadingView>,
    summary: String,
    /// The form's fields, as they were typed; and the same as a URL's query.
    filter: HashMap<&'static str, &'a str>,
    query: String,
    page: usize,
    /// True if there is a next page.
    more: bool,
}

#[derive(Serialize)]
struct ReadingView {
    status: &'static str,
    cells: Vec<String>,
}

/// One page of the readings, the latest first; or all of them as a workbook.
pub fn readings(request: &Request) -> Result<Response> {
    let question = question(request)?;
    let readings = request.app.with_snapshot(|snapshot| readings::readings(snapshot, &question))?;
    if request.field("form") == Some("xlsx") {
        let rows = readings.found.iter().map(Reading::cells).collect();
        let table = Table { headings: Reading::headings(), rows, numeric: Reading::NUMERIC };
        let name = format!("{}.xlsx", request.say(t!("parties.readings")));
        return Ok(download(&name, table.bytes(ExportFormat::Xlsx, request.lang)?));
    }

    let page = request.page_number(LAST_PAGE) as usize;
    let shown = readings.found.iter().rev().skip(page * READINGS_TO_A_PAGE).take(READINGS_TO_A_PAGE);
    let filter = QUESTION_FIELDS.map(|name| (name, request.raw(name)));
    let content = ReadingsPage {
        headings: request.say_each(Reading::headings()),
        rows: shown.map(|one| ReadingView { status: one.status.id(), cells: request.say_each(one.cells()) }).collect(),
        summary: request.say(readings.summary()),
        filter: filter.into(),
        query: form_urlencoded::Serializer::new(String::new()).extend_pairs(filter).finish(),
        page,
        more: readings.found.len() > (page + 1) * READINGS_TO_A_PAGE,
    };
    views::page(request, "readings", &content)
}

fn question(request: &Request) -> Result<Question> {
    let zone = request.app.settings.project.zone;
    let text = |name| request.field(name).map(str::to_owned);
    let time = |name, bare_date| request.field(name).map(|typed| history::moment(typed, zone, bare_date)).transpose();
    Ok(Question {
        subjects: text("lot").into_iter().collect(),
        item: text("item"),
        status: request.word_if_any("status")?,
        inspector: text("inspector"),
        party: request.word_if_any("party")?,
        from: time("from", BareDate::StartOfDay)?,
        to: time("to", BareDate::EndOfDay)?,
    })
}
