//! Cells that hold words: the ways to write "nothing" and "as above", lists of ids, and the vocabulary's own words.

use crate::model::{
    Text,
    text::{narrow, suggestion},
    tidy_id, vocabulary,
};

/// Whether a cell is empty, or has only a stroke through it.
pub fn is_stroke(text: &str) -> bool {
    text.chars().all(|c| "/／\\-－—–―─−".contains(c))
}

/// Whether a cell is empty, is struck through, or has a word for a blank.
pub fn says_nothing(text: &str) -> bool {
    is_stroke(text)
        || (!text.starts_with(|c: char| c.is_ascii_digit()) && vocabulary::recognise("blank", text).is_some())
}

/// Whether a cell says "as above" in Chinese or by a ditto mark: `同上`, `〃`.
pub fn is_ditto_word(text: &str) -> bool {
    !text.is_ascii() && vocabulary::recognise("ditto", text).is_some()
}

/// As `is_ditto_word`, or by a plain quotation mark.
pub fn is_ditto(text: &str) -> bool {
    is_ditto_word(text) || text == "\""
}

/// Undoes what keeps a spreadsheet from taking text for a formula or a number: `'=1` and `="007"`.
pub fn unguarded(text: &str) -> &str {
    if let Some(quoted) = text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'))
        && !quoted.contains('"')
    {
        return quoted;
    }
    text.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@', '\''])).unwrap_or(text)
}

/// A list of ids in its stored form, each once. None if it has none.
pub fn id_list(text: &str) -> Option<String> {
    // Where semicolons part the ids, an id may hold a comma.
    let marks: &[char] = if text.contains([';', '；']) { &[';', '；', '\n'] } else { &['、', ',', '，', '\n'] };
    let mut ids: Vec<String> = Vec::new();
    for id in text.split(marks).map(tidy_id) {
        if !id.is_empty() && !ids.contains(&id) {
            ids.push(id);
        }
    }
    if ids.is_empty() { None } else { Some(ids.join(";")) }
}

/// The id of the word that `text` spells in a vocabulary group, with or without what it has in brackets.
pub fn word(group: &'static str, text: &str) -> Result<&'static str, Text> {
    vocabulary::recognise(group, text)
        .or_else(|| vocabulary::recognise(group, &brackets(text).outside))
        .ok_or_else(|| not_a_word(group, text))
}

fn not_a_word(group: &'static str, text: &str) -> Text {
    let words = Text::list(vocabulary::ids(group).map(|id| Text { en: id.to_owned(), ..vocabulary::name(group, id) }));
    let near = suggestion(text, vocabulary::ids(group).flat_map(|id| vocabulary::spellings(group, id)));
    Text::sentences([t!("input.not_word", text, words), near])
}

/// Text parted at its brackets, with full-width characters made narrow.
pub struct Bracketed {
    pub outside: String,
    /// What each outermost pair holds.
    pub inside: Vec<String>,
}

/// Parts text at round, square and Chinese brackets, which need not be balanced.
pub fn brackets(text: &str) -> Bracketed {
    let mut outside = String::new();
    let mut inside: Vec<String> = Vec::new();
    let mut depth = 0_usize;
    for c in text.chars().map(narrow) {
        match (c, inside.last_mut()) {
            ('(' | '[' | '【', _) => {
                if depth == 0 {
                    inside.push(String::new());
                }
                depth += 1;
            }
            (')' | ']' | '】', _) => depth = depth.saturating_sub(1),
            (_, Some(open)) if depth > 0 => open.push(c),
            _ => outside.push(c),
        }
    }
    Bracketed { outside, inside }
}
