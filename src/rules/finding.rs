//! What the rules conclude. The terminal, JSON and the PDF show these, and decide or round nothing themselves.

use super::{Status, SubjectType, group::GroupValue, pack::Rule};
use crate::model::{Acceptance, Level, Made, Moment, RecordId, Text};
use rust_decimal::Decimal;
use std::sync::Arc;

/// One reading, group or test as a form shows it.
#[derive(Clone, Debug)]
pub struct Point {
    pub records: Vec<RecordId>,
    /// Its location, group or batch.
    pub label: Text,
    pub shown: Text,
    /// `Incomplete` where it could not be judged.
    pub status: Status,
    /// False for a void test, and for the better readings of a place that was measured again.
    pub counted: bool,
}

impl Point {
    pub fn new(records: Vec<RecordId>, label: Text, shown: impl ToString, status: Status) -> Point {
        Point { records, label, shown: Text::same(shown), status, counted: true }
    }

    pub fn is_of(&self, valued: &GroupValue) -> bool {
        self.records == valued.group.records()
    }

    pub fn conformity(&self) -> Text {
        match self.status {
            Status::Pass => t!("finding.point_pass"),
            Status::Warn => t!("finding.point_warn"),
            Status::Incomplete => t!("finding.point_open"),
            Status::Fail | Status::Conceded => t!("finding.point_fail"),
        }
    }

    pub fn describe(&self) -> Text {
        Text::join([&self.label, &self.shown], ": ", "：")
    }
}

/// A stretch of a curing log that breaks a rule.
#[derive(Clone, Debug)]
pub struct Breach {
    pub sensor: String,
    pub from: Moment,
    pub to: Moment,
}

/// A shift or a day that has not had its share of the sampling.
#[derive(Clone, Debug)]
pub struct Shortage {
    pub period: Text,
    pub missing: u64,
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub rule: Arc<Rule>,
    pub stage: String,
    pub level: Level,
    pub status: Status,
    /// What it would be but for a concession or a rejection.
    pub status_before_remedy: Option<Status>,
    pub limit: Text,
    pub frequency: Text,
    /// The project has changed the level, the limit or the frequency.
    pub by_project: bool,
    /// Unknown while the quantity that it is counted on is missing.
    pub required: Option<u64>,
    pub taken: u64,
    /// How many more are needed. It can exceed `required` less `taken`, where shifts are unevenly sampled.
    pub missing: u64,
    pub shortages: Vec<Shortage>,
    pub figures: Vec<(String, Decimal)>,
    /// The pass rate and the mean or deciding value, as they are printed.
    pub pass_rate: Option<Decimal>,
    pub typical: Option<String>,
    /// What every group must reach, for a check on strengths.
    pub least_group: Option<Decimal>,
    pub early_stages: Vec<String>,
    pub group_mean: Option<Decimal>,
    pub points: Vec<Point>,
    /// The records that do not conform.
    pub records: Vec<RecordId>,
    pub breaches: Vec<Breach>,
    pub notes: Vec<Text>,
    /// The arithmetic, a line to a step.
    pub working: Vec<Text>,
    /// The ids of the readings of the standard that it relies on.
    pub interpretations: Vec<String>,
}

/// How many points a message names; the report lists them all.
const NAMED_POINTS: usize = 6;

impl Finding {
    /// However large the lot, a blank form has room for no more of one item than this.
    pub const MOST_WANTED: u64 = 2000;

    /// Makes the status at least this bad, and says why.
    pub(super) fn raise(&mut self, status: Status, why: Text) {
        self.status = self.status.max(status);
        if !why.is_empty() && !self.notes.contains(&why) {
            self.notes.push(why);
        }
    }

    pub(super) fn note(&mut self, note: Text) {
        self.raise(Status::Pass, note);
    }

    pub(super) fn figure(&mut self, name: &str, value: Decimal) {
        self.figures.push((name.to_owned(), value));
    }

    pub(super) fn rely_on(&mut self, reading: &str) {
        if !self.interpretations.iter().any(|id| id == reading) {
            self.interpretations.push(reading.to_owned());
        }
    }

