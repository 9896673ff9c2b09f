//! An .ods workbook. Its reader gives no percentages and no merges, so they are picked out of the XML here.

use super::{
    formats::NumberFormat,
    grid::{self, SheetStyling, unreadable},
};
use crate::{
    intake::source::{limits, sheet::InputSheet},
    model::Text,
};
use calamine::{Dimensions, Ods, Reader};
use quick_xml::events::{BytesStart, Event};
use std::{
    io::{BufRead, Cursor},
    ops::Range,
};

/// The sheets of the file `bytes`, whose `content.xml` is `content`.
pub(super) fn sheets(bytes: &[u8], content: impl BufRead) -> Result<Vec<InputSheet>, Text> {
    // This comes first: it refuses rows and columns that are repeated past the limits, which the reader would expand.
    let stylings = stylings(content)?;
    grid::whole_sheets(Ods::new(Cursor::new(bytes)).map_err(unreadable)?, stylings)
}

fn stylings(content: impl BufRead) -> Result<Vec<SheetStyling>, Text> {
    let mut xml = quick_xml::Reader::from_reader(content);
    let mut scan = ContentScan::default();
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(unreadable)? {
            Event::Start(element) | Event::Empty(element) => scan.element(&element)?,
            Event::Eof => return Ok(scan.sheets),
            _ => {}
        }
    }
}

/// A pass over `content.xml`, where one element may stand for many rows or columns.
#[derive(Default)]
struct ContentScan {
    sheets: Vec<SheetStyling>,
    /// The rows that the row element in hand stands for.
    rows: Range<u32>,
    /// How often that element says that it is repeated.
    repeats: u32,
    /// The first column of the next cell element.
    column: u32,
    /// The cells with a value, in all sheets so far.
    filled: u64,
}

impl ContentScan {
    fn element(&mut self, element: &BytesStart) -> Result<(), Text> {
        match element.name().0 {
            "table:table" => {
                self.sheets.push(SheetStyling::default());
                self.rows = 0..0;
                self.repeats = 0;
            }
            "table:table-row" => {
                self.repeats = count(element, "table:number-rows-repeated");
                self.rows = self.rows.end..self.rows.end.saturating_add(self.repeats);
                self.column = 0;
            }
            "table:table-cell" | "table:covered-table-cell" => self.cell(element)?,
            _ => {}
        }
        Ok(())
    }

    fn cell(&mut self, element: &BytesStart) -> Result<(), Text> {
        let Some(sheet) = self.sheets.last_mut() else { return Ok(()) };
        let columns = self.column..self.column.saturating_add(count(element, "table:number-columns-repeated"));

        if let Some(value_type) = attribute(element, "office:value-type") {
            self.filled += u64::from(self.repeats) * u64::from(columns.end - columns.start);
            let extent = u64::from(self.rows.end) * u64::from(columns.end);
            if columns.end as usize > limits::COLUMNS {
                return Err(limits::too_wide());
            }
            if self.filled.max(extent) > limits::WORKBOOK_CELLS as u64 {
                return Err(limits::too_many_cells());
            }
            if value_type == "percentage" {
                for row in self.rows.clone() {
                    sheet.formats.extend(columns.clone().map(|column| ((row, column), NumberFormat::Percent)));
                }
            }
        }

        let down = count(element, "table:number-rows-spanned") - 1;
        let across = count(element, "table:number-columns-spanned") - 1;
        if down > 0 || across > 0 {
            let last = (self.rows.start.saturating_add(down), columns.start.saturating_add(across));
            sheet.merges.push(Dimensions::new((self.rows.start, columns.start), last));
        }
        self.column = columns.end;
        Ok(())
    }
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    Some(element.try_get_attribute(name).ok()??.value.into_owned())
}

/// An attribute that counts rows or columns: at least 1.
fn count(element: &BytesStart, name: &str) -> u32 {
    attribute(element, name).and_then(|text| text.parse().ok()).unwrap_or(1).max(1)
}
