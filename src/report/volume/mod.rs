//! The handover dossier as one volume (GDJTG/T A01-2015 10.4.2; JTG F80/1-2017 3.2.7 and App. K).
//!
//! Its parts may be added in any order. Each keeps its own page numbers, and gains the volume's at the top.

mod front;
mod registers;

pub use front::{Required, Summary};
pub use registers::{Pool, photos, pools, specimens};

use crate::{
    error::Result,
    model::{Lot, Text},
    report::{
        Papers, PrintContext, Printed,
        binder::{Binder, Bookmark, Leaf, Sink},
        document::{Align, BODY, Document, MARGIN, Mark, Style, WIDTH},
        forms,
        layout::{self, Page},
        pdf,
    },
    rules::Status,
};
use std::collections::{BTreeMap, BTreeSet};

/// So many page numbers are printed at a time.
const FOLIOS: usize = 500;

/// In the order in which they are bound, after the cover and the contents.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    Required,
    Wholes,
    Lots,
    Specimens,
    Pools,
    Deliveries,
    Changes,
    Attachments,
}

impl Section {
    fn title(self) -> Text {
        match self {
            Section::Required => t!("report.required_title"),
            Section::Wholes => t!("report.rollup_title"),
            Section::Lots => t!("report.section_lots"),
            Section::Specimens => t!("report.section_specimens"),
            Section::Pools => t!("report.section_pools"),
            Section::Deliveries => t!("report.section_deliveries"),
            Section::Changes => t!("report.section_changes"),
            Section::Attachments => t!("report.section_attachments"),
        }
    }
}

/// A line of the contents.
struct Line {
    title: String,
    remark: Text,
    /// Within its section, from nought.
    page: usize,
}

#[derive(Default)]
struct Bound {
    leaves: Vec<Leaf>,
    lines: Vec<Line>,
}

pub struct Volume<'a> {
    issue: &'a PrintContext<'a>,
    binder: Binder<'a>,
    sections: BTreeMap<Section, Bound>,
    unprintable: BTreeSet<char>,
}

impl<'a> Volume<'a> {
    pub fn new(issue: &'a PrintContext<'a>, sink: Sink<'a>) -> Result<Volume<'a>> {
        Ok(Volume { issue, binder: Binder::new(sink)?, sections: BTreeMap::new(), unprintable: BTreeSet::new() })
    }

    fn bind(&mut self, printed: &Printed) -> Result<Vec<Leaf>> {
        self.unprintable.extend(&printed.unprintable);
        self.binder.add(&printed.bytes)
    }

    /// A lot's or a delivery's report, with what the contents say of it.
    pub fn report(&mut self, section: Section, title: String, remark: Text, printed: &Printed) -> Result<()> {
        let leaves = self.bind(printed)?;
        let bound = self.sections.entry(section).or_default();
        bound.lines.push(Line { title, remark, page: bound.leaves.len() });
        bound.leaves.extend(leaves);
        Ok(())
    }

    /// Each page that `fill` begins under a name of its own is a line of the contents.
    fn part(&mut self, section: Section, fill: impl FnOnce(&mut Document, &PrintContext)) -> Result<()> {
        let mut document = self.issue.document(&section.title());
        fill(&mut document, self.issue);
        if document.blocks.is_empty() {
            return Ok(());
        }
        let pages = layout::pages(&document);
        let named = pages.iter().enumerate().filter_map(|(at, page)| Some((at, page.bookmark.clone()?)));
        let named: Vec<_> = named.filter(|(_, title)| *title != document.title).collect();
        let leaves = self.bind(&pdf::of_pages(&document, layout::footed(&document, pages))?)?;
        let bound = self.sections.entry(section).or_default();
        let start = bound.leaves.len();
        bound.lines.extend(named.into_iter().map(|(at, title)| Line {
            title,
            remark: Text::default(),
            page: start + at,
        }));
        bound.leaves.extend(leaves);
        Ok(())
    }

    pub fn wholes(&mut self, lots: &[(&Lot, Status)]) -> Result<()> {
        self.part(Section::Wholes, |document, issue| forms::k2::write(document, issue, lots))
    }

    /// A section with nothing in it says so, so that it is not taken for one that is lost.
    pub fn papers(&mut self, section: Section, papers: &Papers) -> Result<()> {
        self.part(section, |document, issue| {
            document.page(section.title(), section.title(), "");
            let before = document.blocks.len();
            papers.tables(document, issue);
            if document.blocks.len() == before {
                document.paragraph(t!("report.no_concerns"), BODY);
            }
        })
    }

    /// Returns the warning of characters that no font has, if there are any.
    pub fn finish(mut self, summary: &Summary) -> Result<Option<Text>> {
        self.part(Section::Required, |document, _| front::required(document, &summary.required))?;
        let issue = self.issue;
        // The numbers do not change the length of the contents, so a first pass tells where the body starts.
        let length = layout::pages(&front::cover_and_contents(issue, summary, &self.sections, 0)).len();
        let front = front::cover_and_contents(issue, summary, &self.sections, length);
        let mut leaves = self.bind(&pdf::print(&front)?)?;
        let starts = layout::pages(&front).into_iter().enumerate();
        let mut marks: Vec<_> =
            starts.filter_map(|(page, one)| Some(Bookmark { title: one.bookmark?, page, under: Vec::new() })).collect();
        for (section, bound) in std::mem::take(&mut self.sections) {
            let start = leaves.len();
            let under = bound.lines.into_iter().map(|line| Bookmark {
                title: line.title,
                page: start + line.page,
                under: Vec::new(),
            });
            marks.push(Bookmark { title: front.say(section.title()), page: start, under: under.collect() });
            leaves.extend(bound.leaves);
        }
        for (some, first) in leaves.chunks(FOLIOS).zip((1..).step_by(FOLIOS)) {
            let folio = |page: usize| {
                let text = front.say(t!("report.folio", page, pages = leaves.len()));
                let style = Style { align: Align::Right, ..BODY.bold() };
                Page { marks: vec![Mark::text(MARGIN + WIDTH, 21.0, text, style)], bookmark: None }
            };
            self.binder
                .overlay(some, &pdf::of_pages(&front, (first..first + some.len()).map(folio).collect())?.bytes)?;
        }
        self.binder.finish(&front, &leaves, &marks)?;
        Ok(Printed { unprintable: self.unprintable, ..Printed::kept(Vec::new()) }.warning())
    }
}
