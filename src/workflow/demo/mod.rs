//! A made-up bridge, built by importing the ledgers in `examples/ledgers/` as a user would.

mod story;

pub use story::PASSPHRASE;

use crate::{
    error::Result,
    files,
    model::{Lang, Project},
    report::Printed,
    store::Store,
    workflow::{publish::dossier, setup::init, snapshot::Snapshot},
};
use std::path::{Path, PathBuf};

macro_rules! ledgers {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../../examples/ledgers/", $name)))),*] };
}

const LEDGERS: [(&str, &str); 8] = ledgers!(
    "lots.csv",
    "design.csv",
    "deliveries.csv",
    "instruments.csv",
    "batches.csv",
    "specimens.csv",
    "measurements.csv",
    "curing.csv"
);
const NAME: &str = "示例大桥（虚构） Example Bridge (made up)";

pub struct Made {
    pub is_new: bool,
    /// Each new user's name and password.
    pub users: Vec<(&'static str, String)>,
    pub db: PathBuf,
    pub ledgers: PathBuf,
    pub reports: PathBuf,
}

/// A ledger or a project that is there already is left as it is. The reports are printed afresh.
pub fn make(folder: &Path) -> Result<Made> {
    let db = folder.join("project.db");
    let mut made = Made {
        is_new: !db.exists(),
        users: Vec::new(),
        db,
        ledgers: folder.join("ledgers"),
        reports: folder.join("reports"),
    };
    if !made.is_new && Store::open(&made.db)?.read(|reader| reader.project())?.name != NAME {
        return Err(t!("cli.demo_taken", path = made.db.display()).into());
    }
    // The mark at the start makes Excel read a file as UTF-8.
    let ledgers =
        LEDGERS.map(|(name, text)| (name, format!("\u{FEFF}{}", text.trim_start_matches('\u{FEFF}')).into_bytes()));
    for (name, bytes) in ledgers.iter().filter(|(name, _)| !made.ledgers.join(name).exists()) {
        files::write(&made.ledgers.join(name), bytes)?;
    }
    if made.is_new {
        let party = |name: &str| Some(name.to_owned());
        let (contractor, supervisor) =
            (party("示例施工单位 Example Contractor"), party("示例监理单位 Example Supervisors"));
        let project = Project {
            id: String::new(),
            name: NAME.to_owned(),
            zone: story::ZONE,
            contractor,
            supervisor,
            contract: party("TJ-1"),
        };
        let key = folder.join("supervisor.key");
        init::init(&made.db, project, &story::by("init", story::CLERK, "2026-05-06 08:00")?, |store| {
            made.users = story::staff(store)?;
            story::tell(store, &ledgers, &key)
        })?;
    }
    Store::open(&made.db)?.read(|reader| {
        let snapshot = Snapshot::new(reader)?;
        [Lang::Zh, Lang::En].into_iter().try_for_each(|lang| {
            let named = |name: &str| made.reports.join(name).with_extension(format!("{}.pdf", lang.code()));
            let save = |name: &str, printed: Printed| {
                let path = named(name);
                files::write_pdf(&path, &printed.bytes)?;
                printed
                    .signature
                    .iter()
                    .try_for_each(|signature| files::write(&path.with_added_extension("minisig"), signature.as_bytes()))
            };
            files::write_parts(&named(dossier::FILE_NAME), |sink| {
                crate::workflow::publish::dossier::report_all(&snapshot, lang, sink, save)
            })
            .map(drop)
        })
    })?;
    Ok(made)
}
