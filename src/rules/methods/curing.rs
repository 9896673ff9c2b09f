//! The steam cure. Each sensor is judged on its own, and a check takes the worst status and the worst figure.

use crate::{
    model::{
        Moment, Text,
        number::{brief, percent, round_clear_of_limits},
        time::{hours, minutes},
    },
    rules::{
        Breach, Finding, Status,
        curve::{self, Curve},
        pack::{CuringTerms, Hold},
        scope::RuleContext,
        term::no_design_value,
    },
};
use rust_decimal::Decimal;

pub struct Cure<'a> {
    scope: &'a RuleContext<'a>,
    terms: &'a CuringTerms,
    curves: &'a [Curve<'a>],
}

pub fn on_curves(scope: &RuleContext, check: fn(&Cure, &mut Finding)) -> Option<Finding> {
    let terms = scope.curing_terms()?;
    let cure = Cure { scope, terms, curves: scope.lot?.curves };
    let mut finding = scope.finding();
    finding.required = Some(1);
    if cure.curves.is_empty() {
        finding.missing = 1;
        finding.raise(Status::Incomplete, t!("finding.no_log"));
    } else {
        finding.taken = cure.curves.len() as u64;
        check(&cure, &mut finding);
    }
    Some(finding)
}

/// Puts one sensor's result in the working, and in the message too unless it is a pass.
fn report(finding: &mut Finding, sensor: &str, status: Status, text: Text) {
    let line = t!("finding.on_sensor", sensor, text);
    if status != Status::Pass {
        finding.raise(status, line.clone());
    }
    finding.working.push(line);
}

/// The worst figure leads the message.
fn conclude(finding: &mut Finding, typical: String, summary: Text) {
    finding.typical = Some(typical);
    finding.notes.insert(0, summary);
}

/// Stretches come in about their order; one that touches the last is joined to it.
fn mark(finding: &mut Finding, sensor: &str, from: Moment, to: Moment) {
    match finding.breaches.last_mut().filter(|last| last.sensor == sensor && from <= last.to) {
        Some(last) => (last.from, last.to) = (last.from.min(from), last.to.max(to)),
        None => finding.breaches.push(Breach { sensor: sensor.to_owned(), from, to }),
    }
}

pub fn heat_rate(cure: &Cure, finding: &mut Finding) {
    let hot = cure.terms.hot_c();
    ramp(cure, finding, Decimal::ONE, |curve| match (curve.starts_cold(), curve.gets_hot()) {
        (false, _) => Some(t!("finding.starts_hot")),
        (_, false) => Some(t!("finding.not_hot", hot)),
        _ => None,
    });
}

pub fn cool_rate(cure: &Cure, finding: &mut Finding) {
    let hot = cure.terms.hot_c();
    ramp(cure, finding, Decimal::NEGATIVE_ONE, |curve| match (curve.gets_hot(), curve.is_finished()) {
        (false, _) => Some(t!("finding.not_hot", hot)),
        (_, false) => Some(t!("finding.not_cooled")),
        _ => None,
    });
}

fn ramp(cure: &Cure, finding: &mut Finding, direction: Decimal, unfinished: impl Fn(&Curve) -> Option<Text>) {
    let window = cure.scope.standing().window;
    let mut worst = Decimal::ZERO;
    for curve in cure.curves {
        let ramps = curve.ramps(direction, window.upper.map(|most| most.value));
        let steepest =
            ramps.iter().rev().max_by_key(|ramp| ramp.rise * direction).filter(|r| r.rise * direction > Decimal::ZERO);
        let rate = steepest.map_or(Decimal::ZERO, |ramp| ramp.rise * direction);
        worst = worst.max(rate);
        let broken = !window.contains(rate);
        if let Some(ramp) = steepest {
            let text = t!("finding.steepest", rate = round_clear_of_limits(rate, 1, window.edges()), from = ramp.from);
            report(finding, curve.sensor, if broken { Status::Fail } else { Status::Pass }, text);
        }
        if broken {
            for ramp in ramps.iter().filter(|ramp| window.upper.is_some_and(|most| ramp.rise * direction > most.value))
            {
                finding.records.push(ramp.record);
                mark(finding, curve.sensor, ramp.from, ramp.to);
            }
            finding.status = Status::Fail;
        } else if let Some(why) = unfinished(curve) {
            report(finding, curve.sensor, Status::Incomplete, why);
        }
    }
    finding.figure("max_rate", round_clear_of_limits(worst, 4, window.edges()).normalize());
    let rate = round_clear_of_limits(worst, 1, window.edges());
    conclude(finding, rate.to_string(), t!("finding.fastest", rate));
}

