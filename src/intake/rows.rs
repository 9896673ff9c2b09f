//! A ledger's lines into rows: what is not data is set aside, blanks are filled down, and series are spread out.

use super::{
    Ledger, Options, Written,
    cells::{Cells, is_none, unguarded},
    columns::Field,
    heading::{Heading, SERIES},
    limits, logger, number,
    sheet::{Line, letter},
    time::{self, Stamp},
    unit::{Dimension, Unit},
};
use crate::{
    error::{Place, Result},
    model::{
        Col, Text,
        ledger::{ColumnType, Kind, Row},
        time::stored,
        vocabulary,
    },
};
use chrono::FixedOffset;
use relay::Piece;
use std::{
    collections::{BTreeSet, HashMap},
    rc::Rc,
};

mod relay;
mod screen;
mod spread;

/// Where in its ledger a row was read: the line, and which of a series.
#[derive(Clone, Copy, Debug, Default)]
pub struct RowPosition {
    pub row: u64,
    nth: usize,
}

/// A row whose readings still await their item.
#[derive(Clone, Debug)]
pub struct Draft {
    pub row: Row,
    pub readings: Vec<(Col, Written)>,
    pub spot: RowPosition,
    /// Its line has a problem, which has been reported. Only its id may be relied on.
    pub faulty: bool,
    /// How many bytes of its file have been read.
    pub progress: u64,
}

#[derive(Debug, Default)]
pub struct Tally {
    /// Rows of a form that have no reading yet, and a logger's event rows.
    pub unfilled: u64,
    pub notices: Vec<Text>,
    /// Footers, totals and other rows that are not data.
    pub unused_rows: Vec<u64>,
}

struct RowParser<'a> {
    ledger: &'a Ledger,
    options: &'a Options,
    cells: Cells<'a>,
    project_zone: FixedOffset,
    /// The zone of times that state none.
    zone: FixedOffset,
    /// The scale that the preamble gives.
    scale: Option<Unit>,
    sensor: String,
    /// For each of the ledger's columns, the fields that hold it.
    fields: Vec<Rc<[&'a Field]>>,
    date: Option<&'a Field>,
    /// The last line's cells after filling down, and its time.
    above: Option<(Row, Vec<(Col, Written)>)>,
    last_stamp: Option<Stamp>,
    /// The first cell of the last line, if that cell alone showed it to be data. A log repeats it on every line.
    opening: (usize, String),
    counts: HashMap<String, u64>,
    filled_down: u64,
    missing_values: (u64, Option<Text>),
    unheaded: BTreeSet<usize>,
    faults: Vec<(Place, Text)>,
    tally: Tally,
}

impl Ledger {
    /// The place of a row as a whole.
    pub fn locate_row(&self, spot: RowPosition) -> Place {
        self.place_of(None, spot.row)
    }

    pub fn locate(&self, spot: RowPosition, column: Col) -> Place {
        let column = match column {
            Col::At if !self.header.plan.has(column) => Col::Date,
            Col::Item if !self.header.plan.has(column) => Col::Value,
            _ => column,
        };
        let mut fields = self.header.plan.of(column);
        self.place_of(fields.clone().nth(spot.nth).or(fields.next()), spot.row)
    }

