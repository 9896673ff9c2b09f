//! Workbooks, and JSON exports, as sheets of text.

mod formats;

use crate::{
    intake::{
        Input, limits,
        sheet::{Line, Mark, Sheet},
    },
    model::Text,
};
use calamine::{Data, Dimensions, Ods, Range, Reader, SheetType, SheetVisible, Xls, Xlsx};
use formats::{Format, Hints};
use rust_decimal::Decimal;
use std::{
    collections::BTreeMap,
    io::{self, Cursor, Read},
    panic,
};

type Cells = BTreeMap<(u32, u32), (String, Mark)>;

fn unreadable(cause: impl ToString) -> Text {
    t!("input.bad_workbook", cause = cause.to_string())
}

/// The sheets of a file that is not separated text. What a file is, its first bytes say, whatever its name.
pub fn sheets(input: &Input) -> Option<Result<Vec<Sheet>, Text>> {
    let start = input.start(512).ok()?;
    let text = start.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&start).trim_ascii_start();
    let read: fn(&[u8]) -> Result<Vec<Sheet>, Text> = match text {
        [b'P', b'K', 3, 4, ..] => zipped,
        [0xD0, 0xCF, 0x11, 0xE0, ..] => xls,
        [b'[', rest @ ..] if rest.trim_ascii_start().starts_with(b"{") || rest.trim_ascii() == b"]" => json,
        [b'<', b'!' | b'?' | b'h' | b'H' | b't' | b'm', ..]
        | [b'%', b'P', b'D', b'F', ..]
        | [b'S', b'Q', b'L', b'i', b't', b'e', ..] => {
            return Some(Err(t!("input.not_a_ledger")));
        }
        _ => return None,
    };
    if input.size > limits::WORKBOOK_BYTES {
        return Some(Err(limits::too_large(limits::WORKBOOK_BYTES)));
    }
    // A damaged workbook can make its parser panic.
    let guarded = |bytes: Vec<u8>| panic::catch_unwind(|| read(&bytes)).unwrap_or_else(|_| Err(unreadable("?")));
    Some(input.start(input.size).map_err(unreadable).and_then(guarded))
}

fn zipped(bytes: &[u8]) -> Result<Vec<Sheet>, Text> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut room = limits::UNPACKED_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(unreadable)?;
        // The stated size refuses at once; the count refuses a part that understates it.
        let size = if part.size() > room {
            part.size()
        } else {
            io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(unreadable)?
        };
        room = room.checked_sub(size).ok_or_else(|| limits::too_large(limits::UNPACKED_BYTES))?;
    }
    let Ok(content) = archive.by_name("content.xml") else { return xlsx(bytes) };
    let hints = formats::of_ods(io::BufReader::new(content))?;
    whole_sheets(Ods::new(Cursor::new(bytes)).map_err(unreadable)?, hints)
}

fn xls(bytes: &[u8]) -> Result<Vec<Sheet>, Text> {
    let workbook = Xls::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut hints = formats::of_xls(bytes).map_err(unreadable)?;
    for (index, hint) in hints.iter_mut().enumerate() {
        hint.merges = workbook.merge_cells_by_sheet_id(index).unwrap_or_default();
    }
    whole_sheets(workbook, hints)
}

fn whole_sheets<'a, R: Reader<Cursor<&'a [u8]>>>(mut workbook: R, hints: Vec<Hints>) -> Result<Vec<Sheet>, Text> {
    let (mut sheets, mut room) = (Vec::new(), limits::WORKBOOK_CELLS);
    let hints = hints.into_iter().chain(std::iter::repeat_with(Hints::default));
    for (about, hints) in workbook.sheets_metadata().to_vec().into_iter().zip(hints) {
        let range: Range<Data> =
            workbook.worksheet_range(&about.name).map_err(|error| unreadable(format!("{error:?}")))?;
        let (top, left) = range.start().unwrap_or_default();
        let mut cells = Cells::new();
        for (row, column, data) in range.used_cells() {
            let at = (top + row as u32, left + column as u32);
            put(&mut cells, at, data, hints.formats.get(&at).copied().unwrap_or_default(), &mut room)?;
        }
        sheets.push(assemble(&about, cells, &hints.merges, &mut room)?);
    }
    Ok(sheets)
}

/// Read cell by cell, so that one stray cell in a far corner costs nothing.
fn xlsx(bytes: &[u8]) -> Result<Vec<Sheet>, Text> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let (mut sheets, mut room) = (Vec::new(), limits::WORKBOOK_CELLS);
    for about in workbook.sheets_metadata().to_vec().into_iter().filter(|about| about.typ == SheetType::WorkSheet) {
        let merges = workbook.merge_cells_by_sheet_name(&about.name).map_err(unreadable)?;
        let mut reader = workbook.worksheet_cells_reader(&about.name).map_err(unreadable)?;
        let codes = reader.styles().iter().map(|style| style.number_format.as_ref());
        let formats: Vec<Format> =
            codes.map(|code| code.map(|code| Format::of(&code.format_code)).unwrap_or_default()).collect();
        let mut cells = Cells::new();
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(unreadable)? {
            let format = formats.get(style).copied().unwrap_or_default();
            put(&mut cells, cell.get_position(), &cell.get_value().clone().into(), format, &mut room)?;
        }
        drop(reader);
        // A formula that no spreadsheet has worked out yet has no value, and must not pass for a blank.
        let mut reader = workbook.worksheet_cells_reader(&about.name).map_err(unreadable)?;
        while let Some(cell) = reader.next_cell_with_formula().map_err(unreadable)? {
            if let (Some(formula), calamine::DataRef::Empty) = (&cell.formula, &cell.value) {
                cells.insert(cell.pos, (format!("={formula}"), Mark::default()));
            }
        }
        sheets.push(assemble(&about, cells, &merges, &mut room)?);
    }
    Ok(sheets)
}

