//! What the lines above a header say: a form's title block, or a logger's account of itself.

use super::{heading::Heading, scale};
use crate::{
    intake::{
        parse::{
            time,
            unit::{Dimension, Unit},
        },
        source::SheetLine,
    },
    model::{
        Col,
        ledger::Kind,
        text::{match_key, narrow},
    },
};
use chrono::FixedOffset;

const COLONS: [char; 2] = [':', '：'];
const SERIAL_LABELS: [&str; 5] = ["s/n", "serial number", "serial no", "序列号", "设备编号"];
const ZONE_LABELS: [&str; 4] = ["time zone", "timezone", "time_zone", "时区"];
/// The words of a line that tells when a file was made. Software often gives that in UTC, whatever the logger's clock.
const EXPORT_WORDS: [&str; 6] = ["now", "export", "download", "created", "generated", "导出"];
/// The words before a statement of the scale.
const SCALE_LABELS: [&str; 6] = ["units", "unit", "scale", "单位", "單位", "温标"];

/// The lines above a header.
#[derive(Default)]
pub struct Preamble {
    /// Those that are not blank.
    pub lines: Vec<SheetLine>,
    /// Each line's cells as one text.
    texts: Vec<String>,
    /// The lot that the title block names, if it names one.
    pub lot: Option<String>,
}

impl Preamble {
    pub(super) fn of(lines: &[SheetLine]) -> Preamble {
        let lines: Vec<SheetLine> = lines.iter().filter(|line| !line.is_blank()).cloned().collect();
        Preamble { texts: lines.iter().map(joined).collect(), lot: lines.iter().find_map(lot_in), lines }
    }

    /// The zone that it labels as such, or else the first that it names, but for that of when it was made.
    pub(super) fn zone(&self) -> Option<FixedOffset> {
        let zone_in = |text: &String| Some(time::zone_within(text)?.0);
        let is_of_export =
            |text: &String, zone: FixedOffset| zone.local_minus_utc() == 0 && has_any(text, &EXPORT_WORDS);
        let labelled = self.texts.iter().filter(|text| has_any(text, &ZONE_LABELS)).find_map(zone_in);
        labelled.or_else(|| self.texts.iter().find_map(|text| zone_in(text).filter(|zone| !is_of_export(text, *zone))))
    }

    /// A line that gives a time zone in a form that is not understood. None if there is none.
    pub fn strange_zone(&self) -> Option<&str> {
        let is_strange = |text: &&String| has_any(text, &ZONE_LABELS) && time::zone_within(text).is_none();
        self.texts.iter().find(is_strange).map(|text| text.trim())
    }

    /// The first serial number that it gives.
    pub(super) fn serial(&self) -> Option<String> {
        self.texts.iter().find_map(|text| serial_in(text))
    }

    /// The scale that it states as the unit; or else the one scale that it speaks of.
    pub fn scale(&self) -> Option<Unit> {
        self.stated_scale().or_else(|| scale::within(&self.text()))
    }

    /// All its lines as one text.
    pub fn text(&self) -> String {
        self.texts.join(" ")
    }

    /// Whether it has such a line as `Unit: °C`.
    pub(super) fn states_scale(&self) -> bool {
        self.stated_scale().is_some()
    }

    /// Whether it speaks of °C and of °F, and does not say which is the unit.
    pub(super) fn speaks_of_both_scales(&self) -> bool {
        let text = self.text();
        scale::names_celsius(&text) && scale::names_fahrenheit(&text) && !self.states_scale()
    }

    /// None too if it states both.
    fn stated_scale(&self) -> Option<Unit> {
        let mut stated = self.texts.iter().filter_map(|text| scale_after_label(text));
        let first = stated.next()?;
        stated.all(|other| other == first).then_some(first)
    }

    /// What its lines that open with a column's name go on to say, as in a table of channels.
    pub(super) fn describing(&self, name: &str) -> Vec<String> {
        let key = match_key(name);
        let mut said = Vec::new();
        for line in &self.lines {
            let mut parts = line.texts().flat_map(|text| text.split(COLONS)).map(str::trim);
            if parts.next().is_some_and(|first| !key.is_empty() && match_key(first) == key) {
                // Any other lone letter is as likely the type of a thermocouple.
                said.extend(
                    parts.filter(|part| part.len() > 1 || ["C", "F", "V", "%"].contains(part)).map(str::to_owned),
                );
            }
        }
        said
    }
}

fn has_any(text: &str, words: &[&str]) -> bool {
    let lower = text.to_lowercase();
    words.iter().any(|word| lower.contains(word))
}

/// The scale in such a line as `Unit: °C`.
pub fn scale_stated_in(line: &SheetLine) -> Option<Unit> {
    scale_after_label(&joined(line))
}

fn scale_after_label(text: &str) -> Option<Unit> {
    let lower = text.to_ascii_lowercase();
    let label_end = SCALE_LABELS.iter().find_map(|label| Some(lower.find(label)? + label.len()))?;
    let after = text[label_end..].trim_start_matches([':', '=', ' ']);
    let word = after.split([' ', ')', ',', ';']).next()?;
    let alone = Unit::parse(word).filter(|unit| unit.dimension == Dimension::Temperature);
    alone.or_else(|| scale::within(&after.split(' ').take(2).collect::<Vec<_>>().join(" ")))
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
pub fn serial_in(text: &str) -> Option<String> {
    let text: String = text.chars().map(narrow).collect();
    let lower = text.to_ascii_lowercase();
    let label_end = SERIAL_LABELS.iter().find_map(|label| Some(lower.find(label)? + label.len()))?;
    let after = text[label_end..].trim_start_matches([':', '.', ' ', ',']);
    let serial = after.split(|c: char| !c.is_ascii_alphanumeric() && c != '-').next()?;
    serial.contains(|c: char| c.is_ascii_digit()).then(|| serial.to_owned())
}
