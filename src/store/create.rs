//! Creates a project's file.

use super::{connection::Store, intent::Intent, schema};
use crate::{
    error::{Error, Result},
    files,
    model::Project,
};
use std::{io::ErrorKind, path::Path};

impl Store {
    /// Makes a new project, lets `fill` add to it, and only then gives the file its name. It never overwrites.
    pub fn create(
        path: &Path,
        project: &Project,
        intent: &Intent,
        fill: impl FnOnce(&Store) -> Result<()>,
    ) -> Result<()> {
        let name_taken = || Error::from(t!("file.exists", path = path.display()));
        if path.symlink_metadata().is_ok() {
            return Err(name_taken());
        }

        let draft = files::draft(path)?.into_temp_path();
        let store = Store::connect(&draft, path)?;
        store.explained(|| {
            schema::size_pages(&store.connection)?;
            store.tune()?;
            schema::create(&store.connection)
        })?;

        store.write(intent, |writer| writer.project(project))?;
        fill(&store)?;
        store.explained(|| schema::share(&store.connection))?;
        drop(store);

        draft.persist_noclobber(path).map_err(|failure| match failure.error.kind() {
            ErrorKind::AlreadyExists => name_taken(),
            _ => Error::writing(path, &failure.error),
        })
    }
}
