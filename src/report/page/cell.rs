//! The rows and cells of a table.

use super::style::{Style, WIDTH};

/// One reading in a form's grid.
#[derive(Clone, Debug, Default)]
pub struct GridEntry {
    pub value: String,
    /// Its location, group or batch.
    pub label: String,
    /// True if it does not conform.
    pub boxed: bool,
}

/// One of the things that a cell holds, each under the one before.
#[derive(Clone, Debug)]
pub enum CellContent {
    Text(String, Style),
    /// Ten to a row, or fewer where they are wide.
    Grid(Vec<GridEntry>),
    /// Room of this height.
    Space(f32),
}

#[derive(Clone, Debug)]
pub struct Cell {
    /// Its share of the row's width. Cells share equally unless they are made `wide`.
    pub width: f32,
    pub contents: Vec<CellContent>,
    pub shaded: bool,
}

impl Cell {
    pub fn new(contents: impl IntoIterator<Item = CellContent>) -> Cell {
        Cell { width: 1.0, contents: contents.into_iter().collect(), shaded: false }
    }

    /// Room to write in by hand.
    pub fn blank(height: f32) -> Cell {
        Cell::new([CellContent::Space(height)])
    }

    /// With `content` under what it has.
    pub fn and(mut self, content: CellContent) -> Cell {
        self.contents.push(content);
        self
    }

    pub fn wide(self, width: f32) -> Cell {
        Cell { width, ..self }
    }

    pub fn shaded(self) -> Cell {
        Cell { shaded: true, ..self }
    }
}

/// A row of cells, which is stretched from margin to margin.
#[derive(Clone, Debug)]
pub struct TableRow {
    pub cells: Vec<Cell>,
    /// True if it stays on the page of the row before it.
    pub attached: bool,
}

impl TableRow {
    pub fn new(cells: impl IntoIterator<Item = Cell>) -> TableRow {
        TableRow { cells: cells.into_iter().collect(), attached: false }
    }

    /// A row whose cells take these widths, in order.
    pub fn in_columns(widths: &[f32], cells: impl IntoIterator<Item = Cell>) -> TableRow {
        TableRow::new(cells.into_iter().zip(widths).map(|(cell, width)| cell.wide(*width)))
    }

    pub fn attached(self) -> TableRow {
        TableRow { attached: true, ..self }
    }

    /// Each cell with its width in points.
    pub(super) fn sized_cells(&self) -> impl Iterator<Item = (&Cell, f32)> {
        let scale = WIDTH / self.cells.iter().map(|cell| cell.width).sum::<f32>();
        self.cells.iter().map(move |cell| (cell, cell.width * scale))
    }
}
