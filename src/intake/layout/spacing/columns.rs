//! The columns of a log that spaces part, and which of them each piece of a line is in.

use super::pieces::{self, Piece, is_row, texts};
use crate::intake::{parse::time, source::limits};
use std::{collections::BTreeMap, ops::Range};

/// How closely a piece must stand in a column to be taken for its cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    /// It begins or ends just where the column's cells do.
    Flush,
    /// It overlaps that column and no other.
    Loose,
}

/// What the rows of data show of one column.
pub(super) struct Column {
    /// All that its cells take up.
    span: Range<usize>,
    has_even_starts: bool,
    has_even_ends: bool,
    pub holds_times: bool,
    pub holds_numbers: bool,
    /// How many words its first cell has.
    words: usize,
}

impl Column {
    /// Whether a cell stands just where the column's do.
    fn is_flush_with(&self, piece: &Piece) -> bool {
        (self.has_even_starts && piece.span.start == self.span.start)
            || (self.has_even_ends && piece.span.end == self.span.end)
    }

    fn overlaps(&self, piece: &Piece) -> bool {
        piece.span.start < self.span.end && self.span.start < piece.span.end
    }
}

/// The columns that a log's rows show.
pub(super) struct Columns {
    pub all: Vec<Column>,
    /// The cells are padded so that each column keeps its place, and so a blank cell shows.
    are_aligned: bool,
}

impl Columns {
    /// Those of the commonest rows; of equally common ones, the widest.
    pub(super) fn of(lines: &[Vec<Piece>]) -> Option<Columns> {
        let rows: Vec<&Vec<Piece>> = lines.iter().filter(|line| is_row(line)).collect();
        let is_padded = rows.iter().all(|row| row[1..].iter().any(|piece| piece.follows_gap));
        let mut by_width: BTreeMap<usize, Vec<Vec<Piece>>> = BTreeMap::new();
        for row in rows {
            let row = if is_padded { phrases(row) } else { row.clone() };
            by_width.entry(row.len()).or_default().push(row);
        }
        let (&usual, _) =
            by_width.iter().filter(|(width, _)| **width <= limits::COLUMNS).max_by_key(|(_, rows)| rows.len())?;

        // Where a probe is blank on most rows, the full ones show its place.
        let (&widest, full_rows) = by_width.last_key_value()?;
        let full = Columns::of_rows(full_rows, is_padded);
        let has_blanks =
            widest <= limits::COLUMNS && by_width[&usual].iter().all(|row| full.by_place(row, Fit::Flush).is_some());
        Some(if has_blanks { full } else { Columns::of_rows(&by_width[&usual], is_padded) })
    }

    /// `rows` are all of one width, and are not none.
    fn of_rows(rows: &[Vec<Piece>], is_padded: bool) -> Columns {
        let column = |index: usize| {
            let spans = || rows.iter().map(move |row| &row[index].span);
            let start = spans().map(|span| span.start).min().unwrap_or(0);
            let end = spans().map(|span| span.end).max().unwrap_or(0);
            Column {
                span: start..end,
                has_even_starts: spans().all(|span| span.start == start),
                has_even_ends: spans().all(|span| span.end == end),
                words: rows[0][index].text.split(' ').count(),
                holds_times: rows[0][index].is_time,
                holds_numbers: rows.iter().any(|row| row[index].is_number()),
            }
        };
        let all: Vec<Column> = (0..rows[0].len()).map(column).collect();
        let are_apart = all.windows(2).all(|pair| pair[0].span.end < pair[1].span.start);
        let are_even = all.iter().all(|column| column.has_even_starts || column.has_even_ends);
        Columns { are_aligned: is_padded && are_apart && are_even, all }
    }

    /// None if it cannot be told which column each of the row's cells is in.
    pub(super) fn of_row(&self, row: &[Piece]) -> Option<Vec<String>> {
        let phrases = phrases(row);
        self.by_place(&phrases, Fit::Flush).or_else(|| self.by_count(row)).or_else(|| self.by_count(&phrases))
    }

    /// Takes from a line that has no end what it may lack only because it was cut. Its blanks may be readings; and
    /// after a part of a time, `15` may be no reading but the start of `15:00`.
    pub(super) fn trim_cut(&self, cells: &mut Vec<String>) {
        while cells.last().is_some_and(String::is_empty) {
            cells.pop();
        }
        let is_part = |(cell, column): (&String, &Column)| {
            let is_clock_alone = time::parse(cell).is_some_and(|stamp| stamp.day.is_none());
            column.holds_times && cell.split(' ').count() < column.words && !is_clock_alone
        };
        if let Some(at) = cells.iter().zip(&self.all).position(is_part)
            && cells.len() <= at + 2
        {
            cells.truncate((at + 1).min(self.all.len() - 1));
        }
        // Where the readings have their scale after them, a last one that lacks it may lack a digit too.
        let lacks_scale = |column: &Column| column.holds_numbers && column.words > 1;
        if cells.len() == self.all.len() && self.all.last().is_some_and(lacks_scale) {
            cells.pop_if(|last| !last.contains(' '));
        }
    }

    /// None unless there is a piece for each column.
    pub(super) fn by_count(&self, line: &[Piece]) -> Option<Vec<String>> {
        (line.len() == self.all.len()).then(|| texts(line))
    }

    /// None unless the columns are aligned, and each piece fits one of its own. A time may be in several pieces.
    pub(super) fn by_place(&self, line: &[Piece], fit: Fit) -> Option<Vec<String>> {
        if !self.are_aligned {
            return None;
        }
        let mut cells = vec![String::new(); self.all.len()];
        for piece in line {
            let mut under = self.all.iter().zip(&mut cells).filter(|(column, _)| column.overlaps(piece));
            let (column, cell) = under.next()?;
            let is_of_time = column.holds_times && !piece.is_number();
            let is_alone_there = cell.is_empty() && (fit == Fit::Loose || column.is_flush_with(piece));
            if under.next().is_some() || !(is_of_time || is_alone_there) {
                return None;
            }
            *cell = format!("{cell} {}", piece.text).trim_start().to_owned();
        }
        Some(cells)
    }
}

/// The words that single spaces join, but for figures.
fn phrases(line: &[Piece]) -> Vec<Piece> {
    let is_word = |piece: &Piece| !piece.is_time && !piece.is_number();
    pieces::joined(line.to_vec(), |last, next| !next.follows_gap && is_word(last) && is_word(next))
}
