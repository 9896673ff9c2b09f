//! A document's pages as the sheets of a workbook, laid out as on paper, each reading in a cell of its own.
//!
//! Everything is first placed by its distances from the left. The edges that result become the sheet's columns.

use super::{
    cell::{Cell, CellContent, GridEntry, TableRow},
    document::{Block, Document},
    strips,
    style::{Align, BODY, GRID_LABEL, RED, SMALL, Style, WIDTH},
};
use chrono::Datelike;
use rust_xlsxwriter::{
    DocProperties, ExcelDateTime, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError,
};
use std::collections::BTreeSet;

/// A sheet is drawn this much larger than the page, and printed to fit.
const SCALE: f32 = 1.3;
/// Excel's tallest row is 409 points.
const TALLEST_ROW: f32 = 300.0;
const LONGEST_NAME: usize = 31;
const BARRED_FROM_NAMES: [char; 8] = ['[', ']', ':', '*', '?', '/', '\\', '\''];
/// Excel's code for the paper.
const A4: u8 = 9;
const RED_RGB: u32 = 0xA80D0D;
const SHADE_RGB: u32 = 0xEDEDED;

const READINGS_ACROSS: usize = 10;
const READING: Style = BODY.sized(6.2).centred();
/// The width that a reading's text is wrapped to, and the least height that it is given.
const READING_WIDTH: f32 = 19.0;
const READING_HEIGHT: f32 = 9.0;

/// A sheet to each page that the document begins. Figures are left out.
pub fn workbook(document: &Document) -> Result<Vec<u8>, XlsxError> {
    let day = document.dated;
    let made = ExcelDateTime::from_ymd(day.year() as u16, day.month() as u8, day.day() as u8)?;
    let mut workbook = Workbook::new();
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&made));

    let pages = document.blocks.chunk_by(|_, next| !matches!(next, Block::Page(_)));
    for (blocks, number) in pages.zip(1..) {
        let sheet = workbook.add_worksheet().set_name(sheet_name(number, blocks))?;
        SheetPlan::of(document, blocks).write(sheet)?;
    }
    workbook.save_to_buffer()
}

fn sheet_name(number: usize, blocks: &[Block]) -> String {
    let Some(Block::Page(title)) = blocks.first() else { return String::new() };
    format!("{number} {title}").replace(BARRED_FROM_NAMES, " ").chars().take(LONGEST_NAME).collect()
}

/// A merged range: between two distances from the left, and from one row to another.
struct MergedRange {
    edges: [i32; 2],
    rows: [u32; 2],
    text: String,
    format: Format,
    /// True if it is written as a number where it is one.
    is_reading: bool,
}

impl MergedRange {
    fn new(edges: [f32; 2], rows: [u32; 2], text: &str, format: Format) -> MergedRange {
        // Edges that nearly meet are made one, so that there are no slivers of columns.
        let edges = edges.map(|x| (x / 2.0).round() as i32 * 2);
        MergedRange { edges, rows, text: text.to_owned(), format, is_reading: false }
    }

    /// None for anything but a reading that is a plain number.
    fn number(&self) -> Option<f64> {
        let is_plain = self.is_reading && self.text.bytes().all(|byte| byte.is_ascii_digit() || b".-".contains(&byte));
        if is_plain { self.text.parse().ok() } else { None }
    }

    /// Shows a number with the places that it was written with.
    fn number_format(&self) -> Format {
        let code = match self.text.split_once('.') {
            Some((_, digits)) => format!("0.{}", "0".repeat(digits.len())),
            None => "0".to_owned(),
        };
        self.format.clone().set_num_format(code)
    }

    /// `all_edges` are those of the sheet's columns, in order.
    fn write(&self, sheet: &mut Worksheet, all_edges: &[i32]) -> Result<(), XlsxError> {
        let [top, bottom] = self.rows;
        let [first, end] = self.edges.map(|edge| all_edges.partition_point(|other| *other < edge) as u16);
        if end > first + 1 || bottom > top {
            sheet.merge_range(top, first, bottom, end - 1, "", &self.format)?;
        }
        match self.number() {
            Some(number) => sheet.write_number_with_format(top, first, number, &self.number_format())?,
            None => sheet.write_string_with_format(top, first, &self.text, &self.format)?,
        };
        Ok(())
    }
}

/// One sheet, before it has columns.
#[derive(Default)]
struct SheetPlan {
    row_heights: Vec<f32>,
    ranges: Vec<MergedRange>,
}

impl SheetPlan {
    fn of(document: &Document, blocks: &[Block]) -> SheetPlan {
        let mut plan = SheetPlan::default();
        let project = document.project.as_deref().unwrap_or_default();
        let stamp = document.stamp.as_deref().unwrap_or_default();
        plan.line(&format!("{project}  {stamp}"), BODY.bold());

        for block in blocks {
            match block {
                Block::Text(text, style) | Block::Heading(text, style) => plan.line(text, *style),
                Block::Table { header, rows } => {
                    for row in header.iter().chain(rows) {
                        plan.row(row);
                    }
                }
                Block::Page(_) | Block::Figure { .. } | Block::Space(_) => {}
            }
        }

        if let Some(checkpoint) = &document.checkpoint {
            plan.line(&document.say(t!("report.checkpoint", checkpoint)), SMALL);
        }
        plan.line(&document.say(t!("report.working_copy")), SMALL);
        plan
    }

    fn next_row(&self) -> u32 {
        self.row_heights.len() as u32
    }

