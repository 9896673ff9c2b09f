//! A report's first page: the verdict, and everything that stands against it.

use super::{
    facts,
    results::{grade_cell, status_cell},
    signing::{self, ONE_PAIR},
    subject::{About, SubjectReport},
};
use crate::{
    model::{Status, Text},
    report::{
        context::PrintContext,
        page::{
            cell::{Cell, CellContent, TableRow},
            document::Document,
            style::{BODY, COMPACT, SMALL, Style},
        },
    },
    rules::{Assessment, Registry, StageFindings, pack::Pack},
};
use std::{cmp::Reverse, collections::BTreeSet, sync::Arc};

const VERDICT: Style = BODY.sized(17.0).bold();

pub fn write(document: &mut Document, context: &PrintContext, report: &SubjectReport) {
    let assessment = report.assessment;
    let packs = cited_packs(context.registry, assessment);
    let standards: BTreeSet<&str> = packs.iter().map(|pack| pack.standard.as_str()).collect();
    let subtitle = context.template.subtitle(report.form_name(), Text::clauses(standards));
    document.page(t!("report.summary"), report.title(context), subtitle);

    let mut facts = Vec::from(facts::parties(context.project));
    facts.extend(match report.about {
        About::Lot(case) => facts::of_lot(case.own, &case.pool.lots),
        About::Delivery(records, used_by) => facts::of_delivery(&records.delivery, used_by),
    });
    document.facts(&facts);
    document.space(8.0);

    write_verdict(document, report);
    write_concerns(document, context.registry, assessment);
    write_stages(document, context.registry, assessment);
    document.space(5.0);

    for remark in assessment.remarks.iter().chain(&report.papers.summary()) {
        document.paragraph(remark, COMPACT);
    }
    let versions = Text::list(packs.iter().map(|pack| format!("{} {}", pack.id, pack.version)));
    document.paragraph(t!("report.who_accepts", versions), SMALL);
    document.space(6.0);

    signing::write_sign_off(document, &context.template.signatures(report.form_name()), assessment.verdict, None);
}

fn cited_packs<'a>(registry: &'a Registry, assessment: &Assessment) -> Vec<&'a Pack> {
    let is_used = |pack: &Pack| {
        assessment.findings.iter().any(|finding| finding.rule.pack == pack.id)
            || assessment.groups.iter().any(|valued| valued.ruled_by.as_ref() == Some(&pack.id))
    };
    registry.packs.iter().map(Arc::as_ref).filter(|pack| pack.always_cited || is_used(pack)).collect()
}

fn write_verdict(document: &mut Document, report: &SubjectReport) {
    let assessment = report.assessment;
    let mut verdict = grade_cell(document, assessment.verdict, VERDICT);
    verdict.contents.push(document.content(assessment.tally(), BODY.centred()));
    if let Some(stamp) = report.stamp() {
        let style = if assessment.is_overturned() { COMPACT.alarming() } else { COMPACT };
        verdict.contents.push(document.content(stamp.explanation, style.centred()));
    }
    verdict.contents.push(CellContent::Space(3.0));
    document.rows([TableRow::in_columns(&ONE_PAIR, [document.label(t!("report.verdict")), verdict])]);
}

/// One row of what stands against a pass: a check, or a stage's checks that have not been begun.
struct Concern {
    status: Status,
    name: Text,
    /// None for a stage.
    clause: Option<Text>,
    said: Text,
}

impl Concern {
    fn cells(self, document: &Document) -> [Cell; 3] {
        let mut name = document.cell(self.name, BODY);
        if let Some(clause) = self.clause {
            name = name.and(document.content(clause, SMALL));
        }
        [status_cell(document, self.status), name, document.cell(self.said, COMPACT)]
    }
}

/// The worst first. Items that have not been begun are named together, so that a lot in progress still fits its page.
fn concerns(registry: &Registry, assessment: &Assessment) -> Vec<Concern> {
    let mut concerns = Vec::new();
    for finding in assessment.concerns() {
        if !finding.is_not_begun() {
            concerns.push(Concern {
                status: finding.status,
                name: finding.rule.name.clone(),
                clause: Some(finding.rule.cited()),
                said: Text::sentences([finding.message(), t!("report.limit_is", limit = finding.limit)]),
            });
        }
    }
    for stage in assessment.stages() {
        let not_begun = stage.findings.iter().filter(|finding| finding.is_not_begun());
        let items: Vec<Text> =
            not_begun.map(|finding| t!("finding.labelled", id = finding.rule.name, kind = finding.missing)).collect();
        if !items.is_empty() {
            concerns.push(Concern {
                status: Status::Incomplete,
                name: registry.stage_name(stage.id),
                clause: None,
                said: t!("report.not_begun", items = Text::clauses(items)),
            });
        }
    }
    concerns.sort_by_key(|concern| Reverse(concern.status));
    concerns
}

fn write_concerns(document: &mut Document, registry: &Registry, assessment: &Assessment) {
    document.heading(t!("report.concerns"));
    let concerns = concerns(registry, assessment);
    if concerns.is_empty() {
        document.paragraph(t!("report.no_concerns"), BODY);
        return;
    }
    let columns = [(52.0, t!("cli.status")), (130.0, t!("cli.item")), (333.0, t!("cli.finding"))];
    let rows = concerns.into_iter().map(|concern| concern.cells(document)).collect();
    document.table(&columns, rows);
}

/// A row for each K-1 form, where there are several.
fn write_stages(document: &mut Document, registry: &Registry, assessment: &Assessment) {
    let mut rows = Vec::new();
    for (stage, number) in assessment.stages().zip(1_usize..) {
        rows.push([
            document.cell(number, BODY.centred()),
            document.cell(registry.stage_name(stage.id), BODY),
            document.cell(stage.findings.len(), BODY.centred()),
            status_cell(document, stage.outcome()),
            document.cell(outliers(stage), COMPACT),
        ]);
    }
    if rows.len() < 2 {
        return;
    }
    let columns = [
        (30.0, t!("report.form_number")),
        (152.0, t!("cli.stage")),
        (50.0, t!("report.checks")),
        (60.0, t!("cli.status")),
        (223.0, t!("report.outliers")),
    ];
    document.heading(t!("report.stages"));
    document.table(&columns, rows);
}

/// The checks that pass although some of their points do not conform, each with how many.
fn outliers(stage: StageFindings) -> Text {
    let mut outliers = Vec::new();
    for finding in stage.findings {
        let count = finding.points_with(Status::Fail).count();
        if finding.status <= Status::Warn && count > 0 {
            outliers.push(t!("finding.labelled", id = finding.rule.name, kind = count));
        }
    }
    Text::clauses(outliers)
}
