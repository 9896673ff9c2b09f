//! The forms, as documents.

mod field_sheet;
mod first_page;
mod k1;
pub(super) mod k2;
mod papers;
pub(super) mod working;

pub use field_sheet::print as field_sheet;
pub use k2::rollup;
pub use papers::Papers;

use crate::{
    error::Result,
    model::{Checkpoint, DeliveryRecords, Lang, LotId, Made, Measurement, Moment, Project, Text},
    report::{
        FormTemplate, Printed,
        document::{BODY, Cell, Content, Document, RED, Row, SMALL, Style},
        pdf, xlsx,
    },
    rules::{Assessment, LotCase, Registry, Status},
};

/// What every document of one printing shares.
pub struct PrintContext<'a> {
    pub project: &'a Project,
    pub registry: &'a Registry,
    pub forms: FormTemplate,
    pub checkpoint: Checkpoint,
    pub dated: Moment,
    pub lang: Lang,
}

#[derive(Clone, Copy)]
pub enum About<'a> {
    Lot(&'a LotCase<'a>),
    /// With the lots that use it.
    Delivery(&'a DeliveryRecords, &'a [LotId]),
}

/// Everything that one subject's report shows.
pub struct SubjectReport<'a> {
    pub about: About<'a>,
    pub assessment: &'a Assessment,
    pub papers: Papers,
    pub seal: Option<Seal<'a>>,
}

/// The acceptance that a report is issued with.
#[derive(Clone, Copy)]
pub struct Seal<'a> {
    pub made: &'a Made,
    pub public_key: Option<&'a str>,
}

impl PrintContext<'_> {
    pub(super) fn document(&self, title: &Text) -> Document {
        let title = title.get(self.lang).to_owned();
        let running = [self.project.name.clone(), title.clone()];
        Document {
            lang: self.lang,
            title,
            running,
            checkpoint: self.checkpoint.to_string(),
            dated: self.dated,
            stamp: String::new(),
            logo: self.forms.logo.clone(),
            blocks: Vec::new(),
        }
    }

    pub(super) fn parties(&self) -> [(Text, Text); 3] {
        let project = self.project;
        let name = project.contract.as_ref().map_or_else(
            || Text::same(&project.name),
            |contract| t!("finding.labelled", id = project.name, kind = contract),
        );
        [
            (t!("report.project"), name),
            (t!("report.contractor"), given(&project.contractor)),
            (t!("report.supervisor"), given(&project.supervisor)),
        ]
    }
}

impl SubjectReport<'_> {
    fn measurements(&self) -> &[Measurement] {
        match self.about {
            About::Lot(case) => &case.own.measurements,
            About::Delivery(records, _) => &records.measurements,
        }
    }

    /// What every page is stamped with, and what the first page says of it.
    fn standing(&self) -> (Text, Text) {
        let (About::Lot(_), assessment) = (self.about, self.assessment) else { return Default::default() };
        match (self.seal, &assessment.acceptance) {
            (Some(Seal { made, public_key }), _) => {
                let signed = public_key.map(|key| t!("report.signed", key));
                (
                    t!("report.stamp_accepted"),
                    Text::sentences(
                        [t!("finding.accepted", by = made.by, at = made.at), Text::list(&made.reason)]
                            .into_iter()
                            .chain(signed),
                    ),
                )
            }
            (None, Some(acceptance)) => {
                let stamp =
                    if assessment.is_overturned() { t!("report.stamp_overturned") } else { t!("report.stamp_copy") };
                let issued = t!("report.reprint", hash = acceptance.sha256);
                (stamp, Text::sentences(assessment.standing().into_iter().chain([issued])))
            }
            (None, None) => (t!("report.stamp_draft"), t!("report.draft")),
        }
    }

    /// Its name in a form template.
    fn form(&self) -> &'static str {
        if matches!(self.about, About::Lot(_)) { "lot" } else { "delivery" }
    }

    fn title(&self, issue: &PrintContext) -> Text {
        let usual =
            if matches!(self.about, About::Lot(_)) { t!("report.lot_title") } else { t!("report.delivery_title") };
        issue.forms.title(&[self.form()], usual)
    }
}

