//! An .xls workbook. Its reader gives no number formats and nothing of what is hidden, so they are picked out of the
//! file's BIFF records here.

mod biff;
mod extent;

use super::{
    formulas::{Calculation, Formulas},
    grid::{self, unreadable},
    number_format::NumberFormat,
    styling::{CellAddress, SheetStyling},
};
use crate::{
    intake::source::{limits, sheet::InputSheet},
    model::Text,
};
use biff::{
    CALCULATED_BY, CODE_PAGE, COLUMNS, FORMAT, FORMULA, NUMBER, ROW, RUN_OF_NUMBERS, SHORT_NUMBER, STYLE, TEXT,
    UNCALCULATED, has_record, records, records_of_type, substreams, word,
};
use calamine::{Data, Reader, Xls, XlsError};
use encoding_rs::{BIG5, Encoding, GB18030, UTF_16LE, WINDOWS_1252};
use std::{
    collections::HashMap,
    io::{self, Cursor, Read},
    rc::Rc,
};

/// The version that Excel 97 and later write at the start of the stream.
const BIFF8: u16 = 0x600;
const ROW_IS_HIDDEN: u16 = 0x20;
const COLUMNS_ARE_HIDDEN: u16 = 0x01;
/// The ids of the built-in formats `0%` and `0.00%`.
const BUILT_IN_PERCENT: [u16; 2] = [9, 10];
/// In a run of numbers, the size of each cell. The row and the first and last columns take as much again.
const RUN_CELL_BYTES: usize = 6;

/// The number format of each of the workbook's styles. None for a built-in one that changes no text.
type Styles = Vec<Option<Rc<NumberFormat>>>;

/// The sheets of an .xls file.
pub fn sheets(bytes: &[u8]) -> Result<Vec<InputSheet>, Text> {
    let stream = biff_stream(bytes).map_err(unreadable)?;
    extent::check(&stream)?;
    let mut workbook = Xls::new(Cursor::new(bytes)).map_err(unreadable)?;
    let styles = styles(&stream);
    let names_its_calculator = has_record(&stream, CALCULATED_BY);

    let mut stylings = Vec::new();
    for (index, (substream, name)) in substreams(&stream).zip(workbook.sheet_names()).enumerate() {
        let mut styling = styling(substream, &styles);
        styling.merges = workbook.merge_cells_by_sheet_id(index).unwrap_or_default();
        if has_record(substream, FORMULA) {
            let formulas = formulas(&mut workbook, &name).map_err(unreadable)?;
            styling.uncalculated = formulas.uncalculated(calculation(substream, names_its_calculator));
        }
        stylings.push(styling);
    }
    grid::whole_sheets(workbook, stylings)
}

fn calculation(substream: &[u8], names_its_calculator: bool) -> Calculation {
    if has_record(substream, UNCALCULATED) {
        Calculation::Pending
    } else if names_its_calculator {
        Calculation::Done
    } else {
        Calculation::Unknown
    }
}

fn formulas(workbook: &mut Xls<Cursor<&[u8]>>, sheet: &str) -> Result<Formulas, XlsError> {
    let values = workbook.worksheet_range(sheet)?;
    let texts = workbook.worksheet_formula(sheet)?;
    let (top, left) = texts.start().unwrap_or_default();
    let mut formulas = Formulas::default();
    for (row, column, formula) in texts.used_cells() {
        let at: CellAddress = (top + row as u32, left + column as u32);
        formulas.add(at, formula, values.get_value(at).unwrap_or(&Data::Empty));
    }
    Ok(formulas)
}

fn biff_stream(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes))?;
    let name = if file.exists("Workbook") { "Workbook" } else { "Book" };
    let mut stream = Vec::with_capacity(bytes.len());
    file.open_stream(name)?.take(limits::WORKBOOK_BYTES).read_to_end(&mut stream)?;
    Ok(stream)
}

fn styles(stream: &[u8]) -> Styles {
    let mut formats = HashMap::from(BUILT_IN_PERCENT.map(|id| (id, Rc::new(NumberFormat::of("0%")))));
    let code_page = older_code_page(stream);
    for data in records_of_type(stream, FORMAT) {
        if let Some((id, code)) = word(data, 0).zip(format_code(data, code_page)) {
            formats.insert(id, Rc::new(NumberFormat::of(&code)));
        }
    }
    records_of_type(stream, STYLE).map(|style| formats.get(&word(style, 2)?).cloned()).collect()
}

/// The encoding of a workbook from before Excel 97. None for a later one, which is in Unicode.
fn older_code_page(stream: &[u8]) -> Option<&'static Encoding> {
    if word(stream, 4) == Some(BIFF8) {
        return None;
    }
    Some(match records_of_type(stream, CODE_PAGE).find_map(|data| word(data, 0)) {
        Some(936) => GB18030,
        Some(950) => BIG5,
        _ => WINDOWS_1252,
    })
}

/// The code in a `FORMAT` record.
fn format_code(data: &[u8], older_code_page: Option<&'static Encoding>) -> Option<String> {
    let (encoding, text) = match older_code_page {
        Some(encoding) => (encoding, data.get(3..)?),
        None if data.get(4)? & 1 == 1 => (UTF_16LE, &data[5..]),
        None => (WINDOWS_1252, &data[5..]),
    };
    Some(encoding.decode_without_bom_handling(text).0.into_owned())
}

/// The formats of one sheet's cells, and its hidden rows and columns.
fn styling(substream: &[u8], styles: &Styles) -> SheetStyling {
    let mut styling = SheetStyling::default();
    for (kind, data) in records(substream) {
        let Some((first, second)) = word(data, 0).map(u32::from).zip(word(data, 2).map(u32::from)) else { continue };
        let has_flag = |at, flag| word(data, at).is_some_and(|flags| flags & flag != 0);
        match kind {
            ROW if has_flag(12, ROW_IS_HIDDEN) => styling.hidden_rows.add(first..first + 1),
            COLUMNS if has_flag(8, COLUMNS_ARE_HIDDEN) || word(data, 4) == Some(0) => {
                styling.hidden_columns.add(first..second + 1);
            }
            NUMBER | SHORT_NUMBER | FORMULA | TEXT | RUN_OF_NUMBERS => {
                let run = data.len().saturating_sub(RUN_CELL_BYTES) / RUN_CELL_BYTES;
                for nth in 0..if kind == RUN_OF_NUMBERS { run } else { 1 } {
                    if let Some(style) = word(data, 4 + RUN_CELL_BYTES * nth)
                        && let Some(Some(format)) = styles.get(usize::from(style))
                    {
                        styling.formats.insert((first, second + nth as u32), format.clone());
                    }
                }
            }
            _ => {}
        }
    }
    styling
}
