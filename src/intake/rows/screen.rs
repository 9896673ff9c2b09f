//! Which lines below the header are not data: footers, totals, remarks, and the header again.
//!
//! A line in doubt is data, and is then refused if it is none.

use super::{aside::AsideReason, log_lines::LogLines, settings::SheetSettings};
use crate::{
    intake::{
        layout::{Heading, SERIES},
        parse::number,
        source::SheetLine,
    },
    model::{Col, ledger::Kind, text::match_key, vocabulary},
};

const COLONS: [char; 2] = [':', '：'];
const TICKS_AND_CROSSES: &str = "√✓✔×✗✘";
/// A cell with more words than this, or more characters beyond ASCII, is a sentence.
const MOST_WORDS: usize = 2;
const MOST_WIDE_CHARACTERS: usize = 11;
/// The columns where a word for a summary may be data: an inspector may well be called Max, or 质检员.
const FREE_TEXT: [Col; 6] = [Col::Inspector, Col::Note, Col::Name, Col::Supplier, Col::Location, Col::Sensor];

/// Screens the lines of one ledger.
pub(super) struct Screen<'a> {
    settings: &'a SheetSettings<'a>,
    /// The last first cell that alone showed its line to be data. A log repeats it on every line.
    plain_opening: Option<String>,
    /// The first cells of the header's lines that begin with a digit, as `1号测点` does. Few headers have any.
    figured_openings: Vec<&'a str>,
    /// None unless the ledger is a log's file.
    log: Option<LogLines<'a>>,
}

