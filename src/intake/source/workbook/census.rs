//! Counts the cells of a workbook in XML or HTML before any is loaded, so that one past the limits is refused soon
//! and in little memory. It looks only from tag to tag, and what it misses is counted again as the cells are loaded.

use super::grid::{self, unreadable};
use crate::{intake::source::limits, model::Text};
use std::io::Read;

/// A spreadsheet's longest text is 32,767 characters, which is less than this however it is escaped.
const LONGEST_RUN: usize = limits::LINE_BYTES;
const CHUNK_BYTES: u64 = 64 << 10;

/// The count of one workbook.
pub(super) struct Census {
    /// How many more cells it may have.
    room: usize,
    /// How many cells each shared string counts as. A blank one is none.
    strings: Vec<u16>,
}

impl Census {
    pub(super) fn within(cells: usize) -> Census {
        Census { room: cells, strings: Vec::new() }
    }

    /// Takes in an .xlsx file's shared strings, which must come before its sheets. No more are used than it has cells.
    pub(super) fn shared_strings(&mut self, part: impl Read) -> Result<(), Text> {
        let mut bytes = 0;
        visit_tags(part, |name, _, text| {
            if name == b"si" {
                bytes = 0;
                self.strings.push(0);
            } else if let Some(cells) = self.strings.last_mut().filter(|_| name == b"t" && !text.is_empty()) {
                bytes += text.len();
                *cells = u16::try_from(grid::cells_in(bytes)).unwrap_or(u16::MAX);
            }
            if self.strings.len() > self.room { Err(limits::too_many_cells()) } else { Ok(()) }
        })
    }

    /// Counts a sheet of an .xlsx file.
    pub(super) fn worksheet(&mut self, part: impl Read) -> Result<(), Text> {
        let mut is_shared = false;
        let mut is_beyond = false;
        visit_tags(part, |name, attributes, text| {
            if name == b"c" {
                is_shared = attribute(attributes, b't') == Some(b"s");
                is_beyond = attribute(attributes, b'r').is_some_and(|address| column(address) >= limits::COLUMNS);
                return Ok(());
            }
            let cells = match name {
                _ if text.is_empty() => 0,
                b"v" if is_shared => self.shared(text).unwrap_or(0),
                b"v" | b"t" => grid::cells_in(text.len()),
                _ => 0,
            };
            self.take(cells)?;
            if is_beyond && cells > 0 { Err(limits::too_wide()) } else { Ok(()) }
        })
    }

    /// Counts the cells of a web page that open with their text.
    pub(super) fn page(&mut self, html: &[u8]) -> Result<(), Text> {
        // Each takes five bytes at least, so nearly every page is too short to have too many.
        if html.len() / "<td>1".len() <= self.room {
            return Ok(());
        }
        for run in html.split(|byte| *byte == b'<') {
            let (name, _, text) = parts(run);
            let is_cell = name.eq_ignore_ascii_case(b"td") || name.eq_ignore_ascii_case(b"th");
            self.take(usize::from(is_cell && !text.is_empty() && text != b"&nbsp;"))?;
        }
        Ok(())
    }

    /// How many cells the shared string counts as, whose index is this text.
    fn shared(&self, index: &[u8]) -> Option<usize> {
        self.strings.get(str::from_utf8(index).ok()?.parse::<usize>().ok()?).map(|cells| usize::from(*cells))
    }

    fn take(&mut self, cells: usize) -> Result<(), Text> {
        self.room = self.room.checked_sub(cells).ok_or_else(limits::too_many_cells)?;
        Ok(())
    }
}

