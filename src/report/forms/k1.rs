//! Form K-1 of JTG F80/1-2017 App. K: one stage of one lot, with every reading.

use super::{About, PrintContext, SubjectReport, emphasis, given, grade, sign_off, status_cell};
use crate::{
    model::{Col, Level, Measurement, Text, ledger::Kind},
    report::document::{BODY, Cell, Content, Document, Entry, Row, SMALL},
    rules::{Finding, Point, Status, pack::Part},
};
use std::collections::BTreeSet;

const WIDTHS: [f32; 7] = [20.0, 68.0, 88.0, 224.0, 38.0, 30.0, 47.0];

/// `footnotes` holds the readings of the standard that earlier forms have numbered.
pub fn write(
    document: &mut Document,
    issue: &PrintContext,
    dossier: &SubjectReport,
    stage: &[Finding],
    number: usize,
    footnotes: &mut Vec<String>,
) {
    let (assessment, name) = (dossier.assessment, issue.registry.stage_name(&stage[0].stage));
    let [project, contractor, supervisor] = issue.parties();
    let form_id = (t!("report.work_number"), Text::same(format!("{}-{number}", assessment.id)));
    let forms: &[&str] = if matches!(dossier.about, About::Lot(_)) { &[&stage[0].stage, "k1"] } else { &["delivery"] };
    match dossier.about {
        About::Lot(case) => {
            let lot = &case.own.lot;
            let number = issue.forms.number(forms).unwrap_or_else(|| t!("report.form_of", form = "K-1"));
            document.page(&name, issue.forms.title(forms, t!("report.k1_title")), number);
            document.facts(&[
                (t!("report.work_item"), name),
                (
                    t!("report.part"),
                    Text::join([&lot.id.to_string()].into_iter().chain(&lot.name).chain(&lot.location), "  ", "  "),
                ),
                project,
                (t!("report.in_division"), given(&lot.division)),
                (t!("report.in_unit"), given(&lot.unit)),
                contractor,
                supervisor,
                form_id,
            ]);
        }
        About::Delivery(records, _) => {
            let title = t!("report.delivery_form");
            document.page(&title, &title, records.delivery.material);
            document.facts(&[
                project,
                (Kind::Deliveries.heading(Col::Delivery), Text::same(&assessment.id)),
                contractor,
                supervisor,
            ]);
        }
    }
    let of_part = |part| stage.iter().filter(move |finding| finding.rule.part() == part);
    if matches!(dossier.about, About::Lot(_)) {
        document.rows([Row::new([
            document.label(88.0, t!("report.basic")),
            checklists(document, 427.0, of_part(Part::Basic)),
        ])]);
    }
    let header = [
        t!("report.item_number"),
        t!("cli.item"),
        t!("report.limit"),
        t!("report.readings"),
        t!("report.typical"),
        t!("report.rate"),
        t!("report.result"),
    ];
    let rows: Vec<Row> = of_part(Part::Measured)
        .zip(1..)
        .flat_map(|(finding, number)| item(document, finding, number, footnotes))
        .collect();
    if !rows.is_empty() {
        document.rows([Row::new([document.label(1.0, t!("report.measured"))])]);
        document.table(WIDTHS.into_iter().zip(header), rows);
    }
    let assurance = document.cell(169.0, assurance(dossier.measurements(), stage), BODY.sized(7.5));
    document.rows([Row::new([
        document.label(88.0, t!("report.appearance")),
        checklists(document, 170.0, of_part(Part::Appearance)),
        document.label(88.0, t!("report.assurance")),
        assurance,
    ])]);
    let own = Status::verdict(stage.iter().map(|finding| finding.status));
    match assessment.verdict {
        whole if whole == own => sign_off(document, issue, forms, own, Text::default()),
        Status::Incomplete => sign_off(document, issue, forms, Status::Incomplete, t!("report.stage_met")),
        whole => sign_off(document, issue, forms, own, t!("report.whole_is", grade = grade(whole))),
    }
    document.space(3.0);
    document.paragraph(t!("report.key"), SMALL);
    for (id, number) in footnotes
        .iter()
        .zip(1_usize..)
        .filter(|(id, _)| of_part(Part::Measured).any(|finding| finding.interpretations.contains(id)))
    {
        document.paragraph(
            t!("report.footnote", number, text = issue.registry.interpretation(id).cloned().unwrap_or_default()),
            SMALL,
        );
    }
}

fn entry(document: &Document, point: &Point) -> Entry {
    let sign = match point.status {
        Status::Fail => "*",
        Status::Warn => "!",
        Status::Incomplete if point.counted => "?",
        _ => "",
    };
    let value = document.say(&point.shown) + sign;
    Entry {
        value: if point.counted { value } else { format!("({value})") },
        label: document.say(&point.label),
        boxed: point.status == Status::Fail,
    }
}

