//! A calculation sheet: its result first, then the inputs, the working and the curves.

mod plot;

pub use plot::{Plot, Stroke, Trace};

use crate::{
    error::Result,
    model::{Lang, Text},
    report::{
        PrintContext, Printed,
        document::{BODY, Block, Content, Document, RED, Row, SMALL},
        pdf,
    },
};

#[derive(Clone, Default)]
pub struct Table {
    pub heading: Text,
    /// Each column's share of the width, and its title.
    pub columns: Vec<(f32, Text)>,
    pub rows: Vec<Vec<Text>>,
}

pub enum Part {
    Table(Table),
    /// Side by side, under a heading.
    Plots(Text, Vec<Plot>),
}

#[derive(Default)]
pub struct Sheet {
    pub title: Text,
    /// The clauses or papers that it follows.
    pub basis: Text,
    /// What it is about.
    pub facts: Vec<(Text, Text)>,
    pub conclusion: Text,
    /// Whether the conclusion is bad news.
    pub adverse: bool,
    pub results: Vec<Table>,
    pub warnings: Vec<Text>,
    pub working: Vec<Part>,
    /// What was assumed, and where the printed formulas were departed from.
    pub notes: Vec<Text>,
}

fn table(document: &mut Document, table: &Table) {
    let row = |texts: &Vec<Text>| {
        let cells = texts.iter().zip(&table.columns);
        Row::new(cells.map(|(text, (width, _))| document.cell(*width, text, BODY.sized(7.5))))
    };
    let rows = table.rows.iter().map(row).collect();
    document.heading(&table.heading);
    document.table(table.columns.iter().map(|(width, title)| (*width, title)), rows);
}

fn numbered(document: &mut Document, heading: Text, lines: &[Text]) {
    if !lines.is_empty() {
        document.heading(heading);
    }
    for (line, number) in lines.iter().zip(1..) {
        document.paragraph(format!("{number}. {}", line.get(document.lang)), BODY);
        document.space(1.5);
    }
}

/// `issue` is the project, where the sheet draws on its record or is to be kept in it.
pub fn print(sheet: &Sheet, lang: Lang, issue: Option<&PrintContext>) -> Result<Printed> {
    let title = sheet.title.get(lang).to_owned();
    let mut document = Document {
        lang,
        running: [issue.map(|issue| issue.project.name.clone()).unwrap_or_default(), title.clone()],
        title,
        stamp: String::new(),
        logo: issue.and_then(|issue| issue.forms.logo.clone()),
        checkpoint: issue.map(|issue| issue.checkpoint.to_string()).unwrap_or_default(),
        dated: issue.map_or_else(|| chrono::Utc::now().fixed_offset(), |issue| issue.dated),
        blocks: Vec::new(),
    };
    document.page(&sheet.title, &sheet.title, &sheet.basis);
    if !sheet.facts.is_empty() {
        document.facts(&sheet.facts);
        document.space(6.0);
    }
    let strong = BODY.sized(10.0).bold();
    let conclusion = document.cell(1.0, &sheet.conclusion, if sheet.adverse { strong.inked(RED) } else { strong });
    let caveat = document.content(t!("analysis.no_verdict"), SMALL.sized(7.5));
    document.rows([Row::new([conclusion.and(Content::Space(2.0)).and(caveat)])]);
    sheet.results.iter().for_each(|results| table(&mut document, results));
    numbered(&mut document, t!("analysis.warnings"), &sheet.warnings);
    for part in &sheet.working {
        match part {
            Part::Table(working) => table(&mut document, working),
            Part::Plots(heading, plots) => {
                let figure = plot::figure(heading, plots, lang);
                document.blocks.extend([Block::Space(9.0), figure]);
            }
        }
    }
    numbered(&mut document, t!("analysis.notes"), &sheet.notes);
    document.space(10.0);
    let signers = [t!("analysis.calculated_by"), t!("analysis.checked_by"), t!("analysis.signed_on")];
    let blank = || document.cell(2.0, "", BODY).and(Content::Space(24.0));
    let signatures = Row::new(signers.iter().flat_map(|signer| [document.label(1.0, signer), blank()]));
    document.rows([signatures]);
    pdf::print(&document)
}
