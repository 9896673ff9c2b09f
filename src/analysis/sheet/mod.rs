//! Has `numeric` work what `input` has checked, and sets the result out as steps, plots and JSON.
//!
//! Each command has a module that gives a `Calculation`. Nothing here prints, writes or reads the record.

pub mod as_built;
pub mod assess;
mod calculation;
mod comparison;
mod figures;
pub mod four_point;
mod methods;
pub mod notched;
pub mod orientation;
mod series;
mod steps;

pub use calculation::Calculation;
pub use methods::cracking::typed as cracking_moment;
