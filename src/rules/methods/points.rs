//! The plain method: each reading against the limit, then the share that conform against the level.

use crate::{
    model::{
        Level, Measurement, Text, Value,
        number::{self, percent, round_clear_of_limits, signed},
        text::match_key,
        vocabulary,
    },
    rules::{
        Finding, Point, Status,
        limit::{Basis, EffectiveLimit},
        need::Taken,
        pack::ValueKind,
        scope::RuleContext,
        term::no_design_value,
    },
};
use rust_decimal::Decimal;
use std::{cmp::Reverse, collections::BTreeMap};

struct Judged<'a> {
    reading: &'a Measurement,
    point: Point,
    /// How near it is to its limit, or how far past.
    excess: Decimal,
}

pub fn judge(scope: &RuleContext, overall_max_pct: Option<Decimal>) -> Option<Finding> {
    let readings = match scope.lots() {
        [] => scope.readings(),
        lots => lots.iter().flat_map(|records| scope.readings_in(&records.measurements)).collect(),
    };
    let mut finding = scope.finding();
    let mut judged: Vec<Judged> = readings.into_iter().map(|reading| one(scope, reading, &mut finding)).collect();
    if !scope.rule.sample && count_each_place_once(&mut judged) {
        finding.rely_on("measured-again");
        finding.note(t!("finding.measured_again"));
    }
    let counted: Vec<&Measurement> = judged.iter().filter(|j| j.point.counted).map(|j| j.reading).collect();
    let taken = counted.iter().map(|m| Taken { batch: m.batch.as_deref(), day: m.at.map(|at| at.date_naive()) });
    scope.count(&mut finding, &taken.collect::<Vec<_>>());
    if judged.is_empty() {
        if finding.required == Some(0) {
            return None;
        }
        let standing = scope.standing();
        let no_design =
            (scope.rule.limit.is_relative() && standing.design.is_none()).then(|| no_design_value(&scope.rule.id));
        finding.note(
            standing.missing.filter(|_| scope.rule.takes != ValueKind::NumberOrYesNo).or(no_design).unwrap_or_default(),
        );
    }
    finding.points = judged.into_iter().map(|judged| judged.point).collect();
    if scope.rule.takes == ValueKind::Number && scope.rule.limit.deviation_under.is_none() {
        finding.typical = typical(&counted, scope.rule.limit.of == Basis::Magnitude);
    }
    rate(scope, &mut finding);
    if let Some(most) = overall_max_pct {
        overall(&mut finding, &counted, most);
    }
    Some(finding)
}

pub fn location(reading: &Measurement) -> Text {
    Text::join([reading.batch.as_deref(), reading.location.as_deref()].into_iter().flatten(), " ", " ")
}

fn one<'a>(scope: &RuleContext, reading: &'a Measurement, finding: &mut Finding) -> Judged<'a> {
    let standing = scope.rule.standing(scope.facts(), reading.design);
    let (status, excess) = match (&reading.value, compared(scope, reading, &standing)) {
        (Value::Met(met), _) => (if *met { Status::Pass } else { Status::Fail }, Decimal::ZERO),
        (_, Ok(compared)) => {
            finding.note(standing.missing.clone().unwrap_or_default());
            (standing.judge(compared), standing.window.excess(compared))
        }
        (_, Err(missing)) => {
            finding.note(missing);
            (Status::Incomplete, Decimal::ZERO)
        }
    };
    let own_design = reading.design.filter(|design| Some(*design) != scope.design.value(&scope.rule.id));
    let shown = match (&reading.value, reading.out_of, own_design) {
        (Value::Met(met), ..) => vocabulary::name("yes_no", if *met { "yes" } else { "no" }),
        (Value::Grade(grade), ..) => Text::same(grade),
        (Value::Deviation(deviation), ..) => {
            Text::same(if deviation.is_zero() { "±0".to_owned() } else { signed(*deviation) })
        }
        (Value::Number(count), Some(out_of), _) => Text::same(format!("{count}/{out_of}")),
        (Value::Number(value), _, Some(design)) => Text::same(format!("{value} [{design}]")),
        (Value::Number(value), ..) => Text::same(value),
    };
    Judged {
        reading,
        excess,
        point: Point { records: vec![reading.record], label: location(reading), shown, status, counted: true },
    }
}

