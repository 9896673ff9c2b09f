//! Decodes separated text, and puts its lines into the one form that the CSV reader is given.

use super::limits;
use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::{
    io::{self, BufRead, BufReader, Read},
    mem,
};

const BUFFER_BYTES: usize = 64 << 10;
/// Stands for a separator that is not one byte.
const UNIT_SEPARATOR: &str = "\x1F";

/// The byte that parts cells in what `TextLines` gives.
pub(super) fn separator_byte(separator: char) -> u8 {
    if separator.is_ascii() { separator as u8 } else { UNIT_SEPARATOR.as_bytes()[0] }
}

/// The text as UTF-8, with a line feed after every line, and no line empty: the CSV reader skips those, and rows
/// would be numbered wrongly.
pub(super) struct TextLines<R> {
    text: BufReader<R>,
    separator: char,
    line: Vec<u8>,
    /// How many bytes of `line` have been given out.
    sent: usize,
    /// The last line ended in a carriage return, so a line feed that comes next belongs to it.
    after_return: bool,
}

/// The lines of `bytes`, which are in `encoding`.
pub(super) fn decode(bytes: impl Read, encoding: &'static Encoding, separator: char) -> TextLines<impl Read> {
    let decoded = DecodeReaderBytesBuilder::new().encoding(Some(encoding)).strip_bom(true).build(bytes);
    let text = BufReader::with_capacity(BUFFER_BYTES, decoded);
    TextLines { text, separator, line: Vec::new(), sent: 0, after_return: false }
}

impl<R: Read> TextLines<R> {
    /// Takes the next line whole, so that `read` does not give it. None at the end of the text.
    pub(super) fn next_line(&mut self) -> io::Result<Option<&[u8]>> {
        if !self.advance()? {
            return Ok(None);
        }
        self.sent = self.line.len();
        Ok(Some(&self.line))
    }

    /// Makes the next line ready to be given out. False at the end of the text.
    fn advance(&mut self) -> io::Result<bool> {
        self.line.clear();
        self.sent = 0;
        if !self.read_to_line_end()? {
            return Ok(false);
        }

        if !self.separator.is_ascii() {
            self.line = String::from_utf8_lossy(&self.line).replace(self.separator, UNIT_SEPARATOR).into_bytes();
        }
        if self.line.is_empty() {
            self.line.push(b' ');
        }
        self.line.push(b'\n');
        Ok(true)
    }

    /// Fills `line`, without its ending. False if no text was left. A line over the limit is `FileTooLarge`.
    fn read_to_line_end(&mut self) -> io::Result<bool> {
        loop {
            let chunk = self.text.fill_buf()?;
            let at_end = chunk.is_empty();
            let skipped = usize::from(mem::take(&mut self.after_return) && chunk.first() == Some(&b'\n'));
            let chunk = &chunk[skipped..];
            let line_end = chunk.iter().position(|byte| matches!(byte, b'\n' | b'\r'));

            self.line.extend_from_slice(&chunk[..line_end.unwrap_or(chunk.len())]);
            self.after_return = line_end.is_some_and(|end| chunk[end] == b'\r');
            let used = skipped + line_end.map_or(chunk.len(), |end| end + 1);
            self.text.consume(used);

            if self.line.len() > limits::LINE_BYTES {
                return Err(io::ErrorKind::FileTooLarge.into());
            }
            if line_end.is_some() {
                return Ok(true);
            }
            if at_end {
                return Ok(!self.line.is_empty());
            }
        }
    }
}

impl<R: Read> Read for TextLines<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.sent == self.line.len() && !self.advance()? {
            return Ok(0);
        }
        let length = (&self.line[self.sent..]).read(buffer)?;
        self.sent += length;
        Ok(length)
    }
}
