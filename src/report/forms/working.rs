//! The pages behind the forms: the curing curve, and the strengths with their arithmetic.

use super::{PrintContext, emphasis, given};
use crate::{
    model::{Col, Purpose, Test, Text, Word, ledger::Kind},
    report::{
        chart, control_chart,
        document::{BODY, Document, Row, SMALL},
    },
    rules::{Assessment, Finding, LotCase, Status, group::GroupValue},
};

/// Each check with its limit, its arithmetic and its result.
pub fn arithmetic(document: &mut Document, findings: &[&Finding]) {
    let row = |finding: &&Finding| {
        let shown = finding.notes_beyond_working();
        Row::new([
            document
                .cell(140.0, &finding.rule.name, BODY)
                .and(document.content(&finding.limit, BODY.sized(7.0)))
                .and(document.content(finding.rule.cited(), SMALL)),
            document.cell(323.0, Text::join(finding.working.iter().chain(shown), "\n", "\n"), BODY.sized(7.5)),
            super::status_cell(document, 52.0, finding.status),
        ])
    };
    let rows = findings.iter().map(row).collect();
    document.table([(140.0, t!("cli.item")), (323.0, t!("report.working")), (52.0, t!("report.result"))], rows);
}

pub fn cure(document: &mut Document, issue: &PrintContext, case: &LotCase, assessment: &Assessment) {
    let findings: Vec<&Finding> =
        assessment.findings.iter().filter(|finding| finding.rule.method.reads_curing_log()).collect();
    let Some(terms) = issue.registry.curing_terms(case.own.lot.lot_type).filter(|_| !case.sensors.is_empty()) else {
        return;
    };
    let (title, readings) =
        (t!("report.cure_title"), case.sensors.iter().map(|sensor| sensor.readings.len()).sum::<usize>());
    document.page(
        &title,
        &title,
        t!("report.cure_counts", lot = assessment.id, sensors = case.sensors.len(), readings),
    );
    document.blocks.extend(chart::curing(document, case.sensors, terms, &findings));
    document.paragraph(t!("report.cure_key"), SMALL);
    document.space(6.0);
    arithmetic(document, &findings);
}

fn group_row(document: &Document, valued: &GroupValue, status: Status) -> Row {
    let (group, text) = (&valued.group, BODY.sized(7.3));
    let specimens = group.specimens.iter().zip(&valued.strengths).map(|(specimen, strength)| {
        let load = specimen.load_kn.map(|load| Text::same(format!("{load} kN →")));
        let outside = specimen.broke_outside.then(|| t!("report.broke_outside"));
        Text::join(load.into_iter().chain([given(strength)]).chain(outside), " ", " ")
    });
    let apart = valued.set_aside().filter(|_| valued.cured_apart).map(|why| t!("report.not_counted", why));
    let value = Text::join([given(&valued.value), Text::same(if status == Status::Fail { "*" } else { "" })], "", "");
    Row::new([
        document
            .cell(78.0, &group.id, text)
            .and(document.content(Text::list([group.lot.as_str()].into_iter().chain(group.batch.as_deref())), SMALL)),
        document.cell(54.0, group.purpose, text.centred()),
        document.cell(
            76.0,
            Text::join(
                [
                    given(&group.cast_at().map(crate::model::time::brief)),
                    given(&group.tested_at().map(crate::model::time::brief)),
                ],
                "\n",
                "\n",
            ),
            text.centred(),
        ),
        document.cell(100.0, Text::join(specimens, "\n", "\n"), text.centred()),
        document.cell(47.0, value, emphasis(status, BODY.centred())),
        document.cell(160.0, Text::clauses([&valued.how].into_iter().chain(&apart).chain(&valued.disagreements)), text),
    ])
}

pub fn fails<'f>(valued: &GroupValue, findings: impl IntoIterator<Item = &'f Finding>) -> bool {
    findings.into_iter().any(|finding| finding.fails_group(valued))
}

/// One test's groups, each with whether it fails. False if there are none.
pub fn groups<'g>(
    document: &mut Document,
    issue: &PrintContext,
    test: Test,
    groups: impl Iterator<Item = (&'g GroupValue, bool)>,
) -> bool {
    let rows: Vec<Row> = groups
        .map(|(valued, fails)| group_row(document, valued, if fails { Status::Fail } else { Status::Pass }))
        .collect();
    if rows.is_empty() {
        return false;
    }
    let method = issue.registry.specimen(test);
    document.heading(t!("finding.labelled", id = test, kind = method.unit));
    document.paragraph(&method.how, SMALL);
    document.space(2.0);
    let named = |column| Kind::Specimens.heading(column);
    let header = [
        named(Col::Group),
        named(Col::Purpose),
        t!("report.cast_tested"),
        t!("report.specimens"),
        named(Col::GroupValue),
        t!("report.group_how"),
    ];
    document.table([78.0, 54.0, 76.0, 100.0, 47.0, 160.0].into_iter().zip(header), rows);
    true
}

pub fn strength(document: &mut Document, issue: &PrintContext, case: &LotCase, assessment: &Assessment) {
    // Of the pool's other lots, only the groups that are judged with this one's.
    let shown = |valued: &&GroupValue| {
        valued.group.lot == case.own.lot.id
            || (valued.group.purpose == Purpose::Acceptance && valued.group.test != Test::Grout)
    };
    if assessment.groups.iter().any(|valued| shown(&valued)) {
        let title = t!("report.strength_title");
        document.page(
            &title,
            &title,
            t!("report.strength_of", lots = Text::list(case.pool.iter().map(|records| &records.lot.id))),
        );
    }
    for &test in Test::ALL {
        let findings: Vec<&Finding> =
            assessment.findings.iter().filter(|finding| finding.rule.method.test() == Some(test)).collect();
        let own = assessment.groups.iter().filter(shown).filter(|valued| valued.group.test == test);
        if !groups(document, issue, test, own.map(|valued| (valued, fails(valued, findings.iter().copied())))) {
            continue;
        }
        document.space(4.0);
        // Two or three values need no chart.
        let charted = findings.iter().find(|finding| finding.points.len() > 3 && finding.least_group.is_some());
        document
            .blocks
            .extend(charted.and_then(|finding| control_chart::strength(document, finding, &assessment.groups)));
        arithmetic(document, &findings);
    }
    let header = [
        (70.0, Col::Batch),
        (70.0, Col::Shift),
        (50.0, Col::VolumeM3),
        (80.0, Col::MixedAt),
        (80.0, Col::PlacedAt),
        (50.0, Col::Truck),
        (115.0, Col::Deliveries),
    ];
    let rows = case.own.batches.iter().map(|batch| {
        [
            Text::same(&batch.id),
            given(&batch.shift),
            given(&batch.volume_m3),
            given(&batch.mixed_at),
            given(&batch.placed_at),
            given(&batch.truck),
            Text::list(&batch.deliveries),
        ]
    });
    document.listing(Kind::Batches, header.map(|(width, column)| (width, Kind::Batches.heading(column))), rows);
}
