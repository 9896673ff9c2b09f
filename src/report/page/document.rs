//! What a document is made of, before it has pages.

use super::{
    cell::{Cell, CellContent, TableRow},
    picture::Picture,
    shape::Shape,
    style::{BODY, COMPACT, HEADING, SMALL, Style, WIDTH},
};
use crate::model::{Lang, Moment, sha256, text::Phrase};
use std::sync::Arc;

/// The width of a shaded label beside its value.
pub const LABEL_WIDTH: f32 = 88.0;
/// The space over a heading.
pub const OVER_HEADING: f32 = 9.0;
/// The program that a file says it was made by.
pub(super) const PRODUCER: &str = "uhpc-qc";

const TITLE: Style = BODY.sized(15.0).bold().centred();
const SUBTITLE: Style = SMALL.sized(8.5).centred();

#[derive(Clone, Debug)]
pub enum Block {
    /// Begins a page, which has this name in the bookmarks.
    Page(String),
    Text(String, Style),
    /// As text, but never the last thing on its page.
    Heading(String, Style),
    /// The header is repeated on every page that the rows run on to.
    Table {
        header: Option<TableRow>,
        rows: Vec<TableRow>,
    },
    /// Shapes that stay together, placed from the block's own top left.
    Figure {
        height: f32,
        shapes: Vec<Shape>,
    },
    /// Room of this height, unless it falls at the top of a page.
    Space(f32),
}

pub struct Document {
    pub lang: Lang,
    /// At the head of every page, on the right.
    pub title: String,
    /// The project's name, on the left. None for a document of no project.
    pub project: Option<String>,
    /// Between them: a draft, accepted, or a reprint. None where that does not arise.
    pub stamp: Option<String>,
    pub logo: Option<Arc<Picture>>,
    /// The state of the record that it shows. None for a document of no project.
    pub checkpoint: Option<String>,
    /// The time of the record's last entry, so that the same records give the same bytes.
    pub dated: Moment,
    pub blocks: Vec<Block>,
}

/// Pieces in the document's language.
impl Document {
    pub fn say(&self, text: impl Phrase) -> String {
        text.phrase(self.lang)
    }

    pub fn content(&self, text: impl Phrase, style: Style) -> CellContent {
        CellContent::Text(self.say(text), style)
    }

    pub fn cell(&self, text: impl Phrase, style: Style) -> Cell {
        Cell::new([self.content(text, style)])
    }

    /// A shaded cell that names a column or the value beside it.
    pub fn label(&self, text: impl Phrase) -> Cell {
        self.cell(text, COMPACT.centred()).shaded()
    }
}

/// Adding blocks at the end.
impl Document {
    /// Begins a page, under a title.
    pub fn page(&mut self, bookmark: impl Phrase, title: impl Phrase, subtitle: impl Phrase) {
        self.blocks.push(Block::Page(self.say(bookmark)));
        self.blocks.push(Block::Heading(self.say(title), TITLE));
        self.blocks.push(Block::Heading(self.say(subtitle), SUBTITLE));
        self.space(6.0);
    }

    pub fn heading(&mut self, text: impl Phrase) {
        self.space(OVER_HEADING);
        self.blocks.push(Block::Heading(self.say(text), HEADING));
        self.space(2.0);
    }

    pub fn paragraph(&mut self, text: impl Phrase, style: Style) {
        self.blocks.push(Block::Text(self.say(text), style));
    }

    pub fn space(&mut self, height: f32) {
        self.blocks.push(Block::Space(height));
    }

    /// A table with no header.
    pub fn rows(&mut self, rows: impl IntoIterator<Item = TableRow>) {
        self.blocks.push(Block::Table { header: None, rows: rows.into_iter().collect() });
    }

    /// A table whose rows have set their own widths. Each of `columns` is a share of the width, and a title.
    pub fn headed_rows<P: Phrase>(&mut self, columns: &[(f32, P)], rows: Vec<TableRow>) {
        let header = TableRow::new(columns.iter().map(|(width, title)| self.label(title).wide(*width)));
        self.blocks.push(Block::Table { header: Some(header), rows });
    }

    /// A table whose cells take the widths of their columns.
    pub fn table<P: Phrase>(&mut self, columns: &[(f32, P)], rows: Vec<impl IntoIterator<Item = Cell>>) {
        let widths: Vec<f32> = columns.iter().map(|(width, _)| *width).collect();
        let rows = rows.into_iter().map(|cells| TableRow::in_columns(&widths, cells)).collect();
        self.headed_rows(columns, rows);
    }

    /// A table of plain text, under a heading. Nothing is added where there are no rows.
    pub fn listing<P: Phrase, const N: usize>(
        &mut self,
        heading: impl Phrase,
        columns: &[(f32, P); N],
        rows: impl IntoIterator<Item = [P; N]>,
    ) {
        let rows: Vec<[Cell; N]> = rows.into_iter().map(|row| row.map(|text| self.cell(text, COMPACT))).collect();
        if !rows.is_empty() {
            self.heading(heading);
            self.table(columns, rows);
        }
    }

    /// Labels with their values, two pairs to a row.
    pub fn facts<P: Phrase>(&mut self, facts: &[(P, P)]) {
        let mut rows = Vec::new();
        for pairs in facts.chunks(2) {
            let value_width = WIDTH / pairs.len() as f32 - LABEL_WIDTH;
            let mut cells = Vec::new();
            for (label, value) in pairs {
                cells.push(self.label(label).wide(LABEL_WIDTH));
                cells.push(self.cell(value, BODY).wide(value_width));
            }
            rows.push(TableRow::new(cells));
        }
        self.rows(rows);
    }
}

/// What a PDF says of itself.
impl Document {
    pub(super) fn pdf_subject(&self) -> &str {
        self.checkpoint.as_deref().unwrap_or_default()
    }

    /// 32 hex digits, which owe nothing to the clock.
    pub(super) fn pdf_id(&self) -> String {
        sha256([self.pdf_subject(), &self.title].concat().as_bytes())[..32].to_owned()
    }
}
