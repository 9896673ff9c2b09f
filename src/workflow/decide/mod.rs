//! What people decide about a lot: non-conformances, releases and acceptance.

pub mod accept;
pub mod certificate;
pub mod ncr;
mod refusal;
pub mod release;
pub mod request;
mod rework;