/// The figure that the limit is a limit on, or what is missing to work it out.
fn compared(scope: &RuleContext, reading: &Measurement, standing: &EffectiveLimit) -> Result<Decimal, Text> {
    let (rule, limit) = (scope.rule, &scope.rule.limit);
    let no_design = || no_design_value(&rule.id);
    let unreadable = || t!("finding.wrong_kind", record = reading.record);
    let value = match (&reading.value, &rule.takes, limit.of) {
        (_, ValueKind::YesNo, _) => return Err(unreadable()),
        (Value::Number(value), ..) | (Value::Deviation(value), _, Basis::Magnitude) => *value,
        (Value::Deviation(deviation), _, Basis::Deviation) => return Ok(*deviation),
        (Value::Grade(grade), ValueKind::Scale { prefix, .. }, _) => {
            grade.strip_prefix(prefix).and_then(|step| step.parse().ok()).ok_or_else(unreadable)?
        }
        _ => return Err(unreadable()),
    };
    if rule.takes == ValueKind::Count && reading.out_of.is_none() && standing.judge(value) != Status::Fail
        || limit.of == Basis::Share && reading.out_of.is_none()
    {
        return Err(no_out_of());
    }
    match limit.of {
        Basis::Value => Ok(value),
        Basis::Magnitude => Ok(value.abs()),
        Basis::Deviation if limit.deviation_under.is_some_and(|edge| value.abs() < edge) => Ok(value),
        Basis::Deviation => {
            let from_value = standing.design.map(|design| value - design);
            // Where a written deviation and the value disagree, the worse of the two stands.
            from_value
                .into_iter()
                .chain(reading.deviation)
                .max_by_key(|d| standing.window.excess(*d))
                .ok_or_else(no_design)
        }
        Basis::Percent => {
            standing.design.and_then(|design| percent(value - design, design.abs())).ok_or_else(no_design)
        }
        Basis::Share => reading.out_of.and_then(|out_of| percent(value, out_of)).ok_or_else(no_out_of),
    }
}

fn no_out_of() -> Text {
    t!("finding.no_out_of")
}

/// A place has as many points as the most readings taken there at one time, and its worst readings stand for them:
/// the worst of all its visits' worst, then of their second worst, and so on. True if any reading gave way.
fn count_each_place_once(judged: &mut [Judged]) -> bool {
    let mut places: BTreeMap<String, BTreeMap<_, Vec<usize>>> = BTreeMap::new();
    for (index, one) in judged.iter().enumerate() {
        if let Some(location) = &one.reading.location {
            // Dots and dashes tell 1-12 from 11-2, so only case, width and spaces are disregarded.
            let place = location.split_inclusive(['.', '-']).map(match_key).collect::<Vec<_>>().join("-");
            places.entry(place).or_default().entry(one.reading.at).or_default().push(index);
        }
    }
    let badness = |index: &usize| {
        let Judged { reading, point, excess } = &judged[*index];
        (point.status, *excess, Reverse(reading.out_of), reading.number(), reading.at)
    };
    let mut gave_way = Vec::new();
    for visits in places.values_mut().filter(|visits| visits.len() > 1) {
        visits.values_mut().for_each(|visit| visit.sort_by_key(|index| Reverse(badness(index))));
        for rank in 0..visits.values().map(Vec::len).max().unwrap_or(0) {
            let rivals = visits.values().filter_map(|visit| visit.get(rank).copied());
            let worst = rivals.clone().max_by_key(badness);
            gave_way.extend(rivals.filter(|index| Some(*index) != worst));
        }
    }
    gave_way.iter().for_each(|index| judged[*index].point.counted = false);
    !gave_way.is_empty()
}

