//! Non-conformances and abnormal events (GDJTG/T A01-2015 10.4.2, 10.4.3): opened, resolved, closed.

use super::rework;
use crate::{
    error::Result,
    intake::Input,
    model::{
        Evidence, Filing, Moment, Nonconformance, RecordId, Remedy, RuleId, Status, Supersession, Text,
        text::suggestion,
    },
    rules::{Assessment, Finding, Registry},
    store::{Intent, NcrStep, Reader, Store, Writer},
    workflow::{
        record::attach,
        snapshot::{
            Snapshot,
            access::{self, Permission},
        },
    },
};

/// The designer's approval of a remedy.
pub enum Approval {
    /// An attachment that the subject has already.
    Attached(RecordId),
    /// A file to attach with the resolution.
    File(Input),
}

/// How a non-conformance is to be resolved.
pub struct NcrDecision {
    pub remedy: Remedy,
    /// What a rework or a retest takes out; by default, what does not conform.
    pub records: Vec<RecordId>,
    /// A concession must have one.
    pub approval: Option<Approval>,
}

impl NcrDecision {
    /// True for a rework and a retest, which need no supervisor.
    fn takes_records_out(&self) -> bool {
        matches!(self.remedy, Remedy::Rework | Remedy::Retest)
    }
}

/// A non-conformance as it now stands, with its check.
pub struct NcrState {
    pub nonconformance: Nonconformance,
    /// None for an abnormal event, and for a check that has nothing left to judge.
    pub finding: Option<Finding>,
}

fn state_of(reader: Reader, number: i64) -> Result<NcrState> {
    let found = reader.nonconformances(None)?.into_iter().find(|ncr| ncr.number == number);
    let nonconformance = found.ok_or_else(|| t!("input.no_ncr", number))?;
    let snapshot = Snapshot::new(reader)?;
    let assessment = snapshot.assess(&snapshot.subject(&nonconformance.subject)?)?;
    let finding = assessment.findings.into_iter().find(|finding| nonconformance.is_on(&finding.rule.id));
    Ok(NcrState { nonconformance, finding })
}

fn still_open(reader: Reader, number: i64) -> Result<NcrState> {
    let state = state_of(reader, number)?;
    if let Some(closed) = &state.nonconformance.closed {
        return Err(t!("input.ncr_closed", number, by = closed.by, at = closed.at).into());
    }
    Ok(state)
}

/// Opens one on a check that fails or is incomplete; or, with no item, an abnormal event. With no `at`, it is now.
pub fn open(
    store: &Store,
    intent: &Intent,
    subject: &str,
    item: Option<&str>,
    description: &str,
    at: Option<Moment>,
) -> Result<NcrState> {
    let description = description.trim();
    if description.is_empty() {
        return Err(t!("input.no_description").into());
    }
    store.write(intent, |writer| {
        access::allow(writer, Permission::Record)?;
        let snapshot = Snapshot::new(writer.reader())?;
        let assessment = snapshot.assess(&snapshot.subject(subject)?)?;
        let rule = match item {
            Some(typed) => Some(unmet_check(&snapshot, &assessment, typed)?.as_str()),
            None => None,
        };

        let number = writer.nonconformance(&assessment.id, rule, at.unwrap_or(writer.now()), description)?;
        state_of(writer.reader(), number)
    })
}

/// The check that `typed` names, if it is unmet and has no open non-conformance.
fn unmet_check<'a>(snapshot: &Snapshot, assessment: &'a Assessment, typed: &str) -> Result<&'a RuleId> {
    let finding = named_check(&snapshot.registry, assessment, typed)?;
    let rule = &finding.rule.id;
    let proceedings = snapshot.reader.proceedings(&assessment.id)?;
    if let Some(ncr) = proceedings.open().find(|ncr| ncr.is_on(rule)) {
        return Err(t!("input.ncr_exists", ncr = ncr.id()).into());
    }
    if !finding.is_unmet() {
        return Err(t!("input.ncr_needless", item = rule).into());
    }
    Ok(rule)
}

fn named_check<'a>(registry: &Registry, assessment: &'a Assessment, typed: &str) -> Result<&'a Finding, Text> {
    let named: Vec<&RuleId> = registry.spelled(typed).filter_map(|item| Some(&item.rule.as_ref()?.id)).collect();
    if let Some(finding) = assessment.findings.iter().find(|finding| named.contains(&&finding.rule.id)) {
        return Ok(finding);
    }
    let spellings = assessment.findings.iter().flat_map(|finding| [finding.rule.id.as_str(), &finding.rule.name.zh]);
    Err(Text::sentences([t!("input.no_check", subject = assessment.id, typed), suggestion(typed, spellings)]))
}

