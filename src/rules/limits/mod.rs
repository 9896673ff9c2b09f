//! The limit that one subject is held to: the standard's, as its design completes or tightens it, and its wording.

mod effective;
mod extremes;
pub mod located;
pub mod tighten;
mod wording;

pub use effective::EffectiveLimit;
