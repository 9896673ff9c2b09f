//! Form K-1 of JTG F80/1-2017 App. K: one stage of one lot, with every reading. From the top, it has:
//!
//! 1. The facts.
//! 2. The basic requirements, which a delivery's form lacks.
//! 3. The `measured` items.
//! 4. The appearance, beside the assurance that the records are whole.
//! 5. The grade and the signatures.
//! 6. The key and the `footnotes`.

mod footnotes;
mod measured;

use super::{
    facts::{self, on_lines, or_stroke},
    results::{emphasis, grade},
    signing::{self, ONE_PAIR, TWO_PAIRS},
    subject::{About, SubjectReport},
};
use crate::{
    model::{Col, Delivery, Lot, Measurement, Status, Text, ledger::Kind},
    report::{
        context::PrintContext,
        form_template::FormName,
        page::{
            cell::{Cell, CellContent, TableRow},
            document::Document,
            style::{COMPACT, SMALL},
        },
    },
    rules::{Assessment, Finding, Point, Registry, StageFindings, StageGrade, pack::Part},
};
use chrono::NaiveDate;
use footnotes::Footnotes;
pub(super) use measured::readings_cell;
use std::collections::BTreeSet;

/// A form for each stage, numbered from 1.
pub fn write(document: &mut Document, context: &PrintContext, report: &SubjectReport) {
    let mut footnotes = Footnotes::default();
    for (stage, number) in report.assessment.stages().zip(1..) {
        let form_name = match report.about {
            About::Lot(case) => {
                write_lot_head(document, context, &case.own.lot, stage, number);
                FormName::Stage(stage.id)
            }
            About::Delivery(records, _) => {
                write_delivery_head(document, context, &records.delivery);
                FormName::Delivery
            }
        };

        let measured = in_part(stage, Part::Measured);
        measured::write(document, &measured, &mut footnotes);

        let cells = [
            document.label(t!("report.appearance")),
            checklists(document, &in_part(stage, Part::Appearance)),
            document.label(t!("report.assurance")),
            document.cell(assurance(report.measurements(), stage), COMPACT),
        ];
        document.rows([TableRow::in_columns(&TWO_PAIRS, cells)]);
        write_grade(document, &context.template.signatures(form_name), report.assessment, stage);

        document.space(3.0);
        document.paragraph(t!("report.key"), SMALL);
        footnotes.write(document, context.registry, &measured);
    }
}

/// A table of measured items that is on no form, with its key and its footnotes.
pub fn write_measured(document: &mut Document, registry: &Registry, findings: &[&Finding]) {
    let mut footnotes = Footnotes::default();
    measured::write(document, findings, &mut footnotes);
    document.space(3.0);
    document.paragraph(t!("report.key"), SMALL);
    footnotes.write(document, registry, findings);
}

fn in_part(stage: StageFindings<'_>, part: Part) -> Vec<&Finding> {
    stage.findings.iter().filter(|finding| finding.rule.part() == part).collect()
}

/// The title, the facts and the basic requirements.
fn write_lot_head(document: &mut Document, context: &PrintContext, lot: &Lot, stage: StageFindings, number: usize) {
    let form_name = FormName::Stage(stage.id);
    let stage_name = context.registry.stage_name(stage.id);
    let title = context.template.title(form_name, t!("report.k1_title"));
    let subtitle = context.template.number(form_name).unwrap_or_else(|| t!("report.form_of", form = "K-1"));
    document.page(&stage_name, title, subtitle);

    let [project, contractor, supervisor] = facts::parties(context.project);
    document.facts(&[
        (t!("report.work_item"), stage_name),
        (t!("report.part"), facts::part(lot)),
        project,
        (t!("report.in_division"), or_stroke(&lot.division)),
        (t!("report.in_unit"), or_stroke(&lot.unit)),
        contractor,
        supervisor,
        (t!("report.work_number"), Text::same(format!("{}-{number}", lot.id))),
    ]);

    let basic = [document.label(t!("report.basic")), checklists(document, &in_part(stage, Part::Basic))];
    document.rows([TableRow::in_columns(&ONE_PAIR, basic)]);
}

