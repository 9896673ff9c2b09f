//! An .xls workbook. Its reader gives no number formats, so they are picked out of the file's BIFF records here.

use super::{
    formats::NumberFormat,
    grid::{self, SheetStyling, unreadable},
};
use crate::{
    intake::source::{limits, sheet::InputSheet},
    model::Text,
};
use calamine::{Reader, Xls};
use std::{
    collections::HashMap,
    io::{self, Cursor, Read},
    iter,
};

// The record types are those of [MS-XLS] 2.3.
const END: u16 = 0x0A;
const FORMULA: u16 = 0x06;
const SHEET: u16 = 0x85;
const RUN_OF_NUMBERS: u16 = 0xBD;
const STYLE: u16 = 0xE0;
const NUMBER: u16 = 0x203;
const SHORT_NUMBER: u16 = 0x27E;
const FORMAT: u16 = 0x41E;

/// The ids of the built-in formats `0%` and `0.00%`.
const BUILT_IN_PERCENT: [u16; 2] = [9, 10];
/// In a run of numbers, the size of each cell. The row and the first and last columns take as much again.
const RUN_CELL_BYTES: usize = 6;

/// The sheets of an .xls file.
pub fn sheets(bytes: &[u8]) -> Result<Vec<InputSheet>, Text> {
    let workbook = Xls::new(Cursor::new(bytes)).map_err(unreadable)?;
    let stream = biff_stream(bytes).map_err(unreadable)?;
    let styles = styles(&stream);

    let mut stylings = Vec::new();
    for (index, sheet) in records_of_type(&stream, SHEET).enumerate() {
        let start = sheet.first_chunk().map(|offset| u32::from_le_bytes(*offset) as usize);
        let substream = start.and_then(|start| stream.get(start..)).unwrap_or_default();
        stylings.push(SheetStyling {
            formats: cell_formats(substream, &styles),
            merges: workbook.merge_cells_by_sheet_id(index).unwrap_or_default(),
        });
    }
    grid::whole_sheets(workbook, stylings)
}

fn biff_stream(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes))?;
    let name = if file.exists("Workbook") { "Workbook" } else { "Book" };
    let mut stream = Vec::new();
    file.open_stream(name)?.take(limits::WORKBOOK_BYTES).read_to_end(&mut stream)?;
    Ok(stream)
}

/// The records up to the first `END`, each as its type and its data.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    iter::from_fn(move || {
        let kind = word(stream, 0).filter(|kind| *kind != END)?;
        let end = 4 + usize::from(word(stream, 2)?);
        let data = stream.get(4..end)?;
        stream = &stream[end..];
        Some((kind, data))
    })
}

fn records_of_type(stream: &[u8], wanted: u16) -> impl Iterator<Item = &[u8]> {
    records(stream).filter(move |(kind, _)| *kind == wanted).map(|(_, data)| data)
}

fn word(data: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes([*data.get(at)?, *data.get(at + 1)?]))
}

/// The number format of each of the workbook's styles. None for a built-in one that changes no text.
fn styles(stream: &[u8]) -> Vec<Option<NumberFormat>> {
    let mut formats = HashMap::from(BUILT_IN_PERCENT.map(|id| (id, NumberFormat::Percent)));
    formats.extend(records_of_type(stream, FORMAT).filter_map(defined_format));
    records_of_type(stream, STYLE).map(|style| formats.get(&word(style, 2)?).copied()).collect()
}

/// The id and the format that a `FORMAT` record defines.
fn defined_format(data: &[u8]) -> Option<(u16, NumberFormat)> {
    let bytes_to_a_character = if data.get(4)? & 1 == 1 { 2 } else { 1 };
    let code: String = data[5..].iter().step_by(bytes_to_a_character).map(|byte| char::from(*byte)).collect();
    Some((word(data, 0)?, NumberFormat::of(&code)))
}

/// The formats of one sheet's numbers, by row and column.
fn cell_formats(substream: &[u8], styles: &[Option<NumberFormat>]) -> HashMap<(u32, u32), NumberFormat> {
    let mut formats = HashMap::new();
    for (kind, data) in records(substream) {
        let cells = match kind {
            NUMBER | SHORT_NUMBER | FORMULA => 1,
            RUN_OF_NUMBERS => data.len().saturating_sub(RUN_CELL_BYTES) / RUN_CELL_BYTES,
            _ => continue,
        };
        let Some((row, first_column)) = word(data, 0).zip(word(data, 2)) else { continue };
        for nth in 0..cells {
            if let Some(style) = word(data, 4 + RUN_CELL_BYTES * nth)
                && let Some(Some(format)) = styles.get(usize::from(style))
            {
                formats.insert((u32::from(row), u32::from(first_column) + nth as u32), *format);
            }
        }
    }
    formats
}
