//! What only the whole of a log shows of the columns that nothing has explained: whether one splits its rows into
//! series, and so names the sensor; and whether one that held no temperature in its first rows holds some later.
//!
//! A log with no such column is not surveyed.

use super::{ledger::Ledger, survey};
use crate::{
    intake::{
        layout::{self, CellShape, ColumnReason, Contents, Field, Options, RowQuantities},
        parse::time::{self, DateOrder},
        source::SheetLine,
    },
    model::{Col, ledger::Kind, vocabulary},
};
use chrono::{Datelike, NaiveDate};
use std::collections::HashMap;

/// A column with more values than these names no sensors.
const MOST_SERIES: usize = 2000;
/// So many columns are tried, alone and in pairs.
const MOST_CANDIDATES: usize = 6;
/// A column explains the rows that go back in time if it leaves no more than one in so many of them.
const LEFT_OVER: u64 = 10;
const SECONDS_IN_DAY: i64 = 86_400;

/// Surveys a log, and amends its plan by what is found.
pub(super) fn settle(ledger: &mut Ledger, options: &Options) {
    if ledger.kind() != Kind::Curing {
        return;
    }
    let Some(survey) = Survey::of(ledger, options) else { return };
    let is_named_otherwise = options.sensor.is_some() || ledger.header.serial().is_some();
    let found = survey.naming_columns(&ledger.plan().fields);

    let fields = &mut ledger.header.plan.fields;
    for (index, text) in survey.late_temperatures {
        fields[index].reason = ColumnReason::MayBeTemperature;
        fields[index].contents = Contents { cells: [text].into(), shape: CellShape::Number };
    }
    match found {
        Some(Naming::Sure(indexes)) => {
            for index in indexes {
                let column = fields[index].column.unwrap_or(Col::Sensor);
                fields[index].read_as(column, ColumnReason::SplitsRows);
            }
        }
        Some(Naming::Doubtful(index)) => fields[index].set_aside(ColumnReason::MaySplitRows),
        None => {}
    }
    // One probe's name, such as "1", tells less than the logger's.
    if is_named_otherwise && survey.given.spans.len() <= 1 {
        for field in fields.iter_mut().filter(|field| field.reason == ColumnReason::NamesSensors) {
            field.set_aside(ColumnReason::HoldsText);
        }
    }
}

/// The columns that name the sensors, by index.
enum Naming {
    Sure(Vec<usize>),
    Doubtful(usize),
}

/// The rows, parted into series by their cells in some columns.
#[derive(Default)]
struct Split {
    /// Those that are tried, besides the lot's and the sensor's.
    columns: Vec<usize>,
    /// The earliest and latest second of each series so far.
    spans: HashMap<String, (i64, i64)>,
    /// How many rows fall within the span that their series had already.
    overlapping: u64,
    /// How many rows are of another series than the row before.
    changes: u64,
    last: String,
}

impl Split {
    fn add(&mut self, series: &str, second: i64) {
        match self.spans.get_mut(series) {
            Some((earliest, latest)) => {
                self.overlapping += u64::from((*earliest..=*latest).contains(&second));
                *earliest = second.min(*earliest);
                *latest = second.max(*latest);
            }
            None => {
                self.spans.insert(series.to_owned(), (second, second));
            }
        }
        if self.last != series {
            self.changes += 1;
            series.clone_into(&mut self.last);
        }
    }
}

struct Survey {
    /// How many rows have a time and a reading.
    rows: u64,
    /// False while every row's time is a bare date.
    has_times_of_day: bool,
    /// By the lot and the sensor alone.
    given: Split,
    /// By those and one more column, and then by those and two.
    tried: Vec<Split>,
    /// The indexes of the columns that had no temperatures at first, and then could have, each with that cell.
    late_temperatures: Vec<(usize, String)>,
}

