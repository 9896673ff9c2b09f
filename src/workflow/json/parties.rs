//! What `project show`, `request`, `due` and `readings` give.

use super::{
    ncr::{NonconformanceJson, nonconformance},
    plan::{UntestedJson, untested},
    values::{MadeJson, made, number, texts},
};
use crate::{
    model::{Calibration, Col, Lang, LotId, Project, RecordId, Request, Word, time},
    workflow::{
        decide::request::Requested,
        inspect::{
            due::{Due, SpotChecksOwed},
            readings::{Reading, Readings},
        },
    },
};
use serde::Serialize;
use serde_json::Value;

#[derive(Serialize)]
pub struct ProjectJson<'a> {
    id: &'a str,
    name: &'a str,
    zone: String,
    contractor: Option<&'a str>,
    supervisor: Option<&'a str>,
    contract: Option<&'a str>,
    spot_key_pct: u8,
    spot_materials_pct: u8,
    hidden_work_photos: bool,
}

pub fn project(project: &Project) -> ProjectJson<'_> {
    ProjectJson {
        id: &project.id,
        name: &project.name,
        zone: project.zone.to_string(),
        contractor: project.contractor.as_deref(),
        supervisor: project.supervisor.as_deref(),
        contract: project.contract.as_deref(),
        spot_key_pct: project.quotas.key_pct,
        spot_materials_pct: project.quotas.materials_pct,
        hidden_work_photos: project.hidden_work_photos,
    }
}

#[derive(Serialize)]
struct RequestJson<'a> {
    id: String,
    number: i64,
    record: RecordId,
    lot: &'a str,
    stage: &'a str,
    state: &'static str,
    at: String,
    opened: MadeJson<'a>,
    /// These two are none while it waits.
    answered_at: Option<String>,
    answered: Option<MadeJson<'a>>,
}

fn request(one: &Request) -> RequestJson<'_> {
    RequestJson {
        id: one.id(),
        number: one.number,
        record: one.record,
        lot: &one.lot,
        stage: &one.stage,
        state: one.state_id(),
        at: time::stored(one.at),
        opened: made(&one.made),
        answered_at: one.answer.as_ref().map(|answer| time::stored(answer.at)),
        answered: one.answer.as_ref().map(|answer| made(&answer.made)),
    }
}

#[derive(Serialize)]
pub struct RequestsJson<'a> {
    requests: Vec<RequestJson<'a>>,
}

pub fn requests(all: &[Request]) -> RequestsJson<'_> {
    RequestsJson { requests: all.iter().map(request).collect() }
}

/// A request that was just made, with what would keep its stage from being released.
#[derive(Serialize)]
pub struct RequestedJson<'a> {
    #[serde(flatten)]
    request: RequestJson<'a>,
    obstacles: Vec<&'a str>,
}

pub fn requested(one: &Requested, lang: Lang) -> RequestedJson<'_> {
    RequestedJson { request: request(&one.request), obstacles: texts(&one.obstacles, lang) }
}

#[derive(Serialize)]
pub struct DueJson<'a> {
    requests: Vec<RequestJson<'a>>,
    to_release: Vec<ToReleaseJson<'a>>,
    to_accept: &'a [LotId],
    to_certify: &'a [LotId],
    spot_checks: Vec<SpotChecksJson<'a>>,
    nonconformances: Vec<NonconformanceJson<'a>>,
    specimens: Vec<UntestedJson<'a>>,
    calibrations: Vec<CalibrationJson<'a>>,
}

#[derive(Serialize)]
struct ToReleaseJson<'a> {
    lot: &'a str,
    stages: &'a [String],
}

#[derive(Serialize)]
struct SpotChecksJson<'a> {
    subject: &'a str,
    item: &'a str,
    missing: u64,
}

#[derive(Serialize)]
struct CalibrationJson<'a> {
    instrument: &'a str,
    due_on: Option<String>,
}

pub fn due(due: &Due) -> DueJson<'_> {
    DueJson {
        requests: due.requests.iter().map(request).collect(),
        to_release: due.to_release.iter().map(|(lot, stages)| ToReleaseJson { lot, stages }).collect(),
        to_accept: &due.to_accept,
        to_certify: &due.to_certify,
        spot_checks: due.spot_checks.iter().map(spot_checks).collect(),
        nonconformances: due.nonconformances.iter().map(nonconformance).collect(),
        specimens: due.specimens.iter().map(untested).collect(),
        calibrations: due.calibrations.iter().map(calibration).collect(),
    }
}

fn spot_checks(one: &SpotChecksOwed) -> SpotChecksJson<'_> {
    SpotChecksJson { subject: &one.subject, item: &one.item, missing: one.owed }
}

fn calibration(one: &Calibration) -> CalibrationJson<'_> {
    CalibrationJson { instrument: &one.instrument, due_on: one.due_on.map(|day| day.to_string()) }
}

#[derive(Serialize)]
pub struct ReadingsJson<'a> {
    readings: Vec<ReadingJson<'a>>,
    /// How many more would fit, but have no date to hold against the question's.
    undated: usize,
}

#[derive(Serialize)]
struct ReadingJson<'a> {
    record: RecordId,
    /// One of these two is none.
    lot: Option<&'a str>,
    delivery: Option<&'a str>,
    batch: Option<&'a str>,
    item: &'a str,
    location: Option<&'a str>,
    /// A number or a word; null if only a deviation was given.
    value: Value,
    deviation: Value,
    out_of: Value,
    at: Option<String>,
    inspector: &'a str,
    party: &'static str,
    status: &'static str,
    counted: bool,
    limit: &'a str,
}

pub fn readings(readings: &Readings, lang: Lang) -> ReadingsJson<'_> {
    ReadingsJson { readings: readings.found.iter().map(|one| reading(one, lang)).collect(), undated: readings.undated }
}

fn reading(one: &Reading, lang: Lang) -> ReadingJson<'_> {
    let row = &one.row;
    let typed = |text: &str| text.parse().ok().and_then(number).map_or_else(|| text.into(), Value::Number);
    let cell = |column| row.get(column).map_or(Value::Null, typed);
    ReadingJson {
        record: one.record,
        lot: row.get(Col::Lot),
        delivery: row.get(Col::Delivery),
        batch: row.get(Col::Batch),
        item: row.text(Col::Item),
        location: row.get(Col::Location),
        value: cell(Col::Value),
        deviation: cell(Col::Deviation),
        out_of: cell(Col::OutOf),
        at: one.at.map(time::stored),
        inspector: one.inspector(),
        party: one.party.id(),
        status: one.status.id(),
        counted: one.counted,
        limit: one.limit.get(lang),
    }
}
