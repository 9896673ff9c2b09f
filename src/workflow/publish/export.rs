//! The records in force, as a ledger that `import` reads back.

use crate::{
    error::{Error, Result},
    model::{
        Col, Text, Word,
        ledger::{Column, ColumnType, EVERY_LOT, Kind, Row},
    },
    rules::Registry,
    store::Reader,
    workflow::snapshot::{Snapshot, Subject},
};
use rust_decimal::{Decimal, prelude::ToPrimitive};
use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};
use serde_json::{Map, Value};
use std::{
    io::{self, Write},
    path::Path,
};

/// A spreadsheet takes a cell that begins with one of these for a formula.
const FORMULA_SIGNS: [char; 4] = ['=', '+', '-', '@'];

/// The sort of file that a ledger is exported as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ExportFormat {
    Csv {
        /// True if it begins with a byte-order mark, by which Excel takes it for UTF-8.
        marked: bool,
    },
    Xlsx,
    Json,
}

impl ExportFormat {
    /// The format that a file's extension asks for.
    pub fn of(path: &Path) -> Result<ExportFormat> {
        let extension = path.extension().map(|extension| extension.to_string_lossy().to_lowercase());
        match extension.as_deref() {
            Some("csv") => Ok(ExportFormat::Csv { marked: true }),
            Some("xlsx") => Ok(ExportFormat::Xlsx),
            Some("json") => Ok(ExportFormat::Json),
            _ => Err(t!("cli.export_form", path = path.display()).into()),
        }
    }
}

/// Words an error of the place that is written to.
type WriteFailed<'a> = &'a dyn Fn(io::Error) -> Error;

/// Writes one ledger to `out`: the rows that bear on `subject`, or all of them. Returns how many there were.
pub fn write(
    snapshot: &Snapshot,
    kind: Kind,
    subject: Option<&Subject>,
    format: ExportFormat,
    out: &mut dyn Write,
    failed: WriteFailed,
) -> Result<u64> {
    let rows = ExportedRows { reader: snapshot.reader, kind, subject };
    match format {
        ExportFormat::Csv { marked } => {
            if marked {
                out.write_all("\u{FEFF}".as_bytes()).map_err(failed)?;
            }
            write_csv(&rows, out, failed)
        }
        ExportFormat::Json => write_json(&rows, out, failed),
        ExportFormat::Xlsx => write_xlsx(&rows, out, failed),
    }
}

/// The error for a workbook that could not be made.
pub(super) fn unwritable(error: XlsxError) -> Error {
    t!("cli.xlsx_failed", cause = error.to_string()).into()
}

/// Which rows are exported.
struct ExportedRows<'a> {
    reader: Reader<'a>,
    kind: Kind,
    /// None for the whole ledger.
    subject: Option<&'a Subject>,
}

impl ExportedRows<'_> {
    fn headings(&self) -> impl Iterator<Item = &'static str> {
        self.kind.filled_columns().map(|(_, column)| column.name.name())
    }

    /// Gives `take` each row with its number, from 1. Returns how many there were.
    fn each(&self, mut take: impl FnMut(u64, &Row) -> Result<()>) -> Result<u64> {
        let mut count = 0;
        let mut take_matching = |filter: &[(Col, Option<&str>)]| -> Result<()> {
            for mut stored in self.reader.rows(self.kind, filter)? {
                Registry::built_in().state_units(&mut stored.row);
                count += 1;
                take(count, &stored.row)?;
            }
            Ok(())
        };
        match self.selected_ids()? {
            None => take_matching(&[])?,
            Some((column, ids)) => {
                for id in &ids {
                    take_matching(&[(column, Some(id))])?;
                }
            }
        }
        Ok(count)
    }

    /// A column, and the ids in it whose rows are read, one id at a time. None to read the whole ledger at once.
    fn selected_ids(&self) -> Result<Option<(Col, Vec<String>)>> {
        Ok(match (self.kind, self.subject) {
            // All the curing logs together may not fit in memory.
            (Kind::Curing, None) => Some((Col::Lot, self.reader.ids(Kind::Lots)?)),
            (Kind::Instruments, _) | (_, None) => None,
            (Kind::Design, Some(Subject::Lot(lot))) => {
                let layers = [EVERY_LOT].into_iter().chain(lot.design_set.as_deref()).chain([lot.id.as_str()]);
                Some((Col::Lot, layers.map(str::to_owned).collect()))
            }
            (Kind::Design, Some(subject)) => Some((Col::Lot, vec![EVERY_LOT.to_owned(), subject.id().to_owned()])),
            (Kind::Deliveries, Some(Subject::Lot(lot))) => {
                let records = self.reader.lot_records((**lot).clone())?;
                Some((Col::Delivery, records.deliveries().into_iter().map(|id| id.to_string()).collect()))
            }
            (Kind::Deliveries | Kind::Measurements, Some(Subject::Delivery(delivery))) => {
                Some((Col::Delivery, vec![delivery.id.to_string()]))
            }
            (_, Some(subject)) => Some((Col::Lot, vec![subject.id().to_owned()])),
        })
    }
}