    /// Text from margin to margin.
    fn line(&mut self, text: &str, style: Style) {
        let row = self.next_row();
        let height = strips::height(&strips::text(text, style, 0.0, WIDTH)) + 3.0;
        self.row_heights.push(height.min(TALLEST_ROW));
        self.ranges.push(MergedRange::new([0.0, WIDTH], [row, row], text, format(style)));
    }

    fn row(&mut self, row: &TableRow) {
        let top = self.next_row();
        self.row_heights.extend(row_heights(row));
        let bottom = self.next_row() - 1;

        let mut left = 0.0;
        for (cell, width) in row.sized_cells() {
            match grid(cell) {
                Some(entries) => self.readings(entries, left, width / READINGS_ACROSS as f32, top),
                None => self.words(cell, [left, left + width], [top, bottom]),
            }
            left += width;
        }
    }

    /// A cell's texts, a line to each, in the style of the first.
    fn words(&mut self, cell: &Cell, edges: [f32; 2], rows: [u32; 2]) {
        let mut lines = Vec::new();
        let mut first_style = None;
        for content in &cell.contents {
            if let CellContent::Text(text, style) = content
                && !text.is_empty()
            {
                lines.push(text.as_str());
                first_style.get_or_insert(*style);
            }
        }
        let mut format = format(first_style.unwrap_or(BODY)).set_border(FormatBorder::Thin);
        if cell.shaded {
            format = format.set_background_color(SHADE_RGB);
        }
        self.ranges.push(MergedRange::new(edges, rows, &lines.join("\n"), format));
    }

    /// Each value over its label. Blanks fill out the last row.
    fn readings(&mut self, entries: &[GridEntry], left: f32, step: f32, top: u32) {
        let blank = GridEntry::default();
        for at in 0..entries.len().next_multiple_of(READINGS_ACROSS) {
            let entry = entries.get(at).unwrap_or(&blank);
            let column = at % READINGS_ACROSS;
            let edges = [column, column + 1].map(|nth| left + nth as f32 * step);
            let row = top + (at / READINGS_ACROSS * 2) as u32;

            let style = if entry.boxed { READING.alarming() } else { READING };
            let value =
                MergedRange::new(edges, [row; 2], &entry.value, sided(style).set_border_top(FormatBorder::Thin));
            self.ranges.push(MergedRange { is_reading: true, ..value });

            let label_format = sided(GRID_LABEL).set_border_bottom(FormatBorder::Thin);
            self.ranges.push(MergedRange::new(edges, [row + 1; 2], &entry.label, label_format));
        }
    }

    fn write(&self, sheet: &mut Worksheet) -> Result<(), XlsxError> {
        sheet.set_paper_size(A4).set_print_fit_to_pages(1, 0).set_screen_gridlines(false).set_footer("&C&P / &N");

        let edges: BTreeSet<i32> = self.ranges.iter().flat_map(|range| range.edges).collect();
        let edges: Vec<i32> = edges.into_iter().collect();
        for (pair, column) in edges.windows(2).zip(0..) {
            // Four pixels to three points.
            let pixels = (pair[1] - pair[0]) as f32 * SCALE * 4.0 / 3.0;
            sheet.set_column_width_pixels(column, pixels.round() as u32)?;
        }
        for (height, row) in self.row_heights.iter().zip(0..) {
            sheet.set_row_height(row, height * SCALE)?;
        }
        for range in &self.ranges {
            range.write(sheet, &edges)?;
        }
        Ok(())
    }
}

/// The heights of the sheet's rows that one row of a table takes: two to each ten readings, and enough for its words.
fn row_heights(row: &TableRow) -> Vec<f32> {
    let mut heights = Vec::new();
    let mut tallest_words = strips::LEAST_CELL_HEIGHT;
    for (cell, width) in row.sized_cells() {
        let Some(entries) = grid(cell) else {
            tallest_words = tallest_words.max(strips::height(&strips::of_cell(&cell.contents, width)));
            continue;
        };
        for ten in entries.chunks(READINGS_ACROSS) {
            heights.push(ten.iter().map(|entry| reading_height(&entry.value, READING)).fold(0.0, f32::max));
            heights.push(ten.iter().map(|entry| reading_height(&entry.label, GRID_LABEL)).fold(0.0, f32::max));
        }
    }

    let needed = tallest_words + 2.0 * strips::PADDING;
    heights.resize(heights.len().max((needed / TALLEST_ROW).ceil() as usize), 0.0);
    let spare = (needed - heights.iter().sum::<f32>()).max(0.0) / heights.len() as f32;
    heights.into_iter().map(|height| height + spare).collect()
}

fn reading_height(text: &str, style: Style) -> f32 {
    strips::height(&strips::text(text, style, 0.0, READING_WIDTH)).clamp(READING_HEIGHT, TALLEST_ROW) + 2.0
}

fn grid(cell: &Cell) -> Option<&[GridEntry]> {
    cell.contents.iter().find_map(|content| match content {
        CellContent::Grid(entries) => Some(entries.as_slice()),
        _ => None,
    })
}

fn format(style: Style) -> Format {
    let align = if style.align == Align::Centre { FormatAlign::Center } else { FormatAlign::Left };
    let mut format = Format::new()
        .set_font_size((style.size * SCALE).round() - 1.0)
        .set_text_wrap()
        .set_align(align)
        .set_align(FormatAlign::VerticalCenter);
    if style.bold {
        format = format.set_bold();
    }
    if style.ink == RED {
        format = format.set_font_color(RED_RGB);
    }
    format
}

/// With a border to its left and right.
fn sided(style: Style) -> Format {
    format(style).set_border_left(FormatBorder::Thin).set_border_right(FormatBorder::Thin)
}
