//! Starts a project.

use crate::{
    error::Result,
    model::{Project, sha256},
    store::{Intent, Store},
};
use std::path::Path;

/// `project.id` is made here. `fill` adds to the project before its file takes its name.
pub fn init(path: &Path, mut project: Project, intent: &Intent, fill: impl FnOnce(&Store) -> Result<()>) -> Result<()> {
    project.name = project.name.trim().to_owned();
    if project.name.is_empty() {
        return Err(t!("cli.no_name").into());
    }
    let seed = format!("{project:?} {:?} {}", std::time::SystemTime::now(), std::process::id());
    project.id = sha256(seed.as_bytes())[..8].to_owned();
    Store::create(path, &project, intent, fill)
}
