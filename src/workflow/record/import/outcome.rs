//! What an import has to tell of each ledger, and of the whole.

use super::{preview::Preview, source::RowSource};
use crate::{
    error::Error,
    intake::{AsideCells, AsideReason, AsideRows, DoubtfulSheet, Ledger},
    model::{RecordId, Text, ledger::Row},
};

const MOST_NOTICES: usize = 50;

/// What became of one ledger's rows.
#[derive(Debug, Default)]
pub struct Outcome {
    pub added: u64,
    /// Rows that filled in a record's blanks.
    pub completed: u64,
    pub corrected: u64,
    pub already_recorded: u64,
    /// The rows that are not blank, not the header, and gave nothing, in order.
    pub rows_aside: Vec<AsideRows>,
    /// The cells that were not used though their rows or columns were, by column.
    pub cells_aside: Vec<AsideCells>,
    /// What the user should know, though it refuses nothing.
    pub notices: Vec<Text>,
    /// What each completion and correction changed.
    pub changes: Vec<Text>,
    /// The keys of the import's columns that are read as the project remembers.
    pub remembered: Vec<String>,
    /// None unless its rows have put some column in doubt, which refuses the import.
    pub(super) doubtful: Option<DoubtfulSheet>,
    /// None unless it is a dry run.
    pub preview: Option<Preview>,
}

impl Outcome {
    /// `3 added, 2 already recorded`. Only the first count is given when it is zero.
    pub fn counts(&self) -> Text {
        let mut counts = vec![t!("input.count_added", count = self.added)];
        if self.completed > 0 {
            counts.push(t!("input.count_completed", count = self.completed));
        }
        if self.corrected > 0 {
            counts.push(t!("input.count_corrected", count = self.corrected));
        }
        if self.already_recorded > 0 {
            counts.push(t!("input.count_known", count = self.already_recorded));
        }
        if self.unfilled() > 0 {
            counts.push(t!("input.count_unfilled", count = self.unfilled()));
        }
        Text::join(counts, ", ", "，")
    }

    /// How many rows of a form have no reading yet, and how many of a logger's have a time and no reading.
    pub fn unfilled(&self) -> u64 {
        let runs = self.rows_aside.iter().filter(|run| run.reason == AsideReason::NoValue);
        runs.map(|run| run.last - run.first + 1).sum()
    }

    /// The numbers of the footers, totals and other rows below the header that are not data.
    pub fn unused_rows(&self) -> Vec<u64> {
        let is_unused = |run: &&AsideRows| !matches!(run.reason, AsideReason::NoValue | AsideReason::AboveTable);
        self.rows_aside.iter().filter(is_unused).flat_map(|run| run.first..=run.last).collect()
    }

    /// Whether any row was written, or found in the record.
    pub fn has_rows(&self) -> bool {
        self.wrote_rows() || self.already_recorded > 0
    }

    fn wrote_rows(&self) -> bool {
        self.added + self.completed + self.corrected > 0
    }

    /// Says something once, however many rows give cause.
    pub(super) fn notice(&mut self, text: Text) {
        if self.notices.len() < MOST_NOTICES && !self.notices.contains(&text) {
            self.notices.push(text);
        }
    }
}

/// An import that was refused.
#[derive(Debug)]
pub struct Refusal {
    pub error: Error,
    /// The sheets with columns that `Options::map` could settle. Each has a problem in the error too.
    pub doubtful: Vec<DoubtfulSheet>,
    /// The remembered choices that the files were read by, which may be the cause.
    pub notices: Vec<Text>,
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        Refusal { error, doubtful: Vec::new(), notices: Vec::new() }
    }
}

/// An import that was not refused.
pub struct Imported {
    /// In the order in which they were taken.
    pub ledgers: Vec<(Ledger, Outcome)>,
    /// The files and sheets that are not ledgers.
    pub skipped: Vec<Text>,
    /// The journal entry. None if nothing was new.
    pub entry: Option<i64>,
    /// The records of the typed rows, new or not. Those of files are not listed.
    pub records: Vec<RecordId>,
    /// The last typed row, in its stored form. None for files.
    pub last_row: Option<Row>,
}

impl Imported {
    /// The closing line of its summary.
    pub fn outcome(&self, dry_run: bool) -> Text {
        if dry_run {
            return t!("cli.dry_run");
        }
        match self.entry {
            Some(entry) => t!("cli.recorded", entry),
            None => t!("cli.nothing_new"),
        }
    }
}

/// Gathers an `Imported` while the rows go in.
pub(super) struct Outcomes {
    by_ledger: Vec<Outcome>,
    typed_records: Vec<RecordId>,
    last_typed_row: Option<Row>,
}

impl Outcomes {
    pub fn new(ledgers: &[Ledger]) -> Outcomes {
        let by_ledger = ledgers.iter().map(|_| Outcome::default()).collect();
        Outcomes { by_ledger, typed_records: Vec::new(), last_typed_row: None }
    }

    /// The outcome of the ledger that a row is from.
    pub fn of(&mut self, source: RowSource) -> &mut Outcome {
        self.of_ledger(source.ledger_index)
    }

    pub fn of_ledger(&mut self, index: usize) -> &mut Outcome {
        &mut self.by_ledger[index]
    }

    /// Remembers an admitted row, if it was typed.
    pub fn note_row(&mut self, source: RowSource, row: &Row) {
        if source.is_typed() {
            self.last_typed_row = Some(row.clone());
        }
    }

    /// Remembers which record holds a row, if the row was typed.
    pub fn note_record(&mut self, source: RowSource, record: RecordId) {
        if source.is_typed() {
            self.typed_records.push(record);
        }
    }

    /// The sheets whose rows have put some column in doubt.
    pub fn into_doubtful(self) -> Vec<DoubtfulSheet> {
        self.by_ledger.into_iter().filter_map(|outcome| outcome.doubtful).collect()
    }

    /// `entry` is the journal entry that holds whatever was written.
    pub fn into_imported(self, ledgers: Vec<Ledger>, entry: i64) -> Imported {
        let wrote_rows = self.by_ledger.iter().any(Outcome::wrote_rows);
        Imported {
            ledgers: ledgers.into_iter().zip(self.by_ledger).collect(),
            skipped: Vec::new(),
            entry: wrote_rows.then_some(entry),
            records: self.typed_records,
            last_row: self.last_typed_row,
        }
    }
}
