//! The records in force, as a ledger that `import` reads back.

use crate::{
    error::{Error, Result},
    model::{
        Col, Text, Word,
        ledger::{Column, ColumnType, EVERY_LOT, Kind, Row},
    },
    workflow::snapshot::{Snapshot, Subject},
};
use rust_decimal::{Decimal, prelude::ToPrimitive};
use rust_xlsxwriter::{Format, Workbook, XlsxError};
use serde_json::{Map, Value};
use std::{io::Write, path::Path};

const SHEET_ROWS: u32 = 1_048_576;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// With a byte-order mark, Excel takes it for UTF-8.
    Csv {
        marked: bool,
    },
    Xlsx,
    Json,
}

impl Form {
    pub fn of(path: &Path) -> Result<Form> {
        match path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
            Some("csv") => Ok(Form::Csv { marked: true }),
            Some("xlsx") => Ok(Form::Xlsx),
            Some("json") => Ok(Form::Json),
            _ => Err(t!("cli.export_form", path = path.display()).into()),
        }
    }
}

pub fn columns(kind: Kind) -> impl Iterator<Item = (usize, &'static Column)> + Clone {
    kind.columns().iter().enumerate().filter(|(_, column)| column.holds != ColumnType::Ordinal)
}

fn as_number(column: &Column, text: &str) -> Option<Decimal> {
    text.parse().ok().filter(|_| matches!(column.holds, ColumnType::Number(..) | ColumnType::Reading))
}

/// An apostrophe keeps text that begins like a formula from being run. Import takes it off again.
fn guarded(column: &Column, text: &str, is_csv: bool) -> String {
    let after_quote = text.strip_prefix('\'').is_some_and(|rest| rest.starts_with(['=', '+', '-', '@', '\'']));
    let formula = text.starts_with(['=', '+', '-', '@'])
        && as_number(column, text).is_none()
        && (is_csv || text.starts_with("=\""));
    if after_quote || formula { format!("'{text}") } else { text.to_owned() }
}

pub fn unwritable(error: XlsxError) -> Error {
    t!("cli.xlsx_failed", cause = error.to_string()).into()
}

/// A lot's curing log at a time, since all of them may not fit in memory.
fn each_row(
    snapshot: &Snapshot,
    kind: Kind,
    of: Option<&Subject>,
    mut take: impl FnMut(&Row) -> Result<()>,
) -> Result<()> {
    let filters: Vec<Vec<(Col, String)>> = match (kind, of) {
        (Kind::Curing, None) => snapshot.reader.ids(Kind::Lots)?.into_iter().map(|lot| vec![(Col::Lot, lot)]).collect(),
        (Kind::Instruments, _) | (_, None) => vec![Vec::new()],
        (Kind::Design, Some(subject)) => [EVERY_LOT, subject.id()].map(|id| vec![(Col::Lot, id.to_owned())]).into(),
        (Kind::Deliveries, Some(Subject::Lot(lot))) => snapshot
            .reader
            .lot_records((**lot).clone())?
            .deliveries()
            .into_iter()
            .map(|id| vec![(Col::Delivery, id.to_string())])
            .collect(),
        (Kind::Deliveries | Kind::Measurements, Some(Subject::Delivery(delivery))) => {
            vec![vec![(Col::Delivery, delivery.id.to_string())]]
        }
        (_, Some(subject)) => vec![vec![(Col::Lot, subject.id().to_owned())]],
    };
    for filter in filters {
        let filter: Vec<_> = filter.iter().map(|(column, id)| (*column, Some(id.as_str()))).collect();
        snapshot.reader.rows(kind, &filter)?.iter().try_for_each(|stored| take(&stored.row))?;
    }
    Ok(())
}

/// Returns how many rows were written. `failed` words an error of `out`.
pub fn export(
    snapshot: &Snapshot,
    kind: Kind,
    of: Option<&Subject>,
    form: Form,
    out: &mut dyn Write,
    failed: &dyn Fn(std::io::Error) -> Error,
) -> Result<u64> {
    let mut count = 0;
    match form {
        Form::Csv { marked } => {
            out.write_all(if marked { "\u{FEFF}".as_bytes() } else { b"" }).map_err(failed)?;
            let mut table = csv::Writer::from_writer(out);
            let broken = |error: csv::Error| match error.into_kind() {
                csv::ErrorKind::Io(error) => failed(error),
                other => Text::same(format!("{other:?}")).into(),
            };
            table.write_record(columns(kind).map(|(_, column)| column.name.name())).map_err(broken)?;
            each_row(snapshot, kind, of, |row| {
                count += 1;
                table
                    .write_record(
                        columns(kind)
                            .map(|(at, column)| guarded(column, row.cells[at].as_deref().unwrap_or_default(), true)),
                    )
                    .map_err(broken)
            })?;
            table.flush().map_err(failed)?;
        }
        Form::Json => {
            out.write_all(b"[").map_err(failed)?;
            each_row(snapshot, kind, of, |row| {
                let cell = |(at, column): (usize, &Column)| {
                    let text = row.cells[at].as_deref();
                    let number =
                        text.filter(|text| as_number(column, text).is_some()).and_then(|text| text.parse().ok());
                    (
                        column.name.to_string(),
                        number.map_or_else(|| text.map(|text| guarded(column, text, false)).into(), Value::Number),
                    )
                };
                count += 1;
                write!(
                    out,
                    "{}\n  {}",
                    if count > 1 { "," } else { "" },
                    Value::Object(columns(kind).map(cell).collect::<Map<_, _>>())
                )
                .map_err(failed)
            })?;
            out.write_all(b"\n]\n").map_err(failed)?;
        }
        Form::Xlsx => {
            let mut workbook = Workbook::new();
            let sheet = workbook
                .add_worksheet()
                .set_name(kind.id())
                .and_then(|sheet| sheet.set_freeze_panes(1, 0))
                .map_err(unwritable)?;
            sheet
                .write_row_with_format(
                    0,
                    0,
                    columns(kind).map(|(_, column)| column.name.name()),
                    &Format::new().set_bold(),
                )
                .map_err(unwritable)?;
            each_row(snapshot, kind, of, |row| {
                count += 1;
                let line = u32::try_from(count).unwrap_or(SHEET_ROWS);
                for (place, (at, column)) in (0..).zip(columns(kind)) {
                    let Some(text) = row.cells[at].as_deref() else { continue };
                    match as_number(column, text).and_then(|number| number.to_f64()) {
                        Some(number) => sheet.write_number(line, place, number),
                        None => sheet.write_string(line, place, guarded(column, text, false)),
                    }
                    .map_err(unwritable)?;
                }
                Ok(())
            })?;
            sheet.autofit();
            out.write_all(&workbook.save_to_buffer().map_err(unwritable)?).map_err(failed)?;
        }
    }
    Ok(count)
}
