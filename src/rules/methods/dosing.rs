//! What was weighed into the mixer against its target: batch by batch, and summed over a truck load.

use super::points;
use crate::{
    model::{
        BatchId, LotId, LotRecords, Measurement, RecordId, Text,
        number::{percent, round_clear_of_limits, signed},
    },
    rules::{Finding, Point, Shortage, Status, limit::Window, scope::RuleContext},
};
use rust_decimal::Decimal;
use serde::Deserialize;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Dosing {
    /// Materials that are held closer than the rule's limit, in ± percent.
    #[serde(default)]
    closer: BTreeMap<String, Decimal>,
    /// In every shift, one batch must have all the items of one of these lists.
    #[serde(default)]
    every_shift: Vec<Vec<String>>,
}

#[derive(Clone, Copy)]
struct Weighing<'a> {
    lot: &'a LotId,
    reading: &'a Measurement,
    target: Option<Decimal>,
}

fn weighings<'a>(scope: &RuleContext<'a>, lots: &[&'a LotRecords]) -> Vec<Weighing<'a>> {
    let of_lot = |records: &&'a LotRecords| {
        let records = *records;
        scope.readings_in(&records.measurements).into_iter().map(move |reading| Weighing {
            lot: &records.lot.id,
            reading,
            target: reading.design.or(records.design.value(&reading.item)),
        })
    };
    lots.iter().flat_map(of_lot).collect()
}

fn no_target() -> Text {
    t!("finding.no_target")
}

impl Dosing {
    /// One material's weighings together, as a point.
    fn point(&self, scope: &RuleContext, place: Text, weighings: &[Weighing]) -> Point {
        let item = &weighings[0].reading.item;
        let closer = self.closer.get(item).map(|pct| Window::within(*pct)).unwrap_or_default();
        let window = scope.standing().window.narrowed(closer);
        let weighed: Decimal = weighings.iter().filter_map(|w| w.reading.number()).sum();
        let target: Option<Decimal> = weighings.iter().map(|w| w.target).sum();
        let (shown, status) = match target.and_then(|target| Some((target, percent(weighed - target, target)?))) {
            Some((target, off)) => {
                let status = if window.contains(off) { Status::Pass } else { Status::Fail };
                (format!("{weighed}/{target} ({} %)", signed(round_clear_of_limits(off, 1, window.edges()))), status)
            }
            None => (weighed.to_string(), Status::Incomplete),
        };
        let records: Vec<RecordId> = weighings.iter().map(|w| w.reading.record).collect();
        Point::new(records, Text::join([place, scope.registry.item_name(item)], " ", " "), shown, status)
    }

    fn is_whole(&self, weighings: &[Weighing]) -> bool {
        let mut batches: BTreeMap<_, BTreeSet<&String>> = BTreeMap::new();
        for weighing in weighings {
            batches.entry((weighing.lot, &weighing.reading.batch)).or_default().insert(&weighing.reading.item);
        }
        batches.values().any(|items| self.every_shift.iter().any(|list| list.iter().all(|item| items.contains(item))))
    }

    pub fn by_batch(&self, scope: &RuleContext) -> Option<Finding> {
        let (case, shifts) = (scope.lot?, scope.shifts?);
        let (own, pool) = (weighings(scope, &[case.own]), weighings(scope, &case.pool));
        let mut judged = own.clone();
        let mut finding = scope.finding();
        if self.every_shift.is_empty() {
            finding.taken = Some(own.len() as u64).filter(|taken| *taken > 0)?;
        } else {
            let mut worked: BTreeSet<Option<usize>> = case.own.batches.iter().map(|b| shifts.of(Some(&b.id))).collect();
            if worked.is_empty() {
                worked.insert(shifts.of(None));
            }
            for &shift in &worked {
                let during = |weighing: &&Weighing| shifts.of(weighing.reading.batch.as_deref()) == shift;
                let mine: Vec<Weighing> = own.iter().filter(during).copied().collect();
                // The scales are checked once a shift, for whichever lot of the pool: a lot that leans on
                // another's weighings is judged on them too.
                let lent = pool.iter().filter(during).filter(|w| *w.lot != case.own.lot.id && shift.is_some());
                let lent: Vec<Weighing> = if self.is_whole(&mine) { Vec::new() } else { lent.copied().collect() };
                if self.is_whole(&mine) || self.is_whole(&lent) {
                    finding.taken += 1;
                } else if let Some(shift) = shift.filter(|_| worked.len() > 1) {
                    finding.shortages.push(Shortage { period: shifts.name(shift), missing: 1 });
                }
                judged.extend(lent);
            }
            finding.frequency = t!("limit.dosing_need");
            finding.require(worked.len() as u64);
        }
        finding.points = judged.iter().map(|w| self.point(scope, points::location(w.reading), &[*w])).collect();
        if finding.points_with(Status::Incomplete).next().is_some() {
            finding.note(no_target());
        }
        points::rate(scope, &mut finding);
        Some(finding)
    }

    pub fn by_truck(&self, scope: &RuleContext) -> Option<Finding> {
        let case = scope.lot?;
        let weighings = weighings(scope, &case.pool);
        let trucks: BTreeSet<&String> = case.own.batches.iter().filter_map(|batch| batch.truck.as_ref()).collect();
        let (mut sums, mut partial) = (Vec::new(), false);
        for truck in trucks {
            let load =
                case.pool.iter().flat_map(|records| &records.batches).filter(|b| b.truck.as_ref() == Some(truck));
            let load: BTreeSet<&BatchId> = load.map(|batch| &batch.id).collect();
            for item in scope.rule.reads() {
                let aboard = |w: &&Weighing| {
                    w.reading.item == *item && w.reading.batch.as_ref().is_some_and(|b| load.contains(b))
                };
                let of_item: Vec<Weighing> = weighings.iter().filter(aboard).copied().collect();
                if of_item.is_empty() {
                    continue;
                }
                let mut point = self.point(scope, Text::same(truck), &of_item);
                let weighed: BTreeSet<_> = of_item.iter().map(|w| &w.reading.batch).collect();
                // The batches that were not recorded might have made up for it.
                if point.status == Status::Fail && weighed.len() < load.len() {
                    (point.status, partial) = (Status::Incomplete, true);
                }
                sums.push(point);
            }
        }
        let mut finding = points::derived(scope, sums)?;
        if partial {
            finding.note(t!("finding.truck_partial"));
        } else if finding.points_with(Status::Incomplete).next().is_some() {
            finding.note(no_target());
        }
        Some(finding)
    }
}
