//! What only a whole column can show: the decimal mark, and the order of day and month. Each is a pass over the sheet.

use super::ledger::Ledger;
use crate::{
    intake::{
        parse::{
            number::{self, DecimalMark, Numeral},
            time::{self, DateOrder, Day},
        },
        source::SheetLine,
    },
    model::{
        Col,
        ledger::{ColumnType, Kind},
    },
};
use chrono::{Datelike, NaiveDate};

/// A log's dates are never this many days apart from one row to the next; with day and month swapped, they are.
const MONTH_DAYS: i64 = 27;
/// Nor are any ledger's dates this many days apart.
const YEAR_DAYS: i64 = 365;
/// The year of the older standard. No record is from before it.
const FIRST_YEAR: i32 = 2015;
/// The patterns by which a heading can state its order. The first that is found decides.
const STATED_ORDERS: [(&str, DateOrder); 6] = [
    ("dd/mm", DateOrder::Dmy),
    ("dd.mm", DateOrder::Dmy),
    ("dd-mm", DateOrder::Dmy),
    ("yy-mm", DateOrder::Ymd),
    ("yy/mm", DateOrder::Ymd),
    ("mm/dd", DateOrder::Mdy),
];

/// The sheet's decimal mark. None if it has both marks, or could have either.
pub(super) fn decimal_mark(ledger: &Ledger) -> Option<DecimalMark> {
    let indexes = indexes_holding(ledger, |holds| matches!(holds, ColumnType::Number(..) | ColumnType::Reading));
    let mut has_point = false;
    let mut has_comma = false;
    visit_cells(ledger, &indexes, |line, index| {
        if !line.mark(index).numeric {
            let evidence = number::parse(line.own(index)).and_then(Numeral::evidence);
            has_point |= evidence == Some(DecimalMark::Point);
            has_comma |= evidence == Some(DecimalMark::Comma);
        }
    });

    match (has_point, has_comma) {
        (true, true) => None,
        (false, true) => Some(DecimalMark::Comma),
        // Semicolons separate where commas are decimal marks, but not only there.
        (false, false) if ledger.sheet.separator() == Some(';') => None,
        _ => Some(DecimalMark::Point),
    }
}

/// The order of the sheet's dates. None if no order fits them all, or if plausible orders give different dates.
pub(super) fn date_order(ledger: &Ledger, this_year: i32) -> Option<DateOrder> {
    let headings: String = ledger.plan().fields.iter().map(|field| field.heading.text.to_lowercase()).collect();
    if let Some((_, order)) = STATED_ORDERS.iter().find(|(pattern, _)| headings.contains(pattern)) {
        return Some(*order);
    }

    let days = days(ledger);
    let mut readings: Vec<_> = DateOrder::ALL.into_iter().filter_map(|order| DatesInOrder::of(&days, order)).collect();
    // With a two-digit year, the year could stand at either end.
    prefer(&mut readings, |reading| reading.is_between(FIRST_YEAR, this_year + 1));
    prefer(&mut readings, |reading| reading.steps_less_than(YEAR_DAYS));
    if ledger.kind() == Kind::Curing {
        prefer(&mut readings, |reading| reading.steps_less_than(MONTH_DAYS));
    }

    let first = readings.first()?;
    readings.iter().all(|other| other.dates == first.dates).then_some(first.order)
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
    visit_cells(ledger, &indexes, |line, index| {
        if let Some(day) = time::parse(line.own(index)).and_then(|stamp| stamp.day)
            && days.last() != Some(&day)
        {
            days.push(day);
        }
    });
    days
}

/// The indexes of the fields whose cells are of a wanted type.
fn indexes_holding(ledger: &Ledger, is_wanted: impl Fn(ColumnType) -> bool) -> Vec<usize> {
    let kind = ledger.kind();
    let holds = |column| match column {
        Col::Date => Some(ColumnType::Date),
        _ => kind.position(column).map(|position| kind.columns()[position].holds),
    };
    let fields = ledger.plan().fields.iter();
    fields.filter(|field| field.column.and_then(holds).is_some_and(&is_wanted)).map(|field| field.index).collect()
}

fn visit_cells(ledger: &Ledger, indexes: &[usize], mut visit: impl FnMut(&SheetLine, usize)) {
    // Whatever stops this pass stops the main one too, which reports it.
    let _ = ledger.sheet.visit_below(ledger.header.last_row(), |line, _| {
        for index in indexes {
            visit(line, *index);
        }
        Ok(())
    });
}
