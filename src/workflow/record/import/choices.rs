//! The choices that the project remembers for the columns of a layout: which are used, and which are newly kept.
//!
//! A choice is used, and is kept, only where the file needs it: for a column that would be asked about, or would go
//! unread. So what a file says of itself always comes first, and leaving a sensor out once hides it in no later file.

use super::{
    opening::{Files, Opened},
    outcome::Outcome,
};
use crate::{
    error::Result,
    intake::{Heading, Ledger, Options, UnderstoodColumn, unit::Unit},
    model::{
        Col, RecordId, Text, Word,
        ledger::{IGNORE, Kind},
        text::match_key,
    },
    store::{ColumnChoice, StoredChoice, Writer},
};

/// The choices of one import.
#[derive(Default)]
pub(super) struct Choices {
    /// Those of the record that the files need.
    used: Vec<StoredChoice>,
    /// What the user has now said, and the project is to remember.
    kept: Vec<ColumnChoice>,
    /// Those of the record that give way: to one that is kept, or at the user's wish.
    ended: Vec<StoredChoice>,
}

impl Choices {
    /// Opens the files with the user's options, and with whichever remembered choices they then need. If the user
    /// `forgets`, none is used or kept, and those of these files' columns are ended.
    pub fn open(files: &Files, options: &Options, remembered: Vec<StoredChoice>, forgets: bool) -> (Opened, Choices) {
        let offered: Vec<&ColumnChoice> = remembered.iter().map(|stored| &stored.choice).collect();
        let (opened, needed) = open_with_needed(files, options, if forgets { &[] } else { &offered });

        let mut choices = Choices::default();
        let said = said(&opened.ledgers, options);
        if !said.is_empty() && !forgets && opened.problems.count == 0 {
            let is_said = |key: &str| said.iter().any(|choice| choice.key == key);
            let offered: Vec<_> = needed.iter().copied().filter(|old| !is_said(&old.key)).chain(&said).collect();
            let (_, would_need) = open_with_needed(files, &Options { map: Vec::new(), ..options.clone() }, &offered);
            let replaces = |choice: &ColumnChoice| remembered.iter().any(|old| old.choice.key == choice.key);
            let is_kept = |choice: &&ColumnChoice| would_need.contains(choice) || replaces(choice);
            choices.kept = said.iter().filter(is_kept).cloned().collect();
        }

        for old in &remembered {
            let is_here = opened.ledgers.iter().any(|ledger| column_of(ledger, &old.choice).is_some());
            if let Some(same) = choices.kept.iter().position(|choice| *choice == old.choice) {
                choices.kept.remove(same);
            } else if choices.kept.iter().any(|choice| choice.key == old.choice.key) || (forgets && is_here) {
                choices.ended.push(old.clone());
            } else if needed.contains(&&old.choice) && !said.iter().any(|choice| choice.key == old.choice.key) {
                choices.used.push(old.clone());
            }
        }
        (opened, choices)
    }

    /// Records what is kept and what is ended. False if there is neither.
    pub fn record(&self, writer: &mut Writer) -> Result<bool> {
        // Another import may have changed them since the files were opened.
        let in_force = writer.reader().column_choices()?;
        let record_of = |key: &str| in_force.iter().find(|old| old.choice.key == key).map(|old| old.record);
        for choice in &self.kept {
            writer.column_choice(choice, record_of(&choice.key))?;
        }
        let forgotten: Vec<_> = self.forgotten().filter_map(|old| record_of(&old.choice.key)).collect();
        for record in &forgotten {
            writer.forget_column_choice(*record)?;
        }
        Ok(!self.kept.is_empty() || !forgotten.is_empty())
    }

    fn forgotten(&self) -> impl Iterator<Item = &StoredChoice> {
        self.ended.iter().filter(|old| !self.kept.iter().any(|choice| choice.key == old.choice.key))
    }

    /// Says which remembered choices a ledger is read by.
    pub fn used_by(&self, ledger: &Ledger) -> impl Iterator<Item = Text> {
        let said = |StoredChoice { record, made, choice }: &StoredChoice| {
            Some(t!("cli.choice_used", what = about(ledger, choice)?, by = made.by, entry = made.entry, record))
        };
        self.used.iter().filter_map(said)
    }

    /// Says which choices a ledger is read by, and which of its own are kept or forgotten.
    pub fn tell(&self, ledger: &Ledger, outcome: &mut Outcome, dry_run: bool) {
        let about = |choice| about(ledger, choice);
        outcome.notices.extend(self.used_by(ledger));
        outcome.remembered = self.used.iter().map(|stored| stored.choice.key.clone()).collect();
        for what in self.kept.iter().filter_map(about) {
            outcome.notices.push(if dry_run { t!("cli.choice_to_keep", what) } else { t!("cli.choice_kept", what) });
        }
        for what in self.forgotten().filter_map(|old| about(&old.choice)) {
            let said = if dry_run { t!("cli.choice_to_forget", what) } else { t!("cli.choice_forgotten", what) };
            outcome.notices.push(said);
        }
    }
}

