//! What one rule concludes of one subject.

use super::{
    accounts::Accounts,
    note::{NoteKind, Notes},
    point::Point,
    shared::Shared,
    trail::Trail,
};
use crate::{
    model::{Level, Moment, RecordId, Status, Text},
    rules::{
        evidence::{Doubt, Faults, ShiftId, group::GroupValue},
        pack::{Method, Rule},
    },
};
use rust_decimal::Decimal;
use std::sync::Arc;

/// How many points a message names; the report lists them all.
const NAMED_POINTS: usize = 6;

#[derive(Clone, Debug)]
pub struct Finding {
    // What is asked.
    pub rule: Arc<Rule>,
    /// The rule's stage; but the order of the stages is listed under the lot's first.
    pub stage: String,
    /// The rule's, unless the project has raised it or the rule only advises this subject.
    pub level: Level,
    /// The requirement, with the subject's own numbers in it.
    pub limit: Text,
    /// How often it is sampled, in words.
    pub frequency: Text,
    /// True if the project has changed the level, the limit or the frequency.
    pub by_project: bool,

    // The outcome.
    pub status: Status,
    /// What the status would be but for a concession or a rejection. None if there is neither.
    pub status_before_remedy: Option<Status>,

    /// The supervisor's part, which `status` takes in and the counts leave out. None if there is none, and none is owed.
    pub spot: Option<Box<Spot>>,

    // The sampling.
    /// None while the quantity that it is counted on is missing.
    pub required: Option<u64>,
    /// The points, groups or tests that count.
    pub taken: u64,
    /// How many more are needed. It can exceed `required` less `taken`, where shifts are unevenly sampled.
    pub missing: u64,
    pub shortages: Shared<Vec<Shortage>>,

    // The figures. Each is none where the method has no such figure, or the records do not yet give it.
    /// By their names in JSON.
    pub figures: Vec<(String, Decimal)>,
    /// As it is printed.
    pub pass_rate: Option<Decimal>,
    /// The mean or the deciding value, as it is printed.
    pub typical: Option<String>,
    /// What every group must reach, for a check on strengths.
    pub least_group: Option<Decimal>,
    /// The mean of those groups.
    pub group_mean: Option<Decimal>,

    // The evidence.
    pub points: Shared<Vec<Point>>,
    /// The records that do not conform.
    pub records: Vec<RecordId>,
    pub breaches: Vec<Breach>,
    /// The arithmetic, a line to a step.
    pub working: Shared<Vec<Text>>,
    /// The ids of the interpretations of the standard that it relies on.
    pub interpretations: Vec<String>,
    /// None unless it is abridged for one lot of a pool.
    pub left_out: Option<LeftOut>,
    pub(super) notes: Shared<Notes>,
    pub(in crate::rules) accounts: Shared<Accounts>,
    pub(in crate::rules) trail: Trail,
}

/// The supervisor's spot checks of one item.
#[derive(Clone, Debug)]
pub struct Spot {
    /// They are judged apart, by the same limit and level. None until there has been one.
    pub finding: Option<Finding>,
    /// How many points the project's quota asks for.
    pub required: u64,
    /// How the check stands on the contractor's records alone.
    pub contractors_status: Status,
}

impl Spot {
    pub fn taken(&self) -> u64 {
        self.finding.as_ref().map_or(0, |finding| finding.taken)
    }

    /// How many points are owed to the quota. They hold the acceptance, and are no fault of the work.
    pub fn owed(&self) -> u64 {
        self.required.saturating_sub(self.taken())
    }

    pub fn status(&self) -> Status {
        let least = if self.owed() > 0 { Status::Incomplete } else { Status::Pass };
        self.finding.as_ref().map_or(least, |finding| finding.status.max(least))
    }

    /// `1/2`, or the number taken where none is required.
    pub fn counts(&self) -> Text {
        Text::same(if self.required == 0 {
            self.taken().to_string()
        } else {
            format!("{}/{}", self.taken(), self.required)
        })
    }
}

