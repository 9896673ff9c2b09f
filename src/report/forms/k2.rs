//! Forms K-2 and K-3 of JTG F80/1-2017 App. K: a division from its lots, and a unit from its divisions.

use super::{PrintContext, emphasis, given, grade, sign_off};
use crate::{
    error::Result,
    model::{Lot, Text},
    report::{
        Printed,
        document::{BODY, Cell, Content, Document, Row},
        pdf,
    },
    rules::{
        Status,
        rollup::{Whole, roll_up},
    },
};

/// A number, a name, a grade and a remark.
type Part = (Text, Text, Status, Text);

/// None if no lot names a division or a unit.
pub fn rollup(issue: &PrintContext, lots: &[(&Lot, Status)]) -> Result<Option<Printed>> {
    let mut document = issue.document(&t!("report.rollup_title"));
    write(&mut document, issue, lots);
    (!document.blocks.is_empty()).then(|| pdf::print(&document)).transpose()
}

pub fn write(document: &mut Document, issue: &PrintContext, lots: &[(&Lot, Status)]) {
    let wholes = roll_up(lots);
    let parts = |whole: &Whole, wanted: fn(&Lot) -> bool| -> Vec<Part> {
        let own = lots.iter().filter(|(lot, _)| whole.lots.contains(&lot.id) && wanted(lot));
        own.map(|(lot, verdict)| (Text::same(&lot.id), given(&lot.name), *verdict, Text::list([lot.lot_type])))
            .collect()
    };
    for unit in &wholes.units {
        let divisions = wholes.divisions.iter().filter(|division| division.unit.as_ref() == Some(&unit.name)).zip(1..);
        let divisions = divisions.map(|(one, number)| {
            (Text::same(number), Text::same(&one.name), one.verdict, t!("cli.lot_count", count = one.lots.len()))
        });
        let rows = divisions.chain(parts(unit, |lot| lot.division.is_none())).collect();
        form(document, issue, ("K-3", t!("report.k3_title"), t!("cli.unit")), unit, rows);
    }
    for division in &wholes.divisions {
        form(document, issue, ("K-2", t!("report.k2_title"), t!("cli.division")), division, parts(division, |_| true));
    }
}

fn form(
    document: &mut Document,
    issue: &PrintContext,
    (number, title, kind): (&str, Text, Text),
    whole: &Whole,
    parts: Vec<Part>,
) {
    let forms = [if number == "K-2" { "k2" } else { "k3" }];
    let number = issue.forms.number(&forms).unwrap_or_else(|| t!("report.form_of", form = number));
    document.page(t!("finding.labelled", id = whole.name, kind), issue.forms.title(&forms, title), number);
    let unit = whole.unit.as_ref().map(|unit| (t!("report.in_unit"), Text::same(unit)));
    document
        .facts(&[(kind, Text::same(&whole.name))].into_iter().chain(unit).chain(issue.parties()).collect::<Vec<_>>());
    let open = whole.incomplete;
    let row = |(id, name, verdict, remark): Part| {
        Row::new([
            document.cell(88.0, id, BODY),
            document.cell(190.0, name, BODY),
            document.cell(130.0, grade(verdict), emphasis(verdict, BODY.centred())),
            document.cell(107.0, remark, BODY),
        ])
    };
    let rows = parts.into_iter().map(row).collect();
    document.table(
        [
            (88.0, t!("cli.id")),
            (190.0, t!("report.part_name")),
            (130.0, t!("report.part_grade")),
            (107.0, t!("report.remark")),
        ],
        rows,
    );
    let records = if open == 0 { t!("report.parts_graded") } else { t!("report.parts_open", count = open) };
    document.rows([
        Row::new([
            document.label(88.0, t!("report.appearance")),
            Cell { width: 427.0, contents: vec![Content::Space(30.0)], shaded: false },
        ]),
        Row::new([document.label(88.0, t!("report.grading_records")), document.cell(427.0, records, BODY)]),
    ]);
    sign_off(document, issue, &forms, whole.verdict, Text::default());
}
