//! The plain method, which any tolerance uses:
//!
//! 1. Each reading becomes the figure that its limit bounds (`figure`), and is judged as a point.
//! 2. A place that was measured more than once counts at its worst.
//! 3. The points are counted against the need (`sampling`).
//! 4. The share that conform is held to the level (`rate`).

use super::{
    context::RuleContext,
    rate::{self, fails_if},
    sampling::{self, Taken},
};
use crate::{
    model::{
        Measurement, Moment, Status, Text, Value,
        number::{self, percent, round_clear_of_limits, signed},
        text::match_key,
        vocabulary,
    },
    rules::{
        finding::{Finding, Point},
        limits::EffectiveLimit,
        pack::{Basis, Rule, ValueKind, interpretation, no_design_value},
    },
};
use rust_decimal::Decimal;
use std::{cmp::Reverse, collections::BTreeMap};

/// A mean is printed with no more decimals than this.
const MOST_MEAN_PLACES: u32 = 4;

struct Judged<'a> {
    reading: &'a Measurement,
    point: Point,
    /// How near it is to its limit, or how far past.
    excess: Decimal,
}

/// `overall_max_pct` is a further limit on all the counts together, for a rule that has one.
pub fn judge(context: &RuleContext, overall_max_pct: Option<Decimal>) -> Option<Finding> {
    let rule = context.rule;
    let mut finding = context.finding();
    let mut judged = Vec::new();
    for reading in context.readings() {
        judged.push(judge_reading(context, reading, &mut finding));
    }

    if !rule.sample {
        for index in outdone_readings(&judged) {
            judged[index].point.counted = false;
            finding.rely_on(interpretation::MEASURED_AGAIN);
            finding.note(t!("finding.measured_again"));
        }
    }

    let counted: Vec<&Measurement> = judged.iter().filter(|one| one.point.counted).map(|one| one.reading).collect();
    let taken: Vec<Taken> =
        counted.iter().map(|one| Taken { batch: one.batch.as_ref(), day: one.at.map(|at| at.date_naive()) }).collect();
    sampling::count(context, &mut finding, &taken);
    if judged.is_empty() {
        if finding.required == Some(0) {
            return None;
        }
        if let Some(missing) = missing_from_design(context) {
            finding.note(missing);
        }
    }

    finding.points = judged.into_iter().map(|one| one.point).collect();
    if rule.takes == ValueKind::Number && rule.limit.deviation_under.is_none() {
        finding.typical = printed_mean(&counted, rule.limit.of);
    }
    rate::judge(context, &mut finding);
    if let Some(most) = overall_max_pct {
        judge_sum_of_counts(&mut finding, &counted, most);
    }
    Some(finding)
}

/// What the design must still give before any reading can be judged.
fn missing_from_design(context: &RuleContext) -> Option<Text> {
    let rule = context.rule;
    let limit = context.limit();
    // A yes or a no needs no bounds.
    if limit.missing.is_some() && rule.takes != ValueKind::NumberOrYesNo {
        return limit.missing;
    }
    (rule.limit.is_relative() && limit.design.is_none()).then(|| no_design_value(&rule.id))
}

/// Notes on the finding whatever is missing to judge the reading.
fn judge_reading<'a>(context: &RuleContext, reading: &'a Measurement, finding: &mut Finding) -> Judged<'a> {
    let judged = |status, excess| {
        let point = Point::new(vec![reading.record], rate::label(reading), shown(context, reading), status);
        Judged { reading, point, excess }
    };
    if let Value::Met(met) = reading.value {
        return judged(fails_if(!met), Decimal::ZERO);
    }
    let limit = EffectiveLimit::new(context.rule, context.facts(), reading.design);
    match figure(context.rule, reading, &limit) {
        Ok(figure) => {
            if let Some(missing) = &limit.missing {
                finding.note(missing.clone());
            }
            judged(limit.judge(figure), limit.window.excess(figure))
        }
        Err(missing) => {
            finding.note(missing);
            judged(Status::Incomplete, Decimal::ZERO)
        }
    }
}

/// A reading as a form prints it; with its design value in brackets, where that is not the lot's.
fn shown(context: &RuleContext, reading: &Measurement) -> Text {
    let lots_design = context.subject.design.value(&context.rule.id);
    match &reading.value {
        Value::Met(met) => vocabulary::name("yes_no", if *met { "yes" } else { "no" }),
        Value::Grade(grade) => Text::same(grade),
        Value::Deviation(deviation) if deviation.is_zero() => Text::same("±0"),
        Value::Deviation(deviation) => Text::same(signed(*deviation)),
        Value::Number(value) => match (reading.out_of, reading.design) {
            (Some(out_of), _) => Text::same(format!("{value}/{out_of}")),
            (None, Some(design)) if Some(design) != lots_design => Text::same(format!("{value} [{design}]")),
            (None, _) => Text::same(value),
        },
    }
}

