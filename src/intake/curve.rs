//! A testing machine's export: a load and a displacement to a row, under whatever the machine writes first.

mod channels;

use super::{
    DecimalMark, Input,
    delimited::{Delimited, SEPARATORS},
    encoding,
    number::{self, Numeral},
    sheet::{Body, Sheet, letter},
    unit::Unit,
    workbook,
};
use crate::{
    error::{Error, Place, Problem, Result},
    model::{Text, text::match_key},
};
use channels::{Channel, Channels};
use encoding_rs::Encoding;
use rust_decimal::{Decimal, prelude::ToPrimitive};
use std::sync::Arc;

const MOST_READINGS: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Displacement {
    Deflection,
    Opening,
}

/// What the user can say of an export to settle how it is read. A column is a heading or a letter.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub sheets: Vec<String>,
    pub encoding: Option<&'static Encoding>,
    pub decimal: Option<DecimalMark>,
    pub load_column: Option<String>,
    /// Several are gauges on either side of the prism, and are averaged.
    pub displacement_columns: Vec<String>,
    pub load_unit: Option<Unit>,
    pub displacement_unit: Option<Unit>,
    /// None where the test may record either.
    pub displacement: Option<Displacement>,
}

pub struct Export {
    pub place: Place,
    /// Millimetres and newtons, in the order recorded.
    pub readings: Vec<(f64, f64)>,
    pub displacement: Displacement,
    /// Which columns were read, and in what units.
    pub columns: Text,
    pub warnings: Vec<Text>,
}

fn refuse(place: Place, message: Text) -> Error {
    Problem { place, message }.text().into()
}

/// The file's one curve, or one for each sheet that was asked for.
pub fn read(input: &Arc<Input>, options: &Options) -> Result<Vec<Export>> {
    let place =
        |sheet: Option<&String>| Place { file: Some(input.shown.clone()), sheet: sheet.cloned(), ..Place::default() };
    let sheets = match workbook::sheets(input) {
        Some(sheets) => sheets.map_err(|why| refuse(place(None), why))?,
        None => separated(input, options)?.into_iter().collect(),
    };
    let curves: Vec<&Sheet> = sheets.iter().filter(|sheet| channels::start(sheet.head(), options).is_some()).collect();
    let names = Text::list(curves.iter().filter_map(|sheet| sheet.name.as_ref()));
    let named = |sheet: &String| {
        let found = curves.iter().find(|one| one.name.as_deref().map(match_key) == Some(match_key(sheet)));
        found.copied().ok_or_else(|| refuse(place(None), t!("analysis.no_curve_sheet", sheet)))
    };
    let chosen = match curves.len() {
        0 => return Err(refuse(place(None), t!("analysis.no_curve"))),
        _ if !options.sheets.is_empty() => options.sheets.iter().map(named).collect::<Result<_>>()?,
        1 => curves.clone(),
        _ => return Err(refuse(place(None), t!("analysis.which_sheet", names))),
    };
    chosen.into_iter().map(|sheet| export(sheet, place(sheet.name.as_ref()), options)).collect()
}

/// The first reading of the text under which a curve is found. Commas come last, as they may be decimal marks.
fn separated(input: &Arc<Input>, options: &Options) -> Result<Option<Sheet>> {
    let failed = |error| input.failed(&error);
    let encodings = options.encoding.map_or_else(|| encoding::candidates(input), |given| Ok(vec![given]));
    for encoding in encodings.map_err(failed)? {
        for separator in SEPARATORS.into_iter().rev() {
            let read = Delimited::new(input, encoding, separator).map_err(failed)?;
            if let Some(read) = read.filter(|read| channels::start(&read.head, options).is_some()) {
                return Ok(Some(Sheet { name: None, hidden: false, body: Body::Delimited(read) }));
            }
        }
    }
    Ok(None)
}

fn export(sheet: &Sheet, place: Place, options: &Options) -> Result<Export> {
    let start = channels::start(sheet.head(), options).ok_or_else(|| refuse(place.clone(), t!("analysis.no_curve")))?;
    let at_header = Place { row: start.headings.map(|line| line.number), ..place.clone() };
    let Channels { all, displacement, mut warnings } = start.channels(options).map_err(|why| refuse(at_header, why))?;
    let cell =
        |row: u64, channel: &Channel| Place { row: Some(row), column: Some(letter(channel.index)), ..place.clone() };
    let (mut rows, mut stray, mut part_filled) = (Vec::<(u64, Vec<Numeral>)>::new(), None, 0_usize);
    sheet.each(start.first_row - 1, |line, _| {
        let mut numerals = Vec::new();
        for channel in all.iter().filter(|channel| !line.own(channel.index).is_empty()) {
            let text = line.own(channel.index);
            match number::parse(text) {
                Some(numeral) if line.mark(channel.index).numeric => {
                    numerals.push(Numeral { with_comma: numeral.with_point, ..numeral });
                }
                Some(numeral) => numerals.push(numeral),
                None => {
                    stray.get_or_insert_with(|| (cell(line.number, channel), number::objection(text)));
                    return Ok(());
                }
            }
        }
        if numerals.len() < all.len() {
            part_filled += usize::from(!numerals.is_empty() && stray.is_none());
            return Ok(());
        } else if let Some((place, why)) = stray.take() {
            // Words are a footer only if no reading follows them.
            return Err(refuse(place, Text::sentences([why, t!("analysis.one_curve")])));
        } else if rows.len() == MOST_READINGS {
            return Err(refuse(place.clone(), t!("analysis.many_readings", most = MOST_READINGS)));
        }
        rows.push((line.number, numerals));
        Ok(())
    })?;
    warnings.extend(stray.and_then(|(place, _)| place.row).map(|row| t!("analysis.footer", row)));
    warnings.extend((part_filled > 0).then(|| t!("analysis.part_filled", count = part_filled)));

    let mark = options.decimal.or_else(|| rows.iter().flat_map(|row| &row.1).find_map(|numeral| numeral.evidence()));
    let value = |row: u64, numeral: &Numeral, channel: &Channel| {
        let text = numeral.with_point.or(numeral.with_comma).unwrap_or_default();
        let value = match mark {
            Some(DecimalMark::Point) => numeral.with_point,
            Some(DecimalMark::Comma) => numeral.with_comma,
            None => numeral.with_point.filter(|value| Some(*value) == numeral.with_comma),
        };
        let value = value.ok_or_else(|| refuse(cell(row, channel), t!("analysis.which_decimal")))?;
        let size = numeral.unit.map_or(Some(channel.size), |unit| unit.convert(Decimal::ONE, channel.base)?.to_f64());
        let value = value.to_f64().zip(size).map(|(value, size)| value * size);
        let value = value.filter(|value| value.abs() <= number::GREATEST as f64);
        value.ok_or_else(|| refuse(cell(row, channel), t!("analysis.no_reading", text, unit = channel.base)))
    };
    let mut readings = Vec::new();
    for (row, numerals) in &rows {
        let values = numerals.iter().zip(&all).map(|(numeral, channel)| value(*row, numeral, channel));
        let values = values.collect::<Result<Vec<f64>>>()?;
        readings.push((values[1..].iter().sum::<f64>() / (values.len() - 1) as f64, values[0]));
    }
    let columns = Text::list(all.iter().map(|channel| &channel.shown));
    Ok(Export { place, readings, displacement, columns, warnings })
}
