//! The contractor's request for the inspection of a stage (报验单), with its answer.

use super::{
    facts::{self, or_stroke},
    results::contractors_cell,
    signing::{self, ONE_PAIR},
};
use crate::{
    error::Result,
    model::{Lot, Request, Text},
    report::{
        context::PrintContext,
        form_template::FormName,
        page::{
            cell::{Cell, TableRow},
            document::Document,
            pdf,
            printed::Printed,
            style::{BODY, DENSE, SMALL},
        },
    },
    rules::Finding,
};

/// `findings` are the stage's, as they stood when it was made.
pub fn request_form(context: &PrintContext, lot: &Lot, request: &Request, findings: &[&Finding]) -> Result<Printed> {
    let title = context.template.title(FormName::Request, t!("parties.request_title"));
    let mut document = context.document(&Text::join([&Text::same(request.id()), &title], " ", " "));
    document.page(&title, &title, context.template.subtitle(FormName::Request, Text::same(request.id())));

    let stage = context.registry.stage_name(&request.stage);
    let [project, contractor, supervisor] = facts::parties(context.project);
    document.facts(&[
        project,
        (t!("report.part"), facts::part(lot)),
        contractor,
        supervisor,
        (t!("report.work_item"), stage.clone()),
        (t!("report.in_division"), or_stroke(&lot.division)),
        (t!("parties.sign_applicant"), Text::same(&request.made.by)),
        (t!("parties.requested_at"), Text::of(request.at)),
    ]);
    let asks = Text::sentences([t!("parties.request_says", stage, lot = lot.id), Text::list(&request.made.reason)]);
    document
        .rows([TableRow::in_columns(&ONE_PAIR, [document.label(t!("parties.request")), document.cell(asks, BODY)])]);

    let columns = [
        (115.0, t!("cli.item")),
        (140.0, t!("report.limit")),
        (170.0, t!("cli.finding")),
        (90.0, t!("parties.contractors_result")),
    ];
    let rows = findings.iter().map(|finding| row(&document, finding)).collect();
    document.table(&columns, rows);

    let answer = if request.is_waiting() { Text::default() } else { request.state() };
    let roles = context.template.signatures(FormName::Request);
    signing::write_opinion(&mut document, &roles, t!("report.opinion"), answer);
    document.space(3.0);
    document.paragraph(t!("parties.request_key", entry = request.made.entry, at = request.made.at), SMALL);
    pdf::print(&document)
}

fn row(document: &Document, finding: &Finding) -> [Cell; 4] {
    [
        document.cell(&finding.rule.name, DENSE),
        document.cell(&finding.limit, DENSE),
        document.cell(finding.message(), DENSE),
        contractors_cell(document, finding),
    ]
}
