//! One rule, judged: its own method, and then what holds for every method alike. That is the doubts on its records, its
//! level, and the remedies. Each step that comes out the same for the lots of a pool is taken once (`pooled`).

use super::{
    doubts::PoolDoubts,
    pooled::{Common, Step, Terms},
    remedies,
};
use crate::{
    model::{Level, RecordId, Status},
    rules::{
        finding::Finding,
        methods::{self, RuleContext},
        pack::interpretation,
    },
};
use rust_decimal::Decimal;
use std::sync::Arc;

/// None if the rule has nothing to say of the subject. `common` is none unless that shares a pool with other lots.
pub fn judge(context: &RuleContext, common: Option<&Common>) -> Option<Finding> {
    let mut finding = judge_records(context, common);
    if let Some(spot) = context.subject.spot_findings.iter().find(|spot| Arc::ptr_eq(&spot.rule, context.rule)) {
        finding.get_or_insert_with(|| context.finding()).take_spot(spot);
    }
    remedies::apply_decisions(context, finding)
}

/// One party's records, before any concession or rejection. Those are on the check as a whole.
pub fn judge_records(context: &RuleContext, common: Option<&Common>) -> Option<Finding> {
    let mates = common.and_then(|common| Mates::of(context, common));
    let shared = common.zip(common.and_then(|_| Terms::of(context)));
    let once = |is_alike: bool, step, work: &dyn Fn() -> Option<Finding>| match &shared {
        Some((common, terms)) if is_alike => common.once(terms, step, work),
        _ => work(),
    };

    let judged = once(true, Step::Judged, &|| by_method(context));
    // A lot words the doubts on its own records in its own way.
    let is_alike = shared.is_some() && !judged.as_ref().is_some_and(|finding| doubts_own(context, mates, finding));
    let settled = once(is_alike, Step::Settled, &|| settle(with_doubts(context, mates, judged.clone()?)));
    let is_alike = is_alike && context.rule.is_pooled();
    let mut finding = once(is_alike, Step::Reworked, &|| remedies::apply_reworks(context, settled.clone()));

    // A change to its design is a new question, which no earlier concession has answered.
    if settled.is_some()
        && let Some(finding) = &mut finding
        && let Some(record) = context.subject.design.last_changed_by(&context.rule.id)
    {
        finding.fault_arose(record);
    }
    finding
}

/// The doubts on a pool's records, and the place in it of the lot that is judged.
#[derive(Clone, Copy)]
struct Mates<'a> {
    doubts: &'a PoolDoubts,
    own: usize,
}

impl<'a> Mates<'a> {
    fn of(context: &RuleContext, common: &'a Common) -> Option<Mates<'a>> {
        let case = context.subject.lot?;
        Some(Mates { doubts: &common.doubts, own: case.pool.place_of(&case.own.lot.id)? })
    }
}

fn by_method(context: &RuleContext) -> Option<Finding> {
    let mut finding = methods::judge(context)?;
    finding.close_accounts();
    Some(finding)
}

/// Whether the finding rests on records of the subject's own that it doubts, or that the rest of its pool does.
fn doubts_own(context: &RuleContext, mates: Option<Mates>, finding: &Finding) -> bool {
    let as_a_mate = mates.into_iter().flat_map(|mates| mates.doubts.of_lot(mates.own));
    context.subject.doubts.iter().chain(as_a_mate).any(|doubt| finding.answers_for(doubt))
}

/// A check is no better than the records that it rests on, whichever lot of the pool they are of.
fn with_doubts(context: &RuleContext, mates: Option<Mates>, mut finding: Finding) -> Finding {
    let of_others = mates.map_or_else(Vec::new, |mates| mates.doubts.of_others(mates.own, &finding));
    for doubt in context.subject.doubts.iter().chain(of_others) {
        if finding.answers_for(doubt) {
            let is_a_point = |record: &RecordId| finding.accounts.has_point_on(*record);
            let own = doubt.records.iter().copied().filter(|record| doubt.of_log || is_a_point(record)).collect();
            finding.take_doubt(doubt, own);
        }
    }
    finding
}

/// Holds a method's finding to its level, and lists the records that do not conform.
fn settle(mut finding: Finding) -> Option<Finding> {
    // Advice needs no readings, and at worst warns.
    if finding.level == Level::Advice {
        if finding.taken == 0 && finding.points.is_empty() && finding.status != Status::Fail {
            return None;
        }
        finding.status = finding.status.min(Status::Warn);
        finding.required = Some(0);
        finding.missing = 0;
    }

    // No method is trusted to pass a check that is short.
    if finding.is_short() {
        finding.worsen(Status::Incomplete);
    }

    // Scripts can rely on a pass rate for every general and key item.
    if matches!(finding.level, Level::Rate | Level::Key) {
        finding.rely_on(interpretation::LEVELS);
        finding.pass_rate_figure(if finding.status <= Status::Warn { Decimal::ONE_HUNDRED } else { Decimal::ZERO });
    }

    let failing: Vec<_> = finding.points_with(Status::Fail).flat_map(|point| &point.records).copied().collect();
    finding.records.extend(failing);
    finding.records.sort_unstable();
    finding.records.dedup();
    Some(finding)
}
