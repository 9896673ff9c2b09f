//! The handover dossier as one volume (GDJTG/T A01-2015 10.4.2; JTG F80/1-2017 3.2.7 and App. K).
//!
//! 1. Reports and `registers` are added to their `sections`, in any order. Each is written out as it comes.
//! 2. `Volume::finish` adds the `front`: the check of the documents, and then the cover and the contents.
//! 3. It puts the pages in order. Each keeps its own number, and gains the volume's at the top.

mod front;
mod registers;
mod sections;

pub use front::{Handover, RequiredPaper};
pub use registers::JudgedPool;
pub use sections::VolumeSection;

use crate::{
    error::Result,
    model::{Attachment, Lot, Status, Text},
    report::{
        context::PrintContext,
        forms::{self, Papers},
        page::{
            binder::{Binder, Bookmark, Leaf, Sink},
            document::Document,
            fonts,
            layout::{self, Page},
            pdf,
            picture::Picture,
            printed::Printed,
            shape::Shape,
            style::{BODY, MARGIN, Style, WIDTH},
        },
    },
    rules::rollup::Rollup,
};
use sections::{BoundSection, ContentsLine};
use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

/// A page's number in the volume is its folio. So many are printed at a time.
const FOLIOS_AT_ONCE: usize = 500;
const FOLIO: Style = BODY.bold().right_aligned();
const FOLIO_BASELINE: f32 = 21.0;

/// A volume that is being written. Its bytes are no PDF until it is finished.
pub struct Volume<'a> {
    context: &'a PrintContext<'a>,
    binder: Binder<'a>,
    sections: BTreeMap<VolumeSection, BoundSection>,
    /// The characters, in any part, that no font has.
    unprintable: BTreeSet<char>,
}

impl<'a> Volume<'a> {
    pub fn new(context: &'a PrintContext<'a>, sink: Sink<'a>) -> Result<Volume<'a>> {
        Ok(Volume { context, binder: Binder::new(sink)?, sections: BTreeMap::new(), unprintable: BTreeSet::new() })
    }

    /// A lot's or a delivery's report, with the title and the remark that the contents give it.
    pub fn add_report(&mut self, section: VolumeSection, title: &Text, remark: Text, printed: &Printed) -> Result<()> {
        let leaves = self.bind(printed)?;
        let line = ContentsLine { title: title.get(self.context.lang).to_owned(), remark: Some(remark), page: 0 };
        self.sections.entry(section).or_default().append(leaves, vec![line]);
        Ok(())
    }

    /// Forms K-2 and K-3. `lots` are those that were rolled up, each with its verdict.
    pub fn add_rollup(&mut self, rollup: &Rollup, lots: &[(&Lot, Status)]) -> Result<()> {
        let context = self.context;
        self.add_part(VolumeSection::Rollup, |document| forms::rollup::write(document, context, rollup, lots))
    }

    /// One instalment of the specimen ledger and of the pools' strengths.
    pub fn add_pools(&mut self, pools: &[JudgedPool]) -> Result<()> {
        let registry = self.context.registry;
        self.add_part(VolumeSection::Specimens, |document| registers::write_specimens(document, registry, pools))?;
        self.add_part(VolumeSection::Pools, |document| registers::write_strengths(document, pools))
    }

    /// The project's non-conformances and corrections, or the index of its attachments.
    pub fn add_papers(&mut self, section: VolumeSection, papers: &Papers) -> Result<()> {
        let registry = self.context.registry;
        self.add_part(section, |document| registers::write_papers(document, registry, section, papers))
    }

    /// One instalment of the photos, which follow the index of attachments.
    pub fn add_photos(&mut self, photos: &[(&Attachment, Arc<Picture>)]) -> Result<()> {
        self.add_part(VolumeSection::Attachments, |document| registers::write_photos(document, photos))
    }

    /// Returns the warning of characters that no font has, if there are any.
    pub fn finish(mut self, handover: &Handover) -> Result<Option<Text>> {
        self.add_part(VolumeSection::Required, |document| front::write_required(document, &handover.required))?;

        let front = front::cover_and_contents(self.context, handover, &self.sections);
        let mut leaves = self.bind(&pdf::print(&front)?)?;
        let mut bookmarks: Vec<Bookmark> =
            named_pages(&layout::pages(&front)).into_iter().map(|line| bookmark(line, 0)).collect();

        for (section, bound) in std::mem::take(&mut self.sections) {
            let start = leaves.len();
            let under = bound.lines.into_iter().map(|line| bookmark(line, start)).collect();
            bookmarks.push(Bookmark { title: front.say(section.title()), page: start, under });
            leaves.extend(bound.leaves);
        }

        self.number_pages(&front, &leaves)?;
        self.binder.finish(&front, &leaves, &bookmarks)?;
        Ok(fonts::warning(&self.unprintable))
    }

    fn bind(&mut self, printed: &Printed) -> Result<Vec<Leaf>> {
        self.unprintable.extend(&printed.unprintable);
        self.binder.add(&printed.bytes)
    }

    /// Prints what `write` writes, if anything. Each page that it begins under a name of its own is in the contents.
    fn add_part(&mut self, section: VolumeSection, write: impl FnOnce(&mut Document)) -> Result<()> {
        let mut document = self.context.document(&section.title());
        write(&mut document);
        if document.blocks.is_empty() {
            return Ok(());
        }

        let pages = layout::pages(&document);
        let mut lines = named_pages(&pages);
        lines.retain(|line| line.title != document.title);

        let printed = pdf::of_pages(&document, layout::footed(&document, pages))?;
        let leaves = self.bind(&printed)?;
        self.sections.entry(section).or_default().append(leaves, lines);
        Ok(())
    }

    fn number_pages(&mut self, front: &Document, leaves: &[Leaf]) -> Result<()> {
        let mut first = 1;
        for some in leaves.chunks(FOLIOS_AT_ONCE) {
            let folios = (first..first + some.len()).map(|page| folio(front, page, leaves.len())).collect();
            self.binder.overlay(some, &pdf::of_pages(front, folios)?.bytes)?;
            first += some.len();
        }
        Ok(())
    }
}

/// A line for each of the pages that has a bookmark.
fn named_pages(pages: &[Page]) -> Vec<ContentsLine> {
    let mut lines = Vec::new();
    for (at, page) in pages.iter().enumerate() {
        if let Some(title) = &page.bookmark {
            lines.push(ContentsLine { title: title.clone(), remark: None, page: at });
        }
    }
    lines
}

/// The bookmark for a line whose section has `start` pages before it.
fn bookmark(line: ContentsLine, start: usize) -> Bookmark {
    Bookmark { title: line.title, page: start + line.page, under: Vec::new() }
}

/// A page that is clear but for its number in the volume.
fn folio(document: &Document, page: usize, pages: usize) -> Page {
    let text = document.say(t!("report.folio", page, pages));
    Page { shapes: vec![Shape::text(MARGIN + WIDTH, FOLIO_BASELINE, text, FOLIO)], bookmark: None }
}
