//! A testing machine's export: a load and a displacement to a row, under whatever the machine writes first.
//!
//! 1. `table` finds where a sheet's readings start, and their headings. For separated text, that also settles the
//!    encoding and the separator.
//! 2. Of the sheets that have such a table, the only one is taken, or those that the user names.
//! 3. `channels` picks the load and the displacement by what `roles` makes of the headings, and finds their units.
//! 4. `readings` reads the rows, settles the decimal mark, and converts to millimetres and newtons.

mod channels;
mod options;
mod readings;
mod roles;
mod table;

pub use options::{CurveOptions, Displacement};

use crate::{
    error::{Place, Result},
    intake::source::{self, Delimited, Input, InputSheet, SEPARATORS},
    model::Text,
};
use readings::refusal;
use std::{io, sync::Arc};
use table::CurveTable;

/// One test's curve, as its machine exported it.
pub struct Export {
    /// The file, and the sheet if it is a workbook.
    pub place: Place,
    /// Millimetres and newtons, in the order recorded.
    pub readings: Vec<(f64, f64)>,
    pub displacement: Displacement,
    /// Which columns were read, and in what units.
    pub columns: Text,
    pub warnings: Vec<Text>,
}

/// The file's one curve, or one for each sheet that was asked for.
pub fn read(input: &Arc<Input>, options: &CurveOptions) -> Result<Vec<Export>> {
    let sheets = match source::structured_sheets(input) {
        Some(sheets) => sheets.map_err(|why| refusal(input.place(None), why))?,
        None => Vec::from_iter(first_reading(input, options).map_err(|error| input.failed(&error))?),
    };
    let tables: Vec<_> = sheets.iter().filter_map(|sheet| CurveTable::find(sheet, options)).collect();
    let chosen = choose(&tables, options).map_err(|why| refusal(input.place(None), why))?;
    chosen.into_iter().map(|table| export(table, input.place(table.sheet.name.as_deref()), options)).collect()
}

/// The first reading of separated text under which a curve is found. Commas come last, as they may be decimal marks.
fn first_reading(input: &Arc<Input>, options: &CurveOptions) -> io::Result<Option<InputSheet>> {
    for encoding in source::encodings_to_try(input, options.encoding)? {
        for separator in SEPARATORS.into_iter().rev() {
            if let Some(sheet) = Delimited::open(input, encoding, separator)?.map(InputSheet::streamed)
                && CurveTable::find(&sheet, options).is_some()
            {
                return Ok(Some(sheet));
            }
        }
    }
    Ok(None)
}

fn choose<'t, 'a>(tables: &'t [CurveTable<'a>], options: &CurveOptions) -> Result<Vec<&'t CurveTable<'a>>, Text> {
    let named = |sheet: &String| {
        tables.iter().find(|table| table.sheet.answers_to(sheet)).ok_or_else(|| t!("analysis.no_curve_sheet", sheet))
    };
    match tables {
        [] => Err(t!("analysis.no_curve")),
        _ if !options.sheets.is_empty() => options.sheets.iter().map(named).collect(),
        [only] => Ok(vec![only]),
        _ => {
            let names = Text::list(tables.iter().filter_map(|table| table.sheet.name.as_ref()));
            Err(t!("analysis.which_sheet", names))
        }
    }
}

fn export(table: &CurveTable, place: Place, options: &CurveOptions) -> Result<Export> {
    let at_header = Place { row: table.heading_row(), ..place.clone() };
    let channels = channels::choose(table, options).map_err(|why| refusal(at_header, why))?;
    let curve = readings::read(table, &channels.all, &place, options.decimal)?;

    Ok(Export {
        place,
        readings: curve.points,
        displacement: channels.displacement,
        columns: Text::list(channels.all.iter().map(|channel| &channel.shown)),
        warnings: channels.warning.into_iter().chain(curve.warnings).collect(),
    })
}
