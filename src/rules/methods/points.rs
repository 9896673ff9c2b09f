//! The plain method, which any tolerance uses:
//!
//! 1. Each reading becomes the figure that its limit bounds (`figure`), and is judged as a point.
//! 2. A place that was measured more than once counts at its worst (`places`). A condition of placing counts unless it is
//!    of other hours (`off_hours`).
//! 3. The points are counted against the need (`sampling`).
//! 4. The share that conform is held to the level (`rate`).
//! 5. One point beyond the limit's extremes fails the check all the same.

use super::{
    context::RuleContext,
    counts,
    off_hours::PourHours,
    places,
    rate::{self, fails_if},
    sampling::{self, Taken},
};
use crate::{
    model::{
        LotRecords, Measurement, Status, Text, Value,
        number::{self, percent, signed},
        vocabulary,
    },
    rules::{
        finding::{Finding, Point},
        limits::{EffectiveLimit, located},
        pack::{Basis, Counts, Rule, ValueKind, interpretation, no_design_value},
    },
};
use rust_decimal::Decimal;
use std::cmp::Reverse;

/// A mean is printed with no more decimals than this.
const MOST_MEAN_PLACES: u32 = 4;

/// A point that is more than so many times its tolerance out is warned of.
const FAR_OUT_TIMES: i64 = 3;

struct Judged<'a> {
    reading: &'a Measurement,
    point: Point,
    /// How near it is to its limit, or how far past.
    excess: Decimal,
    /// True if it is so far out that it is warned of, even where its item passes.
    is_far_out: bool,
    /// True if it breaks a bound that no point may.
    is_beyond_extremes: bool,
}

/// `counts` has the further limits of a rule on counts.
pub fn judge(context: &RuleContext, counts: Option<&Counts>) -> Option<Finding> {
    let rule = context.rule;
    let is_located = context.subject.design.differs_by_location(&rule.id);
    let mut finding = context.finding();
    let mut judged = Vec::new();
    for reading in context.readings() {
        judged.push(judge_reading(context, reading, &mut finding));
    }
    if !rule.sample {
        count_each_place_once(rule, &mut judged, &mut finding);
    }

    if rule.of_the_pour {
        excuse_off_hours(context, &mut judged, &mut finding);
    }

    let counted: Vec<&Measurement> = judged.iter().filter(|one| one.point.counted).map(|one| one.reading).collect();
    let taken: Vec<Taken> = counted.iter().map(|reading| taken_from(context, reading)).collect();
    sampling::count(context, &mut finding, &taken);
    if judged.is_empty() {
        if finding.required == Some(0) {
            return None;
        }
        if !is_located && let Some(missing) = missing_from_design(context) {
            finding.note(missing);
        }
    }

    let far_out = Text::clauses(judged.iter().filter(|one| one.is_far_out).map(|one| one.point.describe()));
    let any_far_out = judged.iter().any(|one| one.is_far_out);
    let beyond_extremes = judged.iter().filter(|one| one.is_beyond_extremes).count();
    finding.points = judged.into_iter().map(|one| one.point).collect();
    if rule.takes == ValueKind::Number && rule.limit.deviation_under.is_none() && !is_located {
        finding.typical = printed_mean(&counted, rule.limit.of);
    }
    rate::judge(context, &mut finding);
    if let Some(counts) = counts {
        counts::judge(&mut finding, &counted, counts);
    }
    if beyond_extremes > 0 {
        finding.raise(Status::Fail, t!("finding.beyond_extremes", count = beyond_extremes));
    }
    if any_far_out && !finding.is_unmet() {
        finding.raise(Status::Warn, t!("story.far_out", times = FAR_OUT_TIMES, points = far_out));
        finding.rely_on(interpretation::BAD_NEWS);
    }
    Some(finding)
}

fn taken_from(context: &RuleContext, reading: &Measurement) -> Taken {
    let has_it = |records: &&LotRecords| records.measurements.iter().any(|other| other.record == reading.record);
    let is_by_shift = context.need().is_some_and(|need| need.every_shift);
    let lot = if is_by_shift { context.lots().iter().find(has_it) } else { None };
    let shift = lot.and_then(|records| context.subject.shifts.of(&records.lot.id, reading.batch.as_ref()));
    Taken { shift, day: reading.at.map(|at| at.date_naive()) }
}

/// What the design must still give before any reading can be judged.
fn missing_from_design(context: &RuleContext) -> Option<Text> {
    let rule = context.rule;
    let limit = context.limit();
    // A yes or a no needs no bounds.
    if limit.missing.is_some() && rule.takes != ValueKind::NumberOrYesNo {
        return limit.missing;
    }
    let needs_design = rule.limit.is_relative() && !rule.limit.if_designed;
    (needs_design && limit.design.is_none()).then(|| no_design_value(&rule.id))
}

