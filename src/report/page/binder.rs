//! Binds finished PDFs into one, writing each out as it comes, so that a volume of any size takes little memory.
//!
//! 1. `add` copies a PDF's pages as they are. Each calls for a *folio*: an object that will draw its number.
//! 2. `overlay` writes the folios, once the order of the pages is known.
//! 3. `finish` writes that order, the bookmarks and the index of the objects.

use super::{
    document::{Document, PRODUCER},
    printed::failed,
    style::{PAGE_HEIGHT, PAGE_WIDTH},
};
use crate::error::Result;
use lopdf::{Dictionary, Object, ObjectId, Stream, dictionary, text_string};
use std::collections::HashMap;

/// The list of all the pages.
const PAGE_TREE: ObjectId = (1, 0);
/// What every page does before and after its own content: save the graphics state; restore it and draw the folio.
const BEFORE_PAGE: ObjectId = (2, 0);
const AFTER_PAGE: ObjectId = (3, 0);
const FIXED_OBJECTS: usize = 3;

/// Takes the volume's bytes, in order.
pub type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> Result<()>;

/// A page that has been written, and the object that is to draw its number.
#[derive(Clone, Copy)]
pub struct Leaf {
    page: ObjectId,
    folio: ObjectId,
}

pub struct Bookmark {
    pub title: String,
    /// Its page in the volume, counted from nought.
    pub page: usize,
    pub under: Vec<Bookmark>,
}

/// One of the PDFs, with the new ids of what has been copied from it.
struct SourcePdf {
    pdf: lopdf::Document,
    copied: HashMap<ObjectId, ObjectId>,
}

impl SourcePdf {
    fn load(bytes: &[u8]) -> Result<SourcePdf> {
        Ok(SourcePdf { pdf: lopdf::Document::load_mem(bytes).map_err(failed)?, copied: HashMap::new() })
    }

    /// The dictionary under `key`, or an empty one.
    fn dictionary(&self, within: &Dictionary, key: &[u8]) -> Dictionary {
        within.get_deref(key, &self.pdf).and_then(Object::as_dict).cloned().unwrap_or_default()
    }
}

pub struct Binder<'a> {
    sink: Sink<'a>,
    bytes_written: usize,
    /// Where each object begins in the file, in order of id.
    offsets: Vec<usize>,
}

