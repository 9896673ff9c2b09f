//! One rule, judged: its own method, and then what holds for every method alike. That is the doubts on its records, its
//! level, and the remedies.

use super::remedies;
use crate::{
    model::{Level, RecordId, Status},
    rules::{
        finding::Finding,
        methods::{self, RuleContext},
        pack::interpretation,
    },
};
use rust_decimal::Decimal;

/// None if the rule has nothing to say of the subject.
pub fn judge(context: &RuleContext) -> Option<Finding> {
    let finding = methods::judge(context).map(|finding| with_doubts(context, finding)).and_then(settle);
    remedies::apply(context, finding)
}

/// A check is no better than the records that it rests on, whichever lot of the pool they are of.
fn with_doubts(context: &RuleContext, mut finding: Finding) -> Finding {
    let subject = &context.subject;
    for doubt in subject.doubts.iter().chain(subject.pool_doubts) {
        if finding.answers_for(doubt) {
            let is_a_point = |record: &RecordId| finding.points.iter().any(|point| point.records.contains(record));
            let own = doubt.records.iter().copied().filter(|record| doubt.of_log || is_a_point(record)).collect();
            finding.take_doubt(doubt, own);
        }
    }
    // A change to its design is a new question, which no earlier concession has answered.
    if let Some(row) = subject.design.get(&context.rule.id) {
        finding.fault_arose(row.record);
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
