//! The verdict, and everything that stands against it.

use super::{About, PrintContext, SubjectReport, emphasis, given, grade, sign_off, status_cell};
use crate::{
    model::{Col, Delivery, Lot, LotId, LotRecords, Text, Word, ledger::Kind},
    report::document::{BODY, Content, Document, Row, SMALL},
    rules::{Assessment, Finding, Status},
};

pub fn write(document: &mut Document, issue: &PrintContext, dossier: &SubjectReport) {
    let assessment = dossier.assessment;
    let packs = issue
        .registry
        .packs
        .iter()
        .filter(|pack| pack.always_cited || assessment.findings.iter().any(|finding| finding.rule.pack == pack.id));
    let mut standards: Vec<&str> = packs.clone().map(|pack| pack.standard.as_str()).collect();
    standards.sort_unstable();
    standards.dedup();
    document.page(
        t!("report.summary"),
        dossier.title(issue),
        issue.forms.numbered(dossier.form(), Text::clauses(standards)),
    );
    let mut facts: Vec<(Text, Text)> = issue.parties().into();
    facts.extend(match dossier.about {
        About::Lot(case) => lot_facts(case.own, case.pool.iter().map(|records| &records.lot)),
        About::Delivery(records, used_by) => delivery_facts(&records.delivery, used_by),
    });
    document.facts(&facts);
    document.space(8.0);
    let verdict = document.cell(
        427.0,
        grade(assessment.verdict),
        emphasis(assessment.verdict, BODY.sized(17.0).bold().centred()),
    );
    let verdict = verdict
        .and(document.content(assessment.tally(), BODY.centred()))
        .and(document.content(
            dossier.standing().1,
            emphasis(if assessment.is_overturned() { Status::Fail } else { Status::Pass }, BODY.sized(7.5).centred()),
        ))
        .and(Content::Space(3.0));
    document.rows([Row::new([document.label(88.0, t!("report.verdict")), verdict])]);
    concerns(document, issue, assessment);
    stages(document, issue, assessment);
    document.space(5.0);
    assessment
        .remarks
        .iter()
        .chain(&dossier.papers.summary())
        .for_each(|remark| document.paragraph(remark, BODY.sized(7.5)));
    let versions = Text::list(packs.map(|pack| format!("{} {}", pack.id, pack.version)));
    document.paragraph(t!("report.who_accepts", versions), SMALL);
    document.space(6.0);
    sign_off(document, issue, &[dossier.form()], assessment.verdict, Text::default());
}

fn lot_facts<'a>(records: &LotRecords, pool: impl Iterator<Item = &'a Lot>) -> Vec<(Text, Text)> {
    let lot = &records.lot;
    let fact = |column, value: Text| (Kind::Lots.heading(column), value);
    let pool =
        lot.pool.as_ref().map(|name| t!("finding.labelled", id = name, kind = Text::list(pool.map(|lot| &lot.id))));
    let optional = [
        (Col::Grade, given(&lot.grade)),
        (Col::Location, given(&lot.location)),
        (Col::Division, given(&lot.division)),
        (Col::Unit, given(&lot.unit)),
        (Col::AreaM2, given(&lot.area_m2)),
        (Col::VolumeM3, given(&records.volume_m3())),
        (Col::JointPlateM, given(&lot.joint_plate_m)),
        (Col::SurfacingM2, given(&lot.surfacing_m2)),
        (Col::Prestress, given(&lot.prestress)),
        (Col::Pool, given(&pool)),
        (Col::Members, Text::list(&lot.members)),
        (Col::DemouldedAt, given(&lot.demoulded_at)),
        (Col::StressedAt, given(&lot.stressed_at)),
        (Col::LiftedAt, given(&lot.lifted_at)),
        (Col::Note, given(&lot.note)),
    ];
    let stated = optional
        .into_iter()
        .filter(|(_, value)| !value.is_empty() && value.en != "—")
        .map(|(column, value)| fact(column, value));
    [
        fact(Col::Lot, Text::join([&lot.id.to_string()].into_iter().chain(&lot.name), "  ", "  ")),
        fact(Col::Type, lot.lot_type.name()),
    ]
    .into_iter()
    .chain(stated)
    .collect()
}

