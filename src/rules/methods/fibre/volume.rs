//! The volume of steel fibre in fresh concrete (T/GDHS 003-2021 App. D).
//!
//! A determination is the grams washed out of a cylinder, or a volume in percent. Those of one batch and location
//! pair off in the order recorded, and a pair that agrees is one test.

use crate::{
    model::{
        BatchId, LotRecords, Measurement, Status, Text,
        number::{HUNDRED, brief, percent, round, round_clear_of_limits, signed},
        text::match_key,
    },
    rules::{
        finding::{Finding, Point},
        limits::EffectiveLimit,
        methods::{
            context::RuleContext,
            rate,
            sampling::{self, Taken},
        },
        pack::{Facts, Washout, no_design_value},
    },
};
use rust_decimal::Decimal;
use std::collections::BTreeMap;

/// A pair of determinations, or one that is left over. Its point is counted only if it is a valid test.
struct Pair<'a> {
    point: Point,
    batch: Option<&'a BatchId>,
    /// From the design volume. None if the pair is not valid, or there is no design volume.
    deviation_pct: Option<Decimal>,
    working: Text,
}

pub fn judge(context: &RuleContext, washout: &Washout) -> Option<Finding> {
    let id = &context.rule.id;
    let limit = context.limit();
    let pairs: Vec<Pair> = context.lots().iter().flat_map(|records| pairs_of_lot(context, washout, records)).collect();
    let valid = pairs.iter().filter(|pair| pair.point.counted);

    let mut finding = context.finding();
    let taken: Vec<Taken> = valid.clone().map(|pair| Taken { batch: pair.batch, day: None }).collect();
    sampling::count(context, &mut finding, &taken);

    let designs: Vec<Decimal> = context.lots().iter().filter_map(|records| records.design.value(id)).collect();
    if designs.iter().any(|design| *design != designs[0]) {
        finding.raise(Status::Incomplete, t!("finding.pool_mixes"));
    }
    if valid.clone().any(|pair| pair.deviation_pct.is_none()) || (pairs.is_empty() && limit.design.is_none()) {
        finding.raise(Status::Incomplete, no_design_value(id));
    }
    if let Some(worst) = valid.filter_map(|pair| pair.deviation_pct).map(|deviation| deviation.abs()).max() {
        finding.figure("worst_deviation_pct", round_clear_of_limits(worst, 4, limit.window.edges()).normalize());
        finding.lead_with(t!("finding.worst_fibre", worst = round_clear_of_limits(worst, 1, limit.window.edges())));
    }

    for pair in pairs {
        if pair.point.counted {
            finding.working.push(pair.working);
        } else {
            finding.work_and_restate(pair.working);
        }
        finding.points.push(pair.point);
    }
    if finding.has_point(Status::Fail) {
        let is_binding = !washout.tolerance_advises || limit.by_project || context.project_binds();
        finding.worsen(if is_binding { Status::Fail } else { Status::Warn });
    }
    Some(finding)
}

fn pairs_of_lot<'a>(context: &RuleContext<'a>, washout: &Washout, records: &'a LotRecords) -> Vec<Pair<'a>> {
    let mut samples: BTreeMap<_, Vec<&Measurement>> = BTreeMap::new();
    for reading in context.readings_in(&records.measurements) {
        samples.entry((&reading.batch, reading.location.as_deref().map(match_key))).or_default().push(reading);
    }
    let setting = |item: &str| {
        let default = context.subject.registry.quantity(item).and_then(|quantity| quantity.default);
        records.design.value(item).or(default).unwrap_or_default()
    };
    let tester = Tester {
        context,
        records,
        agree_within_pct: washout.agree_within_pct,
        density: setting(&washout.density),
        litres: setting(&washout.cylinder),
    };
    samples.values().flat_map(|sample| sample.chunks(2)).map(|readings| tester.pair(readings)).collect()
}

/// What one lot's pairs are worked out with.
struct Tester<'a> {
    context: &'a RuleContext<'a>,
    records: &'a LotRecords,
    agree_within_pct: Decimal,
    density: Decimal,
    litres: Decimal,
}

impl Tester<'_> {
    /// True for grams washed out; false for a volume in percent.
    fn is_weighed(&self, reading: &Measurement) -> bool {
        reading.item != self.context.rule.id.as_str()
    }

    /// The hundredths of a gram that 1 % of the cylinder holds. In those units, one division gives an exact deviation.
    fn mass_per_percent(&self) -> Decimal {
        self.density * self.litres
    }

    /// In hundredths of a gram.
    fn mass(&self, reading: &Measurement) -> Decimal {
        let factor = if self.is_weighed(reading) { HUNDRED } else { self.mass_per_percent() };
        reading.number().unwrap_or_default() * factor
    }

    fn as_typed(&self, reading: &Measurement) -> String {
        format!("{} {}", reading.number().unwrap_or_default(), if self.is_weighed(reading) { "g" } else { "%" })
    }

    /// `readings` are two determinations, or one.
    fn pair<'m>(&self, readings: &[&'m Measurement]) -> Pair<'m> {
        let typed = Text::list(readings.iter().map(|reading| self.as_typed(reading)));
        let label = rate::label(readings[0]);
        let batch = readings[0].batch.as_ref();
        let point = |shown: Text, status| {
            Point::new(readings.iter().map(|reading| reading.record).collect(), label.clone(), shown, status)
        };
        let not_valid = |why: Text| Pair {
            point: Point { counted: false, ..point(typed.clone(), Status::Incomplete) },
            batch,
            deviation_pct: None,
            working: Text::labelled(&label, why),
        };

        let [first, second] = readings else { return not_valid(t!("finding.fibre_single", typed)) };
        let sum = self.mass(first) + self.mass(second);
        let apart = percent((self.mass(first) - self.mass(second)).abs() * Decimal::TWO, sum).unwrap_or_default();
        let volume = match sum.checked_div(self.mass_per_percent() * Decimal::TWO) {
            Some(volume) if apart < self.agree_within_pct => round(volume, 3),
            _ => {
                let apart = round_clear_of_limits(apart, 1, [self.agree_within_pct]);
                return not_valid(t!("finding.fibre_void", typed, apart));
            }
        };

        let own_design = readings.iter().filter(|reading| !self.is_weighed(reading)).find_map(|reading| reading.design);
        let facts = Facts { design: &self.records.design, grade: self.context.subject.grade };
        let limit = EffectiveLimit::new(self.context.rule, facts, own_design);
        let aimed = limit.design.map(|design| design * self.mass_per_percent() * Decimal::TWO);
        let deviation_pct = aimed.and_then(|aimed| percent(sum - aimed, aimed));
        let status = deviation_pct.map_or(Status::Incomplete, |deviation| limit.judge(deviation));

        let mut working = if self.is_weighed(first) && self.is_weighed(second) {
            let mean = brief(sum / (Decimal::TWO * HUNDRED), 3);
            t!("finding.fibre_washed", typed, mean, density = self.density, litres = self.litres, volume)
        } else {
            t!("finding.fibre_mean", typed, volume)
        };
        if let (Some(design), Some(deviation)) = (limit.design, deviation_pct) {
            let deviation = signed(round_clear_of_limits(deviation, 1, limit.window.edges()));
            working = t!("finding.fibre_deviation", working, deviation, design);
        }
        Pair {
            point: point(Text::same(volume), status),
            batch,
            deviation_pct,
            working: Text::labelled(&label, working),
        }
    }
}
