//! One cell of a log: a reading, a blank, or something that must never become a reading.

use crate::{
    intake::{
        layout::{self, Field, RowQuantities},
        parse::{
            number,
            unit::{Dimension, Unit},
            words,
        },
        rows::{aside::AsideReason, cells::CellReader, faults::CellError, scale_watch::ScaleWatch, tally::Omissions},
    },
    model::Col,
};

/// The whole numbers, with either sign, that most loggers write where a probe gave nothing. Any other is set aside too,
/// as a value that cannot be right.
const CODES: [&str; 7] = ["888", "999", "6999", "7999", "8888", "9999", "99999"];

/// Reads the cells of one log.
#[derive(Default)]
pub(in crate::intake::rows) struct LoggedCells {
    pub scale: ScaleWatch,
    quantities: RowQuantities,
}

impl LoggedCells {
    /// The cell's quantity, and its value in °C or %. None if it is blank, set aside or at fault.
    pub(super) fn read(
        &mut self,
        cells: &mut CellReader,
        field: &Field,
        omissions: &mut Omissions,
    ) -> Option<(Col, String)> {
        let line = cells.line;
        // An ambient that is merged down several lines holds for each of them.
        let text = if field.is(Col::AmbientC) { line.get(field.index) } else { line.own(field.index) };
        let text = words::unguarded(text);
        if text.is_empty() {
            return None;
        }
        let (Some(column), unit) = self.quantity(cells, field) else {
            omissions.add_cell(line, field.index, AsideReason::OtherQuantity);
            return None;
        };
        let is_typed = cells.settings.ledger.is_typed();
        if !is_typed && is_fault_mark(text, cells.settings.field(Col::Lot).is_some()) {
            omissions.add_cell(line, field.index, AsideReason::FaultMark);
            return None;
        }

        let stored = cells.stored_as(column, field, text, unit);
        if column == Col::TemperatureC && unit.is_none() && !is_typed {
            self.scale.note_cell(field, line.number, text, &stored);
        }
        match stored {
            Ok(value) => return Some((column, value?)),
            Err(CellError::Impossible(_)) if !is_typed => {
                omissions.add_cell(line, field.index, AsideReason::Impossible)
            }
            Err(_) if !is_typed && is_beyond_any_number(text) => {
                omissions.add_cell(line, field.index, AsideReason::Impossible);
            }
            Err(error) => cells.fault(Some(field), error),
        }
        None
    }

    /// What the field holds on the line in hand, and in which unit.
    fn quantity(&mut self, cells: &CellReader, field: &Field) -> (Option<Col>, Option<Unit>) {
        let (column, unit) = self.quantities.of(field, &cells.settings.ledger.plan().fields, cells.line);
        if unit.is_some() || column == Some(Col::HumidityPct) {
            return (column, unit);
        }
        let in_row = cells.stated_unit().filter(|unit| unit.dimension == Dimension::Temperature);
        (column, in_row.or(cells.settings.scale))
    }
}

/// `-9.9E+37`, with or without a unit after it.
fn is_beyond_any_number(text: &str) -> bool {
    let figure = text.split(' ').next().unwrap_or_default();
    figure.parse::<f64>().is_ok_and(|value| value.abs() > number::GREATEST as f64)
}

/// Whether a cell is what a logger writes where a probe gave nothing, and no mistyped number.
///
/// A log that `has_lots` is kept by people, who can mend it. There a word that is not known is a slip, and no mark.
fn is_fault_mark(text: &str, has_lots: bool) -> bool {
    let whole = text.trim_start_matches('-').split(['.', ',']).next().unwrap_or_default();
    if CODES.contains(&whole) {
        return true;
    }
    if text.starts_with(|c: char| c.is_ascii_digit() || c == '=') {
        return false;
    }
    if words::says_nothing(text) {
        // One stroke, or 待测, is a form's blank.
        return text.is_ascii() && text.len() > 1;
    }
    if text.contains(char::is_numeric) {
        let is_code = text.starts_with(char::is_alphabetic) && layout::is_fault_word(text);
        return is_code || text.starts_with(['<', '>']) || text.starts_with("#DIV");
    }
    !has_lots || !text.contains(char::is_alphabetic) || layout::is_fault_word(text)
}
