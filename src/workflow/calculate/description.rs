//! A section's description in TOML. A key that nothing asks for is refused, so that no slip becomes a default.

use super::inputs::{Inputs, Range};
use crate::{
    error::Result,
    intake::Input,
    model::{Text, sha256, text::suggestion},
};
use encoding_rs::{GB18030, UTF_8};
use toml::{Table, Value};

const MOST_BYTES: u64 = 64 << 10;

/// The file's tables, and its hash.
pub fn parse(input: &Input) -> Result<(Table, String)> {
    if input.size > MOST_BYTES {
        return Err(t!("analysis.not_a_description", file = input.shown).into());
    }
    let bytes = input.start(input.size).map_err(|error| input.failed(&error))?;
    // A byte-order mark overrides either.
    let (text, ..) = if std::str::from_utf8(&bytes).is_ok() { UTF_8 } else { GB18030 }.decode(&bytes);
    let table = text.parse().map_err(|error: toml::de::Error| {
        let before = text.get(..error.span().map_or(0, |span| span.start)).unwrap_or_default();
        let line = before.matches('\n').count() + 1;
        let written: String = text.lines().nth(line - 1).unwrap_or_default().trim().chars().take(60).collect();
        t!("analysis.bad_toml", file = input.shown, line, written, cause = error.message())
    })?;
    Ok((table, sha256(&bytes)))
}

/// One table of the description.
pub struct Fields<'a> {
    table: &'a Table,
    /// What stands before its keys in a message: `bending.bars[2].`.
    path: String,
    asked: Vec<&'static str>,
    inputs: &'a mut Inputs,
}

pub fn read<T>(table: &Table, path: String, inputs: &mut Inputs, read: impl FnOnce(&mut Fields) -> T) -> T {
    let mut fields = Fields { table, path, asked: Vec::new(), inputs };
    let value = read(&mut fields);
    for key in table.keys() {
        if !fields.asked.contains(&key.as_str()) {
            let near = suggestion(key, fields.asked.iter().copied());
            let known =
                if near.is_empty() { t!("analysis.known_keys", keys = Text::list(&fields.asked)) } else { near };
            fields.object(key, Text::sentences([t!("analysis.unknown_key"), known]));
        }
    }
    value
}

impl<'a> Fields<'a> {
    fn place(&self, key: &str) -> String {
        format!("{}{key}", self.path)
    }

    fn get(&mut self, key: &'static str) -> Option<&'a Value> {
        self.asked.push(key);
        self.table.get(key)
    }

    pub fn has(&self, key: &str) -> bool {
        self.table.contains_key(key)
    }

    pub fn object(&mut self, key: &str, why: Text) {
        self.inputs.object(&self.place(key), why);
    }

    pub fn require(&mut self, holds: bool, key: &str, why: Text) {
        self.inputs.require(holds, &self.place(key), why);
    }

    pub fn optional(&mut self, key: &'static str, name: Text, range: Range) -> Option<f64> {
        let value = match self.get(key)? {
            Value::Integer(value) => *value as f64,
            Value::Float(value) => *value,
            _ => {
                self.object(key, t!("analysis.not_a_number"));
                *range.end()
            }
        };
        Some(self.inputs.given(&self.place(key), name, value, range))
    }

    pub fn number(&mut self, key: &'static str, name: Text, range: Range) -> f64 {
        self.optional(key, name.clone(), range.clone()).unwrap_or_else(|| {
            self.object(key, t!("analysis.missing_key", name));
            *range.end()
        })
    }

    pub fn or(&mut self, key: &'static str, name: Text, usual: f64, range: Range) -> f64 {
        let given = self.optional(key, name.clone(), range.clone());
        given.unwrap_or_else(|| self.inputs.or(&self.place(key), name, None, usual, range))
    }

    pub fn text(&mut self, key: &'static str) -> Option<&'a str> {
        let text = self.get(key)?.as_str();
        if text.is_none() {
            self.object(key, t!("analysis.not_text"));
        }
        text
    }

    /// False unless it is given.
    pub fn flag(&mut self, key: &'static str, name: Text) -> bool {
        let given = self.get(key).map(Value::as_bool);
        if given == Some(None) {
            self.object(key, t!("analysis.not_one_of", words = "true, false"));
        }
        let is = given == Some(Some(true));
        self.inputs.list(
            &self.place(key),
            name,
            if is { t!("analysis.yes") } else { t!("analysis.no") },
            given.is_some(),
        );
        is
    }

    /// One of these words, which must be given.
    pub fn choice<T: Copy>(&mut self, key: &'static str, name: Text, words: &[(&str, Text, T)]) -> T {
        let given = self.get(key).and_then(Value::as_str);
        match words.iter().find(|(word, ..)| given.is_some_and(|given| given.eq_ignore_ascii_case(word))) {
            Some((_, shown, value)) => {
                self.inputs.list(&self.place(key), name, shown.clone(), true);
                *value
            }
            None => {
                let quoted = Text::list(words.iter().map(|(word, ..)| format!("\"{word}\"")));
                self.object(key, t!("analysis.not_one_of", words = quoted));
                words[0].2
            }
        }
    }

    pub fn table<T>(&mut self, key: &'static str, take: impl FnOnce(&mut Fields) -> T) -> Option<T> {
        let Some(table) = self.get(key)?.as_table() else {
            self.object(key, t!("analysis.not_a_table", key));
            return None;
        };
        Some(read(table, self.place(key) + ".", self.inputs, take))
    }

    /// Each table of a list; none if it is not given.
    pub fn each<T>(&mut self, key: &'static str, mut take: impl FnMut(&mut Fields) -> T) -> Vec<T> {
        let Some(given) = self.get(key) else { return Vec::new() };
        let Some(tables) = given.as_array().and_then(|all| all.iter().map(Value::as_table).collect::<Option<Vec<_>>>())
        else {
            self.object(key, t!("analysis.not_a_list", key));
            return Vec::new();
        };
        let one = |(table, nth)| read(table, format!("{}[{nth}].", self.place(key)), self.inputs, &mut take);
        tables.into_iter().zip(1..).map(one).collect()
    }
}
