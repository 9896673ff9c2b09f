//! Blank sheets to fill in on site, with a box for each point that the plan still needs.

use super::{PrintContext, signatures};
use crate::{
    error::Result,
    model::{Col, Text, Word, ledger::Kind, vocabulary},
    report::{
        Printed,
        document::{BODY, Cell, Content, Document, Row, SMALL},
        pdf,
    },
    rules::{Assessment, Finding, pack::ValueKind},
};

const ACROSS: u64 = 10;
const LABEL: f32 = 75.0;
const BOXES: f32 = 440.0;
/// Half a day's readings at one every half hour.
const CURING_ROWS: u64 = 24;

pub fn print(issue: &PrintContext, assessment: &Assessment) -> Result<Printed> {
    let title = issue.forms.title(&["field-sheet"], t!("report.field_title"));
    let mut document = issue.document(&Text::join([Text::same(&assessment.id), title.clone()], " ", " "));
    let begin = |document: &mut Document, name: Text| {
        document.page(&name, &title, issue.forms.numbered("field-sheet", name.clone()));
        let blank = |column| (Kind::Measurements.heading(column), Text::default());
        let [project, ..] = issue.parties();
        document.facts(&[project, (t!("cli.id"), Text::same(&assessment.id)), blank(Col::At), blank(Col::Instrument)]);
    };
    let sign = |document: &mut Document| {
        document.space(6.0);
        document.rows(signatures(document, issue, &["field-sheet"]));
    };
    for stage in assessment.stages().filter(|stage| stage.iter().any(Finding::is_due)) {
        begin(&mut document, issue.registry.stage_name(&stage[0].stage));
        let due = || stage.iter().filter(|finding| finding.is_due());
        for finding in due() {
            let rows =
                [about(&document, finding)].into_iter().chain(boxes(&document, issue, finding)).collect::<Vec<_>>();
            document.space(5.0);
            document.rows(rows);
        }
        sign(&mut document);
        if due().any(|finding| finding.rule.method.reads_curing_log()) {
            begin(&mut document, Kind::Curing.name());
            let header = [Col::At, Col::Sensor, Col::TemperatureC, Col::HumidityPct, Col::AmbientC]
                .map(|column| (1.0, Kind::Curing.heading(column)));
            document.space(5.0);
            document.table(header, (0..CURING_ROWS).map(|_| Row::new((0..5).map(|_| blank_box(1.0, 17.0)))).collect());
            sign(&mut document);
        }
    }
    if document.blocks.is_empty() {
        document.page(&title, &title, &assessment.id);
        document.paragraph(t!("report.field_nothing"), BODY.centred());
    }
    pdf::print(&document)
}

fn blank_box(width: f32, height: f32) -> Cell {
    Cell { width, contents: vec![Content::Space(height)], shaded: false }
}

fn about(document: &Document, finding: &Finding) -> Row {
    let rule = &finding.rule;
    let needed = (finding.missing > 0 && !rule.method.reads_curing_log())
        .then(|| t!("report.field_needed", count = finding.missing));
    let name = document
        .cell(150.0, &rule.name, BODY.sized(9.0).bold())
        .and(document.content(Text::list([Text::same(&rule.id)].into_iter().chain(needed)), SMALL));
    let notes = [rule.cited(), finding.frequency.clone()].into_iter().chain(rule.how.clone());
    let mut limit = document.cell(365.0, &finding.limit, BODY).and(document.content(Text::clauses(notes), SMALL));
    limit.contents.extend((finding.missing == 0).then(|| document.content(finding.obstacles(), SMALL)));
    Row::new([Cell { shaded: true, ..name }, limit])
}

fn boxes(document: &Document, issue: &PrintContext, finding: &Finding) -> Vec<Row> {
    let (rule, wanted) = (&finding.rule, finding.wanted());
    let heading = |column| Kind::Measurements.heading(column);
    if rule.method.test().is_some() {
        let named = [Col::Group, Col::Batch, Col::CastAt, Col::TestedAt].map(|column| Kind::Specimens.heading(column));
        let header = Row::new(
            named.iter().map(|name| document.label(1.0, name)).chain([document.label(3.0, t!("report.specimens"))]),
        );
        let groups =
            (0..finding.missing.min(Finding::MOST_WANTED)).map(|_| Row::new((0..7).map(|_| blank_box(1.0, 16.0))));
        return (finding.missing > 0).then_some(header).into_iter().chain(groups).map(Row::attached).collect();
    }
    let points = wanted.last().map_or(0, |(_, nth)| nth + 1);
    if rule.takes == ValueKind::YesNo && points == 1 {
        let ticks =
            rule.checklist.iter().map(|line| document.content(Text::join([&Text::same("☐"), line], " ", " "), BODY));
        let answers = ["yes", "no"].map(|id| Text::join([Text::same("☐"), vocabulary::name("yes_no", id)], " ", " "));
        let list = Cell { width: 415.0, contents: ticks.chain([Content::Space(2.0)]).collect(), shaded: false };
        return vec![
            Row::new([list, document.cell(100.0, Text::join(answers, "    ", "    "), BODY.sized(9.0).centred())])
                .attached(),
        ];
    }
    let mut labels = vec![Text::join([heading(Col::Location), heading(Col::Batch)], " / ", "/")];
    for (id, _) in wanted.iter().take_while(|(_, nth)| *nth == 0) {
        let name = if *id == rule.id.as_str() { heading(Col::Value) } else { issue.registry.item_name(id) };
        let unit = issue.registry.quantity(id).map(|quantity| &quantity.unit).filter(|unit| !unit.is_empty());
        labels.extend(rule.method.has_targets().then(|| Text::list([name.clone(), t!("web.target")])));
        labels.push(unit.map_or(name.clone(), |unit| t!("finding.labelled", id = name, kind = unit)));
    }
    labels.extend((rule.takes == ValueKind::Count).then(|| heading(Col::OutOf)));
    let line = |first: u64, at: usize, label: &Text| {
        let count = (points - first).min(ACROSS);
        let cells = (0..count).map(|_| blank_box(BOXES / ACROSS as f32, 15.0));
        let rest = (count < ACROSS)
            .then(|| Cell { shaded: true, ..blank_box(BOXES * (1.0 - count as f32 / ACROSS as f32), 0.0) });
        Row {
            attached: first == 0 || at > 0,
            ..Row::new([document.cell(LABEL, label, SMALL.centred())].into_iter().chain(cells).chain(rest))
        }
    };
    let firsts = (0..points).step_by(ACROSS as usize);
    firsts.flat_map(|first| labels.iter().enumerate().map(move |(at, label)| line(first, at, label))).collect()
}
