//! Separated text, streamed.

use super::{input::Input, limits, line::SheetLine, text_lines};
use crate::error::Result;
use csv::StringRecord;
use encoding_rs::Encoding;
use std::{
    cell::Cell,
    io::{self, Read},
    sync::Arc,
};

/// What may part the cells of a line, the commonest first.
pub const SEPARATORS: [char; 5] = [',', '\t', ';', '|', '，'];
/// The head ends with the line that takes it past so many bytes.
const HEAD_BYTES: usize = 256 << 10;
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
            let lacks_line_end = rest[span - 1].lacks_line_end;
            head.push(SheetLine { number: head.len() as u64 + 1, cells, lacks_line_end, marks: Vec::new() });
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
        let bytes = self.input.reader().map_err(|error| self.input.failed(&error))?;
        let mut text = text_lines::decode(CountingReader { bytes, count: &bytes_read }, self.encoding, self.separator);

        let lines_above: usize = self.spans[..after as usize].iter().sum();
        for _ in 0..lines_above {
            text.next_line().map_err(|error| self.input.failed(&error))?;
        }

        let mut reader = records(text, self.separator);
        let mut line = SheetLine { number: after, ..SheetLine::default() };
        loop {
            line.number += 1;
            match reader.read_record(&mut line.cells).map_err(csv::Error::into_kind) {
                Ok(true) => {
                    line.lacks_line_end = reader.get_ref().lacks_line_end;
                    visit(&line, bytes_read.get())?;
                }
                Ok(false) => return Ok(()),
                Err(csv::ErrorKind::Io(error)) => return Err(self.input.failed(&error)),
                Err(_) => return Err(self.input.failed(&io::ErrorKind::InvalidData.into())),
            }
        }
    }
}

/// A line of text, as `TextLines` gives it.
pub(super) struct TextLine {
    pub bytes: Vec<u8>,
    pub lacks_line_end: bool,
}

/// Enough lines of text for the head.
pub(super) fn first_lines(input: &Input, encoding: &'static Encoding, separator: char) -> io::Result<Vec<TextLine>> {
    let mut text = text_lines::decode(input.reader()?, encoding, separator);
    let mut lines = Vec::new();
    let mut length = 0;
    while lines.len() < limits::HEAD_ROWS + HEADING_LINES && length < HEAD_BYTES {
        let bytes = match text.next_line() {
            Ok(Some(line)) => line.to_vec(),
            Err(error) if lines.is_empty() => return Err(error),
            // Whatever stops the head stops the pass over the rows too, which reports it.
            Ok(None) | Err(_) => break,
        };
        length += bytes.len();
        lines.push(TextLine { bytes, lacks_line_end: text.lacks_line_end });
    }
    Ok(lines)
}

/// More than one where a quoted cell holds line breaks, and is closed in time.
fn lines_in_first_row(lines: &[TextLine], separator: char) -> usize {
    if !lines[0].bytes.contains(&b'"') {
        return 1;
    }
    let ends_in_open_quote = |count: usize| {
        let record = first_record(&lines[..count], separator);
        record.iter().next_back().is_some_and(|last| last.ends_with('\n'))
    };
    (1..=HEADING_LINES.min(lines.len())).find(|count| !ends_in_open_quote(*count)).unwrap_or(1)
}

fn first_record(lines: &[TextLine], separator: char) -> StringRecord {
    let text: Vec<u8> = lines.iter().flat_map(|line| &line.bytes).copied().collect();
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
pub(super) struct CountingReader<'a, R> {
    pub bytes: R,
    pub count: &'a Cell<u64>,
}

impl<R: Read> Read for CountingReader<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.bytes.read(buffer)?;
        self.count.set(self.count.get() + length as u64);
        Ok(length)
    }
}