    fn pieces(
        &self,
        options: &Options,
        project_zone: FixedOffset,
        give: &mut dyn FnMut(Piece) -> Result<()>,
    ) -> Result<Tally> {
        let (header, plan) = (&self.header, &self.header.plan);
        let texts = plan
            .fields
            .iter()
            .map(|field| field.heading.text.as_str())
            .chain(header.preamble.iter().map(String::as_str));
        let stated_zone = plan
            .fields
            .iter()
            .find_map(|field| field.heading.zone)
            .or_else(|| header.preamble.iter().find_map(|line| Some(time::zone_within(line)?.0)));
        let mut reading = RowParser {
            ledger: self,
            options,
            cells: Cells::new(self, options),
            project_zone,
            zone: options.zone.or(stated_zone).unwrap_or(project_zone),
            scale: logger::scale(&header.preamble.join(" ")),
            sensor: options
                .sensor
                .as_deref()
                .map(crate::model::tidy_id)
                .or_else(|| logger::serial(texts))
                .unwrap_or(logger::ONLY_SENSOR.to_owned()),
            fields: plan.kind.columns().iter().map(|column| plan.of(column.name).collect()).collect(),
            date: plan.of(Col::Date).next(),
            above: None,
            last_stamp: None,
            opening: Default::default(),
            counts: HashMap::new(),
            filled_down: 0,
            missing_values: (0, None),
            unheaded: BTreeSet::new(),
            faults: Vec::new(),
            tally: Tally::default(),
        };
        let mut drafts = Vec::new();
        self.sheet.each(header.last_row(), |line, progress| {
            if reading.is_data(line) {
                reading.line(line, &mut drafts);
            }
            let faulty = !reading.faults.is_empty();
            let faults =
                reading.faults.drain(..).filter(|(_, why)| !why.is_empty()).map(|fault| Piece::Fault(Box::new(fault)));
            faults
                .chain(drafts.drain(..).map(|draft| Piece::Row(Draft { faulty, progress, ..draft })))
                .try_for_each(&mut *give)
        })?;
        Ok(reading.finish())
    }
}

impl<'a> RowParser<'a> {
    fn kind(&self) -> Kind {
        self.ledger.kind()
    }

    fn of(&self, column: Col) -> Rc<[&'a Field]> {
        self.kind().position(column).map(|at| self.fields[at].clone()).unwrap_or_default()
    }

    fn fault(&mut self, line: &Line, field: Option<&Field>, why: Text) {
        self.faults.push((self.ledger.place_of(field, line.number), why));
    }

    fn checked<T: Default>(&mut self, line: &Line, field: &Field, result: Result<T, Text>) -> T {
        result.unwrap_or_else(|why| {
            self.fault(line, Some(field), why);
            T::default()
        })
    }

    /// The unit that a row gives its readings: in a column of its own, or in brackets after its item.
    fn row_unit(&self, line: &Line, row: &Row) -> Option<Unit> {
        let own =
            self.ledger.header.plan.of(Col::UnitOfMeasure).next().and_then(|field| Unit::parse(line.get(field.index)));
        own.or_else(|| Heading::new(row.get(Col::Item).filter(|item| item.contains(['(', '（', '[']))?).unit)
    }

    fn line(&mut self, line: &Line, drafts: &mut Vec<Draft>) {
        let kind = self.kind();
        let mut row = Row::blank(kind);
        let mut readings = Vec::new();
        let mut dittos = Vec::new();
        for (at, column) in kind.columns().iter().enumerate() {
            let Some(&field) = self.fields[at].first() else { continue };
            let text = unguarded(line.get(field.index));
            if !text.is_ascii() && vocabulary::recognise("ditto", text).is_some() || text == "\"" {
                dittos.push(column.name);
            } else if column.holds == ColumnType::Time {
                row.cells[at] = self.time(line, at, &row);
            } else if column.holds != ColumnType::Reading && !spread::is_spread(kind, column.name) {
                let unit = self.row_unit(line, &row).filter(|_| column.name == Col::QuantityT).or(field.unit);
                let stored = self.cells.stored(column, text, line.mark(field.index).numeric, unit);
                row.cells[at] = self.checked(line, field, stored);
            }
        }
        if self.date.is_some()
            && let Some(at) = kind.position(Col::At).filter(|at| self.fields[*at].is_empty())
        {
            row.cells[at] = self.time(line, at, &row);
        }
        dittos.extend(self.implied_dittos(line, &row));
        self.fill_down(&mut row, &mut readings, &dittos);
        for column in kind
            .columns()
            .iter()
            .filter(|c| c.holds == ColumnType::Reading && !spread::is_spread(kind, c.name) && !dittos.contains(&c.name))
        {
            let written =
                self.of(column.name).first().and_then(|field| self.written(line, field, line.get(field.index), &row));
            readings.extend(written.map(|written| (column.name, written)));
        }
        match &mut self.above {
            Some((above, written)) => {
                above.cells.clone_from(&row.cells);
                written.clone_from(&readings);
            }
            none => *none = Some((row.clone(), readings.clone())),
        }
        self.spread(
            line,
            Draft { row, readings, spot: RowPosition { row: line.number, nth: 0 }, faulty: false, progress: 0 },
            drafts,
        );
    }