impl<'a> Screen<'a> {
    pub(super) fn new(settings: &'a SheetSettings<'a>) -> Screen<'a> {
        let is_log = settings.kind == Kind::Curing && !settings.ledger.is_typed();
        let openings = settings.ledger.header.lines.iter().filter_map(|line| line.texts().next());
        let figured_openings = openings.filter(|text| text.starts_with(|c: char| c.is_ascii_digit())).collect();
        Screen { settings, plain_opening: None, figured_openings, log: is_log.then(|| LogLines::new(settings)) }
    }

    /// Why a line is not data. None if it is. Its first filled cell is at `first`, and holds `opening`.
    pub(super) fn reason(&mut self, line: &SheetLine, first: usize, opening: &str) -> Option<AsideReason> {
        if self.settings.ledger.is_typed() {
            return None;
        }
        let reason = self.by_words(line, first, opening).or_else(|| self.log.as_ref()?.reason(line))?;
        if let Some(log) = &mut self.log {
            log.note_aside(line, reason);
        }
        Some(reason)
    }

    /// The row at which another table began, if this line of data is one of its readings. It is given only once.
    pub(super) fn other_table(&mut self, line: &SheetLine) -> Option<u64> {
        self.log.as_mut()?.other_table(line)
    }

    fn by_words(&mut self, line: &SheetLine, first: usize, opening: &str) -> Option<AsideReason> {
        if self.is_total_of_points(line) {
            return Some(AsideReason::Summary);
        }
        let opens_with_figure = opening.starts_with(|c: char| c.is_ascii_digit())
            && (self.column(first).is_some() || self.log.is_some())
            && !self.figured_openings.contains(&opening);
        if opens_with_figure || self.opens_plainly(opening) {
            return None;
        }

        if self.settings.ledger.header.is_repeated_in(line) {
            Some(AsideReason::RepeatedHeader)
        } else if is_label(opening) && self.is_subject(line, first, opening) {
            None
        } else if is_summary(opening) && !self.column(first).is_some_and(|column| FREE_TEXT.contains(&column)) {
            Some(AsideReason::Summary)
        } else {
            let is_remark = !line.texts().any(says_something) || self.is_remark(line, first, opening);
            (is_remark || self.is_signature(line, opening)).then_some(AsideReason::Remark)
        }
    }

    /// Whether a line's first cell is the id of a lot or a delivery, such as `max`, and not the word that it spells.
    fn is_subject(&self, line: &SheetLine, first: usize, opening: &str) -> bool {
        let has_word = |column: Col, group| {
            self.settings
                .field(column)
                .is_some_and(|field| vocabulary::recognise(group, line.own(field.index)).is_some())
        };
        // In its own ledger it has a type. So has a subtotal for each type, and nothing is called 小计.
        let is_declared = match self.settings.kind {
            Kind::Lots => has_word(Col::Type, "type"),
            Kind::Deliveries => has_word(Col::Material, "material"),
            _ => false,
        };
        let is_name = opening.bytes().all(|byte| byte.is_ascii_alphabetic()) && !match_key(opening).starts_with("sub");
        matches!(self.column(first), Some(Col::Lot | Col::Delivery))
            && ((is_declared && is_name) || self.settings.subjects.iter().any(|id| id == opening))
    }

    fn column(&self, index: usize) -> Option<Col> {
        self.settings.ledger.plan().fields.get(index)?.column
    }

    /// Whether the line has "mean" or "total" where a point or a specimen should be named.
    fn is_total_of_points(&self, line: &SheetLine) -> bool {
        let mut fields = self.settings.fields(Col::Location).iter().chain(self.settings.fields(Col::Specimen));
        fields.any(|field| vocabulary::recognise("summary", line.own(field.index)) == Some("total"))
    }

    /// Whether a line's first cell is none that a footer, a remark or the header opens with.
    fn opens_plainly(&mut self, opening: &str) -> bool {
        if self.plain_opening.as_deref() == Some(opening) {
            return true;
        }

        let mut header_openings = self.settings.ledger.header.lines.iter().filter_map(|line| line.texts().next());
        let is_plain = opening.contains(char::is_alphanumeric)
            && !header_openings.any(|heading| match_key(heading) == match_key(opening))
            && !is_label(opening)
            && !is_prose(opening)
            && !is_summary(opening);
        if is_plain {
            self.plain_opening = Some(opening.to_owned());
        }
        is_plain
    }

    /// Whether the line is one sentence. In a column of readings, that must be merged across the next column.
    fn is_remark(&self, line: &SheetLine, first: usize, opening: &str) -> bool {
        has_one_cell(line) && (!self.holds_readings(first) || line.mark(first + 1).covered) && is_prose(opening)
    }

    /// Whether the line opens with a label, and has no reading to show that it is data all the same.
    fn is_signature(&self, line: &SheetLine, opening: &str) -> bool {
        is_label(opening)
            && !self.has_reading(line)
            && (!self.has_required_cells(line) || opening.ends_with(COLONS) || has_one_cell(line))
    }

    fn holds_readings(&self, index: usize) -> bool {
        self.column(index)
            .is_some_and(|column| SERIES.contains(&column) || matches!(column, Col::TemperatureC | Col::HumidityPct))
    }

    fn has_reading(&self, line: &SheetLine) -> bool {
        let is_reading = |text| number::parse(text).is_some() || vocabulary::recognise("yes_no", text).is_some();
        line.filled().any(|(index, text)| self.holds_readings(index) && is_reading(text))
    }

    fn has_required_cells(&self, line: &SheetLine) -> bool {
        let required = self.settings.columns().filter(|(column, _)| column.required).flat_map(|(_, fields)| fields);
        required.map(|field| line.own(field.index)).all(|text| !text.is_empty() && !is_label(text))
    }
}

fn has_one_cell(line: &SheetLine) -> bool {
    line.filled().nth(1).is_none()
}

/// Whether a cell is more than a rule or a stroke.
fn says_something(text: &str) -> bool {
    text.contains(|c: char| c.is_alphanumeric() || TICKS_AND_CROSSES.contains(c))
}

/// `合计`, `Mean`.
fn is_summary(text: &str) -> bool {
    vocabulary::recognise("summary", text).is_some()
}

/// `复核：`, `Checked by: …`, `合计`.
fn is_label(text: &str) -> bool {
    let before_colon = text.split_once(COLONS).map(|(label, _)| label);
    let label = before_colon.unwrap_or(text);
    let is_known = |label: &str| is_summary(label) || vocabulary::recognise("signature", label).is_some();
    // The colon of a clock time has a digit before it.
    is_known(label)
        || is_known(&Heading::new(label).name)
        || before_colon.is_some_and(|label| !label.contains(char::is_numeric))
}

fn is_prose(text: &str) -> bool {
    text.split_whitespace().count() > MOST_WORDS
        || text.chars().filter(|c| !c.is_ascii()).count() > MOST_WIDE_CHARACTERS
        || text.starts_with("# ")
        || text.contains(['。', '：'])
}
