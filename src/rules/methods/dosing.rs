//! What was weighed into the mixer against its target: batch by batch, and summed over a truck load.

use super::{
    context::RuleContext,
    rate::{self, fails_if},
};
use crate::{
    model::{
        LotId, Measurement, Party, Status, Text,
        number::{percent, round_clear_of_limits, signed},
    },
    rules::{
        evidence::{LotCase, PoolReading, ShiftId},
        finding::{Finding, Point, Shortage},
        pack::{Dosing, Window},
    },
};
use rust_decimal::Decimal;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy)]
struct Weighing<'a> {
    lot: &'a LotId,
    reading: &'a Measurement,
    /// The row's own design value, or the lot's. None if there is neither.
    target: Option<Decimal>,
}

/// Each weighing is a point. Where the scales are to be checked in every shift, the counts are of shifts.
pub fn by_batch(context: &RuleContext, dosing: &Dosing) -> Option<Finding> {
    let case = context.subject.lot?;
    let mut judged = weighings(context, case.own.measurements.iter().map(|reading| (case.own, reading)));
    let mut finding = context.finding();
    if dosing.every_shift.is_empty() || context.subject.party == Party::Supervisor {
        if judged.is_empty() {
            return None;
        }
        finding.taken = judged.len() as u64;
    } else {
        let borrowed = count_shifts(context, dosing, case, &judged, &mut finding);
        judged.extend(borrowed);
    }

    for weighing in judged {
        finding.points.push(point(context, dosing, rate::label(weighing.reading), &[weighing]));
    }
    if finding.has_point(Status::Incomplete) {
        finding.note(t!("finding.no_target"));
    }
    rate::judge(context, &mut finding);
    Some(finding)
}

/// Counts the lot's shifts in which a batch was weighed whole.
///
/// The scales are checked once a shift, for whichever lot of the pool. This returns the other lots' weighings that the
/// lot leans on, since it is judged on them too.
fn count_shifts<'a>(
    context: &RuleContext<'a>,
    dosing: &Dosing,
    case: &LotCase<'a>,
    own: &[Weighing<'a>],
    finding: &mut Finding,
) -> Vec<Weighing<'a>> {
    let shifts = context.subject.shifts;
    let mut worked: BTreeSet<Option<ShiftId>> =
        case.own.batches.iter().map(|one| shifts.of(&one.lot, Some(&one.id))).collect();
    if worked.is_empty() {
        worked.insert(shifts.of(&case.own.lot.id, None));
    }

    let mut borrowed = Vec::new();
    for &shift in &worked {
        let during = own.iter().filter(|one| shifts.of(one.lot, one.reading.batch.as_ref()) == shift);
        if has_whole_batch(dosing, &Vec::from_iter(during.copied())) {
            finding.taken += 1;
            continue;
        }
        // Nothing can be borrowed for a shift that is not known.
        let Some(shift) = shift else { continue };
        let mut theirs = weighings(context, case.pool.readings_in_shift(shift, context.rule.reads()));
        theirs.retain(|weighing| *weighing.lot != case.own.lot.id);
        if has_whole_batch(dosing, &theirs) {
            finding.taken += 1;
        } else if worked.len() > 1 {
            finding.shortages.push(Shortage { shift: Some(shift), period: shifts.name(shift), missing: 1 });
        }
        borrowed.extend(theirs);
    }
    finding.frequency = t!("limit.dosing_need");
    finding.require(worked.len() as u64);
    borrowed
}

/// Whether one batch among these has all the items of one of the pack's lists.
fn has_whole_batch(dosing: &Dosing, weighings: &[Weighing]) -> bool {
    let mut batches: BTreeMap<_, BTreeSet<&String>> = BTreeMap::new();
    for Weighing { lot, reading, .. } in weighings {
        batches.entry((lot, &reading.batch)).or_default().insert(&reading.item);
    }
    batches.values().any(|items| dosing.every_shift.iter().any(|list| list.iter().all(|item| items.contains(item))))
}

/// Each material of each of the lot's truck loads is a point. A load may hold batches of other lots of the pool.
pub fn by_truck(context: &RuleContext, dosing: &Dosing) -> Option<Finding> {
    let case = context.subject.lot?;
    let trucks: BTreeSet<&String> = case.own.batches.iter().filter_map(|batch| batch.truck.as_ref()).collect();

    let mut points = Vec::new();
    let mut any_partial = false;
    for truck in trucks {
        let (batches, readings) = case.pool.load_of(truck);
        let weighings = weighings(context, readings);
        for item in context.rule.reads() {
            let of_item = weighings.iter().filter(|weighing| weighing.reading.item == *item);
            let aboard: Vec<Weighing> = of_item.copied().collect();
            if aboard.is_empty() {
                continue;
            }
            let mut point = point(context, dosing, Text::same(truck), &aboard);
            let weighed: BTreeSet<_> = aboard.iter().map(|weighing| &weighing.reading.batch).collect();
            // The batches that were not recorded might have made up for it.
            if point.status == Status::Fail && weighed.len() < batches {
                point.status = Status::Incomplete;
                any_partial = true;
            }
            points.push(point);
        }
    }

    let mut finding = rate::of_derived(context, points)?;
    if any_partial {
        finding.note(t!("finding.truck_partial"));
    } else if finding.has_point(Status::Incomplete) {
        finding.note(t!("finding.no_target"));
    }
    Some(finding)
}

/// Those of the readings that the rule reads.
fn weighings<'a>(context: &RuleContext, readings: impl IntoIterator<Item = PoolReading<'a>>) -> Vec<Weighing<'a>> {
    let mut weighings = Vec::new();
    for (records, reading) in readings {
        if context.rule.reads_item(&reading.item) {
            let target = reading.design.or(records.design.value(&reading.item));
            weighings.push(Weighing { lot: &records.lot.id, reading, target });
        }
    }
    weighings
}

/// One material's weighings together, as a point. There is at least one.
fn point(context: &RuleContext, dosing: &Dosing, place: Text, weighings: &[Weighing]) -> Point {
    let item = &weighings[0].reading.item;
    let closer = dosing.closer.get(item).copied().map(Window::within).unwrap_or_default();
    let window = context.limit().window.narrowed(closer);
    let records = weighings.iter().map(|weighing| weighing.reading.record).collect();
    let label = Text::join([place, context.subject.registry.item_name(item)], " ", " ");

    let weighed: Decimal = weighings.iter().filter_map(|weighing| weighing.reading.number()).sum();
    let target: Option<Decimal> = weighings.iter().map(|weighing| weighing.target).sum();
    if let Some(target) = target
        && let Some(off_pct) = percent(weighed - target, target)
    {
        let shown = format!("{weighed}/{target} ({} %)", signed(round_clear_of_limits(off_pct, 1, window.edges())));
        Point::new(records, label, shown, fails_if(!window.contains(off_pct)))
    } else {
        Point::new(records, label, weighed, Status::Incomplete)
    }
}