    fn written(&mut self, line: &Line, field: &Field, text: &str, row: &Row) -> Option<Written> {
        // A design value is often written with its tolerance, which is the standard's to set.
        let text = if field.is(Col::Design) {
            text.split_once('±').map_or(text, |(value, _)| value.trim())
        } else {
            unguarded(text)
        };
        if is_none(text) {
            return None;
        }
        let unit = self.row_unit(line, row).or(field.unit.filter(|_| field.label.is_some()));
        let written = self.cells.reading(text, line.mark(field.index).numeric, unit, field.unit).map(Some);
        self.checked(line, field, written)
    }

    /// The blanks that can only mean "as above": what a row cannot do without, and what goes with that.
    fn implied_dittos(&self, line: &Line, row: &Row) -> Vec<Col> {
        let blank = |column: Col| {
            row.get(column).is_none() && self.of(column).iter().all(|field| line.get(field.index).is_empty())
        };
        let mut columns = Vec::new();
        match self.kind() {
            Kind::Measurements => {
                let subject = [Col::Lot, Col::Batch, Col::Delivery];
                let (same_subject, same_item) = (subject.iter().copied().all(|column| blank(column)), blank(Col::Item));
                columns.extend(subject.into_iter().filter(|_| same_subject));
                columns.extend(
                    [Col::At]
                        .into_iter()
                        .filter(|_| same_subject && subject.iter().copied().any(|column| !self.of(column).is_empty())),
                );
                columns.extend(
                    [Col::Item, Col::Design, Col::At]
                        .into_iter()
                        .filter(|_| same_item && !self.of(Col::Item).is_empty()),
                );
                columns.extend(
                    [Col::Location].into_iter().filter(|_| same_subject && same_item && !self.of(Col::Item).is_empty()),
                );
            }
            Kind::Specimens if blank(Col::Group) => columns.extend([
                Col::Group,
                Col::Lot,
                Col::Test,
                Col::Batch,
                Col::Purpose,
                Col::Curing,
                Col::CastAt,
                Col::TestedAt,
            ]),
            Kind::Specimens => columns.extend([Col::Lot, Col::Test]),
            Kind::Design | Kind::Batches => columns.push(Col::Lot),
            Kind::Curing => columns.extend([Col::Lot, Col::Sensor]),
            _ => {}
        }
        columns.retain(|column| blank(*column));
        columns
    }

    fn fill_down(&mut self, row: &mut Row, readings: &mut Vec<(Col, Written)>, columns: &[Col]) {
        let Some((above, written)) = &self.above else { return };
        readings.extend(written.iter().filter(|(column, _)| columns.contains(column)).cloned());
        let known: Vec<_> = columns.iter().filter_map(|&column| Some((column, above.get(column)?))).collect();
        self.filled_down += u64::from(!known.is_empty());
        known.into_iter().for_each(|(column, text)| row.set(column, text));
    }

