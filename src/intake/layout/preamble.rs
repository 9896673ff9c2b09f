//! What the lines above a header say: a form's title block, or a logger's account of itself.

use super::heading::Heading;
use crate::{
    intake::{
        parse::{time, unit::Unit, words::brackets},
        source::SheetLine,
    },
    model::{Col, ledger::Kind, text::narrow},
};
use chrono::FixedOffset;

const COLONS: [char; 2] = [':', '：'];
const SERIAL_LABELS: [&str; 5] = ["s/n", "serial number", "serial no", "序列号", "设备编号"];
const FAHRENHEIT: [&str; 4] = ["°f", "℉", "fahrenheit", "华氏"];
const CELSIUS: [&str; 4] = ["°c", "℃", "celsius", "摄氏"];

/// The lines above a header.
#[derive(Default)]
pub struct Preamble {
    /// Each line's cells as one text.
    texts: Vec<String>,
    /// The lot that the title block names, if it names one.
    pub lot: Option<String>,
}

impl Preamble {
    pub(super) fn of(lines: &[SheetLine]) -> Preamble {
        Preamble { texts: lines.iter().map(joined).collect(), lot: lines.iter().find_map(lot_in) }
    }

    /// The first time zone that it names.
    pub(super) fn zone(&self) -> Option<FixedOffset> {
        self.texts.iter().find_map(|text| time::zone_within(text)).map(|(zone, _)| zone)
    }

    /// The first serial number that it gives.
    pub(super) fn serial(&self) -> Option<String> {
        self.texts.iter().find_map(|text| serial_in(text))
    }

    /// °F, if that is the one temperature scale that it speaks of.
    pub fn scale(&self) -> Option<Unit> {
        let parts = brackets(&self.texts.join(" "));
        let text = format!("{} {}", parts.outside, parts.inside.join(" ")).to_lowercase();
        let speaks_of = |names: [&str; 4]| names.iter().any(|name| text.contains(name));
        if speaks_of(FAHRENHEIT) && !speaks_of(CELSIUS) { Unit::parse("°F") } else { None }
    }
}

fn joined(line: &SheetLine) -> String {
    line.texts().flat_map(|text| text.chars().map(narrow).chain([' '])).collect()
}

/// The lot in a title block's `工程部位：第1跨`, whether in one cell or two.
fn lot_in(line: &SheetLine) -> Option<String> {
    let cells: Vec<&str> = line.texts().collect();
    (0..cells.len()).find_map(|at| labelled_lot(cells[at], cells.get(at + 1).copied()))
}

fn labelled_lot(cell: &str, next_cell: Option<&str>) -> Option<String> {
    let (label, value) = cell.split_once(COLONS)?;
    let label = Heading::new(label);
    // Batches have a lot column with no spellings of its own, so that ledger stands for any.
    let names_lot = label.column(Kind::Batches).is_some_and(|named| named.column == Col::Lot && !named.numbered);
    if !names_lot && !label.may_be(Kind::Batches, Col::Lot) {
        return None;
    }

    let value = if value.trim().is_empty() { next_cell? } else { value.trim() };
    // A wide gap ends the value. What still has a colon is the next label.
    let value = value.split("  ").next()?.split('\u{3000}').next()?;
    if value.contains(COLONS) { None } else { Some(value.to_owned()) }
}

/// The serial number that follows its label in `text`.
pub(super) fn serial_in(text: &str) -> Option<String> {
    let text: String = text.chars().map(narrow).collect();
    let lower = text.to_ascii_lowercase();
    let label_end = SERIAL_LABELS.iter().find_map(|label| Some(lower.find(label)? + label.len()))?;
    let after = text[label_end..].trim_start_matches([':', '.', ' ', ',']);
    let serial = after.split(|c: char| !c.is_ascii_alphanumeric() && c != '-').next()?;
    serial.contains(|c: char| c.is_ascii_digit()).then(|| serial.to_owned())
}
