//! The volume of steel fibre in fresh concrete (T/GDHS 003-2021 App. D).
//!
//! A determination is the grams washed out of a cylinder, or a volume in percent. Those of one batch and location
//! pair off in the order recorded, and a pair that agrees is one test.

use crate::{
    model::{
        LotRecords, Measurement, Status, Text,
        number::{HUNDRED, brief, percent, round, round_clear_of_limits, signed},
        text::match_key,
    },
    rules::{
        evidence::ShiftId,
        finding::{Finding, Point},
        limits::EffectiveLimit,
        methods::{
            context::RuleContext,
            rate,
            sampling::{self, Taken},
        },
        pack::{Facts, Washout, interpretation, no_design_value},
    },
};
use rust_decimal::Decimal;
use std::collections::BTreeMap;

/// A pair of determinations, or one that is left over. Its point is counted only if it is a valid test.
struct Pair {
    point: Point,
    shift: Option<ShiftId>,
    /// Of its mean from the design volume. None if there is no design volume.
    deviation_pct: Option<Decimal>,
    /// True if that is outside the tolerance.
    is_out: bool,
    /// True if a valid test of the same sample follows it.
    is_repeated: bool,
    working: Text,
}

pub fn judge(context: &RuleContext, washout: &Washout) -> Option<Finding> {
    let id = &context.rule.id;
    let limit = context.limit();
    let pairs: Vec<Pair> = context.lots().iter().flat_map(|records| pairs_of_lot(context, washout, records)).collect();
    let valid = pairs.iter().filter(|pair| pair.point.counted);

    let mut finding = context.finding();
    let taken: Vec<Taken> = valid.clone().map(|pair| Taken { shift: pair.shift, day: None }).collect();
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

    let is_binding = !washout.tolerance_advises || limit.by_project || context.project_binds();
    for pair in pairs {
        let is_far_under = washout.fails_under_pct.zip(pair.deviation_pct).is_some_and(|(pct, own)| own <= -pct);
        let records = pair.point.records.clone();
        finding.concerning(&records, |finding| add_pair(finding, pair, is_binding || is_far_under));
    }
    Some(finding)
}

/// `binds` is false where a result outside the tolerance is only warned of.
fn add_pair(finding: &mut Finding, pair: Pair, binds: bool) {
    let Pair { point, working, is_out, is_repeated, .. } = pair;
    if point.counted {
        if is_out {
            finding.worsen(if binds { Status::Fail } else { Status::Warn });
        }
        finding.working.push(working);
        finding.points.push(point);
        return;
    }

    finding.work_and_restate(working.clone());
    if !is_out || is_repeated {
        finding.add_uncounted(point, working);
        return;
    }
    let status = if binds { Status::Incomplete } else { Status::Warn };
    finding.raise(status, t!("story.left_over", records = Text::list(&point.records)));
    finding.rely_on(interpretation::BAD_NEWS);
    finding.records.extend(&point.records);
    finding.add_uncounted(point.left_over(), working);
}

fn pairs_of_lot<'a>(context: &RuleContext<'a>, washout: &Washout, records: &'a LotRecords) -> Vec<Pair> {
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
    let mut pairs = Vec::new();
    for sample in samples.values() {
        let mut own: Vec<Pair> = sample.chunks(2).map(|readings| tester.pair(readings)).collect();
        let last_valid = own.iter().rposition(|pair| pair.point.counted).unwrap_or(0);
        for pair in &mut own[..last_valid] {
            pair.is_repeated = true;
        }
        pairs.extend(own);
    }
    pairs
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
    fn pair(&self, readings: &[&Measurement]) -> Pair {
        let own_design = readings.iter().filter(|reading| !self.is_weighed(reading)).find_map(|reading| reading.design);
        let facts = Facts { design: &self.records.design, grade: self.context.subject.grade };
        let limit = EffectiveLimit::new(self.context.rule, facts, own_design);
        let sum: Decimal = readings.iter().map(|reading| self.mass(reading)).sum();
        let aimed = limit.design.map(|design| design * self.mass_per_percent() * Decimal::from(readings.len()));
        let deviation_pct = aimed.and_then(|aimed| percent(sum - aimed, aimed));
        let status = deviation_pct.map_or(Status::Incomplete, |deviation| limit.judge(deviation));

        let typed = Text::list(readings.iter().map(|reading| self.as_typed(reading)));
        let label = rate::label(readings[0]);
        let records = readings.iter().map(|reading| reading.record).collect();
        let (point, working) = match self.volume(readings, &typed) {
            Ok((volume, mut working)) => {
                if let (Some(design), Some(deviation)) = (limit.design, deviation_pct) {
                    let deviation = signed(round_clear_of_limits(deviation, 1, limit.window.edges()));
                    working = t!("finding.fibre_deviation", working, deviation, design);
                }
                (Point::new(records, label.clone(), volume, status), working)
            }
            Err(why) => (Point::new(records, label.clone(), typed, Status::Incomplete).counted_if(false), why),
        };
        Pair {
            point,
            shift: self.context.subject.shifts.of(&self.records.lot.id, readings[0].batch.as_ref()),
            deviation_pct,
            is_out: status == Status::Fail,
            is_repeated: false,
            working: Text::labelled(label, working),
        }
    }

    /// A valid test's volume in percent, with its arithmetic; or why the readings are no valid test.
    fn volume(&self, readings: &[&Measurement], typed: &Text) -> Result<(Decimal, Text), Text> {
        let [first, second] = readings else { return Err(t!("finding.fibre_single", typed)) };
        let sum = self.mass(first) + self.mass(second);
        let apart = percent((self.mass(first) - self.mass(second)).abs() * Decimal::TWO, sum).unwrap_or_default();
        let volume = match sum.checked_div(self.mass_per_percent() * Decimal::TWO) {
            Some(volume) if apart < self.agree_within_pct => round(volume, 3),
            _ => {
                let apart = round_clear_of_limits(apart, 1, [self.agree_within_pct]);
                return Err(t!("finding.fibre_void", typed, apart));
            }
        };
        let working = if self.is_weighed(first) && self.is_weighed(second) {
            let mean = brief(sum / (Decimal::TWO * HUNDRED), 3);
            t!("finding.fibre_washed", typed, mean, density = self.density, litres = self.litres, volume)
        } else {
            t!("finding.fibre_mean", typed, volume)
        };
        Ok((volume, working))
    }
}
