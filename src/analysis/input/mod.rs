//! Options, descriptions and curves, made into the numbers that `numeric` takes.
//!
//! Each number is held to its range and put into the working's units, and every problem is reported at once. Files
//! come already opened, and nothing here knows how a result is shown.

pub mod concrete;
pub mod description;
pub mod four_point;
pub mod given;
pub mod methods;
pub mod notched;
pub mod orientation;
pub mod prisms;
pub mod ranges;
pub mod units;
