//! Starts a project.

use crate::{
    error::Result,
    model::{Project, sha256},
    store::{Intent, Store},
};
use std::{path::Path, process, time::SystemTime};

/// How many hexadecimal digits a project's id has.
const ID_DIGITS: usize = 8;

/// Makes a project's file, and `project.id`. `fill` adds to the project before its file takes its name.
pub fn init(path: &Path, mut project: Project, intent: &Intent, fill: impl FnOnce(&Store) -> Result<()>) -> Result<()> {
    project.name = project.name.trim().to_owned();
    if project.name.is_empty() {
        return Err(t!("cli.no_name").into());
    }

    let seed = format!("{project:?} {:?} {}", SystemTime::now(), process::id());
    project.id = sha256(seed.as_bytes())[..ID_DIGITS].to_owned();
    Store::create(path, &project, intent, fill)
}