/// The ways to complete the hold, each lengthened to the project's least hours if it has set any.
pub fn holds(terms: &CuringTerms, least_hours: Option<Decimal>) -> Vec<Hold> {
    terms.holds.iter().map(|hold| Hold { hours: hold.hours.max(least_hours.unwrap_or_default()), ..*hold }).collect()
}

pub fn hold(cure: &Cure, finding: &mut Finding) {
    let holds = holds(cure.terms, cure.scope.standing().window.lower.map(|edge| edge.value));
    let at = |hours: Decimal, hold: &Hold| t!("limit.hours_at", hours, celsius = hold.celsius);
    finding.limit = Text::join(holds.iter().rev().map(|hold| at(hold.hours, hold)), ", or ", "，或 ");
    let held = |curve: &Curve, hold: &Hold, credit_gaps| hours(curve.held(hold.celsius, credit_gaps).best);
    let shown = |held: Decimal, hold: &Hold| round_clear_of_limits(held, 1, [hold.hours]);
    for curve in cure.curves {
        let reaches = |credit_gaps| holds.iter().any(|hold| held(curve, hold, credit_gaps) >= hold.hours);
        let (status, why) = match () {
            () if reaches(false) => (Status::Pass, Text::default()),
            () if !curve.is_finished() => (Status::Incomplete, t!("finding.cure_running")),
            () if !curve.starts_cold() => (Status::Incomplete, t!("finding.start_unlogged")),
            () if reaches(true) => (Status::Incomplete, t!("finding.gaps_earn_nothing")),
            () => (Status::Fail, t!("finding.cure_short")),
        };
        let credited = Text::list(holds.iter().rev().map(|hold| at(shown(held(curve, hold, false), hold), hold)));
        report(finding, curve.sensor, status, Text::clauses([credited, why]));
        if status == Status::Fail {
            finding.records.extend(curve.samples.last().map(|last| last.record));
        }
    }
    let mut least = Vec::new();
    for hold in holds.iter().rev() {
        let held = cure.curves.iter().map(|curve| held(curve, hold, false)).min().unwrap_or_default();
        finding.figure(&format!("hours_{}", hold.celsius), round_clear_of_limits(held, 4, [hold.hours]).normalize());
        least.push((shown(held, hold), hold));
    }
    let typical = least.iter().map(|(held, _)| held.to_string()).collect::<Vec<_>>().join(" / ");
    let credited = Text::list(least.iter().map(|(held, hold)| at(*held, hold)));
    conclude(finding, typical, t!("finding.credited", credited));
}

pub fn humidity(cure: &Cure, finding: &mut Finding) {
    let sensors = cure.scope.lot.map_or(&[][..], |case| case.sensors);
    let logging = sensors.iter().filter(|sensor| sensor.readings.iter().any(|r| r.humidity_pct.is_some()));
    finding.taken = logging.clone().count() as u64;
    if finding.taken == 0 {
        finding.missing = 1;
        return finding.raise(Status::Incomplete, t!("finding.no_humidity"));
    }
    let Some((first, last)) = curve::hot_period(sensors, cure.terms) else {
        return finding.raise(Status::Incomplete, t!("finding.never_hot", hot = cure.terms.hot_c()));
    };
    let window = cure.scope.standing().window;
    let mut least: Option<Decimal> = None;
    for sensor in logging {
        let during = sensor.readings.iter().filter(|reading| (first..=last).contains(&reading.at));
        let during: Vec<_> = during.filter_map(|reading| Some((reading, reading.humidity_pct?))).collect();
        for (reading, _) in during.iter().filter(|(_, humidity)| !window.contains(*humidity)) {
            finding.status = Status::Fail;
            finding.records.push(reading.record);
            mark(finding, &sensor.name, reading.at, reading.at);
        }
        if let Some((driest, humidity)) = during.iter().min_by_key(|(_, humidity)| *humidity) {
            least = Some(least.map_or(*humidity, |least| least.min(*humidity)));
            let status = if window.contains(*humidity) { Status::Pass } else { Status::Fail };
            report(finding, &sensor.name, status, t!("finding.driest", humidity, at = driest.at));
        }
        let times: Vec<Moment> =
            [first].into_iter().chain(during.iter().map(|(reading, _)| reading.at)).chain([last]).collect();
        let unlogged = times
            .windows(2)
            .find(|pair| during.is_empty() || (pair[1] - pair[0]).num_seconds() > cure.terms.gap_min * 60);
        if let Some(&[from, to]) = unlogged {
            report(finding, &sensor.name, Status::Incomplete, t!("finding.humidity_gap", from, to));
        }
    }
    if let Some(least) = least {
        finding.figure("min", least);
        conclude(finding, least.to_string(), t!("finding.least_humidity", least));
    }
}

