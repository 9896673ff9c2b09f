//! Which of a log's columns give its time: those that hold times, and among several, those whose headings say so.

use super::cues::{names_devices, names_probes, names_the_hour};
use crate::{
    intake::{
        layout::{block::CellShape, field::Field, reason::ColumnReason},
        parse::time::{self, Stamp},
    },
    model::Col,
};

/// The channels of one scan are stamped within so many seconds of one another.
const SCAN_SECONDS: i64 = 60;
/// A computer's count of seconds has so many digits at least.
const EPOCH_DIGITS: usize = 10;

pub(super) fn find(fields: &mut [Field]) {
    if fields.iter().all(|field| field.contents.cells.is_empty()) {
        return;
    }
    let has_plain_times = fields.iter().any(holds_times);
    for field in fields.iter_mut() {
        hold_name_against_contents(field, has_plain_times);
    }

    let mut clock = Clock::default();
    for column in [Some(Col::At), Some(Col::Date), None] {
        for at in 0..fields.len() {
            let field = &fields[at];
            let is_unnamed = holds_times(field) || (!has_plain_times && holds_epochs(field));
            let is_judged = matches!(field.reason, ColumnReason::OtherTime | ColumnReason::WhichTime);
            if field.column == column && !is_judged && (column.is_some() || is_unnamed) {
                clock.consider(fields, at);
            }
        }
    }
    if let (Some(day), None) = (clock.day, clock.time_of_day) {
        find_hours(fields, day);
    }
}

/// Beside the bare dates in the field at `day`, marks each column that could count the hours. One is taken for the
/// time if it is headed so, and rises through each day.
fn find_hours(fields: &mut [Field], day: usize) {
    let days = fields[day].contents.cells.clone();
    let mut is_found = false;
    for field in fields {
        let Some(hours) = field.contents.cells.iter().map(|text| time::hour(text)).collect::<Option<Vec<_>>>() else {
            continue;
        };
        field.may_count_hours = true;
        let mut within_a_day = (1..hours.len().min(days.len())).filter(|row| days[*row] == days[row - 1]).peekable();
        let rises =
            within_a_day.peek().is_some() && within_a_day.all(|row| hours[row].seconds > hours[row - 1].seconds);
        if !is_found && rises && hours.len() == days.len() && names_the_hour(&field.heading.text) {
            field.read_as(Col::At, ColumnReason::HoldsTimes);
            is_found = true;
        }
    }
}

/// Times are not what another name says, and a time that counts from the start is not the clock's.
fn hold_name_against_contents(field: &mut Field, has_plain_times: bool) {
    let is_time = field.is(Col::At) || field.is(Col::Date);
    let is_elapsed = |text: &str| time::parse(text).is_none();
    if is_time && has_plain_times && field.contents.shape == CellShape::Number && field.contents.mostly(is_elapsed) {
        field.set_aside(ColumnReason::OtherTime);
    } else if !is_time && field.column.is_some() && holds_times(field) {
        field.set_aside(ColumnReason::UnknownHeading);
    }
}

/// An id such as `1-2-10` could be a date, so under a heading for ids only a clock time counts.
fn holds_times(field: &Field) -> bool {
    let heading = &field.heading.text;
    let is_named = field.column.is_some_and(|column| !matches!(column, Col::At | Col::Date));
    let may_be_ids = is_named || names_probes(heading) || names_devices(heading);
    field.contents.shape == CellShape::Time
        && !field.is(Col::Lot)
        && (!may_be_ids || field.contents.mostly(|text| text.contains(':')))
}

fn holds_epochs(field: &Field) -> bool {
    let is_epoch = |text: &str| text.len() >= EPOCH_DIGITS && time::parse(text).is_some_and(|at| at.day.is_some());
    field.contents.mostly(is_epoch) && field.contents.cells.first() != field.contents.cells.last()
}

/// The places of the fields that give the day and the clock time, as far as they have been found.
#[derive(Default)]
struct Clock {
    day: Option<usize>,
    time_of_day: Option<usize>,
}

impl Clock {
    fn is_whole(&self) -> bool {
        self.day.is_some() && self.time_of_day.is_some()
    }

    /// Takes the field for what it adds. One that adds nothing is set aside, or asked about.
    fn consider(&mut self, fields: &mut [Field], at: usize) {
        let field = &fields[at];
        let has_day = field.gives_day();
        let has_clock = field.contents.stamps().any(|stamp| stamp.seconds.is_some_and(|seconds| seconds > 0));
        let adds_day = has_day && self.day.is_none();
        // A daily log's midnights are its times, and another column's instants do not complete them.
        let has_midnights = |at: usize| fields[at].is(Col::At) && fields[at].contents.mostly(|text| text.contains(':'));
        let adds_clock = has_clock && self.time_of_day.is_none() && !(has_day && self.day.is_some_and(has_midnights));
        if adds_day {
            self.day = Some(at);
        }
        if adds_clock {
            self.time_of_day = Some(at);
        }

        let is_named = field.column.is_some();
        if adds_day || adds_clock {
            if !is_named {
                fields[at].read_as(Col::At, ColumnReason::HoldsTimes);
            }
            return;
        }
        match self.time_of_day.filter(|_| has_clock) {
            Some(first) if is_named && fields[first].contents.cells == field.contents.cells => {}
            Some(first) if is_rival(fields, first, at) => fields[at].set_aside(ColumnReason::WhichTime),
            Some(_) => fields[at].set_aside(ColumnReason::OtherTime),
            None if is_named && !self.is_whole() => {}
            None => fields[at].set_aside(ColumnReason::OtherTime),
        }
    }
}

/// Whether a second column of times may be the one that counts: for the whole row, since the first is not named
/// either; or for the readings after it, as where two tables stand side by side.
fn is_rival(fields: &[Field], first: usize, second: usize) -> bool {
    let has_numbers = |between: &[Field]| between.iter().any(|field| field.contents.shape == CellShape::Number);
    let is_alike =
        fields[second].column.is_some() || fields[second].heading.is_numbered() || !fields[second].is_headed();
    let is_side_by_side =
        first < second && is_alike && has_numbers(&fields[first + 1..second]) && has_numbers(&fields[second + 1..]);
    let are_both_unnamed =
        fields[first].reason == ColumnReason::HoldsTimes && fields[first].gives_day() == fields[second].gives_day();

    let differ = |(one, other): (Stamp, Stamp)| {
        let apart = (one.seconds.unwrap_or(0) - other.seconds.unwrap_or(0)).abs();
        apart > SCAN_SECONDS || one.day.zip(other.day).is_some_and(|(one, other)| one != other)
    };
    let pairs: Vec<_> = fields[first].contents.stamps().zip(fields[second].contents.stamps()).collect();
    let mostly_differ = pairs.iter().filter(|pair| differ(**pair)).count() * 2 > pairs.len();
    (is_side_by_side || are_both_unnamed) && mostly_differ
}
