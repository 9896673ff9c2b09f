//! When the next specimens or test of a pour are due.

use crate::{
    model::{Purpose, RuleId, Text, number::ceiling},
    rules::{
        evidence::{LotCase, ShiftId, group::GroupValue},
        finding::{Finding, Shortage},
        limits::tighten,
        pack::Rule,
    },
};
use rust_decimal::Decimal;

pub struct Sampling {
    pub item: RuleId,
    pub poured_m3: Decimal,
    /// What is already cast or tested serves up to this volume; past it, the next is due.
    pub covered_m3: Decimal,
    pub due_now: u64,
    /// The shifts that have not had theirs.
    pub shifts: Vec<Text>,
    pub text: Text,
}

/// None unless the finding's rule is sampled by volume, the pour has begun, and more may yet fall due.
pub fn next(case: &LotCase, groups: &[GroupValue], finding: &Finding) -> Option<Sampling> {
    let rule = &finding.rule;
    let need = rule.need.as_ref().filter(|need| need.is_by_volume())?;
    let lots = case.lots(need.pooled);
    if lots.iter().all(|records| records.batches.is_empty()) {
        return None;
    }
    let poured_m3: Decimal = lots.iter().map(|records| records.poured_m3()).sum();

    // Specimens that are cast need not be cast again, though they have no result yet.
    let waiting = shifts_of_waiting_groups(case, groups, rule);
    let in_hand = finding.taken + waiting.len() as u64;
    let short: Vec<Shortage> = finding.shortages.iter().filter_map(|one| still_short(one, &waiting)).collect();

    let per = tighten::sampling_interval(rule, need, &case.own.design);
    let by_volume = ceiling(poured_m3.checked_div(per)?).max(1).saturating_mul(need.each);
    let due_now = by_volume.saturating_sub(in_hand).max(short.iter().map(|one| one.missing).sum());
    let covered_m3 = Decimal::from(in_hand / need.each) * per;
    let shifts: Vec<Text> = short.into_iter().map(|one| one.period).collect();

    let planned: Option<Decimal> = lots.iter().map(|records| records.lot.volume_m3).sum();
    let is_provided_for = |planned| poured_m3 >= planned || (covered_m3 >= planned && !need.every_shift);
    let item = &rule.name;
    let poured = poured_m3.normalize();
    let text = if !shifts.is_empty() {
        t!("finding.due_in_shift", item, count = due_now, poured, shifts = Text::list(&shifts))
    } else if due_now > 0 {
        t!("finding.due_now", item, count = due_now, poured)
    } else if planned.is_some_and(is_provided_for) {
        return None;
    } else if need.every_shift {
        t!("finding.due_later_or_shift", item, count = need.each, covered = covered_m3, poured)
    } else {
        t!("finding.due_later", item, covered = covered_m3, poured)
    };
    Some(Sampling { item: rule.id.clone(), poured_m3, covered_m3, due_now, shifts, text })
}

/// The shift of each group that will count for the rule once it is tested; none where that cannot be told.
fn shifts_of_waiting_groups(case: &LotCase, groups: &[GroupValue], rule: &Rule) -> Vec<Option<ShiftId>> {
    let Some(test) = rule.method.test() else { return Vec::new() };
    let shifts = &case.pool.shifts;
    let will_count = |one: &&GroupValue| one.is_for(test, Purpose::Acceptance) && one.is_waiting() && !one.cured_apart;
    groups.iter().filter(will_count).map(|valued| shifts.of(&valued.group.lot, valued.group.batch.as_ref())).collect()
}

/// What is left of a shortage once the waiting groups are tested. None if nothing is.
fn still_short(shortage: &Shortage, waiting: &[Option<ShiftId>]) -> Option<Shortage> {
    let cast = waiting.iter().flatten().filter(|shift| shortage.shift == Some(**shift)).count();
    let missing = shortage.missing.saturating_sub(cast as u64);
    (missing > 0).then(|| Shortage { missing, ..shortage.clone() })
}
