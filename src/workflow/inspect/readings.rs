//! Measurements with what the rules make of each, chosen by subject, item, status, person, party and date.

use super::{halves, history};
use crate::{
    error::Result,
    model::{
        Col, Level, Measurement, Moment, Party, RecordId, Status, Text, Word,
        ledger::{Kind, Row, Stored},
        text::match_key,
        vocabulary,
    },
    rules::{Assessment, Finding, Point, log::CuringLog},
    store::{Decode, Reader},
    workflow::snapshot::{Snapshot, Subject},
};
use std::collections::HashMap;

/// Every condition that is given must hold. The texts are as they were typed.
#[derive(Default)]
pub struct Question {
    /// Lots or deliveries. Empty for all.
    pub subjects: Vec<String>,
    /// An item, or a family of them.
    pub item: Option<String>,
    pub status: Option<Status>,
    /// Part of the name of whoever measured it; or, where the reading names nobody, of whoever recorded it.
    pub inspector: Option<String>,
    pub party: Option<Party>,
    /// When it was measured, both ends included.
    pub from: Option<Moment>,
    pub to: Option<Moment>,
}

/// One measurement in force.
pub struct Reading {
    pub record: RecordId,
    pub row: Row,
    pub name: Text,
    pub recorded_by: String,
    pub at: Option<Moment>,
    pub party: Party,
    /// How it stands to its limit. `Incomplete` if it cannot be judged.
    pub status: Status,
    /// False if it counts toward no check.
    pub counted: bool,
    /// Empty if no rule judges it.
    pub limit: Text,
}

impl Reading {
    /// Its lot or its delivery.
    pub fn subject(&self) -> &str {
        self.row.get(Col::Lot).unwrap_or(self.row.text(Col::Delivery))
    }

    pub fn inspector(&self) -> &str {
        self.row.get(Col::Inspector).unwrap_or(&self.recorded_by)
    }

    /// The places among `cells` of its record and its value.
    pub const NUMERIC: &[usize] = &[0, 4];

    /// The headings over `cells`.
    pub fn headings() -> Vec<Text> {
        let mut headings = vec![t!("cli.record"), t!("cli.subject"), t!("cli.item")];
        headings.extend([Col::Location, Col::Value].map(|column| Kind::Measurements.heading(column)));
        headings.push(t!("cli.status"));
        headings.extend([Col::At, Col::Inspector, Col::Party].map(|column| Kind::Measurements.heading(column)));
        headings.push(t!("report.limit"));
        headings
    }

    pub fn cells(&self) -> Vec<Text> {
        let value = match (self.row.get(Col::Value), self.row.get(Col::OutOf)) {
            (Some(answer @ ("yes" | "no")), _) => vocabulary::name("yes_no", answer),
            (Some(value), Some(out_of)) => Text::same(format!("{value}/{out_of}")),
            (Some(value), None) => Text::same(value),
            (None, _) => Text::labelled(Kind::Measurements.heading(Col::Deviation), self.row.text(Col::Deviation)),
        };
        let status = [self.status.name()].into_iter().chain((!self.counted).then(|| t!("parties.uncounted")));
        vec![
            Text::same(self.record),
            Text::same(self.subject()),
            self.name.clone(),
            Text::join([Col::Batch, Col::Location].into_iter().filter_map(|column| self.row.get(column)), " ", " "),
            value,
            Text::list(status),
            Text::list(self.at),
            Text::same(self.inspector()),
            self.party.name(),
            self.limit.clone(),
        ]
    }
}

#[derive(Default)]
pub struct Readings {
    /// By the time measured; those with none come last.
    pub found: Vec<Reading>,
    /// How many more would fit the question, but have no date to hold against its dates.
    pub undated: usize,
}

impl Readings {
    /// How many were found, and how many were left out for want of a date.
    pub fn summary(&self) -> Text {
        let undated = (self.undated > 0).then(|| t!("parties.undated", count = self.undated));
        Text::sentences([t!("parties.found", count = self.found.len())].into_iter().chain(undated))
    }
}

