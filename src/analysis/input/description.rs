//! A section's description in TOML. A key that nothing asks for is refused, so that no slip becomes a default.

use super::{
    given::{Inputs, ListedInput},
    ranges::InputRange,
};
use crate::{
    error::Result,
    intake::Input,
    model::{Text, sha256, text::nearest},
};
use encoding_rs::{GB18030, UTF_8};
use toml::{Table, Value};

const MOST_BYTES: u64 = 64 << 10;
/// How many characters of a faulty line a message quotes.
const MOST_QUOTED: usize = 60;

/// A file that is TOML, whose keys have not been read yet.
pub struct Description<'a> {
    input: &'a Input,
    table: Table,
    /// The SHA-256 of its bytes.
    pub hash: String,
}

impl<'a> Description<'a> {
    /// Takes UTF-8, GB 18030, or what a byte-order mark names.
    pub fn parse(input: &'a Input) -> Result<Description<'a>> {
        if input.size > MOST_BYTES {
            return Err(t!("analysis.not_a_description", file = input.shown).into());
        }
        let bytes = input.start(input.size).map_err(|error| input.failed(&error))?;
        let encoding = if std::str::from_utf8(&bytes).is_ok() { UTF_8 } else { GB18030 };
        let (text, ..) = encoding.decode(&bytes);
        let table = text.parse().map_err(|error| bad_toml(&input.shown, &text, &error))?;
        Ok(Description { input, table, hash: sha256(&bytes) })
    }

    /// What `take` makes of its keys, with the inputs that it asked for; or every problem with them.
    pub fn read<T>(&self, take: impl FnOnce(&mut Keys) -> T) -> Result<(T, Vec<ListedInput>)> {
        let mut inputs = Inputs::default();
        let value = read_table(&self.table, String::new(), &mut inputs, take);
        Ok((value, inputs.finish(Some(&self.input.shown))?))
    }
}

fn bad_toml(file: &str, text: &str, error: &toml::de::Error) -> Text {
    let before = text.get(..error.span().map_or(0, |span| span.start)).unwrap_or_default();
    let line = before.matches('\n').count() + 1;
    let written: String = text.lines().nth(line - 1).unwrap_or_default().trim().chars().take(MOST_QUOTED).collect();
    t!("analysis.bad_toml", file, line, written, cause = error.message())
}

fn read_table<T>(table: &Table, path: String, inputs: &mut Inputs, take: impl FnOnce(&mut Keys) -> T) -> T {
    let mut keys = Keys { table, path, asked: Vec::new(), inputs };
    let value = take(&mut keys);
    keys.refuse_unasked();
    value
}

/// One of the words that a key may be.
pub(super) struct KeyWord<T> {
    pub word: &'static str,
    /// As the sheet lists it.
    pub name: Text,
    pub meaning: T,
}

/// The keys of one table of a description. Inputs are listed, and problems reported, in the order of asking.
pub struct Keys<'a> {
    table: &'a Table,
    /// What stands before its keys in a message: `bending.bars[2].`.
    path: String,
    asked: Vec<&'static str>,
    inputs: &'a mut Inputs,
}

impl<'a> Keys<'a> {
    /// Whether the key is there. This does not count as asking for it.
    pub fn has(&self, key: &str) -> bool {
        self.table.contains_key(key)
    }

    pub fn report_problem(&mut self, key: &str, why: Text) {
        self.inputs.report_problem(&self.place(key), why);
    }

    /// Checks a condition between values, unless one of them may have been stood in for.
    pub fn require(&mut self, holds: bool, key: &str, why: Text) {
        self.inputs.require(holds, &self.place(key), why);
    }

    /// A number in the working's units. None if it is not given.
    pub(super) fn optional(&mut self, key: &'static str, name: Text, range: InputRange) -> Option<f64> {
        let value = match self.ask(key)? {
            Value::Integer(value) => *value as f64,
            Value::Float(value) => *value,
            _ => {
                self.report_problem(key, t!("analysis.not_a_number"));
                *range.end()
            }
        };
        Some(self.inputs.number(&self.place(key), name, value, range))
    }

