//! Pages into a PDF, with just the glyphs that they use. The same document gives the same bytes.

use super::{
    Picture, Printed,
    document::{Align, BLACK, Document, Ink, Mark, PAGE, Pen, Style, pen},
    fonts::{self, FONTS},
    layout::{self, Page},
    subset::embedded,
};
use crate::{
    error::{Error, Result},
    model::sha256,
};
use flate2::{Compression, write::ZlibEncoder};
use printpdf::{
    Color, DictItem, ExternalStream, ExternalXObject, FontId, Line, LineDashPattern, LinePoint, Op, PageAnnotId,
    PageAnnotation, PaintMode, PdfDocument, PdfFont, PdfFontHandle, PdfPage, PdfSaveOptions, Point, Pt, Rect, Rgb,
    TextItem, TextRenderingMode, XObject, XObjectId, XObjectTransform,
};
use std::{
    collections::{BTreeMap, BTreeSet, HashSet},
    io::{self, Write},
    sync::Mutex,
};

pub(super) fn failed(cause: impl ToString) -> Error {
    t!("report.failed", cause = cause.to_string()).into()
}

fn colour([red, green, blue]: Ink) -> Color {
    Color::Rgb(Rgb::new(red, green, blue, None))
}

/// To a hundredth of a point, which keeps the file small.
fn point(x: f32, y: f32) -> Point {
    let rounded = |length: f32| Pt((length * 100.0).round() / 100.0);
    Point { x: rounded(x), y: rounded(PAGE.1 - y) }
}

fn font_id(font: usize) -> FontId {
    FontId(format!("UHPCQ{}+{}", char::from(b'A' + font as u8), FONTS[font].name))
}

/// One page's operations, leaving out those that would set what is set already.
struct Painter {
    ops: Vec<Op>,
    pen: Pen,
    fill: Ink,
    bold: bool,
}

impl Painter {
    fn take_pen(&mut self, pen: Pen) {
        let old = std::mem::replace(&mut self.pen, pen);
        self.ops.extend((pen.ink != old.ink).then(|| Op::SetOutlineColor { col: colour(pen.ink) }));
        self.ops.extend((pen.width != old.width).then_some(Op::SetOutlineThickness { pt: Pt(pen.width) }));
        let dash = || LineDashPattern { offset: 0.0, pattern: pen.dashes.into() };
        self.ops.extend((pen.dashes != old.dashes).then(|| Op::SetLineDashPattern { dash: dash() }));
    }

    fn take_fill(&mut self, ink: Ink) {
        self.ops.extend((std::mem::replace(&mut self.fill, ink) != ink).then(|| Op::SetFillColor { col: colour(ink) }));
    }

    fn paint(&mut self, mark: &Mark) {
        match mark {
            Mark::Text { x, y, text, style } => self.text(*x, *y, text, *style),
            Mark::Line { points, pen } => {
                self.take_pen(*pen);
                let is_closed = points.len() > 2 && points.first() == points.last();
                let points = points.iter().map(|(x, y)| LinePoint { p: point(*x, *y), bezier: false }).collect();
                self.ops.push(Op::DrawLine { line: Line { points, is_closed } });
            }
            Mark::Picture { x, y, width, height, picture } => {
                let Point { x, y } = point(*x, y + height);
                let (translate_x, translate_y, scale_x, scale_y) = (Some(x), Some(y), Some(*width), Some(*height));
                let transform = XObjectTransform {
                    translate_x,
                    translate_y,
                    scale_x,
                    scale_y,
                    no_auto_scale: true,
                    ..Default::default()
                };
                self.ops.push(Op::UseXobject { id: XObjectId(picture.id.clone()), transform });
            }
            Mark::Fill { x, y, width, height, ink } => {
                self.take_fill(*ink);
                let Point { x, y } = point(*x, y + height);
                self.ops.push(Op::DrawRectangle {
                    rectangle: Rect {
                        x,
                        y,
                        width: Pt(*width),
                        height: Pt(*height),
                        mode: Some(PaintMode::Fill),
                        winding_order: None,
                    },
                });
            }
        }
    }

    fn text(&mut self, x: f32, y: f32, text: &str, style: Style) {
        let text = fonts::printable(text, &mut BTreeSet::new());
        let glyphs: Vec<_> = text.chars().filter_map(|c| Some((c, fonts::glyph(c)?))).collect();
        let width = glyphs.iter().map(|(_, glyph)| glyph.width).sum::<f32>() * style.size;
        let left = match style.align {
            Align::Left => x,
            Align::Centre => x - width / 2.0,
            Align::Right => x - width,
        };
        self.take_fill(style.ink);
        // The Chinese face has no bold, so its outline is stroked as well as filled.
        if style.bold {
            self.take_pen(pen(style.size / 30.0, style.ink));
        }
        let mode = if style.bold { TextRenderingMode::FillStroke } else { TextRenderingMode::Fill };
        self.ops.push(Op::StartTextSection);
        self.ops.extend(
            (std::mem::replace(&mut self.bold, style.bold) != style.bold).then_some(Op::SetTextRenderingMode { mode }),
        );
        self.ops.push(Op::SetTextCursor { pos: point(left, y) });
        for run in glyphs.chunk_by(|a, b| a.1.font == b.1.font) {
            let font = run[0].1.font;
            self.ops.push(Op::SetFont { font: PdfFontHandle::External(font_id(font)), size: Pt(style.size) });
            self.ops.push(Op::ShowText { items: vec![TextItem::Text(run.iter().map(|(c, _)| c).collect())] });
        }
        self.ops.push(Op::EndTextSection);
    }
}