/// The other lots' results that an abridged finding does not list.
#[derive(Clone, Debug)]
pub struct LeftOut {
    /// How many of them do not conform.
    pub failing: usize,
    /// It counts them, and says where they are.
    pub said: Text,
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
    /// None for a day.
    pub shift: Option<ShiftId>,
    /// What the shift or the day is called.
    pub period: Text,
    pub missing: u64,
}

impl Shortage {
    pub(super) fn describe(&self) -> Text {
        t!("finding.shortage", missing = self.missing, period = self.period)
    }
}

impl Finding {
    /// However large the lot, a blank form has room for no more of one item than this.
    pub const MOST_WANTED: u64 = 2000;

    /// What the rule makes of the supervisor's spot checks alone. None if there have been none.
    pub fn spot_finding(&self) -> Option<&Finding> {
        self.spot.as_ref()?.finding.as_ref()
    }

    /// The contractor's points, and then the supervisor's.
    pub fn all_points(&self) -> impl Iterator<Item = &Point> {
        self.points.iter().chain(self.spot_finding().into_iter().flat_map(|spot| &spot.points))
    }

    /// How many spot checks the project's quota still asks for.
    pub fn spot_owed(&self) -> u64 {
        self.spot.as_ref().map_or(0, |spot| spot.owed())
    }

    /// Whether it stands in the way of a release or an acceptance.
    pub fn is_unmet(&self) -> bool {
        self.status >= Status::Incomplete
    }

    /// Whether points are missing, or it is not known how many are needed.
    pub fn is_short(&self) -> bool {
        self.missing > 0 || self.required.is_none()
    }

    /// Whether there is something still to inspect or to supply.
    pub fn is_due(&self) -> bool {
        self.status != Status::Conceded && (self.is_short() || self.status == Status::Incomplete)
    }

    /// Whether all that there is to say is that its inspection has not begun.
    pub fn is_not_begun(&self) -> bool {
        let only_lacks_points = self.obstacle_notes().next().is_none() || self.rule.method.reads_curing_log();
        let is_untouched = self.taken == 0 && self.points.is_empty() && self.spot_finding().is_none();
        self.status == Status::Incomplete && self.missing > 0 && is_untouched && only_lacks_points
    }

    /// Whether it fails, and this group is one that does not conform.
    pub fn fails_group(&self, valued: &GroupValue) -> bool {
        self.status == Status::Fail && self.points_with(Status::Fail).any(|point| point.is_of(valued))
    }

    pub fn points_with(&self, status: Status) -> impl Iterator<Item = &Point> {
        self.points.iter().filter(move |point| point.status == status)
    }

    pub fn has_point(&self, status: Status) -> bool {
        self.points_with(status).next().is_some()
    }

    /// Whether a result that does not count is out of limits, and holds it back.
    pub fn has_left_over(&self) -> bool {
        self.all_points().any(|point| !point.counted && point.is_owed_afresh())
    }

    /// Whether it rests on records that others contradict.
    pub fn is_doubted(&self) -> bool {
        !self.trail.doubted.is_empty()
    }

    /// Whether a contradiction holds it back through this point.
    pub fn doubts(&self, point: &Point) -> bool {
        point.records.iter().any(|record| self.trail.doubted.contains(record) && self.records.contains(record))
    }

    /// The records that keep it from passing: what a concession must have seen.
    pub fn at_fault(&self) -> Vec<RecordId> {
        let mut records = self.records.clone();
        for point in self.points_with(Status::Incomplete).filter(|point| point.counted) {
            records.extend(&point.records);
        }
        records.retain(|record| !self.trail.bystanders.contains(record));
        records.sort_unstable();
        records.dedup();
        records
    }

    /// The points that it lacks, with those that its members or its deliveries lack. A concession covers no more.
    pub fn gaps(&self) -> u64 {
        self.missing.saturating_add(self.trail.inner_gaps)
    }

    /// What a concession on a whole that this check is part of must have seen.
    pub(super) fn faults(&self) -> Faults {
        Faults { latest: self.at_fault().last().copied().max(self.trail.latest_fault), gaps: self.gaps() }
    }

