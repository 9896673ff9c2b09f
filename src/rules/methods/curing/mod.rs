//! The steam cure. Each sensor is judged on its own, and a check takes the worst status and the worst figure.

pub mod coverage;
mod cure;
pub mod hold;
pub mod humidity;
pub mod ramps;
pub mod setpoint;

pub use cure::judge;
