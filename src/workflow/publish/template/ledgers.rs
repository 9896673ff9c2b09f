//! One ledger's blank sheet: its headings, the formats of its columns, and their drop-down lists.

use super::{
    items,
    style::{self, XlsxResult},
};
use crate::{
    model::{
        Col, Lang,
        ledger::{Column, ColumnType, Kind},
    },
    rules::Registry,
};
use rust_xlsxwriter::{Color, DataValidationErrorStyle, Format, Worksheet};

/// The measurements' columns, in the order in which an inspector meets them.
pub const MEASUREMENT_COLUMNS: [Col; 14] = [
    Col::Lot,
    Col::Batch,
    Col::Delivery,
    Col::Item,
    Col::Location,
    Col::Design,
    Col::Value,
    Col::Deviation,
    Col::OutOf,
    Col::At,
    Col::Inspector,
    Col::Instrument,
    Col::Note,
    Col::Party,
];

/// So many rows have their drop-down lists.
const LISTED_ROWS: u32 = 5000;
/// Excel's code for the paper.
const A4: u8 = 9;
/// For the heading of a column that must be filled in.
const REQUIRED_INK: Color = Color::RGB(0x9C1C1C);

pub fn write(sheet: &mut Worksheet, registry: &Registry, kind: Kind, lang: Lang) -> XlsxResult<()> {
    sheet.set_freeze_panes(1, 0)?;
    sheet.set_landscape().set_paper_size(A4).set_print_fit_to_pages(1, 0).set_repeat_rows(0, 0)?;

    for (column, place) in columns(kind).into_iter().zip(0..) {
        let (number_format, width) = format_and_width(column);
        sheet.set_column_format(place, &Format::new().set_num_format(number_format))?.set_column_width(place, width)?;

        let heading = if column.required { style::heading().set_font_color(REQUIRED_INK) } else { style::heading() };
        sheet.write_string_with_format(0, place, kind.heading(column.name).get(lang), &heading)?;

        let list = match column.holds {
            ColumnType::Word(group) => style::word_list(group, lang)?,
            _ if column.name == Col::Item => items::list(registry, lang),
            _ => continue,
        };
        // Import takes more spellings than a list shows, so another is only warned of.
        let list = list.set_error_style(DataValidationErrorStyle::Warning);
        sheet.add_data_validation(1, place, LISTED_ROWS, place, &list)?;
    }
    Ok(())
}

fn columns(kind: Kind) -> Vec<&'static Column> {
    if kind == Kind::Measurements {
        let places = MEASUREMENT_COLUMNS.into_iter().filter_map(|name| kind.position(name));
        return places.map(|at| &kind.columns()[at]).collect();
    }
    kind.filled_columns().map(|(_, column)| column).collect()
}

/// Excel's number format for a column, and its width in characters. As text (`@`), 007 keeps its zeros and 1-2 does
/// not become a date.
fn format_and_width(column: &Column) -> (&'static str, u8) {
    match column.holds {
        ColumnType::Time => ("yyyy-mm-dd hh:mm", 18),
        ColumnType::Date => ("yyyy-mm-dd", 14),
        ColumnType::Number(..) | ColumnType::Reading => ("General", 15),
        _ if column.name == Col::Item => ("@", 30),
        _ => ("@", 15),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sheet_of_measurements_has_every_column_that_people_fill_in() {
        for (_, column) in Kind::Measurements.filled_columns() {
            assert!(MEASUREMENT_COLUMNS.contains(&column.name), "{:?}", column.name);
        }
    }
}