    /// Sets how many are needed, once `taken` and `shortages` are known.
    pub(super) fn require(&mut self, required: u64) {
        self.required = Some(required);
        self.missing = required.saturating_sub(self.taken).max(self.shortages.iter().map(|short| short.missing).sum());
        let (taken, missing) = (self.taken, self.missing);
        if !self.shortages.is_empty() {
            let each = self.shortages.iter().map(|s| t!("finding.shortage", missing = s.missing, period = s.period));
            self.raise(Status::Incomplete, t!("finding.short_in_periods", taken, missing, periods = Text::list(each)));
        } else if missing > 0 {
            self.raise(Status::Incomplete, t!("finding.short", taken, required, missing));
        }
    }

    pub fn is_unmet(&self) -> bool {
        self.status >= Status::Incomplete
    }

    pub fn is_not_begun(&self) -> bool {
        self.status == Status::Incomplete
            && self.taken == 0
            && self.points.is_empty()
            && self.missing > 0
            && (self.obstacles().is_empty() || self.rule.method.reads_curing_log())
    }

    pub fn fails_group(&self, valued: &GroupValue) -> bool {
        self.status == Status::Fail && self.points_with(Status::Fail).any(|point| point.is_of(valued))
    }

    /// The notes that are not lines of the working themselves.
    pub fn notes_outside_working(&self) -> impl Iterator<Item = &Text> {
        self.notes.iter().filter(|note| !self.working.contains(note))
    }

    /// The notes that say what the working does not.
    pub fn notes_beyond_working(&self) -> impl Iterator<Item = &Text> {
        self.notes.iter().filter(|note| !self.working.iter().any(|line| note.en.contains(&line.en)))
    }

    pub fn is_short(&self) -> bool {
        self.missing > 0 || self.required.is_none()
    }

    /// `6/10`, or the number taken where none is required.
    pub fn counts(&self) -> Text {
        Text::same(match self.required {
            Some(0) => self.taken.to_string(),
            Some(required) => format!("{}/{required}", self.taken),
            None => format!("{}/?", self.taken),
        })
    }

    pub fn basis(&self) -> Text {
        let own = (self.by_project || self.rule.from_project).then(|| t!("cli.projects_own"));
        t!("cli.basis", limit = self.limit, clause = Text::clauses([self.rule.cited()].into_iter().chain(own)))
    }

    /// Whether there is something still to inspect or to supply.
    pub fn is_due(&self) -> bool {
        self.status != Status::Conceded && (self.is_short() || self.status == Status::Incomplete)
    }

    /// The items to write down for what it lacks, each with the number of its point.
    pub fn wanted(&self) -> Vec<(&str, u64)> {
        let missing = 0..self.missing.max(self.required.is_none().into()).min(Finding::MOST_WANTED);
        match self.rule.reads() {
            [] => Vec::new(),
            [_, washout] if self.rule.method.is_washout() => {
                missing.flat_map(|nth| [(washout.as_str(), nth); 2]).collect()
            }
            [own, ..] if *own == self.rule.id.as_str() => missing.map(|nth| (own.as_str(), nth)).collect(),
            _ => missing.flat_map(|nth| [("dosing.drymix", nth), ("dosing.water", nth)]).collect(),
        }
    }

    /// What it says besides how many are missing.
    pub fn obstacles(&self) -> Text {
        let short =
            t!("finding.short", taken = self.taken, required = self.required.unwrap_or(0), missing = self.missing);
        Text::sentences(self.notes.iter().filter(|note| **note != short))
    }

    pub fn points_with(&self, status: Status) -> impl Iterator<Item = &Point> {
        self.points.iter().filter(move |point| point.status == status)
    }

    /// The notes, and the first few points that do not conform.
    pub fn message(&self) -> Text {
        let bad: Vec<Text> = self.points_with(Status::Fail).map(Point::describe).collect();
        let more = (bad.len() > NAMED_POINTS).then(|| t!("finding.and_more", count = bad.len() - NAMED_POINTS));
        let points = Text::clauses(bad.iter().take(NAMED_POINTS).chain(&more));
        let named = (!bad.is_empty()).then(|| t!("finding.nonconforming", points));
        Text::sentences(self.notes.iter().chain(&named))
    }
}