/// Notes on the finding whatever is missing to judge the reading.
fn judge_reading<'a>(context: &RuleContext, reading: &'a Measurement, finding: &mut Finding) -> Judged<'a> {
    let rule = context.rule;
    let point = Point::new(vec![reading.record], rate::label(reading), shown(context, reading), Status::Pass);
    let mut judged = Judged { reading, point, excess: Decimal::ZERO, is_far_out: false, is_beyond_extremes: false };
    if let Value::Met(met) = reading.value {
        judged.point.status = fails_if(!met);
        return judged;
    }

    let limit = located::limit_on(reading, rule, context.facts());
    match (figure(rule, reading, &limit), limit.extremes.zip(reading.number())) {
        (Ok(figure), _) => {
            if let Some(missing) = &limit.missing {
                finding.note(missing.clone());
            }
            judged.point.status = limit.judge(figure);
            judged.excess = limit.window.excess(figure);
            judged.is_far_out = !limit.window.widened(FAR_OUT_TIMES.into(), rule.limit.is_relative()).contains(figure);
        }
        (Err(_), Some((extremes, value))) if rule.limit.if_designed => judged.excess = extremes.value.excess(value),
        (Err(missing), _) => {
            finding.note(missing);
            judged.point.status = Status::Incomplete;
        }
    }

    if let Some(extremes) = limit.extremes {
        let status = extremes.judge(reading, limit.design);
        if status == Status::Incomplete {
            finding.note(no_design_value(&rule.id));
        }
        judged.point.status = judged.point.status.max(status);
        judged.is_beyond_extremes = status == Status::Fail;
    }
    judged
}

/// A reading as a form prints it; with its design value in brackets, where that is not the lot's.
fn shown(context: &RuleContext, reading: &Measurement) -> Text {
    let lots_design = context.subject.design.value(&context.rule.id);
    let design =
        reading.design.or_else(|| context.subject.design.value_at(&context.rule.id, reading.location.as_deref()));
    match &reading.value {
        Value::Met(met) => vocabulary::name("yes_no", if *met { "yes" } else { "no" }),
        Value::Grade(grade) => Text::same(grade),
        Value::Deviation(deviation) if deviation.is_zero() => Text::same("±0"),
        Value::Deviation(deviation) => Text::same(signed(*deviation)),
        Value::Number(value) => match (reading.out_of, design) {
            (Some(out_of), _) => Text::same(format!("{value}/{out_of}")),
            (None, Some(design)) if Some(design) != lots_design => Text::same(format!("{value} [{design}]")),
            (None, _) => Text::same(value),
        },
    }
}

/// The figure that the limit is a limit on, or what is missing to work it out.
fn figure(rule: &Rule, reading: &Measurement, limit: &EffectiveLimit) -> Result<Decimal, Text> {
    let basis = rule.limit.of;
    let no_design = || limit.missing.clone().unwrap_or_else(|| no_design_value(&rule.id));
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

/// Leaves uncounted each reading that gives way to a worse one of the same place, and says so.
fn count_each_place_once(rule: &Rule, judged: &mut [Judged], finding: &mut Finding) {
    let readings: Vec<&Measurement> = judged.iter().map(|one| one.reading).collect();
    let badness = |index: usize| {
        let Judged { reading, point, excess, is_beyond_extremes, .. } = &judged[index];
        (point.status, *is_beyond_extremes, *excess, Reverse(reading.out_of), reading.number(), reading.at)
    };
    let (relied_on, why) = if rule.counts_things {
        (interpretation::THINGS, t!("story.one_thing"))
    } else {
        (interpretation::MEASURED_AGAIN, t!("finding.measured_again"))
    };
    let outdone = places::outdone(&readings, rule.counts_things, badness);
    if !outdone.is_empty() {
        for one in judged.iter_mut() {
            one.point.place = one.reading.location.as_deref().map(places::place_key);
        }
    }
    for index in outdone {
        let point = &mut judged[index].point;
        point.counted = false;
        finding.set_aside(point.records.clone(), Text::join([&rule.name, &point.label], " ", " "), t!("story.outdone"));
        finding.rely_on(relied_on);
        finding.note(why.clone());
    }
}

/// Leaves uncounted each bad reading that is not of the pour's hours, and warns of it.
fn excuse_off_hours(context: &RuleContext, judged: &mut [Judged], finding: &mut Finding) {
    let Some(hours) = context.subject.lot.and_then(|case| PourHours::of(case.own)) else { return };
    let good = Vec::from_iter(judged.iter().filter(|one| one.point.status <= Status::Warn).map(|one| one.reading));
    for Judged { reading, point, is_far_out, .. } in judged {
        if point.status == Status::Fail && hours.excuses(reading, &good) {
            point.counted = false;
            *is_far_out = false;
            let why = t!("story.off_hours", at = Text::list(reading.at), first = hours.first, last = hours.last);
            finding.set_aside(point.records.clone(), context.rule.name.clone(), why.clone());
            finding.raise(Status::Warn, t!("story.off_hours_bad", record = reading.record, shown = point.shown, why));
            finding.rely_on(interpretation::OFF_HOURS);
        }
    }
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
