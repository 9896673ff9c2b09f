//! Compares names as people type them, and finds the one that a slip was meant for.

use super::bilingual::Text;
use std::{collections::HashMap, sync::LazyLock};

/// How alike two names must be, from 0 to 1, for one to be taken as a slip for the other.
const LEAST_LIKENESS: f64 = 0.5;

/// The likeness of a name to one that holds it whole, however much longer that is.
const LIKENESS_OF_A_PART: f64 = 0.55;

/// The ASCII character for a full-width one, as a Chinese input method types it.
pub fn narrow(c: char) -> char {
    match c {
        '\u{FF01}'..='\u{FF5E}' => char::from_u32(c as u32 - 0xFEE0).unwrap_or(c),
        '\u{3000}' | '\u{A0}' | '\u{2009}' | '\u{202F}' => ' ',
        _ => c,
    }
}

/// A name without its width, case, script, spacing and joining marks: `Area (m2)`, `area_m2` and `ＡＲＥＡ M²` are
/// one name.
pub fn match_key(name: &str) -> String {
    let kept = name.chars().map(narrow).filter(|c| !c.is_whitespace() && !"_-.():*、·\u{FEFF}\u{200B}".contains(*c));
    let plain = |c| match c {
        '²' => '2',
        '³' => '3',
        '\u{3400}'.. => SIMPLIFIED.get(&c).copied().unwrap_or(c),
        _ => c,
    };
    kept.map(plain).flat_map(char::to_lowercase).collect()
}

/// The traditional forms of the characters that the vocabulary and the packs use, each before its simplified one.
static SIMPLIFIED: LazyLock<HashMap<char, char>> = LazyLock::new(|| {
    let pairs = include_str!("../../../templates/traditional.txt").split_whitespace().map(str::chars);
    pairs.filter_map(|mut pair| pair.next().zip(pair.next())).collect()
});

/// The candidate that `typed` most resembles, if any is close enough to be a slip. Of equals, the first.
pub fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = match_key(typed);
    let scored = candidates.into_iter().map(|candidate| (likeness(&typed, &match_key(candidate)), candidate));
    let close = scored.filter(|(score, _)| *score >= LEAST_LIKENESS);
    close.min_by(|(a, _), (b, _)| b.total_cmp(a)).map(|(_, candidate)| candidate)
}

/// From 0 to 1, between two match keys.
fn likeness(typed: &str, candidate: &str) -> f64 {
    let by_edits = strsim::normalized_damerau_levenshtein(typed, candidate);
    let is_part = typed.chars().count() > 1 && candidate.contains(typed);
    if is_part { by_edits.max(LIKENESS_OF_A_PART) } else { by_edits }
}

/// "Did you mean …?", or nothing where there is no near match.
pub fn suggestion<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Text {
    nearest(typed, candidates).map(|name| t!("input.did_you_mean", name)).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_match_whatever_their_width_case_and_spacing() {
        assert_eq!(match_key("ＡＲＥＡ （m²）"), match_key("area_m2"));
        assert_ne!(match_key("value1"), match_key("value2"));
    }

    #[test]
    fn a_slip_finds_its_word_and_nonsense_finds_none() {
        let items = ["stud.angle", "stud.height", "rebar.height"];
        assert_eq!(nearest("stud.hieght", items), Some("stud.height"));
        assert_eq!(nearest("zzzz", items), None);
    }
}
