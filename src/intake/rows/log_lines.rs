//! Which lines of a log are not of its block of data: footers, events and section marks have no time and no reading.

use super::{aside::AsideReason, settings::SheetSettings};
use crate::{
    intake::{
        layout::{self, CellShape, Field, Heading},
        parse::{time, unit::Unit, words},
        source::SheetLine,
    },
    model::{Col, ledger::Kind, vocabulary},
};

/// A time has so many characters at least, and a mistyped one so many digits.
const SHORTEST_TIME: usize = 4;

/// A time that is written in figures is no longer.
const LONGEST_TIME: usize = 20;

/// Screens the lines of one log by their shape.
pub(super) struct LogLines<'a> {
    settings: &'a SheetSettings<'a>,
    times: Vec<&'a Field>,
    readings: Vec<&'a Field>,
    /// The row of a header that is not this log's. Readings below it are another table's.
    other_header: Option<u64>,
    /// The row of a preamble that gives another serial number or scale. Readings below it are another logger's.
    other_preamble: Option<u64>,
    /// The logger's own serial number, if it gives one.
    serial: Option<String>,
}

impl<'a> LogLines<'a> {
    pub(super) fn new(settings: &'a SheetSettings<'a>) -> LogLines<'a> {
        let fields = |columns: &[Col]| {
            let all = settings.ledger.plan().fields.iter();
            all.filter(|field| columns.iter().any(|column| field.is(*column))).collect()
        };
        LogLines {
            settings,
            times: fields(&[Col::At, Col::Date]),
            readings: fields(&[Col::TemperatureC, Col::HumidityPct, Col::AmbientC]),
            other_header: None,
            other_preamble: None,
            serial: settings.ledger.header.serial(),
        }
    }

    /// Whether the line has a number where a reading belongs, or what may have been meant for one.
    pub(super) fn has_reading(&self, line: &SheetLine) -> bool {
        let is_meant = |text: &str| text.trim_start_matches(['+', '-', '.', '=']).starts_with(char::is_numeric);
        self.readings.iter().any(|field| is_meant(line.own(field.index)) || line.mark(field.index).uncalculated)
    }

    /// Why a line is not of the block. None if it is, or may be.
    pub(super) fn reason(&self, line: &SheetLine) -> Option<AsideReason> {
        let times = || self.times.iter().map(|field| line.get(field.index)).filter(|text| !text.is_empty());
        let has_reading = self.has_reading(line);
        let is_like_a_time =
            |text: &str| text.starts_with(char::is_numeric) && text.len() >= SHORTEST_TIME && !is_sentence(text);
        if has_reading && times().any(is_like_a_time) {
            return None;
        }
        if times().any(|text| time::parse(text).is_some() || words::is_ditto(text)) {
            return None;
        }
        if !has_reading {
            let is_unfilled = times().all(words::is_stroke)
                && line.filled().all(|(index, text)| self.is_read(index) || CellShape::of(text) != CellShape::Word);
            return Some(if is_unfilled { AsideReason::NoValue } else { AsideReason::Remark });
        }

        if times().any(is_sentence) && !line.texts().any(names_a_statistic) {
            return Some(AsideReason::NoTime);
        }
        // It has no time, and opens with a word that says what its numbers are, or stands where a figure should.
        let (first, opening) = line.filled().next()?;
        let fields = &self.settings.ledger.plan().fields;
        let is_out_of_shape = fields.get(first).is_some_and(|field| field.contents.shape.is_figure())
            && self.readings.last().is_some_and(|last| line.cells.len() <= last.index);
        let is_label = opening.contains([':', '：']) || names_a_statistic(opening) || is_out_of_shape;
        let has_digits = times().any(|text| text.matches(char::is_numeric).count() >= SHORTEST_TIME);
        (is_label && !opening.starts_with(char::is_numeric) && !has_digits).then_some(AsideReason::Summary)
    }

    fn is_read(&self, index: usize) -> bool {
        self.settings.ledger.plan().fields.get(index).is_some_and(|field| field.column.is_some())
    }

    /// Notes whether a line that was set aside begins something else than this log.
    pub(super) fn note_aside(&mut self, line: &SheetLine, reason: AsideReason) {
        if reason == AsideReason::RepeatedHeader {
            self.other_header = None;
            return;
        }
        if reason == AsideReason::Remark && self.is_header(line) {
            self.other_header.get_or_insert(line.number);
        }

        let text = line.texts().collect::<Vec<_>>().join(" ");
        let is_other_logger =
            self.serial.as_ref().is_some_and(|own| layout::serial_in(&text).is_some_and(|new| new != *own));
        let is_fahrenheit = self.settings.scale.is_some_and(Unit::is_fahrenheit);
        let is_other_scale =
            layout::scale_stated_in(line).is_some_and(|stated| stated.is_fahrenheit() != is_fahrenheit);
        if is_other_logger || is_other_scale {
            self.other_preamble.get_or_insert(line.number);
        }
    }

    /// Whether the line heads the time and a reading, or gives a reading's scale.
    fn is_header(&self, line: &SheetLine) -> bool {
        let heads_time = |field: &&Field| {
            let heading = Heading::new(line.get(field.index));
            let column = heading.column(Kind::Curing).map(|named| named.column);
            matches!(column, Some(Col::At | Col::Date)) || (field.is_headed() && heading.text == field.heading.text)
        };
        let mut readings = self.readings.iter().map(|field| line.own(field.index)).filter(|text| !text.is_empty());
        let gives_scale = readings.clone().any(|text| layout::scale_in(text).is_some());
        gives_scale || (self.times.iter().any(heads_time) && readings.next().is_some())
    }

    /// The row at which another table began, if this line of data is one of its readings. It is given only once.
    pub(super) fn other_table(&mut self, line: &SheetLine) -> Option<u64> {
        let row = self.other_preamble.or(self.other_header).filter(|_| self.has_reading(line))?;
        self.other_header = None;
        self.other_preamble = None;
        Some(row)
    }
}

/// Whether a cell has more words than any date has.
fn is_sentence(text: &str) -> bool {
    let is_word = |word: &&str| word.len() > 2 && word.bytes().all(|byte| byte.is_ascii_alphabetic());
    text.len() > LONGEST_TIME && text.split([' ', '(', ')']).filter(is_word).count() > 2
}

/// `Max. temperature`, `Number of samples`, `平均温度`.
fn names_a_statistic(text: &str) -> bool {
    let is_such = |word: &str| ["summary", "tally"].iter().any(|group| vocabulary::recognise(group, word).is_some());
    let in_chinese = |group| {
        let mut spellings = vocabulary::ids(group).flat_map(|id| vocabulary::spellings(group, id));
        spellings.any(|spelling| !spelling.is_ascii() && text.contains(spelling))
    };
    text.split(|c: char| !c.is_alphanumeric()).any(is_such) || in_chinese("summary") || in_chinese("tally")
}
