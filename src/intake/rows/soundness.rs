//! Faults of a line as a whole, after which its cells cannot be trusted to be in their columns.

use super::{aside::AsideReason, cells::CellReader, ledger::Ledger, tally::Omissions};
use crate::{
    intake::{
        layout::{CellShape, ColumnReason, Field, SERIES},
        parse::number,
        source::{SPACES, SheetLine, letter, limits},
    },
    model::{Col, Text, ledger::ColumnType, vocabulary},
};

/// Holds each line against the width of the header and of the lines before it.
#[derive(Default)]
pub(super) struct Soundness {
    /// How many cells the last line of data had, less any text beyond the header. None at the first.
    last_width: Option<usize>,
}

impl Soundness {
    /// Whether the file ends within this line: it has no line end, and fewer cells than those before it.
    pub(super) fn is_cut_short(&self, ledger: &Ledger, line: &SheetLine) -> bool {
        line.lacks_line_end && line.cells.len() < self.last_width.unwrap_or(ledger.header.width)
    }

    /// Whether the line's cells may be read. If not, the first fault has been noted.
    ///
    /// What the line holds that is not read, or that the sheet does not show, goes into `omissions`.
    pub(super) fn check(&mut self, cells: &mut CellReader, omissions: &mut Omissions) -> bool {
        let ledger = cells.settings.ledger;
        let line = cells.line;
        let width = ledger.header.width;
        if line.cells.len() > width
            && let Some((field, why)) = split_number(cells)
        {
            cells.fault(Some(field), why);
            return false;
        }

        if ledger.sheet.separator() == Some(SPACES) && may_be_shifted(ledger, line) {
            cells.fault(None, t!("input.spaced_row", count = line.cells.len(), width));
            return false;
        }

        let mut has_text_beyond = false;
        for (index, text) in line.filled() {
            let field = ledger.plan().fields.get(index);
            if let Some(why) = cell_fault(ledger, line, index, text) {
                cells.fault(Some(field.unwrap_or(&Field { index, ..Field::default() })), why);
                return false;
            }
            has_text_beyond |= index >= width;
            account_for(line, index, ledger, omissions);
        }
        self.last_width = Some(if has_text_beyond { width } else { line.cells.len() });
        true
    }
}

/// Whether a line that spaces part has numbers, and too few cells or too many to say which column each is in.
fn may_be_shifted(ledger: &Ledger, line: &SheetLine) -> bool {
    let width = ledger.header.width;
    let from = if line.cells.len() < width { 0 } else { width };
    let is_reading = |index: usize| {
        let is_count = ledger.plan().fields.get(index).is_some_and(|field| field.reason == ColumnReason::CountsRows);
        !is_count && CellShape::of(line.get(index)) == CellShape::Number
    };
    line.cells.len() != width && (from..line.cells.len()).any(is_reading)
}

fn account_for(line: &SheetLine, index: usize, ledger: &Ledger, omissions: &mut Omissions) {
    match ledger.plan().fields.get(index) {
        Some(field) if field.column.is_some() => {
            let mark = line.mark(index);
            if mark.hidden_row && omissions.hidden_rows.last() != Some(&line.number) {
                omissions.hidden_rows.push(line.number);
            }
            if mark.hidden_column {
                omissions.hidden_columns.insert(index);
            }
        }
        Some(field) if field.is_headed() => {}
        Some(field) if index < ledger.header.width || field.is_mapped() => {
            omissions.unheaded_columns.insert(index);
        }
        _ => omissions.add_cell(line, index, AsideReason::BeyondHeader),
    }
}

