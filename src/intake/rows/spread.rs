//! One line into its rows: a reading, a specimen or a sensor to each.

use super::*;
use crate::model::Col;

/// Whether a line may hold this column several times over.
pub fn is_spread(kind: Kind, column: Col) -> bool {
    match kind {
        Kind::Measurements | Kind::Specimens => SERIES.contains(&column),
        Kind::Curing => [Col::TemperatureC, Col::HumidityPct, Col::AmbientC].contains(&column),
        _ => false,
    }
}

/// A group is three specimens, so a form's further columns hold none unless they are filled in.
const USUAL_GROUP: usize = 3;

impl RowParser<'_> {
    pub(super) fn spread(&mut self, line: &Line, mut draft: Draft, drafts: &mut Vec<Draft>) {
        let kind = self.kind();
        let has_subject = kind == Kind::Lots
            || [Col::Lot, Col::Delivery].iter().copied().any(|column| draft.row.get(column).is_some())
            || (kind == Kind::Measurements && draft.row.get(Col::Batch).is_some());
        let given = || {
            Some(self.options.lots.join(";")).filter(|lots| !lots.is_empty()).or_else(|| self.ledger.header.lot.clone())
        };
        if !has_subject && let Some(lots) = given() {
            draft.row.set(Col::Lot, crate::model::tidy_id(&lots));
        }
        if let Some(test) = self.ledger.header.plan.test.filter(|_| self.of(Col::Test).is_empty()) {
            draft.row.set(Col::Test, test);
        }
        match kind {
            Kind::Measurements => self.measurements(line, &draft, drafts),
            Kind::Specimens => self.specimens(line, &draft, drafts),
            Kind::Curing => self.sensors(line, &draft, drafts),
            Kind::Design
                if draft.readings.is_empty()
                    && [Col::Level, Col::Per].iter().copied().all(|column| draft.row.get(column).is_none()) => {}
            _ => drafts.push(draft),
        }
        match drafts.first() {
            Some(first) if self.faults.is_empty() => self.require(line, &first.row),
            None if self.faults.is_empty() => self.tally.unfilled += 1,
            _ => {}
        }
    }

    fn require(&mut self, line: &Line, row: &Row) {
        let kind = self.kind();
        let no_subject = kind == Kind::Measurements
            && [Col::Lot, Col::Batch, Col::Delivery].iter().copied().all(|column| row.get(column).is_none());
        for (at, column) in kind.columns().iter().enumerate() {
            if row.cells[at].is_none() && (column.required || (no_subject && column.name == Col::Lot)) {
                let field = self.fields[at].first().copied().or(self.date.filter(|_| column.name == Col::At));
                self.fault(line, field, t!("input.required", column = kind.column_label(column.name)));
            }
        }
    }

    fn measurements(&mut self, line: &Line, draft: &Draft, drafts: &mut Vec<Draft>) {
        let (values, deviations) = (self.of(Col::Value), self.of(Col::Deviation));
        for nth in 0..values.len().max(deviations.len()) {
            let mut one = Draft { spot: RowPosition { nth, ..draft.spot }, ..draft.clone() };
            for (column, field) in [(Col::Value, values.get(nth)), (Col::Deviation, deviations.get(nth))] {
                // Beside several readings, one deviation is of none of them in particular.
                let Some(field) = field.filter(|_| column == Col::Value || values.len() <= deviations.len()) else {
                    continue;
                };
                let text = line.own(field.index);
                // A K-1 form's column holds values and deviations alike, and a sign tells them apart.
                let is_deviation = field.heading.text.contains("或实测偏差")
                    && number::parse(text).is_some_and(|n| n.signed || n.with_point == Some(0.into()));
                one.readings.extend(
                    self.written(line, field, text, &draft.row)
                        .map(|written| (if is_deviation { Col::Deviation } else { column }, written)),
                );
                field.label.iter().for_each(|item| one.row.set(Col::Item, item));
            }
            if one.readings.len() > draft.readings.len() {
                drafts.push(one);
            }
        }
    }

    fn specimens(&mut self, line: &Line, draft: &Draft, drafts: &mut Vec<Draft>) {
        let (values, loads) = (self.of(Col::Value), self.of(Col::LoadKn));
        let across = values.len().max(loads.len());
        let load_column = self.kind().position(Col::LoadKn).map(|at| &self.kind().columns()[at]);
        let mut tested = 0;
        for nth in 0..across.max(1) {
            let mut one = Draft { spot: RowPosition { nth, ..draft.spot }, ..draft.clone() };
            let value = values.get(nth).and_then(|field| self.written(line, field, line.own(field.index), &draft.row));
            let load = loads.get(nth).zip(load_column).and_then(|(field, column)| {
                let load = self.cells.stored(column, line.own(field.index), line.mark(field.index).numeric, field.unit);
                self.checked(line, field, load)
            });
            tested = if value.is_some() || load.is_some() { nth + 1 } else { tested };
            one.readings.extend(value.map(|value| (Col::Value, value)));
            load.iter().for_each(|load| one.row.set(Col::LoadKn, load));
            if across > 1 {
                one.row.set(Col::Specimen, nth + 1);
            } else if one.row.get(Col::Specimen).is_none() {
                let count = self.counts.entry(draft.row.text(Col::Group).to_owned()).or_default();
                *count += 1;
                one.row.set(Col::Specimen, count);
            }
            drafts.push(one);
        }
        drafts.truncate(tested.max(USUAL_GROUP));
        if across > 1 && draft.row.get(Col::BrokeOutside) == Some("yes") {
            self.fault(line, self.of(Col::BrokeOutside).first().copied(), t!("input.which_broke"));
        }
    }

    /// One cell of a log, in °C or %.
    fn logged(&mut self, line: &Line, field: &Field) -> Option<String> {
        let column = &self.kind().columns()[self.kind().position(field.column?)?];
        let text = if field.is(Col::AmbientC) { line.get(field.index) } else { line.own(field.index) };
        if self.ledger.input.is_some() && !text.is_empty() && logger::is_missing(text) {
            let first =
                || Text::join([self.ledger.place_of(Some(field), line.number).text(), Text::same(text)], ": ", "：");
            self.missing_values = (self.missing_values.0 + 1, self.missing_values.1.take().or_else(|| Some(first())));
            return None;
        }
        let own =
            self.ledger.header.plan.of(Col::UnitOfMeasure).next().and_then(|field| Unit::parse(line.get(field.index)));
        let scale = own
            .filter(|unit| unit.dimension == Dimension::Temperature)
            .or(self.scale)
            .filter(|_| !field.is(Col::HumidityPct));
        let stored = self.cells.stored(column, text, line.mark(field.index).numeric, field.unit.or(scale));
        self.checked(line, field, stored)
    }

    fn sensors(&mut self, line: &Line, draft: &Draft, drafts: &mut Vec<Draft>) {
        let ambient = self.of(Col::AmbientC).first().and_then(|field| self.logged(line, field));
        let own = draft.row.get(Col::Sensor).or(self.options.sensor.as_deref());
        let (mut rows, mut shared): (Vec<(usize, Row)>, _) = (Vec::new(), None);
        for column in [Col::TemperatureC, Col::HumidityPct] {
            for (nth, field) in self.of(column).iter().enumerate() {
                let Some(value) = self.logged(line, field) else { continue };
                let sensor = match (own, &field.label) {
                    (Some(own), Some(label)) if self.of(column).len() > 1 => format!("{own} {label}"),
                    (Some(own), _) => own.to_owned(),
                    (None, label) => label.clone().unwrap_or_else(|| self.sensor.clone()),
                };
                let place = rows.iter().position(|(_, row)| row.text(Col::Sensor) == sensor);
                if column == Col::HumidityPct && field.label.is_none() && !rows.is_empty() {
                    shared = Some(value);
                } else if let Some(place) = place {
                    rows[place].1.put(column, value);
                } else {
                    // With every thermometer silent, the shared humidity stays with the first of them.
                    let first = self
                        .of(Col::TemperatureC)
                        .first()
                        .and_then(|first| first.label.clone())
                        .filter(|_| field.label.is_none() && own.is_none());
                    let mut row = draft.row.clone();
                    row.put(Col::Sensor, first.unwrap_or(sensor));
                    row.put(column, value);
                    rows.push((nth, row));
                }
            }
        }
        if rows.is_empty() && ambient.is_some() && self.ledger.input.is_none() {
            return self.fault(line, None, t!("input.nothing_logged"));
        }
        for (nth, mut row) in rows {
            shared.iter().for_each(|humidity| row.put(Col::HumidityPct, String::clone(humidity)));
            ambient.iter().for_each(|ambient| row.put(Col::AmbientC, ambient.clone()));
            let one = |row| Draft {
                row,
                readings: Vec::new(),
                spot: RowPosition { nth, ..draft.spot },
                faulty: false,
                progress: 0,
            };
            let lots = draft.row.text(Col::Lot);
            if !lots.contains([';', '；', '、']) {
                drafts.push(one(row));
                continue;
            }
            for lot in lots.split([';', '；', '、']).map(str::trim).filter(|lot| !lot.is_empty()) {
                row.set(Col::Lot, lot);
                drafts.push(one(row.clone()));
            }
        }
    }
}
