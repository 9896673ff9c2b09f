//! Strand is released before the steam begins, or stressed after it ends (T/GDHS 003-2021 7.8.3 g, 7.9 e).

use super::context::RuleContext;
use crate::{
    model::{Curing, Prestress, Status},
    rules::{
        evidence::Stamp,
        finding::Finding,
        pack::{Event, interpretation},
    },
};

/// None until the lot is stressed, and where there is no steam to put that in order with.
pub fn judge(context: &RuleContext) -> Option<Finding> {
    let case = context.subject.lot?;
    let lot = &case.own.lot;
    let timeline = context.subject.timeline;
    let stressed = timeline.start_of(Event::Stressing)?;

    // A span is post-tensioned, once the last of its members has been steamed.
    if !case.members.is_empty() {
        let last_steam = case.members.iter().filter_map(|member| member.steam).max_by_key(|(_, end)| *end)?;
        return Some(in_order(context, Prestress::Post, stressed, last_steam));
    }

    let prestress = lot.prestress?;
    if lot.curing != Curing::Steam || !lot.lot_type.is_poured() {
        return None;
    }
    let Some(steam) = timeline.start_of(Event::Steam).zip(timeline.end_of(Event::Steam)) else {
        let mut finding = context.finding();
        finding.raise(Status::Incomplete, t!("finding.order_no_cure", stressed));
        return Some(finding);
    };
    Some(in_order(context, prestress, stressed, steam))
}

fn in_order(context: &RuleContext, prestress: Prestress, stressed: Stamp, (first, last): (Stamp, Stamp)) -> Finding {
    let mut finding = context.finding();
    finding.taken = 1;
    finding.rely_on(interpretation::TIME);
    finding.note(t!("finding.order", stressed, first, last));

    let (is_broken, edge) = match prestress {
        Prestress::Pre => (first.is_surely_before(stressed), first),
        Prestress::Post => (stressed.is_surely_before(last), last),
    };
    if is_broken {
        finding.raise(Status::Fail, t!("story.stressed_in_steam", record = stressed.record, other = edge.record));
        finding.records.push(stressed.record);
    }
    finding
}