fn write_csv(rows: &ExportedRows, out: &mut dyn Write, failed: WriteFailed) -> Result<u64> {
    let broken = |error: csv::Error| match error.into_kind() {
        csv::ErrorKind::Io(error) => failed(error),
        other => Text::same(format!("{other:?}")).into(),
    };
    let mut table = csv::Writer::from_writer(out);
    table.write_record(rows.headings()).map_err(broken)?;
    let count = rows.each(|_, row| {
        let texts = cells(row).map(|(column, cell)| csv_text(column, cell.unwrap_or_default()));
        table.write_record(texts).map_err(broken)
    })?;
    table.flush().map_err(failed)?;
    Ok(count)
}

/// An array with an object to a line.
fn write_json(rows: &ExportedRows, out: &mut dyn Write, failed: WriteFailed) -> Result<u64> {
    out.write_all(b"[").map_err(failed)?;
    let count = rows.each(|number, row| {
        let object: Map<String, Value> =
            cells(row).map(|(column, cell)| (column.name.to_string(), json_value(column, cell))).collect();
        let comma = if number > 1 { "," } else { "" };
        write!(out, "{comma}\n  {}", Value::Object(object)).map_err(failed)
    })?;
    out.write_all(b"\n]\n").map_err(failed)?;
    Ok(count)
}

fn json_value(column: &Column, cell: Option<&str>) -> Value {
    let Some(text) = cell else { return Value::Null };
    if as_number(column, text).is_some()
        && let Ok(number) = text.parse()
    {
        return Value::Number(number);
    }
    Value::String(typed_text(text))
}

fn write_xlsx(rows: &ExportedRows, out: &mut dyn Write, failed: WriteFailed) -> Result<u64> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    write_sheet_header(sheet, rows).map_err(unwritable)?;
    let count = rows.each(|number, row| write_sheet_row(sheet, number, row).map_err(unwritable))?;
    sheet.autofit();
    out.write_all(&workbook.save_to_buffer().map_err(unwritable)?).map_err(failed)?;
    Ok(count)
}

fn write_sheet_header(sheet: &mut Worksheet, rows: &ExportedRows) -> std::result::Result<(), XlsxError> {
    sheet.set_name(rows.kind.id())?.set_freeze_panes(1, 0)?;
    sheet.write_row_with_format(0, 0, rows.headings(), &Format::new().set_bold())?;
    Ok(())
}

fn write_sheet_row(sheet: &mut Worksheet, number: u64, row: &Row) -> std::result::Result<(), XlsxError> {
    // The sheet refuses any line beyond its last.
    let line = u32::try_from(number).unwrap_or(u32::MAX);
    for ((column, cell), place) in cells(row).zip(0..) {
        let Some(text) = cell else { continue };
        match as_number(column, text).and_then(|number| number.to_f64()) {
            Some(number) => sheet.write_number(line, place, number)?,
            None => sheet.write_string(line, place, typed_text(text))?,
        };
    }
    Ok(())
}

/// A row's cells in the `columns` that are exported. None is a blank.
fn cells(row: &Row) -> impl Iterator<Item = (&'static Column, Option<&str>)> {
    row.kind.filled_columns().map(|(at, column)| (column, row.cells[at].as_deref()))
}

/// None unless the column is for numbers and the text is one.
fn as_number(column: &Column, text: &str) -> Option<Decimal> {
    match column.holds {
        ColumnType::Number(..) | ColumnType::Reading => text.parse().ok(),
        _ => None,
    }
}

fn csv_text(column: &Column, text: &str) -> String {
    never_run(text, as_number(column, text).is_some())
}

/// A CSV file's cells have no types, so any text that begins like a formula would be run.
pub(super) fn never_run(text: &str, is_number: bool) -> String {
    guarded(text, text.starts_with(FORMULA_SIGNS) && !is_number)
}

/// Text in a workbook or in JSON is never run. Only `="…"` is guarded, which import would take for a formula.
fn typed_text(text: &str) -> String {
    guarded(text, text.starts_with("=\""))
}

/// Puts an apostrophe before a formula, which import takes off again; and before text that only looks so guarded.
fn guarded(text: &str, is_formula: bool) -> String {
    let looks_guarded =
        text.strip_prefix('\'').is_some_and(|rest| rest.starts_with(FORMULA_SIGNS) || rest.starts_with('\''));
    if is_formula || looks_guarded { format!("'{text}") } else { text.to_owned() }
}
