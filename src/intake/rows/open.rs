//! From files and folders to ledgers. Each sheet that holds anything becomes a ledger, is skipped, or is a problem.

use super::{derived, ledger::Ledger, series, understood::DoubtfulSheet};
use crate::{
    error::{Place, Problem, Problems, Result},
    intake::{
        layout::{self, ItemUse, LayoutContext, Options, SheetOrigin},
        source::{FolderListing, Input, limits},
    },
    model::Text,
};
use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

/// What was found in the files of one import.
#[derive(Default)]
pub struct OpenedFiles {
    pub ledgers: Vec<Ledger>,
    /// The files and sheets that are not ledgers.
    pub skipped: Vec<Text>,
    /// The sheets that have a problem which the user could settle by saying what a column is.
    pub doubtful: Vec<DoubtfulSheet>,
}

/// Opens files already in hand, then files and folders by their paths. What cannot be opened goes into `problems`.
///
/// `item_use` says how the project's rules use the item of a name, if there is one.
pub fn open(
    paths: &[PathBuf],
    held: Vec<Input>,
    options: &Options,
    item_use: &dyn Fn(&str) -> Option<ItemUse>,
    problems: &mut Problems,
) -> OpenedFiles {
    let mut opener = Opener { context: LayoutContext { options, item_use }, opened: OpenedFiles::default(), problems };
    for input in held {
        opener.named_file(input);
    }
    for path in paths {
        if let Err(error) = opener.path(path) {
            opener.problems.add(Place::default(), error.text());
        }
    }

    // An option that touched nothing is a slip, and the files were not read as the user meant.
    let opened = opener.opened;
    if problems.count == 0 {
        report_unused_mappings(options, &opened.ledgers, problems);
    }
    if problems.count == 0 {
        report_unused_sheets(options, &opened.ledgers, problems);
    }
    opened
}

/// How a file came to be opened.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FileOrigin {
    Named,
    FoundInFolder,
}

struct Opener<'a> {
    context: LayoutContext<'a>,
    opened: OpenedFiles,
    problems: &'a mut Problems,
}

impl Opener<'_> {
    /// Grows with each ledger and each problem, so that a file or a folder that gave neither can be told.
    fn outcomes(&self) -> usize {
        self.opened.ledgers.len() + self.problems.count
    }

    fn path(&mut self, path: &Path) -> Result<()> {
        if path.is_dir() {
            return self.folder(path);
        }
        self.named_file(Input::at(path)?);
        Ok(())
    }

    /// A folder must hold a ledger, though any one file in it need not be one.
    fn folder(&mut self, path: &Path) -> Result<()> {
        let before = self.outcomes();
        let listing = FolderListing::of(path)?;
        self.opened.skipped.extend(listing.others.iter().map(|other| Text::same(other.display())));
        for file in &listing.readable {
            let input = Arc::new(Input::at(file)?);
            if let Err(problem) = self.sheets(&input, FileOrigin::FoundInFolder) {
                self.problems.add(problem.place, problem.message);
            }
        }

        if self.outcomes() == before {
            return Err(t!("input.empty_folder", path = path.display()).into());
        }
        Ok(())
    }

    /// A file that was named must hold a ledger.
    fn named_file(&mut self, input: Input) {
        let input = Arc::new(input);
        let before = self.outcomes();
        if let Err(problem) = self.sheets(&input, FileOrigin::Named) {
            self.problems.add(problem.place, problem.message);
        } else if self.outcomes() == before {
            self.problems.add(input.place(None), t!("input.no_header", rows = limits::HEAD_ROWS));
        }
    }

    /// Takes or skips each sheet of a file. The error says why the file cannot be read at all.
    fn sheets(&mut self, input: &Arc<Input>, file_origin: FileOrigin) -> Result<(), Box<Problem>> {
        let sheets = layout::sheets_of(input, &self.context)?;
        let is_alone = file_origin == FileOrigin::Named && sheets.len() == 1;
        let origin = SheetOrigin { file_name: &input.name, is_alone };
        let first = self.opened.ledgers.len();
        for sheet in sheets {
            match layout::header_of(&sheet, origin, &self.context) {
                Some(header) => self.take(Ledger { input: Some(input.clone()), sheet, header }),
                None => self.opened.skipped.push(input.place(sheet.name.as_deref()).text()),
            }
        }
        for (ledger, question) in derived::questions(&self.opened.ledgers[first..], self.context.options) {
            self.problems.add(ledger.place(), question);
        }
        Ok(())
    }

    /// Keeps a ledger unless its header adds a problem.
    fn take(&mut self, mut ledger: Ledger) {
        series::settle(&mut ledger, self.context.options);
        let faults = layout::header_faults(&ledger.header, self.context.options);
        if faults.is_empty() {
            self.opened.ledgers.push(ledger);
            return;
        }

        let doubtful = ledger.doubting(faults.iter().flat_map(|fault| fault.doubtful.iter().copied()));
        if !doubtful.columns.is_empty() {
            self.opened.doubtful.push(doubtful);
        }
        for fault in faults {
            self.problems.add(ledger.place_of(fault.field, ledger.header.first_row()), fault.why);
        }
    }
}

fn report_unused_mappings(options: &Options, ledgers: &[Ledger], problems: &mut Problems) {
    for (left, right) in options.map.iter().filter(|(left, _)| !layout::is_key(left)) {
        if !ledgers.iter().any(|ledger| !ledger.plan().mappings(left, right).is_empty()) {
            problems.add(Place::default(), t!("input.map_unused", left, right));
        }
    }
}

fn report_unused_sheets(options: &Options, ledgers: &[Ledger], problems: &mut Problems) {
    for sheet in &options.sheets {
        if !ledgers.iter().any(|ledger| ledger.sheet.answers_to(sheet)) {
            problems.add(Place::default(), t!("input.no_sheet", sheet));
        }
    }
}