pub fn coverage(cure: &Cure, finding: &mut Finding) {
    let gap = Decimal::from(cure.terms.gap_min);
    let mut longest = None;
    for curve in cure.curves {
        let lengths: Vec<i64> = curve.warm_intervals().map(|(a, b)| b.second - a.second).collect();
        let Some(&most) = lengths.iter().max() else {
            report(finding, curve.sensor, Status::Incomplete, t!("finding.all_cold"));
            continue;
        };
        longest = longest.max(Some(most));
        let mean = minutes(lengths.iter().sum()) / Decimal::from(lengths.len());
        let allowed = cure.terms.mean_interval_min.map(Decimal::from);
        let status = if allowed.is_some_and(|allowed| mean > allowed) { Status::Incomplete } else { Status::Pass };
        let text =
            t!("finding.mean_interval", count = curve.samples.len(), mean = round_clear_of_limits(mean, 1, allowed));
        report(finding, curve.sensor, status, text);
        if let Some((a, b)) = curve.gaps().max_by_key(|(a, b)| b.second - a.second) {
            let text = t!("finding.gaps", count = curve.gaps().count(), from = a.at, to = b.at);
            report(finding, curve.sensor, Status::Incomplete, text);
        }
    }
    if let Some(longest) = longest.map(minutes) {
        let longest = round_clear_of_limits(longest, 2, [gap]).normalize();
        finding.figure("longest_interval_min", longest);
        conclude(finding, longest.to_string(), t!("finding.longest_interval", longest));
    }
}

const SETPOINT: &str = "curing.setpoint";

pub fn band(cure: &Cure, finding: &mut Finding) {
    let Some(setpoint) = cure.scope.design.value(SETPOINT) else {
        return finding.raise(Status::Incomplete, no_design_value(SETPOINT));
    };
    let window = cure.scope.standing().window;
    let bounds = window.describe(|edge| (setpoint + edge).normalize().to_string());
    finding.limit = t!("limit.band", bounds, setpoint);
    let least = cure.scope.registry.pass_rate(finding.level);
    let mut worst: Option<Decimal> = None;
    for curve in cure.curves {
        let up = |sample: &curve::Sample| sample.celsius >= setpoint;
        let Some((first, last)) = curve.samples.iter().position(up).zip(curve.samples.iter().rposition(up)) else {
            report(finding, curve.sensor, Status::Incomplete, t!("finding.not_hot", hot = setpoint));
            continue;
        };
        let plateau = &curve.samples[first..=last];
        let outside = |sample: &curve::Sample| !window.contains(sample.celsius - setpoint);
        for run in plateau.chunk_by(|a, b| outside(a) == outside(b)).filter(|run| outside(&run[0])) {
            finding.records.extend(run.iter().map(|sample| sample.record));
            mark(finding, curve.sensor, run[0].at, run[run.len() - 1].at);
        }
        let (good, total) = (plateau.iter().filter(|sample| !outside(sample)).count(), plateau.len());
        let rate = percent(good, total).unwrap_or_default();
        worst = Some(worst.map_or(rate, |worst| worst.min(rate)));
        let text = t!("finding.in_band", good, total, rate = round_clear_of_limits(rate, 1, [least]));
        report(finding, curve.sensor, if rate < least { Status::Fail } else { Status::Pass }, text);
    }
    if let Some(worst) = worst {
        finding.figure("pass_rate", round_clear_of_limits(worst, 4, [least]).normalize());
        let rate = round_clear_of_limits(worst, 1, [least]);
        finding.pass_rate = Some(rate);
        finding.notes.insert(0, t!("finding.worst_rate", rate, least));
    }
}

pub fn overrun(cure: &Cure, finding: &mut Finding) {
    let design = cure.scope.design;
    let Some(setpoint) = design.value(SETPOINT) else {
        finding.taken = 0;
        return finding.raise(Status::Incomplete, no_design_value(SETPOINT));
    };
    let holds = holds(cure.terms, design.get("curing.hold").and_then(|row| row.lower));
    let usual = holds.iter().rfind(|hold| setpoint >= hold.celsius).or(holds.first()).map(|hold| hold.hours);
    let planned = design.value("curing.hours").or(usual).unwrap_or_default();
    let window = cure.scope.standing().window;
    let mut longest = Decimal::ZERO;
    for curve in cure.curves {
        let held = hours(curve.held(setpoint, false).total);
        longest = longest.max(held);
        let status = if window.contains(held - planned) { Status::Pass } else { Status::Fail };
        let hours = round_clear_of_limits(held, 1, window.edges().map(|edge| planned + edge));
        report(finding, curve.sensor, status, t!("limit.hours_at", hours, celsius = setpoint));
    }
    finding.figure("hours", brief(longest, 4));
    let longest = round_clear_of_limits(longest, 1, window.edges().map(|edge| planned + edge));
    conclude(finding, longest.to_string(), t!("finding.overrun", longest, planned));
}
