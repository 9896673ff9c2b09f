//! The sentences of a finding's message. Each has a kind, so that a form can leave out what it shows in another way.

use crate::model::{RecordId, Text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoteKind {
    Plain,
    /// It says only that so many points are missing.
    Shortfall {
        missing: u64,
    },
    /// It names the shifts or days in which so many are missing.
    ShortPeriods {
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
    /// A record of the one result that it is about. None if it is about the whole check.
    about: Option<RecordId>,
}

#[derive(Clone, Debug, Default)]
pub struct Notes(Vec<Note>);

impl Notes {
    /// What has been said already is not said again, though many readings may give cause.
    pub fn add(&mut self, kind: NoteKind, text: Text) {
        if !self.0.iter().any(|note| note.text == text) {
            self.0.push(Note { kind, text, about: None });
        }
    }

    /// Puts a sentence before all the others.
    pub fn lead_with(&mut self, text: Text) {
        self.0.insert(0, Note { kind: NoteKind::Plain, text, about: None });
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Says what the notes from the `first` on are about.
    pub fn attribute(&mut self, first: usize, record: RecordId) {
        for note in &mut self.0[first..] {
            note.about = Some(record);
        }
    }

    /// What each note is about, of those that are about one result.
    pub fn subjects(&self) -> impl Iterator<Item = RecordId> {
        self.0.iter().filter_map(|note| note.about)
    }

    pub fn leave_out(&mut self, is_left_out: impl Fn(RecordId) -> bool) {
        self.0.retain(|note| !note.about.is_some_and(&is_left_out));
    }

    /// Gives the note on short periods other words, from the number that are missing.
    pub fn reword_periods(&mut self, reworded: impl Fn(u64) -> Text) {
        for note in &mut self.0 {
            if let NoteKind::ShortPeriods { missing } = note.kind {
                note.text = reworded(missing);
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The sentences of the kinds that are wanted, in order.
    pub fn texts(&self, is_wanted: impl Fn(NoteKind) -> bool) -> impl Iterator<Item = &Text> {
        self.0.iter().filter(move |note| is_wanted(note.kind)).map(|note| &note.text)
    }
}
