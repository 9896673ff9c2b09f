//! Creates a project's file.

use super::{connection::Store, intent::Intent, logs, schema};
use crate::{error::Result, files, model::Project};
use std::path::Path;

impl Store {
    /// Makes a new project, lets `fill` add to it, and only then gives the file its name. It never overwrites.
    pub fn create(
        path: &Path,
        project: &Project,
        intent: &Intent,
        fill: impl FnOnce(&Store) -> Result<()>,
    ) -> Result<()> {
        if path.symlink_metadata().is_ok() {
            return Err(t!("file.exists", path = path.display()).into());
        }
        logs::ensure_none(path)?;

        let draft = files::draft(path)?.into_temp_path();
        let store = Store::blank(&draft, path, schema::FORMAT)?;
        store.write(intent, |writer| writer.project(project).map(drop))?;
        fill(&store)?;
        drop(store);
        files::name_new(draft, path)
    }

    /// Gives an empty file the tables of a format. Messages will call it `name`.
    pub(super) fn blank(draft: &Path, name: &Path, format: usize) -> Result<Store> {
        let store = Store::connect(draft, name)?;
        store.explained(|| {
            schema::size_pages(&store.connection)?;
            store.tune()?;
            schema::create(&store.connection, format)
        })?;
        Ok(store)
    }
}