pub fn readings(snapshot: &Snapshot, question: &Question) -> Result<Readings> {
    let item = question.item.as_deref().map(|typed| history::stored_item(&snapshot.registry, typed)).transpose()?;
    let mut subjects: Vec<Subject> = question.subjects.iter().map(|id| snapshot.subject(id)).collect::<Result<_>>()?;
    subjects.sort_by(|a, b| a.id().cmp(b.id()));
    subjects.dedup_by(|a, b| a.id() == b.id());
    if subjects.is_empty() {
        subjects = snapshot.subjects()?;
    }

    // These verdicts are reached without the curing logs, so they must not be left in the caller's snapshot.
    let own = Snapshot::new(snapshot.reader)?;
    let of_each =
        halves::map(&own, &subjects, |snapshot, subject| of_subject(snapshot, subject, question, item.as_deref()))?;
    let mut readings = Readings::default();
    for reading in of_each.into_iter().flatten() {
        if reading.at.is_none() && (question.from.is_some() || question.to.is_some()) {
            readings.undated += 1;
        } else {
            readings.found.push(reading);
        }
    }
    readings.found.sort_by_key(|reading| (reading.at.is_none(), reading.at, reading.record));
    Ok(readings)
}

/// Those with no date among them. A subject that has none that fit is not judged.
fn of_subject(snapshot: &Snapshot, subject: &Subject, question: &Question, item: Option<&str>) -> Result<Vec<Reading>> {
    let column = if matches!(subject, Subject::Lot(_)) { Col::Lot } else { Col::Delivery };
    let mut found = Vec::new();
    for stored in snapshot.reader.measured_between(column, subject.id(), question.from, question.to)? {
        let own_item = stored.row.text(Col::Item);
        if item.is_none_or(|item| own_item == item || history::family_of(own_item) == item) {
            let name = snapshot.registry.item_name(own_item);
            found.push(unjudged(snapshot.reader, stored, name)?);
        }
    }
    let person = question.inspector.as_deref().map(match_key);
    found.retain(|one| {
        question.party.is_none_or(|party| one.party == party)
            && person.as_ref().is_none_or(|person| match_key(one.inspector()).contains(person))
    });
    if found.is_empty() {
        return Ok(found);
    }

    // No measurement's own status depends on a curing log, which is most of the cost of judging a lot.
    let assessment = match subject {
        Subject::Lot(lot) => snapshot.with_lot_and_log(lot, &CuringLog::default(), |_, assessment| Ok(assessment))?,
        Subject::Delivery(_) => snapshot.assess(subject)?,
    };
    judge(&mut found, &assessment);
    found.retain(|one| question.status.is_none_or(|status| one.status == status));
    Ok(found)
}

fn unjudged(reader: Reader, stored: Stored, name: Text) -> Result<Reading> {
    let measurement = Measurement::decode(&stored)?;
    Ok(Reading {
        record: stored.record,
        name,
        recorded_by: reader.made(stored.entry)?.by,
        at: measurement.at,
        party: measurement.provenance.party,
        status: Status::Incomplete,
        counted: false,
        limit: Text::default(),
        row: stored.row,
    })
}

/// Gives each reading the status of its point; of the worst, where it is in several.
fn judge(readings: &mut [Reading], assessment: &Assessment) {
    let findings = assessment.findings.iter().filter(|finding| !finding.rule.reads().is_empty());
    let mut points: HashMap<RecordId, (Status, bool, &Finding)> = HashMap::new();
    for finding in findings.flat_map(|finding| [finding].into_iter().chain(finding.spot_finding())) {
        for point in &finding.points {
            let status = status_of(finding, point);
            for record in &point.records {
                if points.get(record).is_none_or(|(known, ..)| *known < status) {
                    points.insert(*record, (status, point.counted, finding));
                }
            }
        }
        for record in finding.counted_records() {
            points.entry(record).or_insert((Status::Pass, true, finding));
        }
    }
    for reading in readings {
        if let Some(&(status, counted, finding)) = points.get(&reading.record) {
            reading.status = status;
            reading.counted = counted;
            reading.limit = finding.limit.clone();
        }
    }
}

/// Advice at worst warns, and a reading that others contradict is at best incomplete.
fn status_of(finding: &Finding, point: &Point) -> Status {
    if finding.level == Level::Advice && point.status == Status::Fail {
        Status::Warn
    } else if point.status <= Status::Warn && finding.is_unmet() && finding.doubts(point) {
        Status::Incomplete
    } else {
        point.status
    }
}