    /// The sensors that fail it or leave it incomplete, for a check on a cure.
    pub fn sensors_at_fault(&self) -> impl Iterator<Item = &str> {
        self.trail.sensors.iter().map(String::as_str)
    }

    /// Whether the check is one that this doubt holds back. Advice answers for none, since it could only warn of it.
    pub(in crate::rules) fn answers_for(&self, doubt: &Doubt) -> bool {
        if doubt.told_apart || self.level == Level::Advice || self.rule.method.is_calibration() {
            false
        } else if doubt.of_log {
            matches!(self.rule.method, Method::Hold)
        } else {
            doubt.records.iter().any(|record| self.accounts.has_point_on(*record))
        }
    }

    /// The measurements and specimens that count toward it.
    pub fn counted_records(&self) -> impl Iterator<Item = RecordId> {
        let are_results = self.rule.method.takes_fresh_points();
        let points = self.points.iter().filter(move |point| point.counted && are_results);
        points.flat_map(|point| &point.records).chain(&self.accounts.also_read).copied()
    }

    /// Whether a reading or a specimen counts toward it.
    #[cfg(test)]
    pub fn counts_record(&self, record: RecordId) -> bool {
        self.accounts.counts(record)
    }

    /// The items to write down for what it lacks, each with the number of its point.
    pub fn wanted(&self) -> Vec<(&str, u64)> {
        let at_least = u64::from(self.required.is_none());
        let mut wanted = Vec::new();
        for nth in 0..self.missing.clamp(at_least, Finding::MOST_WANTED) {
            wanted.extend(self.rule.to_write_down().iter().map(|item| (item.as_str(), nth)));
        }
        wanted
    }

    /// `6/10`, or the number taken where none is required.
    pub fn counts(&self) -> Text {
        Text::same(match self.required {
            Some(0) => self.taken.to_string(),
            Some(required) => format!("{}/{required}", self.taken),
            None => format!("{}/?", self.taken),
        })
    }

    /// The limit and its clause, as a sentence.
    pub fn basis(&self) -> Text {
        let mut clauses = vec![self.rule.cited()];
        if self.by_project || self.rule.from_project {
            clauses.push(t!("cli.projects_own"));
        }
        t!("cli.basis", limit = self.limit, clause = Text::clauses(clauses))
    }

    /// The notes, and the first few points that do not conform.
    pub fn message(&self) -> Text {
        let notes = Text::sentences(self.notes.texts(|_| true).chain(self.what_is_left_out()));
        let bad = self.points_with(Status::Fail).count() + self.left_out.as_ref().map_or(0, |rest| rest.failing);
        if bad == 0 {
            return notes;
        }
        let mut named: Vec<Text> = self.points_with(Status::Fail).take(NAMED_POINTS).map(Point::describe).collect();
        if bad > NAMED_POINTS {
            named.push(t!("finding.and_more", count = bad - NAMED_POINTS));
        }
        Text::sentences([notes, t!("finding.nonconforming", points = Text::clauses(named))])
    }

    /// None unless it is abridged.
    pub fn what_is_left_out(&self) -> Option<&Text> {
        self.left_out.as_ref().map(|rest| &rest.said)
    }

    /// What it says besides what `counts` and `missing` do.
    pub fn obstacles(&self) -> Text {
        Text::sentences(self.obstacle_notes())
    }

    fn obstacle_notes(&self) -> impl Iterator<Item = &Text> {
        self.notes.texts(|kind| kind != NoteKind::Shortfall { missing: self.missing })
    }

    /// The notes that are not lines of the working themselves.
    pub fn notes_outside_working(&self) -> impl Iterator<Item = &Text> {
        self.notes.texts(|kind| kind != NoteKind::Working)
    }

    /// The notes that say what the working does not.
    pub fn notes_beyond_working(&self) -> impl Iterator<Item = &Text> {
        self.notes.texts(|kind| !matches!(kind, NoteKind::Working | NoteKind::WorkingAsSentence))
    }
}
