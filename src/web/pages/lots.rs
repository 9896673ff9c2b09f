//! The board, a lot's page, and the inspector's page for it.

use crate::{
    error::Result,
    model::{Col, DeliveryId, Nonconformance, Status, Text, Word, ledger::Kind},
    report,
    rules::{Assessment, Finding, Item, pack::ValueKind},
    web::{
        request::{Request, encoded, redirect},
        views::page,
    },
    workflow::{
        inspect::board::{self, StageState},
        snapshot::{Snapshot, Subject, access::Permission},
    },
};
use axum::response::Response;
use serde_json::{Value, json};

fn page_number(request: &Request) -> i64 {
    request.number("page").unwrap_or(0).clamp(0, 1 << 30)
}

fn stage(request: &Request, snapshot: &Snapshot, state: &StageState) -> Value {
    json!({ "id": state.id, "name": request.say(snapshot.registry.stage_name(&state.id)), "status": state.status.id(), "released": state.released, "awaits": state.awaits_release })
}

pub fn board(request: &Request) -> Result<Response> {
    let context = request.app.with_snapshot(|snapshot| {
        let (cards, more) = crate::workflow::inspect::board::board(&snapshot, request.raw("q").trim(), page_number(request))?;
        let cards = cards.iter().map(|card| json!({
            "id": card.lot.id, "name": card.lot.name, "type": card.lot.lot_type.id(), "verdict": card.verdict.id(),
            "standing": card.standing.as_ref().map(|text| request.say(text)), "open": card.open_nonconformances,
            "stages": card.stages.iter().map(|state| stage(request, snapshot, state)).collect::<Value>(),
            "failing": request.all(&card.failing), "steam": card.steam.as_ref().map(|text| request.say(text)),
        }));
        Ok(json!({ "cards": cards.collect::<Value>(), "more": more, "page": page_number(request), "q": request.raw("q") }))
    })?;
    page(request, "board", context)
}

pub fn deliveries(request: &Request) -> Result<Response> {
    let rows = request.app.with_snapshot(|snapshot| {
        let row = |id: &String| {
 let (judged, used_by) = (snapshot.delivery(&DeliveryId::new(id))?, snapshot.reader.lots_naming(id)?);
            let delivery = &judged.records.delivery;
            Ok(json!({ "id": id, "material": delivery.material.id(), "supplier": delivery.supplier, "verdict": judged.assessment.verdict.id(), "used_by": used_by }))
        };
        snapshot.reader.ids(Kind::Deliveries)?.iter().rev().map(row).collect::<Result<Value>>()
    })?;
    page(request, "deliveries", json!({ "rows": rows }))
}

/// Where a QR label leads: an inspector to record, and others to look.
pub fn scanned(request: &Request) -> Result<Response> {
    let inspects = request.visitor.as_ref().is_some_and(|visitor| !visitor.account.role.may(Permission::Audit));
    Ok(redirect(&format!("/{}?id={}", if inspects { "record" } else { "lot" }, encoded(request.raw("id")))))
}

fn nonconformance(request: &Request, snapshot: &Snapshot, one: &Nonconformance) -> Value {
    let steps = one.resolutions.iter().map(|step| {
        Text::list([
            Text::list([step.remedy]),
            Text::same(&step.made.by),
            Text::list([step.made.at]),
            Text::list(&step.made.reason),
        ])
    });
    json!({
        "id": one.id(), "number": one.number, "subject": one.subject, "description": one.description, "state": request.say(one.state()),
        "item": request.say(one.item.as_ref().map_or_else(|| t!("report.event"), |item| snapshot.registry.item_name(item))),
        "opened": request.say(Text::list([Text::same(&one.opened.by), Text::list([one.at])])), "steps": request.all(steps),
        "open": one.closed.is_none(), "closable": one.item.is_none() || one.remedy().is_some(),
    })
}

pub fn nonconformances(request: &Request) -> Result<Response> {
    let all = request.app.with_snapshot(|snapshot| {
        let mut all = snapshot.reader.nonconformances(None)?;
        all.sort_by_key(|one| (one.closed.is_some(), -one.number));
        Ok(all.iter().map(|one| nonconformance(request, snapshot, one)).collect::<Value>())
    })?;
    page(request, "nonconformances", json!({ "all": all }))
}

fn finding(request: &Request, finding: &Finding) -> Value {
    let points = finding.points.iter().map(|point| json!({
        "shown": request.say(&point.shown), "label": request.say(&point.label), "status": point.status.id(), "counted": point.counted, "records": point.records,
    }));
    json!({
        "id": finding.rule.id, "name": request.say(&finding.rule.name), "status": finding.status.id(), "counts": request.say(finding.counts()),
        "basis": request.say(finding.basis()), "message": request.say(finding.message()), "points": points.collect::<Value>(),
        "working": request.all(&finding.working), "unmet": finding.status >= Status::Incomplete, "due": finding.is_due(),
    })
}

fn heading(request: &Request, subject: &Subject, assessment: &Assessment) -> Value {
    let name = if let Subject::Lot(lot) = subject { lot.name.as_deref() } else { None };
    json!({
        "id": assessment.id, "name": name, "type": request.say(assessment.subject_type), "verdict": assessment.verdict.id(),
        "is_lot": matches!(subject, Subject::Lot(_)), "tally": request.say(assessment.tally()), "accepted": assessment.acceptance.is_some(),
        "signed": assessment.acceptance.as_ref().is_some_and(|one| one.signature.is_some()), "overturned": assessment.is_overturned(),
        "standing": assessment.standing().map(|text| request.say(text)),
    })
}