#[derive(Clone, Debug)]
pub struct Assessment {
    pub id: String,
    pub subject_type: SubjectType,
    pub verdict: Status,
    /// In the order of the work.
    pub findings: Vec<Finding>,
    /// The rules that apply to it, with those that have nothing to judge yet.
    pub applied: Vec<Arc<Rule>>,
    /// The specimen groups of the lot's pool.
    pub groups: Vec<GroupValue>,
    /// What was taken not to apply, and why.
    pub remarks: Vec<Text>,
    /// The first and the last reading of the hot part of its cure.
    pub hot: Option<(Moment, Moment)>,
    pub acceptance: Option<Acceptance>,
}

/// The findings of one stage, which one K-1 form shows and one release covers.
#[derive(Clone, Copy)]
pub struct StageFindings<'a> {
    pub id: &'a str,
    pub findings: &'a [Finding],
}

impl StageFindings<'_> {
    /// The worst status of its findings.
    pub fn worst(self) -> Status {
        self.findings.iter().map(|finding| finding.status).max().unwrap_or(Status::Incomplete)
    }

    /// As `worst`, but a warning counts as a pass.
    pub fn outcome(self) -> Status {
        if self.worst() == Status::Warn { Status::Pass } else { self.worst() }
    }
}

/// The grade that a stage's own form may give.
pub enum StageGrade {
    /// The stage has the same verdict as the whole.
    AsWhole(Status),
    /// The stage passes, but gets no grade while the whole is incomplete.
    Withheld,
    /// The whole fails elsewhere.
    Apart { own: Status, whole: Status },
}

impl Assessment {
    pub fn by_stage(&self) -> impl Iterator<Item = StageFindings<'_>> {
        self.stages().map(|findings| StageFindings { id: &findings[0].stage, findings })
    }

    pub fn grade_of(&self, stage: StageFindings) -> StageGrade {
        let own = Status::verdict([stage.worst()]);
        match self.verdict {
            whole if whole == own => StageGrade::AsWhole(own),
            Status::Incomplete => StageGrade::Withheld,
            whole => StageGrade::Apart { own, whole },
        }
    }

    /// Work that is dated before the release that it needed, with the id of its stage.
    pub fn early_work(&self) -> impl Iterator<Item = (&str, &Point)> {
        self.findings.iter().flat_map(|finding| finding.early_stages.iter().map(String::as_str).zip(&finding.points))
    }

    pub fn stages(&self) -> impl Iterator<Item = &[Finding]> {
        self.findings.chunk_by(|a, b| a.stage == b.stage)
    }

    /// What fails, then what is missing, then what is warned of.
    pub fn concerns(&self) -> Vec<&Finding> {
        let mut concerns: Vec<&Finding> = self.findings.iter().filter(|f| f.status != Status::Pass).collect();
        concerns.sort_by_key(|finding| std::cmp::Reverse(finding.status));
        concerns
    }

    pub fn count(&self, status: Status) -> usize {
        self.findings.iter().filter(|finding| finding.status == status).count()
    }

    pub fn tally(&self) -> Text {
        let [pass, warn, incomplete, fail] =
            [Status::Pass, Status::Warn, Status::Incomplete, Status::Fail].map(|s| self.count(s));
        let conceded = Some(self.count(Status::Conceded))
            .filter(|count| *count > 0)
            .map(|count| t!("finding.tally_conceded", count));
        Text::sentences([t!("finding.tally", fail, incomplete, warn, pass)].into_iter().chain(conceded))
    }

    /// Whether it was accepted, and something that it depends on has since turned against it.
    pub fn is_overturned(&self) -> bool {
        self.acceptance.is_some() && self.verdict != Status::Pass
    }

    pub fn standing(&self) -> Option<Text> {
        let Made { by, at, .. } = &self.acceptance.as_ref()?.made;
        Some(match self.is_overturned() {
            true => t!("finding.overturned", by, at),
            false => t!("finding.accepted", by, at),
        })
    }
}
