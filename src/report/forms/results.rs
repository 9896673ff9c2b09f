//! How a status, a grade and a check's arithmetic are shown, alike on every form.

use super::facts::on_lines;
use crate::{
    model::{Status, Text},
    report::page::{
        cell::Cell,
        document::Document,
        style::{BODY, COMPACT, FINE, SMALL, Style},
    },
    rules::Finding,
};

/// The only grades are pass and fail (JTG F80/1-2017 3.3.1): what is incomplete gets neither.
pub(super) fn grade(verdict: Status) -> Text {
    match verdict {
        Status::Pass | Status::Warn | Status::Conceded => t!("report.grade_pass"),
        Status::Fail => t!("report.grade_fail"),
        Status::Incomplete => t!("report.grade_none"),
    }
}

/// Anything but a pass stands out, and a fail most of all.
pub(super) fn emphasis(status: Status, style: Style) -> Style {
    match status {
        Status::Pass => style,
        Status::Fail => style.alarming(),
        Status::Warn | Status::Conceded | Status::Incomplete => style.bold(),
    }
}

pub(super) fn status_cell(document: &Document, status: Status) -> Cell {
    document.cell(status, emphasis(status, COMPACT.centred()))
}

pub(super) fn grade_cell(document: &Document, verdict: Status, style: Style) -> Cell {
    document.cell(grade(verdict), emphasis(verdict, style.centred()))
}

/// How a check stands on the contractor's records alone: the points taken of those required, the pass rate, the status.
pub(super) fn contractors_cell(document: &Document, finding: &Finding) -> Cell {
    let status = finding.spot.as_ref().map_or(finding.status, |spot| spot.contractors_status);
    party_cell(document, finding.counts(), finding, status)
}

/// As `contractors_cell`, for the supervisor's.
pub(super) fn supervisors_cell(document: &Document, finding: &Finding) -> Cell {
    let Some(spot) = &finding.spot else { return document.cell("—", COMPACT.centred()) };
    match &spot.finding {
        Some(own) => party_cell(document, spot.counts(), own, spot.status()),
        None => status_cell(document, spot.status()).and(document.content(spot.counts(), SMALL.centred())),
    }
}

fn party_cell(document: &Document, counts: Text, finding: &Finding, status: Status) -> Cell {
    let rate = finding.pass_rate.as_ref().map(|rate| t!("parties.rate", rate));
    let figures = on_lines([t!("parties.points", counts)].into_iter().chain(rate));
    status_cell(document, status).and(document.content(figures, SMALL.centred()))
}

/// A table of checks, each with its limit, its arithmetic and its result.
pub fn write_arithmetic(document: &mut Document, findings: &[&Finding]) {
    let columns = [(140.0, t!("cli.item")), (323.0, t!("report.working")), (52.0, t!("report.result"))];
    let mut rows = Vec::new();
    for finding in findings {
        let item = Cell::new([
            document.content(&finding.rule.name, BODY),
            document.content(&finding.limit, FINE),
            document.content(finding.rule.cited(), SMALL),
        ]);
        let working =
            on_lines(finding.working.iter().chain(finding.notes_beyond_working()).chain(finding.what_is_left_out()));
        rows.push([item, document.cell(working, COMPACT), status_cell(document, finding.status)]);
    }
    document.table(&columns, rows);
}