/// Records a remedy, for the reason in `intent`. It takes the place of any earlier one.
pub fn resolve(store: &Store, intent: &Intent, number: i64, decision: &NcrDecision) -> Result<NcrState> {
    store.write(intent, |writer| {
        let needs = if decision.takes_records_out() { Permission::Record } else { Permission::Supervise };
        access::allow(writer, needs)?;
        let state = still_open(writer.reader(), number)?;
        ensure_resolvable(writer, &state, decision)?;

        let ncr = &state.nonconformance;
        let mut step = NcrStep {
            remedy: Some(decision.remedy),
            status: Some(Status::Pass),
            approval: keep_approval(writer, ncr, decision)?,
            ..NcrStep::default()
        };
        let at_fault = state.finding.as_ref().map(Finding::at_fault).unwrap_or_default();
        if let Some(finding) = &state.finding {
            step.status = Some(finding.status_before_remedy.unwrap_or(finding.status));
            if decision.takes_records_out() {
                (step.points, step.spot_points) = take_out(writer, ncr, finding, &decision.records)?;
            } else if decision.remedy == Remedy::Concession {
                step.points = finding.gaps();
                step.conceded = &at_fault;
            }
        }

        writer.step(ncr, &step)?;
        state_of(writer.reader(), number)
    })
}

fn ensure_resolvable(writer: &Writer, state: &NcrState, decision: &NcrDecision) -> Result<()> {
    // A supervisor's concession or rejection is not for an inspector to lift.
    if matches!(state.nonconformance.remedy(), Some(Remedy::Concession | Remedy::Rejection)) {
        access::allow(writer, Permission::Supervise)?;
    }
    let may_name_records = decision.takes_records_out() && state.finding.is_some();
    if !decision.records.is_empty() && !may_name_records {
        return Err(t!("input.records_needless").into());
    }
    if state.nonconformance.item.is_none() && decision.remedy == Remedy::Rejection {
        return Err(t!("input.reject_event").into());
    }
    Ok(())
}

/// The record of the decision's approval, which is attached if it is a file. None if it has and needs none.
fn keep_approval(writer: &mut Writer, ncr: &Nonconformance, decision: &NcrDecision) -> Result<Option<RecordId>> {
    let attached = writer.reader().attachments(Some(&ncr.subject))?;
    match &decision.approval {
        Some(Approval::File(input)) => {
            let filing = Filing { kind: Some(Evidence::Approval), ..Filing::default() };
            let record = attach::keep(writer, &ncr.subject, input, Some(&ncr.id()), &filing)?.record;
            Ok(Some(record))
        }
        Some(Approval::Attached(record)) if attached.iter().any(|one| one.record == *record) => Ok(Some(*record)),
        None if decision.remedy != Remedy::Concession => Ok(None),
        _ => Err(t!("input.no_approval", subject = ncr.subject).into()),
    }
}

/// Withdraws the reworked records, and returns how many points they were: the contractor's, and the supervisor's.
fn take_out(writer: &mut Writer, ncr: &Nonconformance, finding: &Finding, named: &[RecordId]) -> Result<(u64, u64)> {
    let taken_out = rework::taken_out(writer.reader(), &ncr.subject, finding, named)?;
    for stored in &taken_out.records {
        writer.withdraw(stored, Supersession::Reworked)?;
    }
    Ok((taken_out.points, taken_out.spot_points))
}

/// Closes one once its check no longer stands in the way, or its subject is rejected.
pub fn close(store: &Store, intent: &Intent, number: i64) -> Result<NcrState> {
    store.write(intent, |writer| {
        access::allow(writer, Permission::Supervise)?;
        let state = still_open(writer.reader(), number)?;
        ensure_closable(&state, intent)?;

        writer.step(&state.nonconformance, &NcrStep::default())?;
        state_of(writer.reader(), number)
    })
}

fn ensure_closable(state: &NcrState, intent: &Intent) -> Result<(), Text> {
    let ncr = &state.nonconformance;
    let is_event = ncr.item.is_none();
    if !is_event && ncr.remedy().is_none() {
        return Err(t!("input.ncr_unresolved", ncr = ncr.id()));
    }
    if let Some(finding) = &state.finding
        && finding.is_unmet()
        && ncr.remedy() != Some(Remedy::Rejection)
    {
        return Err(t!("input.ncr_unmet", ncr = ncr.id(), status = finding.status, message = finding.message()));
    }
    // An event that needed no remedy is closed with a word on its effect.
    if is_event && ncr.remedy().is_none() && intent.reason.is_none() {
        return Err(t!("input.no_impact"));
    }
    Ok(())
}
