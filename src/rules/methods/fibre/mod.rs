//! Steel fibre: the tests of a delivery, and its share of the fresh concrete.

pub mod delivery;
mod sets;
pub mod volume;
pub mod wires;
