//! Text in both languages, and the comparison of names as people type them.

mod bilingual;
mod matching;

pub use bilingual::{Lang, Phrase, Text};
pub use matching::{match_key, narrow, nearest, suggestion};
