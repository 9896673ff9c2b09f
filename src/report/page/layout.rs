//! Blocks on to pages. Whatever does not fit runs on to the next; nothing is clipped.

use super::{
    cell::TableRow,
    document::{Block, Document},
    margins::{self, Head},
    shape::{Area, Shape},
    strips::{self, PADDING, Strip},
    style::{BORDER, MARGIN, PAGE_HEIGHT, SHADE, Style, WIDTH},
};

/// Where the body of a page ends.
const BOTTOM: f32 = PAGE_HEIGHT - 50.0;
/// A row may overrun the bottom by this much rather than be broken.
const OVERRUN: f32 = 0.5;
/// A row that is taller than this is broken over the page rather than moved whole to the next.
const MOVED_WHOLE: f32 = 220.0;
/// The room that such a row wants for its first part.
const FIRST_PART: f32 = 70.0;
/// The room that a heading wants under it.
const UNDER_HEADING: f32 = 48.0;

#[derive(Default)]
pub struct Page {
    pub shapes: Vec<Shape>,
    /// None for a page that only carries on from the one before.
    pub bookmark: Option<String>,
}

/// The pages without their feet, which need the count of them all.
pub fn pages(document: &Document) -> Vec<Page> {
    let mut flow = Flow::new(margins::head(document));
    for (at, block) in document.blocks.iter().enumerate() {
        match block {
            Block::Page(bookmark) => {
                flow.turn();
                flow.page.bookmark = Some(bookmark.clone());
            }
            Block::Text(text, style) => flow.text(text, *style, 0.0),
            Block::Heading(text, style) => {
                let under = room_under_heading(*style, &document.blocks[at + 1..]);
                flow.text(text, *style, style.size + under);
            }
            Block::Table { header, rows } => flow.table(header.as_ref(), rows),
            Block::Figure { height, shapes } => flow.strip(Strip { height: *height, shapes: shapes.clone() }),
            Block::Space(height) => flow.space(*height),
        }
    }
    flow.turn();
    flow.finished
}

/// Gives each page its foot.
pub fn footed(document: &Document, mut pages: Vec<Page>) -> Vec<Page> {
    let count = pages.len();
    for (page, number) in pages.iter_mut().zip(1..) {
        page.shapes.extend(margins::foot(document, number, count));
    }
    pages
}

/// A figure cannot be broken, so its heading wants room for all of it.
fn room_under_heading(style: Style, following: &[Block]) -> f32 {
    match following.iter().find(|next| !matches!(next, Block::Space(_))) {
        Some(Block::Figure { height, .. }) => height + style.size,
        _ => UNDER_HEADING,
    }
}

#[derive(Clone)]
struct MeasuredCell {
    width: f32,
    shaded: bool,
    strips: Vec<Strip>,
}

impl MeasuredCell {
    /// Takes off the top as much as fits in `room`, and at least one strip.
    fn split(&mut self, room: f32) -> MeasuredCell {
        let mut used = 2.0 * PADDING;
        let mut count = 0;
        for strip in &self.strips {
            used += strip.height;
            if used > room && count > 0 {
                break;
            }
            count += 1;
        }
        MeasuredCell { width: self.width, shaded: self.shaded, strips: self.strips.drain(..count).collect() }
    }
}

/// A row with its cells broken into strips.
#[derive(Clone)]
struct MeasuredRow {
    cells: Vec<MeasuredCell>,
    attached: bool,
}

impl MeasuredRow {
    fn new(row: &TableRow) -> MeasuredRow {
        let mut cells = Vec::new();
        for (cell, width) in row.sized_cells() {
            cells.push(MeasuredCell { width, shaded: cell.shaded, strips: strips::of_cell(&cell.contents, width) });
        }
        MeasuredRow { cells, attached: row.attached }
    }

    fn height(&self) -> f32 {
        let heights = self.cells.iter().map(|cell| strips::height(&cell.strips));
        heights.fold(strips::LEAST_CELL_HEIGHT, f32::max) + 2.0 * PADDING - 1.0
    }

    fn is_empty(&self) -> bool {
        self.cells.iter().all(|cell| cell.strips.is_empty())
    }

