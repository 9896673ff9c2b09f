//! An .ods workbook. Its reader gives only the values, so the rest is picked out of the XML here.

use super::{
    formulas::{Calculation, Formulas},
    grid::{self, unreadable},
    number_format::NumberFormat,
    styling::{CellAddress, SheetStyling},
    xml::{self, Attributes, Step},
};
use crate::{
    intake::source::{limits, sheet::InputSheet},
    model::Text,
};
use calamine::{Data, Ods, Reader};
use std::{
    io::{BufRead, Cursor},
    mem,
    ops::Range,
    rc::Rc,
};

/// The sheets of the file `bytes`, whose `content.xml` is `content`.
pub(super) fn sheets(bytes: &[u8], content: impl BufRead) -> Result<Vec<InputSheet>, Text> {
    // This comes first: it refuses rows and columns that are repeated past the limits, which the reader would expand.
    let mut scan = ContentScan::default();
    xml::walk(content, |step| scan.step(step))?;
    let stylings = scan.sheets.into_iter().map(ScannedSheet::expanded).collect();
    grid::whole_sheets(Ods::new(Cursor::new(bytes)).map_err(unreadable)?, stylings)
}

/// The rows and the columns that one cell element stands for.
type CellBlock = (Range<u32>, Range<u32>);

/// What the pass has found of a sheet. No repeat is expanded until the whole workbook is known to be within the limits.
#[derive(Default)]
struct ScannedSheet {
    styling: SheetStyling,
    formats: Vec<(CellBlock, Rc<NumberFormat>)>,
    /// The formulas that have no result.
    formulas: Vec<(CellBlock, String)>,
    /// How many rows and columns reach its farthest filled cell. The reader holds all of that rectangle.
    extent: (u64, u64),
}

impl ScannedSheet {
    fn expanded(mut self) -> SheetStyling {
        for (block, format) in self.formats {
            self.styling.formats.extend(addresses(block).map(|at| (at, format.clone())));
        }
        let mut formulas = Formulas::default();
        for (block, formula) in self.formulas {
            for at in addresses(block) {
                formulas.add(at, formula.trim_start_matches("of:"), &Data::Empty);
            }
        }
        SheetStyling { uncalculated: formulas.uncalculated(Calculation::Pending), ..self.styling }
    }

    fn area(&self) -> u64 {
        self.extent.0 * self.extent.1
    }
}

fn addresses((rows, columns): CellBlock) -> impl Iterator<Item = CellAddress> {
    rows.flat_map(move |row| columns.clone().map(move |column| (row, column)))
}

/// A pass over `content.xml`, where one element may stand for many rows or columns.
#[derive(Default)]
struct ContentScan {
    sheets: Vec<ScannedSheet>,
    /// The sheet in hand.
    sheet: ScannedSheet,
    /// That of all the sheets before it.
    earlier_area: u64,
    /// The rows that the row element in hand stands for.
    rows: Range<u32>,
    /// How often that element says that it is repeated.
    repeats: u32,
    /// The columns that the last column or cell element stands for.
    columns: Range<u32>,
    cell: OpenCell,
    /// The cells with a value or a formula, in all sheets so far.
    filled: u64,
}

/// The cell element in hand.
#[derive(Default)]
struct OpenCell {
    value_type: Option<String>,
    formula: Option<String>,
    /// It has a value that is neither a zero nor an empty text.
    has_result: bool,
    /// None if it has no paragraph, which a spreadsheet gives to every cell that it has calculated.
    shown: Option<String>,
    /// It has a value or a formula.
    is_filled: bool,
    /// How long its text is, with each run of spaces written out.
    bytes: usize,
    in_paragraph: bool,
    in_comment: bool,
}

