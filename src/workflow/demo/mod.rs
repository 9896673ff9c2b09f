//! A made-up bridge, built by importing the ledgers in `examples/ledgers/` as a user would.
//!
//! `make` writes the ledgers out, builds the project by telling its `story` and that of the two `parties`,
//! and prints its reports.

mod ledgers;
mod parties;
mod story;

pub use story::PASSPHRASE;

use crate::{
    error::Result,
    files,
    model::Lang,
    report::Printed,
    store::Store,
    workflow::{
        publish::dossier,
        setup::init::{self, NewProject},
        snapshot::Snapshot,
    },
};
use std::path::{Path, PathBuf};

const NAME: &str = "示例大桥（虚构） Example Bridge (made up)";

/// Where the demo's files are.
pub struct Demo {
    /// False if the project was there already.
    pub is_new: bool,
    /// Each new user's name and password.
    pub users: Vec<(&'static str, String)>,
    pub db: PathBuf,
    pub ledgers: PathBuf,
    pub reports: PathBuf,
}

/// A ledger or a project that is there already is left as it is. The reports are printed afresh.
pub fn make(folder: &Path) -> Result<Demo> {
    let db = folder.join("project.db");
    let is_new = !db.exists();
    if !is_new && Store::open(&db)?.read(|reader| reader.project())?.name != NAME {
        return Err(t!("cli.demo_taken", path = db.display()).into());
    }

    let ledgers = folder.join("ledgers");
    ledgers::write_missing(&ledgers)?;

    let mut users = Vec::new();
    if is_new {
        init::init(&db, project(), &story::founding()?, |store| {
            users = story::staff(store)?;
            story::tell(store, &folder.join("supervisor.key"))?;
            parties::tell(store)
        })?;
    }

    let reports = folder.join("reports");
    Store::open(&db)?.read(|reader| {
        let snapshot = Snapshot::new(reader)?;
        print_reports(&snapshot, &reports, Lang::Zh)?;
        print_reports(&snapshot, &reports, Lang::En)
    })?;
    Ok(Demo { is_new, users, db, ledgers, reports })
}

/// `init` gives it its id.
fn project() -> NewProject {
    NewProject {
        name: NAME.to_owned(),
        zone: story::ZONE,
        contractor: Some("示例施工单位 Example Contractor".to_owned()),
        supervisor: Some("示例监理单位 Example Supervisors".to_owned()),
        contract: Some("TJ-1".to_owned()),
    }
}

/// Every report and the dossier, with the language in their names: `D1.zh.pdf`.
fn print_reports(snapshot: &Snapshot, folder: &Path, lang: Lang) -> Result<()> {
    let path_of = |name: &str| folder.join(name).with_extension(format!("{}.pdf", lang.code()));
    let take = |name: &str, printed: Printed| save(&path_of(name), &printed);
    files::write_parts(&path_of(dossier::FILE_NAME), |sink| dossier::print(snapshot, lang, sink, take))?;
    Ok(())
}

fn save(path: &Path, printed: &Printed) -> Result<()> {
    files::write_pdf(path, &printed.bytes)?;
    if let Some(signature) = &printed.signature {
        files::write(&path.with_added_extension("minisig"), signature.as_bytes())?;
    }
    Ok(())
}
