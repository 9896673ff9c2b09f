//! The reports' charts for a web page: the same shapes, as SVG.

use super::{control, curing, timeline};
use crate::{
    model::{Level, Text},
    report::{
        context::PrintContext,
        page::{
            document::Block,
            shape::{Area, Shape},
            style::{Align, Ink, Pen, Style, WIDTH},
        },
    },
    rules::{Assessment, LotCase},
};

/// The timeline, the curing curve and a chart for each test, each after its title.
pub fn charts(context: &PrintContext, case: &LotCase, assessment: &Assessment) -> Vec<(Text, String)> {
    let mut charts = Vec::new();
    if let Some(svg) = drawing(timeline::figure(&assessment.timeline.milestones(context.registry), context.lang)) {
        charts.push((t!("story.timeline"), svg));
    }
    if let Some(terms) = context.registry.curing_terms(case.own.lot.lot_type)
        && let Some(svg) = drawing(curing::figures(case.sensors, terms, &curing::findings(assessment), context.lang))
    {
        charts.push((t!("report.cure_title"), svg));
    }
    for finding in &assessment.findings {
        if finding.level != Level::Advice
            && let Some(svg) = drawing(control::figure(finding, assessment.groups.iter(), context.lang))
        {
            charts.push((t!("finding.labelled", id = finding.rule.name, kind = finding.rule.unit), svg));
        }
    }
    charts
}

/// The figures one under another. None if there are none.
fn drawing(blocks: impl IntoIterator<Item = Block>) -> Option<String> {
    let mut bottom = 0.0;
    let mut elements = String::new();
    for block in blocks {
        if let Block::Figure { height, shapes } = block {
            elements.extend(shapes.into_iter().map(|shape| element(&shape.moved(0.0, bottom))));
            bottom += height;
        }
    }
    (bottom > 0.0).then(|| format!(r#"<svg viewBox="0 0 {WIDTH} {bottom}" role="img">{elements}</svg>"#))
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Text { x, y, text, style } => text_element(*x, *y, text, *style),
        Shape::Line { points, pen } => polyline(points, *pen),
        Shape::Fill(Area { x, y, width, height }, ink) => {
            format!(r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{}"/>"#, colour(*ink))
        }
        Shape::Picture(..) => String::new(),
    }
}

fn text_element(x: f32, y: f32, text: &str, style: Style) -> String {
    let anchor = match style.align {
        Align::Left => "start",
        Align::Centre => "middle",
        Align::Right => "end",
    };
    let size = style.size;
    let fill = colour(style.ink);
    let text = minijinja::HtmlEscape(text);
    format!(r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" fill="{fill}" text-anchor="{anchor}">{text}</text>"#)
}

fn polyline(points: &[(f32, f32)], pen: Pen) -> String {
    let points: String = points.iter().map(|(x, y)| format!("{x:.1},{y:.1} ")).collect();
    let dashes: String = pen.dashes.iter().map(|length| format!("{length} ")).collect();
    let stroke = format!(r#"stroke="{}" stroke-width="{}" stroke-dasharray="{dashes}""#, colour(pen.ink), pen.width);
    format!(r#"<polyline points="{points}" fill="none" {stroke}/>"#)
}

fn colour(ink: Ink) -> String {
    let [red, green, blue] = ink.map(|part| (part * 255.0).round() as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}
