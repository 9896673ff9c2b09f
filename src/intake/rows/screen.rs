//! Which lines below the header are data.

use super::*;
use crate::model::{Col, text::match_key};

/// `复核：`, `Checked by: …`, `合计`.
fn is_label(text: &str) -> bool {
    let (label, _) = text.split_once([':', '：']).unwrap_or((text, ""));
    let known = |text: &str| ["summary", "signature"].iter().any(|group| vocabulary::recognise(group, text).is_some());
    known(label)
        || known(&Heading::new(label).name)
        || (label.len() < text.len() && !label.contains(|c: char| c.is_numeric()))
}

fn is_prose(text: &str) -> bool {
    text.split_whitespace().count() > 2
        || text.chars().filter(|c| !c.is_ascii()).count() > 11
        || text.starts_with("# ")
        || text.contains(['。', '：'])
}

impl RowParser<'_> {
    pub(super) fn is_data(&mut self, line: &Line) -> bool {
        let Some((first, text)) = line.filled().next() else { return false };
        if self.ledger.input.is_some() && self.is_aside(line, first, text) {
            self.tally.unused_rows.push(line.number);
            return false;
        }
        self.is_sound(line)
    }

    /// A footer, a total, a remark, or the header again. A row in doubt is data, and is then refused if it is none.
    fn is_aside(&mut self, line: &Line, first: usize, text: &str) -> bool {
        let (header, fields) = (&self.ledger.header, &self.ledger.header.plan.fields);
        let column = |index: usize| fields.get(index).and_then(|field| field.column);
        let summary = |text: &str| vocabulary::recognise("summary", text);
        let is_mean = |field: &&Field| summary(line.own(field.index)) == Some("total");
        if [Col::Location, Col::Specimen].into_iter().any(|name| self.of(name).iter().any(is_mean)) {
            return true;
        } else if text.starts_with(|c: char| c.is_ascii_digit()) && column(first).is_some() {
            return false;
        }
        if self.opening.0 != first || self.opening.1 != text {
            let heads = header
                .lines
                .iter()
                .any(|own| own.filled().next().is_some_and(|(_, head)| match_key(head) == match_key(text)));
            let is_plain = text.contains(char::is_alphanumeric)
                && !heads
                && !is_label(text)
                && !is_prose(text)
                && summary(text).is_none();
            self.opening = (first, if is_plain { text.to_owned() } else { String::new() });
        }
        if !self.opening.1.is_empty() {
            return false;
        }
        let repeats = |own: &Line| {
            own.get(first).len() == text.len()
                && own.filled().map(|(_, text)| match_key(text)).eq(line.filled().map(|(_, text)| match_key(text)))
        };
        let is_figure = |index| {
            column(index).is_some_and(|column| {
                SERIES.contains(&column) || [Col::TemperatureC, Col::HumidityPct].contains(&column)
            })
        };
        let has_reading = || {
            line.filled().any(|(index, text)| {
                is_figure(index) && (number::parse(text).is_some() || vocabulary::recognise("yes_no", text).is_some())
            })
        };
        let is_whole = || {
            let mut required = self.kind().columns().iter().zip(&self.fields).filter(|(column, _)| column.required);
            required.all(|(_, fields)| {
                fields.iter().map(|field| line.own(field.index)).all(|text| !text.is_empty() && !is_label(text))
            })
        };
        let lone = line.filled().nth(1).is_none() && (!is_figure(first) || line.mark(first + 1).covered);
        // An inspector may well be called Max, or 质检员.
        let is_free_text = [Col::Inspector, Col::Note, Col::Name, Col::Supplier, Col::Location, Col::Sensor]
            .map(Some)
            .contains(&column(first));
        header.lines.iter().any(repeats)
            || !line.filled().any(|(_, text)| text.contains(|c: char| c.is_alphanumeric() || "√✓✔×✗✘".contains(c)))
            || (lone && is_prose(text))
            || (summary(text).is_some() && !is_free_text)
            || (is_label(text)
                && !has_reading()
                && (!is_whole() || text.ends_with([':', '：']) || line.filled().nth(1).is_none()))
    }

    /// Faults of the line as a whole, after which its cells cannot be trusted to be in their columns.
    fn is_sound(&mut self, line: &Line) -> bool {
        let fields = &self.ledger.header.plan.fields;
        let separator = self.ledger.sheet.separator();
        for (index, text) in line.filled() {
            let field = fields.get(index);
            let unheaded = field.is_none_or(|field| field.heading.text.is_empty() && field.column.is_none());
            let after_series = || {
                let before = fields.iter().take(index).rfind(|field| !field.heading.text.is_empty());
                before.and_then(|field| field.column).is_some_and(|column| SERIES.contains(&column))
            };
            let swallowed = |separator| {
                text.contains('\n')
                    && line.cells[index].lines().skip(1).any(|rest| rest.matches(separator).count() + 1 >= fields.len())
            };
            let why = if separator.is_some_and(swallowed) {
                t!("input.open_quote")
            } else if text.len() > limits::CELL_CHARACTERS && text.chars().count() > limits::CELL_CHARACTERS {
                limits::too_long(limits::CELL_CHARACTERS)
            } else if field.is_none() && separator.is_some() {
                t!("input.extra_cells", text)
            } else if unheaded
                && !field.is_some_and(|field| field.mapped)
                && number::parse(text).is_some()
                && after_series()
            {
                t!("input.unheaded", text, letter = letter(index))
            } else if field.is_some_and(|field| field.column.is_some()) && text.contains(['\u{FFFD}', '\0']) {
                t!("input.garbled")
            } else {
                self.unheaded.extend(unheaded.then_some(index));
                continue;
            };
            self.fault(line, Some(field.unwrap_or(&Field { index, ..Field::default() })), why);
            return false;
        }
        true
    }
}