impl Survey {
    /// None if there is nothing to find out.
    fn of(ledger: &Ledger, options: &Options) -> Option<Survey> {
        let fields = &ledger.plan().fields;
        let indexes = |is_such: &dyn Fn(&Field) -> bool| -> Vec<usize> {
            fields.iter().filter(|field| is_such(field)).map(|field| field.index).collect()
        };
        let mut watched = indexes(&|field| field.reason == ColumnReason::NoTemperatures && !is_far_out(field));
        let tried = splits_to_try(indexes(&may_name_sensors), fields);
        let has_found_names = fields.iter().any(|field| field.reason == ColumnReason::NamesSensors);
        if watched.is_empty() && tried.is_empty() && !has_found_names {
            return None;
        }

        let given = indexes(&|field| field.is(Col::Lot) || field.is(Col::Sensor));
        let readings: Vec<&Field> = fields.iter().filter(|field| field.is(Col::TemperatureC)).collect();
        let mut quantities = RowQuantities::default();
        let mut clock = RowClock::new(ledger, options, !tried.is_empty());
        let mut survey =
            Survey { rows: 0, has_times_of_day: false, given: Split::default(), tried, late_temperatures: Vec::new() };
        let mut naming: Vec<usize> = survey.tried.iter().map(|split| split.columns[0]).chain(given.clone()).collect();
        naming.sort_unstable();
        naming.dedup();
        // By the column's index. A blank cell is the one above.
        let mut names = vec![String::new(); fields.len()];
        survey::visit_lines(ledger, |line| {
            let Some(second) = clock.second(line) else { return };
            if let Some(at) = watched.iter().position(|index| layout::may_be_a_temperature(line.get(*index))) {
                let index = watched.remove(at);
                survey.late_temperatures.push((index, line.get(index).to_owned()));
            }
            for &index in naming.iter().filter(|index| !line.get(**index).is_empty()) {
                line.get(index).clone_into(&mut names[index]);
            }
            let has_temperature = |field: &&Field| {
                line.get(field.index).contains(char::is_numeric) && quantities.of(field, fields, line).0 == field.column
            };
            if readings.is_empty() || readings.iter().any(has_temperature) {
                survey.add(&given, &names, second);
            }
        });
        Some(survey)
    }

    /// Adds a row, whose cells are `names`. `given` lists the columns of its lot and its sensor.
    fn add(&mut self, given: &[usize], names: &[String], second: i64) {
        let mut series = String::new();
        let extend = |series: &mut String, columns: &[usize]| {
            series.extend(columns.iter().flat_map(|index| [names[*index].as_str(), "\n"]));
        };
        extend(&mut series, given);
        self.rows += 1;
        self.has_times_of_day |= second % SECONDS_IN_DAY != 0;
        self.given.add(&series, second);

        let given_length = series.len();
        for split in &mut self.tried {
            series.truncate(given_length);
            extend(&mut series, &split.columns);
            split.add(&series, second);
        }
        let most = MOST_SERIES.max(self.given.spans.len() * 2);
        self.tried.retain(|split| split.spans.len() <= most);
    }

    /// The fewest columns that put the rows in order of time; or else one whose values take turns.
    fn naming_columns(&self, fields: &[Field]) -> Option<Naming> {
        let parts_rows = |split: &&Split| split.spans.len() > self.given.spans.len();
        let splits = || self.tried.iter().filter(parts_rows);
        if let Some(split) = splits().find(|split| self.is_put_in_order_by(split, fields)) {
            // Beside bare dates, a column of numbers is as likely to count the hours.
            let may_count_hours = |index: &usize| {
                let field = &fields[*index];
                let is_numbers = field.contents.shape == CellShape::Number;
                !self.has_times_of_day && is_numbers && !layout::names_devices(&field.heading.text)
            };
            return Some(match split.columns.iter().copied().find(may_count_hours) {
                Some(index) => Naming::Doubtful(index),
                None => Naming::Sure(split.columns.clone()),
            });
        }

        let mut doubtful = None;
        for split in splits() {
            let [index] = split.columns[..] else { continue };
            let field = &fields[index];
            let turns = split.changes.saturating_sub(self.given.changes.max(split.spans.len() as u64));
            let is_text = field.column.is_none() && field.contents.shape == CellShape::Word;
            if turns == 0 || field.column.is_some() {
                continue;
            } else if layout::names_devices(&field.heading.text) {
                return Some(Naming::Sure(vec![index]));
            } else if is_text && split.changes * 2 > self.rows && self.rows >= 2 * split.spans.len() as u64 {
                let is_every_row = split.changes * 10 >= self.rows * 9 && self.given.spans.len() == 1;
                if is_every_row {
                    return Some(Naming::Sure(vec![index]));
                }
                doubtful = doubtful.or((self.given.spans.len() == 1).then_some(Naming::Doubtful(index)));
            }
        }
        doubtful
    }

