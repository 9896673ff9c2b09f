//! Ids. Each sort has a type of its own, so that a batch's cannot be taken for a lot's, nor an item's for a rule's.

use super::text::{Lang, Phrase, narrow};
use serde::{Deserialize, Serialize};
use std::{borrow::Borrow, fmt, ops::Deref};

/// The number of a row in the database, unique across all its tables.
pub type RecordId = i64;

macro_rules! id_types {
    ($($(#[$doc:meta])* $type:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, Deserialize, Serialize, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[serde(transparent)]
        pub struct $type(String);

        impl $type {
            /// `id` is in its stored form. What a user typed is looked up instead.
            pub fn new(id: impl Into<String>) -> $type {
                $type(id.into())
            }

            #[allow(dead_code, reason = "every id has the same methods, whether or not each is called")]
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        impl Deref for $type {
            type Target = str;

            fn deref(&self) -> &str {
                &self.0
            }
        }

        impl Borrow<str> for $type {
            fn borrow(&self) -> &str {
                &self.0
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.pad(&self.0)
            }
        }

        impl Phrase for $type {
            fn phrase(&self, _: Lang) -> String {
                self.0.clone()
            }
        }
    )*};
}

id_types! {
    /// An inspection lot (检验批). Lots and deliveries share one namespace: either is a *subject*.
    LotId;
    DeliveryId;
    BatchId;
    /// A rule of a pack, such as `stud.height`. Two packs may use one id for different types of lot.
    RuleId;
}

/// An id as it is stored: Ｄ１ is D1, and a line break is a space.
pub fn tidy_id(text: &str) -> String {
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return text.to_owned();
    }
    text.split_whitespace().map(tidy_word).collect::<Vec<_>>().join(" ")
}

/// Drops invisible marks, and narrows letters, digits, `-` and `*`. Chinese punctuation stays as it was typed.
fn tidy_word(word: &str) -> String {
    let plain = |c: char| {
        let narrowed = narrow(c);
        if narrowed.is_ascii_alphanumeric() || "-*".contains(narrowed) { narrowed } else { c }
    };
    word.chars().filter(|c| !matches!(c, '\u{FEFF}' | '\u{200B}')).map(plain).collect()
}
