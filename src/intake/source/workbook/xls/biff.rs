//! The records that an .xls file's stream is made of.

use std::iter;

// The record types are those of [MS-XLS] 2.3.
pub(super) const FORMULA: u16 = 0x06;
pub(super) const END: u16 = 0x0A;
pub(super) const CONTINUATION: u16 = 0x3C;
pub(super) const CODE_PAGE: u16 = 0x42;
pub(super) const UNCALCULATED: u16 = 0x5E;
pub(super) const COLUMNS: u16 = 0x7D;
pub(super) const SHEET: u16 = 0x85;
pub(super) const RUN_OF_NUMBERS: u16 = 0xBD;
pub(super) const OWN_RICH_TEXT: u16 = 0xD6;
pub(super) const STYLE: u16 = 0xE0;
pub(super) const SHARED_TEXTS: u16 = 0xFC;
pub(super) const TEXT: u16 = 0xFD;
pub(super) const CALCULATED_BY: u16 = 0x1C1;
pub(super) const NUMBER: u16 = 0x203;
pub(super) const OWN_TEXT: u16 = 0x204;
pub(super) const TRUTH_OR_ERROR: u16 = 0x205;
pub(super) const ROW: u16 = 0x208;
pub(super) const SHORT_NUMBER: u16 = 0x27E;
pub(super) const FORMAT: u16 = 0x41E;

/// The stream from the start of each sheet on.
pub(super) fn substreams(stream: &[u8]) -> impl Iterator<Item = &[u8]> {
    records_of_type(stream, SHEET).map(move |sheet| {
        let start = sheet.first_chunk().map(|offset| u32::from_le_bytes(*offset) as usize);
        start.and_then(|start| stream.get(start..)).unwrap_or_default()
    })
}

/// The records up to the first `END`, each as its type and its data.
pub(super) fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    iter::from_fn(move || {
        let kind = word(stream, 0).filter(|kind| *kind != END)?;
        let end = 4 + usize::from(word(stream, 2)?);
        let data = stream.get(4..end)?;
        stream = &stream[end..];
        Some((kind, data))
    })
}

pub(super) fn records_of_type(stream: &[u8], wanted: u16) -> impl Iterator<Item = &[u8]> {
    records(stream).filter(move |(kind, _)| *kind == wanted).map(|(_, data)| data)
}

pub(super) fn has_record(stream: &[u8], wanted: u16) -> bool {
    records_of_type(stream, wanted).next().is_some()
}

pub(super) fn word(data: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes([*data.get(at)?, *data.get(at + 1)?]))
}