fn cell_fault(ledger: &Ledger, line: &SheetLine, index: usize, text: &str) -> Option<Text> {
    let fields = &ledger.plan().fields;
    let field = fields.get(index);
    let separator = ledger.sheet.separator();
    let is_read = field.is_some_and(|field| field.column.is_some());
    let is_beyond = index >= ledger.header.width && field.is_none_or(|field| !field.is_mapped());

    if let Some(separator) = separator
        && text.contains('\n')
        && holds_a_row(&line.cells[index], separator, ledger.header.width)
    {
        Some(t!("input.open_quote"))
    } else if text.len() > limits::CELL_CHARACTERS && text.chars().count() > limits::CELL_CHARACTERS {
        Some(limits::too_long(limits::CELL_CHARACTERS))
    } else if is_beyond && separator.is_some() && is_a_value(text) && !is_explained(field, separator) {
        Some(t!("input.extra_cells", text, letter = letter(index)))
    } else if !is_read && field.is_none_or(|field| !field.is_headed()) && may_be_a_reading(fields, index, text) {
        Some(t!("input.unheaded", text, letter = letter(index)))
    } else if is_read && line.mark(index).uncalculated {
        Some(t!("input.uncalculated", text))
    } else if is_read && text.contains([char::REPLACEMENT_CHARACTER, '\0']) && !ledger.describes_others(index) {
        Some(t!("input.garbled"))
    } else {
        None
    }
}

/// Whether a cell could be a reading, or a part of one, and so is not plainly text.
fn is_a_value(text: &str) -> bool {
    CellShape::of(text) == CellShape::Number || vocabulary::recognise("yes_no", text).is_some()
}

/// Whether a log's column beyond its header has been judged by its contents, where no comma can have split a number.
fn is_explained(field: Option<&Field>, separator: Option<char>) -> bool {
    separator != Some(',') && field.is_some_and(|field| !field.contents.cells.is_empty())
}

/// In a line with more cells than the header, the field of a whole number whose decimals or thousands may be the next
/// cell, and the fault. Joining the two must leave the cells after them in columns that could hold them.
fn split_number<'a>(cells: &CellReader<'_, 'a>) -> Option<(&'a Field, Text)> {
    let settings = cells.settings;
    let line = cells.line;
    let header = &settings.ledger.header;
    if settings.ledger.sheet.separator() != Some(',') {
        return None;
    }
    let fields = &header.plan.fields[..header.width.min(header.plan.fields.len())];
    let holds_numbers = |field: &Field| {
        settings
            .column_of(field)
            .is_some_and(|column| matches!(column.holds, ColumnType::Number(..) | ColumnType::Reading))
    };
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_text_beyond = CellShape::of(line.get(header.width)) == CellShape::Word;
    if is_text_beyond && fields.last().is_some_and(holds_numbers) {
        return None;
    }

    // Where every row ends in a separator, the extra cell shows nothing, and only digits among text do.
    let is_usual = settings.rows_are_wider;
    for pair in fields.windows(2) {
        let [whole, fraction] = [0, 1].map(|at| line.get(pair[at].index));
        let is_out_of_place = !is_usual || pair[1].is(Col::Note) || pair[1].is(Col::Inspector);
        if holds_numbers(&pair[0])
            && is_digits(whole.trim_start_matches(['+', '-']))
            && is_digits(fraction)
            && is_out_of_place
        {
            return Some((&pair[0], t!("input.may_be_split", text = format!("{whole},{fraction}"))));
        }
    }
    None
}

/// Whether a later line of a cell is as wide as the header: a quotation mark left open has swallowed a row.
fn holds_a_row(cell: &str, separator: char, width: usize) -> bool {
    cell.lines().skip(1).any(|line| line.matches(separator).count() + 1 >= width)
}

/// Whether a cell with no heading is a number that follows a series, in a column that the user has not left out.
fn may_be_a_reading(fields: &[Field], index: usize, text: &str) -> bool {
    if fields.get(index).is_some_and(Field::is_mapped) || number::parse(text).is_none() {
        return false;
    }
    let last_headed = fields.iter().take(index).rfind(|field| field.is_headed() || field.is_mapped());
    last_headed.and_then(|field| field.column).is_some_and(|column| SERIES.contains(&column))
}
