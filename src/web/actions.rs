//! Forms that write. Each calls one use case, and goes back to a page that says what came of it.

use super::{
    request::Request,
    response::{encoded, redirect},
};
use crate::{
    error::Result,
    model::{Col, Text, ledger::Kind},
    store::Intent,
    workflow::{
        decide::{
            accept, certificate,
            ncr::{self, Approval, NcrDecision, NcrState},
            release, request as requests,
        },
        record::{
            amend,
            log::{self, Answer, Cells},
        },
        setup::project::{self, ProjectChanges},
    },
};
use axum::response::Response;

/// Records one row of the ledger that `kind` names.
pub fn add(request: &Request) -> Result<Response> {
    let kind: Kind = request.word("kind")?;
    let intent = request.intent("add")?;
    let answer = request.app.writing(|store| log::record(store, &intent, kind, vec![filled_cells(request, kind)]))?;
    Ok(go_to(request, request.field("next").unwrap_or("/setup"), answer_lines(&answer)))
}

/// Gives one record a new value.
pub fn correct(request: &Request) -> Result<Response> {
    let intent = intent_with_reason(request, "correct")?;
    let record = request.number("record")?;
    let value = request.required("value")?;
    let answer = request.app.writing(|store| amend::correct(store, &intent, record, Some(value), &[]))?;
    Ok(go_to_subject(request, request.raw("id"), answer_lines(&answer)))
}

/// Takes one record out of force.
pub fn void(request: &Request) -> Result<Response> {
    let intent = intent_with_reason(request, "void")?;
    let record = request.number("record")?;
    let lines = request.app.writing(|store| amend::void(store, &intent, &[record]))?;
    Ok(go_to_subject(request, request.raw("id"), lines))
}

/// Opens a non-conformance on a check, or with no `item` on an abnormal event.
pub fn open_ncr(request: &Request) -> Result<Response> {
    let subject = request.required("id")?;
    let item = request.field("item");
    let description = request.raw("description");
    let intent = request.intent(if item.is_some() { "ncr open" } else { "ncr event" })?;
    let state = request.app.writing(|store| ncr::open(store, &intent, subject, item, description, None))?;
    Ok(go_to_ncr(request, &state))
}

/// Gives a non-conformance its remedy. An approval can only be a file that is attached already.
pub fn resolve_ncr(request: &Request) -> Result<Response> {
    request.required("reason")?;
    let approval = match request.field("approval") {
        Some(_) => Some(Approval::Attached(request.number("approval")?)),
        None => None,
    };
    let decision = NcrDecision { remedy: request.word("remedy")?, records: Vec::new(), approval };
    let intent = request.intent("ncr resolve")?;
    let number = request.number("number")?;

    let state = request.app.writing(|store| ncr::resolve(store, &intent, number, &decision))?;
    Ok(go_to_ncr(request, &state))
}

/// Closes a non-conformance.
pub fn close_ncr(request: &Request) -> Result<Response> {
    let intent = request.intent("ncr close")?;
    let number = request.number("number")?;
    let state = request.app.writing(|store| ncr::close(store, &intent, number))?;
    Ok(go_to_ncr(request, &state))
}

/// Asks for the inspection of a stage, and says what would stand in the way.
pub fn open_request(request: &Request) -> Result<Response> {
    let intent = request.intent("request open")?;
    let lot = request.required("id")?;
    let stage = request.required("stage")?;
    let requested = request.app.writing(|store| requests::open(store, &intent, lot, stage, None))?;
    let lines = [requested.headline()].into_iter().chain(requested.details().cloned()).collect();
    Ok(go_to_subject(request, lot, lines))
}

/// Returns a request to the contractor.
pub fn return_request(request: &Request) -> Result<Response> {
    let intent = intent_with_reason(request, "request return")?;
    let number = request.number("number")?;
    let returned = request.app.writing(|store| requests::send_back(store, &intent, number, None))?;
    Ok(go_to_subject(request, &returned.lot, vec![Text::labelled(returned.id(), returned.state())]))
}