impl ContentScan {
    fn step(&mut self, step: Step) -> Result<(), Text> {
        let cell = &mut self.cell;
        match step {
            Step::Start("table", _) => {
                self.rows = 0..0;
                self.columns = 0..0;
            }
            Step::Start("table-column", attributes) => {
                self.columns = next_run(&self.columns, attributes.count("number-columns-repeated"));
                if is_hidden(attributes) {
                    self.sheet.styling.hidden_columns.add(self.columns.clone());
                }
            }
            Step::Start("table-row", attributes) => {
                self.repeats = attributes.count("number-rows-repeated");
                self.rows = next_run(&self.rows, self.repeats);
                self.columns = 0..0;
                if is_hidden(attributes) {
                    self.sheet.styling.hidden_rows.add(self.rows.clone());
                }
            }
            Step::Start("table-cell" | "covered-table-cell", attributes) => self.start_cell(attributes),
            Step::Start("annotation" | "frame", _) => cell.in_comment = true,
            Step::End("annotation" | "frame") => cell.in_comment = false,
            Step::Start("p", _) if !cell.in_comment => {
                cell.shown.get_or_insert_default();
                cell.in_paragraph = true;
            }
            Step::Text(text) if cell.in_paragraph => {
                cell.bytes += text.len();
                cell.shown.get_or_insert_default().push_str(text);
            }
            Step::Start("s", attributes) => cell.bytes += attributes.count("c") as usize,
            Step::End("p") => cell.in_paragraph = false,
            Step::End("table-cell" | "covered-table-cell") => self.end_cell()?,
            Step::End("table") => {
                self.earlier_area += self.sheet.area();
                self.sheets.push(mem::take(&mut self.sheet));
            }
            _ => {}
        }
        Ok(())
    }

    fn start_cell(&mut self, attributes: Attributes) {
        self.columns = next_run(&self.columns, attributes.count("number-columns-repeated"));
        let value = ["value", "string-value", "date-value", "time-value"].iter().find_map(|name| attributes.get(name));
        self.cell = OpenCell {
            value_type: attributes.get("value-type"),
            formula: attributes.get("formula"),
            has_result: value.as_ref().is_some_and(|value| !value.is_empty() && value.parse() != Ok(0.0)),
            bytes: value.as_ref().map_or(0, String::len),
            ..OpenCell::default()
        };
        self.cell.is_filled = self.cell.value_type.is_some() || self.cell.formula.is_some() || value.is_some();

        let down = attributes.count("number-rows-spanned") - 1;
        let across = attributes.count("number-columns-spanned") - 1;
        self.sheet.styling.merge((self.rows.start, self.columns.start), down, across);
    }

    fn end_cell(&mut self) -> Result<(), Text> {
        let cell = mem::take(&mut self.cell);
        if !cell.is_filled {
            return Ok(());
        }
        self.count(&cell)?;
        let block = (self.rows.clone(), self.columns.clone());
        self.sheet.formats.extend(cell.format().map(|format| (block.clone(), Rc::new(format))));
        if let Some(formula) = cell.formula.filter(|_| cell.shown.is_none() && !cell.has_result) {
            self.sheet.formulas.push((block, formula));
        }
        Ok(())
    }

    /// Holds the workbook to the limits, with the filled cell in hand and all its repeats.
    fn count(&mut self, cell: &OpenCell) -> Result<(), Text> {
        if self.columns.end as usize > limits::COLUMNS {
            return Err(limits::too_wide());
        }
        let copies = u64::from(self.repeats) * u64::from(self.columns.end - self.columns.start);
        self.filled = self.filled.saturating_add(copies.saturating_mul(grid::cells_in(cell.bytes) as u64));
        self.sheet.extent = (self.rows.end.into(), self.sheet.extent.1.max(self.columns.end.into()));
        if self.filled.max(self.earlier_area + self.sheet.area()) > limits::WORKBOOK_CELLS as u64 {
            return Err(limits::too_many_cells());
        }
        Ok(())
    }
}

impl OpenCell {
    /// None unless it holds a number, and shows more than a plain one.
    fn format(&self) -> Option<NumberFormat> {
        let shown = self.shown.as_deref().unwrap_or_default();
        let is_padded = shown.starts_with('0') && shown[1..].starts_with(|c: char| c.is_ascii_digit());
        let is_plain = !is_padded && shown.trim_start_matches('-').chars().all(|c| "0123456789.,".contains(c));
        match self.value_type.as_deref()? {
            "percentage" => Some(NumberFormat::of("0%")),
            "float" | "currency" if !is_plain => Some(NumberFormat::showing(shown)),
            _ => None,
        }
    }
}

fn next_run(last: &Range<u32>, length: u32) -> Range<u32> {
    last.end..last.end.saturating_add(length)
}

fn is_hidden(attributes: Attributes) -> bool {
    matches!(attributes.get("visibility").as_deref(), Some("collapse" | "filter"))
}
