//! The product's side: a temporary project, and the use cases run on it. An `Err` is the product's refusal.

use super::paper::Time;
use crate::{
    error::Result,
    intake::{Input, Options},
    model::{
        Col, Lang, RecordId, Remedy, Text,
        ledger::{Kind, Stored},
    },
    rules::Assessment,
    store::{Intent, Store},
    workflow::{
        decide::{
            accept, certificate,
            ncr::{self, Approval, NcrDecision},
            release, request,
        },
        inspect::audit::{self, Lead},
        record::{amend, import},
        setup::{
            init::{self, NewProject},
            project::{self, ProjectChanges},
        },
        snapshot::{Snapshot, blockers},
    },
};
use chrono::{FixedOffset, NaiveDate};
use std::{fs, path::PathBuf};
use tempfile::TempDir;

const INSPECTOR: &str = "inspector";
pub const SUPERVISOR: &str = "supervisor";

fn zone() -> FixedOffset {
    FixedOffset::east_opt(8 * 3600).unwrap()
}

/// In memory where the system offers that, since every entry is synchronised in full.
fn folder() -> TempDir {
    TempDir::new_in("/dev/shm").or_else(|_| TempDir::new()).unwrap()
}

fn db_in(folder: &TempDir) -> PathBuf {
    folder.path().join("project.db")
}

fn intent(user: &str, at: Time) -> Intent {
    Intent { at: at.and_local_timezone(zone()).single(), ..Intent::new("simulate", user) }
}

/// The bytes of a project that has no records yet.
pub fn empty_project() -> Vec<u8> {
    let project =
        NewProject { name: "Made up".to_owned(), zone: zone(), contractor: None, supervisor: None, contract: None };
    let begun = NaiveDate::from_ymd_opt(2023, 1, 1).unwrap().and_hms_opt(9, 0, 0).unwrap();
    let folder = folder();
    init::init(&db_in(&folder), project, &intent(SUPERVISOR, begun), |_| Ok(())).unwrap();
    fs::read(db_in(&folder)).unwrap()
}

pub struct Office {
    /// The time that the next entry will have.
    pub now: Time,
    store: Store,
    folder: TempDir,
}

impl Office {
    pub fn open(empty_project: &[u8]) -> Office {
        let folder = folder();
        fs::write(db_in(&folder), empty_project).unwrap();
        Office { now: Time::default(), store: Store::open(&db_in(&folder)).unwrap(), folder }
    }

    fn with_reason(&self, user: &str) -> Intent {
        Intent { reason: Some("a reason".to_owned()), ..intent(user, self.now) }
    }

    pub fn import(&self, files: Vec<Input>) -> Result<()> {
        import::files(&self.store, &intent(INSPECTOR, self.now), &[], files, &Options::default(), &|_, _| {})?;
        Ok(())
    }

    pub fn correct(&self, record: RecordId, column: Col, cell: &str) -> Result<()> {
        let changes = [(column.name().to_owned(), cell.to_owned())];
        amend::correct(&self.store, &self.with_reason(INSPECTOR), record, None, &changes)?;
        Ok(())
    }

    pub fn void(&self, record: RecordId) -> Result<()> {
        amend::void(&self.store, &self.with_reason(INSPECTOR), &[record])?;
        Ok(())
    }

    /// With no item it is an abnormal event. Returns its number.
    pub fn open_ncr(&self, subject: &str, item: Option<&str>) -> Result<i64> {
        let opened = ncr::open(&self.store, &self.with_reason(INSPECTOR), subject, item, "what was seen", None)?;
        Ok(opened.nonconformance.number)
    }

    /// A concession comes with the designer's approval.
    pub fn resolve(&self, number: i64, remedy: Remedy, records: &[RecordId]) -> Result<()> {
        let mut decision = NcrDecision { remedy, records: records.to_vec(), approval: None };
        if remedy == Remedy::Concession {
            let letter = format!("The designer accepts NCR-{number}.");
            decision.approval = Some(Approval::File(Input::held("approval.txt", letter.into_bytes())));
        }
        ncr::resolve(&self.store, &self.with_reason(SUPERVISOR), number, &decision)?;
        Ok(())
    }

    pub fn close(&self, number: i64) -> Result<()> {
        ncr::close(&self.store, &self.with_reason(SUPERVISOR), number)?;
        Ok(())
    }

    pub fn require_spot_checks(&self) -> Result<()> {
        let changes =
            ProjectChanges { spot_key_pct: Some(20), spot_materials_pct: Some(10), ..ProjectChanges::default() };
        project::set(&self.store, &intent(SUPERVISOR, self.now), &changes)?;
        Ok(())
    }

    /// Asks for a stage's inspection and has that returned. Returns how many things stood in the way.
    pub fn ask_and_return(&self, lot: &str, stage: &str) -> Result<usize> {
        let asked = request::open(&self.store, &intent(INSPECTOR, self.now), lot, stage, None)?;
        request::send_back(&self.store, &self.with_reason(SUPERVISOR), asked.request.number, None)?;
        Ok(asked.obstacles.len())
    }

    /// Asks for and releases every stage, accepts the lot with its printed report, and issues its certificate.
    pub fn accept(&self, lot: &str) -> Result<()> {
        let assessment = self.read(|snapshot| snapshot.assess_lot(&snapshot.lot(lot)?))?;
        for stage in assessment.stages() {
            request::open(&self.store, &intent(INSPECTOR, self.now), lot, stage.id, None)?;
            release::release(&self.store, &intent(SUPERVISOR, self.now), lot, stage.id, None)?;
        }
        accept::accept(&self.store, &intent(SUPERVISOR, self.now), lot, Lang::En, None)?;
        certificate::issue(&self.store, &intent(SUPERVISOR, self.now), lot, Lang::En)?;
        Ok(())
    }

    pub fn reopen(&self, lot: &str) -> Result<()> {
        accept::reopen(&self.store, &self.with_reason(SUPERVISOR), lot)
    }

    pub fn read<T>(&self, work: impl FnOnce(&Snapshot) -> Result<T>) -> Result<T> {
        self.store.read(|reader| work(&Snapshot::new(reader)?))
    }

    /// What would keep this user from accepting the lot even if its stages were released.
    pub fn objections(&self, assessment: &Assessment, user: &str) -> Result<Vec<Text>> {
        self.read(|snapshot| {
            let mut lines = blockers::acceptance_blockers(snapshot, &snapshot.lot(&assessment.id)?, assessment, user)?;
            for stage in assessment.stages() {
                let held = t!("input.stage_held", stage = stage.id, name = snapshot.registry.stage_name(stage.id));
                lines.retain(|line| *line != held);
            }
            Ok(lines)
        })
    }

    /// The rows in force that have these cells.
    pub fn rows(&self, kind: Kind, cells: &[(Col, &str)]) -> Result<Vec<Stored>> {
        let filter: Vec<_> = cells.iter().map(|(column, cell)| (*column, Some(*cell))).collect();
        self.store.read(|reader| reader.rows(kind, &filter))
    }

    pub fn leads(&self) -> Result<Vec<Lead>> {
        self.read(audit::audit)
    }

    pub fn entries(&self) -> Result<i64> {
        self.store.read(|reader| Ok(reader.head()?.0.entries))
    }

    /// What `verify` finds wrong.
    pub fn damage(&self) -> Result<Vec<Text>> {
        Ok(Store::verify(&db_in(&self.folder), None)?.faults)
    }
}
