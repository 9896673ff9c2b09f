//! `analyse` and `assess`, as far as they touch files and the record. `analysis` does the rest.
//!
//! 1. The options or the description are checked, against the `grades` of the rule packs.
//! 2. `exports` opens the curves, or `strength` reads a lot's groups from the record.
//! 3. `analysis::sheet` works them, and gives a `Calculation`.
//! 4. `PrintedSheet` makes its PDF, and then writes it or attaches it. No verdict changes.

mod exports;
mod grades;
mod printed;
mod strength;

pub use exports::CurveFiles;
pub use printed::{AttachTo, PrintedSheet};

use crate::{
    analysis::{
        input::{four_point::FourPointOptions, notched::NotchedOptions},
        sheet::{self, Calculation, assess::DescribedSection},
    },
    error::Result,
    intake::Input,
    workflow::snapshot::Snapshot,
};

/// The laws and the class of a series of unnotched prisms.
pub fn four_point(files: &CurveFiles, options: &FourPointOptions) -> Result<Calculation> {
    let test = options.check()?;
    sheet::four_point::analyse(&test, &files.read()?)
}

/// The laws and the class of a series of notched prisms.
pub fn notched(files: &CurveFiles, options: &NotchedOptions) -> Result<Calculation> {
    let test = options.check()?;
    sheet::notched::analyse(&test, &files.read()?)
}

/// A described section's capacities. `lot` is the record, and the lot in it whose strength is to be used.
pub fn assess(description: &Input, lot: Option<(&Snapshot, &str)>) -> Result<Calculation> {
    let section = DescribedSection::read(description, &grades::built_in(), lot.is_some())?;
    let strength = match (lot, section.grade()) {
        (Some((snapshot, typed)), Some(grade)) => Some(strength::of_lot(snapshot, typed, grade)?),
        _ => None,
    };
    section.assess(strength)
}