pub fn subject(request: &Request) -> Result<Response> {
    let context = request.app.with_snapshot(|snapshot| {
        let subject = snapshot.subject(request.required("id")?)?;
        let (assessment, charts, unmet) = match &subject {
            Subject::Lot(lot) => snapshot.with_lot(lot, |case, assessment| {
                let (charts, unmet) = (report::svg::charts(&crate::workflow::publish::report::issue(&snapshot, request.lang)?, case, &assessment), crate::workflow::snapshot::blockers::acceptance_blockers(&snapshot, lot, &assessment, request.user())?);
                Ok((assessment, charts, unmet))
            })?,
            Subject::Delivery(_) => (snapshot.assess(&subject)?, Vec::new(), Vec::new()),
        };
        let proceedings = snapshot.reader.proceedings(subject.id())?;
        let stages = board::stages(&assessment, &proceedings).into_iter().zip(assessment.stages()).map(|(state, findings)| {
            let mut stage = stage(request, snapshot, &state);
            stage["findings"] = findings.iter().map(|one| finding(request, one)).collect();
            stage["release"] = proceedings.release(&state.id).map(|one| request.say(Text::list([Text::same(&one.made.by), Text::list([one.at])]))).into();
            stage
        });
        let attachments = snapshot.reader.attachments(Some(subject.id()))?.into_iter().map(|one| json!({ "record": one.record, "name": one.name, "note": one.note, "by": one.made.by, "at": request.say(one.made.at) }));
        Ok(json!({
            "lot": heading(request, &subject, &assessment), "stages": stages.collect::<Value>(), "remarks": request.all(&assessment.remarks),
            "charts": charts.iter().map(|(title, svg)| json!({ "title": request.say(title), "svg": svg })).collect::<Value>(), "unmet": request.all(&unmet),
            "nonconformances": proceedings.nonconformances.iter().map(|one| nonconformance(request, snapshot, one)).collect::<Value>(), "attachments": attachments.collect::<Value>(),
        }))
    })?;
    page(request, "lot", context)
}

/// One thing that can be typed, with all that the page needs to take it while offline.
fn item(request: &Request, item: &Item, finding: Option<&Finding>) -> Option<Value> {
    let (rule, quantity) = (item.rule.as_ref()?, &item.quantity);
    let choices: Vec<[String; 2]> = match &quantity.takes {
        ValueKind::YesNo | ValueKind::NumberOrYesNo => {
            ["yes", "no"].map(|id| [id.to_owned(), request.say(crate::model::vocabulary::name("yes_no", id))]).into()
        }
        ValueKind::Scale { prefix, steps } => {
            steps.iter().map(|step| [format!("{prefix}{step}"), format!("{prefix}{step}")]).collect()
        }
        _ => Vec::new(),
    };
    Some(json!({
        "id": quantity.id, "check": rule.id, "name": request.say(&quantity.name), "unit": quantity.unit, "choices": choices,
        "numeric": !matches!(quantity.takes, ValueKind::YesNo | ValueKind::Scale { .. }), "counts": quantity.takes == ValueKind::Count,
        "targeted": rule.method.has_targets(), "paired": rule.method.is_washout(), "checklist": request.all(&rule.checklist),
        "limit": request.say(finding.map_or_else(|| rule.requirement(None), |finding| finding.limit.clone())), "clause": request.say(rule.cited()),
        "how": rule.how.as_ref().map(|how| request.say(how)), "due": finding.is_some_and(Finding::is_due),
        "status": finding.map(|finding| finding.status.id()), "taken": finding.map(|finding| request.say(finding.counts())),
    }))
}

pub fn record(request: &Request) -> Result<Response> {
    let context = request.app.with_snapshot(|snapshot| {
        let subject = snapshot.subject(request.required("id")?)?;
        let (assessment, outlook) = snapshot.look_ahead(&subject)?;
        let stage = |id: &String| {
            let items = snapshot.registry.items.iter().filter_map(|one| {
                let rule = one.rule.as_ref().filter(|rule| one.measured && rule.stage == *id && assessment.applied.iter().any(|applied| std::sync::Arc::ptr_eq(applied, rule)))?;
                item(request, one, assessment.findings.iter().find(|finding| finding.rule.id == rule.id)).filter(|_| !rule.method.sums_truck_loads())
            });
            let (needed, optional): (Vec<Value>, Vec<Value>) = items.partition(|item| !item["status"].is_null());
            let due = needed.iter().filter(|item| item["due"] == true).count();
            (needed.len() + optional.len() > 0).then(|| json!({ "name": request.say(snapshot.registry.stage_name(id)), "needed": needed, "optional": optional, "due": due }))
        };
        let mut ids: Vec<&String> = assessment.applied.iter().map(|rule| &rule.stage).collect();
        ids.dedup();
        let batches = snapshot.reader.rows(Kind::Batches, &[(Col::Lot, Some(subject.id()))])?;
        Ok(json!({
            "lot": heading(request, &subject, &assessment), "outlook": request.all(outlook.lines()), "stages": ids.into_iter().filter_map(stage).collect::<Value>(),
            "batches": batches.iter().rev().map(|stored| stored.row.text(Col::Batch)).collect::<Value>(),
            "batch_inputs": request.inputs(Kind::Batches, &[Col::Batch, Col::VolumeM3, Col::Shift, Col::MixedAt, Col::PlacedAt, Col::Truck, Col::Deliveries]),
            "specimen_inputs": request.inputs(Kind::Specimens, &[Col::Group, Col::Test, Col::Purpose, Col::Batch, Col::CastAt, Col::TestedAt]),
            "curing_inputs": request.inputs(Kind::Curing, &[Col::Sensor, Col::TemperatureC, Col::HumidityPct, Col::AmbientC]),
        }))
    })?;
    page(request, "record", context)
}
