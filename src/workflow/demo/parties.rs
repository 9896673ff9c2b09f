//! One made-up girder between the contractor and the supervisor, from its self-inspection to its certificate.

use super::story::{INSPECTOR, SUPERVISOR, by, readings, time};
use crate::{
    error::Result,
    model::{Col, Lang, Party, Remedy, Word, ledger::Kind},
    store::Store,
    workflow::{
        decide::{
            accept, certificate,
            ncr::{self, NcrDecision},
            release, request,
        },
        record::log,
    },
};

const GIRDER: &str = "G4";
/// The stage that is returned, and its item that is reworked.
const STAGE: &str = "geometry";
const ITEM: &str = "geometry.flatness";

/// When each stage before that was released on paper.
const RELEASES: [(&str, &str); 7] = [
    ("materials", "2026-05-20 09:00"),
    ("formwork", "2026-05-21 07:00"),
    ("placing", "2026-05-21 16:00"),
    ("demoulding", "2026-05-22 14:00"),
    ("prestressing", "2026-05-23 15:00"),
    ("curing", "2026-05-26 16:00"),
    ("strength", "2026-06-04 08:30"),
];

pub(super) fn tell(store: &Store) -> Result<()> {
    let entering = by("release", SUPERVISOR, "2026-06-08 08:00")?;
    for (stage, at) in RELEASES {
        release::release(store, &entering, GIRDER, stage, Some(time(at)?))?;
    }
    let ncr_number = return_and_rework(store)?;

    request::open(store, &by("request open", INSPECTOR, "2026-06-09 09:30")?, GIRDER, STAGE, None)?;
    spot_check(store)?;
    ncr::close(store, &by("ncr close", SUPERVISOR, "2026-06-09 14:20")?, ncr_number)?;
    for stage in [STAGE, "lifting"] {
        release::release(store, &by("release", SUPERVISOR, "2026-06-09 14:30")?, GIRDER, stage, None)?;
    }

    accept::accept(store, &by("accept", SUPERVISOR, "2026-06-09 15:00")?, GIRDER, Lang::Zh, None)?;
    let issuing = by("certificate", SUPERVISOR, "2026-06-09 15:10")?.because(Some("同意计量 Agreed for payment"))?;
    certificate::issue(store, &issuing, GIRDER, Lang::Zh)?;
    Ok(())
}

/// The contractor asks though one place is out of limits. Returns the number of the non-conformance.
fn return_and_rework(store: &Store) -> Result<i64> {
    let rough = readings(GIRDER, ITEM, "P3", &["6.5"]);
    log::record(store, &by("log", INSPECTOR, "2026-06-08 09:00")?, Kind::Measurements, vec![rough])?;
    let asked = request::open(store, &by("request open", INSPECTOR, "2026-06-08 09:30")?, GIRDER, STAGE, None)?;

    let found = "P3 处有模板接缝凸棱 A ridge from a form's joint at P3";
    let returning = by("request return", SUPERVISOR, "2026-06-08 14:00")?.because(Some(found))?;
    request::send_back(store, &returning, asked.request.number, None)?;
    let opening = by("ncr open", SUPERVISOR, "2026-06-08 14:05")?;
    let number = ncr::open(store, &opening, GIRDER, Some(ITEM), found, None)?.nonconformance.number;

    let resolving = by("ncr resolve", INSPECTOR, "2026-06-09 08:30")?.because(Some("已打磨 Ground flat"))?;
    let rework = NcrDecision { remedy: Remedy::Rework, records: Vec::new(), approval: None };
    ncr::resolve(store, &resolving, number, &rework)?;
    let ground = readings(GIRDER, ITEM, "P3", &["2.4"]);
    log::record(store, &by("log", INSPECTOR, "2026-06-09 09:00")?, Kind::Measurements, vec![ground])?;
    Ok(number)
}

fn spot_check(store: &Store) -> Result<()> {
    let mut rows = vec![
        readings(GIRDER, ITEM, "P3", &["2.6"]),
        readings(GIRDER, "geometry.wall", "P2", &["82"]),
        readings(GIRDER, "geometry.height", "P4", &["1201"]),
    ];
    for row in &mut rows {
        row.extend([(Col::Party, Party::Supervisor.id().to_owned()), (Col::Inspector, SUPERVISOR.to_owned())]);
    }
    log::record(store, &by("log", SUPERVISOR, "2026-06-09 14:00")?, Kind::Measurements, rows)?;
    Ok(())
}
