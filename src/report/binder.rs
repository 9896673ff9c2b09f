//! Binds finished PDFs into one, writing each out as it comes, so that a volume of any size takes little memory.
//!
//! A page is copied as it is. Its number in the volume is drawn over it by an object that is written at the end,
//! when the order of the pages is known.

use super::{
    document::{Document, PAGE},
    pdf::failed,
};
use crate::{error::Result, model::sha256};
use lopdf::{Dictionary, Object, ObjectId, Stream, dictionary, text_string};
use std::{collections::HashMap, io::Write};

/// A page that has been written, and the object that is to draw its number.
#[derive(Clone, Copy)]
pub struct Leaf {
    page: ObjectId,
    folio: ObjectId,
}

pub struct Bookmark {
    pub title: String,
    /// Counted from nought.
    pub page: usize,
    pub under: Vec<Bookmark>,
}

/// Takes the volume's bytes, in order.
pub type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> Result<()>;

pub struct Binder<'a> {
    sink: Sink<'a>,
    written: usize,
    /// Of each object, from the first.
    offsets: Vec<usize>,
}

const TREE: ObjectId = (1, 0);
const BEFORE: ObjectId = (2, 0);
const AFTER: ObjectId = (3, 0);

/// One of the PDFs, with the new ids of what has been copied from it.
struct Source {
    pdf: lopdf::Document,
    copied: HashMap<ObjectId, ObjectId>,
}

impl Source {
    fn load(bytes: &[u8]) -> Result<Source> {
        Ok(Source { pdf: lopdf::Document::load_mem(bytes).map_err(failed)?, copied: HashMap::new() })
    }

    /// Empty where there is none.
    fn dictionary(&self, within: &Dictionary, key: &[u8]) -> Dictionary {
        within.get_deref(key, &self.pdf).and_then(Object::as_dict).cloned().unwrap_or_default()
    }
}

