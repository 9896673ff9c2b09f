//! The sentences of a finding's message. Each has a kind, so that a form can leave out what it shows in another way.

use crate::model::Text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoteKind {
    Plain,
    /// It says only that so many points are missing.
    Shortfall {
        missing: u64,
    },
    /// It is a line of the working too.
    Working,
    /// It is a line of the working, made into a sentence.
    WorkingAsSentence,
}

#[derive(Clone, Debug)]
struct Note {
    kind: NoteKind,
    text: Text,
}

#[derive(Clone, Debug, Default)]
pub struct Notes(Vec<Note>);

impl Notes {
    /// What has been said already is not said again, though many readings may give cause.
    pub fn add(&mut self, kind: NoteKind, text: Text) {
        if !self.0.iter().any(|note| note.text == text) {
            self.0.push(Note { kind, text });
        }
    }

    /// Puts a sentence before all the others.
    pub fn lead_with(&mut self, text: Text) {
        self.0.insert(0, Note { kind: NoteKind::Plain, text });
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The sentences of the kinds that are wanted, in order.
    pub fn texts(&self, is_wanted: impl Fn(NoteKind) -> bool) -> impl Iterator<Item = &Text> {
        self.0.iter().filter(move |note| is_wanted(note.kind)).map(|note| &note.text)
    }
}
