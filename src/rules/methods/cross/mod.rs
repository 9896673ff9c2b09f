//! One ledger against another: records that are each within their limits, and unlikely to be true together.
//!
//! Most only warn, since honest work can look the same. They have findings of their own, so that the checks on results
//! stay what the standards make them.

mod deliveries;
mod objection;
mod pairs;
mod quantities;
mod readings;
mod remedies;
mod specimens;
mod spread;
mod waits;

use super::context::RuleContext;
use crate::{
    model::Status,
    rules::{finding::Finding, pack::CrossCheck},
};
use objection::Objection;

/// None if there is nothing to object to.
pub fn judge(context: &RuleContext, check: &CrossCheck) -> Option<Finding> {
    let subject = &context.subject;
    let objections = match check {
        CrossCheck::Volume { thickness, factor } => vec![quantities::volume(subject.lot?, thickness, *factor)?],
        CrossCheck::Enough { item, need } => vec![quantities::enough(context, item, need)?],
        CrossCheck::Reach(reach) => vec![quantities::reach(subject.lot?, reach)?],
        CrossCheck::Within { parts, whole } => vec![quantities::within(subject, parts, whole)?],
        CrossCheck::FibreDose(dose) => readings::fibre_doses(subject, dose),
        CrossCheck::Releases => readings::early_releases(subject, subject.lot?),
        CrossCheck::OwnMembers => quantities::own_members(subject.lot?),
        CrossCheck::Supply { least_t_per_m3 } => vec![deliveries::supply(subject.delivery?, *least_t_per_m3)?],
        CrossCheck::PoolCuring => vec![specimens::pool_curing(subject.lot?)?],
        CrossCheck::Spread => spread::objections(subject, subject.lot?),
        CrossCheck::OwnDesigns => {
            [readings::own_designs(subject), readings::unmeasured(subject)].into_iter().flatten().collect()
        }
        CrossCheck::OtherSpecimens { stray_pct } => specimens::others(subject, subject.lot?, *stray_pct),
        CrossCheck::Deliveries => deliveries::cautions(subject, subject.lot?),
        CrossCheck::PastReadings(items) => remedies::past_readings(subject, subject.lot?, items),
        CrossCheck::Remeasured => remedies::passed_over(subject, subject.lot?),
        CrossCheck::Remedies => remedies::doubtful(subject),
        CrossCheck::Certificate => deliveries::twins(subject.delivery?),
        CrossCheck::AllSpans => vec![quantities::all_spans(subject.lot?)?],
        CrossCheck::ListedInstruments(items) => readings::unlisted_instruments(subject, items),
        CrossCheck::Discarded => readings::discarded(subject, subject.lot?),
        CrossCheck::NoneOut(items) => readings::any_out(subject, items),
        CrossCheck::FixedByPour(items) => remedies::without_new_concrete(subject, subject.lot?, items),
        CrossCheck::FixedBy { event, items } => remedies::out_of_reach(subject, subject.lot?, *event, items),
        CrossCheck::Elapsed(item) => waits::not_yet_elapsed(subject, item),
        CrossCheck::Dosed(materials) => deliveries::unnamed(subject, subject.lot?, materials),
        CrossCheck::OverFibres { items, length, times } => {
            pairs::over_fibres(subject, subject.lot?, items, length, *times)
        }
        CrossCheck::Below { lesser, greater } => vec![pairs::out_of_order(subject, lesser, greater)?],
        CrossCheck::LoggedAir { item, within_c } => vec![pairs::logged_air(subject, subject.lot?, item, *within_c)?],
        CrossCheck::SteamWait(terms) => vec![waits::before_steam(subject, subject.lot?, terms)?],
        CrossCheck::YoungGrout { item, days } => waits::on_young_grout(subject, subject.lot?, item, *days),
    };
    if objections.is_empty() {
        return None;
    }

    let mut finding = context.finding();
    finding.taken = objections.len() as u64;
    for Objection { records, text } in objections {
        if matches!(check, CrossCheck::Discarded) {
            finding.set_aside(records.clone(), context.rule.name.clone(), t!("story.never_placed"));
        }
        finding.records.extend(records);
        finding.raise(Status::Incomplete, text);
    }
    Some(finding)
}
