//! The rows that a site writes down, and the files that it makes of them.

use crate::{
    intake::Input,
    model::{Col, Word, ledger::Kind},
};
use chrono::{NaiveDateTime, TimeDelta};
use std::collections::BTreeSet;

/// On the site's own clocks.
pub type Time = NaiveDateTime;

pub fn hours(count: i64) -> TimeDelta {
    TimeDelta::hours(count)
}

pub fn days(count: i64) -> TimeDelta {
    TimeDelta::days(count)
}

/// How one site writes its ledgers.
#[derive(Default)]
pub struct Habits {
    /// The ledgers whose times are written as dates alone.
    pub bare_dates: Vec<Kind>,
    /// True if the laboratory gives the breaking loads of cubes and beams, and not their strengths.
    pub gives_loads: bool,
    /// What the design is entered under: `*` for the project, or a design set. None if it is entered for each lot.
    pub shared_design: Option<&'static str>,
}

#[derive(Clone)]
pub struct Row {
    pub kind: Kind,
    /// True once it has been imported.
    pub is_entered: bool,
    cells: Vec<(Col, String)>,
    times: Vec<(Col, Time)>,
}

impl Row {
    pub fn new(kind: Kind) -> Row {
        Row { kind, is_entered: false, cells: Vec::new(), times: Vec::new() }
    }

    pub fn with(mut self, column: Col, cell: impl ToString) -> Row {
        self.set(column, cell);
        self
    }

    pub fn dated(mut self, column: Col, time: Time) -> Row {
        self.set_time(column, time);
        self
    }

    /// A new row that says the same.
    pub fn again(&self) -> Row {
        Row { is_entered: false, ..self.clone() }
    }

    pub fn set(&mut self, column: Col, cell: impl ToString) {
        self.clear(column);
        self.cells.push((column, cell.to_string()));
    }

    pub fn set_time(&mut self, column: Col, time: Time) {
        self.clear(column);
        self.times.push((column, time));
    }

    pub fn clear(&mut self, column: Col) {
        self.cells.retain(|(own, _)| *own != column);
        self.times.retain(|(own, _)| *own != column);
    }

    /// Empty for a blank.
    pub fn text(&self, column: Col) -> &str {
        self.cells.iter().find(|(own, _)| *own == column).map_or("", |(_, cell)| cell)
    }

    pub fn number(&self, column: Col) -> f64 {
        self.text(column).parse().unwrap()
    }

    pub fn time(&self, column: Col) -> Option<Time> {
        self.times.iter().find(|(own, _)| *own == column).map(|(_, time)| *time)
    }

    pub fn times(&self) -> impl Iterator<Item = Time> {
        self.times.iter().map(|(_, time)| *time)
    }

    pub fn move_by(&mut self, delta: TimeDelta) {
        for (_, time) in &mut self.times {
            *time += delta;
        }
    }

    /// Whether the cell is this id, or a list that has it.
    pub fn names(&self, column: Col, id: &str) -> bool {
        self.text(column).split(';').any(|one| one == id)
    }

    /// Whether it is a row of this ledger on this lot or delivery.
    pub fn is_of(&self, kind: Kind, subject: &str) -> bool {
        self.kind == kind && (self.names(Col::Lot, subject) || self.names(Col::Delivery, subject))
    }

    fn written(&self, habits: &Habits) -> Row {
        let mut row = self.clone();
        for (column, time) in &self.times {
            let is_a_day = [Col::MadeOn, Col::ReceivedOn, Col::CalibratedOn, Col::DueOn].contains(column);
            if is_a_day || habits.bare_dates.contains(&self.kind) {
                row.set(*column, time.date());
            } else {
                row.set(*column, time);
            }
        }

        // A cube's face is 10,000 mm², and a beam's b·h² ÷ L is 3,333 mm².
        let kn_per_mpa = match self.text(Col::Test) {
            "compressive" => 10.0,
            "flexural" => 10.0 / 3.0,
            _ => return row,
        };
        if habits.gives_loads && !self.text(Col::Value).is_empty() {
            row.clear(Col::Value);
            row.set(Col::LoadKn, format!("{:.2}", self.number(Col::Value) * kn_per_mpa));
        }
        row
    }
}

/// A CSV file for each ledger that has any of these rows.
pub fn files(rows: &[&Row], habits: &Habits) -> Vec<Input> {
    let mut files = Vec::new();
    for &kind in Kind::ALL {
        let rows: Vec<Row> = rows.iter().filter(|row| row.kind == kind).map(|row| row.written(habits)).collect();
        if !rows.is_empty() {
            files.push(Input::held(&format!("{}.csv", kind.id()), csv(&rows).into_bytes()));
        }
    }
    files
}

fn csv(rows: &[Row]) -> String {
    let mut columns: BTreeSet<Col> = rows.iter().flat_map(|row| &row.cells).map(|(column, _)| *column).collect();
    if rows[0].kind == Kind::Specimens && !columns.contains(&Col::LoadKn) {
        columns.insert(Col::Value);
    }
    let mut lines = vec![Vec::from_iter(columns.iter().map(|column| column.name())).join(",")];
    for row in rows {
        lines.push(Vec::from_iter(columns.iter().map(|column| row.text(*column))).join(","));
    }
    lines.join("\n") + "\n"
}