fn item(document: &Document, finding: &Finding, number: usize, footnotes: &mut Vec<String>) -> Vec<Row> {
    let (rule, text) = (&finding.rule, BODY.sized(7.3));
    let notes = finding.interpretations.iter().map(|id| {
        1 + footnotes.iter().position(|known| known == id).unwrap_or_else(|| {
            footnotes.push(id.clone());
            footnotes.len() - 1
        })
    });
    let notes: BTreeSet<usize> = notes.collect();
    let notes = (!notes.is_empty()).then(|| t!("report.see_notes", numbers = Text::list(&notes)));
    let own = match (rule.from_project, finding.by_project) {
        (true, _) => t!("report.projects_item"),
        (_, true) => t!("report.projects_limit"),
        _ => Text::default(),
    };
    let level = match finding.level {
        Level::Key => Text::same("△"),
        Level::Advice => t!("report.advice"),
        _ => Text::default(),
    };
    let counted = finding
        .required
        .filter(|required| *required > 0 && !rule.method.reads_curing_log())
        .map(|required| t!("report.counted", taken = finding.taken, required));
    let readings = match finding.points.is_empty() {
        true => document.content(finding.message(), text),
        false => Content::Grid(finding.points.iter().map(|point| entry(document, point)).collect()),
    };
    let mut rows = vec![Row::new([
        document.cell(WIDTHS[0], number, text.centred()),
        document
            .cell(WIDTHS[1], Text::join([&rule.name, &level], " ", ""), text)
            .and(document.content(own, text.sized(6.3).bold()))
            .and(document.content(counted.unwrap_or_default(), SMALL.sized(6.0))),
        document
            .cell(WIDTHS[2], &finding.limit, text)
            .and(document.content(Text::clauses([rule.cited()].into_iter().chain(notes)), SMALL.sized(6.0))),
        Cell { width: WIDTHS[3], contents: vec![readings], shaded: false },
        document.cell(WIDTHS[4], given(&finding.typical), text.centred()),
        document.cell(WIDTHS[5], given(&finding.pass_rate), text.centred()),
        status_cell(document, WIDTHS[6], finding.status),
    ])];
    // Strengths and the cure have pages of their own for their arithmetic.
    let working = finding.working.iter().filter(|_| rule.method.test().is_none() && !rule.method.reads_curing_log());
    let said = finding.notes_outside_working().filter(|_| !finding.points.is_empty() && finding.status != Status::Pass);
    let lines = Text::join([Text::sentences(said)].into_iter().chain(working.cloned()), "\n", "\n");
    rows.extend((!lines.is_empty()).then(|| {
        Row::new([document.cell(WIDTHS[0], "", text), document.cell(WIDTHS[1..].iter().sum(), lines, text.sized(7.0))])
            .attached()
    }));
    rows
}

fn checklists<'a>(document: &Document, width: f32, findings: impl Iterator<Item = &'a Finding>) -> Cell {
    let mut cell = Cell { width, contents: Vec::new(), shaded: false };
    for finding in findings {
        let lines = finding
            .rule
            .checklist
            .iter()
            .zip(1..)
            .map(|(line, number)| Text::join([&Text::same(format!("({number})")), line], "\u{A0}", " "));
        let answers = Text::list(finding.points.iter().map(Point::describe));
        let answer = if answers.is_empty() { t!("report.unchecked") } else { answers };
        let outcome = t!(
            "report.checked",
            name = finding.rule.name,
            clause = finding.rule.cited(),
            answer,
            status = finding.status
        );
        cell.contents.extend([
            document.content(Text::clauses(lines), SMALL),
            document.content(outcome, emphasis(finding.status, BODY.sized(7.5))),
        ]);
    }
    if cell.contents.is_empty() { document.cell(width, t!("report.no_checklist"), SMALL) } else { cell }
}

/// Whether the stage's records are whole, and who took them, when and with what.
fn assurance(measurements: &[Measurement], stage: &[Finding]) -> Text {
    let own: Vec<&Measurement> =
        measurements.iter().filter(|m| stage.iter().any(|finding| finding.rule.reads().contains(&m.item))).collect();
    let lacking = Text::clauses(stage.iter().filter(|finding| finding.is_due()).map(|finding| &finding.rule.name));
    let whole =
        if lacking.is_empty() { t!("report.records_whole") } else { t!("report.records_lacking", items = lacking) };
    let days: BTreeSet<_> = own.iter().filter_map(|m| m.at).map(|at| at.date_naive()).collect();
    let days = Text::join(days.first().into_iter().chain(days.last().filter(|_| days.len() > 1)), " to ", " 至 ");
    let named = |of: fn(&Measurement) -> &Option<String>| {
        Text::list(own.iter().filter_map(|m| of(m).as_ref()).collect::<BTreeSet<_>>())
    };
    let facts = [
        (Col::Date, days),
        (Col::Inspector, named(|m| &m.provenance.inspector)),
        (Col::Instrument, named(|m| &m.provenance.instrument)),
    ];
    let facts = facts
        .into_iter()
        .filter(|(_, value)| !value.is_empty())
        .map(|(column, value)| Text::join([Kind::Measurements.heading(column), value], ": ", "："));
    Text::join([whole].into_iter().chain(facts), "\n", "\n")
}
