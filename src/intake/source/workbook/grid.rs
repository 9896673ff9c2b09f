//! Gathers a workbook's cells, in any order, into sheets of lines.

use super::{
    number_format::NumberFormat,
    styling::{CellAddress, SheetStyling},
    values,
};
use crate::{
    intake::source::{
        limits,
        line::{CellMark, SheetLine},
        sheet::InputSheet,
    },
    model::Text,
};
use calamine::{Data, Dimensions, Reader, SheetVisible};
use std::{
    collections::{BTreeMap, HashMap},
    io::Cursor,
    iter, mem,
};

/// A cell counts as one more for every so many bytes of its text, since a file can repeat a long text at no cost.
const BYTES_TO_A_CELL: usize = 64;
/// So many of the blanks to the left of a row's last cell count as one cell, since its line holds them all.
const BLANKS_TO_A_CELL: usize = 8;

/// How many cells one counts as, whose text has so many bytes.
pub(super) fn cells_in(bytes: usize) -> usize {
    1 + bytes / BYTES_TO_A_CELL
}

/// Why a workbook is refused, in the words of its parser.
pub fn unreadable(cause: impl ToString) -> Text {
    t!("source.bad_workbook", cause = cause.to_string())
}

#[derive(Clone)]
struct GridCell {
    text: String,
    mark: CellMark,
}

/// Builds a workbook's sheets one after another, within one limit on their cells.
pub(super) struct GridBuilder {
    /// The filled cells of the sheet in hand.
    cells: BTreeMap<CellAddress, GridCell>,
    /// As those of `InputSheet`, for the sheet in hand.
    dressed_numbers: HashMap<String, String>,
    /// How many more cells the workbook may have.
    room: usize,
}

impl Default for GridBuilder {
    fn default() -> GridBuilder {
        GridBuilder { cells: BTreeMap::new(), dressed_numbers: HashMap::new(), room: limits::WORKBOOK_CELLS }
    }
}

impl GridBuilder {
    /// Adds a value to the sheet in hand, unless it is blank.
    pub(super) fn put(&mut self, at: CellAddress, data: &Data, format: &NumberFormat) -> Result<(), Text> {
        let Some(text) = values::text_of(data, format).filter(|text| !text.trim().is_empty()) else { return Ok(()) };
        let mark = CellMark { numeric: matches!(data, Data::Int(_) | Data::Float(_)), ..CellMark::default() };
        let is_dressed = mark.numeric && (text.starts_with('0') || text.parse::<f64>().is_err());
        if is_dressed
            && !self.dressed_numbers.contains_key(&text)
            && let Some(number) = values::text_of(data, &NumberFormat::default()).filter(|number| *number != text)
        {
            self.dressed_numbers.insert(text.clone(), number);
        }
        self.insert(at, GridCell { text, mark })
    }

    fn insert(&mut self, at: CellAddress, cell: GridCell) -> Result<(), Text> {
        if at.1 as usize >= limits::COLUMNS {
            return Err(limits::too_wide());
        }
        self.take_room(cells_in(cell.text.len()))?;
        self.cells.insert(at, cell);
        Ok(())
    }

    /// Ends the sheet in hand. A web page has no name for it.
    pub(super) fn finish_sheet(&mut self, name: Option<&str>, mut styling: SheetStyling) -> Result<InputSheet, Text> {
        // A formula that no spreadsheet has worked out must pass neither for a blank nor for a zero.
        for (at, formula) in mem::take(&mut styling.uncalculated) {
            let mark = CellMark { uncalculated: true, ..CellMark::default() };
            self.insert(at, GridCell { text: formula, mark })?;
        }

        let last_row = self.cells.last_key_value().map_or(0, |((row, _), _)| *row);
        let last_column = self.cells.keys().map(|(_, column)| *column).max().unwrap_or(0);
        let end_of = |merge: &Dimensions| (merge.end.0.min(last_row), merge.end.1.min(last_column));
        let covered = styling.merges.iter().map(|merge| self.cells_covered(merge.start, end_of(merge)));
        if covered.fold(0, usize::saturating_add) > self.room {
            return Err(limits::too_many_cells());
        }
        for merge in &styling.merges {
            self.cover(merge.start, end_of(merge))?;
        }
        self.take_room(self.blanks() / BLANKS_TO_A_CELL)?;
        for ((row, column), cell) in &mut self.cells {
            cell.mark.hidden_row = styling.hidden_rows.contains(*row);
            cell.mark.hidden_column = styling.hidden_columns.contains(*column);
        }

        let mut sheet = InputSheet::held(lines(mem::take(&mut self.cells)));
        sheet.name = name.map(str::to_owned);
        sheet.hidden = styling.hidden;
        sheet.dressed_numbers = mem::take(&mut self.dressed_numbers);
        Ok(sheet)
    }

