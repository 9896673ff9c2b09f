//! The random choices, and the ways in which any table is saved as text.

use encoding_rs::{GB18030, WINDOWS_1252};
use proptest::{
    prelude::Rng,
    test_runner::{RngAlgorithm, TestRng},
};
use unicode_width::UnicodeWidthStr;

/// The same choices for the same seed.
pub struct Dice(TestRng);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4)))
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.0.next_u32() as usize % count
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}

/// A column: its cell in each row of the header, and in each row of data.
pub struct Column {
    pub header: Vec<String>,
    pub cells: Vec<String>,
}

impl Column {
    pub fn new(header: &[&str], cells: impl IntoIterator<Item = String>) -> Column {
        Column { header: header.iter().map(|text| (*text).to_owned()).collect(), cells: cells.into_iter().collect() }
    }
}

/// A table, with what stands round it.
#[derive(Default)]
pub struct Sheet {
    pub preamble: Vec<Vec<String>>,
    pub columns: Vec<Column>,
    /// A line of one cell between the header and the data.
    pub section_mark: Option<&'static str>,
    /// Lines that break into the data, besides the header's being repeated.
    pub interruption: Vec<Vec<String>>,
    pub footer: Vec<Vec<String>>,
    /// Something in it can be read in two ways.
    pub is_ambiguous: bool,
    /// Its date and its clock time have headings that no vocabulary has, and that could be one heading's two words.
    pub has_strange_pair: bool,
}

/// A sheet as it was saved.
pub struct Written {
    pub text: String,
    pub bytes: Vec<u8>,
    /// The file stops before the last cell of its last row.
    pub is_cut: bool,
    pub may_be_refused: bool,
}

/// A file, and what it holds.
pub struct Case {
    pub file: Written,
    pub options: String,
    pub kind: &'static str,
    /// Each series' rows, with their cells as they are exported. Both are sorted.
    pub expected: Vec<Vec<String>>,
}

pub fn lines(lines: &[&[&str]]) -> Vec<Vec<String>> {
    lines.iter().map(|cells| cells.iter().map(|cell| (*cell).to_owned()).collect()).collect()
}

/// How a log that has no separator keeps its cells apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Spacing {
    FlushLeft,
    FlushRight,
    /// One space. A heading that has a space of its own, or is blank, is quoted.
    Single,
    /// One space, and nothing to show where a heading ends.
    Careless,
}

/// How a file is saved.
pub struct Format {
    /// None if the separator parts the cells.
    pub spacing: Option<Spacing>,
    separator: char,
    has_decimal_commas: bool,
    quotes_all: bool,
    ends_rows_with_separator: bool,
    line_end: &'static str,
    pub is_cut: bool,
}

impl Format {
    pub fn new(dice: &mut Dice) -> Format {
        let separator = dice.pick(&[',', ',', ';', '\t', '|']);
        Format {
            spacing: None,
            separator,
            has_decimal_commas: dice.one_in(if separator == ',' { 10 } else { 2 }),
            quotes_all: dice.one_in(5),
            ends_rows_with_separator: dice.one_in(8),
            line_end: dice.pick(&["\n", "\r\n"]),
            is_cut: dice.one_in(5),
        }
    }

    pub fn number(&self, value: f64, decimals: usize) -> String {
        let text = format!("{value:.decimals$}");
        if self.has_decimal_commas { text.replace('.', ",") } else { text }
    }

    /// A line of the table, whose columns are so wide.
    fn row(&self, cells: &[String], widths: &[usize], is_heading: bool) -> String {
        let Some(spacing) = self.spacing else { return self.line(cells) };
        let written = |(cell, width): (&String, &usize)| {
            let padding = " ".repeat(width - cell.width());
            match spacing {
                Spacing::FlushLeft => format!("{cell}{padding} "),
                Spacing::FlushRight => format!(" {padding}{cell}"),
                Spacing::Single if is_heading && (cell.is_empty() || cell.contains(' ')) => format!("\"{cell}\""),
                Spacing::Single | Spacing::Careless => cell.clone(),
            }
        };
        cells.iter().zip(widths).map(written).collect::<Vec<_>>().join(" ").trim_end().to_owned()
    }

