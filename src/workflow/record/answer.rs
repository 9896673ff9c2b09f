//! What the rules say of typed records, for whoever has just typed them.

use super::import::Imported;
use crate::{
    error::Result,
    model::{Col, Level, RecordId, Text, Word, ledger::Kind},
    rules::{Assessment, Finding, Point, Status, outlook::Outlook},
    store::Store,
    workflow::snapshot::{KeptLogs, Snapshot},
};

/// One line of what an answer tells.
pub struct AnswerLine {
    pub text: Text,
    /// True if it belongs under the line before.
    pub is_indented: bool,
}

/// Typed records, with the checks that they bear on.
pub struct Answer {
    pub imported: Imported,
    /// Of the lot or delivery that the last row is on. None for an instrument and a design value that lots share.
    pub assessment: Option<Assessment>,
    outlook: Outlook,
    /// Why the records could not be judged. None if they could.
    pub failure: Option<Text>,
    /// The last row's item, in a ledger that has items.
    item: Option<String>,
    kind: Kind,
}

impl Answer {
    /// Judged by `look_ahead` once the write is over, so that other writers do not wait for it. The rows are recorded
    /// by then, so a failure to judge them is part of the answer, and no refusal.
    pub fn new(
        mut imported: Imported,
        look_ahead: impl FnOnce(&str) -> Result<Option<(Assessment, Outlook)>>,
    ) -> Answer {
        let row = imported.last_row.take();
        let cell = |column| row.as_ref().and_then(|row| row.get(column));
        let mut answer = Answer {
            imported,
            assessment: None,
            outlook: Outlook::default(),
            failure: None,
            item: cell(Col::Item).map(str::to_owned),
            kind: row.as_ref().map_or(Kind::Measurements, |row| row.kind),
        };
        match cell(Col::Lot).or(cell(Col::Delivery)).map_or(Ok(None), look_ahead) {
            Ok(Some((assessment, outlook))) => {
                answer.assessment = Some(assessment);
                answer.outlook = outlook;
            }
            Ok(None) => {}
            Err(error) => answer.failure = Some(t!("keeping.not_judged", cause = error.text())),
        }
        answer
    }

    /// What `new` needs to know of the subject with this id. None if it is no lot or delivery.
    pub fn look_ahead(store: &Store, id: &str) -> Result<Option<(Assessment, Outlook)>> {
        Answer::look_ahead_keeping(store, id, &KeptLogs::default())
    }

    /// As `look_ahead`, for one of a logger's many readings. Only those that are new to `logs` are read and judged.
    pub fn look_ahead_keeping(store: &Store, id: &str, logs: &KeptLogs) -> Result<Option<(Assessment, Outlook)>> {
        store.read(|reader| {
            if !reader.is_subject_id(id)? {
                return Ok(None);
            }
            logs.follow(reader)?;
            let snapshot = Snapshot::keeping(reader, logs)?;
            snapshot.look_ahead(&snapshot.subject(id)?).map(Some)
        })
    }

    /// The records of the typed rows, new or not.
    pub fn records(&self) -> &[RecordId] {
        &self.imported.records
    }

    fn is_among(&self, records: &[RecordId]) -> bool {
        records.iter().any(|record| self.records().contains(record))
    }

    /// A check's points that the new records are in.
    pub fn points<'f>(&self, finding: &'f Finding) -> impl Iterator<Item = &'f Point> {
        finding.all_points().filter(|point| self.is_among(&point.records))
    }

    /// The checks that the new records bear on.
    pub fn findings(&self) -> impl Iterator<Item = &Finding> {
        self.assessment.iter().flat_map(|assessment| &assessment.findings).filter(|finding| self.bears_on(finding))
    }

    fn bears_on(&self, finding: &Finding) -> bool {
        self.item.as_ref().is_some_and(|item| finding.rule.reads().contains(item))
            || (self.kind == Kind::Curing && finding.rule.method.reads_curing_log())
            || self.is_among(&finding.records)
            || self.points(finding).next().is_some()
    }

    /// The worst that is said of the new records themselves. None if no check judges them yet.
    pub fn status(&self) -> Option<Status> {
        if self.failure.is_some() {
            return Some(Status::Incomplete);
        }
        self.findings().filter_map(|finding| self.status_in(finding)).max()
    }

    fn status_in(&self, finding: &Finding) -> Option<Status> {
        if finding.level == Level::Advice {
            return Some(finding.status);
        }
        let worst_point = self.points(finding).map(|point| point.status).max();
        // A curing reading is no point, and a log is incomplete until its end, so only a failure is news.
        if worst_point.is_none() && self.kind == Kind::Curing && finding.status == Status::Fail {
            return Some(Status::Fail);
        }
        worst_point
    }

    /// What to tell whoever typed them.
    pub fn lines(&self) -> Vec<AnswerLine> {
        let mut lines = Vec::from_iter(self.failure.clone().map(flush_left));
        for (_, outcome) in &self.imported.ledgers {
            lines.extend(outcome.notices.iter().chain(&outcome.changes).cloned().map(indented));
        }
        for finding in self.findings() {
            let name = t!("cli.of_item", name = finding.rule.name, id = finding.rule.id);
            lines.push(flush_left(Text::sentences([name, finding.basis()])));
            if !finding.rule.method.is_hold_points() {
                for point in self.points(finding) {
                    lines.push(indented(Text::join([point.describe(), point.conformity()], " → ", " → ")));
                }
            }
            lines.push(indented(self.so_far(finding)));
        }
        if matches!(self.kind, Kind::Batches | Kind::Specimens | Kind::Curing) {
            lines.extend(self.outlook.lines().cloned().map(flush_left));
        }
        lines
    }

    /// How the check stands now, and whether it has all the points that it needs.
    fn so_far(&self, finding: &Finding) -> Text {
        let mut sentences = vec![t!("cli.so_far", status = finding.status.name()), finding.message()];
        if let Some(spot) = finding.spot.as_ref().filter(|spot| spot.owed() > 0) {
            sentences.push(t!("parties.spot_short", counts = spot.counts()));
        }
        let needs_points = finding.required.is_some_and(|required| required > 0);
        if needs_points && !finding.is_short() && self.kind != Kind::Curing {
            sentences.push(t!("cli.enough", taken = finding.counts()));
        }
        Text::sentences(sentences)
    }
}

fn flush_left(text: Text) -> AnswerLine {
    AnswerLine { text, is_indented: false }
}

fn indented(text: Text) -> AnswerLine {
    AnswerLine { text, is_indented: true }
}