pub fn delivery_facts(delivery: &Delivery, used_by: &[LotId]) -> Vec<(Text, Text)> {
    let grade = delivery.grade.as_ref().map(|grade| crate::model::vocabulary::name("grade", grade));
    let facts = [
        (Col::Delivery, Text::same(&delivery.id)),
        (Col::Material, delivery.material.name()),
        (Col::Grade, given(&grade)),
        (Col::Supplier, given(&delivery.supplier)),
        (Col::QuantityT, given(&delivery.quantity_t)),
        (Col::Certificate, given(&delivery.certificate)),
        (Col::MadeOn, given(&delivery.made_on)),
        (Col::ReceivedOn, given(&delivery.received_on)),
    ];
    let facts = facts.into_iter().chain(delivery.note.as_ref().map(|note| (Col::Note, Text::same(note))));
    let used = (t!("report.used_in"), given(&Some(Text::list(used_by)).filter(|list| !list.is_empty())));
    facts.map(|(column, value)| (Kind::Deliveries.heading(column), value)).chain([used]).collect()
}

/// Items that have not been begun are named together, so that a lot in progress still fits its page.
fn concerns(document: &mut Document, issue: &PrintContext, assessment: &Assessment) {
    let row = |status, name: Text, clause: Text, said: Text| {
        Row::new([
            status_cell(document, 52.0, status),
            document.cell(130.0, name, BODY).and(document.content(clause, SMALL)),
            document.cell(333.0, said, BODY.sized(7.5)),
        ])
    };
    let begun = assessment.concerns().into_iter().filter(|finding| !finding.is_not_begun()).map(|finding| {
        let said = Text::sentences([finding.message(), t!("report.limit_is", limit = finding.limit)]);
        (finding.status, row(finding.status, finding.rule.name.clone(), finding.rule.cited(), said))
    });
    let untouched = assessment.stages().filter(|stage| stage.iter().any(Finding::is_not_begun)).map(|stage| {
        let items = stage
            .iter()
            .filter(|finding| finding.is_not_begun())
            .map(|finding| t!("finding.labelled", id = finding.rule.name, kind = finding.missing));
        let said = t!("report.not_begun", items = Text::clauses(items));
        (Status::Incomplete, row(Status::Incomplete, issue.registry.stage_name(&stage[0].stage), Text::default(), said))
    });
    let mut rows: Vec<(Status, Row)> = begun.chain(untouched).collect();
    rows.sort_by_key(|(status, _)| std::cmp::Reverse(*status));
    document.heading(t!("report.concerns"));
    match rows.is_empty() {
        true => document.paragraph(t!("report.no_concerns"), BODY),
        false => document.table(
            [(52.0, t!("cli.status")), (130.0, t!("cli.item")), (333.0, t!("cli.finding"))],
            rows.into_iter().map(|(_, row)| row).collect(),
        ),
    }
}

fn stages(document: &mut Document, issue: &PrintContext, assessment: &Assessment) {
    let row = |(stage, number): (&[Finding], usize)| {
        let outliers = stage
            .iter()
            .filter(|finding| finding.status <= Status::Warn)
            .map(|finding| (finding, finding.points_with(Status::Fail).count()));
        let outliers = outliers
            .filter(|(_, count)| *count > 0)
            .map(|(finding, count)| t!("finding.labelled", id = finding.rule.name, kind = count));
        Row::new([
            document.cell(30.0, number, BODY.centred()),
            document.cell(152.0, issue.registry.stage_name(&stage[0].stage), BODY),
            document.cell(50.0, stage.len(), BODY.centred()),
            status_cell(
                document,
                60.0,
                stage
                    .iter()
                    .map(|finding| finding.status)
                    .filter(|status| *status != Status::Warn)
                    .max()
                    .unwrap_or(Status::Pass),
            ),
            document.cell(223.0, Text::clauses(outliers), BODY.sized(7.5)),
        ])
    };
    let rows: Vec<Row> = assessment.stages().zip(1..).map(row).collect();
    if rows.len() > 1 {
        document.heading(t!("report.stages"));
        let outliers = t!("report.outliers");
        document.table(
            [
                (30.0, t!("report.form_number")),
                (152.0, t!("cli.stage")),
                (50.0, t!("report.checks")),
                (60.0, t!("cli.status")),
                (223.0, outliers),
            ],
            rows,
        );
    }
}
