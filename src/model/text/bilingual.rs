//! One statement in both languages, and what can fill a place in one.

use serde::Deserialize;

/// A language that users read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lang {
    En,
    Zh,
}

impl Lang {
    /// As `--lang` and the record spell it.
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

    /// Calls `write` once for each language.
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

    /// Joined by commas.
    pub fn list<P: Phrase>(parts: impl IntoIterator<Item = P>) -> Text {
        Text::join(parts, ", ", "、")
    }

    /// Joined by semicolons.
    pub fn clauses<P: Phrase>(parts: impl IntoIterator<Item = P>) -> Text {
        Text::join(parts, "; ", "；")
    }

    /// Whole sentences, one after another.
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
