//! Results to standard output, messages to standard error, and tables that stay aligned with Chinese in them.

use crate::{
    error::{Error, Result},
    model::{Lang, Text, wrap::wrap},
    workflow::json,
};
use serde::Serialize;
use serde_json::Value;
use std::{
    cell::RefCell,
    io::{self, Write},
    iter,
    path::Path,
};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// What an indented line or a table's row starts with.
const MARGIN: &str = "  ";
/// The spaces between two columns of a table.
const GAP: usize = 2;
/// A last column with less room than this goes on lines of its own.
const LEAST_ROOM: usize = 36;
/// How far those lines are indented.
const OWN_LINE_INDENT: usize = 6;
/// A narrower terminal is written to as if it were this wide.
const LEAST_COLUMNS: usize = LEAST_ROOM + 8;

/// Where a command writes. A failure to write is kept until `finish`, so that printing need not be checked.
pub struct Terminal {
    pub lang: Lang,
    /// None if standard output is not a terminal, where lines are left whole.
    columns: Option<usize>,
    /// The first failure of standard output.
    failure: RefCell<Option<io::Error>>,
}

impl Terminal {
    pub fn new(lang: Lang) -> Terminal {
        let size = terminal_size::terminal_size_of(io::stdout());
        let columns = size.map(|(width, _)| usize::from(width.0).max(LEAST_COLUMNS));
        Terminal { lang, columns, failure: RefCell::default() }
    }

    /// A result, on standard output.
    pub fn say(&self, text: &Text) {
        self.line(&self.printable(text));
    }

    /// An empty line.
    pub fn blank(&self) {
        self.line("");
    }

    /// A result that belongs under the one before, wrapped to the terminal.
    pub fn indented(&self, text: &Text) {
        for line in self.wrapped(&self.printable(text), MARGIN.len()) {
            self.line(&format!("{MARGIN}{line}"));
        }
    }

    /// A message that is no part of the result, on standard error.
    pub fn note(&self, text: &Text) {
        // There is nowhere left to report a failure of standard error.
        let _ = writeln!(io::stderr(), "{}", self.printable(text));
    }

    /// A result as indented JSON.
    pub fn json(&self, result: &impl Serialize) {
        self.line(&json::pretty(result));
    }

    /// `{"results": […]}` with a result to a line, followed by the fields of `rest`, each on a line too.
    pub fn json_results(&self, results: &[String], rest: &impl Serialize) {
        self.line("{\"results\": [");
        for (at, result) in results.iter().enumerate() {
            let comma = if at + 1 < results.len() { "," } else { "" };
            self.line(&format!("{result}{comma}"));
        }

        let mut fields = String::new();
        if let Value::Object(rest) = json::owned(rest) {
            for (name, value) in rest {
                fields += &format!(",\n\"{name}\": {value}");
            }
        }
        self.line(&format!("]{fields}}}"));
    }

    /// As `table`, with the header given apart.
    pub fn table_under(&self, header: Vec<Text>, rows: impl IntoIterator<Item = Vec<Text>>) {
        self.table(iter::once(header).chain(rows));
    }

    /// The first row is the header. Only the last column wraps, so it is the place for prose and for signs such
    /// as ± and ≥, whose width terminals disagree on.
    pub fn table(&self, rows: impl IntoIterator<Item = Vec<Text>>) {
        let printable = |row: Vec<Text>| row.iter().map(|cell| self.printable(cell)).collect();
        let rows: Vec<Vec<String>> = rows.into_iter().map(printable).collect();

        let widths = leading_widths(&rows);
        let last_starts_at = MARGIN.len() + widths.iter().map(|width| width + GAP).sum::<usize>();
        let last_fits_beside = self.columns.is_none_or(|columns| columns >= last_starts_at + LEAST_ROOM);

        for (index, row) in rows.iter().enumerate() {
            let leading = leading_cells(row, &widths);
            let last = row.get(widths.len());
            if last_fits_beside {
                if let Some(last) = last {
                    self.hanging(&leading, last, last_starts_at);
                }
                continue;
            }

            self.line(leading.trim_end());
            let is_header = index == 0;
            if let Some(last) = last
                && !is_header
                && !last.is_empty()
            {
                self.hanging(&" ".repeat(OWN_LINE_INDENT), last, OWN_LINE_INDENT);
            }
        }
    }

    /// Fails if the results could not be written. A reader that stopped early, as `head` does, is no failure.
    pub fn finish(&self) -> Result<()> {
        match self.failure.take() {
            Some(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Error::writing(Path::new("stdout"), &error))
            }
            _ => Ok(()),
        }
    }

    fn line(&self, line: &str) {
        if let Err(error) = writeln!(io::stdout(), "{line}") {
            self.failure.borrow_mut().get_or_insert(error);
        }
    }

    /// Wraps `text`, with its first line after `start` and the others after `indent` spaces.
    fn hanging(&self, start: &str, text: &str, indent: usize) {
        let spaces = " ".repeat(indent);
        for (index, line) in self.wrapped(text, indent).iter().enumerate() {
            let before = if index == 0 { start } else { &spaces };
            self.line(format!("{before}{line}").trim_end());
        }
    }

    fn wrapped(&self, text: &str, indent: usize) -> Vec<String> {
        let room = self.columns.map_or(f32::MAX, |columns| (columns - indent - 1) as f32);
        wrap(text, room, |c| c.width().unwrap_or(0) as f32)
    }

    fn printable(&self, text: &Text) -> String {
        text.get(self.lang).chars().map(harmless).collect()
    }
}

/// Users' text must not be able to move the cursor or reverse the line.
fn harmless(c: char) -> char {
    match c {
        '\n' => c,
        '\t' => ' ',
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

/// The width of each column of a table but the last.
fn leading_widths(rows: &[Vec<String>]) -> Vec<usize> {
    let count = rows.first().map_or(0, |header| header.len().saturating_sub(1));
    let widest = |at: usize| rows.iter().filter_map(|row| row.get(at)).map(|cell| cell.width()).max().unwrap_or(0);
    (0..count).map(widest).collect()
}

/// A row up to where its last column starts.
fn leading_cells(row: &[String], widths: &[usize]) -> String {
    let mut line = MARGIN.to_owned();
    for (cell, width) in row.iter().zip(widths) {
        line += &cell.replace('\n', " ");
        line += &" ".repeat(width + GAP - cell.width());
    }
    line
}
