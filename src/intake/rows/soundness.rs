//! Faults of a line as a whole, after which its cells cannot be trusted to be in their columns.

use super::{cells::CellReader, ledger::Ledger};
use crate::{
    intake::{
        layout::{Field, SERIES},
        parse::number,
        source::{SheetLine, letter, limits},
    },
    model::Text,
};
use std::collections::BTreeSet;

/// Whether the line's cells may be read. If not, the first fault has been noted.
///
/// The index of each filled cell that has no heading, and so is not read, is added to `unheaded`.
pub(super) fn check(cells: &mut CellReader, unheaded: &mut BTreeSet<usize>) -> bool {
    let ledger = cells.settings.ledger;
    let line = cells.line;
    for (index, text) in line.filled() {
        let field = ledger.plan().fields.get(index);
        if let Some(why) = cell_fault(ledger, line, index, text) {
            cells.fault(Some(field.unwrap_or(&Field { index, ..Field::default() })), why);
            return false;
        }
        if is_unheaded(field) {
            unheaded.insert(index);
        }
    }
    true
}

fn cell_fault(ledger: &Ledger, line: &SheetLine, index: usize, text: &str) -> Option<Text> {
    let fields = &ledger.plan().fields;
    let field = fields.get(index);
    let separator = ledger.sheet.separator();

    if let Some(separator) = separator
        && text.contains('\n')
        && holds_a_row(&line.cells[index], separator, fields.len())
    {
        Some(t!("input.open_quote"))
    } else if text.len() > limits::CELL_CHARACTERS && text.chars().count() > limits::CELL_CHARACTERS {
        Some(limits::too_long(limits::CELL_CHARACTERS))
    } else if field.is_none() && separator.is_some() {
        Some(t!("input.extra_cells", text))
    } else if is_unheaded(field) && may_be_a_reading(fields, index, text) {
        Some(t!("input.unheaded", text, letter = letter(index)))
    } else if field.is_some_and(|field| field.column.is_some()) && text.contains([char::REPLACEMENT_CHARACTER, '\0']) {
        Some(t!("input.garbled"))
    } else {
        None
    }
}

/// `field` is None past the end of the header.
fn is_unheaded(field: Option<&Field>) -> bool {
    field.is_none_or(|field| !field.is_headed() && field.column.is_none())
}

/// Whether a later line of a cell is as wide as the header: a quotation mark left open has swallowed a row.
fn holds_a_row(cell: &str, separator: char, width: usize) -> bool {
    cell.lines().skip(1).any(|line| line.matches(separator).count() + 1 >= width)
}

/// Whether a cell with no heading is a number that follows a series, in a column that the user has not left out.
fn may_be_a_reading(fields: &[Field], index: usize, text: &str) -> bool {
    if fields.get(index).is_some_and(|field| field.mapped) || number::parse(text).is_none() {
        return false;
    }
    let last_headed = fields.iter().take(index).rfind(|field| field.is_headed());
    last_headed.and_then(|field| field.column).is_some_and(|column| SERIES.contains(&column))
}
