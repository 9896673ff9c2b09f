//! The answer to a question, as a workbook or a CSV file. A cell that is a plain number is written as one.

use super::export::{self, ExportFormat};
use crate::{
    error::Result,
    model::{Lang, Text},
};
use rust_decimal::{Decimal, prelude::ToPrimitive};
use rust_xlsxwriter::{Format, Workbook, XlsxError};

/// Headings, and rows of as many cells.
pub struct Table {
    pub headings: Vec<Text>,
    pub rows: Vec<Vec<Text>>,
    /// The places of the columns that may hold numbers. An id such as `007` in any other stays text.
    pub numeric: &'static [usize],
}

impl Table {
    pub fn bytes(&self, format: ExportFormat, lang: Lang) -> Result<Vec<u8>> {
        match format {
            ExportFormat::Xlsx => self.workbook(lang).map_err(export::unwritable),
            ExportFormat::Csv { .. } => self.csv(lang).map_err(|error| Text::same(error).into()),
            ExportFormat::Json => Err(t!("parties.table_formats").into()),
        }
    }

    fn number(&self, place: usize, text: &str) -> Option<f64> {
        text.parse::<Decimal>().ok().filter(|_| self.numeric.contains(&place))?.to_f64()
    }

    fn workbook(&self, lang: Lang) -> std::result::Result<Vec<u8>, XlsxError> {
        let mut workbook = Workbook::new();
        let sheet = workbook.add_worksheet().set_freeze_panes(1, 0)?;
        let headings = self.headings.iter().map(|heading| heading.get(lang));
        sheet.write_row_with_format(0, 0, headings, &Format::new().set_bold())?;
        for (row, line) in self.rows.iter().zip(1..) {
            for (cell, place) in row.iter().zip(0_u16..) {
                match self.number(place.into(), cell.get(lang)) {
                    Some(number) => sheet.write_number(line, place, number)?,
                    None => sheet.write_string(line, place, cell.get(lang))?,
                };
            }
        }
        sheet.autofit();
        workbook.save_to_buffer()
    }

    /// It begins with the mark that makes Excel read UTF-8.
    fn csv(&self, lang: Lang) -> csv::Result<Vec<u8>> {
        let mut bytes = Vec::from("\u{FEFF}");
        let mut table = csv::Writer::from_writer(&mut bytes);
        for row in [&self.headings].into_iter().chain(&self.rows) {
            let texts = row.iter().map(|cell| cell.get(lang)).enumerate();
            table
                .write_record(texts.map(|(place, text)| export::never_run(text, self.number(place, text).is_some())))?;
        }
        table.flush()?;
        drop(table);
        Ok(bytes)
    }
}
