//! No stage may begin before the one before it is passed (GDJTG/T A01-2015 9.1.7).

use super::context::{RuleContext, SubjectContext};
use crate::{
    model::Status,
    rules::{
        evidence::{Stamp, timeline},
        finding::{Finding, Point},
    },
};

/// A lot with no release at all is not held to the order, since its hold points are kept elsewhere.
pub fn judge(context: &RuleContext) -> Option<Finding> {
    let subject = &context.subject;
    if subject.proceedings.releases.is_empty() {
        return None;
    }
    let mut finding = context.finding();
    finding.taken = subject.proceedings.releases.len() as u64;
    finding.points = subject.stages.windows(2).filter_map(|pair| early_work(subject, &pair[0], &pair[1])).collect();
    if finding.points.is_empty() {
        finding.note(t!("finding.in_order"));
    } else {
        finding.worsen(Status::Fail);
    }
    Some(finding)
}

/// The work of `stage` that did not wait for the release of `previous`, as one point. None if all of it did.
fn early_work(subject: &SubjectContext, previous: &str, stage: &str) -> Option<Point> {
    let stage = subject.registry.stage(stage)?;
    let released = subject.proceedings.release(previous).map(|release| release.at);
    let mut early = timeline::work_of_stage(subject.lot?, stage, subject.applied);
    early.retain(|work| released.is_none_or(|released| work.is_surely_before(Stamp::exact(released, work.record))));

    let first = early.iter().min()?.at;
    let before = subject.registry.stage_name(previous);
    let shown = match released {
        Some(released) => t!("finding.before_release", first, before, released),
        None => t!("finding.without_release", first, before),
    };
    let mut point = Point::new(early.iter().map(|work| work.record).collect(), stage.name.clone(), shown, Status::Fail);
    point.early_stage = Some(stage.id.clone());
    Some(point)
}
