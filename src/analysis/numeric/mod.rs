//! The arithmetic, in newtons, millimetres and megapascals, with tension and compression both positive.
//!
//! The caller has checked that each number is finite and in range; what only the working can find is refused here.
//! The order of the operations fixes the last bits of a result, which the JSON shows.

mod basic;
pub mod curve;
pub mod four_point;
pub mod grade;
pub mod methods;
pub mod notched;
pub mod orientation;
#[cfg(test)]
mod properties;
pub mod section;
pub mod series;

pub use basic::{Xy, to_tenth};
