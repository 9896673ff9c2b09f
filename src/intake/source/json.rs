//! An array of JSON objects, as `export` writes it, as a sheet.

use super::{
    limits,
    line::{CellMark, SheetLine},
    sheet::InputSheet,
};
use crate::model::Text;
use serde_json::{Map, Value};

type JsonObject = Map<String, Value>;

/// The bytes after UTF-8's byte-order mark, if they begin with one.
pub(super) fn without_bom(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes)
}

/// The file's one sheet. The keys are its row 1, so the first object is row 2.
pub(super) fn sheets(bytes: &[u8]) -> Result<Vec<InputSheet>, Text> {
    let objects: Vec<JsonObject> =
        serde_json::from_slice(without_bom(bytes)).map_err(|error| t!("source.bad_json", cause = error.to_string()))?;
    let keys = keys(&objects)?;
    if objects.len() * keys.len() > limits::WORKBOOK_CELLS {
        return Err(limits::too_many_cells());
    }

    let mut lines = vec![SheetLine::of(1, &keys)];
    for (object, number) in objects.iter().zip(2..) {
        let mut line = SheetLine::of(number, keys.iter().map(|key| cell_text(object.get(*key))));
        line.marks = vec![CellMark { numeric: true, ..CellMark::default() }; keys.len()];
        lines.push(line);
    }
    Ok(vec![InputSheet::held(lines)])
}

/// Every key once, in the order first seen.
fn keys(objects: &[JsonObject]) -> Result<Vec<&String>, Text> {
    let mut keys = Vec::new();
    for key in objects.iter().flat_map(Map::keys) {
        if !keys.contains(&key) {
            keys.push(key);
        }
        if keys.len() > limits::COLUMNS {
            return Err(limits::too_wide());
        }
    }
    Ok(keys)
}

fn cell_text(value: Option<&Value>) -> String {
    match value {
        None | Some(Value::Null) => String::new(),
        Some(Value::String(text)) => text.clone(),
        Some(other) => other.to_string(),
    }
}
