//! Workbooks as sheets of text.
//!
//! 1. A zipped workbook is refused if it would unpack to too much, or if a `census` finds it past the limits.
//! 2. `xlsx`, `xls`, `ods` or `markup` reads each sheet's cells and its `styling`: number formats, merges, what is
//!    hidden, and the `formulas` that were never calculated.
//! 3. `values` writes each value as text, as its `number_format` shows it.
//! 4. `grid` copies merged cells over what they cover, and makes lines.

mod census;
mod formulas;
mod grid;
mod html;
pub(super) mod markup;
mod number_format;
mod ods;
mod spreadsheet_ml;
mod styling;
mod values;
mod xls;
mod xlsx;
mod xml;

pub(super) use grid::unreadable;
pub(super) use xls::sheets as binary;

use crate::{
    intake::source::{limits, sheet::InputSheet},
    model::Text,
};
use census::Census;
use std::io::{self, BufReader, Cursor, Read};
use zip::ZipArchive;

/// The sheets of an .ods or an .xlsx file.
pub(super) fn zipped(bytes: &[u8]) -> Result<Vec<InputSheet>, Text> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    check_size(&mut archive)?;
    if let Ok(content) = archive.by_name("content.xml") {
        return ods::sheets(bytes, BufReader::new(content));
    }
    xlsx::sheets(bytes, archive)
}

/// The stated sizes refuse at once. The one pass over the parts then refuses what they understate, and counts cells.
fn check_size(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Result<(), Text> {
    let too_large = || limits::too_large(limits::UNPACKED_BYTES);
    if archive.decompressed_size().is_some_and(|size| size > u128::from(limits::UNPACKED_BYTES)) {
        return Err(too_large());
    }

    let name_at = |index| archive.name_for_index(index).and_then(Result::ok).unwrap_or_default().to_ascii_lowercase();
    let mut parts: Vec<(usize, String)> = (0..archive.len()).map(|index| (index, name_at(index))).collect();
    let is_of_strings = |name: &str| name.ends_with("sharedstrings.xml");
    parts.sort_by_key(|(_, name)| !is_of_strings(name));

    let mut census = Census::within(limits::WORKBOOK_CELLS);
    let mut room = limits::UNPACKED_BYTES;
    for (index, name) in parts {
        let part = archive.by_index(index).map_err(unreadable)?;
        if part.size() > room {
            return Err(too_large());
        }
        let mut part = part.take(room + 1);
        if is_of_strings(&name) {
            census.shared_strings(&mut part)?;
        } else if name.contains("worksheets/") && name.ends_with(".xml") {
            census.worksheet(&mut part)?;
        } else {
            io::copy(&mut part, &mut io::sink()).map_err(unreadable)?;
        }
        room = part.limit().checked_sub(1).ok_or_else(too_large)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use rust_xlsxwriter::Workbook;

    /// The addresses of the cells in hidden rows, and of those in hidden columns.
    fn hidden(sheets: Result<Vec<InputSheet>, Text>) -> [String; 2] {
        let mut found = [String::new(), String::new()];
        for line in sheets.unwrap()[0].head() {
            for (index, _) in line.filled() {
                let address = format!("{}{} ", crate::intake::source::letter(index), line.number);
                let mark = line.mark(index);
                assert!(!mark.uncalculated);
                found[0] += if mark.hidden_row { &address } else { "" };
                found[1] += if mark.hidden_column { &address } else { "" };
            }
        }
        found
    }

    #[test]
    fn hidden_rows_and_columns_are_marked_in_every_format() {
        let wanted = ["A4 B4 C4 D4 ", "E1 E3 "];
        assert_eq!(hidden(binary(include_bytes!("../../../../tests/files/shown.xls"))), wanted);
        assert_eq!(hidden(zipped(include_bytes!("../../../../tests/files/shown.ods"))), wanted);

        let mut book = Workbook::new();
        let sheet = book.add_worksheet();
        sheet.write_row_matrix(0, 0, [[1, 2, 3], [4, 5, 6], [7, 8, 9]]).unwrap();
        sheet.set_row_hidden(1).unwrap().set_column_hidden(1).unwrap();
        assert_eq!(hidden(zipped(&book.save_to_buffer().unwrap())), ["A2 B2 C2 ", "B1 B2 B3 "]);
    }
}
