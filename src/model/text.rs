//! Text in both languages, and the comparison of names as people type them.

use serde::Deserialize;
use std::{collections::HashMap, sync::LazyLock};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lang {
    En,
    Zh,
}

impl Lang {
    pub fn code(self) -> &'static str {
        match self {
            Lang::En => "en",
            Lang::Zh => "zh",
        }
    }
}

/// One statement in both languages. In TOML it is `["English", "中文"]` or `{ en = …, zh = … }`.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(deny_unknown_fields)]
pub struct Text {
    pub en: String,
    pub zh: String,
}

impl Text {
    /// Text that reads the same in both languages: a number, an id, a user's own words.
    pub fn same(text: impl ToString) -> Text {
        let text = text.to_string();
        Text { en: text.clone(), zh: text }
    }

    pub fn build(write: impl Fn(Lang) -> String) -> Text {
        Text { en: write(Lang::En), zh: write(Lang::Zh) }
    }

    pub fn get(&self, lang: Lang) -> &str {
        match lang {
            Lang::En => &self.en,
            Lang::Zh => &self.zh,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.en.is_empty() && self.zh.is_empty()
    }

    /// The parts that are not empty, with each language's own separator between them.
    pub fn join<P: Phrase>(parts: impl IntoIterator<Item = P>, en: &str, zh: &str) -> Text {
        let parts: Vec<P> = parts.into_iter().collect();
        Text::build(|lang| {
            let said: Vec<String> = parts.iter().map(|p| p.phrase(lang)).filter(|p| !p.is_empty()).collect();
            said.join(if lang == Lang::En { en } else { zh })
        })
    }

    /// `label: text`, or either alone if the other is empty.
    pub fn labelled(label: impl Phrase, text: impl Phrase) -> Text {
        Text::join([&label as &dyn Phrase, &text], ": ", "：")
    }

    /// Anything that has a wording, as text.
    pub fn of(phrase: impl Phrase) -> Text {
        Text::build(|lang| phrase.phrase(lang))
    }

    pub fn list<P: Phrase>(parts: impl IntoIterator<Item = P>) -> Text {
        Text::join(parts, ", ", "、")
    }

    pub fn clauses<P: Phrase>(parts: impl IntoIterator<Item = P>) -> Text {
        Text::join(parts, "; ", "；")
    }

    pub fn sentences<P: Phrase>(parts: impl IntoIterator<Item = P>) -> Text {
        Text::join(parts, " ", "")
    }
}

/// Anything that can fill a place in a message.
pub trait Phrase {
    fn phrase(&self, lang: Lang) -> String;
}

impl Phrase for Text {
    fn phrase(&self, lang: Lang) -> String {
        self.get(lang).to_owned()
    }
}

impl<P: Phrase + ?Sized> Phrase for &P {
    fn phrase(&self, lang: Lang) -> String {
        (**self).phrase(lang)
    }
}

macro_rules! displayed {
    ($($type:ty),*) => {$(
        impl Phrase for $type {
            fn phrase(&self, _: Lang) -> String {
                self.to_string()
            }
        }
    )*};
}
displayed!(str, String, char, i64, u32, u64, usize, rust_decimal::Decimal, chrono::NaiveDate, std::path::Display<'_>);

/// The ASCII character for a full-width one, as a Chinese input method types it.
pub fn narrow(c: char) -> char {
    match c {
        '\u{FF01}'..='\u{FF5E}' => char::from_u32(c as u32 - 0xFEE0).unwrap_or(c),
        '\u{3000}' | '\u{A0}' | '\u{2009}' | '\u{202F}' => ' ',
        _ => c,
    }
}

/// A name without its width, case, script, spacing and joining marks: `Area (m2)`, `area_m2` and `ＡＲＥＡ M²` are one name.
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
    let pairs = include_str!("../../templates/traditional.txt").split_whitespace().map(str::chars);
    pairs.filter_map(|mut pair| pair.next().zip(pair.next())).collect()
});

/// The candidate that `typed` most resembles, if any is close enough to be a slip.
pub fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = match_key(typed);
    let likeness = |candidate: &str| {
        let candidate = match_key(candidate);
        let within = typed.chars().count() > 1 && candidate.contains(&typed);
        strsim::normalized_damerau_levenshtein(&typed, &candidate).max(if within { 0.55 } else { 0.0 })
    };
    let scored = candidates.into_iter().map(|candidate| (likeness(candidate), candidate));
    scored.filter(|(score, _)| *score >= 0.5).min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, candidate)| candidate)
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
