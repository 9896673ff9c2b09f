//! What only a whole column can settle: the order of day and month, and the decimal mark.
//!
//! Each costs a pass over the sheet, which is made only when a cell turns out to need it.

use super::{
    DecimalMark, Ledger, number,
    time::{self, DateOrder, Day},
};
use crate::model::{
    Col,
    ledger::{ColumnType, Kind},
};
use chrono::{Datelike, NaiveDate};

/// A log's dates are never this many days apart from one row to the next; with day and month swapped, they are.
const MONTH_DAYS: i64 = 27;

impl Ledger {
    fn each_cell(&self, wanted: impl Fn(Col, Option<ColumnType>) -> bool, mut visit: impl FnMut(&str, bool)) {
        let kind = self.kind();
        let holds = |column| kind.position(column).map(|at| kind.columns()[at].holds);
        let fields = self
            .header
            .plan
            .fields
            .iter()
            .filter(|field| field.column.is_some_and(|column| wanted(column, holds(column))));
        let indexes: Vec<usize> = fields.map(|field| field.index).collect();
        // Whatever stops this pass stops the main one too, which reports it.
        let _ = self.sheet.each(self.header.last_row(), |line, _| {
            indexes.iter().for_each(|index| visit(line.own(*index), line.mark(*index).numeric));
            Ok(())
        });
    }

    /// None if the sheet has both marks, or could have either.
    pub(super) fn decimal_mark(&self) -> Option<DecimalMark> {
        let (mut point, mut comma) = (false, false);
        self.each_cell(
            |_, holds| matches!(holds, Some(ColumnType::Number(..) | ColumnType::Reading)),
            |text, numeric| match number::parse(text).filter(|_| !numeric).and_then(number::Numeral::evidence) {
                Some(DecimalMark::Point) => point = true,
                Some(DecimalMark::Comma) => comma = true,
                None => {}
            },
        );
        match (point, comma) {
            (true, true) => None,
            (false, true) => Some(DecimalMark::Comma),
            // Semicolons separate where commas are decimal marks, but not only there.
            (false, false) if self.sheet.separator() == Some(';') => None,
            _ => Some(DecimalMark::Point),
        }
    }

    /// None if more than one order is plausible.
    pub(super) fn date_order(&self, this_year: i32) -> Option<DateOrder> {
        let headings: String = self.header.plan.fields.iter().map(|field| field.heading.text.to_lowercase()).collect();
        let stated = [
            ("dd/mm", DateOrder::Dmy),
            ("dd.mm", DateOrder::Dmy),
            ("dd-mm", DateOrder::Dmy),
            ("yy-mm", DateOrder::Ymd),
            ("yy/mm", DateOrder::Ymd),
            ("mm/dd", DateOrder::Mdy),
        ];
        if let Some((_, order)) = stated.iter().find(|(pattern, _)| headings.contains(pattern)) {
            return Some(*order);
        }
        let mut days: Vec<Day> = Vec::new();
        self.each_cell(
            |column, holds| column == Col::Date || matches!(holds, Some(ColumnType::Time | ColumnType::Date)),
            |text, _| days.extend(time::parse(text).and_then(|stamp| stamp.day).filter(|day| days.last() != Some(day))),
        );
        let read =
            |order: DateOrder| Some((order, days.iter().map(|day| day.in_order(order)).collect::<Option<Vec<_>>>()?));
        let mut orders: Vec<(DateOrder, Vec<NaiveDate>)> = DateOrder::ALL.into_iter().filter_map(read).collect();
        let mut narrow_to = |plausible: &dyn Fn(DateOrder, &[NaiveDate]) -> bool| {
            if orders.iter().any(|(order, dates)| plausible(*order, dates)) {
                orders.retain(|(order, dates)| plausible(*order, dates));
            }
        };
        // With a two-digit year, the year could stand at either end. The older standard is of 2015.
        narrow_to(&|_, dates| dates.iter().all(|date| (2015..=this_year + 1).contains(&date.year())));
        narrow_to(&|_, dates| dates.windows(2).all(|pair| (pair[1] - pair[0]).num_days().abs() < 365));
        if self.kind() == Kind::Curing {
            narrow_to(&|_, dates| dates.windows(2).all(|pair| (pair[1] - pair[0]).num_days().abs() < MONTH_DAYS));
        }
        let (order, dates) = orders.first()?;
        orders.iter().all(|(_, other)| other == dates).then_some(*order)
    }
}
