//! What was decided and what was changed: releases, non-conformances, corrections and attachments.

use super::PrintContext;
use crate::{
    model::{Amendment, Attachment, Made, Nonconformance, Release, Text},
    report::document::Document,
};

#[derive(Default)]
pub struct Papers {
    pub releases: Vec<Release>,
    pub nonconformances: Vec<Nonconformance>,
    /// Each with the number of records that it stands for.
    pub amendments: Vec<(Amendment, i64)>,
    pub attachments: Vec<Attachment>,
}

fn who(made: &Made) -> Text {
    Text::join([Text::same(&made.by), Text::list([made.at])], "\n", "\n")
}

fn said(made: &Made) -> Text {
    Text::join([Text::same(&made.by), Text::list([made.at]), Text::list(&made.reason)], ", ", "，")
}

impl Papers {
    /// For the first page.
    pub fn summary(&self) -> Option<Text> {
        let (amended, open) = (
            self.amendments.iter().map(|(_, count)| count).sum::<i64>(),
            self.nonconformances.iter().filter(|one| one.closed.is_none()).count(),
        );
        (amended > 0 || !self.nonconformances.is_empty())
            .then(|| t!("report.papers_summary", all = self.nonconformances.len(), open, amended))
    }

    pub fn write(&self, document: &mut Document, issue: &PrintContext) {
        if self.releases.len() + self.nonconformances.len() + self.amendments.len() + self.attachments.len() == 0 {
            return;
        }
        let title = t!("report.papers_title");
        document.page(&title, &title, "");
        self.tables(document, issue);
    }

    pub fn tables(&self, document: &mut Document, issue: &PrintContext) {
        let by = || t!("report.by_whom");
        let releases = self.releases.iter().map(|one| {
            [issue.registry.stage_name(&one.stage), Text::list([one.at]), who(&one.made), Text::list(&one.made.reason)]
        });
        document.listing(
            t!("report.releases"),
            [(150.0, t!("cli.stage")), (100.0, t!("report.released_at")), (120.0, by()), (145.0, t!("report.remark"))],
            releases,
        );
        let nonconformances = self.nonconformances.iter().map(|one| {
            let steps = one.resolutions.iter().map(|step| {
                let approval = step.approval.map(|record| t!("report.approval", record));
                Text::join(
                    [Text::list([step.remedy]), Text::clauses([said(&step.made)].into_iter().chain(approval))],
                    ": ",
                    "：",
                )
            });
            let closed = one.closed.iter().map(|made| t!("report.closed_by", made = said(made)));
            let item = one.item.as_ref().map_or_else(|| t!("report.event"), |item| issue.registry.item_name(item));
            [
                Text::join([Text::same(one.id()), Text::same(&one.subject), one.state()], "\n", "\n"),
                item,
                Text::join(
                    [Text::same(&one.description), Text::list([Text::same(&one.opened.by), Text::list([one.at])])],
                    "\n",
                    "\n",
                ),
                Text::join(steps.chain(closed), "\n", "\n"),
            ]
        });
        let header = [
            (70.0, t!("cli.id")),
            (70.0, t!("cli.item")),
            (160.0, t!("report.found")),
            (215.0, t!("report.resolution")),
        ];
        document.listing(t!("report.nonconformances"), header, nonconformances);
        let amendments = self.amendments.iter().map(|(one, count)| {
            let record =
                Text::join([one.record].into_iter().chain(one.new.as_ref().map(|(new, _)| *new)), " → ", " → ");
            let more = (*count > 1).then(|| t!("report.and_others", count = count - 1));
            [
                record,
                Text::list([one.how]),
                Text::join([Text::same(one.old.label()), one.what()].into_iter().chain(more), "\n", "\n"),
                Text::list(&one.made.reason),
                who(&one.made),
            ]
        });
        let header = [
            (55.0, t!("cli.record")),
            (55.0, t!("report.amended_how")),
            (205.0, t!("report.amended_what")),
            (115.0, t!("report.reason")),
            (85.0, by()),
        ];
        document.listing(t!("report.amendments"), header, amendments);
        let attachments = self.attachments.iter().map(|one| {
            [
                Text::same(one.record),
                Text::join([&one.subject, &one.name].into_iter().chain(&one.note), "\n", "\n"),
                Text::same(&one.sha256),
                who(&one.made),
            ]
        });
        document.listing(
            t!("report.attachments"),
            [(45.0, t!("cli.record")), (220.0, t!("cli.file")), (155.0, Text::same("SHA-256")), (95.0, by())],
            attachments,
        );
    }
}
