//! Blank sheets to fill in on site, with a box for each point that the plan still needs.

use super::{facts, signing};
use crate::{
    error::Result,
    model::{Col, Text, Word, ledger::Kind, vocabulary},
    report::{
        context::PrintContext,
        form_template::FormName,
        page::{
            cell::{Cell, CellContent, TableRow},
            document::Document,
            pdf,
            printed::Printed,
            style::{BODY, SMALL, Style},
        },
    },
    rules::{Assessment, Finding, Registry, Rule, pack::ValueKind},
};

/// The widths of an item's name and its limit, and of a checklist and its answer.
const NAME_AND_LIMIT: [f32; 2] = [150.0, 365.0];
const CHECKLIST_AND_ANSWER: [f32; 2] = [415.0, 100.0];
/// A row of boxes for points: the width of its label, of all its boxes, and how many there are.
const ROW_LABEL_WIDTH: f32 = 75.0;
const BOXES_WIDTH: f32 = 440.0;
const BOXES_ACROSS: u64 = 10;

/// The heights of the boxes.
const POINT_BOX: f32 = 15.0;
const SPECIMEN_BOX: f32 = 16.0;
const CURING_BOX: f32 = 17.0;

const SPECIMENS_IN_GROUP: usize = 3;
/// Half a day's readings at one every half hour.
const CURING_ROWS: usize = 24;
const LARGE: Style = BODY.sized(9.0);

/// A page for each stage that has something due, and a log for one whose cure is.
pub fn field_sheet(context: &PrintContext, assessment: &Assessment) -> Result<Printed> {
    let title = context.template.title(FormName::FieldSheet, t!("report.field_title"));
    let mut document = context.document(&Text::join([&Text::same(&assessment.id), &title], " ", " "));
    let pages = FieldPages { context, title: &title, subject: &assessment.id };

    for stage in assessment.stages() {
        let due: Vec<&Finding> = stage.findings.iter().filter(|finding| finding.is_due()).collect();
        if !due.is_empty() {
            pages.write_stage(&mut document, stage.id, &due);
        }
        if due.iter().any(|finding| finding.rule.method.reads_curing_log()) {
            pages.write_curing_log(&mut document);
        }
    }
    if document.blocks.is_empty() {
        document.page(&title, &title, &assessment.id);
        document.paragraph(t!("report.field_nothing"), BODY.centred());
    }
    pdf::print(&document)
}

/// What the pages of one subject's field sheet share.
struct FieldPages<'a> {
    context: &'a PrintContext<'a>,
    title: &'a Text,
    subject: &'a str,
}

impl FieldPages<'_> {
    fn write_stage(&self, document: &mut Document, stage: &str, due: &[&Finding]) {
        self.begin(document, self.context.registry.stage_name(stage));
        for finding in due {
            let mut rows = vec![item_row(document, finding)];
            rows.extend(rows_to_fill(document, self.context.registry, finding));
            document.space(5.0);
            document.rows(rows);
        }
        self.end(document);
    }

    fn write_curing_log(&self, document: &mut Document) {
        self.begin(document, Kind::Curing.name());
        let columns = [Col::At, Col::Sensor, Col::TemperatureC, Col::HumidityPct, Col::AmbientC]
            .map(|column| (1.0, Kind::Curing.heading(column)));
        document.space(5.0);
        document.table(&columns, vec![vec![Cell::blank(CURING_BOX); columns.len()]; CURING_ROWS]);
        self.end(document);
    }

    fn begin(&self, document: &mut Document, name: Text) {
        document.page(&name, self.title, self.context.template.subtitle(FormName::FieldSheet, name.clone()));
        let [project, ..] = facts::parties(self.context.project);
        let to_fill = |column| (Kind::Measurements.heading(column), Text::default());
        let subject = (t!("cli.id"), Text::same(self.subject));
        document.facts(&[project, subject, to_fill(Col::At), to_fill(Col::Instrument)]);
    }

    fn end(&self, document: &mut Document) {
        document.space(6.0);
        document.rows(signing::signature_rows(document, &self.context.template.signatures(FormName::FieldSheet)));
    }
}

/// What is to be inspected and how many times, beside its limit and its method.
fn item_row(document: &Document, finding: &Finding) -> TableRow {
    let rule = &finding.rule;
    let mut details = vec![Text::same(&rule.id)];
    if finding.missing > 0 && !rule.method.reads_curing_log() {
        details.push(t!("report.field_needed", count = finding.missing));
    }
    let name = document.cell(&rule.name, LARGE.bold()).and(document.content(Text::list(details), SMALL)).shaded();

    let cited = rule.cited();
    let method = Text::clauses([&cited, &finding.frequency].into_iter().chain(&rule.how));
    let mut limit = document.cell(&finding.limit, BODY).and(document.content(method, SMALL));
    if finding.missing == 0 {
        limit = limit.and(document.content(finding.obstacles(), SMALL));
    }
    TableRow::in_columns(&NAME_AND_LIMIT, [name, limit])
}