/// Ends the choice that this record is, and says what it was. None if the record is no choice in force.
pub(in crate::workflow::record) fn void_choice(writer: &mut Writer, record: RecordId) -> Result<Option<Text>> {
    let in_force = writer.reader().column_choices()?;
    let Some(StoredChoice { choice, .. }) = in_force.iter().find(|stored| stored.record == record) else {
        return Ok(None);
    };
    writer.forget_column_choice(record)?;
    let (layout, letter) = choice.key.split_once(':').unwrap_or_default();
    let kind = Kind::from_id(&choice.ledger).unwrap_or(Kind::Curing);
    Ok(Some(t!("cli.choice_in_layout", layout, what = kind.choice_in_words(letter, &choice.heading, &choice.read_as))))
}

/// A choice in words. None if it is about no column of this ledger.
fn about(ledger: &Ledger, choice: &ColumnChoice) -> Option<Text> {
    let UnderstoodColumn { letter, heading, .. } = column_of(ledger, choice)?;
    Some(ledger.kind().choice_in_words(&letter, &heading, &choice.read_as))
}

/// Opens the files again for as long as they need more of the `offered` choices, since one answer may raise the next
/// question. Returns those that they needed too.
fn open_with_needed<'c>(
    files: &Files,
    options: &Options,
    offered: &[&'c ColumnChoice],
) -> (Opened, Vec<&'c ColumnChoice>) {
    let mut needed: Vec<&ColumnChoice> = Vec::new();
    loop {
        // Of two pairs for one column, the later holds.
        let pairs = needed.iter().map(|choice| (choice.key.clone(), choice.read_as.clone()));
        let opened = files.open(&Options { map: pairs.chain(options.map.clone()).collect(), ..options.clone() });
        let more: Vec<_> =
            offered.iter().filter(|choice| !needed.contains(choice) && is_needed(choice, &opened)).collect();
        if more.is_empty() {
            return (opened, needed);
        }
        needed.extend(more);
    }
}

fn is_needed(choice: &ColumnChoice, opened: &Opened) -> bool {
    let layout = |key: &str| key.split(':').next().map(str::to_owned);
    let mut doubts = opened.doubtful.iter().flat_map(|sheet| &sheet.columns);
    if doubts.clone().any(|column| column.key == choice.key) {
        return true;
    }
    if let Some(column) = opened.ledgers.iter().find_map(|ledger| column_of(ledger, choice)) {
        return column.column.is_none() && !is_chosen(&column) && choice.read_as != IGNORE;
    }
    // A sheet whose headings are all unknown is no ledger until its columns have been named.
    let lacks_a_ledger = opened.problems.count > opened.doubtful.len() || !opened.skipped.is_empty();
    lacks_a_ledger && choice.read_as != IGNORE && !doubts.any(|column| layout(&column.key) == layout(&choice.key))
}

/// Whether a column is read, or is left out, because it was chosen to be.
pub fn is_chosen(column: &UnderstoodColumn) -> bool {
    matches!(column.reason.described().0, "chosen" | "left-out")
}

fn column_of(ledger: &Ledger, choice: &ColumnChoice) -> Option<UnderstoodColumn> {
    ledger.understood().find(|column| column.key == choice.key)
}

/// What the user's own `--map` says of the columns of these ledgers. A table with no header is known only by its
/// width, which is too little to remember it by.
fn said(ledgers: &[Ledger], options: &Options) -> Vec<ColumnChoice> {
    let mut said: Vec<ColumnChoice> = Vec::new();
    for ledger in ledgers.iter().filter(|ledger| ledger.understood().any(|column| !column.heading.is_empty())) {
        for column in ledger.understood().filter(is_chosen) {
            if let Some(word) = word_for(&column, options)
                && !said.iter().any(|choice| choice.key == column.key)
            {
                let read_as = read_as(column.column, word);
                let ledger = ledger.kind().id().to_owned();
                said.push(ColumnChoice { key: column.key, heading: column.heading, ledger, read_as });
            }
        }
    }
    said
}

/// What the last pair of `--map` that names this column says that it is.
fn word_for<'o>(column: &UnderstoodColumn, options: &'o Options) -> Option<&'o str> {
    let mut pairs = options.map.iter().rev().flat_map(|(left, right)| [(left, right), (right, left)]);
    pairs.find(|(name, _)| answers_to(column, name)).map(|(_, word)| word.as_str())
}

fn answers_to(column: &UnderstoodColumn, name: &str) -> bool {
    let heading = Heading::new(&column.heading);
    let is_heading =
        [heading.text, heading.name].iter().any(|own| !own.is_empty() && match_key(own) == match_key(name));
    let order = |letter: &str| (letter.len(), letter.to_owned());
    let range = name.split_once(':').map(|(first, last)| order(first)..=order(last));
    let is_in_range = range.is_some_and(|range| range.contains(&order(&column.letter)));
    is_heading || is_in_range || column.letter == name || column.key == name
}

fn read_as(column: Option<Col>, word: &str) -> String {
    let name = column.map_or(IGNORE, Col::name);
    match name.strip_suffix("_c") {
        Some(quantity) if Heading::new(word).unit.is_some_and(Unit::is_fahrenheit) => format!("{quantity}_f"),
        _ => name.to_owned(),
    }
}
