//! Workbooks as sheets of text.
//!
//! 1. A zipped workbook is refused if it would unpack to too much.
//! 2. `xlsx`, `xls` or `ods` reads each sheet's cells, their number formats and the merges.
//! 3. `formats` writes each value as the text that was typed.
//! 4. `grid` copies merged cells over what they cover, and makes lines.

mod formats;
mod grid;
mod ods;
mod xls;
mod xlsx;

pub(super) use grid::unreadable;
pub(super) use xls::sheets as binary;

use crate::{
    intake::source::{limits, sheet::InputSheet},
    model::Text,
};
use std::io::{self, BufReader, Cursor, Read};
use zip::ZipArchive;

/// The sheets of an .ods or an .xlsx file.
pub(super) fn zipped(bytes: &[u8]) -> Result<Vec<InputSheet>, Text> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    check_unpacked_size(&mut archive)?;
    match archive.by_name("content.xml") {
        Ok(content) => ods::sheets(bytes, BufReader::new(content)),
        Err(_) => xlsx::sheets(bytes),
    }
}

fn check_unpacked_size(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Result<(), Text> {
    let mut room = limits::UNPACKED_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(unreadable)?;
        // The stated size refuses at once; the count refuses a part that understates it.
        let size = if part.size() > room {
            part.size()
        } else {
            io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(unreadable)?
        };
        room = room.checked_sub(size).ok_or_else(|| limits::too_large(limits::UNPACKED_BYTES))?;
    }
    Ok(())
}
