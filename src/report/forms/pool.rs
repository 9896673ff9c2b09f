//! A pool's own report, which has all that its lots' reports only sum up:
//!
//! 1. The checks on the whole pool, and how each lot stands to them.
//! 2. Every group, with the control charts and the arithmetic.
//! 3. The other tests, such as those of fibre.
//! 4. The non-conformances on those checks, and the corrections to specimens.

use super::{
    facts::{self, or_stroke},
    k1,
    papers::Papers,
    results::status_cell,
    strength,
};
use crate::{
    error::Result,
    model::{Col, Status, Text, ledger::Kind},
    report::{
        context::PrintContext,
        page::{
            document::Document,
            pdf,
            printed::Printed,
            style::{BODY, COMPACT, SMALL},
        },
    },
    rules::{Finding, Pool},
};

/// Everything that a pool's report shows.
pub struct PoolReport<'a> {
    pub name: &'a str,
    pub pool: &'a Pool,
    /// Each check on the whole pool, as it stands for the first lot that it is worst for.
    pub findings: Vec<Finding>,
    /// The checks that fail on one lot's own specimens.
    pub failing_alone: Vec<Finding>,
    /// In the order of the pool's lots.
    pub standings: Vec<LotStanding>,
    pub papers: Papers,
}

/// How one lot stands.
pub struct LotStanding {
    /// The checks on the whole pool that it does not simply pass, by name.
    pub concerns: Vec<(Text, Status)>,
    pub verdict: Status,
}

pub fn pool_report(context: &PrintContext, report: &PoolReport) -> Result<Printed> {
    let title = t!("pool.title", pool = report.name);
    let mut document = context.document(&title);
    document.page(t!("report.summary"), &title, "");
    let mut facts = Vec::from(facts::parties(context.project));
    facts.push((Kind::Lots.heading(Col::Pool), facts::pool(report.name, &report.pool.lots)));
    document.facts(&facts);
    write_checks(&mut document, &report.findings);
    write_lots(&mut document, report);

    let findings: Vec<&Finding> = report.findings.iter().chain(&report.failing_alone).collect();
    let groups: Vec<_> = report.pool.groups.iter().collect();
    strength::write_tests(&mut document, context, &report.pool.lots, &groups, &findings);

    let others: Vec<&Finding> = report.findings.iter().filter(|one| one.rule.method.test().is_none()).collect();
    if !others.is_empty() {
        let title = t!("pool.other_tests");
        document.page(&title, &title, "");
        k1::write_measured(&mut document, context.registry, &others);
    }

    if !report.papers.is_empty() {
        let title = t!("report.section_changes");
        document.page(&title, &title, "");
        report.papers.write_tables(&mut document, context.registry);
    }
    pdf::print(&document)
}

fn write_checks(document: &mut Document, findings: &[Finding]) {
    let columns =
        [(110.0, t!("cli.item")), (53.0, t!("pool.counts")), (300.0, t!("cli.finding")), (52.0, t!("cli.status"))];
    let mut rows = Vec::new();
    for finding in findings {
        let said = Text::sentences([finding.message(), t!("report.limit_is", limit = finding.limit)]);
        rows.push([
            document.cell(&finding.rule.name, BODY).and(document.content(finding.rule.cited(), SMALL)),
            document.cell(finding.counts(), COMPACT.centred()),
            document.cell(said, COMPACT),
            status_cell(document, finding.status),
        ]);
    }
    document.heading(t!("pool.checks"));
    document.table(&columns, rows);
    document.space(3.0);
    document.paragraph(t!("pool.worst_shown"), SMALL);
}

fn write_lots(document: &mut Document, report: &PoolReport) {
    let columns = [
        (90.0, Kind::Lots.heading(Col::Lot)),
        (60.0, Kind::Lots.heading(Col::VolumeM3)),
        (45.0, t!("pool.groups")),
        (250.0, t!("pool.checks")),
        (70.0, t!("pool.lot_verdict")),
    ];
    let mut rows = Vec::new();
    for (records, standing) in report.pool.lots.iter().zip(&report.standings) {
        let concerns = Text::clauses(standing.concerns.iter().map(|(name, status)| Text::labelled(name, status)));
        rows.push([
            document.cell(&records.lot.id, COMPACT),
            document.cell(or_stroke(&records.volume_m3()), COMPACT.centred()),
            document.cell(records.groups.len(), COMPACT.centred()),
            document.cell(if concerns.is_empty() { t!("pool.all_met") } else { concerns }, COMPACT),
            status_cell(document, standing.verdict),
        ]);
    }
    document.heading(t!("pool.lots"));
    document.table(&columns, rows);
}
