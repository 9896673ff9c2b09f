//! The reports' charts for a web page: the same marks, as SVG.

use super::{
    PrintContext, chart, control_chart,
    document::{Align, Block, Ink, Mark, WIDTH},
};
use crate::{
    model::Text,
    rules::{Assessment, Finding, LotCase},
};

fn colour(ink: Ink) -> String {
    let [red, green, blue] = ink.map(|part| (part * 255.0).round() as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn element(mark: &Mark) -> String {
    match mark {
        Mark::Text { x, y, text, style } => {
            let anchor = match style.align {
                Align::Left => "start",
                Align::Centre => "middle",
                Align::Right => "end",
            };
            let (size, fill, text) = (style.size, colour(style.ink), minijinja::HtmlEscape(text));
            format!(
                r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" fill="{fill}" text-anchor="{anchor}">{text}</text>"#
            )
        }
        Mark::Line { points, pen } => {
            let points: String = points.iter().map(|(x, y)| format!("{x:.1},{y:.1} ")).collect();
            let dashes: String = pen.dashes.iter().map(|length| format!("{length} ")).collect();
            format!(
                r#"<polyline points="{points}" fill="none" stroke="{}" stroke-width="{}" stroke-dasharray="{dashes}"/>"#,
                colour(pen.ink),
                pen.width
            )
        }
        Mark::Picture { .. } => String::new(),
        Mark::Fill { x, y, width, height, ink } => {
            format!(r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{}"/>"#, colour(*ink))
        }
    }
}

fn drawing(blocks: impl IntoIterator<Item = Block>) -> Option<String> {
    let (mut top, mut elements) = (0.0, String::new());
    for block in blocks {
        if let Block::Figure { height, marks } = block {
            elements.extend(marks.into_iter().map(|mark| element(&mark.moved(0.0, top))));
            top += height;
        }
    }
    (top > 0.0).then(|| format!(r#"<svg viewBox="0 0 {WIDTH} {top}" role="img">{elements}</svg>"#))
}

/// The curing curve and a chart for each test, each with its title.
pub fn charts(issue: &PrintContext, case: &LotCase, assessment: &Assessment) -> Vec<(Text, String)> {
    let document = issue.document(&Text::default());
    let of_cure: Vec<&Finding> =
        assessment.findings.iter().filter(|finding| finding.rule.method.reads_curing_log()).collect();
    let cure = issue
        .registry
        .curing_terms(case.own.lot.lot_type)
        .and_then(|terms| drawing(chart::curing(&document, case.sensors, terms, &of_cure)));
    let binding = assessment.findings.iter().filter(|finding| finding.level != crate::model::Level::Advice);
    let strengths = binding.filter_map(|finding| {
        let title = t!("finding.labelled", id = finding.rule.name, kind = finding.rule.unit);
        Some((title, drawing(control_chart::strength(&document, finding, &assessment.groups))?))
    });
    cure.map(|svg| (t!("report.cure_title"), svg)).into_iter().chain(strengths).collect()
}
