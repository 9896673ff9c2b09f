//! Takes ledgers into the record: all their rows in one entry, or none.
//!
//! An import goes in these steps:
//!
//! 1. Files are opened as ledgers (`intake::open`), from the paths, the options and the items that the rules know.
//!    The `choices` that the project remembers settle columns that would be asked about. Typed rows are
//!    ledgers already.
//! 2. The ledgers are sorted by kind, so that a lot is in before the rows that name it.
//! 3. Each row is admitted (`admit`), against the rules and the ids in the record (`KnownIds`). That puts its cells in
//!    their stored form, or finds its faults. A dry run keeps a `preview` of the rows.
//! 4. Each admitted row is compared with its versions in the record (`reconcile`): it is new, is known, fills in a
//!    blank, or contradicts. Measurements wait for the end of their file (`PendingMeasurements`). Curing readings that
//!    are later than their sensor's last need no comparing (`CuringBuffer`).
//! 5. What is new or changed is written (`Recorder`), if the user may and the lot is not accepted.
//! 6. The rows written are held against each other and the rest of the record (`consistency`).
//! 7. Any problem from steps 1 to 6 refuses the whole import, with all the others listed.
//! 8. The lots written to are assessed, to warn of work that is ahead of its hold point (`hold_points`).
//!
//! `Importer` takes each ledger through steps 3 to 5.

mod admit;
mod bare_numbers;
mod choices;
mod consistency;
mod curing;
mod design_guards;
mod design_sets;
mod difference;
mod faults;
mod hold_points;
mod importer;
mod items;
mod known;
mod measurements;
mod opening;
mod outcome;
mod preview;
mod readings;
mod reconcile;
mod recorder;
mod references;
mod source;
mod spot_guards;
mod values;

pub use choices::is_chosen;
pub(super) use choices::void_choice;
pub(super) use design_guards::shared_in_use;
pub use importer::Progress;
pub(super) use known::declares_id;
pub use outcome::{Imported, Outcome, Refusal};
pub use preview::{Curve, Preview};
pub(super) use recorder::is_supervisors_row;
pub(super) use spot_guards::moves_a_spot_check;

use crate::{
    error::{Error, Problems, Result},
    intake::{Input, Ledger, Options},
    model::ledger::Stored,
    store::{Intent, Store, Writer},
    workflow::snapshot::{
        self,
        access::{self, Permission},
    },
};
use choices::Choices;
use importer::{ImportSettings, Importer};
use known::KnownIds;
use opening::{Files, Opened};
use std::path::PathBuf;

/// Imports files and folders, and files that are `held` in memory.
///
/// Rows that contradict the record are corrections if `intent` has a reason, and refuse the import if not.
pub fn files(
    store: &Store,
    intent: &Intent,
    paths: &[PathBuf],
    held: Vec<Input>,
    options: &Options,
    progress: Progress,
) -> Result<Imported> {
    let files = FileImport { paths, held, options, forgets_choices: false };
    attempt(store, intent, files, progress).map_err(|refusal| refusal.error)
}

/// Some files, and what the user has said of them.
pub struct FileImport<'a> {
    pub paths: &'a [PathBuf],
    pub held: Vec<Input>,
    pub options: &'a Options,
    /// True to take the choices that are remembered for their columns out of force, and to remember no new one.
    pub forgets_choices: bool,
}

/// As `files`, for a caller that can ask the user about the columns that a refusal has in doubt.
pub fn attempt(store: &Store, intent: &Intent, import: FileImport, progress: Progress) -> Result<Imported, Refusal> {
    let FileImport { paths, held, options, forgets_choices } = import;
    let (registry, remembered) = store.read(|reader| Ok((snapshot::registry(reader)?, reader.column_choices()?)))?;
    let (opened, choices) = Choices::open(&Files::new(paths, held, &registry), options, remembered, forgets_choices);
    let Opened { ledgers, skipped, mut doubtful, problems } = opened;
    let notices = ledgers.iter().flat_map(|ledger| choices.used_by(ledger)).collect();

    let written = store.write(intent, |writer| {
        let mut imported = run(writer, ledgers, None, options, problems, progress).map_err(|refusal| {
            doubtful.extend(refusal.doubtful);
            refusal.error
        })?;
        if choices.record(writer)? {
            imported.entry = Some(writer.entry());
        }
        for (ledger, outcome) in &mut imported.ledgers {
            choices.tell(ledger, outcome, intent.dry_run);
        }
        Ok(Imported { skipped, ..imported })
    });
    written.map_err(|error| Refusal { error, doubtful, notices })
}

/// Imports typed rows, each a ledger of its own.
pub(super) fn typed(writer: &mut Writer, rows: Vec<Ledger>) -> Result<Imported> {
    run(writer, rows, None, &Options::default(), Problems::default(), &|_, _| {}).map_err(|refusal| refusal.error)
}

/// The typed row takes the place of `old`, whatever it changes.
pub(super) fn correction(writer: &mut Writer, row: Ledger, old: Stored) -> Result<Imported> {
    run(writer, vec![row], Some(old), &Options::default(), Problems::default(), &|_, _| {})
        .map_err(|refusal| refusal.error)
}

/// Steps 2 to 8. `problems` comes with those of step 1.
fn run(
    writer: &mut Writer,
    mut ledgers: Vec<Ledger>,
    replaces: Option<Stored>,
    options: &Options,
    mut problems: Problems,
    progress: Progress,
) -> Result<Imported, Refusal> {
    access::allow(writer, Permission::Record)?;
    let reader = writer.reader();
    let entry = writer.entry();
    let registry = snapshot::registry(reader)?;
    let zone = reader.project()?.zone;
    let settings = ImportSettings { registry: &registry, options, zone, progress, previews: writer.is_dry_run() };
    let had_unreadable_file = problems.count > 0;
    let mut known = KnownIds::new(reader, had_unreadable_file);

    ledgers.sort_by_key(Ledger::kind);
    let importer = Importer::new(writer, &ledgers, settings, &mut known, replaces);
    let (written, mut outcomes) = importer.take_all(&mut problems)?;

    consistency::check(reader, &registry, &mut known, entry, &written.to_check, &mut problems)?;
    if problems.count > 0 {
        return Err(Refusal { doubtful: outcomes.into_doubtful(), ..Error::Input(problems).into() });
    }

    design_sets::warn_of_empty(reader, &written.to_check, &mut outcomes)?;
    hold_points::warn(reader, written.lots, &mut outcomes)?;
    Ok(outcomes.into_imported(ledgers, entry))
}
