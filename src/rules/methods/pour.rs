//! The timing of a pour, from its batches.

use super::{context::RuleContext, rate};
use crate::{
    model::{Batch, Moment, Text, number::round_clear_of_limits, time::minutes},
    rules::finding::{Finding, Point},
};
use rust_decimal::Decimal;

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
    let [from, .., to] = placings(context)[..] else { return None };
    judge(context, &[Stretch { from, to }])
}

pub fn pause(context: &RuleContext) -> Option<Finding> {
    let pauses: Vec<Stretch> =
        placings(context).windows(2).map(|pair| Stretch { from: pair[0], to: pair[1] }).collect();
    judge(context, &pauses)
}

/// In order of time.
fn placings<'a>(context: &RuleContext<'a>) -> Vec<Step<'a>> {
    let batches = context.lots().iter().flat_map(|records| &records.batches);
    let mut placings: Vec<Step> = batches.filter_map(|batch| Some(Step { batch, at: batch.placed_at? })).collect();
    placings.sort_by_key(|step| (step.at, &step.batch.id));
    placings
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