    /// A number that must be given.
    pub(super) fn number(&mut self, key: &'static str, name: Text, range: InputRange) -> f64 {
        if let Some(given) = self.optional(key, name.clone(), range.clone()) {
            return given;
        }
        self.report_problem(key, t!("analysis.missing_key", name));
        *range.end()
    }

    /// A number that is the `usual` one unless it is given.
    pub(super) fn number_or(&mut self, key: &'static str, name: Text, usual: f64, range: InputRange) -> f64 {
        match self.optional(key, name.clone(), range.clone()) {
            Some(given) => given,
            None => self.inputs.number_or(&self.place(key), name, None, usual, range),
        }
    }

    /// None if it is not given, or is not text.
    pub fn text(&mut self, key: &'static str) -> Option<&'a str> {
        let text = self.ask(key)?.as_str();
        if text.is_none() {
            self.report_problem(key, t!("analysis.not_text"));
        }
        text
    }

    /// False unless it is given.
    pub(super) fn flag(&mut self, key: &'static str, name: Text) -> bool {
        let given = self.ask(key).and_then(Value::as_bool);
        if given.is_none() && self.has(key) {
            self.report_problem(key, t!("analysis.not_one_of", words = "true, false"));
        }
        self.inputs.flag(&self.place(key), name, given)
    }

    /// The meaning of one of these words, which must be given.
    pub(super) fn choice<T: Copy>(&mut self, key: &'static str, name: Text, words: &[KeyWord<T>]) -> T {
        if let Some(given) = self.ask(key).and_then(Value::as_str)
            && let Some(chosen) = words.iter().find(|one| given.eq_ignore_ascii_case(one.word))
        {
            self.inputs.list(&self.place(key), name, chosen.name.clone(), false);
            return chosen.meaning;
        }
        self.report_not_one_of(key, words.iter().map(|one| one.word));
        words[0].meaning
    }

    /// Reports that the key must be one of these words.
    pub(super) fn report_not_one_of<'w>(&mut self, key: &str, words: impl Iterator<Item = &'w str>) {
        let words = Text::list(words.map(|word| format!("\"{word}\"")));
        self.report_problem(key, t!("analysis.not_one_of", words));
    }

    /// What `take` makes of a table within this one. None if it is not given, or is not a table.
    pub fn table<T>(&mut self, key: &'static str, take: impl FnOnce(&mut Keys) -> T) -> Option<T> {
        let Some(table) = self.ask(key)?.as_table() else {
            self.report_problem(key, t!("analysis.not_a_table", key));
            return None;
        };
        Some(read_table(table, self.place(key) + ".", self.inputs, take))
    }

    /// What `take` makes of each table of a list; nothing if it is not given.
    pub(super) fn each<T>(&mut self, key: &'static str, mut take: impl FnMut(&mut Keys) -> T) -> Vec<T> {
        let Some(given) = self.ask(key) else { return Vec::new() };
        let Some(tables) = as_tables(given) else {
            self.report_problem(key, t!("analysis.not_a_list", key));
            return Vec::new();
        };

        let mut taken = Vec::new();
        for (table, nth) in tables.into_iter().zip(1..) {
            let path = format!("{}[{nth}].", self.place(key));
            taken.push(read_table(table, path, self.inputs, &mut take));
        }
        taken
    }

    fn place(&self, key: &str) -> String {
        format!("{}{key}", self.path)
    }

    fn ask(&mut self, key: &'static str) -> Option<&'a Value> {
        self.asked.push(key);
        self.table.get(key)
    }

    fn refuse_unasked(&mut self) {
        for key in self.table.keys() {
            if self.asked.contains(&key.as_str()) {
                continue;
            }
            let hint = match nearest(key, self.asked.iter().copied()) {
                Some(name) => t!("input.did_you_mean", name),
                None => t!("analysis.known_keys", keys = Text::list(&self.asked)),
            };
            self.report_problem(key, Text::sentences([t!("analysis.unknown_key"), hint]));
        }
    }
}

/// None unless it is a list of nothing but tables.
fn as_tables(value: &Value) -> Option<Vec<&Table>> {
    value.as_array()?.iter().map(Value::as_table).collect()
}