impl<'a> Binder<'a> {
    pub fn new(sink: Sink<'a>) -> Result<Binder<'a>> {
        let mut binder = Binder { sink, bytes_written: 0, offsets: vec![0; FIXED_OBJECTS] };
        binder.emit(b"%PDF-1.7\n%\xE2\xE3\xCF\xD3\n")?;
        binder.put(BEFORE_PAGE, Stream::new(Dictionary::new(), b"q\n".into()))?;
        binder.put(AFTER_PAGE, Stream::new(Dictionary::new(), b"\nQ /Folio Do\n".into()))?;
        Ok(binder)
    }

    /// Copies every page of a PDF.
    pub fn add(&mut self, pdf: &[u8]) -> Result<Vec<Leaf>> {
        let mut source = SourcePdf::load(pdf)?;
        let pages = source.pdf.get_pages();
        pages.into_values().map(|page| self.copy_page(&mut source, page)).collect()
    }

    /// Draws each page of `pdf` over one of the leaves. Every leaf must be given one.
    pub fn overlay(&mut self, leaves: &[Leaf], pdf: &[u8]) -> Result<()> {
        let mut source = SourcePdf::load(pdf)?;
        for (leaf, page) in leaves.iter().zip(source.pdf.get_pages().into_values()) {
            let form = dictionary! {
                "Type" => "XObject",
                "Subtype" => "Form",
                "BBox" => page_box(),
                "Resources" => self.copy_resources(&mut source, page, None)?,
            };
            self.put(leaf.folio, Stream::new(form, source.pdf.get_page_content(page)))?;
        }
        Ok(())
    }

    /// Ends the file, with `leaves` as its pages in that order. `about` gives its title and checkpoint.
    pub fn finish(mut self, about: &Document, leaves: &[Leaf], bookmarks: &[Bookmark]) -> Result<()> {
        let kids: Vec<Object> = leaves.iter().map(|leaf| leaf.page.into()).collect();
        self.put(PAGE_TREE, dictionary! { "Type" => "Pages", "Count" => kids.len() as i64, "Kids" => kids })?;

        let outlines = self.reserve();
        let catalog = self.reserve();
        let info = self.reserve();

        let mut top = self.put_bookmarks(outlines, bookmarks, leaves)?;
        top.set("Count", bookmarks.len() as i64);
        self.put(outlines, top)?;

        let root = dictionary! {
            "Type" => "Catalog",
            "Pages" => PAGE_TREE,
            "Outlines" => outlines,
            "PageMode" => "UseOutlines",
        };
        self.put(catalog, root)?;

        let description = dictionary! {
            "Title" => text_string(&about.title),
            "Subject" => text_string(about.pdf_subject()),
            "Producer" => text_string(PRODUCER),
        };
        self.put(info, description)?;
        self.emit_index(catalog, info, &about.pdf_id())
    }

    fn emit(&mut self, bytes: &[u8]) -> Result<()> {
        self.bytes_written += bytes.len();
        (self.sink)(bytes)
    }

    /// An id for an object that is to be `put` later.
    fn reserve(&mut self) -> ObjectId {
        self.offsets.push(0);
        (self.offsets.len() as u32, 0)
    }

    fn put(&mut self, (number, _): ObjectId, object: impl Into<Object>) -> Result<()> {
        self.offsets[number as usize - 1] = self.bytes_written;
        let mut bytes = format!("{number} 0 obj\n").into_bytes();
        lopdf::Writer::write_object(&mut bytes, &object.into()).map_err(failed)?;
        bytes.extend_from_slice(b"\nendobj\n");
        self.emit(&bytes)
    }

    /// Writes out all that `object` refers to, and points it at the copies.
    fn adopt(&mut self, source: &mut SourcePdf, object: &mut Object) -> Result<()> {
        match object {
            Object::Reference(id) => *id = self.copy_object(source, *id)?,
            Object::Array(items) => {
                for item in items {
                    self.adopt(source, item)?;
                }
            }
            Object::Dictionary(dict) | Object::Stream(Stream { dict, .. }) => {
                for (_, value) in dict.iter_mut() {
                    self.adopt(source, value)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Returns the id of the object's copy, which is made only once.
    fn copy_object(&mut self, source: &mut SourcePdf, old: ObjectId) -> Result<ObjectId> {
        if let Some(new) = source.copied.get(&old) {
            return Ok(*new);
        }
        let mut object = source.pdf.get_object(old).map_err(failed)?.clone();
        let new = self.reserve();
        source.copied.insert(old, new);
        self.adopt(source, &mut object)?;
        self.put(new, object)?;
        Ok(new)
    }

    fn copy_page(&mut self, source: &mut SourcePdf, old: ObjectId) -> Result<Leaf> {
        let leaf = Leaf { page: self.reserve(), folio: self.reserve() };
        let mut contents: Vec<Object> = vec![BEFORE_PAGE.into()];
        for stream in source.pdf.get_page_contents(old) {
            contents.push(self.copy_object(source, stream)?.into());
        }
        contents.push(AFTER_PAGE.into());

        let page = dictionary! {
            "Type" => "Page",
            "Parent" => PAGE_TREE,
            "MediaBox" => page_box(),
            "Resources" => self.copy_resources(source, old, Some(leaf.folio))?,
            "Contents" => contents,
        };
        self.put(leaf.page, page)?;
        Ok(leaf)
    }

    /// The page's fonts and pictures, with `folio` among the objects that it may draw.
    fn copy_resources(&mut self, source: &mut SourcePdf, page: ObjectId, folio: Option<ObjectId>) -> Result<Object> {
        let mut resources = source.dictionary(source.pdf.get_dictionary(page).map_err(failed)?, b"Resources");
        resources.set("XObject", source.dictionary(&resources, b"XObject"));
        let mut resources = Object::from(resources);
        self.adopt(source, &mut resources)?;

        if let Some(folio) = folio {
            let drawn = resources.as_dict_mut().and_then(|all| all.get_mut(b"XObject")?.as_dict_mut());
            drawn.map_err(failed)?.set("Folio", folio);
        }
        Ok(resources)
    }

    /// Writes the bookmarks under `parent`, and returns what it must say of them. Those with parts are shut.
    fn put_bookmarks(&mut self, parent: ObjectId, bookmarks: &[Bookmark], leaves: &[Leaf]) -> Result<Dictionary> {
        let ids: Vec<ObjectId> = bookmarks.iter().map(|_| self.reserve()).collect();
        for (at, bookmark) in bookmarks.iter().enumerate() {
            let mut item = self.put_bookmarks(ids[at], &bookmark.under, leaves)?;
            item.set("Title", text_string(&bookmark.title));
            item.set("Parent", parent);
            item.set("Dest", vec![leaves[bookmark.page].page.into(), "Fit".into()]);
            if at > 0 {
                item.set("Prev", ids[at - 1]);
            }
            if let Some(next) = ids.get(at + 1) {
                item.set("Next", *next);
            }
            self.put(ids[at], item)?;
        }
        let Some((first, last)) = ids.first().zip(ids.last()) else { return Ok(Dictionary::new()) };
        Ok(dictionary! { "First" => *first, "Last" => *last, "Count" => -(ids.len() as i64) })
    }

    /// The cross-reference table and the trailer.
    fn emit_index(&mut self, (catalog, _): ObjectId, (info, _): ObjectId, id: &str) -> Result<()> {
        let size = self.offsets.len() + 1;
        let start = self.bytes_written;
        let table: String = self.offsets.iter().map(|offset| format!("{offset:010} 00000 n \n")).collect();
        let trailer = format!("<</Size {size}/Root {catalog} 0 R/Info {info} 0 R/ID[<{id}><{id}>]>>");
        let index =
            format!("xref\n0 {size}\n0000000000 65535 f \n{table}trailer\n{trailer}\nstartxref\n{start}\n%%EOF\n");
        self.emit(index.as_bytes())
    }
}

fn page_box() -> Vec<Object> {
    [0.0, 0.0, PAGE_WIDTH, PAGE_HEIGHT].map(Object::Real).into()
}
