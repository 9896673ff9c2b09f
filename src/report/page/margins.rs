//! What every page repeats at its head and its foot.

use super::{
    document::Document,
    shape::{Area, Shape},
    strips::{self, Strip},
    style::{BLACK, BODY, LIGHT_GREY, MARGIN, PAGE_HEIGHT, Pen, SMALL, Style, WIDTH},
};

const HEAD_TOP: f32 = 24.0;
const LOGO_WIDTH: f32 = 70.0;
const LOGO_HEIGHT: f32 = 20.0;
/// The project's name and the title take this much each, which leaves the middle to the stamp.
const SIDE_WIDTH: f32 = WIDTH * 0.39;
const TITLE_LEFT: f32 = WIDTH * 0.61;
const STAMP_BASELINE: f32 = 31.0;
const FOOT_TOP: f32 = PAGE_HEIGHT - 42.0;

const STAMP: Style = BODY.sized(9.5).bold().centred();
const FOOTNOTE: Style = SMALL.sized(6.3);
const PAGE_NUMBER: Style = SMALL.sized(7.5).inked(BLACK).right_aligned();

/// The running head.
pub struct Head {
    pub shapes: Vec<Shape>,
    /// Where the body of the page begins.
    pub bottom: f32,
}

pub fn head(document: &Document) -> Head {
    let logo = document.logo.as_ref().map(|picture| (picture, picture.fitted(LOGO_WIDTH, LOGO_HEIGHT)));
    let indent = logo.map_or(0.0, |(_, (width, _))| width + 5.0);
    let project = document.project.as_deref().unwrap_or_default();
    let left = two_lines(strips::text(project, SMALL, indent, SIDE_WIDTH - indent));
    let right = two_lines(strips::text(&document.title, SMALL.right_aligned(), TITLE_LEFT, SIDE_WIDTH));
    let rule_y = HEAD_TOP + 1.0 + strips::height(&left).max(strips::height(&right));

    let mut shapes = Vec::new();
    shapes.extend(strips::stacked(left, MARGIN, HEAD_TOP));
    shapes.extend(strips::stacked(right, MARGIN, HEAD_TOP));
    if let Some((picture, (width, height))) = logo {
        shapes.push(Shape::Picture(Area { x: MARGIN, y: rule_y - height - 1.5, width, height }, picture.clone()));
    }
    if let Some(stamp) = &document.stamp {
        shapes.push(Shape::text(MARGIN + WIDTH / 2.0, STAMP_BASELINE, stamp, STAMP));
    }
    shapes.push(rule_at(rule_y));
    Head { shapes, bottom: rule_y + 10.0 }
}

/// Cuts text short, with an ellipsis. The first page has the project and the title in full.
fn two_lines(mut lines: Vec<Strip>) -> Vec<Strip> {
    if lines.len() > 2 {
        lines.truncate(2);
        if let Some(Shape::Text { text, .. }) = lines[1].shapes.first_mut() {
            text.push('…');
        }
    }
    lines
}

/// The checkpoint, what it proves, and the page's number.
pub fn foot(document: &Document, page: usize, pages: usize) -> [Shape; 4] {
    let mut checkpoint_line = String::new();
    let mut proof_line = String::new();
    if let Some(checkpoint) = &document.checkpoint {
        checkpoint_line = document.say(t!("report.checkpoint", checkpoint));
        proof_line = document.say(t!("report.proves", at = document.dated));
    }
    [
        rule_at(FOOT_TOP),
        Shape::text(MARGIN, FOOT_TOP + 10.0, checkpoint_line, FOOTNOTE.inked(BLACK)),
        Shape::text(MARGIN + WIDTH, FOOT_TOP + 10.0, document.say(t!("report.page", page, pages)), PAGE_NUMBER),
        Shape::text(MARGIN, FOOT_TOP + 19.0, proof_line, FOOTNOTE),
    ]
}

fn rule_at(y: f32) -> Shape {
    Shape::line((MARGIN, y), (MARGIN + WIDTH, y), Pen::solid(0.4, LIGHT_GREY))
}
