//! Strand is released before the steam begins, or stressed after it ends (T/GDHS 003-2021 7.8.3 g, 7.9 e).

use super::context::RuleContext;
use crate::{
    model::{Curing, Moment, Prestress, Status, time::is_midnight},
    rules::{
        evidence::curve::{self, Period},
        finding::Finding,
    },
};

/// None until the lot is stressed, and where there is no steam to put that in order with.
pub fn judge(context: &RuleContext) -> Option<Finding> {
    let case = context.subject.lot?;
    let lot = &case.own.lot;
    let stressed = lot.stressed_at?;

    // A span is post-tensioned, once the last of its members has been steamed.
    if !case.members.is_empty() {
        let last_cure = case.members.iter().filter_map(|member| member.hot).max_by_key(|hot| hot.last)?;
        return in_order(context, Prestress::Post, stressed, last_cure);
    }

    let prestress = lot.prestress?;
    if lot.curing != Curing::Steam {
        return None;
    }
    let Some(hot) = curve::hot_period(case.sensors, context.curing_terms()?) else {
        let mut finding = context.finding();
        finding.raise(Status::Incomplete, t!("finding.order_no_cure", stressed));
        return Some(finding);
    };
    in_order(context, prestress, stressed, hot)
}

fn in_order(context: &RuleContext, prestress: Prestress, stressed: Moment, hot: Period) -> Option<Finding> {
    let mut finding = context.finding();
    finding.taken = 1;
    finding.note(t!("finding.order", stressed, first = hot.first, last = hot.last));

    let (nearest_end, is_in_order) = match prestress {
        Prestress::Pre => (hot.first, stressed < hot.first),
        Prestress::Post => (hot.last, stressed > hot.last),
    };
    if is_midnight(stressed) && stressed.date_naive() == nearest_end.date_naive() {
        finding.raise(Status::Incomplete, t!("finding.order_doubtful"));
    } else if !is_in_order {
        finding.worsen(Status::Fail);
        finding.records.push(context.subject.lot?.own.lot.record);
    }
    Some(finding)
}
