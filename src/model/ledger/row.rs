//! One row of a ledger, as text in its stored form.

use super::{Col, Column, ColumnType, Kind};
use crate::model::{Party, RecordId, Text, Word};

/// One row of a ledger in its stored form: ids of words, plain decimals, RFC 3339 times.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub kind: Kind,
    /// In the order of `kind.columns()`. A blank is `None`.
    pub cells: Vec<Option<String>>,
}

impl Row {
    pub fn blank(kind: Kind) -> Row {
        Row { kind, cells: vec![None; kind.columns().len()] }
    }

    /// None for a blank, and for a column that this ledger does not have.
    pub fn get(&self, column: Col) -> Option<&str> {
        self.cells[self.kind.position(column)?].as_deref()
    }

    /// A cell that is never blank, or that may be read as empty text.
    pub fn text(&self, column: Col) -> &str {
        self.get(column).unwrap_or_default()
    }

    /// Whether it is one of the supervisor's spot checks.
    pub fn is_spot_check(&self) -> bool {
        self.get(Col::Party) == Some(Party::Supervisor.id())
    }

    /// The ids in a cell that lists several.
    pub fn ids(&self, column: Col) -> impl Iterator<Item = &str> {
        self.text(column).split(';').filter(|id| !id.is_empty())
    }

    pub fn set(&mut self, column: Col, value: impl ToString) {
        self.put(column, value.to_string());
    }

    /// As `set`, without a copy. The ledger must have the column.
    pub fn put(&mut self, column: Col, value: String) {
        debug_assert!(self.kind.has(column), "{:?} has no column {column}", self.kind);
        if let Some(position) = self.kind.position(column) {
            self.cells[position] = Some(value);
        }
    }

    /// Blanks a cell, and returns what it held.
    pub fn clear(&mut self, column: Col) -> Option<String> {
        self.cells[self.kind.position(column)?].take()
    }

    /// Each cell with its column.
    pub fn columns(&self) -> impl Iterator<Item = (&'static Column, Option<&str>)> {
        self.kind.columns().iter().zip(self.cells.iter().map(Option::as_deref))
    }

    /// The cells that tell this row from another, with their columns.
    pub fn identity(&self) -> impl Iterator<Item = (Col, Option<&str>)> {
        self.columns().filter(|(column, _)| column.identifies).map(|(column, cell)| (column.name, cell))
    }

    /// What a message calls it: `D1 stud.height P3`.
    pub fn label(&self) -> String {
        self.identity().filter_map(|(_, cell)| cell).collect::<Vec<_>>().join(" ")
    }

    /// The cells that its label leaves out: `value 39, design 35`.
    pub fn contents(&self) -> Text {
        let mut said = Vec::new();
        for (column, cell) in self.columns() {
            if let Some(cell) = cell
                && !column.identifies
                && column.holds != ColumnType::Ordinal
            {
                said.push(Text::join([self.kind.heading(column.name), Text::same(cell)], " ", " "));
            }
        }
        Text::list(said)
    }

    /// What differs in `new`: `value: 39 → 36`.
    pub fn changes(&self, new: &Row) -> Text {
        let mut changes = Vec::new();
        for ((column, old), (_, new)) in self.columns().zip(new.columns()) {
            if old != new && column.holds != ColumnType::Ordinal {
                let change = format!("{} → {}", old.unwrap_or("—"), new.unwrap_or("—"));
                changes.push(Text::labelled(self.kind.heading(column.name), change));
            }
        }
        Text::clauses(changes)
    }
}

/// A row as the database holds it.
#[derive(Clone, Debug)]
pub struct Stored {
    pub record: RecordId,
    /// The first record of its line of corrections, which keeps its place in the order recorded.
    pub original: RecordId,
    /// The same, unless this record filled in its blanks, as a test does those of a specimen that was cast.
    pub since: RecordId,
    pub entry: i64,
    pub recorded_at: String,
    pub in_force: bool,
    pub row: Row,
}