    fn is_put_in_order_by(&self, split: &Split, fields: &[Field]) -> bool {
        let overlapping = self.given.overlapping;
        let are_all = |is_such: &dyn Fn(&Field) -> bool| split.columns.iter().all(|index| is_such(&fields[*index]));
        let is_headed_so = are_all(&|field| layout::names_devices(&field.heading.text));
        let is_text =
            are_all(&|field| field.contents.shape == CellShape::Word || layout::names_devices(&field.heading.text));

        // Any column with a value to each row would do it, and a clock that is put back once proves nothing.
        let has_long_series = self.rows >= 2 * split.spans.len() as u64;
        let is_ample = overlapping * if is_text { 50 } else { 4 } >= self.rows;
        overlapping > 0
            && split.overlapping * LEFT_OVER <= overlapping
            && (is_headed_so || (has_long_series && is_ample))
    }
}

/// Whether a column has words or whole numbers on most rows, and is not known to be anything else.
fn may_name_sensors(field: &Field) -> bool {
    use ColumnReason::*;
    let is_unexplained =
        matches!(field.reason, HoldsText | CountsRows | NoTemperatures | MayBeTemperature | NamesQuantities);
    let is_serial = field.reason == NotAReading && layout::names_devices(&field.heading.text);
    let is_state =
        |text: &String| ["yes_no", "logger_fault"].iter().any(|group| vocabulary::recognise(group, text).is_some());
    let is_instrument = field.is(Col::Instrument) && !field.is_mapped();
    ((field.column.is_none() && (is_unexplained || is_serial)) || is_instrument)
        && !field.contents.cells.is_empty()
        && (field.contents.shape != CellShape::Number || field.contents.has_no_fractions())
        && !field.contents.cells.iter().any(|text| text.len() > 1 && is_state(text))
}

/// Whether the column's first numbers are beyond any thermometer's range, so that it is some other quantity.
fn is_far_out(field: &Field) -> bool {
    let first = field.contents.cells.first();
    field.contents.cells.iter().filter(|text| Some(*text) != first).any(|text| text.len() > 2 && !text.starts_with('0'))
}

/// Each of the likeliest columns alone, and then each pair of them.
fn splits_to_try(mut candidates: Vec<usize>, fields: &[Field]) -> Vec<Split> {
    let unlikeliness =
        |field: &Field| (!layout::names_devices(&field.heading.text), field.contents.shape != CellShape::Word);
    candidates.sort_by_key(|index| unlikeliness(&fields[*index]));
    candidates.truncate(MOST_CANDIDATES);

    let mut sets: Vec<Vec<usize>> = candidates.iter().map(|index| vec![*index]).collect();
    for (at, one) in candidates.iter().enumerate() {
        sets.extend(candidates[at + 1..].iter().map(|other| vec![*one, *other]));
    }
    sets.into_iter().map(|columns| Split { columns, ..Split::default() }).collect()
}

/// Puts each row on one scale of seconds. Only their order matters, so zones are not looked at.
struct RowClock<'a> {
    fields: Vec<&'a Field>,
    order: DateOrder,
    last_date: Option<NaiveDate>,
}

impl<'a> RowClock<'a> {
    /// The order of day and month is surveyed only if it `matters`.
    fn new(ledger: &'a Ledger, options: &Options, matters: bool) -> RowClock<'a> {
        let plan = ledger.plan();
        let times = || plan.of(Col::At).chain(plan.of(Col::Date));
        let is_unordered = |text: &String| {
            time::parse(text).and_then(|at| at.day).is_some_and(|day| !matches!(day, time::Day::Known(_)))
        };
        let needs_order = matters && times().any(|field| field.contents.cells.iter().any(is_unordered));
        let order = options.date_order.or_else(|| if needs_order { survey::date_order(ledger) } else { None });
        RowClock { fields: times().collect(), order: order.unwrap_or(DateOrder::Dmy), last_date: None }
    }

    /// None for a line that has no time.
    fn second(&mut self, line: &SheetLine) -> Option<i64> {
        let mut seconds = None;
        let mut date = None;
        for stamp in self.fields.iter().filter_map(|field| field.stamp(line.get(field.index))) {
            seconds = seconds.filter(|seconds| *seconds > 0).or(stamp.seconds).or(Some(0));
            let in_any_order =
                |day: time::Day| day.in_order(self.order).or(day.readings().next().map(|(_, date)| date));
            date = date.or(stamp.day.and_then(in_any_order));
        }
        self.last_date = date.or(self.last_date);
        Some(i64::from(self.last_date?.num_days_from_ce()) * SECONDS_IN_DAY + seconds?)
    }
}
