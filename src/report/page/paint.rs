//! A page's shapes as PDF operations.

use super::{
    fonts::{self, FONTS, Glyph},
    picture::Picture,
    shape::{Area, Shape},
    style::{Align, BLACK, Ink, PAGE_HEIGHT, Pen, Style},
};
use printpdf::{
    Color, FontId, Line, LineDashPattern, LinePoint, Op, PaintMode, PdfFontHandle, Point, Pt, Rect, Rgb, TextItem,
    TextRenderingMode, XObjectId, XObjectTransform,
};
use std::collections::BTreeSet;

/// The Chinese face has no bold, so an outline is stroked as well as filled, with a pen of its size over this.
const BOLD_DIVISOR: f32 = 30.0;

/// The operations that draw these shapes on a fresh page.
pub fn operations(shapes: &[Shape]) -> Vec<Op> {
    let mut painter = Painter { ops: Vec::new(), pen: Pen::solid(1.0, BLACK), fill: BLACK, bold: false };
    for shape in shapes {
        match shape {
            Shape::Text { x, y, text, style } => painter.text(*x, *y, text, *style),
            Shape::Line { points, pen } => painter.line(points, *pen),
            Shape::Fill(area, ink) => painter.fill(*area, *ink),
            Shape::Picture(area, picture) => painter.picture(*area, picture),
        }
    }
    painter.ops
}

/// A font's name in the file. A subset's begins with a tag of six capitals.
pub fn font_id(font: usize) -> FontId {
    FontId(format!("UHPCQ{}+{}", char::from(b'A' + font as u8), FONTS[font].name))
}

fn colour([red, green, blue]: Ink) -> Color {
    Color::Rgb(Rgb::new(red, green, blue, None))
}

/// A PDF measures up from the bottom. To a hundredth of a point, which keeps the file small.
fn point(x: f32, y: f32) -> Point {
    let rounded = |length: f32| Pt((length * 100.0).round() / 100.0);
    Point { x: rounded(x), y: rounded(PAGE_HEIGHT - y) }
}

fn bottom_left(area: Area) -> Point {
    point(area.x, area.y + area.height)
}

/// One page's operations, with the state that they leave, so that nothing is set twice.
struct Painter {
    ops: Vec<Op>,
    pen: Pen,
    fill: Ink,
    bold: bool,
}

impl Painter {
    fn set_pen(&mut self, pen: Pen) {
        if pen.ink != self.pen.ink {
            self.ops.push(Op::SetOutlineColor { col: colour(pen.ink) });
        }
        if pen.width != self.pen.width {
            self.ops.push(Op::SetOutlineThickness { pt: Pt(pen.width) });
        }
        if pen.dashes != self.pen.dashes {
            self.ops.push(Op::SetLineDashPattern { dash: LineDashPattern { offset: 0.0, pattern: pen.dashes.into() } });
        }
        self.pen = pen;
    }

    fn set_fill(&mut self, ink: Ink) {
        if ink != self.fill {
            self.ops.push(Op::SetFillColor { col: colour(ink) });
        }
        self.fill = ink;
    }

    fn set_bold(&mut self, bold: bool) {
        if bold != self.bold {
            let mode = if bold { TextRenderingMode::FillStroke } else { TextRenderingMode::Fill };
            self.ops.push(Op::SetTextRenderingMode { mode });
        }
        self.bold = bold;
    }

    fn line(&mut self, points: &[(f32, f32)], pen: Pen) {
        self.set_pen(pen);
        let is_closed = points.len() > 2 && points.first() == points.last();
        let points = points.iter().map(|(x, y)| LinePoint { p: point(*x, *y), bezier: false }).collect();
        self.ops.push(Op::DrawLine { line: Line { points, is_closed } });
    }

    fn fill(&mut self, area: Area, ink: Ink) {
        self.set_fill(ink);
        let Point { x, y } = bottom_left(area);
        let mode = Some(PaintMode::Fill);
        let rectangle = Rect { x, y, width: Pt(area.width), height: Pt(area.height), mode, winding_order: None };
        self.ops.push(Op::DrawRectangle { rectangle });
    }

    fn picture(&mut self, area: Area, picture: &Picture) {
        let corner = bottom_left(area);
        let transform = XObjectTransform {
            translate_x: Some(corner.x),
            translate_y: Some(corner.y),
            scale_x: Some(area.width),
            scale_y: Some(area.height),
            no_auto_scale: true,
            ..Default::default()
        };
        self.ops.push(Op::UseXobject { id: XObjectId(picture.id.clone()), transform });
    }

    fn text(&mut self, x: f32, y: f32, text: &str, style: Style) {
        let text = fonts::printable(text, &mut BTreeSet::new());
        let glyphs: Vec<(char, Glyph)> = text.chars().filter_map(|c| Some((c, fonts::glyph(c)?))).collect();
        let width = glyphs.iter().map(|(_, glyph)| glyph.width).sum::<f32>() * style.size;
        let left = match style.align {
            Align::Left => x,
            Align::Centre => x - width / 2.0,
            Align::Right => x - width,
        };

        self.set_fill(style.ink);
        if style.bold {
            self.set_pen(Pen::solid(style.size / BOLD_DIVISOR, style.ink));
        }
        self.ops.push(Op::StartTextSection);
        self.set_bold(style.bold);
        self.ops.push(Op::SetTextCursor { pos: point(left, y) });
        for run in glyphs.chunk_by(|(_, a), (_, b)| a.font == b.font) {
            let (_, first) = run[0];
            self.ops.push(Op::SetFont { font: PdfFontHandle::External(font_id(first.font)), size: Pt(style.size) });
            self.ops.push(Op::ShowText { items: vec![TextItem::Text(run.iter().map(|(c, _)| c).collect())] });
        }
        self.ops.push(Op::EndTextSection);
    }
}
