//! An .xlsx workbook. It is read cell by cell, so that one stray cell in a far corner costs nothing.

use super::{
    formats::NumberFormat,
    grid::{GridBuilder, unreadable},
};
use crate::{intake::source::sheet::InputSheet, model::Text};
use calamine::{DataRef, Reader, SheetType, Xlsx};
use std::io::Cursor;

/// The worksheets, without charts and macros.
pub(super) fn sheets(bytes: &[u8]) -> Result<Vec<InputSheet>, Text> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut grid = GridBuilder::new();
    let mut sheets = Vec::new();
    for about in workbook.sheets_metadata().to_vec() {
        if about.typ != SheetType::WorkSheet {
            continue;
        }
        let merges = workbook.merge_cells_by_sheet_name(&about.name).map_err(unreadable)?;
        put_values(&mut workbook, &about.name, &mut grid)?;
        put_bare_formulas(&mut workbook, &about.name, &mut grid)?;
        sheets.push(grid.finish_sheet(&about, &merges)?);
    }
    Ok(sheets)
}

fn put_values(workbook: &mut Xlsx<Cursor<&[u8]>>, sheet: &str, grid: &mut GridBuilder) -> Result<(), Text> {
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
    let mut formats = Vec::new();
    for style in reader.styles() {
        let format = style.number_format.as_ref().map(|format| NumberFormat::of(&format.format_code));
        formats.push(format.unwrap_or_default());
    }

    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(unreadable)? {
        let format = formats.get(style).copied().unwrap_or_default();
        grid.put(cell.get_position(), &cell.get_value().clone().into(), format)?;
    }
    Ok(())
}

fn put_bare_formulas(workbook: &mut Xlsx<Cursor<&[u8]>>, sheet: &str, grid: &mut GridBuilder) -> Result<(), Text> {
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
    while let Some(cell) = reader.next_cell_with_formula().map_err(unreadable)? {
        if let (Some(formula), DataRef::Empty) = (&cell.formula, &cell.value) {
            grid.put_formula(cell.pos, formula);
        }
    }
    Ok(())
}
