//! The record of the supervisor's spot checks (抽检记录, after DB43/T 1206-2016 form D.3), beside the contractor's results.

use super::{
    facts::{self, or_stroke},
    k1,
    results::{contractors_cell, supervisors_cell},
    signing,
    subject::SubjectReport,
};
use crate::{
    model::{Col, Status, Text, ledger::Kind},
    report::{
        context::PrintContext,
        form_template::FormName,
        page::{
            cell::Cell,
            document::Document,
            style::{DENSE, SMALL},
        },
    },
    rules::{Finding, Registry},
};
use std::collections::BTreeSet;

/// There is no such form until a spot check has been made or is owed.
pub fn write(document: &mut Document, context: &PrintContext, report: &SubjectReport) {
    let findings = Vec::from_iter(report.assessment.findings.iter().filter(|finding| finding.spot.is_some()));
    let Some(worst) = findings.iter().filter_map(|finding| Some(finding.spot.as_ref()?.status())).max() else { return };

    let title = context.template.title(FormName::SpotCheck, t!("parties.spot_title"));
    document.page(&title, &title, Text::list(context.template.number(FormName::SpotCheck)));
    write_facts(document, context, report);

    let columns = [
        (85.0, t!("cli.item")),
        (90.0, t!("report.limit")),
        (180.0, t!("parties.spot_readings")),
        (80.0, t!("parties.supervisors_result")),
        (80.0, t!("parties.contractors_result")),
    ];
    let rows = findings.iter().map(|finding| row(document, context.registry, finding)).collect();
    document.table(&columns, rows);

    let roles = context.template.signatures(FormName::SpotCheck);
    let remark = report.assessment.spot_checks_owed().filter(|_| worst == Status::Incomplete);
    signing::write_sign_off(document, &roles, worst, remark.map(|_| t!("parties.more_owed")));
    document.space(3.0);
    document.paragraph(t!("parties.spot_key"), SMALL);
}

fn write_facts(document: &mut Document, context: &PrintContext, report: &SubjectReport) {
    let (readings, groups) = report.spot_checks();
    let specimens = groups.iter().flat_map(|group| &group.specimens);
    let provenances = readings.iter().map(|one| &one.provenance).chain(specimens.clone().map(|one| &one.provenance));
    let people = BTreeSet::from_iter(provenances.filter_map(|provenance| provenance.inspector.as_deref()));
    let times = readings.iter().filter_map(|one| one.at).chain(specimens.filter_map(|one| one.tested_at));
    let days = BTreeSet::from_iter(times.map(|at| at.date_naive()));

    let listed = |list: Text| or_stroke(&Some(list).filter(|list| !list.is_empty()));
    let [project, contractor, supervisor] = facts::parties(context.project);
    document.facts(&[
        project,
        (t!("report.part"), Text::same(&report.assessment.id)),
        contractor,
        supervisor,
        (t!("parties.sign_spot_checker"), listed(Text::list(people))),
        (Kind::Measurements.heading(Col::Date), listed(Text::list(days))),
    ]);
}

fn row(document: &Document, registry: &Registry, finding: &Finding) -> [Cell; 5] {
    let readings = match finding.spot_finding() {
        Some(spot) if spot.status == Status::Pass || spot.points.is_empty() => k1::readings_cell(document, spot),
        Some(spot) => k1::readings_cell(document, spot).and(document.content(spot.message(), SMALL)),
        None => document.cell(t!("parties.none_yet"), DENSE),
    };
    [
        document.cell(&finding.rule.name, DENSE).and(document.content(registry.stage_name(&finding.stage), SMALL)),
        document.cell(&finding.limit, DENSE),
        readings,
        supervisors_cell(document, finding),
        contractors_cell(document, finding),
    ]
}
