//! The tests of a delivery of steel fibre (GDJTG/T A01-2015 table 3.1.9 and App. A).
//!
//! Readings fall into sets in the order recorded. Every valid set is judged, so a retest never hides a failed one,
//! and a set that is not yet whole fails if nothing could save it.

use super::points::location;
use crate::{
    model::{
        Measurement, Text,
        number::{HUNDRED, mean, percent, round, round_clear_of_limits},
        text::match_key,
    },
    rules::{Finding, Point, Status, need::Taken, scope::RuleContext},
};
use rust_decimal::Decimal;
use std::collections::BTreeMap;

const PI: Decimal = Decimal::from_parts(3_141_592_654, 0, 0, false, 9);

fn set_size(scope: &RuleContext) -> usize {
    scope.rule.need.as_ref().map_or(1, |need| need.each.max(1) as usize)
}

fn numbers<'a>(scope: &RuleContext<'a>) -> Vec<(&'a Measurement, Decimal)> {
    scope.readings().into_iter().filter_map(|reading| Some((reading, reading.number()?))).collect()
}

fn point(reading: &Measurement, shown: Decimal, status: Status) -> Point {
    Point::new(vec![reading.record], location(reading), shown, status)
}

fn count(scope: &RuleContext, finding: &mut Finding, valid: usize) {
    scope.count(finding, &vec![Taken::default(); valid]);
}

/// Records one set's arithmetic and outcome.
fn conclude(finding: &mut Finding, set: usize, status: Status, text: Text) {
    let line = t!("finding.set", set = set + 1, text);
    finding.raise(status, line.clone());
    finding.working.push(line);
}

fn fails_if(failed: bool) -> Status {
    if failed { Status::Fail } else { Status::Pass }
}

fn set_pass_rate(finding: &mut Finding, rates: Vec<Decimal>) {
    if let Some(worst) = rates.into_iter().min() {
        finding.figure("pass_rate", worst);
        finding.pass_rate = Some(worst);
    }
}

fn set_mean(finding: &mut Finding, worst: Option<Decimal>) {
    if let Some(worst) = worst {
        finding.figure("mean", worst);
        finding.typical = Some(worst.to_string());
    }
}

/// Length or diameter: enough of the set in range, and its mean too.
pub fn size(scope: &RuleContext, least_pct: Decimal) -> Option<Finding> {
    let (readings, size, standing) = (numbers(scope), set_size(scope), scope.standing());
    let mut finding = scope.finding();
    count(scope, &mut finding, readings.len());
    finding.points = readings.iter().map(|(reading, value)| point(reading, *value, standing.judge(*value))).collect();
    if let Some(missing) = standing.missing.clone() {
        finding.raise(Status::Incomplete, missing);
        return Some(finding);
    }
    let (mut rates, mut means) = (Vec::new(), Vec::new());
    for (index, set) in readings.chunks(size).enumerate() {
        let values: Vec<Decimal> = set.iter().map(|(_, value)| *value).collect();
        let bad = values.iter().filter(|value| !standing.window.contains(**value)).count();
        let rate = round(percent(size - bad, size)?, 1);
        if set.len() < size {
            let text = t!("finding.size_part", count = set.len(), size, bad);
            conclude(&mut finding, index, fails_if(rate < least_pct), text);
            rates.extend((index == 0 || rate < least_pct).then_some(round(percent(set.len() - bad, set.len())?, 1)));
            continue;
        }
        let mean = mean(&values)?;
        let shown = round_clear_of_limits(mean, 3, standing.window.edges());
        let text = t!("finding.size_set", good = size - bad, size, rate, least = least_pct, mean = shown);
        conclude(&mut finding, index, fails_if(rate < least_pct || !standing.window.contains(mean)), text);
        rates.push(rate);
        means.push(shown);
    }
    set_pass_rate(&mut finding, rates);
    set_mean(&mut finding, means.into_iter().max_by_key(|mean| standing.window.excess(*mean)));
    Some(finding)
}

/// Each reading is a count of misshapen fibres in a sample.
pub fn shape(scope: &RuleContext, sample: Decimal) -> Option<Finding> {
    let window = scope.standing().window;
    let mut finding = scope.finding();
    let mut rates = Vec::new();
    for (index, (reading, bad)) in numbers(scope).into_iter().enumerate() {
        let of = reading.out_of.unwrap_or(sample);
        let rate = round(percent(of.max(sample) - bad, of.max(sample))?, 1);
        let status = fails_if(!window.contains(HUNDRED - rate));
        let text = match of < sample {
            true => t!("finding.shape_part", bad, of, sample),
            false => Text::same(format!("({of} − {bad}) ÷ {of} = {rate} %")),
        };
        conclude(&mut finding, index, status, text);
        finding.points.push(Point {
            shown: Text::same(format!("{bad}/{of}")),
            counted: of >= sample,
            ..point(reading, bad, status)
        });
        rates.extend((of >= sample || status == Status::Fail).then_some(rate));
    }
    let whole = finding.points.iter().filter(|point| point.counted).count();
    count(scope, &mut finding, whole);
    set_pass_rate(&mut finding, rates);
    Some(finding)
}

