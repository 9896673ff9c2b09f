//! A table of text cells, whatever file it came from.

use super::{delimited::Delimited, limits, line::SheetLine, spaced::SpacedText, text_lines::SPACES};
use crate::{error::Result, model::text::match_key};
use encoding_rs::Encoding;
use std::collections::HashMap;

enum SheetBody {
    Held(Vec<SheetLine>),
    Streamed(Delimited),
    Spaced(SpacedText),
}

/// A workbook's sheet, or the whole of any other file, or what was typed.
pub struct InputSheet {
    /// None unless it is a workbook's.
    pub name: Option<String>,
    /// The workbook does not show it.
    pub hidden: bool,
    lines: SheetBody,
    /// As those of `Input`, which takes them over.
    pub(super) dressed_numbers: HashMap<String, String>,
}

impl InputSheet {
    /// An unnamed sheet whose lines are in memory.
    pub fn held(lines: Vec<SheetLine>) -> InputSheet {
        InputSheet { name: None, hidden: false, lines: SheetBody::Held(lines), dressed_numbers: HashMap::new() }
    }

    /// An unnamed sheet whose lines are read from its file on each pass.
    pub fn streamed(text: Delimited) -> InputSheet {
        InputSheet { name: None, hidden: false, lines: SheetBody::Streamed(text), dressed_numbers: HashMap::new() }
    }

    /// As `streamed`, for text that has no separator.
    pub fn spaced(text: SpacedText) -> InputSheet {
        InputSheet { name: None, hidden: false, lines: SheetBody::Spaced(text), dressed_numbers: HashMap::new() }
    }

    /// Whether a user who typed `name` meant this sheet.
    pub fn answers_to(&self, name: &str) -> bool {
        self.name.as_deref().is_some_and(|own| match_key(own) == match_key(name))
    }

    /// The first rows, among which the header is looked for.
    pub fn head(&self) -> &[SheetLine] {
        match &self.lines {
            SheetBody::Held(lines) => &lines[..lines.len().min(limits::HEAD_ROWS)],
            SheetBody::Streamed(text) => &text.head,
            SheetBody::Spaced(text) => &text.head,
        }
    }

    /// None unless the sheet is separated text.
    pub fn separator(&self) -> Option<char> {
        match &self.lines {
            SheetBody::Held(_) => None,
            SheetBody::Streamed(text) => Some(text.separator),
            SheetBody::Spaced(_) => Some(SPACES),
        }
    }

    /// None unless the sheet is separated text.
    pub fn encoding(&self) -> Option<&'static Encoding> {
        match &self.lines {
            SheetBody::Held(_) => None,
            SheetBody::Streamed(text) => Some(text.encoding),
            SheetBody::Spaced(text) => Some(text.encoding),
        }
    }

    /// Visits the rows below row `after`, which is in the head. Each comes with how many of the file's bytes have been
    /// streamed so far.
    pub fn visit_below(&self, after: u64, mut visit: impl FnMut(&SheetLine, u64) -> Result<()>) -> Result<()> {
        match &self.lines {
            SheetBody::Held(lines) => {
                for line in lines.iter().filter(|line| line.number > after) {
                    visit(line, 0)?;
                }
                Ok(())
            }
            SheetBody::Streamed(text) => text.visit_below(after, &mut visit),
            SheetBody::Spaced(text) => text.visit_below(after, &mut visit),
        }
    }
}
