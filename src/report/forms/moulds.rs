//! Labels for the moulds of specimens, to be cut apart.

use crate::{
    error::Result,
    model::Text,
    report::{
        context::PrintContext,
        page::{
            cell::{Cell, CellContent, TableRow},
            document::{Block, Document},
            pdf,
            printed::Printed,
            shape::{Area, Shape},
            style::{BLACK, BORDER, COMPACT, HEADING, WIDTH},
        },
    },
};
use qrcode::{Color, QrCode};

const ACROSS: usize = 3;
/// So few that a code is never parted from its words.
const ROWS_TO_A_PAGE: usize = 4;
const CODE_SIDE: f32 = 66.0;
/// The white that a reader needs around a code.
const QUIET_ZONE: f32 = 9.0;
const ROOM_TO_CUT: f32 = 16.0;

/// The label of one mould.
pub struct MouldLabel {
    /// Its group, and its number in that.
    pub name: String,
    /// What its QR code holds.
    pub code: String,
    pub lines: Vec<Text>,
}

/// Each label is a code over its words.
pub fn mould_labels(context: &PrintContext, lot: &str, labels: &[MouldLabel]) -> Result<Printed> {
    let title = t!("parties.moulds_title");
    let mut document = context.document(&Text::join([&Text::same(lot), &title], " ", " "));
    for (nth, page) in labels.chunks(ACROSS * ROWS_TO_A_PAGE).enumerate() {
        if nth == 0 {
            document.page(&title, &title, lot);
        } else {
            document.blocks.push(Block::Page(document.say(&title)));
        }
        for row in page.chunks(ACROSS) {
            write_row(&mut document, row);
        }
    }
    pdf::print(&document)
}

fn write_row(document: &mut Document, labels: &[MouldLabel]) {
    let width = WIDTH / ACROSS as f32;
    let height = CODE_SIDE + 2.0 * QUIET_ZONE;
    let mut shapes = Vec::new();
    for (label, place) in labels.iter().zip(0_u8..) {
        let x = f32::from(place) * width;
        shapes.push(Shape::frame(Area { x, y: 0.0, width, height }, BORDER));
        let left = x + (width - CODE_SIDE) / 2.0;
        shapes.extend(code(&label.code).into_iter().map(|shape| shape.moved(left, QUIET_ZONE)));
    }
    document.blocks.push(Block::Figure { height, shapes });

    let mut cells = Vec::from_iter(labels.iter().map(|label| words(document, label)));
    cells.resize(ACROSS, Cell::new([]));
    document.rows([TableRow::new(cells)]);
    document.space(ROOM_TO_CUT);
}

fn words(document: &Document, label: &MouldLabel) -> Cell {
    let lines = label.lines.iter().map(|line| document.content(line, COMPACT.centred()));
    let contents: Vec<CellContent> =
        [document.content(&label.name, HEADING.centred())].into_iter().chain(lines).collect();
    Cell::new(contents)
}

/// A shape for each run of dark modules. There are none if the text is too long for a code.
fn code(text: &str) -> Vec<Shape> {
    let Ok(code) = QrCode::new(text) else { return Vec::new() };
    let side = CODE_SIDE / code.width() as f32;
    let mut shapes = Vec::new();
    for (row, modules) in code.to_colors().chunks(code.width()).enumerate() {
        let mut x = 0.0;
        for run in modules.chunk_by(|one, next| one == next) {
            let width = run.len() as f32 * side;
            if run[0] == Color::Dark {
                shapes.push(Shape::Fill(Area { x, y: row as f32 * side, width, height: side }, BLACK));
            }
            x += width;
        }
    }
    shapes
}
