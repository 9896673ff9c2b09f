//! A line of a curing log into a row for each sensor and each lot.

use crate::{
    intake::{
        layout::Field,
        parse::unit::Dimension,
        rows::{cells::CellReader, draft::Draft, settings::SheetSettings, tally::Omissions},
    },
    model::{Col, Text, ledger::Row, vocabulary},
};

/// What parts the lots that are cured under one cover.
const LOT_SEPARATORS: [char; 3] = [';', '；', '、'];
/// The whole numbers that loggers write, with either sign, where a probe gave nothing.
const MISSING_NUMBERS: [&str; 7] = ["888", "999", "6999", "7999", "8888", "9999", "99999"];

/// Adds a draft for each sensor that gave anything, and for each lot that the line is of.
pub(super) fn spread(cells: &mut CellReader, common: &Row, drafts: &mut Vec<Draft>, omissions: &mut Omissions) {
    let settings = cells.settings;
    let ambient = settings.field(Col::AmbientC).and_then(|field| logged(cells, field, omissions));
    let mut sensors = LineSensors { settings, common, line_number: cells.line.number, drafts: Vec::new() };
    let mut shared_humidity = None;
    for column in [Col::TemperatureC, Col::HumidityPct] {
        for (nth, field) in settings.fields(column).iter().enumerate() {
            let Some(value) = logged(cells, field, omissions) else { continue };
            if column == Col::HumidityPct && field.label.is_none() && !sensors.drafts.is_empty() {
                shared_humidity = Some(value);
            } else {
                sensors.row_for(field, column, nth).put(column, value);
            }
        }
    }

    if sensors.drafts.is_empty() && ambient.is_some() && settings.ledger.is_typed() {
        cells.fault(None, t!("input.nothing_logged"));
    }
    for mut draft in sensors.drafts {
        if let Some(humidity) = &shared_humidity {
            draft.row.put(Col::HumidityPct, humidity.clone());
        }
        if let Some(ambient) = &ambient {
            draft.row.put(Col::AmbientC, ambient.clone());
        }
        push_for_each_lot(draft, common.text(Col::Lot), drafts);
    }
}

/// The sensors that have given something on one line so far.
struct LineSensors<'l> {
    settings: &'l SheetSettings<'l>,
    common: &'l Row,
    line_number: u64,
    /// One to a sensor.
    drafts: Vec<Draft>,
}

impl LineSensors<'_> {
    /// The row of the sensor that `field` is of, begun if need be. The field is the `nth` that holds `column`.
    fn row_for(&mut self, field: &Field, column: Col, nth: usize) -> &mut Row {
        let sensor = self.sensor_of(field, column);
        let known = self.drafts.iter().position(|draft| draft.row.text(Col::Sensor) == sensor);
        let position = known.unwrap_or(self.drafts.len());
        if known.is_none() {
            let mut row = self.common.clone();
            row.put(Col::Sensor, sensor);
            self.drafts.push(Draft::new(row, self.line_number, nth));
        }
        &mut self.drafts[position].row
    }

    fn sensor_of(&self, field: &Field, column: Col) -> String {
        let settings = self.settings;
        let named = self.common.get(Col::Sensor).or(settings.options.sensor.as_deref());
        match (named, &field.label) {
            (Some(named), Some(label)) if settings.fields(column).len() > 1 => format!("{named} {label}"),
            (Some(named), _) => named.to_owned(),
            (None, Some(label)) => label.clone(),
            // With every thermometer silent, the shared humidity stays with the first of them.
            (None, None) => {
                let first = settings.field(Col::TemperatureC).and_then(|first| first.label.as_ref());
                first.unwrap_or(&settings.default_sensor).clone()
            }
        }
    }
}

fn push_for_each_lot(mut draft: Draft, lots: &str, drafts: &mut Vec<Draft>) {
    if !lots.contains(LOT_SEPARATORS) {
        drafts.push(draft);
        return;
    }
    for lot in lots.split(LOT_SEPARATORS).map(str::trim).filter(|lot| !lot.is_empty()) {
        draft.row.set(Col::Lot, lot);
        drafts.push(draft.clone());
    }
}

/// One cell of a log, in °C or %. None if it is blank, missing or at fault.
fn logged(cells: &mut CellReader, field: &Field, omissions: &mut Omissions) -> Option<String> {
    let ledger = cells.settings.ledger;
    let line = cells.line;
    // An ambient that is merged down several lines holds for each of them.
    let text = if field.is(Col::AmbientC) { line.get(field.index) } else { line.own(field.index) };
    if !ledger.is_typed() && !text.is_empty() && is_missing(text) {
        omissions.count_missing_value(|| Text::labelled(ledger.place_of(Some(field), line.number).text(), text));
        return None;
    }

    let mut unit = field.unit;
    if unit.is_none() && !field.is(Col::HumidityPct) {
        unit = cells.stated_unit().filter(|unit| unit.dimension == Dimension::Temperature).or(cells.settings.scale);
    }
    cells.stored(field, text, unit)
}

/// Whether this is what a logger writes where a probe gave nothing.
fn is_missing(text: &str) -> bool {
    let whole = text.trim_start_matches('-').split('.').next().unwrap_or_default();
    MISSING_NUMBERS.contains(&whole)
        || text.starts_with("-99.9")
        || (!text.contains(|c: char| c.is_ascii_digit()) && vocabulary::recognise("logger_fault", text).is_some())
}
