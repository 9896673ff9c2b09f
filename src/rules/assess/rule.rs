//! One rule, judged: its own method, and then what holds for every method alike.

use super::remedies;
use crate::{
    model::{Level, Status},
    rules::{
        finding::Finding,
        methods::{self, RuleContext},
        pack::interpretation,
    },
};
use rust_decimal::Decimal;

/// None if the rule has nothing to say of the subject.
pub fn judge(context: &RuleContext) -> Option<Finding> {
    let finding = methods::judge(context).and_then(settle);
    remedies::apply(context, finding)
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