/// The mean, to one more decimal than the readings have, if they are all of one sort.
fn typical(counted: &[&Measurement], either_way: bool) -> Option<String> {
    let first = counted.first()?;
    let alike = |m: &&Measurement| match (&first.value, &m.value) {
        (Value::Number(_), Value::Number(n)) | (Value::Deviation(_), Value::Deviation(n))
            if m.design == first.design =>
        {
            Some(if either_way { n.abs() } else { *n })
        }
        _ => None,
    };
    let values: Vec<Decimal> = counted.iter().map(alike).collect::<Option<_>>()?;
    let places = values.iter().map(Decimal::scale).max()? + u32::from(values.len() > 1);
    let mean = number::round(number::mean(&values)?, places.min(4));
    Some(if first.number().is_some() { mean.to_string() } else { signed(mean) })
}

/// Judges a finding by its counted points, once `required` and `missing` are set.
pub fn rate(scope: &RuleContext, finding: &mut Finding) {
    let counted = |status| finding.points_with(status).filter(|point| point.counted).count() as u64;
    let [good, warned, unknown, bad] = [Status::Pass, Status::Warn, Status::Incomplete, Status::Fail].map(counted);
    let (good, total) = (good + warned, good + warned + unknown + bad);
    let Some(rate) = percent(good, total) else { return };
    let least = scope.registry.pass_rate(finding.level);
    let shown = round_clear_of_limits(rate, 1, [least]);
    finding.figure("pass_rate", round_clear_of_limits(rate, 4, [least]).normalize());
    finding.pass_rate = (unknown == 0).then_some(shown);
    // The best that it could still come to: every point that is missing or unjudged turns out good.
    let in_the_end = total.saturating_add(finding.missing);
    let hopeless = percent(in_the_end - bad, in_the_end) < Some(least);
    let by_share = matches!(finding.level, Level::Rate | Level::Key);
    if hopeless && (finding.required.is_some() || !by_share) {
        finding.status = Status::Fail;
    }
    let summary = match scope.rule.takes {
        _ if unknown > 0 => t!("finding.unjudged_points", unknown, total),
        ValueKind::YesNo if total == 1 && bad == 0 => t!("finding.met"),
        ValueKind::YesNo if total == 1 => t!("finding.not_met"),
        _ if by_share => t!("finding.rate", good, total, rate = shown, least),
        _ => t!("finding.conforming", good, total),
    };
    finding.notes.insert(0, summary);
    if unknown > 0 {
        finding.status = finding.status.max(Status::Incomplete);
    }
    if warned > 0 {
        let points = Text::clauses(finding.points_with(Status::Warn).map(Point::describe));
        finding.raise(Status::Warn, t!("finding.advised_against", points));
    }
}

/// The limit on all the counts together. While points are missing, sound ones among them could still save it.
fn overall(finding: &mut Finding, counted: &[&Measurement], most_pct: Decimal) {
    let counts = counted.iter().filter_map(|m| m.number().zip(m.out_of));
    let (failed, of) =
        counts.fold((Decimal::ZERO, Decimal::ZERO), |(failed, of), (n, out_of)| (failed + n, of + out_of));
    let Some(sound) = percent(of - failed, of) else { return };
    let least = number::HUNDRED - most_pct;
    finding.figure("sound_pct", round_clear_of_limits(sound, 4, [least]).normalize());
    let shown = round_clear_of_limits(sound, 1, [least]);
    finding.typical = Some(format!("{shown} %"));
    let whole = !finding.is_short() && counted.iter().all(|m| m.out_of.is_some());
    let status = if sound < least && whole { Status::Fail } else { Status::Pass };
    finding.raise(status, t!("finding.sound", sound = of - failed, of, rate = shown, least));
    if status == Status::Fail {
        finding.records.extend(counted.iter().filter(|m| m.number() > Some(Decimal::ZERO)).map(|m| m.record));
    }
}

/// Judges figures that the product worked out itself, each as a point. None of them, no finding.
pub fn derived(scope: &RuleContext, points: Vec<Point>) -> Option<Finding> {
    let mut finding = scope.finding();
    finding.taken = points.len() as u64;
    finding.points = points;
    rate(scope, &mut finding);
    (finding.taken > 0).then_some(finding)
}
