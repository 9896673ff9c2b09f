//! The timing of a pour, from its batches.

use super::points::derived;
use crate::{
    model::{Batch, Moment, Text, number::round_clear_of_limits, time::minutes},
    rules::{Finding, Point, scope::RuleContext},
};

/// From one time to another, each of a batch.
type Stretch<'a> = [(&'a Batch, Moment); 2];

fn judge(scope: &RuleContext, stretches: Vec<Stretch>) -> Option<Finding> {
    let standing = scope.standing();
    let length = |[(_, from), (_, to)]: &Stretch| minutes((*to - *from).num_seconds());
    let shown = |length| round_clear_of_limits(length, 1, standing.window.edges()).normalize();
    let points = stretches.iter().map(|stretch @ [(first, _), (last, _)]| {
        let label = if first.id == last.id { first.id.to_string() } else { format!("{} → {}", first.id, last.id) };
        Point::new(vec![last.record], Text::same(label), shown(length(stretch)), standing.judge(length(stretch)))
    });
    let mut finding = derived(scope, points.collect())?;
    finding.figure("max_minutes", shown(stretches.iter().map(length).max()?));
    Some(finding)
}

fn placed<'a>(scope: &RuleContext<'a>) -> Vec<(&'a Batch, Moment)> {
    let batches = scope.lots().iter().flat_map(|records| &records.batches);
    let mut placed: Vec<_> = batches.filter_map(|batch| Some((batch, batch.placed_at?))).collect();
    placed.sort_by_key(|(batch, at)| (*at, &batch.id));
    placed
}

pub fn haul_time(scope: &RuleContext) -> Option<Finding> {
    judge(
        scope,
        placed(scope).into_iter().filter_map(|(batch, at)| Some([(batch, batch.mixed_at?), (batch, at)])).collect(),
    )
}

pub fn duration(scope: &RuleContext) -> Option<Finding> {
    let [first, .., last] = placed(scope)[..] else { return None };
    judge(scope, vec![[first, last]])
}

pub fn pause(scope: &RuleContext) -> Option<Finding> {
    judge(scope, placed(scope).windows(2).map(|pair| [pair[0], pair[1]]).collect())
}
