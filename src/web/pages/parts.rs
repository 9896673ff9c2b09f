//! What more than one page shows.

use crate::{
    model::{Moment, Text, Word, ledger::Kind},
    rules::{Assessment, Registry},
    web::request::Request,
    workflow::{
        inspect::{audit::Lead, board::StageState},
        snapshot::Subject,
    },
};
use serde::Serialize;

/// The top of a lot's or a delivery's page.
#[derive(Serialize)]
pub struct HeadingView {
    id: String,
    name: Option<String>,
    r#type: String,
    verdict: &'static str,
    /// False for a delivery.
    is_lot: bool,
    tally: String,
    accepted: bool,
    /// True if the report that was issued has a signature.
    signed: bool,
    /// True if it was accepted, and no longer passes.
    overturned: bool,
    /// Who accepted it, and when. None unless an acceptance is in force.
    standing: Option<String>,
}

impl HeadingView {
    pub fn new(request: &Request, subject: &Subject, assessment: &Assessment) -> HeadingView {
        let lot = match subject {
            Subject::Lot(lot) => Some(lot),
            Subject::Delivery(_) => None,
        };
        let acceptance = assessment.acceptance.as_ref();
        HeadingView {
            id: assessment.id.clone(),
            name: lot.and_then(|lot| lot.name.clone()),
            r#type: request.say(assessment.subject_type),
            verdict: assessment.verdict.id(),
            is_lot: lot.is_some(),
            tally: request.say(assessment.tally()),
            accepted: acceptance.is_some(),
            signed: acceptance.is_some_and(|acceptance| acceptance.signature.is_some()),
            overturned: assessment.is_overturned(),
            standing: assessment.standing().map(|text| request.say(text)),
        }
    }
}

/// Where one stage of the work stands.
#[derive(Serialize)]
pub struct StageView {
    id: String,
    name: String,
    status: &'static str,
    released: bool,
    /// True if it may be released, and has not been.
    awaits: bool,
}

impl StageView {
    pub fn new(request: &Request, registry: &Registry, state: &StageState) -> StageView {
        StageView {
            id: state.id.clone(),
            name: request.say(registry.stage_name(&state.id)),
            status: state.status.id(),
            released: state.released,
            awaits: state.awaits_release,
        }
    }
}

/// One thing for an auditor to look into.
#[derive(Serialize)]
pub struct LeadView {
    subject: String,
    kind: &'static str,
    evidence: String,
}

impl LeadView {
    pub fn new(request: &Request, lead: &Lead) -> LeadView {
        LeadView { subject: lead.subject.clone(), kind: lead.kind.id(), evidence: request.say(lead.evidence()) }
    }
}

/// Who did something, and when.
pub fn by_and_at(by: &str, at: Moment) -> Text {
    Text::list([Text::same(by), Text::of(at)])
}

/// The id of every ledger, for a list to choose from.
pub fn ledger_ids() -> Vec<&'static str> {
    Kind::ALL.iter().map(|kind| kind.id()).collect()
}
