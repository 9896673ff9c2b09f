//! How many points, groups or tests a subject needs, and how many are still missing.

use super::context::RuleContext;
use crate::{
    model::{Party, Status, Text, ledger::Kind, number},
    rules::{
        evidence::ShiftId,
        finding::{Finding, Shortage},
        limits::tighten,
        pack::{CountedOn, Need, no_design_value},
    },
};
use chrono::NaiveDate;
use rust_decimal::Decimal;
use std::collections::BTreeSet;

/// Where one valid point, group or test comes from, as far as that is known.
#[derive(Clone, Copy, Default)]
pub struct Taken {
    pub shift: Option<ShiftId>,
    pub day: Option<NaiveDate>,
}

/// As `count`, where it does not matter which shift or day they come from.
pub fn count_any(context: &RuleContext, finding: &mut Finding, taken: usize) {
    count(context, finding, &vec![Taken::default(); taken]);
}

/// Sets the finding's counts, and marks it incomplete if they fall short.
pub fn count(context: &RuleContext, finding: &mut Finding, taken: &[Taken]) {
    finding.taken = taken.len() as u64;
    let Some(need) = context.need().filter(|_| context.subject.party == Party::Contractor) else { return };

    let per = tighten::sampling_interval(context.rule, need, context.subject.design);
    finding.by_project |= per != need.per;
    finding.frequency = need.describe_per(per);

    let periods = periods(context, need, taken);
    let period_count = periods.len() as u64;
    // A lone period's shortage is the whole check's, and is not said twice.
    if period_count > 1 {
        finding.shortages = periods.into_iter().filter(|period| period.missing > 0).collect();
    }

    match units(context, need, per) {
        Ok(units) => finding.require(units.max(period_count).saturating_mul(need.each)),
        Err(missing) => {
            finding.required = None;
            finding.raise(Status::Incomplete, missing);
        }
    }
}

/// How many times `need.each` the subject's quantity asks for, or what is missing to tell.
pub fn units(context: &RuleContext, need: &Need, per: Decimal) -> Result<u64, Text> {
    let quantity = match quantity(context, need) {
        Ok(quantity) => quantity,
        // "Six, or all if there are fewer" is met by six, however many there are.
        Err(missing) => return need.at_most.ok_or(missing),
    };
    let units = quantity.saturating_mul(need.share).checked_div(per).map_or(u64::MAX, number::ceiling);
    Ok(units.saturating_sub(need.less).max(need.at_least).min(need.at_most.unwrap_or(u64::MAX)))
}

fn quantity(context: &RuleContext, need: &Need) -> Result<Decimal, Text> {
    match (&need.of, context.subject.lot) {
        (None, _) => Ok(Decimal::ONE),
        (Some(CountedOn::Lot(quantity)), Some(case)) => {
            let mut sum = Decimal::ZERO;
            for records in case.lots(need.pooled) {
                let Some(own) = quantity.of(records) else {
                    let column = Kind::Lots.column_label(quantity.column());
                    return Err(t!("finding.no_quantity", lot = records.lot.id, column));
                };
                sum += own;
            }
            Ok(sum)
        }
        (Some(counted_on), _) => {
            let item = counted_on.name();
            let value = context.subject.design.value(item).ok_or_else(|| no_design_value(item))?;
            Ok(if need.in_metres { value / Decimal::ONE_THOUSAND } else { value })
        }
    }
}

/// Every shift or day that must be sampled on its own, with how many it lacks, which may be none.
fn periods(context: &RuleContext, need: &Need, taken: &[Taken]) -> Vec<Shortage> {
    let subject = &context.subject;
    let lacking = |is_within: &dyn Fn(&Taken) -> bool| {
        need.each.saturating_sub(taken.iter().filter(|one| is_within(one)).count() as u64)
    };
    let mut periods = Vec::new();
    if need.every_shift && subject.lot.is_some() {
        for shift in subject.shifts.all() {
            let missing = lacking(&|one| one.shift == Some(shift));
            periods.push(Shortage { shift: Some(shift), period: subject.shifts.name(shift), missing });
        }
    } else {
        let is_of_work = |item: &str| need.every_day_of.iter().any(|prefix| item.starts_with(prefix));
        let of_work = subject.measurements.iter().filter(|reading| is_of_work(&reading.item));
        let days: BTreeSet<NaiveDate> = of_work.filter_map(|reading| reading.at).map(|at| at.date_naive()).collect();
        for day in days {
            periods.push(Shortage {
                shift: None,
                period: Text::same(day),
                missing: lacking(&|one| one.day == Some(day)),
            });
        }
    }
    periods
}
