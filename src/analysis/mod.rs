//! Calculations that inform a decision and never change a verdict. `docs/analysis.md` is their manual.
//!
//! A calculation passes through three layers, each of which uses only those before it:
//!
//! 1. `numeric` is the arithmetic.
//! 2. `input` makes options, descriptions and curves into the numbers that `numeric` takes, each held to its range.
//! 3. `sheet` has `numeric` work them, and sets the result out as steps, plots and JSON.
//!
//! Nothing here finds a file or knows of the record or the rule packs: `workflow::calculate` hands in what is needed.
//!
//! # Adding a method to `assess`
//!
//! A method has one file of the same name in each layer; `stud.rs` is the shortest to follow.
//!
//! 1. `numeric/methods/`: its equations.
//! 2. `input/methods/`: the keys of its table in a description, with their ranges.
//! 3. `sheet/methods/`: its steps, conditions and notes; then a line in `sheet::methods::TABLES`.
//!
//! The comparison with the demand, the case as built, the plot and the JSON then follow without more code.

pub mod input;
pub mod numeric;
pub mod sheet;
