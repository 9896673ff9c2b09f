//! What web systems save under the name of a workbook: an HTML page, the XML of Excel 2003, or pages in one MHTML file.

use super::{
    census::Census,
    grid::{GridBuilder, unreadable},
    html, spreadsheet_ml,
};
use crate::{
    intake::source::{encoding, limits, sheet::InputSheet},
    model::Text,
};
use encoding_rs::Encoding;
use std::borrow::Cow;

/// The start of a document says what it is, and names its encoding, within so many bytes.
pub const OPENING_BYTES: usize = 4096;
/// A text file may begin with a mark in angle brackets too, but with none of these.
const FIRST_TAGS: [&str; 12] = [
    "<!",
    "<?",
    "<html",
    "<head>",
    "<meta ",
    "<style",
    "<script",
    "<body",
    "<div",
    "<form",
    "<workbook",
    "<ss:workbook",
];

/// Whether a file that begins so is HTML or XML.
pub fn is_markup(start: &[u8]) -> bool {
    let opening = opening(start);
    let first_line = opening.lines().next().unwrap_or_default();
    let has_table = |text: &str| text.contains("<table") && opening.contains("<tr");
    FIRST_TAGS.iter().any(|tag| opening.starts_with(tag))
        || has_table(if opening.starts_with('<') { &opening } else { first_line })
}

/// Whether a file that begins so is MHTML.
pub fn is_archive(start: &[u8]) -> bool {
    let opening = opening(start);
    ["mime-version:", "from:"].iter().any(|field| opening.starts_with(field)) && opening.contains("multipart/related")
}

/// The ASCII of a document's start, in lower case, whatever its encoding.
fn opening(bytes: &[u8]) -> String {
    let ascii = bytes.iter().take(OPENING_BYTES).filter(|byte| byte.is_ascii() && **byte != 0);
    ascii.map(|byte| char::from(byte.to_ascii_lowercase())).skip_while(char::is_ascii_whitespace).collect()
}

/// The sheets of HTML or XML, in the encoding that the user has `given`, if any.
pub fn sheets(bytes: &[u8], given: Option<&'static Encoding>) -> Result<Vec<InputSheet>, Text> {
    Census::within(limits::WORKBOOK_CELLS).page(bytes)?;
    let text = decoded(bytes, given);
    let opening = opening(bytes);
    let sheets = if !opening.contains("<html") && ["<workbook", "<ss:workbook"].iter().any(|tag| opening.contains(tag))
    {
        spreadsheet_ml::sheets(&text)?
    } else {
        Vec::from_iter(html::sheet(&text, &mut GridBuilder::default())?)
    };
    at_least_one(sheets)
}

/// A sheet for each page of an MHTML file that has a table.
pub fn archived_sheets(bytes: &[u8], given: Option<&'static Encoding>) -> Result<Vec<InputSheet>, Text> {
    Census::within(limits::WORKBOOK_CELLS).page(bytes)?;
    let archive = mailparse::parse_mail(bytes.trim_ascii_start()).map_err(unreadable)?;
    let mut grid = GridBuilder::default();
    let mut sheets = Vec::new();
    for part in archive.parts().filter(|part| part.ctype.mimetype == "text/html") {
        let body = part.get_body_raw().map_err(unreadable)?;
        let text = decoded(&body, given);
        if let Some(mut sheet) = html::sheet(&text, &mut grid)? {
            sheet.name = Some((sheets.len() + 1).to_string());
            sheets.push(sheet);
        }
    }
    at_least_one(sheets)
}

fn at_least_one(sheets: Vec<InputSheet>) -> Result<Vec<InputSheet>, Text> {
    if sheets.is_empty() { Err(t!("source.not_a_ledger")) } else { Ok(sheets) }
}

fn decoded<'a>(bytes: &'a [u8], given: Option<&'static Encoding>) -> Cow<'a, str> {
    let encoding = given.unwrap_or_else(|| encoding::of_document(bytes, declared(&opening(bytes))));
    match encoding.decode_with_bom_removal(bytes).0 {
        Cow::Borrowed(text) => Cow::Borrowed(text.trim_end_matches('\0')),
        Cow::Owned(mut text) => {
            text.truncate(text.trim_end_matches('\0').len());
            Cow::Owned(text)
        }
    }
}

/// The encoding that a document's `charset=` or `encoding=` names.
fn declared(opening: &str) -> Option<&'static Encoding> {
    let (_, rest) = ["charset=", "encoding="].iter().find_map(|key| opening.split_once(key))?;
    let mut words = rest.trim_start_matches(['"', '\'']).split(|c: char| !c.is_alphanumeric() && !"-_".contains(c));
    Encoding::for_label_no_replacement(words.next()?.as_bytes())
}