    /// An instant from its own cell, or from a date and a clock time in two.
    fn time(&mut self, line: &Line, position: usize, row: &Row) -> Option<String> {
        let is_main = self.kind().columns()[position].name == Col::At;
        let (mut stamp, mut day_field, mut last_field) = (Stamp::default(), None, None);
        for index in 0..self.fields[position].len() + 1 {
            let Some(field) =
                self.fields[position].get(index).copied().or(self.date.filter(|_| is_main || stamp.seconds.is_some()))
            else {
                break;
            };
            let text = line.get(field.index);
            if is_none(text) || (!text.is_ascii() && vocabulary::recognise("ditto", text).is_some()) {
                continue;
            }
            let Some(part) = time::parse(text) else {
                self.fault(line, Some(field), time::objection(text));
                return None;
            };
            // A date's own midnight gives way to a clock time beside it.
            let seconds = stamp.seconds.filter(|seconds| *seconds > 0).or(part.seconds).or(stamp.seconds);
            stamp = Stamp { day: stamp.day.or(part.day), seconds, zone: stamp.zone.or(part.zone) };
            (day_field, last_field) = (day_field.or(part.day.map(|_| field)), last_field.or(Some(field)));
        }
        let field = day_field.or(last_field)?;
        let text = line.get(field.index);
        if stamp.day.is_none() {
            let same_log = |above: &Row| {
                [Col::Lot, Col::Sensor]
                    .iter()
                    .copied()
                    .all(|column| row.get(column).is_none_or(|id| above.get(column) == Some(id)))
            };
            let earlier = self.last_stamp.is_some_and(|last| stamp.seconds < last.seconds)
                && self.above.as_ref().is_some_and(|(above, _)| same_log(above));
            stamp.day = self.last_stamp.and_then(|last| last.day);
            if stamp.day.is_none()
                || (earlier
                    && self.kind() != Kind::Measurements
                    && (is_main || self.kind().columns()[position].name == Col::MixedAt))
            {
                self.last_stamp = Some(stamp);
                self.fault(line, Some(field), t!("input.no_date", text));
                return None;
            }
            self.filled_down += 1;
        }
        if is_main || self.kind().columns()[position].name == Col::MixedAt {
            self.last_stamp = Some(stamp);
        }
        let date = self.cells.date(stamp.day?, text).map(Some);
        let at = time::moment(
            self.checked(line, field, date)?,
            stamp.seconds.unwrap_or(0),
            stamp.zone.unwrap_or(self.zone),
        )?;
        Some(stored(at.with_timezone(&self.project_zone)))
    }

    fn finish(mut self) -> Tally {
        let plan = &self.ledger.header.plan;
        let names = self.kind().columns().iter().flat_map(|column| [column.name]);
        let unused =
            plan.fields.iter().filter(|field| field.column.is_none() && !field.heading.text.is_empty()).map(|field| {
                let near = crate::model::text::nearest(
                    &field.heading.text,
                    names.clone().filter(|name| !plan.has(*name) && *name != Col::Ordinal).map(Col::name),
                );
                format!(
                    "{} ({}{})",
                    letter(field.index),
                    field.heading.text,
                    near.filter(|_| !field.mapped).map(|name| format!(" → {name}?")).unwrap_or_default()
                )
            });
        let unused: Vec<String> = unused.chain(self.unheaded.iter().map(|index| letter(*index))).collect();
        let rows = &self.tally.unused_rows;
        let listed =
            Text::list(rows.iter().take(20).map(u64::to_string).chain((rows.len() > 20).then(|| "…".to_owned())));
        let used = |column| Text::list(plan.of(column).map(|field| &field.heading.text));
        let is_log = self.kind() == Kind::Curing && self.ledger.input.is_some();
        let unnamed = is_log
            && !plan.has(Col::Sensor)
            && self.options.sensor.is_none()
            && plan.fields.iter().all(|field| field.label.is_none());
        let notices = [
            (!unused.is_empty()).then(|| t!("input.unused_columns", columns = Text::list(&unused))),
            (!rows.is_empty()).then(|| t!("input.unused_rows", rows = listed)),
            (self.filled_down > 0).then(|| t!("input.filled_down", count = self.filled_down)),
            self.missing_values
                .1
                .as_ref()
                .map(|first| t!("input.missing_values", count = self.missing_values.0, first)),
            (self.zone != self.project_zone).then(|| t!("input.read_zone", zone = self.zone.to_string())),
            unnamed.then(|| t!("input.read_sensor", sensor = self.sensor)),
            (is_log && !unused.is_empty() && plan.has(Col::AmbientC))
                .then(|| t!("input.read_ambient", columns = used(Col::AmbientC))),
            (is_log && !unused.is_empty() && plan.has(Col::HumidityPct))
                .then(|| t!("input.read_humidity", columns = used(Col::HumidityPct))),
            self.ledger
                .header
                .lot
                .as_ref()
                .filter(|_| !plan.has(Col::Lot) && self.options.lots.is_empty())
                .map(|lot| t!("input.read_lot", lot)),
            plan.test
                .filter(|_| !plan.has(Col::Test))
                .map(|test| t!("input.read_test", test = vocabulary::name("test", test))),
        ];
        self.tally.notices = notices.into_iter().flatten().chain(self.cells.decisions()).collect();
        self.tally
    }
}
