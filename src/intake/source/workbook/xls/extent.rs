//! Holds an .xls workbook to the limits before it is loaded. Its reader keeps each sheet as a whole rectangle, and a
//! copy of a shared text for each cell that has it.

use super::biff::{
    CONTINUATION, FORMULA, NUMBER, OWN_RICH_TEXT, OWN_TEXT, RUN_OF_NUMBERS, SHARED_TEXTS, SHORT_NUMBER, TEXT,
    TRUTH_OR_ERROR, records, substreams, word,
};
use crate::{
    intake::source::{limits, workbook::grid},
    model::Text,
};

// The flags of a text, in [MS-XLS] 2.5.293.
const IS_WIDE: usize = 0x01;
const HAS_PHONETICS: usize = 0x04;
const HAS_RUNS: usize = 0x08;
const RUN_BYTES: usize = 4;

/// Refuses a stream whose sheets are too wide, or together have more than `WORKBOOK_CELLS`, blank ones included.
pub(super) fn check(stream: &[u8]) -> Result<(), Text> {
    let lengths = shared_lengths(stream);
    let mut room = limits::WORKBOOK_CELLS;
    for substream in substreams(stream) {
        let mut rows = 0;
        let mut columns = 0;
        let mut cells = 0;
        for (kind, data) in records(substream) {
            let Some((row, column)) = word(data, 0).zip(word(data, 2)) else { continue };
            let last_column = match kind {
                RUN_OF_NUMBERS => word(data, data.len() - 2).unwrap_or(column).max(column),
                NUMBER | SHORT_NUMBER | FORMULA | TEXT | OWN_TEXT | OWN_RICH_TEXT | TRUTH_OR_ERROR => column,
                _ => continue,
            };
            let index = data.get(6..).and_then(<[u8]>::first_chunk).map(|index| u32::from_le_bytes(*index) as usize);
            let length = index.filter(|_| kind == TEXT).and_then(|index| lengths.get(index));
            cells +=
                usize::from(last_column - column) + grid::cells_in(length.map_or(0, |length| usize::from(*length)));
            rows = rows.max(usize::from(row) + 1);
            columns = columns.max(usize::from(last_column) + 1);
        }
        if columns > limits::COLUMNS {
            return Err(limits::too_wide());
        }
        room = room.checked_sub(cells.max(rows * columns)).ok_or_else(limits::too_many_cells)?;
    }
    Ok(())
}

/// How many characters each shared text has, as far as the table is sound.
fn shared_lengths(stream: &[u8]) -> Vec<u16> {
    let mut all = records(stream).skip_while(|(kind, _)| *kind != SHARED_TEXTS);
    // The table begins with two counts.
    let Some(rest) = all.next().and_then(|(_, data)| data.get(8..)) else { return Vec::new() };
    let mut table = Continued { rest, later: all.take_while(|(kind, _)| *kind == CONTINUATION).map(|(_, data)| data) };
    std::iter::from_fn(|| table.skip_text()).collect()
}

/// Data that runs on from one record into those that continue it.
struct Continued<'a, I> {
    /// Of the record in hand.
    rest: &'a [u8],
    later: I,
}

impl<'a, I: Iterator<Item = &'a [u8]>> Continued<'a, I> {
    /// Passes over one text, and gives its length. None at the end of the data.
    fn skip_text(&mut self) -> Option<u16> {
        let length = self.number(2)?;
        let mut flags = self.number(1)?;
        let runs = if flags & HAS_RUNS == 0 { 0 } else { self.number(2)? };
        let phonetics = if flags & HAS_PHONETICS == 0 { 0 } else { self.number(4)? };

        // Where its characters go on in the next record, that says again how wide they are.
        let mut left = length;
        loop {
            let width = 1 + (flags & IS_WIDE);
            let here = left.min(self.rest.len() / width);
            self.rest = &self.rest[here * width..];
            left -= here;
            if left == 0 {
                break;
            }
            self.rest = self.later.next()?;
            flags = self.number(1)?;
        }
        for _ in 0..(runs * RUN_BYTES).saturating_add(phonetics) {
            self.number(1)?;
        }
        u16::try_from(length).ok()
    }

    /// The next number of so many bytes, the least first.
    fn number(&mut self, bytes: usize) -> Option<usize> {
        let mut number = 0;
        for place in 0..bytes {
            while self.rest.is_empty() {
                self.rest = self.later.next()?;
            }
            number |= usize::from(self.rest[0]) << (8 * place);
            self.rest = &self.rest[1..];
        }
        Some(number)
    }
}

#[cfg(test)]
mod tests {
    use super::{
        super::biff::{END, SHEET},
        *,
    };

    fn record(kind: u16, data: &[u8]) -> Vec<u8> {
        [&kind.to_le_bytes()[..], &(data.len() as u16).to_le_bytes(), data].concat()
    }

    /// A stream whose one sheet has a cell with the first shared text at each of these places.
    fn stream(texts: &[u8], cells: impl IntoIterator<Item = (u16, u16)>) -> Vec<u8> {
        let start = (8 + texts.len() + 4) as u32;
        let cell = |(row, column): (u16, u16)| {
            record(TEXT, &[&row.to_le_bytes()[..], &column.to_le_bytes(), &[0; 6]].concat())
        };
        let sheet: Vec<u8> = cells.into_iter().flat_map(cell).collect();
        [&record(SHEET, &start.to_le_bytes()), texts, &record(END, &[]), &sheet].concat()
    }

    #[test]
    fn a_text_may_run_on_into_the_next_record_and_change_its_width() {
        let first = record(SHARED_TEXTS, b"\0\0\0\0\0\0\0\0\x01\0\x08\x01\0aRRRR\x03\0\0b");
        assert_eq!(shared_lengths(&[first, record(CONTINUATION, b"\x01c\0d\0\x02\0\0ef")].concat()), [1, 3, 2]);
    }

    #[test]
    fn a_sheet_counts_up_to_its_farthest_cell_and_a_long_text_as_several() {
        assert_eq!(check(&stream(&[], [(49_999, 199)])), Ok(()));
        assert_eq!(check(&stream(&[], [(50_000, 199)])), Err(limits::too_many_cells()));
        assert_eq!(check(&stream(&[], [(0, 512)])), Err(limits::too_wide()));

        // 12,736 characters count as 200 cells.
        let long = record(SHARED_TEXTS, &[&[0; 8][..], &12_736_u16.to_le_bytes(), &[0], &[b'x'; 12_736]].concat());
        assert_eq!(check(&stream(&long, (0..50_000).map(|row| (row, 0)))), Ok(()));
        assert_eq!(check(&stream(&long, (0..50_001).map(|row| (row, 0)))), Err(limits::too_many_cells()));
    }
}
