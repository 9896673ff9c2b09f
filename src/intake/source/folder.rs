//! The files in a folder, sorted into those that may be ledgers and the rest.

use crate::error::{Error, Result};
use std::{
    fs, io,
    path::{Path, PathBuf},
};

const LEDGER_EXTENSIONS: [&str; 10] = ["csv", "tsv", "txt", "dat", "json", "xlsx", "xlsm", "xls", "et", "ods"];

/// A folder's files, in its subfolders too, in order of name.
#[derive(Default)]
pub struct FolderListing {
    /// The files whose extension is one that a ledger may have.
    pub readable: Vec<PathBuf>,
    pub others: Vec<PathBuf>,
}

impl FolderListing {
    /// Lists `folder`, leaving out hidden files and the lock files of an open workbook.
    pub fn of(folder: &Path) -> Result<FolderListing> {
        let mut listing = FolderListing::default();
        listing.add(folder)?;
        Ok(listing)
    }

    fn add(&mut self, folder: &Path) -> Result<()> {
        for entry in sorted_entries(folder).map_err(|error| Error::reading(folder, &error))? {
            let name = entry.file_name().to_string_lossy().to_lowercase();
            if name.starts_with(['.', '~']) || name == "__macosx" {
                continue;
            }

            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                self.add(&entry.path())?;
            } else if name.rsplit_once('.').is_some_and(|(_, extension)| LEDGER_EXTENSIONS.contains(&extension)) {
                self.readable.push(entry.path());
            } else {
                self.others.push(entry.path());
            }
        }
        Ok(())
    }
}

fn sorted_entries(folder: &Path) -> io::Result<Vec<fs::DirEntry>> {
    let mut entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    Ok(entries)
}