    fn line(&self, cells: &[String]) -> String {
        if self.spacing.is_some() {
            return cells.join(" ");
        }
        let quoted = |cell: &String| {
            let needs_quotes = self.quotes_all || cell.contains([self.separator, '"']);
            if needs_quotes { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell.clone() }
        };
        cells.iter().map(quoted).collect::<Vec<_>>().join(&self.separator.to_string())
    }

    pub fn save(&self, sheet: &Sheet, dice: &mut Dice) -> Written {
        let across = |cell: &dyn Fn(&Column) -> Option<&String>| -> Vec<String> {
            sheet.columns.iter().map(|column| cell(column).cloned().unwrap_or_default()).collect()
        };
        let depth = sheet.columns.iter().map(|column| column.header.len()).max().unwrap();
        let width = |column: &Column| column.header.iter().chain(&column.cells).map(|cell| cell.width()).max().unwrap();
        let widths: Vec<usize> = sheet.columns.iter().map(width).collect();
        let headings = |row| self.row(&across(&|column| column.header.get(row)), &widths, true);
        let header: Vec<String> = (0..depth).map(headings).collect();
        let count = sheet.columns[0].cells.len();
        let page_break = if dice.one_in(5) { 1 + dice.below(count - 1) } else { count };

        let mut lines: Vec<String> = sheet.preamble.iter().map(|cells| self.line(cells)).collect();
        lines.extend(header.iter().cloned().chain(sheet.section_mark.map(str::to_owned)));
        for row in 0..count {
            if row == page_break {
                lines.extend(sheet.interruption.iter().map(|cells| self.line(cells)).chain(header.iter().cloned()));
            }
            let mut cells = across(&|column| column.cells.get(row));
            if self.is_cut && row + 1 == count {
                lines.push(self.row(&cut(cells, dice), &widths, false));
                break;
            }
            cells.extend(self.ends_rows_with_separator.then(String::new));
            lines.push(self.row(&cells, &widths, false));
        }
        if !self.is_cut {
            lines.extend(sheet.footer.iter().map(|cells| self.line(cells)));
            lines.extend((!dice.one_in(4)).then(String::new));
        }

        let text = lines.join(self.line_end);
        let has_loose_words =
            self.spacing == Some(Spacing::Single) && sheet.has_strange_pair && !header[0].contains('"');
        let may_be_refused = sheet.is_ambiguous || has_loose_words || self.spacing == Some(Spacing::Careless);
        Written { bytes: encoded(&text, dice), text, is_cut: self.is_cut, may_be_refused }
    }
}

/// The cells up to somewhere in one that is not the last.
fn cut(mut cells: Vec<String>, dice: &mut Dice) -> Vec<String> {
    let first_filled = cells.iter().position(|cell| !cell.is_empty()).unwrap();
    cells.truncate(first_filled + 1 + dice.below(cells.len() - first_filled - 1));
    let last = cells.pop().unwrap();
    cells.push(last.chars().take(1 + dice.below(last.chars().count().max(1))).collect());
    cells
}

fn encoded(text: &str, dice: &mut Dice) -> Vec<u8> {
    let (western, _, is_lossy) = WINDOWS_1252.encode(text);
    let mut bytes = match dice.below(6) {
        0 => format!("\u{FEFF}{text}").into_bytes(),
        1 => format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        2 if is_lossy => GB18030.encode(text).0.into_owned(),
        2 => western.into_owned(),
        _ => text.as_bytes().to_vec(),
    };
    if dice.one_in(10) {
        bytes.extend([0; 64]);
    }
    bytes
}
