//! Separated text, streamed.

use super::{input::Input, limits, line::SheetLine, text_lines};
use crate::error::{Error, Place, Result};
use csv::StringRecord;
use encoding_rs::Encoding;
use std::{
    cell::Cell,
    io::{self, Read},
    sync::Arc,
};

/// What may part the cells of a line, the commonest first.
pub const SEPARATORS: [char; 5] = [',', '\t', ';', '|', '，'];
/// The head is taken from so many bytes at the start of the file.
const HEAD_BYTES: u64 = 256 << 10;
/// A heading may be broken over this many lines. A quotation mark that stays open for longer is a preamble's slip.
const HEADING_LINES: usize = 12;
/// The CSV reader is given one line at a time, and clears its whole buffer for each. So the buffer is small.
const RECORD_BUFFER_BYTES: usize = 256;

/// A text file as it reads under one encoding and one separator.
pub struct Delimited {
    input: Arc<Input>,
    pub(super) encoding: &'static Encoding,
    pub(super) separator: char,
    /// The first rows, among which the header is looked for.
    pub head: Vec<SheetLine>,
    /// For each row of the head, how many lines of text it takes up.
    spans: Vec<usize>,
}

impl Delimited {
    /// Reads the head. None if the separator is nowhere in it, unless that is the comma: a file may have one column.
    pub fn open(input: &Arc<Input>, encoding: &'static Encoding, separator: char) -> io::Result<Option<Delimited>> {
        let texts = first_lines(input, encoding, separator)?;
        let mut rest = &texts[..];
        let mut head = Vec::new();
        let mut spans = Vec::new();
        while !rest.is_empty() && head.len() < limits::HEAD_ROWS {
            let span = lines_in_first_row(rest, separator);
            let cells = first_record(&rest[..span], separator);
            head.push(SheetLine { number: head.len() as u64 + 1, cells, marks: Vec::new() });
            spans.push(span);
            rest = &rest[span..];
        }

        if separator != ',' && head.iter().all(|line| line.cells.len() <= 1) {
            return Ok(None);
        }
        Ok(Some(Delimited { input: input.clone(), encoding, separator, head, spans }))
    }

    /// As `InputSheet::visit_below`.
    pub(super) fn visit_below(&self, after: u64, visit: &mut dyn FnMut(&SheetLine, u64) -> Result<()>) -> Result<()> {
        let bytes_read = Cell::new(0);
        let bytes = self.input.reader().map_err(|error| self.failed(&error, 0))?;
        let mut text = text_lines::decode(CountingReader { bytes, count: &bytes_read }, self.encoding, self.separator);

        let lines_above: usize = self.spans[..after as usize].iter().sum();
        for _ in 0..lines_above {
            text.next_line().map_err(|error| self.failed(&error, after))?;
        }

        let mut reader = records(text, self.separator);
        let mut line = SheetLine { number: after, ..SheetLine::default() };
        loop {
            line.number += 1;
            match reader.read_record(&mut line.cells).map_err(csv::Error::into_kind) {
                Ok(true) => visit(&line, bytes_read.get())?,
                Ok(false) => return Ok(()),
                Err(csv::ErrorKind::Io(error)) => return Err(self.failed(&error, line.number)),
                Err(_) => return Err(self.failed(&io::ErrorKind::InvalidData.into(), line.number)),
            }
        }
    }

    fn failed(&self, error: &io::Error, row: u64) -> Error {
        if error.kind() == io::ErrorKind::FileTooLarge {
            let place = Place { row: Some(row), ..self.input.place(None) };
            return Error::at(place, limits::too_long(limits::CELL_CHARACTERS));
        }
        self.input.failed(error)
    }
}

/// Enough lines of text for the head.
fn first_lines(input: &Input, encoding: &'static Encoding, separator: char) -> io::Result<Vec<Vec<u8>>> {
    let start = input.start(HEAD_BYTES)?;
    let mut text = text_lines::decode(&start[..], encoding, separator);
    let mut lines = Vec::new();
    while lines.len() < limits::HEAD_ROWS + HEADING_LINES
        && let Some(line) = text.next_line()?
    {
        lines.push(line.to_vec());
    }
    Ok(lines)
}

/// More than one where a quoted cell holds line breaks, and is closed in time.
fn lines_in_first_row(lines: &[Vec<u8>], separator: char) -> usize {
    if !lines[0].contains(&b'"') {
        return 1;
    }
    let ends_in_open_quote = |count: usize| {
        let record = first_record(&lines[..count], separator);
        record.iter().next_back().is_some_and(|last| last.ends_with('\n'))
    };
    (1..=HEADING_LINES.min(lines.len())).find(|count| !ends_in_open_quote(*count)).unwrap_or(1)
}

fn first_record(lines: &[Vec<u8>], separator: char) -> StringRecord {
    let text = lines.concat();
    records(&text[..], separator).into_records().next().and_then(|record| record.ok()).unwrap_or_default()
}

fn records<R: Read>(text: R, separator: char) -> csv::Reader<R> {
    csv::ReaderBuilder::new()
        .buffer_capacity(RECORD_BUFFER_BYTES)
        .has_headers(false)
        .flexible(true)
        .delimiter(text_lines::separator_byte(separator))
        .from_reader(text)
}

/// Counts the bytes that pass, where they can be seen while the decoder owns this reader.
struct CountingReader<'a, R> {
    bytes: R,
    count: &'a Cell<u64>,
}

impl<R: Read> Read for CountingReader<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.bytes.read(buffer)?;
        self.count.set(self.count.get() + length as u64);
        Ok(length)
    }
}
