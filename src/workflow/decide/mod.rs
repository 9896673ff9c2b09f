//! What people decide about a lot: non-conformances, releases and acceptance.

pub mod accept;
pub mod ncr;
mod refusal;
pub mod release;
mod rework;
