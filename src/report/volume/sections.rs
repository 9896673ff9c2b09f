//! The sections of the volume, and what has been bound into each.

use crate::{model::Text, report::page::binder::Leaf};

/// In the order in which they are bound, after the cover and the contents.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum VolumeSection {
    /// Which of the documents that a handover needs are held.
    Required,
    /// Forms K-2 and K-3.
    Rollup,
    Lots,
    Certificates,
    Specimens,
    Pools,
    Deliveries,
    /// Non-conformances and corrections.
    Changes,
    Attachments,
}

impl VolumeSection {
    pub(super) fn title(self) -> Text {
        match self {
            VolumeSection::Required => t!("report.required_title"),
            VolumeSection::Rollup => t!("report.rollup_title"),
            VolumeSection::Lots => t!("report.section_lots"),
            VolumeSection::Certificates => t!("parties.certificates"),
            VolumeSection::Specimens => t!("report.section_specimens"),
            VolumeSection::Pools => t!("report.section_pools"),
            VolumeSection::Deliveries => t!("report.section_deliveries"),
            VolumeSection::Changes => t!("report.section_changes"),
            VolumeSection::Attachments => t!("report.section_attachments"),
        }
    }
}

/// A line of the contents, under its section's.
pub(super) struct ContentsLine {
    pub title: String,
    pub remark: Option<Text>,
    /// Where it begins, from nought.
    pub page: usize,
}

/// A section's pages so far, and its lines of the contents, whose pages are counted within the section.
#[derive(Default)]
pub(super) struct BoundSection {
    pub leaves: Vec<Leaf>,
    pub lines: Vec<ContentsLine>,
}

impl BoundSection {
    /// Adds pages at the end. The pages of `lines` are counted from the first of those.
    pub fn append(&mut self, leaves: Vec<Leaf>, lines: Vec<ContentsLine>) {
        for line in lines {
            self.lines.push(ContentsLine { page: self.leaves.len() + line.page, ..line });
        }
        self.leaves.extend(leaves);
    }
}