/// The figure that the limit is a limit on, or what is missing to work it out.
fn figure(rule: &Rule, reading: &Measurement, limit: &EffectiveLimit) -> Result<Decimal, Text> {
    let basis = rule.limit.of;
    let no_design = || no_design_value(&rule.id);
    let no_out_of = || t!("finding.no_out_of");
    let wrong_kind = || t!("finding.wrong_kind", record = reading.record);

    let value = match (&reading.value, &rule.takes) {
        (_, ValueKind::YesNo) => return Err(wrong_kind()),
        (Value::Number(value), _) => *value,
        (Value::Deviation(deviation), _) if basis == Basis::Magnitude => *deviation,
        (Value::Deviation(deviation), _) if basis == Basis::Deviation => return Ok(*deviation),
        (Value::Grade(grade), ValueKind::Scale { prefix, .. }) => {
            grade.strip_prefix(prefix).and_then(|step| step.parse().ok()).ok_or_else(wrong_kind)?
        }
        _ => return Err(wrong_kind()),
    };
    // A count that does not say what it is out of can fail, but never pass.
    if rule.takes == ValueKind::Count && reading.out_of.is_none() && limit.judge(value) != Status::Fail {
        return Err(no_out_of());
    }

    match basis {
        Basis::Value => Ok(value),
        Basis::Magnitude => Ok(value.abs()),
        Basis::Deviation if rule.limit.deviation_under.is_some_and(|edge| value.abs() < edge) => Ok(value),
        Basis::Deviation => {
            // Where a written deviation and the value disagree, the worse of the two stands.
            let deviations = [limit.design.map(|design| value - design), reading.deviation];
            deviations.into_iter().flatten().max_by_key(|one| limit.window.excess(*one)).ok_or_else(no_design)
        }
        Basis::Percent => limit.design.and_then(|design| percent(value - design, design.abs())).ok_or_else(no_design),
        Basis::Share => reading.out_of.and_then(|out_of| percent(value, out_of)).ok_or_else(no_out_of),
    }
}

/// The indexes of the readings that give way to a worse one of the same place.
///
/// A place has as many points as the most readings taken there at one time, and its worst readings stand for them:
/// the worst of all its visits' worst, then of their second worst, and so on.
fn outdone_readings(judged: &[Judged]) -> Vec<usize> {
    type Visits = BTreeMap<Option<Moment>, Vec<usize>>;
    let mut places: BTreeMap<String, Visits> = BTreeMap::new();
    for (index, one) in judged.iter().enumerate() {
        if let Some(location) = &one.reading.location {
            places.entry(place_key(location)).or_default().entry(one.reading.at).or_default().push(index);
        }
    }

    let badness = |index: &usize| {
        let Judged { reading, point, excess } = &judged[*index];
        (point.status, *excess, Reverse(reading.out_of), reading.number(), reading.at)
    };
    let mut outdone = Vec::new();
    for mut visits in places.into_values().filter(|visits| visits.len() > 1) {
        for visit in visits.values_mut() {
            visit.sort_by_key(|index| Reverse(badness(index)));
        }
        for rank in 0..visits.values().map(Vec::len).max().unwrap_or(0) {
            let rivals = visits.values().filter_map(|visit| visit.get(rank).copied());
            let worst = rivals.clone().max_by_key(badness);
            outdone.extend(rivals.filter(|index| Some(*index) != worst));
        }
    }
    outdone
}

/// Dots and dashes tell 1-12 from 11-2, so only case, width and spaces are disregarded.
fn place_key(location: &str) -> String {
    location.split_inclusive(['.', '-']).map(match_key).collect::<Vec<_>>().join("-")
}

/// The mean, to one more decimal than the readings have. None unless all are of one sort and one design value.
fn printed_mean(counted: &[&Measurement], basis: Basis) -> Option<String> {
    let first = counted.first()?;
    let mut values = Vec::new();
    for reading in counted {
        let value = match (&first.value, &reading.value) {
            (Value::Number(_), Value::Number(value)) | (Value::Deviation(_), Value::Deviation(value)) => *value,
            _ => return None,
        };
        if reading.design != first.design {
            return None;
        }
        values.push(if basis == Basis::Magnitude { value.abs() } else { value });
    }
    let places = values.iter().map(Decimal::scale).max()? + u32::from(values.len() > 1);
    let mean = number::round(number::mean(&values)?, places.min(MOST_MEAN_PLACES));
    Some(if first.number().is_some() { mean.to_string() } else { signed(mean) })
}

/// The limit on all the counts together. While points are missing, sound ones among them could still save it.
fn judge_sum_of_counts(finding: &mut Finding, counted: &[&Measurement], most_pct: Decimal) {
    let counts = counted.iter().filter_map(|reading| reading.number().zip(reading.out_of));
    let failed: Decimal = counts.clone().map(|(count, _)| count).sum();
    let of: Decimal = counts.map(|(_, out_of)| out_of).sum();
    let Some(sound_pct) = percent(of - failed, of) else { return };

    let least = number::HUNDRED - most_pct;
    let shown = round_clear_of_limits(sound_pct, 1, [least]);
    finding.figure("sound_pct", round_clear_of_limits(sound_pct, 4, [least]).normalize());
    finding.typical = Some(format!("{shown} %"));
    finding.note(t!("finding.sound", sound = of - failed, of, rate = shown, least));

    let is_whole = !finding.is_short() && counted.iter().all(|reading| reading.out_of.is_some());
    if is_whole && sound_pct < least {
        finding.worsen(Status::Fail);
        let with_failures = counted.iter().filter(|reading| reading.number() > Some(Decimal::ZERO));
        finding.records.extend(with_failures.map(|reading| reading.record));
    }
}