/// A blank on a form is struck through, so that nothing can be written in later.
fn given<T: crate::model::text::Phrase>(value: &Option<T>) -> Text {
    value.as_ref().map_or_else(|| Text::same("—"), |value| Text::list([value]))
}

/// The only grades are pass and fail (JTG F80/1-2017 3.3.1): what is incomplete gets neither.
fn grade(verdict: Status) -> Text {
    match verdict {
        Status::Pass | Status::Warn | Status::Conceded => t!("report.grade_pass"),
        Status::Fail => t!("report.grade_fail"),
        Status::Incomplete => t!("report.grade_none"),
    }
}

fn emphasis(status: Status, style: Style) -> Style {
    match status {
        Status::Pass => style,
        Status::Fail => style.bold().inked(RED),
        _ => style.bold(),
    }
}

fn status_cell(document: &Document, width: f32, status: Status) -> Cell {
    document.cell(width, status, emphasis(status, BODY.sized(7.5).centred()))
}

/// The grade beside room for the supervisor's opinion, and the lines to sign on.
fn sign_off(document: &mut Document, issue: &PrintContext, forms: &[&str], verdict: Status, remark: Text) {
    let graded = document
        .cell(170.0, grade(verdict), emphasis(verdict, BODY.sized(10.0).bold().centred()))
        .and(document.content(remark, SMALL.centred()));
    let opinion = Cell { width: 169.0, contents: vec![Content::Space(34.0)], shaded: false };
    let row = Row::new([
        document.label(88.0, t!("report.grade")),
        graded,
        document.label(88.0, t!("report.opinion")),
        opinion,
    ]);
    let lines = signatures(document, issue, forms).into_iter().map(Row::attached);
    document.rows([row].into_iter().chain(lines));
}

/// Six to a row, each role over room to sign in.
pub(super) fn signatures(document: &Document, issue: &PrintContext, forms: &[&str]) -> Vec<Row> {
    let rows = |roles: &[Text]| {
        let room = roles.iter().map(|_| Cell { width: 1.0, contents: vec![Content::Space(24.0)], shaded: false });
        [Row::new(roles.iter().map(|role| document.label(1.0, role))), Row::new(room).attached()]
    };
    issue.forms.signatures(forms).chunks(6).flat_map(rows).collect()
}

pub fn subject(issue: &PrintContext, dossier: &SubjectReport) -> Result<Printed> {
    let mut document = blank(issue, dossier);
    first_page::write(&mut document, issue, dossier);
    stages(&mut document, issue, dossier);
    if let About::Lot(case) = dossier.about {
        working::cure(&mut document, issue, case, dossier.assessment);
        working::strength(&mut document, issue, case, dossier.assessment);
    }
    dossier.papers.write(&mut document, issue);
    pdf::print(&document)
}

/// The K-1 forms alone, a sheet to each.
pub fn k1_workbook(issue: &PrintContext, dossier: &SubjectReport) -> Result<Vec<u8>> {
    let mut document = blank(issue, dossier);
    stages(&mut document, issue, dossier);
    Ok(xlsx::workbook(&document).map_err(|error| t!("report.no_workbook", cause = error.to_string()))?)
}

fn blank(issue: &PrintContext, dossier: &SubjectReport) -> Document {
    let mut document =
        issue.document(&Text::join([Text::same(&dossier.assessment.id), dossier.title(issue)], " ", " "));
    document.stamp = document.say(dossier.standing().0);
    document
}

fn stages(document: &mut Document, issue: &PrintContext, dossier: &SubjectReport) {
    let mut footnotes = Vec::new();
    for (stage, number) in dossier.assessment.stages().zip(1..) {
        k1::write(document, issue, dossier, stage, number, &mut footnotes);
    }
}
