//! The cover, the contents, and the check of the documents that a handover needs.

use super::{Bound, Section};
use crate::{
    model::Text,
    report::{
        PrintContext,
        document::{BODY, Block, Document, Mark, RED, Row, SMALL, WIDTH},
        forms::signatures,
    },
    rules::Status,
};
use std::collections::BTreeMap;

/// One of the documents that GDJTG/T A01-2015 10.4.2 lists.
pub struct Required {
    pub paragraph: u8,
    pub name: Text,
    /// What the record holds of it.
    pub held: Text,
    pub missing: Vec<Text>,
}

pub struct Summary {
    /// Each lot's verdict, and whether it stands accepted.
    pub lots: Vec<(Status, bool)>,
    pub required: Vec<Required>,
}

pub(super) fn cover_and_contents(
    issue: &PrintContext,
    summary: &Summary,
    sections: &BTreeMap<Section, Bound>,
    before: usize,
) -> Document {
    let title = issue.forms.title(&["dossier"], t!("report.volume_title"));
    let mut document = issue.document(&title);
    let count = |verdict| summary.lots.iter().filter(|(own, _)| *own == verdict).count();
    let (lots, accepted) = (summary.lots.len(), summary.lots.iter().filter(|(_, accepted)| *accepted).count());
    let lacking: Vec<&Text> =
        summary.required.iter().filter(|one| !one.missing.is_empty()).map(|one| &one.name).collect();
    if lots == 0 || accepted < lots || !lacking.is_empty() {
        document.stamp = document.say(t!("report.stamp_draft"));
    }
    let logo = document.logo.iter().map(|picture| {
        let (width, height) = picture.fitted(200.0, 70.0);
        Mark::Picture { x: (WIDTH - width) / 2.0, y: 50.0, width, height, picture: picture.clone() }
    });
    let top = [Block::Page(document.say(t!("report.cover"))), Block::Figure { height: 140.0, marks: logo.collect() }];
    document.blocks.extend(top);
    document.paragraph(&issue.project.name, BODY.sized(17.0).centred());
    document.space(14.0);
    document.paragraph(&title, BODY.sized(26.0).bold().centred());
    document.space(10.0);
    document.paragraph(issue.forms.numbered("dossier", t!("report.volume_basis")), SMALL.sized(9.0).centred());
    document.space(120.0);
    let (pass, fail, incomplete) = (count(Status::Pass), count(Status::Fail), count(Status::Incomplete));
    let documents = match lacking.is_empty() {
        true => t!("report.none_missing"),
        false => t!("report.some_missing", names = Text::clauses(lacking)),
    };
    let facts = issue.parties().into_iter().chain([
        (t!("report.volume_lots"), t!("report.volume_tally", lots, pass, fail, incomplete, accepted)),
        (t!("report.assurance"), documents),
        (t!("report.volume_dated"), Text::list([issue.dated])),
    ]);
    let rows: Vec<Row> = facts
        .map(|(label, value)| Row::new([document.label(110.0, label), document.cell(405.0, value, BODY.sized(10.5))]))
        .collect();
    document.rows(rows);
    document.space(20.0);
    let lines = signatures(&document, issue, &["dossier"]);
    document.rows(lines);

    let contents = t!("report.contents");
    document.page(&contents, &contents, t!("report.contents_pages"));
    let (mut rows, mut start) = (Vec::new(), before + 1);
    for ((section, bound), number) in sections.iter().zip(1_usize..) {
        let row = |number: String, title: &Text, remark: &Text, page: usize, style| {
            Row::new([
                document.cell(40.0, number, BODY.centred()),
                document.cell(280.0, title, style),
                document.cell(150.0, remark, BODY),
                document.cell(45.0, page, BODY.centred()),
            ])
        };
        rows.push(row(number.to_string(), &section.title(), &Text::default(), start, BODY.sized(9.0).bold()));
        let lines = bound.lines.iter().zip(1..);
        rows.extend(lines.map(|(line, nth)| {
            row(format!("{number}.{nth}"), &Text::same(&line.title), &line.remark, start + line.page, BODY)
        }));
        start += bound.leaves.len();
    }
    let header = [t!("report.item_number"), t!("report.document"), t!("report.remark"), t!("report.page_number")];
    document.table([40.0, 280.0, 150.0, 45.0].into_iter().zip(header), rows);
    document
}

pub(super) fn required(document: &mut Document, all: &[Required]) {
    let title = Section::Required.title();
    document.page(&title, &title, "GDJTG/T A01-2015 10.4.2");
    let row = |one: &Required| {
        let state = match one.missing.is_empty() {
            true => document.cell(55.0, t!("report.not_missing"), BODY.centred()),
            false => document.cell(55.0, t!("report.missing"), BODY.centred().bold().inked(RED)),
        };
        let said = Text::join(one.missing.iter().chain([&one.held]), "\n", "\n");
        let clause = format!("10.4.2-{}", one.paragraph);
        Row::new([
            document.cell(45.0, clause, BODY.centred()),
            document.cell(125.0, &one.name, BODY),
            state,
            document.cell(290.0, said, BODY.sized(7.5)),
        ])
    };
    let rows = all.iter().map(row).collect();
    let header = [t!("cli.clause"), t!("report.document"), t!("cli.status"), t!("report.remark")];
    document.table([45.0, 125.0, 55.0, 290.0].into_iter().zip(header), rows);
    document.space(4.0);
    document.paragraph(t!("report.required_key"), SMALL);
}
