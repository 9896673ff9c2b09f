//! A calculation sheet: its result first, then the inputs, the working and the curves.

mod plot;

pub use plot::{Plot, PlotTrace, Stroke};

use crate::{
    error::Result,
    model::{Lang, Text},
    report::{
        context::PrintContext,
        forms::signing::SIGNATURE_ROOM,
        page::{
            cell::{Cell, CellContent, TableRow},
            document::{Document, OVER_HEADING},
            pdf,
            printed::Printed,
            style::{BODY, COMPACT, HEADING, SMALL},
        },
    },
};

/// A table of plain text, under a heading.
#[derive(Clone, Default)]
pub struct Table {
    pub heading: Text,
    /// Each column's share of the width, and its title.
    pub columns: Vec<(f32, Text)>,
    pub rows: Vec<Vec<Text>>,
}

/// One step of the working.
pub enum WorkingBlock {
    Table(Table),
    /// Side by side, under a heading.
    Plots(Text, Vec<Plot>),
}

/// Everything that a sheet says, in the order printed.
#[derive(Default)]
pub struct CalculationSheet {
    pub title: Text,
    /// The clauses or papers that it follows.
    pub basis: Text,
    /// What it is about, as labels with their values.
    pub facts: Vec<(Text, Text)>,
    pub conclusion: Text,
    /// True if the conclusion is bad news.
    pub adverse: bool,
    pub results: Vec<Table>,
    pub warnings: Vec<Text>,
    pub working: Vec<WorkingBlock>,
    /// What was assumed, and where the printed formulas were departed from.
    pub notes: Vec<Text>,
}

/// `context` is the project's, where the sheet draws on its record or is to be kept in it.
pub fn print(sheet: &CalculationSheet, lang: Lang, context: Option<&PrintContext>) -> Result<Printed> {
    let mut document = blank_document(&sheet.title, lang, context);
    document.page(&sheet.title, &sheet.title, &sheet.basis);
    if !sheet.facts.is_empty() {
        document.facts(&sheet.facts);
        document.space(6.0);
    }

    write_conclusion(&mut document, sheet);
    for table in &sheet.results {
        write_table(&mut document, table);
    }
    write_numbered(&mut document, t!("analysis.warnings"), &sheet.warnings);

    for part in &sheet.working {
        match part {
            WorkingBlock::Table(table) => write_table(&mut document, table),
            WorkingBlock::Plots(heading, plots) => {
                document.space(OVER_HEADING);
                document.blocks.push(plot::figure(heading, plots, lang));
            }
        }
    }
    write_numbered(&mut document, t!("analysis.notes"), &sheet.notes);

    document.space(10.0);
    write_signatures(&mut document);
    pdf::print(&document)
}

/// A sheet of no project has no record to be dated by, so it is dated by the clock.
fn blank_document(title: &Text, lang: Lang, context: Option<&PrintContext>) -> Document {
    Document {
        lang,
        title: title.get(lang).to_owned(),
        project: context.map(|context| context.project.name.clone()),
        stamp: None,
        logo: context.and_then(|context| context.template.logo.clone()),
        checkpoint: context.map(|context| context.checkpoint.to_string()),
        dated: context.map_or_else(|| chrono::Utc::now().fixed_offset(), |context| context.dated),
        blocks: Vec::new(),
    }
}

fn write_conclusion(document: &mut Document, sheet: &CalculationSheet) {
    let style = if sheet.adverse { HEADING.alarming() } else { HEADING };
    let conclusion = Cell::new([
        document.content(&sheet.conclusion, style),
        CellContent::Space(2.0),
        document.content(t!("analysis.no_verdict"), SMALL.sized(COMPACT.size)),
    ]);
    document.rows([TableRow::new([conclusion])]);
}

fn write_table(document: &mut Document, table: &Table) {
    let mut rows: Vec<Vec<Cell>> = Vec::new();
    for texts in &table.rows {
        rows.push(texts.iter().map(|text| document.cell(text, COMPACT)).collect());
    }
    document.heading(&table.heading);
    document.table(&table.columns, rows);
}

/// Nothing is added where there are no lines.
fn write_numbered(document: &mut Document, heading: Text, lines: &[Text]) {
    if lines.is_empty() {
        return;
    }
    document.heading(heading);
    for (line, number) in lines.iter().zip(1..) {
        document.paragraph(format!("{number}. {}", line.get(document.lang)), BODY);
        document.space(1.5);
    }
}

fn write_signatures(document: &mut Document) {
    let mut cells = Vec::new();
    for role in [t!("analysis.calculated_by"), t!("analysis.checked_by"), t!("analysis.signed_on")] {
        cells.push(document.label(role));
        cells.push(Cell::blank(SIGNATURE_ROOM).wide(2.0));
    }
    document.rows([TableRow::new(cells)]);
}
