//! Which lines make up a header, and the heading that they give each column.

use super::{
    field::Field,
    heading::{Heading, before_number},
    logger,
    options::Options,
};
use crate::{
    intake::{
        parse::{number, time, unit::Unit},
        source::{SheetLine, limits},
    },
    model::{Col, Word, ledger::Kind, text::match_key, vocabulary},
};

/// A cell of so many bytes is prose, and no heading.
const PROSE_BYTES: usize = 300;
/// The columns that say what a row is of. They are filled in on the first row of data.
const KEY_COLUMNS: [Col; 8] =
    [Col::Lot, Col::Item, Col::Group, Col::Batch, Col::Delivery, Col::Instrument, Col::At, Col::Date];

/// The lines of one possible header.
pub(super) struct HeaderRows<'a> {
    upper: &'a SheetLine,
    /// A second row of headings, if there is one.
    lower: Option<&'a SheetLine>,
    /// Further rows that hold only units and qualifiers, which are not read.
    qualifiers: Vec<&'a SheetLine>,
}

impl<'a> HeaderRows<'a> {
    /// The header that the first of `lines` begins. None if that line cannot begin one.
    pub(super) fn starting(lines: &'a [SheetLine], options: &Options) -> Option<HeaderRows<'a>> {
        let (upper, below) = lines.split_first()?;
        if !may_begin_header(upper, options) {
            return None;
        }

        let lower = below.first().filter(|lower| continues(upper, lower));
        let rest = if lower.is_some() { &below[1..] } else { below };
        let qualifiers = rest.iter().take_while(|line| line.texts().all(only_qualifies));
        Some(HeaderRows { upper, lower, qualifiers: qualifiers.filter(|line| !line.is_blank()).collect() })
    }

    /// All the header's lines, in order.
    pub(super) fn lines(&self) -> Vec<SheetLine> {
        [self.upper].into_iter().chain(self.lower).chain(self.qualifiers.iter().copied()).cloned().collect()
    }

    /// A field for each column, as yet read as nothing.
    pub(super) fn fields(&self) -> Vec<Field> {
        let width = self.upper.cells.len().max(self.lower.map_or(0, |lower| lower.cells.len()));
        let mut fields = Vec::new();
        let mut spanning = "";
        for index in 0..width.min(limits::COLUMNS) {
            let below = self.lower.map_or("", |lower| lower.own(index));
            // Saved as CSV, a heading merged across columns is in the first of them alone.
            if below.is_empty() || !self.upper.get(index).is_empty() {
                spanning = self.upper.get(index);
            }

            let field = if below.is_empty() {
                under_one_heading(self.upper.own(index), spanning)
            } else {
                under_two_headings(spanning, below)
            };
            fields.push(Field { index, ..field });
        }
        fields
    }
}

/// `spanning` is the heading that is merged over the column, which counts if it is that of a series.
fn under_one_heading(own: &str, spanning: &str) -> Field {
    if own.is_empty() {
        let spanning = Heading::new(spanning);
        if spanning.word("series").is_some() {
            return Field { unit: spanning.unit, heading: spanning, ..Field::default() };
        }
    }
    let heading = Heading::new(own);
    Field { unit: heading.unit, heading, ..Field::default() }
}

fn under_two_headings(above: &str, below: &str) -> Field {
    let mut subheading = None;
    let mut heading = if above.is_empty() {
        Heading::new(below)
    } else if !only_qualifies(below) {
        subheading = Some(Heading::new(below));
        Heading::new(&format!("{above} {below}"))
    } else if Unit::parse(below).is_some() {
        Heading::new(&format!("{above} ({})", below.trim_matches(['(', ')', '（', '）'])))
    } else {
        Heading::new(above)
    };

    let lower_unit = subheading.as_ref().and_then(|subheading| subheading.unit);
    heading.unit = lower_unit.or(heading.unit).or_else(|| Heading::new(above).unit);
    Field { unit: heading.unit, heading, subheading, ..Field::default() }
}

/// Two cells or more, with a known heading among them. With `--map`, any word may be a heading.
fn may_begin_header(line: &SheetLine, options: &Options) -> bool {
    let mut words = line.texts().filter(|text| !is_figure(text) && text.len() < PROSE_BYTES).take(limits::COLUMNS);
    line.filled().count() >= 2 && words.any(|text| !options.map.is_empty() || Heading::new(text).is_known())
}

/// Whether `lower` goes on with the header that `upper` begins, and is not its first row of data.
fn continues(upper: &SheetLine, lower: &SheetLine) -> bool {
    lower.number == upper.number + 1
        && figures_only_count(lower)
        && lower.filled().all(|(index, text)| is_header_word(text) || !heads_a_key(upper.get(index)))
        && lower.texts().any(|text| is_header_word(text) || heads_a_reading(text))
}

/// Whether the line has no figures, or several that only number its columns: 1, 2, 3, 1, 2.
fn figures_only_count(line: &SheetLine) -> bool {
    let mut figures = 0;
    let mut last = 0;
    for text in line.texts().filter(|text| is_figure(text)) {
        match match_key(text).parse::<u32>() {
            Ok(count) if count == 1 || count == last + 1 => last = count,
            _ => return false,
        }
        figures += 1;
    }
    figures != 1
}

/// Whether a cell is a number, a date or a time.
fn is_figure(text: &str) -> bool {
    text.contains(char::is_numeric) && (number::parse(text).is_some() || time::parse(text).is_some())
}

/// Whether a cell says nothing of what its column is: a unit, or "single values".
fn only_qualifies(text: &str) -> bool {
    Unit::parse(text.trim_matches(['[', ']'])).is_some() || vocabulary::recognise("qualifier", text).is_some()
}

fn is_header_word(text: &str) -> bool {
    only_qualifies(text) || Heading::new(text).is_known()
}

fn heads_a_key(text: &str) -> bool {
    let heading = Heading::new(text);
    let names_a_key = |kind| heading.column(kind).is_some_and(|named| KEY_COLUMNS.contains(&named.column));
    Kind::ALL.iter().any(|kind| heading.may_be(*kind, Col::Lot) || names_a_key(*kind))
}

/// Whether a cell could head one of a series, or a sensor.
fn heads_a_reading(text: &str) -> bool {
    let heading = Heading::new(text);
    before_number(&match_key(&heading.name)).is_some() || logger::quantity(&heading).is_some()
}
