//! The timing of a pour, from its batches.

use super::{context::RuleContext, rate};
use crate::{
    model::{
        Batch, Moment, Status, Text,
        number::round_clear_of_limits,
        time::{is_midnight, minutes},
    },
    rules::{
        finding::{Finding, Point},
        pack::Method,
    },
};
use chrono::TimeDelta;
use rust_decimal::{Decimal, prelude::ToPrimitive};

/// The mixing or the placing of a batch.
#[derive(Clone, Copy)]
struct Step<'a> {
    batch: &'a Batch,
    at: Moment,
}

struct Stretch<'a> {
    from: Step<'a>,
    to: Step<'a>,
}

impl Stretch<'_> {
    fn minutes(&self) -> Decimal {
        minutes((self.to.at - self.from.at).num_seconds())
    }

    fn label(&self) -> Text {
        let first = &self.from.batch.id;
        let last = &self.to.batch.id;
        if first == last { Text::same(first) } else { Text::same(format!("{first} → {last}")) }
    }
}

pub fn haul_time(context: &RuleContext) -> Option<Finding> {
    let mut hauls = Vec::new();
    for placing in placings(context) {
        if let Some(at) = placing.batch.mixed_at {
            hauls.push(Stretch { from: Step { batch: placing.batch, at }, to: placing });
        }
    }
    judge(context, &hauls)
}

pub fn duration(context: &RuleContext) -> Option<Finding> {
    judge_between(context, |count| if count > 1 { vec![(0, count - 1)] } else { Vec::new() })
}

pub fn pause(context: &RuleContext) -> Option<Finding> {
    judge_between(context, |count| (1..count).map(|to| (to - 1, to)).collect())
}

/// Judges the stretches between those placings that `pairs` picks, by index, from so many.
///
/// Where some batches do not say when they were placed, the mixings are judged too: a stretch between them counts, less
/// the longest haul, if it is too long even so.
fn judge_between(context: &RuleContext, pairs: impl Fn(usize) -> Vec<(usize, usize)>) -> Option<Finding> {
    let placed = placings(context);
    let mut stretches = Vec::from_iter(
        pairs(placed.len()).into_iter().map(|(from, to)| Stretch { from: placed[from], to: placed[to] }),
    );

    let known = steps(context, |batch| batch.placed_at.or(batch.mixed_at).filter(|at| !is_midnight(*at)));
    let haul = longest_haul(context);
    for (from, to) in pairs(known.len()) {
        let (mut from, to) = (known[from], known[to]);
        if from.batch.placed_at.is_some() && to.batch.placed_at.is_some() {
            continue;
        }
        if from.batch.placed_at.is_none() {
            from.at += haul;
        }
        let stretch = Stretch { from, to };
        if context.limit().judge(stretch.minutes()) == Status::Fail {
            stretches.push(stretch);
        }
    }
    judge(context, &stretches)
}

/// What the rule on the haul allows. Zero if there is none.
fn longest_haul(context: &RuleContext) -> TimeDelta {
    let subject = context.subject;
    let rule = subject.applied.iter().find(|rule| matches!(rule.method, Method::HaulTime));
    let most = rule.and_then(|rule| RuleContext { subject, rule, only_advises: false }.limit().window.most());
    most.and_then(|minutes| TimeDelta::try_minutes(minutes.to_i64()?)).unwrap_or_default()
}

fn placings<'a>(context: &RuleContext<'a>) -> Vec<Step<'a>> {
    steps(context, |batch| batch.placed_at)
}

/// Of the batches that have such a time, in its order.
fn steps<'a>(context: &RuleContext<'a>, time_of: impl Fn(&Batch) -> Option<Moment>) -> Vec<Step<'a>> {
    let batches = context.lots().iter().flat_map(|records| &records.batches);
    let mut steps: Vec<Step> = batches.filter_map(|batch| Some(Step { batch, at: time_of(batch)? })).collect();
    steps.sort_by_key(|step| (step.at, &step.batch.id));
    steps
}

/// Each stretch's length against the limit. None if there are none.
fn judge(context: &RuleContext, stretches: &[Stretch]) -> Option<Finding> {
    let longest = stretches.iter().map(Stretch::minutes).max()?;
    let limit = context.limit();
    let shown = |minutes| round_clear_of_limits(minutes, 1, limit.window.edges()).normalize();
    let points = stretches.iter().map(|stretch| {
        let minutes = stretch.minutes();
        Point::new(vec![stretch.to.batch.record], stretch.label(), shown(minutes), limit.judge(minutes))
    });
    let mut finding = rate::of_derived(context, points.collect())?;
    finding.figure("max_minutes", shown(longest));
    Some(finding)
}
