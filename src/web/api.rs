//! The JSON API, for programs. It answers as the commands do with `--json`.

use super::{request::Request, response, submission};
use crate::{
    error::Result,
    model::ledger::Kind,
    workflow::{
        inspect::check,
        json::{self, RollupJson},
    },
};
use axum::response::Response;
use serde::Serialize;
use serde_json::Value;

#[derive(Serialize)]
struct CheckedJson<'a> {
    results: Vec<Value>,
    #[serde(flatten)]
    rollup: RollupJson<'a>,
}

/// Judges each subject that an `id` names, or with none the whole project.
pub fn check(request: &Request) -> Result<Response> {
    let ids: Vec<String> = request.fields.iter().filter(|(name, _)| name == "id").map(|(_, id)| id.clone()).collect();

    let mut results = Vec::new();
    let rollup = request.app.with_snapshot(|snapshot| {
        check::check(snapshot, &ids, |one| results.push(json::owned(&json::assessment(one, request.lang))))
    })?;
    Ok(response::json(&CheckedJson { results, rollup: json::rollup(&rollup) }))
}

/// What is still to inspect on one subject.
pub fn plan(request: &Request) -> Result<Response> {
    request.app.with_snapshot(|snapshot| {
        let subject = snapshot.subject(request.required("id")?)?;
        let (assessment, outlook) = snapshot.look_ahead(&subject)?;
        Ok(response::json(&json::plan(&snapshot.registry, &assessment, &outlook, request.lang)))
    })
}

/// Records measurements.
pub fn readings(request: &Request) -> Result<Response> {
    submission::record_rows(request, Kind::Measurements)
}

/// Records readings of a curing log.
pub fn curing(request: &Request) -> Result<Response> {
    submission::record_rows(request, Kind::Curing)
}
