//! Non-conformances and abnormal events (GDJTG/T A01-2015 10.4.2, 10.4.3): opened, resolved, closed.

use crate::{
    error::Result,
    intake::Input,
    model::{
        Col, Moment, Nonconformance, RecordId, Remedy, Status, Supersession, Text,
        ledger::{Kind, Stored},
        text::suggestion,
    },
    rules::{Assessment, Finding},
    store::{Intent, Reader, Step, Store, Writer},
    workflow::{
        record::attach,
        snapshot::{
            Snapshot,
            access::{Permission, allow},
        },
    },
};
use std::collections::BTreeSet;

pub enum Approval {
    Attached(RecordId),
    File(Input),
}

pub struct Decision {
    pub remedy: Remedy,
    /// What a rework or a retest takes out; by default, what does not conform.
    pub records: Vec<RecordId>,
    pub approval: Option<Approval>,
}

/// A non-conformance as it now stands, with its check.
pub struct NcrState {
    pub nonconformance: Nonconformance,
    pub finding: Option<Finding>,
}

fn assess(reader: Reader, subject: &str) -> Result<Assessment> {
    let snapshot = Snapshot::new(reader)?;
    snapshot.assess(&snapshot.subject(subject)?)
}

fn standing(reader: Reader, number: i64) -> Result<NcrState> {
    let none = || t!("input.no_ncr", number);
    let nonconformance = reader.nonconformances(None)?.into_iter().find(|one| one.number == number).ok_or_else(none)?;
    let finding = assess(reader, &nonconformance.subject)?
        .findings
        .into_iter()
        .find(|finding| Some(&finding.rule.id) == nonconformance.item.as_ref());
    Ok(NcrState { nonconformance, finding })
}

fn still_open(reader: Reader, number: i64) -> Result<NcrState> {
    let standing = standing(reader, number)?;
    match &standing.nonconformance.closed {
        Some(closed) => Err(t!("input.ncr_closed", number, by = closed.by, at = closed.at).into()),
        None => Ok(standing),
    }
}

/// On a check that fails or is incomplete; or, with no item, an abnormal event.
pub fn open(
    store: &Store,
    intent: &Intent,
    subject: &str,
    item: Option<&str>,
    description: &str,
    at: Option<Moment>,
) -> Result<NcrState> {
    if description.trim().is_empty() {
        return Err(t!("input.no_description").into());
    }
    store.write(intent, |writer| {
        allow(writer, Permission::Record)?;
        let (reader, snapshot) = (writer.reader(), Snapshot::new(writer.reader())?);
        let assessment = snapshot.assess(&snapshot.subject(subject)?)?;
        let check = |typed: &str| -> Result<&str> {
            let named: Vec<&str> =
                snapshot.registry.spelled(typed).filter_map(|item| Some(item.rule.as_ref()?.id.as_str())).collect();
            let finding =
                assessment.findings.iter().find(|finding| named.contains(&finding.rule.id.as_str())).ok_or_else(
                    || {
                        let near = suggestion(
                            typed,
                            assessment
                                .findings
                                .iter()
                                .flat_map(|finding| [finding.rule.id.as_str(), &finding.rule.name.zh]),
                        );
                        Text::sentences([t!("input.no_check", subject = assessment.id, typed), near])
                    },
                )?;
            let (item, known) = (finding.rule.id.as_str(), reader.proceedings(&assessment.id)?);
            match known.open().find(|one| one.item.as_deref() == Some(item)) {
                Some(one) => Err(t!("input.ncr_exists", ncr = one.id()).into()),
                None if finding.status < Status::Incomplete => Err(t!("input.ncr_needless", item).into()),
                None => Ok(item),
            }
        };
        let number = writer.nonconformance(
            &assessment.id,
            item.map(check).transpose()?,
            at.unwrap_or(writer.now()),
            description.trim(),
        )?;
        standing(reader, number)
    })
}

