//! What only the rows of a log show: that a column which states no scale, and is taken for °C, may be in °F.
//!
//! Such a column is asked about as `WhichScale`, like one whose preamble leaves the scale open.

use super::{faults::CellError, settings::SheetSettings};
use crate::{
    intake::{
        layout::{self, Field},
        parse::{number, unit::Unit},
        source::{SheetLine, letter},
    },
    model::{Col, Text},
};
use rust_decimal::Decimal;

/// What a steam cure reads in °F, once it is beyond any reading in °C. No logger has a fault code here.
const CURE_IN_FAHRENHEIT: [i64; 2] = [150, 230];
/// A cure in °C stays below this.
const HOTTEST_CURE: i64 = 105;

/// A column that may be in °F.
pub(super) struct ScaleDoubt<'a> {
    pub field: &'a Field,
    /// The row that suggests it.
    pub row: u64,
    pub why: Text,
}

/// What a column of temperatures that states no scale has held.
#[derive(Default)]
struct Unscaled {
    has_reading: bool,
    has_hot_reading: bool,
    /// The row and the text of the first value that would be right in °F.
    first_too_hot: Option<(u64, String)>,
}

/// Gathers the signs of °F in one log.
#[derive(Default)]
pub(super) struct ScaleWatch {
    /// By the field's index.
    unscaled: Vec<Unscaled>,
    /// The first row that was set aside and speaks of °F.
    remark: Option<u64>,
}

impl ScaleWatch {
    /// Notes a line that is no data.
    pub(super) fn note_aside(&mut self, line: &SheetLine) {
        if self.remark.is_none() && layout::speaks_of_fahrenheit(&line.texts().collect::<Vec<_>>().join(" ")) {
            self.remark = Some(line.number);
        }
    }

    /// Notes what became of a temperature that has no unit.
    pub(super) fn note_cell(
        &mut self,
        field: &Field,
        row: u64,
        text: &str,
        stored: &Result<Option<String>, CellError>,
    ) {
        if self.unscaled.len() <= field.index {
            self.unscaled.resize_with(field.index + 1, Unscaled::default);
        }
        let seen = &mut self.unscaled[field.index];
        match stored {
            Ok(Some(value)) => {
                let whole = value.split('.').next().unwrap_or_default();
                seen.has_reading = true;
                seen.has_hot_reading |= whole.len() > 2 && whole.parse().is_ok_and(|whole: i64| whole >= HOTTEST_CURE);
            }
            Err(CellError::Impossible(_)) if seen.first_too_hot.is_none() && would_be_right_in_fahrenheit(text) => {
                seen.first_too_hot = Some((row, text.to_owned()));
            }
            _ => {}
        }
    }

    /// The columns in doubt, once the whole log has been read.
    pub(super) fn doubts<'a>(&self, settings: &SheetSettings<'a>) -> Vec<ScaleDoubt<'a>> {
        let remark = self.remark.or_else(|| remark_in_header(settings));
        let remark = remark.filter(|_| !settings.scale.is_some_and(Unit::is_fahrenheit));
        let mut doubts = Vec::new();
        for &field in settings.fields(Col::TemperatureC).iter().chain(settings.fields(Col::AmbientC)) {
            let letter = letter(field.index);
            if let Some((row, value)) = self.first_too_hot(field) {
                doubts.push(ScaleDoubt { field, row: *row, why: t!("input.may_be_fahrenheit", value, letter) });
            } else if let Some(row) = remark.filter(|_| field.states_no_unit() && !field.is_mapped()) {
                doubts.push(ScaleDoubt { field, row, why: t!("input.stray_fahrenheit", letter) });
            }
        }
        doubts
    }

    /// None too for a lone spike among plain readings, which is no sign of °F.
    fn first_too_hot(&self, field: &Field) -> Option<&(u64, String)> {
        let seen = self.unscaled.get(field.index)?;
        seen.first_too_hot.as_ref().filter(|_| seen.has_hot_reading || !seen.has_reading)
    }
}

/// The row of a line under the headings that speaks of °F in its first cell alone, and so seems to describe the time.
fn remark_in_header(settings: &SheetSettings) -> Option<u64> {
    let times = || settings.fields(Col::At).iter().copied().chain(settings.date_field);
    let is_over_time = |line: &&SheetLine| times().any(|field| layout::speaks_of_fahrenheit(line.get(field.index)));
    settings.ledger.header.lines.iter().find(is_over_time).map(|line| line.number)
}

fn would_be_right_in_fahrenheit(text: &str) -> bool {
    let [least, most] = CURE_IN_FAHRENHEIT.map(Decimal::from);
    let Some(numeral) = number::parse(text).filter(|numeral| numeral.unit.is_none()) else { return false };
    [numeral.with_point, numeral.with_comma].into_iter().flatten().any(|value| least < value && value <= most)
}
