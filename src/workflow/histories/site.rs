//! The product's side of a history: a temporary project, and the use cases run on it.

use super::ideal::{Action, IdealLot};
use crate::{
    error::Result,
    intake::{Input, Options},
    model::{Col, Lang, RecordId, Remedy, Status, Text, ledger::Kind},
    store::{Intent, Store},
    workflow::{
        decide::{
            accept,
            ncr::{self, NcrDecision},
            release,
        },
        record::{amend, import, log},
        setup::init::{self, NewProject},
        snapshot::Snapshot,
    },
};
use chrono::FixedOffset;
use std::{
    collections::{BTreeMap, HashMap},
    fs,
    path::PathBuf,
};
use tempfile::TempDir;

const LOT: &str = "D1";
const ITEM: &str = "stud.height";
const INSPECTOR: &str = "inspector";
const SUPERVISOR: &str = "supervisor";
/// What the lot's rows in the example ledgers name in their first three columns.
const OWN_IDS: [&str; 7] = ["*", LOT, "DM-01", "ST-01", "RB-01", "F-01", "PRESS-1"];
/// A deck of 100 m² needs no more readings of any item.
const MOST_POINTS: usize = 3;

pub struct Site {
    store: Store,
    /// The site's ledger of stud heights, as it was last imported.
    ledger: String,
    /// The last record of each place, in force or not.
    records: HashMap<usize, RecordId>,
    latest_ncr: i64,
    folder: TempDir,
}

fn db_in(folder: &TempDir) -> PathBuf {
    folder.path().join("project.db")
}

fn by(user: &str) -> Intent {
    Intent::new("test", user)
}

