//! Parts a log that has only spaces between its cells. A space may as well stand within a cell, and shows no blank
//! one, so the data comes first here too:
//!
//! 1. Each line is cut into `pieces`. The rows that have a time and a number show the `columns`, and whether those
//!    are aligned.
//! 2. Any other line is parted only in a way that gives it those columns. One that cannot be is left as it is: a
//!    line of words is then a remark, and a line of readings is refused.
//! 3. Above the data, only the `headings` next to it are parted. If they are not a whole header, none is.

mod columns;
mod headings;
mod pieces;

use crate::intake::source::{Input, InputSheet, SpacedText};
use columns::Columns;
use csv::StringRecord;
use encoding_rs::Encoding;
use pieces::{Piece, is_row};
use std::{io, sync::Arc};

/// The file as a log that is parted by spaces. None if no line has a time and a number.
pub(super) fn sheet(input: &Arc<Input>, encoding: &'static Encoding) -> io::Result<Option<InputSheet>> {
    let mut head = SpacedText::first_lines(input, encoding)?;
    let texts: Vec<String> = head.iter().map(|line| line.cells.as_slice().to_owned()).collect();
    let lines: Vec<Vec<Piece>> = texts.iter().map(|text| pieces::of(text)).collect();
    let Some(columns) = Columns::of(&lines) else { return Ok(None) };

    let first_row = lines.iter().position(|line| is_row(line) && columns.of_row(line).is_some()).unwrap_or(0);
    let header_top = headings::top(&lines[..first_row], &columns);
    let unsound_rows = lines[..first_row].iter().rev().take_while(|line| is_row(line)).count();
    let table = SpacedTable { columns, has_header: header_top.is_some() };
    for (line, text) in head.iter_mut().zip(&texts).skip(header_top.unwrap_or(first_row - unsound_rows)) {
        line.cells = table.part(text, line.lacks_line_end);
    }
    let parting = Box::new(move |text: &str, lacks_line_end| table.part(text, lacks_line_end));
    Ok(Some(InputSheet::spaced(SpacedText { input: input.clone(), encoding, head, parting })))
}

/// Whether what some separator has left as one cell is a row of such a log: a whole instant, and numbers.
pub(super) fn is_a_row(cell: &str) -> bool {
    if !cell.contains(':') || !cell.contains(char::is_whitespace) {
        return false;
    }
    let line = pieces::of(cell);
    is_row(&line) && line.iter().any(|piece| piece.is_time && piece.text.contains(':') && pieces::has_day(&piece.text))
}

struct SpacedTable {
    columns: Columns,
    /// If not, no later line is parted as one either: the rows above that would pass for its preamble.
    has_header: bool,
}

impl SpacedTable {
    /// The cells of any line from the header down.
    fn part(&self, text: &str, lacks_line_end: bool) -> StringRecord {
        let line = pieces::of(text);
        let opens_with_figure = text.trim_start().starts_with(char::is_numeric);
        let is_unlabelled = opens_with_figure || !pieces::is_labelled(&line);
        let as_row = || self.columns.of_row(&line).unwrap_or_else(|| pieces::texts(&line));
        let mut cells = if is_unlabelled && line.iter().any(|piece| piece.is_time) {
            as_row()
        } else if let Some(headings) = headings::part(&line, &self.columns).filter(|_| self.has_header) {
            headings
        } else {
            // A row may have a slip in its time, or have been cut before it.
            let is_cut = lacks_line_end && line.len() < self.columns.all.len();
            let may_be_row = opens_with_figure || is_cut || line.iter().any(Piece::may_be_a_time);
            if may_be_row && is_unlabelled && line.iter().any(Piece::is_number) {
                as_row()
            } else {
                vec![text.trim().to_owned()]
            }
        };
        if lacks_line_end {
            self.columns.trim_cut(&mut cells);
        }
        cells.into_iter().collect()
    }
}
