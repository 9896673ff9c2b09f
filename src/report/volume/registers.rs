//! The volume's own parts: the specimen ledger, each pool's strength, and the photos. Each may come in instalments.

use super::{Section, Volume};
use crate::{
    error::Result,
    model::{Attachment, LotId, Text},
    report::{
        Picture, control_chart,
        document::{BODY, Block, Mark, SMALL, WIDTH},
        forms::working,
    },
    rules::{Finding, group::GroupValue},
};
use std::sync::Arc;

/// Lots whose strength is judged together.
pub struct Pool {
    pub name: String,
    pub lots: Vec<LotId>,
    /// Each check on strength, as it stands for the lot that it is worst for.
    pub findings: Vec<Finding>,
    pub groups: Vec<GroupValue>,
}

pub fn specimens(volume: &mut Volume, pools: &[Pool]) -> Result<()> {
    volume.part(Section::Specimens, |document, issue| {
        let groups = || pools.iter().flat_map(|pool| pool.groups.iter().map(move |valued| (valued, &pool.findings)));
        if groups().next().is_some() {
            document.page(Section::Specimens.title(), Section::Specimens.title(), "");
        }
        for &test in <crate::model::Test as crate::model::Word>::ALL {
            let own = groups().filter(|(valued, _)| valued.group.test == test);
            working::groups(
                document,
                issue,
                test,
                own.map(|(valued, findings)| (valued, working::fails(valued, findings))),
            );
        }
    })
}

pub fn pools(volume: &mut Volume, pools: &[Pool]) -> Result<()> {
    volume.part(Section::Pools, |document, _| {
        for pool in pools.iter().filter(|pool| !pool.findings.is_empty()) {
            let title = Text::join([Text::same(&pool.name), Section::Pools.title()], ": ", " ");
            document.page(&pool.name, title, t!("report.strength_of", lots = Text::list(&pool.lots)));
            for finding in &pool.findings {
                document.heading(t!("finding.labelled", id = finding.rule.name, kind = finding.rule.unit));
                document.blocks.extend(control_chart::strength(document, finding, &pool.groups));
                working::arithmetic(document, &[finding]);
            }
        }
    })
}

pub fn photos(volume: &mut Volume, photos: &[(&Attachment, Arc<Picture>)]) -> Result<()> {
    volume.part(Section::Attachments, |document, _| {
        for (attachment, picture) in photos {
            let (width, height) = picture.fitted(WIDTH, 310.0);
            let caption = [
                Text::same(format!("#{}", attachment.record)),
                Text::same(&attachment.subject),
                Text::same(&attachment.name),
                Text::list(&attachment.note),
            ];
            let marks =
                vec![Mark::Picture { x: (WIDTH - width) / 2.0, y: 8.0, width, height, picture: picture.clone() }];
            document.blocks.push(Block::Figure { height: height + 12.0, marks });
            document.paragraph(Text::join(caption, " · ", " · "), BODY.centred());
            document.paragraph(format!("SHA-256 {}", attachment.sha256), SMALL.centred());
        }
    })
}
