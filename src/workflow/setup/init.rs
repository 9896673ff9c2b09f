//! Starts a project.

use crate::{
    error::Result,
    model::{Project, Quotas, sha256},
    store::{Intent, Store},
};
use chrono::FixedOffset;
use std::{path::Path, process, time::SystemTime};

/// How many hexadecimal digits a project's id has.
const ID_DIGITS: usize = 8;

/// What is given to start a project: all of a `Project` but its id.
#[derive(Debug)]
pub struct NewProject {
    pub name: String,
    pub zone: FixedOffset,
    pub contractor: Option<String>,
    pub supervisor: Option<String>,
    pub contract: Option<String>,
}

/// Makes a project's file, and its id. `fill` adds to the project before its file takes its name.
pub fn init(path: &Path, new: NewProject, intent: &Intent, fill: impl FnOnce(&Store) -> Result<()>) -> Result<()> {
    let name = new.name.trim().to_owned();
    if name.is_empty() {
        return Err(t!("cli.no_name").into());
    }

    let seed = format!("{new:?} {:?} {}", SystemTime::now(), process::id());
    let project = Project {
        id: sha256(seed.as_bytes())[..ID_DIGITS].to_owned(),
        name,
        zone: new.zone,
        contractor: new.contractor,
        supervisor: new.supervisor,
        contract: new.contract,
        quotas: Quotas::default(),
        hidden_work_photos: false,
    };
    Store::create(path, &project, intent, fill)
}