    /// How many cells `cover` would count.
    fn cells_covered(&self, first: CellAddress, last: CellAddress) -> usize {
        let Some(cell) = self.cells.get(&first) else { return 0 };
        let area = (first.0..=last.0).size_hint().0.saturating_mul((first.1..=last.1).size_hint().0);
        area.saturating_sub(1).saturating_mul(cells_in(cell.text.len()))
    }

    /// How many blank cells stand to the left of a filled one.
    fn blanks(&self) -> usize {
        let mut blanks = 0;
        let mut next = (0, 0);
        for &(row, column) in self.cells.keys() {
            blanks += (column - if row == next.0 { next.1 } else { 0 }) as usize;
            next = (row, column + 1);
        }
        blanks
    }

    /// Copies the cell at `first` over the rest of the block that ends at `last`.
    fn cover(&mut self, first: CellAddress, last: CellAddress) -> Result<(), Text> {
        let Some(mut copy) = self.cells.get(&first).cloned() else { return Ok(()) };
        if last.1 < first.1 {
            return Ok(());
        }
        copy.mark.covered = true;
        for row in first.0..=last.0 {
            for column in first.1..=last.1 {
                if (row, column) != first {
                    self.insert((row, column), copy.clone())?;
                }
            }
        }
        Ok(())
    }

    fn take_room(&mut self, cells: usize) -> Result<(), Text> {
        self.room = self.room.checked_sub(cells).ok_or_else(limits::too_many_cells)?;
        Ok(())
    }
}

/// A line for each row that has a filled cell.
fn lines(cells: BTreeMap<CellAddress, GridCell>) -> Vec<SheetLine> {
    let mut lines: Vec<SheetLine> = Vec::new();
    for ((row, column), cell) in cells {
        let number = u64::from(row) + 1;
        if lines.last().is_none_or(|line| line.number != number) {
            lines.push(SheetLine { number, ..SheetLine::default() });
        }
        let Some(line) = lines.last_mut() else { continue };

        let blanks = column as usize - line.cells.len();
        line.cells.extend(iter::repeat_n("", blanks));
        line.cells.push_field(&cell.text);
        line.marks.extend(iter::repeat_n(CellMark::default(), blanks));
        line.marks.push(cell.mark);
    }
    lines
}

/// The sheets of a workbook whose reader gives a whole sheet at once. `stylings` are in the order of the sheets.
pub(super) fn whole_sheets<'a, R: Reader<Cursor<&'a [u8]>>>(
    mut workbook: R,
    stylings: Vec<SheetStyling>,
) -> Result<Vec<InputSheet>, Text> {
    let mut stylings = stylings.into_iter();
    let mut grid = GridBuilder::default();
    let mut sheets = Vec::new();
    let plain = NumberFormat::default();
    for about in workbook.sheets_metadata().to_vec() {
        let mut styling = stylings.next().unwrap_or_default();
        styling.hidden = about.visible != SheetVisible::Visible;
        let range = workbook.worksheet_range(&about.name).map_err(|error| unreadable(format!("{error:?}")))?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, data) in range.used_cells() {
            let at = (top + row as u32, left + column as u32);
            grid.put(at, data, styling.formats.get(&at).map_or(&plain, |format| format))?;
        }
        sheets.push(grid.finish_sheet(Some(&about.name), styling)?);
    }
    Ok(sheets)
}
