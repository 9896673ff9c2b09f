//! No stage may begin before the one before it is passed (GDJTG/T A01-2015 9.1.7).

use super::{Finding, Point, Status, scope::RuleContext};
use crate::model::{Moment, RecordId, Text, time::is_midnight};

/// When a stage's work is dated, as far as its records say.
fn work(scope: &RuleContext, stage: &str) -> Vec<(Moment, RecordId)> {
    let Some(case) = scope.lot else { return Vec::new() };
    let rules: Vec<_> = scope.applied.iter().filter(|rule| rule.stage == stage && !rule.any_time).collect();
    let measured = scope.measurements.iter().filter(|m| rules.iter().any(|rule| rule.reads().contains(&m.item)));
    let mut work: Vec<_> = measured.filter_map(|m| Some((m.at?, m.record))).collect();
    let lot = &case.own.lot;
    let step = |at: Option<Moment>| at.map(|at| (at, lot.record));
    match stage {
        "placing" => work.extend(case.own.batches.iter().filter_map(|batch| Some((batch.used_at()?, batch.record)))),
        "curing" => {
            work.extend(
                case.curves
                    .iter()
                    .filter_map(|curve| curve.samples.iter().find(|sample| !sample.cold))
                    .map(|sample| (sample.at, sample.record)),
            );
        }
        "demoulding" => work.extend(step(lot.demoulded_at)),
        "prestressing" => work.extend(step(lot.stressed_at)),
        "lifting" => work.extend(step(lot.lifted_at)),
        _ => {}
    }
    work
}

/// A lot with no release at all is not held to the order, since its hold points are kept elsewhere.
pub(super) fn judge(scope: &RuleContext) -> Option<Finding> {
    scope.proceedings.releases.first()?;
    let mut finding = scope.finding();
    for pair in scope.stages.windows(2) {
        let (before, stage) = (scope.registry.stage_name(&pair[0]), scope.registry.stage_name(&pair[1]));
        let released = scope.proceedings.release(&pair[0]).map(|release| release.at);
        let is_early = |at: Moment| {
            released.is_none_or(
                |released| if is_midnight(at) { at.date_naive() < released.date_naive() } else { at < released },
            )
        };
        let early: Vec<_> = work(scope, &pair[1]).into_iter().filter(|(at, _)| is_early(*at)).collect();
        let Some((first, _)) = early.iter().min() else { continue };
        let shown = match released {
            Some(released) => t!("finding.before_release", first, before, released),
            None => t!("finding.without_release", first, before),
        };
        finding.points.push(Point {
            shown,
            ..Point::new(early.iter().map(|(_, record)| *record).collect(), stage, "", Status::Fail)
        });
        finding.status = Status::Fail;
        finding.early_stages.push(pair[1].clone());
    }
    finding.taken = scope.proceedings.releases.len() as u64;
    finding.note(if finding.points.is_empty() { t!("finding.in_order") } else { Text::default() });
    Some(finding)
}
