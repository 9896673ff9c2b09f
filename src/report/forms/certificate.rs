//! The interim hand-over certificate (中间交工证书, after DB43/T 1206-2016 form D.11).

use super::{
    facts::{self, on_lines},
    papers::Papers,
    results::{contractors_cell, status_cell, supervisors_cell},
    signing::{self, ONE_PAIR},
};
use crate::{
    error::Result,
    model::{Acceptance, Certificate, Made, Status, Text},
    report::{
        context::PrintContext,
        form_template::FormName,
        page::{
            cell::{Cell, TableRow},
            document::Document,
            pdf,
            printed::Printed,
            style::{COMPACT, DENSE},
        },
    },
    rules::{Assessment, Finding, LotCase, Registry, StageFindings},
};

/// Everything that a certificate shows.
pub struct CertificateForm<'a> {
    pub number: i64,
    /// Who issues it and when. Its reason is the supervisor's opinion.
    pub made: &'a Made,
    /// The hash of the one that was issued, if this is a later printing.
    pub reprint_of: Option<&'a str>,
    pub case: &'a LotCase<'a>,
    pub assessment: &'a Assessment,
    /// Those that the lot uses.
    pub deliveries: Vec<&'a Assessment>,
    pub acceptance: &'a Acceptance,
    pub papers: &'a Papers,
}

pub fn certificate_form(context: &PrintContext, form: &CertificateForm) -> Result<Printed> {
    let id = Text::same(Certificate::id_of(form.number));
    let title = context.template.title(FormName::Certificate, t!("parties.certificate_title"));
    let mut document = context.document(&Text::join([&id, &title], " ", " "));
    document.stamp = form.reprint_of.map(|_| document.say(t!("report.stamp_copy")));
    document.page(&title, &title, context.template.subtitle(FormName::Certificate, id));

    let mut all = Vec::from(facts::parties(context.project));
    all.extend(facts::of_lot(form.case.own, &form.case.pool.lots));
    document.facts(&all);
    write_stages(&mut document, context.registry, form);
    write_spot_checks(&mut document, form);

    document.space(6.0);
    let rows = grounds(form).into_iter().map(|(label, said)| [document.label(label), document.cell(said, COMPACT)]);
    let rows = Vec::from_iter(rows.map(|cells| TableRow::in_columns(&ONE_PAIR, cells)));
    document.rows(rows);

    let Made { by, at, reason, .. } = form.made;
    let opinion = on_lines([t!("parties.certifies", lot = form.assessment.id, by, at), Text::list(reason)]);
    let roles = context.template.signatures(FormName::Certificate);
    signing::write_opinion(&mut document, &roles, t!("report.opinion"), opinion);
    pdf::print(&document)
}

fn write_stages(document: &mut Document, registry: &Registry, form: &CertificateForm) {
    let columns = [
        (125.0, t!("cli.stage")),
        (80.0, t!("parties.contractors_result")),
        (80.0, t!("parties.supervisors_result")),
        (100.0, t!("parties.request")),
        (130.0, t!("report.released_at")),
    ];
    let rows = form.assessment.stages().map(|stage| stage_row(document, registry, form, stage)).collect();
    document.heading(t!("parties.results"));
    document.table(&columns, rows);
}

fn stage_row(document: &Document, registry: &Registry, form: &CertificateForm, stage: StageFindings) -> [Cell; 5] {
    let papers = form.papers;
    // A concession is on the check as a whole, and answers for either party's fault.
    let unless_conceded = |finding: &Finding, status: Status| status.min(finding.status);
    let own =
        |one: &Finding| unless_conceded(one, one.spot.as_ref().map_or(one.status, |spot| spot.contractors_status));
    let spot = |one: &Finding| Some(unless_conceded(one, one.spot_finding()?.status));
    let cell = |worst: Option<Status>| match worst {
        Some(status) => status_cell(document, status),
        None => document.cell("—", COMPACT.centred()),
    };

    let of_deliveries = form.deliveries.iter().flat_map(|delivery| &delivery.findings);
    let of_stage = stage.findings.iter().chain(of_deliveries.filter(|finding| finding.stage == stage.id));

    let requests = papers.requests.iter().filter(|request| request.stage == stage.id);
    let release = papers.releases.iter().find(|release| release.stage == stage.id);
    let released = release.map(|release| Text::list([Text::of(release.at), Text::same(&release.made.by)]));
    [
        document.cell(registry.stage_name(stage.id), COMPACT),
        cell(stage.findings.iter().map(own).max()),
        cell(of_stage.filter_map(spot).max()),
        document.cell(Text::list(requests.map(|request| request.id())), COMPACT.centred()),
        document.cell(Text::list(released), COMPACT),
    ]
}

fn write_spot_checks(document: &mut Document, form: &CertificateForm) {
    let row = |id: &str, finding: &Finding| {
        [
            document.cell(Text::labelled(id, &finding.rule.name), COMPACT),
            document.cell(&finding.limit, DENSE),
            contractors_cell(document, finding),
            supervisors_cell(document, finding),
        ]
    };
    let mut rows = Vec::new();
    for subject in form.deliveries.iter().chain([&form.assessment]) {
        let checked = subject.findings.iter().filter(|finding| finding.spot.is_some());
        rows.extend(checked.map(|finding| row(&subject.id, finding)));
    }
    if rows.is_empty() {
        return;
    }
    let columns = [
        (125.0, t!("cli.item")),
        (170.0, t!("report.limit")),
        (110.0, t!("parties.contractors_result")),
        (110.0, t!("parties.supervisors_result")),
    ];
    document.heading(t!("parties.spot_check"));
    document.table(&columns, rows);
}

/// What the certificate rests on, and what whoever signs it must know. Blanks are left out.
fn grounds(form: &CertificateForm) -> Vec<(Text, Text)> {
    let Acceptance { made, sha256, .. } = form.acceptance;
    let accepted = t!("parties.accepted_with", by = made.by, at = made.at, hash = sha256);
    let nonconformances = form.papers.nonconformances.iter().map(|one| one.summary());
    let attachments = form.papers.attachments.iter().map(|one| one.title());
    let mut grounds = vec![
        (t!("web.acceptance"), accepted),
        (t!("parties.cautions"), on_lines(form.assessment.cautions())),
        (t!("report.nonconformances"), on_lines(nonconformances)),
        (t!("report.attachments"), Text::clauses(attachments)),
        (t!("report.stamp_copy"), Text::list(form.reprint_of.map(|hash| t!("parties.reprint_of", hash)))),
    ];
    grounds.retain(|(_, said)| !said.is_empty());
    grounds
}