fn rows_to_fill(document: &Document, registry: &Registry, finding: &Finding) -> Vec<TableRow> {
    let rule = &finding.rule;
    if rule.method.test().is_some() {
        return specimen_rows(document, finding.missing.min(Finding::MOST_WANTED));
    }
    let wanted = finding.wanted();
    let points = wanted.last().map_or(0, |(_, nth)| nth + 1);
    if rule.takes == ValueKind::YesNo && points == 1 {
        return vec![checklist_row(document, rule)];
    }
    let items_of_a_point = wanted.iter().take_while(|(_, nth)| *nth == 0).map(|(item, _)| *item);
    point_rows(document, &point_labels(registry, rule, items_of_a_point), points)
}

/// A header, and a row for each group.
fn specimen_rows(document: &Document, groups: u64) -> Vec<TableRow> {
    if groups == 0 {
        return Vec::new();
    }
    let columns = [Col::Group, Col::Batch, Col::CastAt, Col::TestedAt];
    let mut header = Vec::from(columns.map(|column| document.label(Kind::Specimens.heading(column))));
    header.push(document.label(t!("report.specimens")).wide(SPECIMENS_IN_GROUP as f32));

    let mut rows = vec![TableRow::new(header).attached()];
    for _ in 0..groups {
        rows.push(TableRow::new(vec![Cell::blank(SPECIMEN_BOX); columns.len() + SPECIMENS_IN_GROUP]).attached());
    }
    rows
}

/// A box to tick for each line of the checklist, beside one for yes and one for no.
fn checklist_row(document: &Document, rule: &Rule) -> TableRow {
    let with_box = |text: &Text| Text::join([&Text::same("☐"), text], " ", " ");
    let lines = Cell::new(rule.checklist.iter().map(|line| document.content(with_box(line), BODY)));
    let answers = ["yes", "no"].map(|id| with_box(&vocabulary::name("yes_no", id)));
    let answers = document.cell(Text::join(answers, "    ", "    "), LARGE.centred());
    TableRow::in_columns(&CHECKLIST_AND_ANSWER, [lines.and(CellContent::Space(2.0)), answers]).attached()
}

/// What is written down at each point: where it is, and then each of `items`.
fn point_labels<'a>(registry: &Registry, rule: &Rule, items: impl Iterator<Item = &'a str>) -> Vec<Text> {
    let heading = |column| Kind::Measurements.heading(column);
    let mut labels = vec![Text::join([heading(Col::Location), heading(Col::Batch)], " / ", "/")];
    for item in items {
        let name = if item == rule.id.as_str() { heading(Col::Value) } else { registry.item_name(item) };
        if rule.method.has_targets() {
            labels.push(Text::list([&name, &t!("web.target")]));
        }
        labels.push(match registry.quantity(item) {
            Some(quantity) if !quantity.unit.is_empty() => t!("finding.labelled", id = name, kind = quantity.unit),
            _ => name,
        });
    }
    if rule.takes == ValueKind::Count {
        labels.push(heading(Col::OutOf));
    }
    labels
}

/// For each ten points, a row of boxes to each label. A page may end only between one ten and the next.
fn point_rows(document: &Document, labels: &[Text], points: u64) -> Vec<TableRow> {
    let mut rows = Vec::new();
    for first in (0..points).step_by(BOXES_ACROSS as usize) {
        let count = (points - first).min(BOXES_ACROSS);
        for (nth, label) in labels.iter().enumerate() {
            let row = box_row(document, label, count);
            let may_begin_page = first > 0 && nth == 0;
            rows.push(if may_begin_page { row } else { row.attached() });
        }
    }
    rows
}

/// A label and `count` boxes. The rest of the row is shaded out.
fn box_row(document: &Document, label: &Text, count: u64) -> TableRow {
    let mut cells = vec![document.cell(label, SMALL.centred()).wide(ROW_LABEL_WIDTH)];
    for _ in 0..count {
        cells.push(Cell::blank(POINT_BOX).wide(BOXES_WIDTH / BOXES_ACROSS as f32));
    }
    if count < BOXES_ACROSS {
        cells.push(Cell::blank(0.0).wide(BOXES_WIDTH * (1.0 - count as f32 / BOXES_ACROSS as f32)).shaded());
    }
    TableRow::new(cells)
}
