//! What people decide about a lot: non-conformances, releases and acceptance.

pub mod accept;
pub mod ncr;
pub mod release;
