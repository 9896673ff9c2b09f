//! Reads each ledger in turn, and sends each of its rows to be admitted, reconciled and written.

use super::{
    admit, bare_numbers,
    curing::CuringBuffer,
    known::{KnownIds, declares_id},
    measurements::PendingMeasurements,
    outcome::Outcomes,
    preview::Preview,
    reconcile,
    recorder::{Recorder, WrittenRows},
    source::RowSource,
};
use crate::{
    error::{Problems, Result},
    intake::{Draft, Input, Ledger, Options},
    model::{
        Col,
        ledger::{Kind, Stored},
    },
    rules::Registry,
    store::Writer,
};
use chrono::FixedOffset;
use std::sync::Arc;

const PROGRESS_EVERY_ROWS: u64 = 4096;

/// Told of a file and how many of its bytes have been read.
pub type Progress<'a> = &'a dyn Fn(&Input, u64);

/// What is fixed before the first row is read.
#[derive(Clone, Copy)]
pub(super) struct ImportSettings<'a> {
    pub registry: &'a Registry,
    pub options: &'a Options,
    /// The project's zone, in which times are stored.
    pub zone: FixedOffset,
    pub progress: Progress<'a>,
    /// True if each ledger's outcome is to have a preview.
    pub previews: bool,
}

/// One pass over the ledgers of an import.
pub(super) struct Importer<'a, 'w, 'l> {
    settings: ImportSettings<'a>,
    ledgers: &'l [Ledger],
    known: &'a mut KnownIds<'w>,
    recorder: Recorder<'a, 'w, 'l>,
    curing: CuringBuffer,
    measurements: PendingMeasurements<'l>,
    /// The record that the one typed row corrects. None in any other import.
    replaces: Option<Stored>,
}

impl<'a, 'w, 'l> Importer<'a, 'w, 'l> {
    /// `ledgers` are in order of kind.
    pub fn new(
        writer: &'a mut Writer<'w>,
        ledgers: &'l [Ledger],
        settings: ImportSettings<'a>,
        known: &'a mut KnownIds<'w>,
        replaces: Option<Stored>,
    ) -> Self {
        Importer {
            settings,
            ledgers,
            known,
            recorder: Recorder::new(writer, ledgers),
            curing: CuringBuffer::default(),
            measurements: PendingMeasurements::default(),
            replaces,
        }
    }

    /// A row with a problem is left out and the rest go on, so that all problems are found in one pass.
    pub fn take_all(mut self, problems: &mut Problems) -> Result<(WrittenRows<'l>, Outcomes)> {
        for (index, ledger) in self.ledgers.iter().enumerate() {
            self.take_ledger(ledger, index, problems)?;
            self.known.forget(ledger.kind());

            let file_goes_on = self.ledgers.get(index + 1).is_some_and(|next| is_same_file_and_kind(ledger, next));
            if !file_goes_on {
                self.measurements.flush(&mut self.recorder, problems)?;
            }
            if let Some(input) = &ledger.input {
                input.unchanged().map_err(|error| input.failed(&error))?;
            }
        }
        Ok(self.recorder.finish())
    }

    fn take_ledger(&mut self, ledger: &'l Ledger, ledger_index: usize, problems: &mut Problems) -> Result<()> {
        let ImportSettings { options, zone, progress, .. } = self.settings;
        self.recorder.outcomes.of_ledger(ledger_index).preview = self.settings.previews.then(Preview::default);
        let mut subjects = Vec::new();
        if ledger.input.is_some() {
            subjects.extend_from_slice(self.known.ids(Kind::Lots)?);
            subjects.extend_from_slice(self.known.ids(Kind::Deliveries)?);
        }
        let tally = ledger.read(options, zone, &subjects, problems, |draft, problems| {
            if let Some(input) = &ledger.input
                && draft.position.row.is_multiple_of(PROGRESS_EVERY_ROWS)
            {
                progress(input, draft.progress);
            }
            let source = RowSource { ledger, ledger_index, position: draft.position };
            self.take_row(draft, source, problems)
        })?;
        self.curing.flush(&mut self.recorder)?;

        let outcome = self.recorder.outcomes.of_ledger(ledger_index);
        outcome.rows_aside = tally.rows_aside;
        outcome.cells_aside = tally.cells_aside;
        outcome.doubtful = tally.doubtful;
        // What is said of the file as a whole goes before what is said of its rows.
        outcome.notices.splice(0..0, tally.notices);
        Ok(())
    }

    fn take_row(&mut self, mut draft: Draft, source: RowSource<'l>, problems: &mut Problems) -> Result<()> {
        let reader = self.recorder.reader();
        let outcome = self.recorder.outcomes.of(source);
        let faults = admit::row(reader, self.settings.registry, self.known, &mut draft, outcome)?;
        let mut row = draft.row;
        if draft.faulty || !faults.is_empty() {
            if declares_id(row.kind)
                && let Some(id) = &row.cells[0]
            {
                self.known.refuse(id);
            }
            if let Some(set) = row.get(Col::DesignSet) {
                self.known.refuse(set);
            }
            faults.report(source, problems);
            return Ok(());
        }

        bare_numbers::keep_as_recorded(reader, &mut row, source, outcome)?;
        if let Some(preview) = &mut outcome.preview {
            preview.take(source.position.row, &row);
        }
        self.recorder.outcomes.note_row(source, &row);
        if let Some(old) = self.replaces.take() {
            return reconcile::correction(&mut self.recorder, &old, row, source, problems);
        }
        match row.kind {
            Kind::Measurements => {
                self.measurements.push(row, source);
                Ok(())
            }
            Kind::Curing => self.curing.take(&mut self.recorder, row, source, self.settings.options, problems),
            _ => reconcile::by_identity(&mut self.recorder, row, source, problems),
        }
    }
}

/// Whether two ledgers are sheets of one workbook, and of one kind.
fn is_same_file_and_kind(one: &Ledger, other: &Ledger) -> bool {
    match (&one.input, &other.input) {
        (Some(file), Some(other_file)) => Arc::ptr_eq(file, other_file) && one.kind() == other.kind(),
        _ => false,
    }
}
