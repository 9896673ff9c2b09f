//! Content as strips: the lines that it may be broken between.

use super::{
    cell::{CellContent, GridEntry},
    fonts,
    shape::{Area, Shape},
    style::{Align, FINE, GRID_LABEL, LIGHT_GREY, Pen, RED, Style},
};
use crate::model::wrap::wrap;

/// Between a cell's edge and its text.
pub(super) const PADDING: f32 = 3.0;
/// What an empty cell's contents are taken to need.
pub(super) const LEAST_CELL_HEIGHT: f32 = 10.0;
/// The height of a line, in ems.
const LEADING: f32 = 1.32;

const GRID_VALUE: Style = FINE.centred();
const GRID_RULE: Pen = Pen::solid(0.3, LIGHT_GREY);
/// How many entries a grid may have to a row, in order of preference. Failing these, it has one.
const GRID_COLUMNS: [usize; 4] = [10, 5, 3, 2];
/// The type gives way before the form's ten to a row does: a column need have only this share of its widest entry.
const SQUEEZE: f32 = 0.84;
/// A value's type shrinks to no less than this share of its size.
const LEAST_SCALE: f32 = 0.8;
/// A label may wrap on to about this many lines before it asks for a wider column.
const LABEL_LINES: f32 = 1.8;
/// The room that an entry wants beside its text, both sides together.
const ENTRY_MARGIN: f32 = 1.5;
/// Between a column's edge and its text.
const ENTRY_INSET: f32 = 0.7;
/// Over and under an entry's text.
const ENTRY_PADDING: f32 = 1.5;
/// An entry that has a row to itself and is taller than this may run over a page, like any other text.
const TALLEST_ENTRY: f32 = 200.0;

/// Shapes that stay on one page, placed from the strip's own top left.
#[derive(Clone)]
pub struct Strip {
    pub height: f32,
    pub shapes: Vec<Shape>,
}

/// The height of the strips together.
pub fn height(strips: &[Strip]) -> f32 {
    strips.iter().map(|strip| strip.height).sum()
}

/// The strips' shapes, one strip under another from this corner.
pub fn stacked(strips: impl IntoIterator<Item = Strip>, left: f32, mut top: f32) -> impl Iterator<Item = Shape> {
    strips.into_iter().flat_map(move |strip| {
        let y = top;
        top += strip.height;
        strip.shapes.into_iter().map(move |shape| shape.moved(left, y))
    })
}

/// Lines of text between `left` and `left + room`. Empty text has none.
pub fn text(text: &str, style: Style, left: f32, room: f32) -> Vec<Strip> {
    if text.is_empty() {
        return Vec::new();
    }
    let x = match style.align {
        Align::Left => left,
        Align::Centre => left + room / 2.0,
        Align::Right => left + room,
    };
    let strip =
        |text| Strip { height: style.size * LEADING, shapes: vec![Shape::Text { x, y: style.size, text, style }] };
    wrap(text, room / style.size, fonts::width).into_iter().map(strip).collect()
}

/// A cell's contents, in a cell of this width.
pub(super) fn of_cell(contents: &[CellContent], width: f32) -> Vec<Strip> {
    let mut strips = Vec::new();
    for content in contents {
        match content {
            CellContent::Text(words, style) => strips.extend(text(words, *style, PADDING, width - 2.0 * PADDING)),
            CellContent::Grid(entries) => strips.extend(Grid::fitting(entries, width).strips(entries)),
            CellContent::Space(height) => strips.push(Strip { height: *height, shapes: Vec::new() }),
        }
    }
    strips
}

/// The columns and the type that suit a grid's entries.
struct Grid {
    width: f32,
    columns: usize,
    column_width: f32,
    value_style: Style,
}

impl Grid {
    fn fitting(entries: &[GridEntry], width: f32) -> Grid {
        let widest = entries.iter().map(Grid::width_wanted).fold(0.0, f32::max);
        let columns = GRID_COLUMNS.into_iter().find(|count| width / *count as f32 >= widest * SQUEEZE).unwrap_or(1);
        let column_width = width / columns as f32;

        // A little more than both insets, so that a value that just fits is not wrapped.
        let room = column_width - 1.6;
        let scale = (room / (widest - ENTRY_MARGIN).max(1.0)).clamp(LEAST_SCALE, 1.0);
        Grid { width, columns, column_width, value_style: GRID_VALUE.sized(GRID_VALUE.size * scale) }
    }

    fn width_wanted(entry: &GridEntry) -> f32 {
        let value = fonts::measure(&entry.value, GRID_VALUE.size);
        let label = fonts::measure(&entry.label, GRID_LABEL.size) / LABEL_LINES;
        value.max(label) + ENTRY_MARGIN
    }

    fn left_of(&self, column: usize) -> f32 {
        column as f32 * self.column_width
    }

    /// A strip to each row of entries.
    fn strips(&self, entries: &[GridEntry]) -> Vec<Strip> {
        let mut strips = Vec::new();
        for (row, entries) in entries.chunks(self.columns).enumerate() {
            let stacks: Vec<Vec<Strip>> = entries.iter().enumerate().map(|(at, entry)| self.lines(at, entry)).collect();
            let height = stacks.iter().map(|stack| height(stack)).fold(0.0, f32::max) + 2.0 * ENTRY_PADDING;
            if self.columns == 1 && height > TALLEST_ENTRY {
                strips.extend(stacks.concat());
                continue;
            }

            let mut shapes = self.rules(row, entries.len(), height);
            for (column, (stack, entry)) in stacks.into_iter().zip(entries).enumerate() {
                if entry.boxed {
                    shapes.push(self.red_box(column, height));
                }
                shapes.extend(stacked(stack, 0.0, ENTRY_PADDING));
            }
            strips.push(Strip { height, shapes });
        }
        strips
    }

    /// An entry's value, over its label.
    fn lines(&self, column: usize, entry: &GridEntry) -> Vec<Strip> {
        let left = self.left_of(column) + ENTRY_INSET;
        let room = self.column_width - 2.0 * ENTRY_INSET;
        let style = if entry.boxed { self.value_style.alarming() } else { self.value_style };
        let mut lines = text(&entry.value, style, left, room);
        lines.extend(text(&entry.label, GRID_LABEL, left, room));
        lines
    }

    /// The lines that part a row's `count` entries from each other and from the row above.
    fn rules(&self, row: usize, count: usize, height: f32) -> Vec<Shape> {
        let mut rules = Vec::new();
        for column in 1..self.columns.min(count + 1) {
            let x = self.left_of(column);
            rules.push(Shape::line((x, 0.0), (x, height), GRID_RULE));
        }
        if row > 0 {
            rules.push(Shape::line((0.0, 0.0), (self.width, 0.0), GRID_RULE));
        }
        rules
    }

    fn red_box(&self, column: usize, height: f32) -> Shape {
        let area = Area { x: self.left_of(column) + 0.5, y: 0.5, width: self.column_width - 1.0, height: height - 1.0 };
        Shape::frame(area, Pen::solid(1.0, RED))
    }
}
