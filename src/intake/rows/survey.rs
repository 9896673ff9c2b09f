//! The order of day, month and year, which only a whole column can show; and the pass over a sheet that any survey is.

use super::ledger::Ledger;
use crate::{
    intake::{
        parse::time::{self, DateOrder, Day},
        source::SheetLine,
    },
    model::{
        Col,
        ledger::{ColumnType, Kind},
    },
};
use chrono::{Datelike, NaiveDate, Utc};

/// A log's dates are never this many days apart from one row to the next; with day and month swapped, they are.
const MONTH_DAYS: i64 = 27;
/// Nor are any ledger's dates this many days apart.
const YEAR_DAYS: i64 = 365;
/// The year of the older standard. No record is from before it.
const FIRST_YEAR: i32 = 2015;
/// The patterns by which a heading can state its order. The first that is found decides.
const STATED_ORDERS: [(&str, DateOrder); 8] = [
    ("dd/mm", DateOrder::Dmy),
    ("dd.mm", DateOrder::Dmy),
    ("dd-mm", DateOrder::Dmy),
    ("yy-mm", DateOrder::Ymd),
    ("yy/mm", DateOrder::Ymd),
    ("yy.mm", DateOrder::Ymd),
    ("mm/dd", DateOrder::Mdy),
    ("mm-dd", DateOrder::Mdy),
];

/// The order of the sheet's dates. None if no order fits them all, or if plausible orders give different dates.
pub(super) fn date_order(ledger: &Ledger) -> Option<DateOrder> {
    let days = days(ledger);
    let mut readings: Vec<_> = DateOrder::ALL.into_iter().filter_map(|order| DatesInOrder::of(&days, order)).collect();
    let names_months = days.iter().any(|day| matches!(day, Day::AroundMonth(_)));
    if let Some(stated) = stated_order(ledger, names_months) {
        prefer(&mut readings, |reading| reading.order == stated);
    }

    // With a two-digit year, the year could stand at either end. A log that runs on from day to day shows which.
    if ledger.kind() == Kind::Curing {
        prefer(&mut readings, |reading| reading.steps_less_than(2));
    }
    prefer(&mut readings, |reading| reading.is_between(FIRST_YEAR, Utc::now().year() + 1));
    prefer(&mut readings, |reading| reading.steps_less_than(YEAR_DAYS));
    if ledger.kind() == Kind::Curing {
        prefer(&mut readings, |reading| reading.steps_less_than(MONTH_DAYS));
        let named = dates_in_preamble(ledger);
        prefer(&mut readings, |reading| reading.dates.iter().any(|date| named.contains(date)));
    }

    let first = readings.first()?;
    readings.iter().all(|other| other.dates == first.dates).then_some(first.order)
}

/// The order that the header states, or else the preamble. Where the sheet `names_months`, a pattern in figures is
/// that of the dates before a spreadsheet rewrote them.
fn stated_order(ledger: &Ledger, names_months: bool) -> Option<DateOrder> {
    let header = &ledger.header;
    let headings = header.lines.iter().flat_map(SheetLine::texts).collect::<Vec<_>>().join(" ");
    [headings, header.preamble.text()].into_iter().find_map(|text| {
        let text = text.to_lowercase();
        if names_months && !text.contains("mmm") {
            return None;
        }
        STATED_ORDERS.iter().find(|(pattern, _)| text.contains(pattern)).map(|(_, order)| *order)
    })
}

/// The dates that the preamble gives in a form that can be read only one way.
fn dates_in_preamble(ledger: &Ledger) -> Vec<NaiveDate> {
    let text = ledger.header.preamble.text();
    let words = text
        .split(|c: char| c.is_whitespace() || ":,;=T".contains(c))
        .filter(|word| word.contains(['-', '/', '.', '年']));
    let known = |word| match time::parse(word)?.day? {
        Day::Known(date) => Some(date),
        Day::Unordered(_) | Day::AroundMonth(_) => None,
    };
    words.filter_map(known).collect()
}

/// A sheet's dates as they are in one order.
struct DatesInOrder {
    order: DateOrder,
    dates: Vec<NaiveDate>,
}

impl DatesInOrder {
    /// None if any day is no date in that order.
    fn of(days: &[Day], order: DateOrder) -> Option<DatesInOrder> {
        let dates = days.iter().map(|day| day.in_order(order)).collect::<Option<_>>()?;
        Some(DatesInOrder { order, dates })
    }

    fn is_between(&self, first_year: i32, last_year: i32) -> bool {
        self.dates.iter().all(|date| (first_year..=last_year).contains(&date.year()))
    }

    fn steps_less_than(&self, days: i64) -> bool {
        self.dates.windows(2).all(|pair| (pair[1] - pair[0]).num_days().abs() < days)
    }
}

/// Keeps the plausible readings, unless none is.
fn prefer(readings: &mut Vec<DatesInOrder>, is_plausible: impl Fn(&DatesInOrder) -> bool) {
    if readings.iter().any(&is_plausible) {
        readings.retain(is_plausible);
    }
}

/// The sheet's days as they are read, with each run of one day as one.
fn days(ledger: &Ledger) -> Vec<Day> {
    let indexes = indexes_holding(ledger, |holds| matches!(holds, ColumnType::Time | ColumnType::Date));
    let mut days = Vec::new();
    visit_lines(ledger, |line| {
        for day in indexes.iter().filter_map(|index| time::parse(line.own(*index))?.day) {
            if days.last() != Some(&day) {
                days.push(day);
            }
        }
    });
    days
}

/// The indexes of the fields whose cells are of a wanted type.
pub(super) fn indexes_holding(ledger: &Ledger, is_wanted: impl Fn(ColumnType) -> bool) -> Vec<usize> {
    let kind = ledger.kind();
    let holds = |column| match column {
        Col::Date => Some(ColumnType::Date),
        _ => kind.position(column).map(|position| kind.columns()[position].holds),
    };
    let fields = ledger.plan().fields.iter();
    fields.filter(|field| field.column.and_then(holds).is_some_and(&is_wanted)).map(|field| field.index).collect()
}

/// Visits the lines below the header, but for a last one that may have been cut in its first cell.
pub(super) fn visit_lines(ledger: &Ledger, mut visit: impl FnMut(&SheetLine)) {
    // Whatever stops this pass stops the main one too, which reports it.
    let _ = ledger.sheet.visit_below(ledger.header.last_row, |line, _| {
        if !line.lacks_line_end || line.cells.len() > 1 {
            visit(line);
        }
        Ok(())
    });
}
