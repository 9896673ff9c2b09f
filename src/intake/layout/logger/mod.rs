//! The columns of a temperature log, whatever made it: which are sensors, and which only look like them.
//!
//! 1. `clock` finds the time by what the columns hold, where the headings do not name it.
//! 2. `beside` finds the columns that say, row by row, what unit or quantity another holds.
//! 3. `evidence` judges each other column alone, by its `units`, the `cues` in its heading, and its contents.
//! 4. Once the user's options have had their say, `sensors` judges them beside one another, and names the sensors.

mod beside;
mod clock;
mod cues;
mod evidence;
mod sensors;
mod units;

pub use beside::RowQuantities;
pub use cues::{is_fault_word, names_a_mean, names_devices};
pub(super) use evidence::heads_a_quantity;
pub(super) use sensors::settle;
pub use units::{scale_in, speaks_of_fahrenheit};

use super::{field::Field, preamble::Preamble};

/// Says what each field is that no heading has named, and sets right those that hold what their names do not.
pub(super) fn explain(fields: &mut [Field], preamble: &Preamble) {
    clock::find(fields);
    units::mend(fields, preamble);
    beside::find(fields);
    evidence::judge_all(fields, preamble);
}
