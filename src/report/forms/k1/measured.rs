//! The table of measured items (实测项目): each with its limit, its readings and its result.

use super::footnotes::Footnotes;
use crate::{
    model::{Level, Status, Text},
    report::{
        forms::{
            facts::{on_lines, or_stroke},
            results::status_cell,
        },
        page::{
            cell::{Cell, CellContent, GridEntry, TableRow},
            document::Document,
            style::{BODY, DENSE, FINE, SMALL, Style},
        },
    },
    rules::{Finding, Point},
};
use std::collections::BTreeSet;

/// Under an item's name, where the project has set or changed it.
const PROJECTS_OWN: Style = BODY.sized(6.3).bold();
/// Under an item's name and its limit, for counts and clauses.
const ASIDE: Style = SMALL.sized(6.0);

/// Nothing is added where there are no such items.
pub fn write(document: &mut Document, findings: &[&Finding], footnotes: &mut Footnotes) {
    if findings.is_empty() {
        return;
    }
    let columns = [
        (20.0, t!("report.item_number")),
        (68.0, t!("cli.item")),
        (88.0, t!("report.limit")),
        (224.0, t!("report.readings")),
        (38.0, t!("report.typical")),
        (30.0, t!("report.rate")),
        (47.0, t!("report.result")),
    ];
    let widths = columns.each_ref().map(|(width, _)| *width);
    // A remark runs under all but the item's number.
    let remark_widths = [widths[0], widths[1..].iter().sum()];

    let mut rows = Vec::new();
    for (finding, number) in findings.iter().zip(1_usize..) {
        let cells = [
            document.cell(number, DENSE.centred()),
            name_cell(document, finding),
            limit_cell(document, finding, &footnotes.cite(finding)),
            readings_cell(document, finding),
            document.cell(or_stroke(&finding.typical), DENSE.centred()),
            document.cell(or_stroke(&finding.pass_rate), DENSE.centred()),
            status_cell(document, finding.status),
        ];
        rows.push(TableRow::in_columns(&widths, cells));
        if let Some(spot) = finding.spot_finding() {
            rows.push(TableRow::in_columns(&widths, spot_cells(document, spot)).attached());
        }
        if let Some(remark) = remark(finding) {
            rows.push(TableRow::in_columns(&remark_widths, [Cell::new([]), document.cell(remark, FINE)]).attached());
        }
    }
    document.rows([TableRow::new([document.label(t!("report.measured"))])]);
    document.headed_rows(&columns, rows);
}

/// The supervisor's readings of the item above. Its result is no better than theirs.
fn spot_cells(document: &Document, spot: &Finding) -> [Cell; 7] {
    [
        Cell::new([]),
        document.cell(t!("parties.spot_check"), DENSE.bold()),
        document.cell(t!("parties.same_limit"), ASIDE),
        readings_cell(document, spot),
        document.cell(or_stroke(&spot.typical), DENSE.centred()),
        document.cell(or_stroke(&spot.pass_rate), DENSE.centred()),
        status_cell(document, spot.status),
    ]
}

/// The item's name and level, whose it is, and how many points it has of those required.
fn name_cell(document: &Document, finding: &Finding) -> Cell {
    let rule = &finding.rule;
    let level = match finding.level {
        Level::Key => Some(Text::same("△")),
        Level::Advice => Some(t!("report.advice")),
        Level::Rate | Level::All => None,
    };
    let mut cell = document.cell(Text::join([&rule.name].into_iter().chain(&level), " ", ""), DENSE);

    if rule.from_project {
        cell = cell.and(document.content(t!("report.projects_item"), PROJECTS_OWN));
    } else if finding.by_project {
        cell = cell.and(document.content(t!("report.projects_limit"), PROJECTS_OWN));
    }
    if let Some(required) = finding.required
        && required > 0
        && !rule.method.reads_curing_log()
    {
        cell = cell.and(document.content(t!("report.counted", taken = finding.taken, required), ASIDE));
    }
    cell
}

fn limit_cell(document: &Document, finding: &Finding, footnotes: &BTreeSet<usize>) -> Cell {
    let mut sources = vec![finding.rule.cited()];
    if !footnotes.is_empty() {
        sources.push(t!("report.see_notes", numbers = Text::list(footnotes)));
    }
    document.cell(&finding.limit, DENSE).and(document.content(Text::clauses(sources), ASIDE))
}

/// The points in a grid; or, where there are none, what the finding says.
pub fn readings_cell(document: &Document, finding: &Finding) -> Cell {
    if finding.points.is_empty() {
        return document.cell(finding.message(), DENSE);
    }
    Cell::new([CellContent::Grid(finding.points.iter().map(|point| grid_entry(document, point)).collect())])
}

/// The signs and the brackets are those that the form's key explains.
fn grid_entry(document: &Document, point: &Point) -> GridEntry {
    let sign = match point.status {
        Status::Fail => "*",
        Status::Warn => "!",
        Status::Incomplete if point.counted => "?",
        _ => "",
    };
    let value = document.say(&point.shown) + sign;
    GridEntry {
        value: if point.counted { value } else { format!("({value})") },
        label: document.say(&point.label),
        boxed: point.status == Status::Fail,
    }
}

/// Why an item with points does not pass or how its pool does, and its arithmetic. None if there is nothing to say.
fn remark(finding: &Finding) -> Option<Text> {
    let mut lines = Vec::new();
    if !finding.points.is_empty() && (finding.status != Status::Pass || finding.left_out.is_some()) {
        lines.push(Text::sentences(finding.notes_outside_working().chain(finding.what_is_left_out())));
    }
    // Strengths and the cure have pages of their own for their arithmetic.
    let method = &finding.rule.method;
    if method.test().is_none() && !method.reads_curing_log() {
        lines.extend(finding.working.iter().cloned());
    }
    let remark = on_lines(lines);
    (!remark.is_empty()).then_some(remark)
}