/// `intent` has the reason.
pub fn resolve(store: &Store, intent: &Intent, number: i64, decision: &Decision) -> Result<NcrState> {
    store.write(intent, |writer| {
        allow(
            writer,
            if matches!(decision.remedy, Remedy::Rework | Remedy::Retest) {
                Permission::Record
            } else {
                Permission::Supervise
            },
        )?;
        let NcrState { nonconformance: one, finding } = still_open(writer.reader(), number)?;
        // A supervisor's concession or rejection is not for an inspector to lift.
        if matches!(one.remedy(), Some(Remedy::Concession | Remedy::Rejection)) {
            allow(writer, Permission::Supervise)?;
        }
        let reworks = matches!(decision.remedy, Remedy::Rework | Remedy::Retest);
        if !decision.records.is_empty() && (!reworks || finding.is_none()) {
            return Err(t!("input.records_needless").into());
        } else if one.item.is_none() && decision.remedy == Remedy::Rejection {
            return Err(t!("input.reject_event").into());
        }
        let status =
            finding.as_ref().map_or(Status::Pass, |finding| finding.status_before_remedy.unwrap_or(finding.status));
        let mut step = Step {
            remedy: Some(decision.remedy),
            status: Some(status),
            approval: approval(writer, &one, decision)?,
            ..Step::default()
        };
        let at_fault = finding.as_ref().map(Finding::at_fault).unwrap_or_default();
        match &finding {
            Some(finding) if reworks => {
                let (records, points) = taken_out(writer.reader(), &one, finding, &decision.records)?;
                records.iter().try_for_each(|stored| writer.withdraw(stored, Supersession::Reworked))?;
                step.points = points;
            }
            Some(finding) if decision.remedy == Remedy::Concession => {
                (step.points, step.conceded) = (finding.missing, &at_fault)
            }
            _ => {}
        }
        writer.step(&one, &step)?;
        standing(writer.reader(), number)
    })
}

fn approval(writer: &mut Writer, of: &Nonconformance, decision: &Decision) -> Result<Option<RecordId>> {
    let attached = writer.reader().attachments(Some(&of.subject))?;
    match &decision.approval {
        Some(Approval::File(input)) => Ok(Some(attach::one(writer, &of.subject, input, Some(&of.id()))?.0)),
        Some(Approval::Attached(record)) if attached.iter().any(|one| one.record == *record) => Ok(Some(*record)),
        None if decision.remedy != Remedy::Concession => Ok(None),
        _ => Err(t!("input.no_approval", subject = of.subject).into()),
    }
}

/// The records that leave the evaluation, and how many points they were. A group, a pair or a sensor's log goes
/// whole, since what was left of it could hide the fault.
fn taken_out(reader: Reader, of: &Nonconformance, finding: &Finding, named: &[RecordId]) -> Result<(Vec<Stored>, u64)> {
    let chosen: BTreeSet<RecordId> =
        if named.is_empty() { &finding.records[..] } else { named }.iter().copied().collect();
    let foreign = |record: &RecordId| t!("input.not_its_record", record);
    if finding.rule.method.reads_curing_log() {
        let log = reader.rows(Kind::Curing, &[(Col::Lot, Some(&of.subject))])?;
        if let Some(record) = named.iter().find(|record| !log.iter().any(|stored| stored.record == **record)) {
            return Err(foreign(record).into());
        }
        let sensors: BTreeSet<String> = log
            .iter()
            .filter(|stored| named.is_empty() || chosen.contains(&stored.record))
            .map(|stored| stored.row.text(Col::Sensor).to_owned())
            .collect();
        return Ok((
            log.into_iter().filter(|stored| sensors.contains(stored.row.text(Col::Sensor))).collect(),
            sensors.len() as u64,
        ));
    }
    if let Some(record) = named.iter().find(|record| !finding.points.iter().any(|point| point.records.contains(record)))
    {
        return Err(foreign(record).into());
    }
    let (mut records, mut points) = (Vec::<Stored>::new(), 0);
    for point in finding.points.iter().filter(|point| point.records.iter().any(|record| chosen.contains(record))) {
        let stored: Vec<Stored> =
            point.records.iter().filter_map(|record| reader.record(*record).transpose()).collect::<Result<_>>()?;
        let readings: Vec<Stored> = stored
            .into_iter()
            .filter(|one| matches!(one.row.kind, Kind::Measurements | Kind::Specimens | Kind::Curing))
            .collect();
        points += u64::from(point.counted && !readings.is_empty() && finding.rule.method.takes_fresh_points());
        records.extend(readings);
    }
    records.sort_by_key(|stored| stored.record);
    records.dedup_by_key(|stored| stored.record);
    Ok((records, points))
}

/// Once its check no longer stands in the way, or its subject is rejected.
pub fn close(store: &Store, intent: &Intent, number: i64) -> Result<NcrState> {
    store.write(intent, |writer| {
        allow(writer, Permission::Supervise)?;
        let NcrState { nonconformance: one, finding } = still_open(writer.reader(), number)?;
        let unmet =
            finding.filter(|finding| finding.status >= Status::Incomplete && one.remedy() != Some(Remedy::Rejection));
        if one.item.is_some() && one.remedy().is_none() {
            return Err(t!("input.ncr_unresolved", ncr = one.id()).into());
        } else if let Some(finding) = unmet {
            return Err(
                t!("input.ncr_unmet", ncr = one.id(), status = finding.status, message = finding.message()).into()
            );
        } else if one.item.is_none() && one.remedy().is_none() && intent.reason.is_none() {
            return Err(t!("input.no_impact").into());
        }
        writer.step(&one, &Step::default())?;
        standing(writer.reader(), number)
    })
}
