//! The pages that look into the record: trace, leads, verification and exports. None of them writes.

use super::parts::{self, LeadView};
use crate::{
    error::Result,
    model::Checkpoint,
    store::Store,
    web::{request::Request, views},
    workflow::{
        inspect::{audit, trace},
        json::{self, FilesJson, TraceJson},
    },
};
use axum::response::Response;
use serde::Serialize;

/// So many of the kept files are listed, the latest first.
const LISTED_FILES: usize = 500;

#[derive(Serialize)]
struct TracePage<'a> {
    id: &'a str,
    /// None until an id is given.
    trace: Option<TraceJson<'a>>,
}

/// What one id is linked to.
pub fn trace(request: &Request) -> Result<Response> {
    let trace = match request.field("id") {
        Some(id) => Some(request.app.with_snapshot(|snapshot| trace::trace(snapshot, id))?),
        None => None,
    };
    views::page(request, "trace", &TracePage { id: request.raw("id"), trace: trace.as_ref().map(json::trace) })
}

#[derive(Serialize)]
struct LeadsPage {
    leads: Vec<LeadView>,
}

/// What is worth a second look.
pub fn leads(request: &Request) -> Result<Response> {
    let found = request.app.with_snapshot(audit::audit)?;
    let leads = found.iter().map(|lead| LeadView::new(request, lead)).collect();
    views::page(request, "audit", &LeadsPage { leads })
}

#[derive(Serialize)]
struct VerifyPage<'a> {
    /// True if no fault was found.
    sound: bool,
    lines: Vec<String>,
    /// The checkpoint that the visitor holds, as it was typed.
    held: &'a str,
    /// The present checkpoint. None if the journal cannot be read.
    head: Option<String>,
}

/// Checks the file against its journal, and against a checkpoint if one is given.
pub fn verify(request: &Request) -> Result<Response> {
    let held = match request.field("checkpoint") {
        Some(text) => Some(Checkpoint::parse(text).ok_or_else(|| t!("cli.bad_checkpoint", text))?),
        None => None,
    };
    let verification = Store::verify(&request.app.settings.db, held.as_ref())?;
    let head = request.app.with_reader(|reader| reader.head()).ok();

    let content = VerifyPage {
        sound: verification.faults.is_empty(),
        lines: request.say_each(verification.lines(held.as_ref())),
        held: request.raw("checkpoint"),
        head: head.map(|(checkpoint, _)| checkpoint.to_string()),
    };
    views::page(request, "verify", &content)
}

#[derive(Serialize)]
struct ExportsPage<'a> {
    #[serde(flatten)]
    files: FilesJson<'a>,
    kinds: Vec<&'static str>,
}

/// Offers the ledgers, the dossier and the kept files.
pub fn exports(request: &Request) -> Result<Response> {
    let mut kept = request.app.with_reader(|reader| reader.files())?;
    kept.reverse();
    kept.truncate(LISTED_FILES);
    views::page(request, "exports", &ExportsPage { files: json::files(&kept), kinds: parts::ledger_ids() })
}
