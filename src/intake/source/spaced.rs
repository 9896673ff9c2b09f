//! Text that has no separator, streamed. Only its reader can tell where a cell ends, and so brings the way to part it.

use super::{
    delimited::{self, CountingReader},
    input::Input,
    limits,
    line::SheetLine,
    text_lines,
};
use crate::error::Result;
use csv::StringRecord;
use encoding_rs::Encoding;
use std::{cell::Cell, io, sync::Arc};

/// Any separator of one byte leaves a line as it is.
const UNCHANGED: char = ',';

/// Gives the cells of a line's text. It is told too whether the line lacks its end.
pub type Parting = Box<dyn Fn(&str, bool) -> StringRecord + Send + Sync>;

/// A text file as it reads under one encoding.
pub struct SpacedText {
    pub input: Arc<Input>,
    pub encoding: &'static Encoding,
    /// The first rows, already parted.
    pub head: Vec<SheetLine>,
    pub parting: Parting,
}

impl SpacedText {
    /// The file's first lines, each whole in one cell.
    pub fn first_lines(input: &Input, encoding: &'static Encoding) -> io::Result<Vec<SheetLine>> {
        let lines = delimited::first_lines(input, encoding, UNCHANGED)?.into_iter().zip(1..);
        let whole = lines.take(limits::HEAD_ROWS).map(|(line, number)| SheetLine {
            lacks_line_end: line.lacks_line_end,
            ..SheetLine::of(number, [String::from_utf8_lossy(&line.bytes)])
        });
        Ok(whole.collect())
    }

    /// As `InputSheet::visit_below`.
    pub(super) fn visit_below(&self, after: u64, visit: &mut dyn FnMut(&SheetLine, u64) -> Result<()>) -> Result<()> {
        let bytes_read = Cell::new(0);
        let bytes = self.input.reader().map_err(|error| self.input.failed(&error))?;
        let mut text = text_lines::decode(CountingReader { bytes, count: &bytes_read }, self.encoding, UNCHANGED);
        let mut line = SheetLine::default();
        while let Some(bytes) = text.next_line().map_err(|error| self.input.failed(&error))? {
            line.number += 1;
            if line.number <= after {
                continue;
            }
            if let Some(parted) = self.head.get(line.number as usize - 1) {
                visit(parted, bytes_read.get())?;
                continue;
            }
            let whole = String::from_utf8_lossy(bytes).into_owned();
            line.lacks_line_end = text.lacks_line_end;
            line.cells = (self.parting)(&whole, line.lacks_line_end);
            visit(&line, bytes_read.get())?;
        }
        Ok(())
    }
}