fn write_delivery_head(document: &mut Document, context: &PrintContext, delivery: &Delivery) {
    let title = t!("report.delivery_form");
    document.page(&title, &title, delivery.material);

    let [project, contractor, supervisor] = facts::parties(context.project);
    let id = (Kind::Deliveries.heading(Col::Delivery), Text::same(&delivery.id));
    document.facts(&[project, id, contractor, supervisor]);
}

fn write_grade(document: &mut Document, roles: &[Text], assessment: &Assessment, stage: StageFindings) {
    match assessment.grade_of(stage) {
        StageGrade::AsWhole(verdict) => signing::write_sign_off(document, roles, verdict, None),
        StageGrade::Withheld => {
            signing::write_sign_off(document, roles, Status::Incomplete, Some(t!("report.stage_met")));
        }
        StageGrade::Apart { own, whole } => {
            signing::write_sign_off(document, roles, own, Some(t!("report.whole_is", grade = grade(whole))));
        }
    }
}

fn checklists(document: &Document, findings: &[&Finding]) -> Cell {
    if findings.is_empty() {
        return document.cell(t!("report.no_checklist"), SMALL);
    }
    Cell::new(findings.iter().flat_map(|finding| checklist(document, finding)))
}

/// What was to be looked at, and then what was answered.
fn checklist(document: &Document, finding: &Finding) -> [CellContent; 2] {
    let rule = &finding.rule;
    let mut lines = Vec::new();
    for (line, number) in rule.checklist.iter().zip(1..) {
        lines.push(Text::join([&Text::same(format!("({number})")), line], "\u{A0}", " "));
    }

    let answer = if finding.points.is_empty() {
        t!("report.unchecked")
    } else {
        Text::list(finding.points.iter().map(Point::describe))
    };
    let outcome = t!("report.checked", name = rule.name, clause = rule.cited(), answer, status = finding.status);
    [document.content(Text::clauses(lines), SMALL), document.content(outcome, emphasis(finding.status, COMPACT))]
}

/// Whether the stage's records are whole, and who took them, when and with what.
fn assurance(measurements: &[Measurement], stage: StageFindings) -> Text {
    let mut days = BTreeSet::new();
    let mut inspectors = BTreeSet::new();
    let mut instruments = BTreeSet::new();
    for reading in measurements {
        if stage.findings.iter().any(|finding| finding.rule.reads().contains(&reading.item)) {
            days.extend(reading.at.map(|at| at.date_naive()));
            inspectors.extend(reading.provenance.inspector.as_deref());
            instruments.extend(reading.provenance.instrument.as_deref());
        }
    }

    let fact = |column, value| Text::labelled(Kind::Measurements.heading(column), value);
    let mut lines = vec![wholeness(stage)];
    if let Some(span) = first_to_last(&days) {
        lines.push(fact(Col::Date, span));
    }
    for (column, names) in [(Col::Inspector, inspectors), (Col::Instrument, instruments)] {
        if !names.is_empty() {
            lines.push(fact(column, Text::list(names)));
        }
    }
    on_lines(lines)
}

fn wholeness(stage: StageFindings) -> Text {
    let due = stage.findings.iter().filter(|finding| finding.is_due());
    let names: Vec<&Text> = due.map(|finding| &finding.rule.name).collect();
    if names.is_empty() {
        return t!("report.records_whole");
    }
    t!("report.records_lacking", items = Text::clauses(names))
}

/// None if there are no days.
fn first_to_last(days: &BTreeSet<NaiveDate>) -> Option<Text> {
    let first = days.first()?;
    let last = days.last()?;
    Some(if first == last { Text::of(first) } else { Text::join([first, last], " to ", " 至 ") })
}
