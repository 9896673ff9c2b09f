//! The humidity, from the first hot reading of each steam cure to its last.

use super::cure::{Cure, conclude, report_sensor};
use crate::{
    model::{
        CuringReading, Moment, RecordId, Sensor, Status, growing::Pass, number::round_clear_of_limits, time::minutes,
    },
    rules::{
        evidence::{curve::Period, steam},
        finding::Finding,
        methods::rate::fails_if,
        pack::{CuringTerms, Window},
    },
};
use rust_decimal::Decimal;
use std::ops::Range;

#[derive(Clone, Copy)]
struct Humidity {
    record: RecordId,
    at: Moment,
    percent: Decimal,
}

pub fn least(cure: &Cure, finding: &mut Finding) {
    let sensors: Vec<&Sensor> = cure.sensors.iter().filter(|sensor| sensor.readings.pass(LogsHumidity)).collect();
    finding.count(sensors.len() as u64, 1);
    if sensors.is_empty() {
        finding.raise(Status::Incomplete, t!("finding.no_humidity"));
        return;
    }
    let periods = steam::hot_periods(cure.curves, cure.terms);
    if periods.is_empty() {
        finding.raise(Status::Incomplete, t!("finding.never_hot", hot = cure.terms.hot_c()));
        return;
    }

    let window = cure.context.limit().window;
    let mut driest = Vec::new();
    for sensor in &sensors {
        for &hot in &periods {
            // A deck that is laid in stages has a cure to each, with sensors of its own.
            let is_of_another_stage =
                !logs_during(sensor, hot) && periods.iter().any(|other| logs_during(sensor, *other));
            if is_of_another_stage && sensors.iter().any(|other| logs_during(other, hot)) {
                continue;
            }
            let logging = Logging { window, terms: cure.terms.clone() };
            let Some(logged) = sensor.readings.pass_within(during(sensor, hot), logging) else {
                report_gap(finding, &sensor.name, hot);
                continue;
            };
            driest.push(logged.driest.percent);
            judge_dryness(finding, &sensor.name, &logged, window);
            judge_coverage(cure, finding, &sensor.name, &logged, hot);
        }
    }
    if let Some(least) = driest.into_iter().min() {
        finding.figure("min", least);
        conclude(finding, least, t!("finding.least_humidity", least));
    }
}

/// Whether the sensor has any reading at all in the period.
fn logs_during(sensor: &Sensor, hot: Period) -> bool {
    !during(sensor, hot).is_empty()
}

/// Which of the sensor's readings are in the period.
fn during(sensor: &Sensor, hot: Period) -> Range<usize> {
    let first = sensor.readings.partition_point(|reading| reading.at < hot.first);
    first..sensor.readings.partition_point(|reading| reading.at <= hot.last)
}

fn judge_dryness(finding: &mut Finding, sensor: &str, logged: &Logged, window: Window) {
    for reading in &logged.too_dry {
        finding.worsen(Status::Fail);
        finding.records.push(reading.record);
        finding.mark_breach(sensor, reading.at, reading.at);
    }
    let text = t!("finding.driest", humidity = logged.driest.percent, at = logged.driest.at);
    report_sensor(finding, sensor, fails_if(!window.contains(logged.driest.percent)), text);
}

fn judge_coverage(cure: &Cure, finding: &mut Finding, sensor: &str, logged: &Logged, hot: Period) {
    let at_start = gap(cure.terms, hot.first, logged.first.at);
    let at_end = gap(cure.terms, logged.last.at, hot.last);
    match at_start.or(logged.first_gap).or(at_end) {
        Some(gap) => report_gap(finding, sensor, gap),
        None => judge_frequency(cure, finding, sensor, logged),
    }
    if let Some(latest) = logged.latest_at_a_gap {
        finding.fault_arose(latest);
    }
}

fn report_gap(finding: &mut Finding, sensor: &str, gap: Period) {
    report_sensor(finding, sensor, Status::Incomplete, t!("finding.humidity_gap", from = gap.first, to = gap.last));
}

/// None unless the stretch is too long to be without a reading.
fn gap(terms: &CuringTerms, first: Moment, last: Moment) -> Option<Period> {
    terms.is_gap(last.timestamp() - first.timestamp()).then_some(Period { first, last })
}

/// Where the standard says how often a cure is checked, that holds for its humidity as for its temperature.
fn judge_frequency(cure: &Cure, finding: &mut Finding, sensor: &str, logged: &Logged) {
    let Some(allowed) = cure.terms.mean_interval_min.map(Decimal::from) else { return };
    if logged.intervals == 0 {
        return;
    }
    let mean = minutes((logged.last.at - logged.first.at).num_seconds()) / Decimal::from(logged.intervals);
    if mean > allowed {
        let mean = round_clear_of_limits(mean, 1, [allowed]);
        report_sensor(finding, sensor, Status::Incomplete, t!("finding.humidity_seldom", mean, allowed));
    }
}

/// Finds whether a sensor logs humidity at all.
#[derive(PartialEq)]
struct LogsHumidity;

impl Pass<CuringReading> for LogsHumidity {
    type Found = bool;

    fn step(&self, found: &mut bool, _: &[CuringReading], reading: &CuringReading) {
        *found |= reading.humidity_pct.is_some();
    }
}

/// One sensor's humidity over one hot period.
#[derive(Clone)]
struct Logged {
    first: Humidity,
    last: Humidity,
    /// One fewer than the readings.
    intervals: u64,
    /// Of equally dry readings, the first.
    driest: Humidity,
    too_dry: Vec<Humidity>,
    /// Between two of the readings.
    first_gap: Option<Period>,
    /// The latest record at either end of such a gap.
    latest_at_a_gap: Option<RecordId>,
}

#[derive(PartialEq)]
struct Logging {
    window: Window,
    terms: CuringTerms,
}

impl Pass<CuringReading> for Logging {
    /// None until there is a reading of humidity.
    type Found = Option<Logged>;

    fn step(&self, found: &mut Option<Logged>, _: &[CuringReading], reading: &CuringReading) {
        let Some(percent) = reading.humidity_pct else { return };
        let humidity = Humidity { record: reading.record, at: reading.at, percent };
        match found {
            Some(logged) => logged.continue_with(humidity, &self.terms),
            None => *found = Some(Logged::starting(humidity)),
        }
        if !self.window.contains(percent)
            && let Some(logged) = found
        {
            logged.too_dry.push(humidity);
        }
    }
}

impl Logged {
    fn starting(first: Humidity) -> Logged {
        let too_dry = Vec::new();
        Logged { first, last: first, intervals: 0, driest: first, too_dry, first_gap: None, latest_at_a_gap: None }
    }

    fn continue_with(&mut self, next: Humidity, terms: &CuringTerms) {
        if let Some(gap) = gap(terms, self.last.at, next.at) {
            self.first_gap.get_or_insert(gap);
            self.latest_at_a_gap = self.latest_at_a_gap.max(Some(self.last.record.max(next.record)));
        }
        if next.percent < self.driest.percent {
            self.driest = next;
        }
        self.intervals += 1;
        self.last = next;
    }
}
