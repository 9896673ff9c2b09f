//! All that holds for the whole of a ledger, worked out before its first line is read.

use super::{across::Across, ledger::Ledger};
use crate::{
    intake::{
        layout::{Field, Options},
        parse::unit::Unit,
        source::SheetLine,
    },
    model::{
        Col,
        ledger::{Column, Kind},
        tidy_id,
    },
};
use chrono::FixedOffset;

/// The sensor of a log that names none.
pub(super) const ONLY_SENSOR: &str = "1";

/// How one ledger is read. Nothing in it changes from line to line.
pub(super) struct SheetSettings<'a> {
    pub ledger: &'a Ledger,
    pub options: &'a Options,
    /// The ids of the project's lots and deliveries.
    pub subjects: &'a [String],
    pub kind: Kind,
    /// The zone in which times are stored.
    pub project_zone: FixedOffset,
    /// The zone of times that state none.
    pub zone: FixedOffset,
    /// The scale of temperatures that state none. None for °C.
    pub scale: Option<Unit>,
    /// The sensor of readings for which the row, the heading and the user all name none.
    pub default_sensor: String,
    /// The user's name for the sensor.
    pub given_sensor: Option<String>,
    /// The lots of rows that name no subject: the user's, or else the title block's.
    pub default_lots: Option<String>,
    /// The column of dates that go with clock times in other columns.
    pub date_field: Option<&'a Field>,
    /// The column that gives each row's unit.
    pub unit_field: Option<&'a Field>,
    /// The readings or specimens across a row.
    pub series: Across<'a>,
    /// The sensors are named by a column that no heading gives them outright.
    pub has_found_series: bool,
    /// All the first rows of data have more cells than the header, as when each ends in a separator.
    pub rows_are_wider: bool,
    /// For each of the kind's columns, the fields that hold it.
    fields: Vec<Vec<&'a Field>>,
}

impl<'a> SheetSettings<'a> {
    pub(super) fn new(
        ledger: &'a Ledger,
        options: &'a Options,
        project_zone: FixedOffset,
        subjects: &'a [String],
    ) -> SheetSettings<'a> {
        let header = &ledger.header;
        let plan = ledger.plan();
        let given_lots = options.lots.join(";");
        let lots = if given_lots.is_empty() { header.preamble.lot.as_ref() } else { Some(&given_lots) };
        let is_row = |line: &&SheetLine| line.number > header.last_row && line.cells.len() >= header.width;
        let mut rows = ledger.sheet.head().iter().filter(is_row).filter(|line| !header.is_repeated_in(line));
        let holding = |column: Col| {
            let holds =
                |field: &&Field| field.is(column) || (column == Col::Sensor && field.is_found_to_name_sensors());
            plan.fields.iter().filter(holds).collect()
        };

        SheetSettings {
            ledger,
            options,
            subjects,
            kind: plan.kind,
            project_zone,
            zone: options.zone.or_else(|| header.zone()).unwrap_or(project_zone),
            scale: header.preamble.scale(),
            default_sensor: header.serial().unwrap_or_else(|| ONLY_SENSOR.to_owned()),
            given_sensor: options.sensor.as_deref().map(tidy_id).filter(|name| !name.is_empty()),
            default_lots: lots.map(|lots| tidy_id(lots)),
            date_field: plan.of(Col::Date).next(),
            unit_field: plan.of(Col::UnitOfMeasure).next(),
            series: Across::of(plan),
            has_found_series: plan.fields.iter().any(Field::is_found_to_name_sensors),
            rows_are_wider: rows.all(|line| line.cells.len() > header.width || line.lacks_line_end),
            fields: plan.kind.columns().iter().map(|column| holding(column.name)).collect(),
        }
    }

    /// The fields that hold one of the kind's columns, from left to right.
    pub(super) fn fields(&self, column: Col) -> &[&'a Field] {
        self.kind.position(column).map_or(&[], |position| &self.fields[position])
    }

    /// The first of `fields`.
    pub(super) fn field(&self, column: Col) -> Option<&'a Field> {
        self.fields(column).first().copied()
    }

    /// Each of the kind's columns, in their stored order, with the fields that hold it.
    pub(super) fn columns(&self) -> impl Iterator<Item = (&'static Column, &[&'a Field])> {
        self.kind.columns().iter().zip(self.fields.iter().map(Vec::as_slice))
    }

    /// The column of the kind that a field is stored in. None if it is not stored.
    pub(super) fn column_of(&self, field: &Field) -> Option<&'static Column> {
        self.column(field.column?)
    }

    /// None if the kind has no such column.
    pub(super) fn column(&self, column: Col) -> Option<&'static Column> {
        Some(&self.kind.columns()[self.kind.position(column)?])
    }
}