    /// Takes off the top of each cell.
    fn split(&mut self, room: f32) -> MeasuredRow {
        MeasuredRow { cells: self.cells.iter_mut().map(|cell| cell.split(room)).collect(), attached: false }
    }

    /// The room that it needs to begin on a page, with those of the `following` rows that are attached to it.
    fn room_wanted(&self, following: &[MeasuredRow]) -> f32 {
        let attached = following.iter().take_while(|row| row.attached);
        let together = self.height() + attached.map(MeasuredRow::height).sum::<f32>();
        if together > MOVED_WHOLE { FIRST_PART } else { together }
    }
}

/// The pages so far, and how far down the last of them has been filled.
struct Flow {
    head: Head,
    finished: Vec<Page>,
    page: Page,
    y: f32,
}

impl Flow {
    fn new(head: Head) -> Flow {
        Flow { y: head.bottom, head, finished: Vec::new(), page: Page::default() }
    }

    fn is_at_top(&self) -> bool {
        self.y <= self.head.bottom
    }

    /// Begins a new page, unless nothing is on this one.
    fn turn(&mut self) {
        if !self.page.shapes.is_empty() {
            self.page.shapes.splice(0..0, self.head.shapes.iter().cloned());
            self.finished.push(std::mem::take(&mut self.page));
        }
        self.y = self.head.bottom;
    }

    /// Turns the page unless there is this much room. True if it did.
    fn make_room(&mut self, room: f32) -> bool {
        let turns = self.y + room > BOTTOM && !self.is_at_top();
        if turns {
            self.turn();
        }
        turns
    }

    fn space(&mut self, height: f32) {
        if !self.is_at_top() {
            self.y += height;
        }
    }

    fn strip(&mut self, strip: Strip) {
        self.make_room(strip.height);
        let top = self.y;
        self.y += strip.height;
        self.page.shapes.extend(strips::stacked([strip], MARGIN, top));
    }

    /// Text that begins on this page only if there is `room`.
    fn text(&mut self, text: &str, style: Style, room: f32) {
        self.make_room(room);
        for strip in strips::text(text, style, 0.0, WIDTH) {
            self.strip(strip);
        }
    }

    fn table(&mut self, header: Option<&TableRow>, rows: &[TableRow]) {
        let header = header.map(MeasuredRow::new);
        let header_height = header.as_ref().map_or(0.0, MeasuredRow::height);
        let rows: Vec<MeasuredRow> = rows.iter().map(MeasuredRow::new).collect();

        let mut rows = rows.into_iter();
        let mut is_first = true;
        while let Some(row) = rows.next() {
            let above = if is_first { header_height } else { 0.0 };
            let turned = self.make_room(row.room_wanted(rows.as_slice()) + above);
            if is_first || turned {
                self.header(header.as_ref());
            }
            self.row_over_pages(row, header.as_ref());
            is_first = false;
        }
    }

    fn header(&mut self, header: Option<&MeasuredRow>) {
        if let Some(header) = header {
            self.row(header.clone());
        }
    }

    /// Breaks a row wherever a page ends, and repeats the header after each break.
    fn row_over_pages(&mut self, mut row: MeasuredRow, header: Option<&MeasuredRow>) {
        while self.y + row.height() > BOTTOM + OVERRUN {
            self.row(row.split(BOTTOM - self.y));
            if row.is_empty() {
                return;
            }
            self.turn();
            self.header(header);
        }
        self.row(row);
    }

    fn row(&mut self, row: MeasuredRow) {
        let y = self.y;
        let height = row.height();
        let shapes = &mut self.page.shapes;

        let mut x = MARGIN;
        let mut dividers = Vec::new();
        for cell in row.cells {
            if cell.shaded {
                shapes.push(Shape::Fill(Area { x, y, width: cell.width, height }, SHADE));
            }
            let top = y + (height - strips::height(&cell.strips)) / 2.0;
            shapes.extend(strips::stacked(cell.strips, x, top));
            x += cell.width;
            dividers.push(Shape::line((x, y), (x, y + height), BORDER));
        }

        // The frame closes the last cell.
        dividers.pop();
        shapes.extend(dividers);
        shapes.push(Shape::frame(Area { x: MARGIN, y, width: WIDTH, height }, BORDER));
        self.y += height;
    }
}
