//! What was decided and what was changed: requests, releases, non-conformances, corrections and attachments.

use super::facts::on_lines;
use crate::{
    model::{Amendment, Attachment, Made, Nonconformance, Release, Request, Text},
    report::page::{
        document::Document,
        style::{BODY, COMPACT, SMALL},
    },
    rules::Registry,
};

/// The papers of one subject, or of the whole project.
#[derive(Default)]
pub struct Papers {
    pub requests: Vec<Request>,
    pub releases: Vec<Release>,
    pub nonconformances: Vec<Nonconformance>,
    pub amendments: Vec<Amendment>,
    /// How many more there are, to the other lots of its pool, which only the pool's report lists.
    pub amended_in_pool: i64,
    pub attachments: Vec<Attachment>,
}

impl Papers {
    pub(in crate::report) fn is_empty(&self) -> bool {
        self.requests.is_empty()
            && self.releases.is_empty()
            && self.nonconformances.is_empty()
            && self.amendments.is_empty()
            && self.attachments.is_empty()
    }

    /// A line for the first page. None if there is no non-conformance and nothing was amended.
    pub(super) fn summary(&self) -> Option<Text> {
        let all = self.nonconformances.len();
        let open = self.nonconformances.iter().filter(|one| one.closed.is_none()).count();
        let amended = self.amendments.iter().map(|amendment| amendment.count).sum::<i64>() + self.amended_in_pool;
        (amended > 0 || all > 0).then(|| t!("report.papers_summary", all, open, amended))
    }

    /// A table for each sort of paper that there is any of.
    pub(in crate::report) fn write_tables(&self, document: &mut Document, registry: &Registry) {
        write_requests(document, registry, &self.requests);
        write_releases(document, registry, &self.releases);
        write_nonconformances(document, registry, &self.nonconformances);
        write_amendments(document, &self.amendments);
        if self.amended_in_pool > 0 {
            document.space(3.0);
            document.paragraph(t!("pool.more_amended", count = self.amended_in_pool), COMPACT);
        }
        write_attachments(document, registry, &self.attachments);
    }
}

pub(super) fn write_leads(document: &mut Document, leads: &[[Text; 3]]) {
    let title = t!("finding.leads_title");
    if leads.is_empty() {
        document.heading(title);
        document.paragraph(t!("cli.no_leads"), BODY);
    } else {
        let columns = [(60.0, t!("cli.subject")), (80.0, t!("cli.type")), (375.0, t!("cli.evidence"))];
        document.listing(title, &columns, leads.iter().cloned());
        document.space(4.0);
        document.paragraph(t!("cli.leads", count = leads.len()), SMALL);
    }
    document.paragraph(t!("finding.leads_left_out"), SMALL);
}

fn write_requests(document: &mut Document, registry: &Registry, requests: &[Request]) {
    let columns =
        [(50.0, t!("cli.id")), (120.0, t!("cli.stage")), (120.0, t!("parties.requested_at")), (225.0, t!("cli.state"))];
    let rows = requests.iter().map(|one| {
        let made = on_lines([Text::same(&one.made.by), Text::of(one.at)]);
        [Text::same(one.id()), registry.stage_name(&one.stage), made, one.state()]
    });
    document.listing(t!("parties.requests"), &columns, rows);
}

fn write_releases(document: &mut Document, registry: &Registry, releases: &[Release]) {
    let columns = [
        (150.0, t!("cli.stage")),
        (100.0, t!("report.released_at")),
        (120.0, t!("report.by_whom")),
        (145.0, t!("report.remark")),
    ];
    let rows = releases.iter().map(|release| {
        let made = &release.made;
        [registry.stage_name(&release.stage), Text::of(release.at), who_and_when(made), Text::list(&made.reason)]
    });
    document.listing(t!("report.releases"), &columns, rows);
}

fn write_nonconformances(document: &mut Document, registry: &Registry, nonconformances: &[Nonconformance]) {
    let columns =
        [(70.0, t!("cli.id")), (70.0, t!("cli.item")), (160.0, t!("report.found")), (215.0, t!("report.resolution"))];
    let rows = nonconformances.iter().map(|one| nonconformance_row(registry, one));
    document.listing(t!("report.nonconformances"), &columns, rows);
}

fn nonconformance_row(registry: &Registry, one: &Nonconformance) -> [Text; 4] {
    let id = on_lines([Text::same(one.id()), Text::same(&one.subject), one.state()]);
    let item = match &one.item {
        Some(item) => registry.item_name(item),
        None => t!("report.event"),
    };
    let found = on_lines([Text::same(&one.description), Text::list([Text::same(&one.opened.by), Text::of(one.at)])]);

    let mut steps = Vec::new();
    for resolution in &one.resolutions {
        let approval = resolution.approval.map(|record| t!("report.approval", record));
        let how = Text::clauses([who_when_and_why(&resolution.made)].into_iter().chain(approval));
        steps.push(Text::labelled(resolution.remedy, how));
    }
    if let Some(closed) = &one.closed {
        steps.push(t!("report.closed_by", made = who_when_and_why(closed)));
    }
    [id, item, found, on_lines(steps)]
}

fn write_amendments(document: &mut Document, amendments: &[Amendment]) {
    let columns = [
        (55.0, t!("cli.record")),
        (55.0, t!("report.amended_how")),
        (205.0, t!("report.amended_what")),
        (115.0, t!("report.reason")),
        (85.0, t!("report.by_whom")),
    ];
    let rows = amendments.iter().map(amendment_row);
    document.listing(t!("report.amendments"), &columns, rows);
}

fn amendment_row(amendment: &Amendment) -> [Text; 5] {
    let records = match &amendment.new {
        Some((new, _)) => Text::same(format!("{} → {new}", amendment.record)),
        None => Text::same(amendment.record),
    };
    let mut what = vec![Text::same(amendment.old.label()), amendment.what()];
    if amendment.count > 1 {
        what.push(t!("report.and_others", count = amendment.count - 1));
    }
    let made = &amendment.made;
    [records, Text::of(amendment.how), on_lines(what), Text::list(&made.reason), who_and_when(made)]
}

fn write_attachments(document: &mut Document, registry: &Registry, attachments: &[Attachment]) {
    let columns = [
        (45.0, t!("cli.record")),
        (220.0, t!("cli.file")),
        (155.0, Text::same("SHA-256")),
        (95.0, t!("report.by_whom")),
    ];
    let rows = attachments.iter().map(|one| {
        let stage = one.filing.stage.as_deref().map(|stage| registry.stage_name(stage));
        let reading = one.filing.reading.map(|record| t!("parties.of_reading", record));
        let tied_to = Text::list([Text::same(&one.subject)].into_iter().chain(stage).chain(reading));
        let file = on_lines([tied_to, one.title(), Text::list(&one.note)]);
        [Text::same(one.record), file, Text::same(&one.sha256), who_and_when(&one.made)]
    });
    document.listing(t!("report.attachments"), &columns, rows);
}

fn who_and_when(made: &Made) -> Text {
    on_lines([Text::same(&made.by), Text::of(made.at)])
}

fn who_when_and_why(made: &Made) -> Text {
    Text::join([Text::same(&made.by), Text::of(made.at), Text::list(&made.reason)], ", ", "，")
}
