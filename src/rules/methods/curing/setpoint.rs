//! How closely a deck's cure kept to its plan (GDJTG/T A01-2015 table 10.3.5-3).

use super::cure::{Cure, conclude, report_sensor};
use crate::{
    model::{
        RecordId, Status,
        growing::Pass,
        number::{brief, percent, round_clear_of_limits},
        time::hours,
    },
    rules::{
        evidence::{
            curve::{Gaps, Period, Sample},
            steam,
        },
        finding::Finding,
        limits::tighten,
        methods::rate::fails_if,
        pack::{Window, no_design_value},
    },
};
use rust_decimal::Decimal;

/// The share of each sensor's plateau that is within the band about the setpoint.
pub fn band(cure: &Cure, finding: &mut Finding, setpoint_item: &str) {
    let subject = &cure.context.subject;
    let Some(setpoint) = subject.design.value(setpoint_item) else {
        finding.raise(Status::Incomplete, no_design_value(setpoint_item));
        return;
    };
    let window = cure.context.limit().window;
    let bounds = window.describe(|edge| (setpoint + edge).normalize().to_string());
    finding.limit = t!("limit.band", bounds, setpoint);

    let least = subject.registry.pass_rate(finding.level);
    let cures = steam::hot_periods(cure.curves, cure.terms);
    let between_cures = cures.windows(2).map(|pair| Period { first: pair[0].last, last: pair[1].first }).collect();
    let band = Band { setpoint, window, between_cures };
    let mut rates = Vec::new();
    for curve in cure.curves {
        let Some(plateau) = curve.reaching(setpoint) else {
            report_sensor(finding, &curve.sensor, Status::Incomplete, t!("finding.not_hot", hot = setpoint));
            continue;
        };
        let Plateau { good, outside, runs_outside, .. } = curve.samples.pass_within(plateau, band.clone());
        let total = good + outside.len();
        finding.records.extend(outside);
        for run in runs_outside {
            finding.mark_breach(&curve.sensor, run.first, run.last);
        }
        let rate = percent(good, total).unwrap_or_default();
        let text = t!("finding.in_band", good, total, rate = round_clear_of_limits(rate, 1, [least]));
        report_sensor(finding, &curve.sensor, fails_if(rate < least), text);
        rates.push(rate);
    }

    if let Some(worst) = rates.into_iter().min() {
        let rate = round_clear_of_limits(worst, 1, [least]);
        finding.pass_rate_figure(round_clear_of_limits(worst, 4, [least]).normalize());
        finding.pass_rate = Some(rate);
        finding.lead_with(t!("finding.worst_rate", rate, least));
    }
}

/// Holds samples to the band about the setpoint.
#[derive(Clone, PartialEq)]
struct Band {
    setpoint: Decimal,
    window: Window,
    /// In order. What lies within one of these, ends apart, is passed over.
    between_cures: Vec<Period>,
}

#[derive(Clone, Default)]
struct Plateau {
    /// How many samples are within the band.
    good: usize,
    outside: Vec<RecordId>,
    runs_outside: Vec<Period>,
    /// True if the last sample was outside.
    is_in_run: bool,
}

impl Pass<Sample> for Band {
    type Found = Plateau;

    fn step(&self, plateau: &mut Plateau, _: &[Sample], sample: &Sample) {
        let next = self.between_cures.partition_point(|between| between.last <= sample.at);
        if self.between_cures.get(next).is_some_and(|between| between.first < sample.at) {
            return;
        }
        if self.window.contains(sample.celsius - self.setpoint) {
            plateau.good += 1;
            plateau.is_in_run = false;
            return;
        }
        plateau.outside.push(sample.record);
        match plateau.runs_outside.last_mut() {
            Some(run) if plateau.is_in_run => run.last = sample.at,
            _ => plateau.runs_outside.push(Period { first: sample.at, last: sample.at }),
        }
        plateau.is_in_run = true;
    }
}

/// The hours at the setpoint against those planned.
pub fn overrun(cure: &Cure, finding: &mut Finding, setpoint_item: &str, planned_item: &str) {
    let design = cure.context.subject.design;
    let Some(setpoint) = design.value(setpoint_item) else {
        finding.taken = 0;
        finding.raise(Status::Incomplete, no_design_value(setpoint_item));
        return;
    };
    let planned = design.value(planned_item).or_else(|| usual_hours(cure, setpoint)).unwrap_or_default();
    let window = cure.context.limit().window;
    let shown = |hours| round_clear_of_limits(hours, 1, window.edges().map(|edge| planned + edge));

    let mut longest = Decimal::ZERO;
    for curve in cure.curves {
        let held = hours(curve.held(setpoint, Gaps::EarnNothing).total);
        let text = t!("limit.hours_at", hours = shown(held), celsius = setpoint);
        report_sensor(finding, &curve.sensor, fails_if(!window.contains(held - planned)), text);
        longest = longest.max(held);
    }
    finding.figure("hours", brief(longest, 4));
    conclude(finding, shown(longest), t!("finding.overrun", longest = shown(longest), planned));
}

/// The hours of the hottest hold that the setpoint reaches; of the coolest, if it reaches none.
fn usual_hours(cure: &Cure, setpoint: Decimal) -> Option<Decimal> {
    let subject = &cure.context.subject;
    let holds = tighten::holds(subject.registry, subject.lot?.own);
    holds.iter().rfind(|hold| setpoint >= hold.celsius).or(holds.first()).map(|hold| hold.hours)
}
