//! Pages into a PDF, with just the glyphs that they use. The same document gives the same bytes.

use super::{
    document::{Document, PRODUCER},
    fonts,
    layout::{self, Page},
    paint,
    picture::Picture,
    printed::{Printed, failed},
    shape::Shape,
    style::{PAGE_HEIGHT, PAGE_WIDTH},
    subset,
};
use crate::error::Result;
use flate2::{Compression, write::ZlibEncoder};
use printpdf::{
    DictItem, ExternalStream, ExternalXObject, FontId, PageAnnotId, PageAnnotation, PdfDocument, PdfFont, PdfPage,
    PdfSaveOptions, Pt, XObject, XObjectId,
};
use std::{
    collections::{BTreeMap, BTreeSet, HashSet},
    io::{self, Write},
    sync::Mutex,
};

/// Lays a document out, and writes it.
pub fn print(document: &Document) -> Result<Printed> {
    of_pages(document, layout::footed(document, layout::pages(document)))
}

/// Writes pages that are laid out already. `document` gives only the title, the date and the checkpoint.
pub fn of_pages(document: &Document, pages: Vec<Page>) -> Result<Printed> {
    let (fonts, mut pdf) = on_two_cores(|| fonts_of(&pages), || painted(&document.title, &pages));
    drop(pages);
    let PageFonts { embedded, unprintable } = fonts?;
    pdf.resources.fonts.map = embedded;
    describe(&mut pdf, document)?;

    let mut file = pdf.to_lopdf_document(&PdfSaveOptions::default(), &mut Vec::new());
    let id = lopdf::Object::string_literal(document.pdf_id());
    file.trailer.set("ID", vec![id.clone(), id]);
    compress_all(&mut file).map_err(failed)?;

    let mut bytes = Vec::new();
    file.save_to(&mut bytes).map_err(failed)?;
    Ok(Printed { bytes, signature: None, unprintable })
}

fn on_two_cores<A: Send, B>(there: impl FnOnce() -> A + Send, here: impl FnOnce() -> B) -> (A, B) {
    std::thread::scope(|scope| {
        let other = scope.spawn(there);
        let own = here();
        (other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), own)
    })
}

/// The fonts that some pages need, and the characters that neither has.
struct PageFonts {
    embedded: BTreeMap<FontId, PdfFont>,
    unprintable: BTreeSet<char>,
}

fn fonts_of(pages: &[Page]) -> Result<PageFonts> {
    let mut characters = HashSet::new();
    let mut unprintable = BTreeSet::new();
    for shape in pages.iter().flat_map(|page| &page.shapes) {
        if let Shape::Text { text, .. } = shape {
            characters.extend(fonts::printable(text, &mut unprintable).chars());
        }
    }

    let mut used_by_font: BTreeMap<usize, BTreeMap<char, u16>> = BTreeMap::new();
    for c in characters {
        if let Some(glyph) = fonts::glyph(c) {
            used_by_font.entry(glyph.font).or_default().insert(c, glyph.id);
        }
    }

    let mut embedded = BTreeMap::new();
    for (font, used) in used_by_font {
        embedded.insert(paint::font_id(font), subset::embedded(font, &used)?);
    }
    Ok(PageFonts { embedded, unprintable })
}

/// The pages with their pictures and bookmarks, but no fonts yet.
fn painted(title: &str, pages: &[Page]) -> PdfDocument {
    let mut pdf = PdfDocument::new(title);
    for (page, number) in pages.iter().zip(1..) {
        pdf.pages.push(PdfPage::new(Pt(PAGE_WIDTH).into(), Pt(PAGE_HEIGHT).into(), paint::operations(&page.shapes)));
        for shape in &page.shapes {
            if let Shape::Picture(_, picture) = shape {
                pdf.resources.xobjects.map.entry(XObjectId(picture.id.clone())).or_insert_with(|| image(picture));
            }
        }
        if let Some(name) = &page.bookmark {
            let bookmark = PageAnnotation { name: name.clone(), page: number };
            pdf.bookmarks.map.insert(PageAnnotId(format!("{number:08}")), bookmark);
        }
    }
    pdf
}

fn image(picture: &Picture) -> XObject {
    let entries = [
        ("Type", DictItem::Name("XObject".into())),
        ("Subtype", DictItem::Name("Image".into())),
        ("ColorSpace", DictItem::Name("DeviceRGB".into())),
        ("Filter", DictItem::Name("DCTDecode".into())),
        ("Width", DictItem::Int(picture.pixels_across.into())),
        ("Height", DictItem::Int(picture.pixels_down.into())),
        ("BitsPerComponent", DictItem::Int(8)),
    ];
    let dict = entries.into_iter().map(|(key, item)| (key.to_owned(), item)).collect();
    let stream = ExternalStream { dict, content: picture.jpeg.clone(), compress: false };
    XObject::External(ExternalXObject { stream, width: None, height: None, dpi: None })
}

fn describe(pdf: &mut PdfDocument, document: &Document) -> Result<()> {
    let dated = printpdf::OffsetDateTime::from_unix_timestamp(document.dated.timestamp()).map_err(failed)?;
    let info = &mut pdf.metadata.info;
    info.creation_date = dated;
    info.modification_date = dated;
    info.metadata_date = dated;
    info.producer = PRODUCER.to_owned();
    info.subject = document.pdf_subject().to_owned();
    Ok(())
}

/// Two threads take the streams from one queue. lopdf's own way is much slower, for a file that is little smaller.
fn compress_all(file: &mut lopdf::Document) -> io::Result<()> {
    let queue = Mutex::new(file.objects.values_mut().filter_map(|object| object.as_stream_mut().ok()));
    let next = || queue.lock().ok()?.next();
    let work = || {
        while let Some(stream) = next() {
            compress(stream)?;
        }
        Ok(())
    };
    let (there, here): (io::Result<()>, io::Result<()>) = on_two_cores(work, work);
    there.and(here)
}

fn compress(stream: &mut lopdf::Stream) -> io::Result<()> {
    if !stream.dict.has(b"Filter") {
        let mut packer = ZlibEncoder::new(Vec::new(), Compression::default());
        packer.write_all(&stream.content)?;
        stream.set_content(packer.finish()?);
        stream.dict.set("Filter", "FlateDecode");
    }
    Ok(())
}
