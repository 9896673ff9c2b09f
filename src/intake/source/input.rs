//! One file's bytes, which can be read as often as is needed.

use super::limits;
use crate::{
    error::{Error, Place, Result},
    model::Text,
};
use std::{
    collections::HashMap,
    fs::{self, File},
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{Arc, OnceLock},
    time::SystemTime,
};

/// A larger file is streamed from the disk on each pass.
const HELD_BYTES: u64 = limits::WORKBOOK_BYTES / 4;

#[derive(Clone)]
enum InputBytes {
    Held(Arc<Vec<u8>>),
    /// `modified` is None where the file system keeps no such time.
    OnDisk {
        path: PathBuf,
        modified: Option<SystemTime>,
    },
}

/// A file, an upload or a pipe that a user has given.
#[derive(Clone)]
pub struct Input {
    /// The file's name alone, as the record keeps it.
    pub name: String,
    /// The file's path, as messages show it.
    pub shown: String,
    /// In bytes.
    pub size: u64,
    bytes: InputBytes,
    /// Each number of a workbook that its format shows as other text, under that text. It is set once that is read.
    pub(super) dressed_numbers: OnceLock<HashMap<String, String>>,
}

impl Input {
    /// A file that is in memory already, such as an upload.
    pub fn held(name: &str, bytes: Vec<u8>) -> Input {
        Input::new(name.to_owned(), name.to_owned(), bytes.len() as u64, InputBytes::Held(Arc::new(bytes)))
    }

    fn new(name: String, shown: String, size: u64, bytes: InputBytes) -> Input {
        Input { name, shown, size, bytes, dressed_numbers: OnceLock::new() }
    }

    /// Opens a file or a pipe, and refuses one that is over its limit.
    pub fn at(path: &Path) -> Result<Input> {
        let failed = |error| Error::reading(path, &error);
        let file = File::open(path).map_err(failed)?;
        let about = file.metadata().map_err(failed)?;
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned();
        let shown = path.display().to_string();

        if about.is_file() && about.len() > HELD_BYTES {
            let bytes = InputBytes::OnDisk { path: path.to_owned(), modified: about.modified().ok() };
            return Input::new(name, shown, about.len(), bytes).within(limits::TEXT_BYTES);
        }

        // A pipe has no length and can be read only once.
        let mut bytes = Vec::new();
        file.take(limits::WORKBOOK_BYTES + 1).read_to_end(&mut bytes).map_err(failed)?;
        Input::new(name, shown, bytes.len() as u64, InputBytes::Held(Arc::new(bytes))).within(limits::WORKBOOK_BYTES)
    }

    fn within(self, limit: u64) -> Result<Input> {
        if self.size > limit {
            return Err(Text::labelled(&self.shown, limits::too_large(limit)).into());
        }
        Ok(self)
    }

    /// The bytes from the start. A file that has changed since it was opened is refused, so that the bytes kept are
    /// the bytes that were read.
    pub fn reader(&self) -> io::Result<Box<dyn Read + '_>> {
        match &self.bytes {
            InputBytes::Held(bytes) => Ok(Box::new(&bytes[..])),
            InputBytes::OnDisk { path, .. } => {
                self.unchanged()?;
                Ok(Box::new(File::open(path)?.take(self.size)))
            }
        }
    }

    /// Fails if the file's size or time on the disk is not what it was when it was opened.
    pub fn unchanged(&self) -> io::Result<()> {
        let InputBytes::OnDisk { path, modified } = &self.bytes else { return Ok(()) };
        let now = fs::metadata(path)?;
        if now.len() != self.size || now.modified().ok() != *modified {
            return Err(io::ErrorKind::ResourceBusy.into());
        }
        Ok(())
    }

    /// The first `length` bytes, or all of a shorter file.
    pub fn start(&self, length: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(length.min(self.size) as usize);
        self.reader()?.take(length).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// Whether it is a workbook in which some number is shown as other text.
    pub fn has_dressed_numbers(&self) -> bool {
        self.dressed_numbers.get().is_some_and(|numbers| !numbers.is_empty())
    }

    /// The number in the workbook's cells that show this text: 12345 for `K12+345`. None if they hold the text itself.
    pub fn number_shown_as(&self, text: &str) -> Option<&str> {
        self.dressed_numbers.get()?.get(text).map(String::as_str)
    }

    /// A failure to read this file, worded for the user.
    pub fn failed(&self, error: &io::Error) -> Error {
        match error.get_ref().and_then(|cause| cause.downcast_ref::<limits::LongLine>()) {
            Some(line) => Text::labelled(&self.shown, line.text()).into(),
            None => Error::reading(Path::new(&self.shown), error),
        }
    }

    /// The place of the file as a whole, or of one of its sheets.
    pub fn place(&self, sheet: Option<&str>) -> Place {
        Place { file: Some(self.shown.clone()), sheet: sheet.map(str::to_owned), ..Place::default() }
    }
}
