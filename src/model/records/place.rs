//! A location, as it is compared with those for which the design gives values.

use crate::model::text::{match_key, narrow};

/// A location's words, numbers and Chinese characters, without case, width or punctuation. `Web-P3` is web, p, 3.
///
/// The default has none: it is the whole work, which every location names.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Place(Vec<String>);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    Letter,
    Digit,
    /// A character that is a word by itself.
    Ideograph,
    Separator,
}

impl Sign {
    fn of(c: char) -> Sign {
        match c {
            _ if !c.is_alphanumeric() => Sign::Separator,
            _ if c.is_numeric() => Sign::Digit,
            '\u{3400}'.. => Sign::Ideograph,
            _ => Sign::Letter,
        }
    }
}

impl Place {
    /// No location is the whole work.
    pub fn new(location: Option<&str>) -> Place {
        let chars: Vec<char> = location.unwrap_or_default().chars().map(narrow).collect();
        let runs = chars.chunk_by(|a, b| Sign::of(*a) == Sign::of(*b) && Sign::of(*a) != Sign::Ideograph);
        let words = runs.filter(|run| Sign::of(run[0]) != Sign::Separator);
        Place(words.map(|word| match_key(&String::from_iter(word))).collect())
    }

    pub fn is_whole_work(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether it is `other`, or has all of `other`'s words in a row: `web P3` names `web`, and `P12` does not `P1`.
    pub fn names(&self, other: &Place) -> bool {
        other.is_whole_work() || self.0.windows(other.0.len()).any(|words| words == other.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_location_names_whole_words_and_numbers() {
        let names = |location, other| Place::new(Some(location)).names(&Place::new(Some(other)));
        for (location, other) in
            [("web P3", "web"), ("ＷＥＢ3", "web"), ("左腹板3", "腹板"), ("Top-flange", "top flange"), ("N1-2", "N1")]
        {
            assert!(names(location, other), "{location}");
        }
        for (location, other) in
            [("webbing", "web"), ("P12", "P1"), ("11", "1"), ("底板", "顶板"), ("flange", "top flange"), ("#", "web")]
        {
            assert!(!names(location, other), "{location}");
        }
    }
}
