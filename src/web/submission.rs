//! Ledger rows sent as JSON, by a program or by a phone's queue. The steps:
//!
//! 1. The body is split into its id and its rows.
//! 2. Each row's fields become cells of the ledger.
//! 3. The rows are recorded as one entry, unless that id has been recorded before.
//! 4. They are judged, on another connection so that other writers need not wait.

use super::{request::Request, response};
use crate::{
    error::{Error, Result},
    model::{Col, Text, Word, ledger::Kind},
    store::Intent,
    workflow::{
        json::{self, AnswerJson},
        record::log::{self, Answer, Cells},
    },
};
use axum::response::Response;
use serde::Serialize;
use serde_json::{Map, Value};

/// The longest id that a sender may give a submission, in bytes.
const LONGEST_ID: usize = 100;

type JsonRow = Map<String, Value>;

#[derive(Serialize)]
struct RecordedJson<'a> {
    #[serde(flatten)]
    answer: AnswerJson<'a>,
    /// The worst that is said of the new records. None if no check judges them.
    status: Option<&'static str>,
    lines: Vec<String>,
}

/// Records the rows in a request's body, and answers with what the rules make of them.
pub fn record_rows(request: &Request, kind: Kind) -> Result<Response> {
    let submission = Submission::parse(&request.body)?;
    let rows = submission.rows.iter().map(|row| cells(kind, row)).collect::<Result<_>>()?;

    let intent = intent(request, "log", submission.id.as_deref())?;
    let imported = request.app.writing(|store| log::write(store, &intent, kind, rows))?;

    let answer = Answer::new(imported, |id| match kind {
        Kind::Curing => request.app.reading_logs(|store, logs| Answer::look_ahead_keeping(store, id, logs)),
        _ => request.app.reading(|store| Answer::look_ahead(store, id)),
    });
    Ok(response::json(&RecordedJson {
        answer: json::answer(&answer, request.lang),
        status: answer.status().map(Word::id),
        lines: request.say_each(answer.lines().iter().map(|line| &line.text)),
    }))
}

/// Under an id of the sender's own, the same submission is recorded once however often it is sent.
pub fn intent(request: &Request, action: &'static str, id: Option<&str>) -> Result<Intent> {
    let id = id.or(request.header("idempotency-key"));
    if id.is_some_and(|id| id.is_empty() || id.len() > LONGEST_ID) {
        return Err(t!("web.bad_submission").into());
    }
    Ok(Intent { submission: id.map(str::to_owned), ..Intent::new(action, request.user()) })
}

struct Submission {
    /// None if the body gives it none.
    id: Option<String>,
    rows: Vec<JsonRow>,
}

impl Submission {
    /// The body is one row, or `{"rows": […]}`; either may have an `id`.
    fn parse(body: &[u8]) -> Result<Submission> {
        let mut fields: JsonRow = serde_json::from_slice(body).map_err(malformed)?;
        let id = match fields.shift_remove("id") {
            None | Some(Value::Null) => None,
            Some(Value::String(id)) => Some(id),
            Some(other) => Some(other.to_string()),
        };
        let Some(listed) = fields.shift_remove("rows") else { return Ok(Submission { id, rows: vec![fields] }) };

        // What stands beside the rows holds for each of them.
        let mut rows = Vec::new();
        for own in serde_json::from_value::<Vec<JsonRow>>(listed).map_err(malformed)? {
            let mut row = fields.clone();
            row.extend(own);
            rows.push(row);
        }
        Ok(Submission { id, rows })
    }
}

fn malformed(error: serde_json::Error) -> Error {
    t!("web.bad_body", cause = error.to_string()).into()
}

fn cells(kind: Kind, row: &JsonRow) -> Result<Cells> {
    let mut cells = Cells::new();
    for (name, value) in row {
        let column = column_named(kind, if name == "values" { Col::Value.name() } else { name })?;
        let values = match value {
            Value::Array(series) if takes_series(kind, column) => series.as_slice(),
            // A blank field is one that was not filled in. A blank in a series is kept, since it has a place there.
            Value::String(text) if text.trim().is_empty() => &[],
            single => std::slice::from_ref(single),
        };
        for value in values {
            if let Some(text) = cell_text(column, value)? {
                cells.push((column, text));
            }
        }
    }
    Ok(cells)
}

fn column_named(kind: Kind, name: &str) -> Result<Col> {
    let found = sendable_columns(kind).find(|column| column.name() == name);
    found.ok_or_else(|| t!("input.not_word", text = name, words = Text::list(sendable_columns(kind))).into())
}

/// A measurement may name its `subject` without saying whether that is a lot, a delivery or a batch.
fn sendable_columns(kind: Kind) -> impl Iterator<Item = Col> {
    let own = kind.columns().iter().map(|column| column.name).filter(|column| *column != Col::Ordinal);
    let subject = if kind == Kind::Measurements { Some(Col::Subject) } else { None };
    own.chain(subject)
}

fn takes_series(kind: Kind, column: Col) -> bool {
    kind != Kind::Curing && [Col::Value, Col::Deviation, Col::LoadKn].contains(&column)
}

/// None for a null.
fn cell_text(column: Col, value: &Value) -> Result<Option<String>> {
    match value {
        Value::Null => Ok(None),
        Value::String(text) => Ok(Some(text.clone())),
        Value::Bool(_) | Value::Number(_) => Ok(Some(value.to_string())),
        Value::Array(_) | Value::Object(_) => Err(t!("web.not_plain", name = column.name()).into()),
    }
}