/// Issues an accepted lot's hand-over certificate.
pub fn certify(request: &Request) -> Result<Response> {
    let intent = request.intent("certificate")?;
    let lot = request.required("id")?;
    let certified = request.app.writing(|store| certificate::issue(store, &intent, lot, request.lang))?;
    Ok(go_to_subject(request, lot, vec![certified.headline(lot)]))
}

/// Gives the project the details and choices of the form, which has them all.
pub fn set_project(request: &Request) -> Result<Response> {
    let text = |name| Some(request.raw(name).to_owned());
    let percent =
        |name| -> Result<u8> { Ok(u8::try_from(request.number(name)?).map_err(|_| t!("parties.bad_percent"))?) };
    let changes = ProjectChanges {
        name: text("name"),
        contractor: text("contractor"),
        supervisor: text("supervisor"),
        contract: text("contract"),
        spot_key_pct: Some(percent("spot_key_pct")?),
        spot_materials_pct: Some(percent("spot_materials_pct")?),
        hidden_work_photos: Some(request.field("hidden_work_photos").is_some()),
    };
    let intent = request.intent("project set")?;
    let changed = request.app.writing(|store| project::set(store, &intent, &changes))?;
    let said = if changed.is_some() { t!("parties.project_set") } else { t!("cli.nothing_new") };
    Ok(go_to(request, "/project", vec![said]))
}

/// Releases one stage of a lot, as of now.
pub fn release(request: &Request) -> Result<Response> {
    let intent = request.intent("release")?;
    let lot = request.required("id")?;
    let stage = request.required("stage")?;
    let released = request.app.writing(|store| release::release(store, &intent, lot, stage, None))?;

    let mut lines = vec![t!("cli.released", stage = released.stage, lot)];
    lines.extend(released.warnings);
    Ok(go_to_subject(request, lot, lines))
}

/// Accepts a lot. Its report is not signed, since the server holds no key.
pub fn accept(request: &Request) -> Result<Response> {
    let intent = request.intent("accept")?;
    let lot = request.required("id")?;
    let accepted = request.app.writing(|store| accept::accept(store, &intent, lot, request.lang, None))?;

    let made = accepted.acceptance.made;
    Ok(go_to_subject(request, lot, vec![t!("finding.accepted", by = made.by, at = made.at)]))
}

/// Withdraws a lot's acceptance.
pub fn reopen(request: &Request) -> Result<Response> {
    let intent = intent_with_reason(request, "reopen")?;
    let lot = request.required("id")?;
    request.app.writing(|store| accept::reopen(store, &intent, lot))?;
    Ok(go_to_subject(request, lot, vec![t!("cli.reopened", lot)]))
}

fn intent_with_reason(request: &Request, action: &'static str) -> Result<Intent> {
    request.required("reason")?;
    request.intent(action)
}

/// The form's fields that are columns of this ledger and are filled in.
fn filled_cells(request: &Request, kind: Kind) -> Cells {
    let mut cells = Cells::new();
    for column in kind.columns() {
        if column.name != Col::Ordinal
            && let Some(text) = request.field(column.name.name())
        {
            cells.push((column.name, text.to_owned()));
        }
    }
    cells
}

fn answer_lines(answer: &Answer) -> Vec<Text> {
    let dry_run = false;
    let mut lines = vec![answer.imported.outcome(dry_run)];
    lines.extend(answer.lines().into_iter().map(|line| line.text));
    lines
}

/// Goes on to a page of this site, which will show these lines once.
fn go_to(request: &Request, target: &str, lines: Vec<Text>) -> Response {
    if let Some(session) = request.session() {
        request.app.sessions.leave_flash(&session.cookie, lines);
    }
    redirect(target)
}

fn go_to_subject(request: &Request, subject: &str, lines: Vec<Text>) -> Response {
    go_to(request, &format!("/lot?id={}", encoded(subject)), lines)
}

fn go_to_ncr(request: &Request, state: &NcrState) -> Response {
    let one = &state.nonconformance;
    go_to_subject(request, &one.subject, vec![one.summary()])
}
