//! Decodes separated text, and puts its lines into the one form that the CSV reader is given.

use super::limits;
use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::{
    io::{self, BufRead, BufReader, Read},
    mem,
};

const BUFFER_BYTES: usize = 64 << 10;
/// A run of so many NULs is unwritten space, which a logger leaves when its power fails. A shorter one pads a cell.
const GAP_BYTES: usize = 32;
/// Stands for a separator that is not one byte.
const UNIT_SEPARATOR: &str = "\x1F";

/// Stands for any run of white space. It cannot show a blank cell, so it is tried only on curves and logs.
pub const SPACES: char = ' ';

/// The byte that parts cells in what `TextLines` gives.
pub(super) fn separator_byte(separator: char) -> u8 {
    if separator.is_ascii() && separator != SPACES { separator as u8 } else { UNIT_SEPARATOR.as_bytes()[0] }
}

/// The text as UTF-8, with no NUL, a line feed after every line, and no line empty: the CSV reader skips those, and
/// rows would be numbered wrongly.
pub(super) struct TextLines<R> {
    text: BufReader<R>,
    separator: char,
    line: Vec<u8>,
    /// How many bytes of `line` have been given out.
    sent: usize,
    /// The last line ended in a carriage return, so a line feed that comes next belongs to it.
    after_return: bool,
    /// That of `line`, from 1.
    number: u64,
    /// `line` had no line end in the file.
    pub lacks_line_end: bool,
}

/// The lines of `bytes`, which are in `encoding`.
pub(super) fn decode(bytes: impl Read, encoding: &'static Encoding, separator: char) -> TextLines<impl Read> {
    let decoded = DecodeReaderBytesBuilder::new().encoding(Some(encoding)).strip_bom(true).build(bytes);
    let text = BufReader::with_capacity(BUFFER_BYTES, decoded);
    TextLines { text, separator, line: Vec::new(), sent: 0, after_return: false, number: 0, lacks_line_end: false }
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
        self.number += 1;
        if !self.read_to_line_end()? {
            return Ok(false);
        }

        if self.separator == SPACES {
            self.line = parted_at_spaces(&String::from_utf8_lossy(&self.line)).into_bytes();
        } else if !self.separator.is_ascii() {
            self.line = String::from_utf8_lossy(&self.line).replace(self.separator, UNIT_SEPARATOR).into_bytes();
        }
        if self.line.is_empty() {
            self.line.push(b' ');
        }
        self.line.push(b'\n');
        Ok(true)
    }

    /// Fills `line`, without its ending. False if no text was left.
    fn read_to_line_end(&mut self) -> io::Result<bool> {
        loop {
            let chunk = self.text.fill_buf()?;
            let at_end = chunk.is_empty();
            let skipped = usize::from(mem::take(&mut self.after_return) && chunk.first() == Some(&b'\n'));
            let chunk = &chunk[skipped..];
            let length = chunk.iter().position(|byte| matches!(byte, b'\n' | b'\r' | 0)).unwrap_or(chunk.len());
            let stop = chunk.get(length).copied();

            self.line.extend_from_slice(&chunk[..length]);
            self.text.consume(skipped + length);
            if self.line.len() > limits::LINE_BYTES {
                return Err(io::Error::other(limits::LongLine(self.number)));
            }

            let is_cut = match stop {
                Some(0) => self.skip_padding()?,
                Some(end) => {
                    self.text.consume(1);
                    self.after_return = end == b'\r';
                    self.lacks_line_end = false;
                    return Ok(true);
                }
                None => at_end,
            };
            if is_cut && !self.line.is_empty() {
                self.lacks_line_end = true;
                return Ok(true);
            }
            if at_end {
                return Ok(false);
            }
        }
    }

    /// Skips a run of NULs. True if it cuts the line, so that what follows must not be joined to what went before.
    fn skip_padding(&mut self) -> io::Result<bool> {
        let mut run = 0;
        loop {
            let chunk = self.text.fill_buf()?;
            let length = chunk.iter().take_while(|byte| **byte == 0).count();
            if length == 0 {
                let Some(next) = chunk.first() else { return Ok(true) };
                let parts_digits = next.is_ascii_digit() && self.line.last().is_some_and(u8::is_ascii_digit);
                let goes_on = chunk.starts_with(self.separator.encode_utf8(&mut [0; 4]).as_bytes());
                return Ok(parts_digits || (run >= GAP_BYTES && !goes_on && !b"\r\n".contains(next)));
            }
            run += length;
            self.text.consume(length);
        }
    }
}

/// A word in brackets is the unit of the one before it, unless the line has nothing else.
fn parted_at_spaces(line: &str) -> String {
    let opens_bracket = |text: &str| text.starts_with(['(', '[', '（']);
    let is_of_units = opens_bracket(line.trim_start());
    let mut parted = String::new();
    for word in line.split_whitespace() {
        if !parted.is_empty() {
            parted.push_str(if opens_bracket(word) && !is_of_units { " " } else { UNIT_SEPARATOR });
        }
        parted.push_str(word);
    }
    parted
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

#[cfg(test)]
mod tests {
    use super::*;

    /// Each line, with `…` in place of a line end that it lacked.
    fn lines(text: &str) -> Vec<String> {
        let mut reader = decode(text.as_bytes(), encoding_rs::UTF_8, ',');
        let mut lines = Vec::new();
        while let Some(line) = reader.next_line().unwrap() {
            let line = String::from_utf8_lossy(line).trim_end().to_owned();
            lines.push(if reader.lacks_line_end { line + "…" } else { line });
        }
        lines
    }

    #[test]
    fn only_a_line_that_stops_short_lacks_its_end() {
        assert_eq!(lines("a\r\n\r\nb\rc\n"), ["a", "", "b", "c"]);
        assert_eq!(lines("a\nb,9"), ["a", "b,9…"]);
    }

    #[test]
    fn padding_is_dropped_and_joins_nothing() {
        let gap = "\0".repeat(2 * limits::LINE_BYTES);
        assert_eq!(lines(&format!("{gap}a\r\n{gap}")), ["a"]);
        assert_eq!(lines(&format!("a,9{gap}")), ["a,9…"]);
        assert_eq!(lines(&format!("a,{gap}b,91\n")), ["a,…", "b,91"]);
        assert_eq!(lines(&format!("a{gap},91{gap}\n")), ["a,91"]);
        assert_eq!(lines("T1\0\0,\x0091\n9\x001\n"), ["T1,91", "9…", "1"]);
    }
}
