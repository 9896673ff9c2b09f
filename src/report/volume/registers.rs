//! The volume's own parts: the specimen ledger, each pool's strength, the project's papers, and the photos.

use super::sections::VolumeSection;
use crate::{
    model::{Attachment, LotId, Test, Text, Word},
    report::{
        charts::control,
        forms::{
            Papers, results,
            strength::{self, ListedGroup},
        },
        page::{
            document::{Block, Document},
            picture::Picture,
            shape::{Area, Shape},
            style::{BODY, SMALL, WIDTH},
        },
    },
    rules::{Finding, Registry, group::GroupValue},
};
use std::sync::Arc;

/// Two photos of this height fit a page, with their captions.
const PHOTO_HEIGHT: f32 = 310.0;

/// Lots whose strength is judged together.
pub struct JudgedPool {
    /// The pool's name, or the id of a lot that is in no pool.
    pub name: String,
    pub lots: Vec<LotId>,
    /// Each check on strength, as it stands for the lot that it is worst for.
    pub findings: Vec<Finding>,
    pub groups: Vec<GroupValue>,
}

/// Every group of these pools, in a table for each test.
pub(super) fn write_specimens(document: &mut Document, registry: &Registry, pools: &[JudgedPool]) {
    if pools.iter().all(|pool| pool.groups.is_empty()) {
        return;
    }
    let title = VolumeSection::Specimens.title();
    document.page(&title, &title, "");

    for &test in Test::ALL {
        let mut groups = Vec::new();
        for pool in pools {
            let of_test = pool.groups.iter().filter(|valued| valued.group.test == test);
            groups.extend(of_test.map(|valued| ListedGroup::new(valued, &pool.findings)));
        }
        if !groups.is_empty() {
            strength::write_groups(document, registry, test, &groups);
        }
    }
}

/// A page for each pool that has checks on strength, with the chart and the arithmetic of each.
pub(super) fn write_strengths(document: &mut Document, pools: &[JudgedPool]) {
    for pool in pools.iter().filter(|pool| !pool.findings.is_empty()) {
        let title = Text::join([Text::same(&pool.name), VolumeSection::Pools.title()], ": ", " ");
        document.page(&pool.name, title, t!("report.strength_of", lots = Text::list(&pool.lots)));
        for finding in &pool.findings {
            document.heading(t!("finding.labelled", id = finding.rule.name, kind = finding.rule.unit));
            document.blocks.extend(control::figure(finding, &pool.groups, document.lang));
            results::write_arithmetic(document, &[finding]);
        }
    }
}

/// A section with nothing in it says so, so that it is not taken for one that is lost.
pub(super) fn write_papers(document: &mut Document, registry: &Registry, section: VolumeSection, papers: &Papers) {
    let title = section.title();
    document.page(&title, &title, "");
    if papers.is_empty() {
        document.paragraph(t!("report.no_concerns"), BODY);
    } else {
        papers.write_tables(document, registry);
    }
}

/// Each over its caption and the hash of its original.
pub(super) fn write_photos(document: &mut Document, photos: &[(&Attachment, Arc<Picture>)]) {
    for (attachment, picture) in photos {
        let (width, height) = picture.fitted(WIDTH, PHOTO_HEIGHT);
        let area = Area { x: (WIDTH - width) / 2.0, y: 8.0, width, height };
        let shapes = vec![Shape::Picture(area, picture.clone())];
        document.blocks.push(Block::Figure { height: height + 12.0, shapes });

        let record = format!("#{}", attachment.record);
        let caption = [&record, &attachment.subject, &attachment.name].into_iter().chain(&attachment.note);
        document.paragraph(Text::join(caption, " · ", " · "), BODY.centred());
        document.paragraph(format!("SHA-256 {}", attachment.sha256), SMALL.centred());
    }
}
