//! Copies a project: into a draft, which is verified, synchronised, and only then given its name.

use super::{connection::Store, explain::explain, schema};
use crate::{
    error::{Error, Result},
    files,
    model::{Checkpoint, Text},
};
use std::{fs::File, io, path::Path};

impl Store {
    /// Makes a copy as of one moment, whoever is writing, and returns the copy's head. It never overwrites.
    pub fn backup(&self, path: &Path) -> Result<Checkpoint> {
        if path.symlink_metadata().is_ok() {
            return Err(t!("cli.file_exists", path = path.display()).into());
        }
        files::create_parent(path)?;

        let draft = files::draft(path)?.into_temp_path();
        let absolute = std::path::absolute(&draft).map_err(|error| Error::writing(path, &error))?;
        let copied = self.connection.execute("VACUUM INTO ?", [absolute.to_string_lossy()]);
        copied.map_err(|error| explain(error.into(), path))?;

        let head = verify_copy(&draft, path)?;
        synchronise(&draft).map_err(|error| Error::writing(path, &error))?;
        draft.persist_noclobber(path).map_err(|failure| Error::writing(path, &failure.error))?;
        Ok(head)
    }
}

/// Makes the draft a file that can be shared, and refuses it unless it verifies. Returns its head.
fn verify_copy(draft: &Path, name: &Path) -> Result<Checkpoint> {
    let copy = Store::connect(draft, name)?;
    copy.explained(|| {
        copy.tune()?;
        schema::share(&copy.connection)
    })?;
    copy.read(|reader| {
        let found = reader.verify(None)?;
        let (head, _) = reader.head()?;
        if !found.faults.is_empty() {
            return Err(t!("file.backup_unsound", faults = Text::sentences(&found.faults)).into());
        }
        Ok(head)
    })
}

fn synchronise(file: &Path) -> io::Result<()> {
    File::options().write(true).open(file)?.sync_all()
}
