//! The cover, the contents, and the check of the documents that a handover needs.

use super::sections::{BoundSection, VolumeSection};
use crate::{
    model::{LotId, Status, Text},
    report::{
        context::PrintContext,
        form_template::FormName,
        forms::{
            facts::{self, Fact, on_lines},
            signing,
        },
        page::{
            cell::{Cell, TableRow},
            document::{Block, Document},
            layout,
            shape::{Area, Shape},
            style::{BODY, COMPACT, SMALL, Style, WIDTH},
        },
    },
};
use std::collections::BTreeMap;

/// The cover's logo fits this box, in a band of `LOGO_BAND` at the top of the page.
const LOGO_WIDTH: f32 = 200.0;
const LOGO_HEIGHT: f32 = 70.0;
const LOGO_TOP: f32 = 50.0;
const LOGO_BAND: f32 = 140.0;

const COVER_PROJECT: Style = BODY.sized(17.0).centred();
const COVER_TITLE: Style = BODY.sized(26.0).bold().centred();
const COVER_SUBTITLE: Style = SMALL.sized(9.0).centred();
const COVER_FACT: Style = BODY.sized(10.5);
/// The widths of a fact's label and its value.
const COVER_COLUMNS: [f32; 2] = [110.0, 405.0];
const SECTION_TITLE: Style = BODY.sized(9.0).bold();

/// One of the documents that GDJTG/T A01-2015 10.4.2 lists.
pub struct RequiredPaper {
    /// The paragraph of that clause that asks for it.
    pub paragraph: u8,
    pub name: Text,
    /// What the record holds of it. None where all of it is missing.
    pub held: Option<Text>,
    /// A line for each thing that is lacking.
    pub missing: Vec<Text>,
}

/// How far the project is ready to be handed over.
pub struct Handover {
    /// The verdict on each lot.
    pub verdicts: Vec<Status>,
    /// How many lots stand accepted.
    pub accepted: usize,
    /// The accepted lots that today's rules would not have passed, by the packs that they were accepted under.
    pub under_other_rules: BTreeMap<String, Vec<LotId>>,
    pub required: Vec<RequiredPaper>,
    /// True if the cover is to be stamped as a draft.
    pub is_draft: bool,
}

type Sections = BTreeMap<VolumeSection, BoundSection>;

pub(super) fn cover_and_contents(context: &PrintContext, handover: &Handover, sections: &Sections) -> Document {
    let with_body_after = |pages| {
        let mut document = cover(context, handover);
        write_contents(&mut document, sections, pages);
        document
    };
    // The numbers do not change the length of the contents, so a first pass tells where the body starts.
    with_body_after(layout::pages(&with_body_after(0)).len())
}

fn cover(context: &PrintContext, handover: &Handover) -> Document {
    let template = &context.template;
    let title = template.title(FormName::Dossier, t!("report.volume_title"));
    let mut document = context.document(&title);
    if handover.is_draft {
        document.stamp = Some(document.say(t!("report.stamp_draft")));
    }

    document.blocks.push(Block::Page(document.say(t!("report.cover"))));
    let mut shapes = Vec::new();
    if let Some(logo) = &template.logo {
        let (width, height) = logo.fitted(LOGO_WIDTH, LOGO_HEIGHT);
        shapes.push(Shape::Picture(Area { x: (WIDTH - width) / 2.0, y: LOGO_TOP, width, height }, logo.clone()));
    }
    document.blocks.push(Block::Figure { height: LOGO_BAND, shapes });

    document.paragraph(&context.project.name, COVER_PROJECT);
    document.space(14.0);
    document.paragraph(&title, COVER_TITLE);
    document.space(10.0);
    document.paragraph(template.subtitle(FormName::Dossier, t!("report.volume_basis")), COVER_SUBTITLE);
    document.space(120.0);

    let mut rows = Vec::new();
    for (label, value) in cover_facts(context, handover) {
        rows.push(TableRow::in_columns(&COVER_COLUMNS, [document.label(label), document.cell(value, COVER_FACT)]));
    }
    document.rows(rows);
    document.space(20.0);
    document.rows(signing::signature_rows(&document, &template.signatures(FormName::Dossier)));
    document
}

fn cover_facts(context: &PrintContext, handover: &Handover) -> Vec<Fact> {
    let count = |verdict| handover.verdicts.iter().filter(|own| **own == verdict).count();
    let tally = t!(
        "report.volume_tally",
        lots = handover.verdicts.len(),
        pass = count(Status::Pass),
        fail = count(Status::Fail),
        incomplete = count(Status::Incomplete),
        accepted = handover.accepted,
    );

    let lacking = handover.required.iter().filter(|paper| !paper.missing.is_empty());
    let names: Vec<&Text> = lacking.map(|paper| &paper.name).collect();
    let papers = if names.is_empty() {
        t!("report.none_missing")
    } else {
        t!("report.some_missing", names = Text::clauses(names))
    };

    let mut facts = Vec::from(facts::parties(context.project));
    facts.push((t!("report.volume_lots"), tally));
    for (then, lots) in &handover.under_other_rules {
        let said = t!("report.under_other_rules", lots = Text::list(lots), then, now = context.registry.versions());
        facts.push((t!("report.rules_changed"), said));
    }
    facts.push((t!("report.assurance"), papers));
    facts.push((t!("report.volume_dated"), Text::of(context.dated)));
    facts
}

/// `front_pages` is how many pages come before the first section.
fn write_contents(document: &mut Document, sections: &Sections, front_pages: usize) {
    let title = t!("report.contents");
    document.page(&title, &title, t!("report.contents_pages"));

    let mut rows = Vec::new();
    let mut start = front_pages + 1;
    for ((section, bound), number) in sections.iter().zip(1_usize..) {
        rows.push([
            document.cell(number, BODY.centred()),
            document.cell(section.title(), SECTION_TITLE),
            Cell::new([]),
            document.cell(start, BODY.centred()),
        ]);
        for (line, nth) in bound.lines.iter().zip(1..) {
            rows.push([
                document.cell(format!("{number}.{nth}"), BODY.centred()),
                document.cell(&line.title, BODY),
                document.cell(Text::list(&line.remark), BODY),
                document.cell(start + line.page, BODY.centred()),
            ]);
        }
        start += bound.leaves.len();
    }

    let columns = [
        (40.0, t!("report.item_number")),
        (280.0, t!("report.document")),
        (150.0, t!("report.remark")),
        (45.0, t!("report.page_number")),
    ];
    document.table(&columns, rows);
}

pub(super) fn write_required(document: &mut Document, required: &[RequiredPaper]) {
    let title = VolumeSection::Required.title();
    document.page(&title, &title, "GDJTG/T A01-2015 10.4.2");

    let columns = [
        (45.0, t!("cli.clause")),
        (125.0, t!("report.document")),
        (55.0, t!("cli.status")),
        (290.0, t!("report.remark")),
    ];
    let rows = required.iter().map(|paper| required_row(document, paper)).collect();
    document.table(&columns, rows);
    document.space(4.0);
    document.paragraph(t!("report.required_key"), SMALL);
}

fn required_row(document: &Document, paper: &RequiredPaper) -> [Cell; 4] {
    let state = if paper.missing.is_empty() {
        document.cell(t!("report.not_missing"), BODY.centred())
    } else {
        document.cell(t!("report.missing"), BODY.centred().alarming())
    };
    [
        document.cell(format!("10.4.2-{}", paper.paragraph), BODY.centred()),
        document.cell(&paper.name, BODY),
        state,
        document.cell(on_lines(paper.missing.iter().chain(&paper.held)), COMPACT),
    ]
}