fn put(cells: &mut Cells, at: (u32, u32), data: &Data, format: Format, room: &mut usize) -> Result<(), Text> {
    let text = match data {
        Data::Empty => return Ok(()),
        Data::Int(number) => shown(*number as f64, format),
        Data::Float(number) => shown(*number, format),
        Data::Bool(yes) => yes.to_string(),
        Data::Error(error) => error.to_string(),
        Data::String(text) | Data::DateTimeIso(text) => text.clone(),
        Data::DurationIso(text) => text.trim_start_matches("PT").replace(['H', 'M'], ":").replace('S', ""),
        Data::DateTime(time) if time.as_f64() <= 1.0 || time.is_duration() && time.as_f64() < 30_000.0 => {
            let seconds = (time.as_f64() * 86_400.0).round() as i64;
            format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
        }
        Data::DateTime(time) => match time.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, 0) => format!("{year}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, 0) => {
                format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
            }
            (year, month, day, hour, minute, second, milli) => {
                format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}.{milli:03}")
            }
        },
    };
    if !text.trim().is_empty() {
        *room = room.checked_sub(1).ok_or_else(limits::too_many_cells)?;
        cells.insert(at, (text, Mark { numeric: matches!(data, Data::Int(_) | Data::Float(_)), covered: false }));
    }
    Ok(())
}

/// The number as it was typed: a spreadsheet keeps 15 digits, and the rest are binary noise.
fn shown(number: f64, format: Format) -> String {
    let Ok(exact) = Decimal::from_scientific(&format!("{number:.14e}")) else { return number.to_string() };
    match format {
        Format::Percent => format!("{}%", exact.saturating_mul(Decimal::ONE_HUNDRED).normalize()),
        Format::Padded(width) if exact.is_integer() && number >= 0.0 => {
            format!("{:0>width$}", exact.normalize().to_string())
        }
        _ => exact.normalize().to_string(),
    }
}

fn assemble(about: &calamine::Sheet, mut cells: Cells, merges: &[Dimensions], room: &mut usize) -> Result<Sheet, Text> {
    let last_row = cells.last_key_value().map_or(0, |((row, _), _)| *row);
    let last_column = cells.keys().map(|(_, column)| *column).max().unwrap_or(0);
    if last_column as usize >= limits::COLUMNS {
        return Err(Text::join([Text::same(&about.name), limits::too_wide()], ": ", "："));
    }
    for merge in merges {
        let Some((text, mark)) = cells.get(&merge.start).cloned() else { continue };
        for row in merge.start.0..=merge.end.0.min(last_row) {
            for column in (merge.start.1..=merge.end.1.min(last_column)).filter(|column| (row, *column) != merge.start)
            {
                *room = room.checked_sub(1 + text.len() / 64).ok_or_else(limits::too_many_cells)?;
                cells.insert((row, column), (text.clone(), Mark { covered: true, ..mark }));
            }
        }
    }
    let mut lines: Vec<Line> = Vec::new();
    for ((row, column), (text, mark)) in cells {
        let number = u64::from(row) + 1;
        if lines.last().is_none_or(|line| line.number != number) {
            lines.push(Line { number, ..Line::default() });
        }
        let Some(line) = lines.last_mut() else { continue };
        line.marks.resize(column as usize, Mark::default());
        line.marks.push(mark);
        line.cells.extend(std::iter::repeat_n("", column as usize - line.cells.len()).chain([text.as_str()]));
    }
    Ok(Sheet { hidden: about.visible != SheetVisible::Visible, ..Sheet::grid(Some(about.name.clone()), lines) })
}

/// An array of objects, as `export` writes it. The header is row 1, so the first object is row 2.
fn json(bytes: &[u8]) -> Result<Vec<Sheet>, Text> {
    use serde_json::{Map, Value};
    let objects: Vec<Map<String, Value>> = serde_json::from_slice(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes))
        .map_err(|error| t!("input.bad_json", cause = error.to_string()))?;
    let mut names: Vec<&String> = Vec::new();
    for name in objects.iter().flat_map(Map::keys) {
        if !names.contains(&name) {
            names.push(name);
        }
        if names.len() > limits::COLUMNS {
            return Err(limits::too_wide());
        }
    }
    let rows = objects.iter().zip(2..).map(|(object, number)| {
        let cells = names.iter().map(|name| match object.get(*name) {
            None | Some(Value::Null) => String::new(),
            Some(Value::String(text)) => text.clone(),
            Some(other) => other.to_string(),
        });
        Line { marks: vec![Mark { numeric: true, covered: false }; names.len()], ..Line::of(number, cells) }
    });
    Ok(vec![Sheet::grid(None, [Line::of(1, &names)].into_iter().chain(rows).collect())])
}