/// The lot's rows of an example ledger, cut down to a deck of 100 m² with no stud heights.
fn example(name: &str) -> Input {
    let text = fs::read_to_string(format!("{}/examples/ledgers/{name}.csv", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let mut lines = text.split_inclusive('\n');
    let mut kept = lines.next().unwrap().to_owned();
    let mut counts: HashMap<&str, usize> = HashMap::new();
    for line in lines {
        let cells: Vec<&str> = line.split(',').collect();
        if !cells[..3].iter().any(|cell| OWN_IDS.contains(cell)) {
            continue;
        }
        if name == "measurements" && cells[0] == LOT {
            let count = counts.entry(cells[3]).or_default();
            *count += 1;
            if cells[3] == ITEM || *count > MOST_POINTS {
                continue;
            }
        }
        kept += &line.replace("D1,deck,STC25,960,", "D1,deck,STC25,100,");
    }
    Input::held(&format!("{name}.csv"), kept.into_bytes())
}

fn import_all(store: &Store, inputs: Vec<Input>) -> Result<()> {
    import::files(store, &by(INSPECTOR), &[], inputs, &Options::default(), &|_, _| {})?;
    Ok(())
}

impl Site {
    /// The lot passes every check but that of its stud heights, and every other stage is released.
    pub fn new() -> Site {
        let folder = TempDir::new().unwrap();
        let project = NewProject {
            name: "Test".to_owned(),
            zone: FixedOffset::east_opt(8 * 3600).unwrap(),
            contractor: None,
            supervisor: None,
            contract: None,
        };
        let ledgers = ["instruments", "deliveries", "lots", "design", "batches", "specimens", "measurements", "curing"];
        let fill = |store: &Store| {
            import_all(store, ledgers.map(example).into())?;
            for stage in ["materials", "rebar", "placing", "curing", "strength"] {
                release::release(store, &by(SUPERVISOR), LOT, stage, None)?;
            }
            Ok(())
        };
        init::init(&db_in(&folder), project, &by(SUPERVISOR), fill).unwrap();
        Site::open(folder)
    }

    /// Another project like this one, which must not have been written to since `new`.
    pub fn copy(&self) -> Site {
        let folder = TempDir::new().unwrap();
        fs::copy(db_in(&self.folder), db_in(&folder)).unwrap();
        Site::open(folder)
    }

    fn open(folder: TempDir) -> Site {
        let store = Store::open(&db_in(&folder)).unwrap();
        Site { store, ledger: "lot,item,location,value\n".to_owned(), records: HashMap::new(), latest_ncr: 0, folder }
    }

    /// `lot` is the model before the action, and gives only the next new place. An error is the refusal, in English.
    pub fn perform(&mut self, action: Action, lot: &IdealLot) -> Result<(), String> {
        self.run(action, lot.places()).map_err(|error| error.text().en)
    }

    fn run(&mut self, action: Action, new_place: usize) -> Result<()> {
        let store = &self.store;
        let inspector = by(INSPECTOR).because(Some("a reason"))?;
        let supervisor = by(SUPERVISOR).because(Some("a reason"))?;
        let record_at = |place| self.records.get(&place).copied().unwrap_or(RecordId::MAX);
        match action {
            Action::Import { height } => self.import(format!("{}{LOT},{ITEM},P{new_place},{height}\n", self.ledger))?,
            Action::ImportAgain => self.import(self.ledger.clone())?,
            Action::Log { height } => {
                let cells = vec![
                    (Col::Lot, LOT.to_owned()),
                    (Col::Item, ITEM.to_owned()),
                    (Col::Location, format!("P{new_place}")),
                    (Col::Value, height.to_string()),
                ];
                log::write(store, &inspector, Kind::Measurements, vec![cells])?;
            }
            Action::Correct { place, height } => {
                amend::correct(store, &inspector, record_at(place), Some(&height.to_string()), &[])?;
            }
            Action::Void { place } => {
                amend::void(store, &inspector, &[record_at(place)])?;
            }
            Action::Open => {
                self.latest_ncr = ncr::open(store, &inspector, LOT, Some(ITEM), "low", None)?.nonconformance.number;
            }
            Action::Rework => {
                let decision = NcrDecision { remedy: Remedy::Rework, records: Vec::new(), approval: None };
                ncr::resolve(store, &inspector, self.latest_ncr, &decision)?;
            }
            Action::Close => {
                ncr::close(store, &supervisor, self.latest_ncr)?;
            }
            Action::Release => {
                release::release(store, &supervisor, LOT, "studs", None)?;
            }
            Action::Accept => {
                accept::accept(store, &supervisor, LOT, Lang::En, None)?;
            }
            Action::Reopen => accept::reopen(store, &supervisor, LOT)?,
        }
        Ok(())
    }

    /// A ledger that is refused is put back as it was.
    fn import(&mut self, ledger: String) -> Result<()> {
        import_all(&self.store, vec![Input::held("studs.csv", ledger.clone().into_bytes())])?;
        self.ledger = ledger;
        Ok(())
    }

    pub fn entries(&self) -> i64 {
        self.store.read(|reader| Ok(reader.head()?.0.entries)).unwrap()
    }

    /// The heights in force by place, and the status of their check. It notes their records for later actions.
    pub fn observe(&mut self) -> (BTreeMap<usize, u32>, Status) {
        let read = self.store.read(|reader| {
            let snapshot = Snapshot::new(reader)?;
            let rows = reader.rows(Kind::Measurements, &[(Col::Lot, Some(LOT)), (Col::Item, Some(ITEM))])?;
            Ok((rows, snapshot.assess_lot(&snapshot.lot(LOT)?)?))
        });
        let (rows, assessment) = read.unwrap();

        let mut heights = BTreeMap::new();
        for stored in rows {
            let place = stored.row.text(Col::Location).trim_start_matches('P').parse().unwrap();
            let earlier = heights.insert(place, stored.row.text(Col::Value).parse().unwrap());
            // Two records in force at one place match no model.
            if earlier.is_some() {
                heights.insert(place, u32::MAX);
            }
            self.records.insert(place, stored.record);
        }
        let finding = assessment.findings.iter().find(|finding| finding.rule.id.as_str() == ITEM).unwrap();
        (heights, finding.status)
    }

    /// What `verify` finds wrong.
    pub fn verify(&self) -> Vec<Text> {
        Store::verify(&db_in(&self.folder), None).unwrap().faults
    }
}
