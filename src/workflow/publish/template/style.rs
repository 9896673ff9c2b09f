//! What the template's sheets have in common.

use crate::model::{Lang, Text, vocabulary};
use rust_xlsxwriter::{Color, DataValidation, Format, FormatBorder, Worksheet, XlsxError};

pub type XlsxResult<T> = Result<T, XlsxError>;

const HEADING_FILL: Color = Color::RGB(0xE4E9EE);

pub fn heading() -> Format {
    Format::new().set_bold().set_background_color(HEADING_FILL).set_border(FormatBorder::Thin)
}

/// Heads the columns from `first` on. Each of `columns` is a width, in characters, and a title.
pub fn write_headings(sheet: &mut Worksheet, first: u16, columns: &[(u8, Text)], lang: Lang) -> XlsxResult<()> {
    for ((width, title), place) in columns.iter().zip(first..) {
        sheet.write_string_with_format(0, place, title.get(lang), &heading())?;
        sheet.set_column_width(place, *width)?;
    }
    Ok(())
}

/// A drop-down list of the words in one group of the vocabulary.
pub fn word_list(group: &str, lang: Lang) -> XlsxResult<DataValidation> {
    let words: Vec<String> =
        vocabulary::ids(group).map(|id| vocabulary::name(group, id).get(lang).to_owned()).collect();
    DataValidation::new().allow_list_strings(&words)
}