fn image(picture: &Picture) -> XObject {
    let names = [("Type", "XObject"), ("Subtype", "Image"), ("ColorSpace", "DeviceRGB"), ("Filter", "DCTDecode")];
    let numbers = [("Width", picture.pixels.0), ("Height", picture.pixels.1), ("BitsPerComponent", 8)];
    let names = names.map(|(key, name)| (key.to_owned(), DictItem::Name(name.into())));
    let dict = names.into_iter().chain(numbers.map(|(key, number)| (key.to_owned(), DictItem::Int(number.into()))));
    let stream = ExternalStream { dict: dict.collect(), content: picture.jpeg.clone(), compress: false };
    XObject::External(ExternalXObject { stream, width: None, height: None, dpi: None })
}

/// lopdf's own way is much slower, for a file that is little smaller.
fn compress(stream: &mut lopdf::Stream) -> io::Result<()> {
    if !stream.dict.has(b"Filter") {
        let mut packer = ZlibEncoder::new(Vec::new(), Compression::default());
        packer.write_all(&stream.content)?;
        stream.set_content(packer.finish()?);
        stream.dict.set("Filter", "FlateDecode");
    }
    Ok(())
}

pub fn print(document: &Document) -> Result<Printed> {
    of_pages(document, layout::footed(document, layout::pages(document)))
}

/// Does the two at once, on two cores.
fn both<A: Send, B>(there: impl FnOnce() -> A + Send, here: impl FnOnce() -> B) -> (A, B) {
    std::thread::scope(|scope| {
        let (other, own) = (scope.spawn(there), here());
        (other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), own)
    })
}

/// The fonts that the pages need, and the characters that neither has.
fn fonts_of(pages: &[Page]) -> Result<(BTreeMap<FontId, PdfFont>, BTreeSet<char>)> {
    let (mut characters, mut unprintable) = (HashSet::new(), BTreeSet::new());
    for mark in pages.iter().flat_map(|page| &page.marks) {
        if let Mark::Text { text, .. } = mark {
            characters.extend(fonts::printable(text, &mut unprintable).chars());
        }
    }
    let mut used: BTreeMap<usize, BTreeMap<char, u16>> = BTreeMap::new();
    for (c, glyph) in characters.into_iter().filter_map(|c| Some((c, fonts::glyph(c)?))) {
        used.entry(glyph.font).or_default().insert(c, glyph.id);
    }
    let fonts = used.iter().map(|(font, used)| Ok((font_id(*font), embedded(*font, used)?)));
    Ok((fonts.collect::<Result<_>>()?, unprintable))
}

fn painted(title: &str, pages: &[Page]) -> PdfDocument {
    let mut pdf = PdfDocument::new(title);
    for (page, number) in pages.iter().zip(1..) {
        let mut painter = Painter { ops: Vec::new(), pen: pen(1.0, BLACK), fill: BLACK, bold: false };
        for mark in &page.marks {
            painter.paint(mark);
            if let Mark::Picture { picture, .. } = mark {
                pdf.resources.xobjects.map.entry(XObjectId(picture.id.clone())).or_insert_with(|| image(picture));
            }
        }
        pdf.pages.push(PdfPage::new(Pt(PAGE.0).into(), Pt(PAGE.1).into(), painter.ops));
        pdf.bookmarks.map.extend(
            page.bookmark
                .clone()
                .map(|name| (PageAnnotId(format!("{number:08}")), PageAnnotation { name, page: number })),
        );
    }
    pdf
}

pub fn of_pages(document: &Document, pages: Vec<Page>) -> Result<Printed> {
    let (fonts, mut pdf) = both(|| fonts_of(&pages), || painted(&document.title, &pages));
    drop(pages);
    let (fonts, unprintable) = fonts?;
    pdf.resources.fonts.map = fonts;
    let info = &mut pdf.metadata.info;
    let dated = printpdf::OffsetDateTime::from_unix_timestamp(document.dated.timestamp()).map_err(failed)?;
    (info.creation_date, info.modification_date, info.metadata_date) = (dated, dated, dated);
    (info.producer, info.subject) = ("uhpc-qc".to_owned(), document.checkpoint.clone());
    let mut file = pdf.to_lopdf_document(&PdfSaveOptions::default(), &mut Vec::new());
    let id = lopdf::Object::string_literal(
        &sha256([document.checkpoint.as_str(), &document.title].concat().as_bytes())[..32],
    );
    file.trailer.set("ID", vec![id.clone(), id]);
    let streams = Mutex::new(file.objects.values_mut().filter_map(|object| object.as_stream_mut().ok()));
    let pack = || std::iter::from_fn(|| streams.lock().ok()?.next()).try_for_each(compress);
    let (there, here) = both(pack, pack);
    there.and(here).map_err(failed)?;
    let mut bytes = Vec::new();
    file.save_to(&mut bytes).map_err(failed)?;
    Ok(Printed { bytes, signature: None, unprintable })
}
