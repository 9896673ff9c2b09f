//! A line's instants: each from one cell, or from a date and a clock time in two, or with the date of the line above.

use super::cells::CellReader;
use crate::{
    intake::{
        layout::Field,
        parse::{
            time::{self, Day, Stamp},
            words,
        },
    },
    model::{
        Col,
        ledger::{Kind, Row},
        time::stored,
    },
};

/// Reads the times of one ledger, and carries the date down to clock times that have none.
#[derive(Default)]
pub(super) struct TimeCells {
    /// The last time of a column that `dates_the_row`, or the last that was refused for want of a date.
    last: Option<Stamp>,
    /// How many times took their date from it.
    pub dates_carried: u64,
}

/// What a line's cells say of one instant.
struct GatheredStamp<'a> {
    stamp: Stamp,
    /// The field that gave the day, or else the first that gave anything. A fault is reported there.
    field: &'a Field,
}

impl TimeCells {
    /// The line's time in `column`, in its stored form. None if it is blank or at fault.
    ///
    /// `row` is what has been read of the line so far, and `above` is the last line of data.
    pub(super) fn read(
        &mut self,
        cells: &mut CellReader,
        column: Col,
        row: &Row,
        above: Option<&Row>,
    ) -> Option<String> {
        let settings = cells.settings;
        let GatheredStamp { mut stamp, field } = gather(cells, column)?;
        let text = cells.line.get(field.index);

        if stamp.day.is_none() {
            stamp.day = self.last_day();
            // Where rows are in order of time, an earlier clock time may be of the next day. That is not guessed.
            let is_in_order = settings.kind != Kind::Measurements && dates_the_row(column);
            if stamp.day.is_none() || (is_in_order && self.steps_back(stamp, row, above)) {
                self.last = Some(stamp);
                cells.fault(Some(field), t!("input.no_date", text));
                return None;
            }
            self.dates_carried += 1;
        }
        if dates_the_row(column) {
            self.last = Some(stamp);
        }

        let date = cells.date(field, stamp.day?, text)?;
        let moment = time::moment(date, stamp.seconds.unwrap_or(0), stamp.zone.unwrap_or(settings.zone))?;
        Some(stored(moment.with_timezone(&settings.project_zone)))
    }

    fn last_day(&self) -> Option<Day> {
        self.last?.day
    }

    /// Whether the clock time is before that of the line above, and both are of one lot and sensor.
    fn steps_back(&self, stamp: Stamp, row: &Row, above: Option<&Row>) -> bool {
        let Some((last, above)) = self.last.zip(above) else { return false };
        let is_as_above = |column| row.get(column).is_none_or(|id| above.get(column) == Some(id));
        stamp.seconds < last.seconds && is_as_above(Col::Lot) && is_as_above(Col::Sensor)
    }
}

/// Whether this is the time that a row is known by, whose date serves the times after it.
fn dates_the_row(column: Col) -> bool {
    matches!(column, Col::At | Col::MixedAt)
}

/// What the column's own fields say, and then the column of dates. None if they say nothing or one is at fault.
fn gather<'a>(cells: &mut CellReader<'_, 'a>, column: Col) -> Option<GatheredStamp<'a>> {
    let settings = cells.settings;
    let mut gathered = None;
    for field in settings.fields(column) {
        add_cell(&mut gathered, cells, field).ok()?;
    }

    // A date alone is a row's `at`. It completes any other time only where that has a clock time.
    let has_clock = gathered.as_ref().is_some_and(|gathered| gathered.stamp.seconds.is_some());
    if let Some(date_field) = settings.date_field
        && (column == Col::At || has_clock)
    {
        add_cell(&mut gathered, cells, date_field).ok()?;
    }
    gathered
}

/// A cell was no time, and its fault has been noted.
struct NotATime;

fn add_cell<'a>(
    gathered: &mut Option<GatheredStamp<'a>>,
    cells: &mut CellReader,
    field: &'a Field,
) -> Result<(), NotATime> {
    let text = cells.line.get(field.index);
    if words::says_nothing(text) || words::is_ditto_word(text) {
        return Ok(());
    }
    let Some(part) = field.stamp(text) else {
        cells.fault(Some(field), time::objection(text));
        return Err(NotATime);
    };

    match gathered {
        Some(gathered) => gathered.add(part, field),
        None => *gathered = Some(GatheredStamp { stamp: part, field }),
    }
    Ok(())
}

impl<'a> GatheredStamp<'a> {
    /// Takes from a further cell what the earlier ones left out.
    fn add(&mut self, part: Stamp, field: &'a Field) {
        let stamp = &mut self.stamp;
        if stamp.day.is_none() && part.day.is_some() {
            stamp.day = part.day;
            self.field = field;
        }
        // A date's own midnight gives way to a clock time beside it.
        if stamp.seconds.is_none_or(|seconds| seconds == 0) {
            stamp.seconds = part.seconds.or(stamp.seconds);
        }
        stamp.zone = stamp.zone.or(part.zone);
    }
}