impl<'a> Binder<'a> {
    pub fn new(sink: Sink<'a>) -> Result<Binder<'a>> {
        let mut binder = Binder { sink, written: 0, offsets: vec![0; 3] };
        binder.emit(b"%PDF-1.7\n%\xE2\xE3\xCF\xD3\n")?;
        binder.put(BEFORE, Stream::new(Dictionary::new(), b"q\n".into()))?;
        binder.put(AFTER, Stream::new(Dictionary::new(), b"\nQ /Folio Do\n".into()))?;
        Ok(binder)
    }

    fn emit(&mut self, bytes: &[u8]) -> Result<()> {
        self.written += bytes.len();
        (self.sink)(bytes)
    }

    fn reserve(&mut self) -> ObjectId {
        self.offsets.push(0);
        (self.offsets.len() as u32, 0)
    }

    fn put(&mut self, id: ObjectId, object: impl Into<Object>) -> Result<()> {
        self.offsets[id.0 as usize - 1] = self.written;
        let mut bytes = format!("{} 0 obj\n", id.0).into_bytes();
        lopdf::Writer::write_object(&mut bytes, &object.into())
            .and_then(|()| bytes.write_all(b"\nendobj\n"))
            .map_err(failed)?;
        self.emit(&bytes)
    }

    /// Writes out all that `object` refers to, and points it at the copies.
    fn adopt(&mut self, source: &mut Source, object: &mut Object) -> Result<()> {
        match object {
            Object::Reference(old) if source.copied.contains_key(old) => *old = source.copied[old],
            Object::Reference(old) => {
                let (mut target, new) = (source.pdf.get_object(*old).map_err(failed)?.clone(), self.reserve());
                source.copied.insert(std::mem::replace(old, new), new);
                self.adopt(source, &mut target)?;
                self.put(new, target)?;
            }
            Object::Array(all) => all.iter_mut().try_for_each(|one| self.adopt(source, one))?,
            Object::Dictionary(dict) | Object::Stream(Stream { dict, .. }) => {
                dict.iter_mut().try_for_each(|(_, one)| self.adopt(source, one))?;
            }
            _ => {}
        }
        Ok(())
    }

    /// The page's resources, with this among its drawn objects.
    fn resources(&mut self, source: &mut Source, page: ObjectId, folio: Option<ObjectId>) -> Result<Object> {
        let mut own = source.dictionary(source.pdf.get_dictionary(page).map_err(failed)?, b"Resources");
        own.set("XObject", source.dictionary(&own, b"XObject"));
        let mut own = Object::from(own);
        self.adopt(source, &mut own)?;
        let drawn = own.as_dict_mut().and_then(|own| own.get_mut(b"XObject")?.as_dict_mut()).map_err(failed)?;
        folio.into_iter().for_each(|folio| drawn.set("Folio", folio));
        Ok(own)
    }

    pub fn add(&mut self, pdf: &[u8]) -> Result<Vec<Leaf>> {
        let mut source = Source::load(pdf)?;
        let pages = source.pdf.get_pages();
        let copy = |old: ObjectId| {
            let leaf = Leaf { page: self.reserve(), folio: self.reserve() };
            let mut contents = vec![BEFORE.into()];
            for stream in source.pdf.get_page_contents(old) {
                let mut stream = stream.into();
                self.adopt(&mut source, &mut stream)?;
                contents.push(stream);
            }
            contents.push(AFTER.into());
            let resources = self.resources(&mut source, old, Some(leaf.folio))?;
            let page = dictionary! { "Type" => "Page", "Parent" => TREE, "MediaBox" => sheet(), "Resources" => resources, "Contents" => contents };
            self.put(leaf.page, page).map(|()| leaf)
        };
        pages.into_values().map(copy).collect()
    }

    /// Draws each page of `pdf` over one of the leaves. Every leaf must be given one.
    pub fn overlay(&mut self, leaves: &[Leaf], pdf: &[u8]) -> Result<()> {
        let mut source = Source::load(pdf)?;
        for (leaf, page) in leaves.iter().zip(source.pdf.get_pages().into_values()) {
            let resources = self.resources(&mut source, page, None)?;
            let form =
                dictionary! { "Type" => "XObject", "Subtype" => "Form", "BBox" => sheet(), "Resources" => resources };
            self.put(leaf.folio, Stream::new(form, source.pdf.get_page_content(page)))?;
        }
        Ok(())
    }

    /// Writes the bookmarks under `parent`, and returns what it must say of them. Those with parts are shut.
    fn outline(&mut self, parent: ObjectId, marks: &[Bookmark], leaves: &[Leaf]) -> Result<Dictionary> {
        let ids: Vec<ObjectId> = marks.iter().map(|_| self.reserve()).collect();
        for (at, mark) in marks.iter().enumerate() {
            let mut item = self.outline(ids[at], &mark.under, leaves)?;
            item.set("Title", text_string(&mark.title));
            item.set("Parent", parent);
            item.set("Dest", vec![leaves[mark.page].page.into(), "Fit".into()]);
            let beside = [("Prev", at.checked_sub(1).map(|at| ids[at])), ("Next", ids.get(at + 1).copied())];
            beside.into_iter().filter_map(|(key, id)| Some((key, id?))).for_each(|(key, id)| item.set(key, id));
            self.put(ids[at], item)?;
        }
        let ends = ids.first().zip(ids.last());
        Ok(ends
            .map(|(first, last)| dictionary! { "First" => *first, "Last" => *last, "Count" => -(ids.len() as i64) })
            .unwrap_or_default())
    }

    pub fn finish(mut self, about: &Document, leaves: &[Leaf], marks: &[Bookmark]) -> Result<()> {
        let kids: Vec<Object> = leaves.iter().map(|leaf| leaf.page.into()).collect();
        self.put(TREE, dictionary! { "Type" => "Pages", "Count" => kids.len() as i64, "Kids" => kids })?;
        let [outlines, catalog, info] = [(); 3].map(|()| self.reserve());
        let mut top = self.outline(outlines, marks, leaves)?;
        top.set("Count", marks.len() as i64);
        self.put(outlines, top)?;
        self.put(
            catalog,
            dictionary! { "Type" => "Catalog", "Pages" => TREE, "Outlines" => outlines, "PageMode" => "UseOutlines" },
        )?;
        let [title, subject, producer] = [&about.title, &about.checkpoint, "uhpc-qc"].map(text_string);
        self.put(info, dictionary! { "Title" => title, "Subject" => subject, "Producer" => producer })?;
        let (size, start) = (self.offsets.len() + 1, self.written);
        let table: String = self.offsets.iter().map(|offset| format!("{offset:010} 00000 n \n")).collect();
        let id = &sha256([about.checkpoint.as_str(), &about.title].concat().as_bytes())[..32];
        let trailer = format!("<</Size {size}/Root {} 0 R/Info {} 0 R/ID[<{id}><{id}>]>>", catalog.0, info.0);
        self.emit(
            format!("xref\n0 {size}\n0000000000 65535 f \n{table}trailer\n{trailer}\nstartxref\n{start}\n%%EOF\n")
                .as_bytes(),
        )
    }
}

fn sheet() -> Vec<Object> {
    [0.0, 0.0, PAGE.0, PAGE.1].map(Object::Real).into()
}