pub fn impurity(scope: &RuleContext, sample_g: Decimal) -> Option<Finding> {
    let (readings, size, window) = (numbers(scope), set_size(scope), scope.standing().window);
    let mut finding = scope.finding();
    count(scope, &mut finding, readings.len());
    let mut means = Vec::new();
    for (index, set) in readings.chunks(size).enumerate() {
        let shares: Vec<Decimal> =
            set.iter().filter_map(|(_, grams)| percent(*grams, sample_g)).map(|p| round(p, 1)).collect();
        // A sample still to be weighed is taken as clean.
        let mean = round(shares.iter().sum::<Decimal>() / Decimal::from(size), 1);
        let status = fails_if(!window.contains(mean));
        let each =
            Text::list(set.iter().zip(&shares).map(|((_, grams), share)| format!("{grams} ÷ {sample_g} = {share} %")));
        let text = match set.len() == size {
            true => t!("finding.impurity_set", each, mean),
            false => t!("finding.impurity_part", each),
        };
        conclude(&mut finding, index, status, text);
        finding.points.extend(set.iter().map(|(reading, grams)| point(reading, *grams, status)));
        means.extend((set.len() == size).then_some(mean));
    }
    set_mean(&mut finding, means.into_iter().max());
    Some(finding)
}

/// The wires' strengths in the order recorded: given, or from a load and the diameter at the same location.
fn wires<'a>(scope: &RuleContext<'a>, finding: &mut Finding) -> Vec<(&'a Measurement, Decimal)> {
    let readings = numbers(scope);
    let place = |reading: &Measurement| reading.location.as_deref().map(match_key);
    let of_item = |item: &str, at: &Option<String>| -> Vec<Decimal> {
        readings.iter().filter(|(m, _)| m.item == item && place(m) == *at).map(|(_, value)| *value).collect()
    };
    let mut loads_seen: BTreeMap<Option<String>, usize> = BTreeMap::new();
    let mut wires = Vec::new();
    for (reading, value) in &readings {
        if reading.item == scope.rule.id.as_str() {
            wires.push((*reading, *value));
        } else if reading.item == "fibre.wire_load" {
            let at = place(reading);
            let (loads, diameters) = (of_item(&reading.item, &at).len(), of_item("fibre.wire_diameter", &at));
            let nth = loads_seen.entry(at).and_modify(|seen| *seen += 1).or_default();
            // A wire may be measured across more than once, and one diameter may serve all the wires.
            let own = match diameters.len() {
                1 => Some(&diameters[..]),
                count if count > 0 && count % loads == 0 => diameters.chunks(count / loads).nth(*nth),
                _ => None,
            };
            let area = own.and_then(mean).map(|diameter| round(PI * diameter * diameter / Decimal::from(4), 4));
            match area.and_then(|area| Some((area, value.checked_div(area)?))) {
                Some((area, strength)) => {
                    let sum = Text::same(format!("{value} N ÷ {area} mm² = {} MPa", round(strength, 1)));
                    finding.working.push(Text::join([location(reading), sum], ": ", "："));
                    wires.push((*reading, strength));
                }
                None => {
                    finding.points.push(Point {
                        counted: false,
                        shown: Text::same(format!("{value} N")),
                        ..point(reading, *value, Status::Incomplete)
                    });
                    finding.raise(Status::Incomplete, t!("finding.no_diameter"));
                }
            }
        }
    }
    wires
}

pub fn strength(scope: &RuleContext, stray_pct: Decimal) -> Option<Finding> {
    let (size, window) = (set_size(scope), scope.standing().window);
    let mut finding = scope.finding();
    let wires = wires(scope, &mut finding);
    let within = |values: &[Decimal]| {
        let mean = round(mean(values).unwrap_or_default(), 1);
        (mean, values.iter().copied().filter(|v| (v - mean).abs() * HUNDRED <= stray_pct * mean).collect::<Vec<_>>())
    };
    let (mut valid, mut means) = (0, Vec::new());
    for (index, set) in wires.chunks(size).enumerate() {
        let (of_all, kept) = within(&set.iter().map(|(_, strength)| *strength).collect::<Vec<_>>());
        let (of_rest, kept_again) = within(&kept);
        let (result, text) = match set.len() - kept.len() {
            _ if set.len() < size => (None, t!("finding.wires_part", count = set.len(), size)),
            0 => (Some(of_all), t!("finding.wires_mean", mean = of_all)),
            1 if kept_again.len() == kept.len() => {
                (Some(of_rest), t!("finding.wires_dropped", percent = stray_pct, all = of_all, mean = of_rest))
            }
            _ => (None, t!("finding.wires_void", percent = stray_pct)),
        };
        let counted = result.is_some() || (index == 0 && set.len() < size);
        valid += if counted { set.len() } else { 0 };
        means.extend(result);
        let weak = set.iter().any(|(_, strength)| !window.contains(*strength));
        conclude(&mut finding, index, fails_if(weak), text);
        finding.points.extend(set.iter().map(|(reading, strength)| {
            let shown = round_clear_of_limits(*strength, 1, window.edges()).normalize();
            Point { counted, ..point(reading, shown, fails_if(!window.contains(*strength))) }
        }));
    }
    count(scope, &mut finding, valid);
    set_mean(&mut finding, means.into_iter().min());
    Some(finding)
}
