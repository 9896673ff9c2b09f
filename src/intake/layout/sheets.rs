//! Which reading of a file is taken, and which of its sheets are ledgers.

use super::{block::CellShape, header::Header, options::LayoutContext, reason::ColumnReason, search, spacing};
use crate::{
    error::{Place, Problem},
    intake::source::{self, Delimited, Input, InputSheet, SEPARATORS, SPACES, SheetLine, limits},
    model::{Col, Word, ledger::Kind},
};
use std::{cmp::Reverse, io, sync::Arc};

/// A sheet that the user did not point to, and that lacks a column, is a ledger at fault if it has more columns of
/// one than this. With no more, it is some other table.
const CHANCE_COLUMNS: usize = 2;

/// A header of one known column is one at all, in such a sheet, only if it is within so many rows of the top.
const TITLE_ROWS: u64 = 2;

/// Where a sheet was found.
#[derive(Clone, Copy)]
pub struct SheetOrigin<'a> {
    pub file_name: &'a str,
    /// The user named the file, and it has no other sheet.
    pub is_alone: bool,
}

/// A file's sheets that have anything in their first rows, or why the file cannot be read.
pub fn sheets_of(input: &Arc<Input>, context: &LayoutContext) -> Result<Vec<InputSheet>, Box<Problem>> {
    // Its wording names the file already.
    let unreadable = |error| Box::new(Problem { place: Place::default(), message: input.failed(&error).text() });
    let mut sheets = match source::structured_sheets(input, context.options.encoding) {
        Some(sheets) => sheets.map_err(|message| Problem { place: input.place(None), message })?,
        None => Vec::from_iter(best_decoding(input, context).map_err(unreadable)?),
    };
    sheets.retain(|sheet| !sheet.head().iter().all(SheetLine::is_blank));
    Ok(sheets)
}

/// Separated text under the encoding and the separator that give the best header; among equals, the likeliest.
fn best_decoding(input: &Arc<Input>, context: &LayoutContext) -> io::Result<Option<InputSheet>> {
    let encodings = source::encodings_to_try(input, context.options.encoding)?;
    let mut readings = Vec::new();
    for &encoding in &encodings {
        for separator in SEPARATORS {
            readings.extend(Delimited::open(input, encoding, separator)?.map(InputSheet::streamed));
        }
    }
    let header = |sheet: &InputSheet| search::find(sheet.head(), "", Kind::ALL, context);
    if readings.len() > 1 {
        readings.sort_by_cached_key(|sheet| Reverse(header(sheet).map(|header| (header.rank(), header.legibility()))));
    }
    let separated = readings.into_iter().next();

    // Spaces are tried only where no separator explains the file.
    let is_other_ledger = |header: Header| header.lacks_only_lot() && header.plan.kind != Kind::Curing;
    let timed_rows = separated.as_ref().map_or(0, count_timed_rows);
    if let Some(sheet) = &separated
        && (timed_rows * 2 > sheet.head().len() || header(sheet).is_some_and(is_other_ledger))
    {
        return Ok(separated);
    }
    let mut readings = Vec::new();
    for encoding in encodings {
        readings.extend(spacing::sheet(input, encoding)?);
    }
    let is_log = |sheet: &InputSheet| {
        count_timed_rows(sheet) > timed_rows && header(sheet).is_some_and(|header| header.plan.kind == Kind::Curing)
    };
    // A spoiled date or unit is a further column there, so only the units show the better encoding.
    if readings.len() > 1 {
        readings.sort_by_cached_key(|sheet| Reverse(header(sheet).map(|header| header.units_made_out())));
    }
    Ok(readings.into_iter().next().filter(is_log).or(separated))
}

/// How many of a sheet's first lines have a time and a number. Those do not count whose separator is a decimal comma.
fn count_timed_rows(sheet: &InputSheet) -> usize {
    let is_timed = |line: &&SheetLine| {
        let cells = || line.texts().take(limits::COLUMNS);
        let shapes: Vec<CellShape> = cells().map(CellShape::of).collect();
        let is_unparted = |(text, shape): (&str, &CellShape)| *shape == CellShape::Word && spacing::is_a_row(text);
        shapes.contains(&CellShape::Time)
            && shapes.contains(&CellShape::Number)
            && !cells().zip(&shapes).any(is_unparted)
    };
    sheet.head().iter().filter(is_timed).count()
}

/// The header of a sheet that is to be read as a ledger, though it may have faults. None for one to be skipped.
pub fn header_of(sheet: &InputSheet, origin: SheetOrigin, context: &LayoutContext) -> Option<Header> {
    let options = context.options;
    let is_picked = options.sheets.iter().any(|name| sheet.answers_to(name));
    let others_are_picked = sheet.name.is_some() && !options.sheets.is_empty();
    if !is_picked && (sheet.hidden || others_are_picked) {
        return None;
    }

    let title = title(sheet, origin);
    let find = |kinds: &[Kind]| search::find(sheet.head(), &title, kinds, context);
    let mut header = match options.kind {
        Some(kind) => find(&[kind])?,
        None => find(Kind::ALL)?,
    };
    if sheet.separator() == Some(SPACES) {
        if header.plan.kind != Kind::Curing {
            return None;
        }
        // A row with more cells than the others is at fault, and has no further column.
        for field in header.plan.fields.iter_mut().skip(header.width).filter(|field| field.reason.is_doubt()) {
            field.set_aside(ColumnReason::NoHeading);
        }
        doubt_unheaded_sensors(&mut header);
    }
    if is_picked || origin.is_alone {
        return Some(header);
    }

    // Among several sheets, --kind picks those that are of that kind.
    if options.kind.is_some() && header.rank() < find(Kind::ALL)?.rank() {
        return None;
    }
    // Any table may have dates and a temperature, as one of the weather does.
    let has_named_time = header.plan.fields.iter().all(|field| field.reason != ColumnReason::HoldsTimes);
    // And any list of particulars may have a line for an instrument.
    let is_whole = header.is_whole() && (header.plan.score() > 1 || header.first_row() <= TITLE_ROWS);
    let is_ledger = is_whole || (!header.is_whole() && header.lacks_only_lot() && has_named_time);
    let may_be_log = !options.lots.is_empty() && sheet.name.is_none() && header.plan.has_doubt();
    (is_ledger || may_be_log || header.plan.score_by_headings() > CHANCE_COLUMNS).then_some(header)
}

/// Headings that could not be parted may say that one of several columns in °C is a dew point, or the ambient.
fn doubt_unheaded_sensors(header: &mut Header) {
    if !header.lines.is_empty() || header.preamble.lines.is_empty() || header.plan.of(Col::TemperatureC).count() < 2 {
        return;
    }
    for field in header.plan.fields.iter_mut().filter(|field| field.is(Col::TemperatureC) && !field.is_mapped()) {
        field.set_aside(ColumnReason::MayBeTemperature);
    }
}

/// The names that may say what a sheet holds: its own, and its file's if that is of this sheet only.
fn title(sheet: &InputSheet, origin: SheetOrigin) -> String {
    let file_name = if origin.is_alone || sheet.name.is_none() { origin.file_name } else { "" };
    format!("{} {file_name}", sheet.name.as_deref().unwrap_or_default())
}
