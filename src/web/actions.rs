//! Forms that write. Each calls one use case, and goes back to the page that it was on.

use super::request::{Request, encoded};
use crate::{
    error::Result,
    model::{RecordId, Text, ledger::Kind},
    workflow::{
        decide::{
            accept,
            ncr::{self, Approval, Decision, NcrState},
            release,
        },
        record::{amend, log},
    },
};
use axum::response::Response;

fn back_to(subject: &str) -> String {
    format!("/lot?id={}", encoded(subject))
}

fn answered(request: &Request, answer: &log::Answer, target: &str) -> Result<Response> {
    request.then(
        target,
        [answer.imported.outcome(false)].into_iter().chain(answer.lines().into_iter().map(|(_, line)| line)).collect(),
    )
}

pub fn add(request: &Request) -> Result<Response> {
    let (kind, intent): (Kind, _) = (request.word("kind")?, request.intent("add")?);
    let answer = request.app.writing(|store| log::record(store, &intent, kind, vec![request.cells(kind)]))?;
    answered(request, &answer, request.field("next").unwrap_or("/setup"))
}

pub fn correct(request: &Request) -> Result<Response> {
    request.required("reason")?;
    let (intent, record, value) = (request.intent("correct")?, request.number("record")?, request.required("value")?);
    let answer = request.app.writing(|store| amend::correct(store, &intent, record, Some(value), &[]))?;
    answered(request, &answer, &back_to(request.raw("id")))
}

pub fn void(request: &Request) -> Result<Response> {
    request.required("reason")?;
    let (intent, record) = (request.intent("void")?, request.number("record")?);
    request.then(&back_to(request.raw("id")), request.app.writing(|store| amend::void(store, &intent, &[record]))?)
}

fn decided(request: &Request, standing: &NcrState) -> Result<Response> {
    request.then(&back_to(&standing.nonconformance.subject), vec![standing.nonconformance.summary()])
}

pub fn open(request: &Request) -> Result<Response> {
    let (subject, item, description) = (request.required("id")?, request.field("item"), request.raw("description"));
    let intent = request.intent(if item.is_some() { "ncr open" } else { "ncr event" })?;
    decided(request, &request.app.writing(|store| ncr::open(store, &intent, subject, item, description, None))?)
}

pub fn resolve(request: &Request) -> Result<Response> {
    request.required("reason")?;
    let approval: Option<RecordId> = request.field("approval").map(|_| request.number("approval")).transpose()?;
    let decision =
        Decision { remedy: request.word("remedy")?, records: Vec::new(), approval: approval.map(Approval::Attached) };
    let (intent, number) = (request.intent("ncr resolve")?, request.number("number")?);
    decided(request, &request.app.writing(|store| ncr::resolve(store, &intent, number, &decision))?)
}

pub fn close(request: &Request) -> Result<Response> {
    let (intent, number) = (request.intent("ncr close")?, request.number("number")?);
    decided(request, &request.app.writing(|store| ncr::close(store, &intent, number))?)
}

pub fn release(request: &Request) -> Result<Response> {
    let (intent, lot, stage) = (request.intent("release")?, request.required("id")?, request.required("stage")?);
    let released = request.app.writing(|store| release::release(store, &intent, lot, stage, None))?;
    request.then(
        &back_to(lot),
        [t!("cli.released", stage = released.stage, lot)].into_iter().chain(released.warnings).collect(),
    )
}

pub fn accept(request: &Request) -> Result<Response> {
    let (intent, lot) = (request.intent("accept")?, request.required("id")?);
    let made = request.app.writing(|store| accept::accept(store, &intent, lot, request.lang, None))?.acceptance.made;
    request.then(&back_to(lot), vec![t!("finding.accepted", by = made.by, at = made.at)])
}

pub fn reopen(request: &Request) -> Result<Response> {
    request.required("reason")?;
    let (intent, lot) = (request.intent("reopen")?, request.required("id")?);
    request.app.writing(|store| accept::reopen(store, &intent, lot))?;
    request.then(&back_to(lot), Vec::<Text>::from([t!("cli.reopened", lot)]))
}
