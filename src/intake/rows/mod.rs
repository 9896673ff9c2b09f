//! Ledgers, and their lines as draft rows.
//!
//! `open` makes a `Ledger` of each sheet that has a sound header, once `series` has found whether a column splits a log
//! into sensors, and asks about a log that is `derived` from another sheet. `understood` says what was made of each
//! column. To read a ledger, `settings` and `across` fix all that holds for the whole sheet. Then `parser` takes each
//! line below the header through these steps:
//!
//! 1. `screen` and `log_lines` set aside what is not data, and `soundness` finds a line that is cut, or whose cells may
//!    be out of their columns.
//! 2. `cells` and `times` put each cell into its stored form. `conventions` settles what one cell cannot, by
//!    `survey` and `decimals`.
//! 3. `fill_down` takes what the line leaves to the one above.
//! 4. `spread` makes a draft of each reading, specimen or sensor, and what a row requires is checked.
//! 5. `tally` accounts for what was set `aside`, and `relay` hands its faults and drafts to the caller.
//!
//! At the end, `scale_watch` asks about a column that may be in °F, and `notices` words what was left out, and what
//! was decided for the user.

mod across;
mod aside;
mod cells;
mod conventions;
mod decimals;
mod derived;
mod draft;
mod faults;
mod fill_down;
mod former_names;
mod ledger;
mod log_lines;
mod notices;
mod open;
mod parser;
mod relay;
mod scale_watch;
mod screen;
mod series;
mod settings;
mod soundness;
mod spread;
mod survey;
mod tally;
mod times;
mod understood;

pub use aside::{AsideCells, AsideReason, AsideRows};
pub use draft::{Draft, RowPosition, Written};
pub use ledger::Ledger;
pub use open::open;
pub use parser::FURTHER_TEXT;
pub use understood::{DoubtfulSheet, UnderstoodColumn};

use crate::{
    error::{Problems, Result},
    intake::layout::Options,
};
use chrono::FixedOffset;
use relay::RowEvent;
use settings::SheetSettings;
use tally::Tally;

impl Ledger {
    /// Gives each row to `take`, in order. A problem in one row does not stop the rest from being read.
    ///
    /// `subjects` are the ids of the project's lots and deliveries: a row that opens with one is no footer.
    pub fn read(
        &self,
        options: &Options,
        project_zone: FixedOffset,
        subjects: &[String],
        problems: &mut Problems,
        mut take: impl FnMut(Draft, &mut Problems) -> Result<()>,
    ) -> Result<Tally> {
        let settings = SheetSettings::new(self, options, project_zone, subjects);
        relay::read(&settings, |event| match event {
            RowEvent::Draft(draft) => take(draft, problems),
            RowEvent::Fault(fault) => {
                problems.add(fault.place, fault.message);
                Ok(())
            }
        })
    }
}
