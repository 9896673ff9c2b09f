//! Readings taken with an instrument that was not in calibration.

use super::context::{RuleContext, SubjectContext};
use crate::{
    model::{Calibration, CuringReading, Measurement, Moment, Provenance, RecordId, Status, Text, growing::Pass},
    rules::finding::{Finding, Point},
};
use chrono::NaiveDate;
use std::{collections::BTreeMap, ops::Range};

/// One reading, or a day's run of a curing log, with the instrument that it names.
struct Use<'a> {
    readings: Readings<'a>,
    instrument: &'a str,
    /// The day of the observation; or, if that is not known, of its recording, which is no earlier.
    day: NaiveDate,
    /// True if `day` is the observation's own.
    dated: bool,
    /// True if the standard says that the instrument must be calibrated, rather than should.
    binding: bool,
}

impl<'a> Use<'a> {
    /// None if the reading names no instrument.
    fn new(record: RecordId, by: &'a Provenance, at: Option<Moment>, binding: bool) -> Option<Use<'a>> {
        let day = at.unwrap_or(by.recorded_at).date_naive();
        let readings = Readings::One(record);
        Some(Use { readings, instrument: by.instrument.as_deref()?, day, dated: at.is_some(), binding })
    }
}

enum Readings<'a> {
    One(RecordId),
    Logged(&'a [CuringReading]),
}

impl Readings<'_> {
    fn count(&self) -> u64 {
        match self {
            Readings::One(_) => 1,
            Readings::Logged(run) => run.len() as u64,
        }
    }

    fn records(&self) -> Vec<RecordId> {
        match self {
            Readings::One(record) => vec![*record],
            Readings::Logged(run) => run.iter().map(|reading| reading.record).collect(),
        }
    }
}

/// Finds a sensor's runs of readings that are of one day, and name one instrument.
#[derive(PartialEq)]
struct DailyRuns;

impl Pass<CuringReading> for DailyRuns {
    type Found = Vec<Range<usize>>;

    fn step(&self, runs: &mut Self::Found, before: &[CuringReading], reading: &CuringReading) {
        if reading.instrument.is_none() {
            return;
        }
        let is_alike = |last: &CuringReading| {
            last.instrument == reading.instrument && last.at.date_naive() == reading.at.date_naive()
        };
        match runs.last_mut() {
            Some(run) if before.last().is_some_and(is_alike) => run.end += 1,
            _ => runs.push(before.len()..before.len() + 1),
        }
    }
}

/// How the instruments ledger stands to one day.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cover {
    InDate,
    /// The instrument's first calibration was later, on this day.
    FirstOn(NaiveDate),
    /// Its latest calibration by then had fallen due on this day.
    DueOn(NaiveDate),
}

/// What the uncovered readings of one point have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Lapse<'a> {
    instrument: &'a str,
    cover: Cover,
    dated: bool,
    status: Status,
}

/// `strict` has the beginnings of the items for which calibration is binding.
pub fn judge(context: &RuleContext, strict: &[String]) -> Option<Finding> {
    let project_binds = context.project_binds();
    let mut finding = context.finding();
    let mut lapses: BTreeMap<Lapse, Vec<RecordId>> = BTreeMap::new();
    for used in uses(&context.subject, strict) {
        let Some(cover) = cover(context.subject.calibrations, used.instrument, used.day) else { continue };
        finding.taken += used.readings.count();
        if cover == Cover::InDate {
            continue;
        }
        let status = if !used.binding && !project_binds {
            Status::Warn
        } else if used.dated && matches!(cover, Cover::DueOn(_)) {
            Status::Fail
        } else {
            Status::Incomplete
        };
        let lapse = Lapse { instrument: used.instrument, cover, dated: used.dated, status };
        lapses.entry(lapse).or_default().extend(used.readings.records());
    }
    if finding.taken == 0 {
        return None;
    }

    if lapses.is_empty() {
        finding.note(t!("finding.calibrated", count = finding.taken));
    }
    for (Lapse { instrument, cover, dated, status }, records) in lapses {
        let count = records.len();
        let shown = match cover {
            Cover::InDate => continue,
            Cover::FirstOn(first) => t!("story.before_calibration", first, count, record = records[0]),
            Cover::DueOn(due) if dated => t!("finding.overdue", due, count),
            Cover::DueOn(due) => t!("finding.overdue_undated", due, count),
        };
        finding.records.extend(&records);
        finding.raise_by_point(Point::new(records, Text::same(instrument), shown, status));
    }
    Some(finding)
}

/// The subject's measurements, tested specimens and curing readings that name an instrument.
fn uses<'a>(subject: &SubjectContext<'a>, strict: &[String]) -> Vec<Use<'a>> {
    let mut uses = Vec::new();
    let (spot_readings, spot_groups) = subject.spot_checks();
    for reading in subject.measurements.iter().chain(spot_readings) {
        let binding = strict.iter().any(|prefix| reading.item.starts_with(prefix));
        let at = reading.at.or_else(|| batch_time(subject, reading));
        uses.extend(Use::new(reading.record, &reading.provenance, at, binding));
    }
    let Some(case) = subject.lot else { return uses };

    for specimen in case.own.groups.iter().chain(spot_groups).flat_map(|group| &group.specimens) {
        if specimen.value.is_some() || specimen.load_kn.is_some() {
            uses.extend(Use::new(specimen.record, &specimen.provenance, specimen.tested_at, false));
        }
    }
    for sensor in case.sensors {
        for run in sensor.readings.pass(DailyRuns) {
            let run = &sensor.readings[run];
            let instrument = run[0].instrument.as_deref().unwrap_or_default();
            let day = run[0].at.date_naive();
            uses.push(Use { readings: Readings::Logged(run), instrument, day, dated: true, binding: false });
        }
    }
    uses
}

/// When the batch that a reading is on was mixed.
fn batch_time(subject: &SubjectContext, reading: &Measurement) -> Option<Moment> {
    let id = reading.batch.as_ref()?;
    subject.lot?.own.batches.iter().find(|batch| batch.id == *id)?.used_at()
}

/// None if the ledger has nothing to say.
fn cover(calibrations: &[Calibration], instrument: &str, day: NaiveDate) -> Option<Cover> {
    let own = calibrations.iter().filter(|one| one.instrument == instrument);
    let made = own.clone().filter(|one| one.calibrated_on.is_none_or(|made| made <= day));
    if made.clone().next().is_none() {
        return own.filter_map(|one| one.calibrated_on).min().map(Cover::FirstOn);
    }
    let due = made.filter_map(|one| one.due_on).max()?;
    Some(if day <= due { Cover::InDate } else { Cover::DueOn(due) })
}