/// Gives each tag that opens an element to `visit`, as its `parts`.
fn visit_tags(mut part: impl Read, mut visit: impl FnMut(&[u8], &[u8], &[u8]) -> Result<(), Text>) -> Result<(), Text> {
    let mut pending = Vec::new();
    loop {
        let is_all = part.by_ref().take(CHUNK_BYTES).read_to_end(&mut pending).map_err(unreadable)? == 0;
        // What follows the last tag may go on in the next chunk.
        let end = if is_all { pending.len() } else { pending.iter().rposition(|byte| *byte == b'<').unwrap_or(0) };
        for run in pending[..end].split(|byte| *byte == b'<').filter(|run| !run.starts_with(b"/")) {
            let (name, attributes, text) = parts(run);
            visit(name, attributes, text)?;
        }
        pending.drain(..end);
        if pending.len() > LONGEST_RUN {
            return Err(limits::too_long(limits::CELL_CHARACTERS));
        }
        if is_all {
            return Ok(());
        }
    }
}

/// What follows a `<`: the tag's name without its prefix, its attributes, and the text after it.
fn parts(run: &[u8]) -> (&[u8], &[u8], &[u8]) {
    let mut start = 0;
    let mut end = 0;
    while end < run.len() && run[end] > b' ' && !matches!(run[end], b'/' | b'>') {
        if run[end] == b':' {
            start = end + 1;
        }
        end += 1;
    }
    let rest = &run[end..];
    let (attributes, after) = rest.split_at(rest.iter().position(|byte| *byte == b'>').unwrap_or(rest.len()));
    (&run[start..end], attributes, after.get(1..).unwrap_or_default().trim_ascii())
}

/// The value of the attribute whose name is this one letter, where it is written as spreadsheets write it.
fn attribute(attributes: &[u8], name: u8) -> Option<&[u8]> {
    let start = attributes.array_windows().position(|four| *four == [b' ', name, b'=', b'"'])? + 4;
    attributes[start..].split(|byte| *byte == b'"').next()
}

/// The index of the column of such an address as `AB12`.
fn column(address: &[u8]) -> usize {
    let letters = address.iter().take_while(|byte| byte.is_ascii_uppercase()).take(4);
    letters.fold(0_usize, |number, letter| number * 26 + usize::from(letter - b'A') + 1).saturating_sub(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether a sheet of these cells has room in six, beside a blank, a short and a long shared string.
    fn fits(cells: &str) -> Result<(), Text> {
        let mut census = Census::within(6);
        let strings =
            format!("<sst><si/><si><t>a</t></si><si><r><t>{0}</t></r><r><t>{0}</t></r></si></sst>", "x".repeat(64));
        census.shared_strings(strings.as_bytes())?;
        census.worksheet(format!("<sheetData><row>{cells}</row></sheetData>").as_bytes())
    }

    #[test]
    fn filled_cells_count_and_a_long_text_counts_as_several() {
        let number = r#"<x:c r="A1"><x:f>1+1</x:f><x:v>2</x:v></x:c>"#;
        let blanks = r#"<c r="B1" s="1"/><c t="s"><v>0</v></c><c><v></v></c>"#;
        let long = r#"<c t="s"><v>2</v></c>"#;
        let inline = r#"<c t="inlineStr"><is><t>a</t></is></c>"#;
        assert!(fits(&format!("{number}{blanks}{long}{inline}{number}")).is_ok());
        assert_eq!(fits(&format!("{number}{long}{long}")), Err(limits::too_many_cells()));
    }

    #[test]
    fn only_a_filled_cell_past_the_last_column_is_too_wide() {
        assert!(fits(r#"<c r="SR1"><v>1</v></c><c r="XFD1" s="1"/><c r="XFD2" t="s"><v>0</v></c>"#).is_ok());
        assert_eq!(fits(r#"<c r="SS1"><v>1</v></c>"#), Err(limits::too_wide()));
    }

    #[test]
    fn no_more_shared_strings_are_taken_than_cells() {
        assert!(Census::within(2).shared_strings(&b"<si/><si/>"[..]).is_ok());
        assert_eq!(Census::within(2).shared_strings(&b"<si/><si/><si/>"[..]), Err(limits::too_many_cells()));
    }

    #[test]
    fn a_page_s_blank_cells_do_not_count() {
        let page = b"<table><tr><TH>a<td class=x>1</td><td>&nbsp;<td> <td>2";
        assert!(Census::within(3).page(page).is_ok());
        assert_eq!(Census::within(2).page(page), Err(limits::too_many_cells()));
    }
}
