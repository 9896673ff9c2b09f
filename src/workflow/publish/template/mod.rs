//! Blank ledgers as a workbook: a sheet for each of the `ledgers`, and last the list of `items`. For one subject,
//! the measurements have a row for each of the `points` that it still needs.

mod items;
mod ledgers;
mod points;
mod style;

use super::export::unwritable;
use crate::{
    error::Result,
    model::{Lang, Word, ledger::Kind},
    rules::Registry,
    workflow::snapshot::{Snapshot, Subject},
};
use points::WantedPoints;
use rust_xlsxwriter::Workbook;
use style::XlsxResult;

/// In the order of their sheets.
const LEDGERS: [Kind; 8] = [
    Kind::Lots,
    Kind::Design,
    Kind::Deliveries,
    Kind::Batches,
    Kind::Specimens,
    Kind::Measurements,
    Kind::Curing,
    Kind::Instruments,
];

/// The workbook for no subject, which needs no project.
pub fn blank(registry: &Registry, lang: Lang) -> Result<Vec<u8>> {
    workbook(registry, None, lang).map_err(unwritable)
}

/// The workbook with a project's own items, and the points that `subject` needs.
pub fn for_project(snapshot: &Snapshot, subject: Option<&Subject>, lang: Lang) -> Result<Vec<u8>> {
    let wanted = subject.map(|subject| WantedPoints::of(snapshot, subject)).transpose()?;
    workbook(&snapshot.registry, wanted.as_ref(), lang).map_err(unwritable)
}

fn workbook(registry: &Registry, wanted: Option<&WantedPoints>, lang: Lang) -> XlsxResult<Vec<u8>> {
    let mut workbook = Workbook::new();
    for kind in LEDGERS {
        let sheet = workbook.add_worksheet().set_name(kind.name().get(lang))?;
        ledgers::write(sheet, registry, kind, lang)?;
        if kind == Kind::Measurements
            && let Some(wanted) = wanted
        {
            wanted.write(sheet.set_active(true), registry, lang)?;
        }
    }
    items::write(workbook.add_worksheet(), registry, wanted.map(WantedPoints::subject_type), lang)?;
    workbook.save_to_buffer()
}
