//! The JSON API, and the rows that it and the phones' queue send.

use super::request::{Request, json};
use crate::{
    error::Result,
    model::{Col, Text, Word, ledger::Kind},
    store::Intent,
    workflow::{
        json as form,
        record::log::{self, Answer, Cells},
    },
};
use axum::{http::StatusCode, response::Response};
use serde_json::{Map, Value, json};

pub fn check(request: &Request) -> Result<Response> {
    let ids: Vec<String> = request.fields.iter().filter(|(name, _)| name == "id").map(|(_, id)| id.clone()).collect();
    let mut results = Vec::new();
    let wholes = request.app.with_snapshot(|snapshot| {
        crate::workflow::inspect::check::check(snapshot, &ids, |assessment| {
            results.push(form::assessment(assessment, request.lang))
        })
    })?;
    Ok(json(
        StatusCode::OK,
        &[("results".to_owned(), results.into())]
            .into_iter()
            .chain(form::rollup(&wholes))
            .collect::<Map<_, _>>()
            .into(),
    ))
}

pub fn plan(request: &Request) -> Result<Response> {
    let (assessment, outlook) =
        request.app.with_snapshot(|snapshot| snapshot.look_ahead(&snapshot.subject(request.required("id")?)?))?;
    Ok(json(StatusCode::OK, &form::plan(&assessment, &outlook, request.lang)))
}

pub fn readings(request: &Request) -> Result<Response> {
    rows(request, Kind::Measurements)
}

pub fn curing(request: &Request) -> Result<Response> {
    rows(request, Kind::Curing)
}

/// Under an id of the sender's own, the same submission is recorded once however often it is sent.
pub fn intent(request: &Request, action: &'static str, id: Option<&str>) -> Result<Intent> {
    match id.or(request.header("idempotency-key")) {
        Some(id) if id.is_empty() || id.len() > 100 => Err(t!("web.bad_submission").into()),
        id => Ok(Intent { submission: id.map(str::to_owned), ..Intent::new(action, request.user()) }),
    }
}

fn cells(kind: Kind, row: &Map<String, Value>) -> Result<Cells> {
    let mut cells = Cells::new();
    let columns = || {
        kind.columns()
            .iter()
            .map(|column| column.name)
            .filter(|name| *name != Col::Ordinal)
            .chain((kind == Kind::Measurements).then_some(Col::Subject))
    };
    for (name, value) in row {
        let name = if name == "values" { "value" } else { name };
        let column = columns()
            .find(|column| column.name() == name)
            .ok_or_else(|| t!("input.not_word", text = name, words = Text::list(columns())))?;
        let several = value
            .as_array()
            .filter(|_| kind != Kind::Curing && [Col::Value, Col::Deviation, Col::LoadKn].contains(&column));
        for one in several.map_or(std::slice::from_ref(value), Vec::as_slice) {
            match one {
                Value::Null => {}
                Value::String(text) if text.trim().is_empty() && several.is_none() => {}
                Value::String(text) => cells.push((column, text.clone())),
                Value::Bool(_) | Value::Number(_) => cells.push((column, one.to_string())),
                _ => return Err(t!("web.not_plain", name).into()),
            }
        }
    }
    Ok(cells)
}

/// The body is one row, or `{"rows": […]}`; either may have an `id`.
pub fn rows(request: &Request, kind: Kind) -> Result<Response> {
    let bad = |cause: String| t!("web.bad_body", cause);
    let mut body: Map<String, Value> = serde_json::from_slice(&request.body).map_err(|error| bad(error.to_string()))?;
    let id = body
        .shift_remove("id")
        .filter(|id| !id.is_null())
        .map(|id| id.as_str().map_or_else(|| id.to_string(), str::to_owned));
    let rows: Vec<Map<String, Value>> = match body.shift_remove("rows") {
        // What stands beside the rows holds for each of them.
        Some(rows) => serde_json::from_value::<Vec<Map<_, _>>>(rows)
            .map_err(|error| bad(error.to_string()))?
            .into_iter()
            .map(|row| body.clone().into_iter().chain(row).collect())
            .collect(),
        None => vec![body],
    };
    let rows = rows.iter().map(|row| cells(kind, row)).collect::<Result<_>>()?;
    let intent = intent(request, "log", id.as_deref())?;
    let imported = request.app.writing(|store| log::write(store, &intent, kind, rows))?;
    let answer = request.app.reading(|store| Answer::new(store, imported))?;
    let mut said = form::answer(&answer, request.lang);
    said["status"] = answer.status().map(Word::id).into();
    said["lines"] = json!(answer.lines().iter().map(|(_, line)| line.get(request.lang)).collect::<Vec<_>>());
    Ok(json(StatusCode::OK, &said))
}
