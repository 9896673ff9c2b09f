//! The last page of a report, on the subject as a whole: its timeline, the records in force that count toward no
//! check, and its papers.

use super::{papers, subject::SubjectReport};
use crate::report::{
    charts::timeline,
    context::PrintContext,
    page::{document::Document, style::SMALL},
};

/// There is no such page where there is nothing to put on it.
pub fn write(document: &mut Document, context: &PrintContext, report: &SubjectReport) {
    let assessment = report.assessment;
    let figure = timeline::figure(&assessment.timeline.milestones(context.registry), context.lang);
    if figure.is_none() && assessment.set_aside.is_empty() && report.papers.is_empty() && report.seal.is_none() {
        return;
    }
    let title = t!("report.papers_title");
    document.page(&title, &title, "");
    if let Some(figure) = figure {
        document.heading(t!("story.timeline"));
        document.blocks.push(figure);
        document.paragraph(t!("story.timeline_key"), SMALL);
    }

    let columns = [
        (150.0, t!("story.set_aside_what")),
        (115.0, t!("story.set_aside_records")),
        (250.0, t!("story.set_aside_why")),
    ];
    let rows = assessment.set_aside.iter().map(|one| [one.label.clone(), one.numbers(), one.why.clone()]);
    document.listing(t!("story.set_aside"), &columns, rows);
    report.papers.write_tables(document, context.registry);
    if let Some(seal) = report.seal {
        papers::write_leads(document, seal.leads);
    }
}
