//! The volume of steel fibre in fresh concrete, from pairs of washouts (T/GDHS 003-2021 App. D).

use super::points;
use crate::{
    model::{
        Level, LotRecords, Measurement, Text,
        number::{HUNDRED, brief, percent, round, round_clear_of_limits, signed},
        text::match_key,
    },
    rules::{
        Finding, Point, Status,
        need::Taken,
        scope::RuleContext,
        term::{Facts, no_design_value},
    },
};
use rust_decimal::Decimal;
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Washout {
    /// A pair is valid if its readings differ by less than this percentage of their mean.
    agree_within_pct: Decimal,
    /// The tests are required, but the standard sets no tolerance on their result.
    #[serde(default)]
    tolerance_advises: bool,
}

struct Test<'a> {
    point: Point,
    batch: Option<&'a str>,
    deviation_pct: Option<Decimal>,
    working: Text,
}

impl Washout {
    pub fn judge(&self, scope: &RuleContext) -> Option<Finding> {
        let mut finding = scope.finding();
        let mut tests = Vec::new();
        for records in scope.lots() {
            let mut samples: BTreeMap<_, Vec<&Measurement>> = BTreeMap::new();
            for reading in scope.readings_in(&records.measurements) {
                samples.entry((&reading.batch, reading.location.as_deref().map(match_key))).or_default().push(reading);
            }
            tests.extend(
                samples.values().flat_map(|sample| sample.chunks(2)).map(|pair| self.test(scope, records, pair)),
            );
        }
        let valid = tests.iter().filter(|test| test.point.counted);
        scope.count(&mut finding, &valid.map(|test| Taken { batch: test.batch, day: None }).collect::<Vec<_>>());
        let designs: Vec<Decimal> = scope.lots().iter().filter_map(|lot| lot.design.value(&scope.rule.id)).collect();
        if designs.iter().any(|design| *design != designs[0]) {
            finding.raise(Status::Incomplete, t!("finding.pool_mixes"));
        }
        let standing = scope.standing();
        let unjudged = tests.iter().any(|test| test.point.counted && test.deviation_pct.is_none());
        if unjudged || (tests.is_empty() && standing.design.is_none()) {
            finding.raise(Status::Incomplete, no_design_value(&scope.rule.id));
        }
        if let Some(worst) = tests.iter().filter_map(|test| test.deviation_pct).map(|d| d.abs()).max() {
            finding.figure("worst_deviation_pct", round_clear_of_limits(worst, 4, standing.window.edges()).normalize());
            let worst = round_clear_of_limits(worst, 1, standing.window.edges());
            finding.notes.insert(0, t!("finding.worst_fibre", worst));
        }
        for test in tests {
            if !test.point.counted {
                finding.note(t!("finding.sentence", text = test.working));
            }
            finding.working.push(test.working);
            finding.points.push(test.point);
        }
        if finding.points_with(Status::Fail).next().is_some() {
            let binding = !self.tolerance_advises || standing.by_project || scope.project_level() > Some(Level::Advice);
            finding.raise(if binding { Status::Fail } else { Status::Warn }, Text::default());
        }
        Some(finding)
    }

    fn test<'a>(&self, scope: &RuleContext, records: &LotRecords, pair: &[&'a Measurement]) -> Test<'a> {
        let setting =
            |id| records.design.value(id).or_else(|| scope.registry.quantity(id)?.default).unwrap_or_default();
        let (density, litres) = (setting("fibre.density"), setting("fibre.cylinder"));
        // Everything is in hundredths of a gram in the cylinder, so that one division gives an exact deviation.
        let solid = density * litres;
        let weighed = |reading: &Measurement| reading.item != scope.rule.id.as_str();
        let mass = |reading: &&Measurement| {
            reading.number().unwrap_or_default() * if weighed(reading) { HUNDRED } else { solid }
        };
        let typed =
            pair.iter().map(|m| format!("{} {}", m.number().unwrap_or_default(), if weighed(m) { "g" } else { "%" }));
        let (typed, label) = (Text::list(typed), points::location(pair[0]));
        let line = |text: Text| Text::join([&label, &text], ": ", "：");
        let batch = pair[0].batch.as_deref();
        let point = Point::new(pair.iter().map(|m| m.record).collect(), label.clone(), "", Status::Incomplete);
        let not_counted = |why: Text| {
            let point = Point { shown: typed.clone(), counted: false, ..point.clone() };
            Test { point, batch, deviation_pct: None, working: line(why) }
        };
        let [a, b] = pair.iter().map(mass).collect::<Vec<_>>()[..] else {
            return not_counted(t!("finding.fibre_single", typed));
        };
        let apart = percent((a - b).abs() * Decimal::TWO, a + b).unwrap_or_default();
        let Some(volume) = (a + b).checked_div(solid * Decimal::TWO).filter(|_| apart < self.agree_within_pct) else {
            let apart = round_clear_of_limits(apart, 1, [self.agree_within_pct]);
            return not_counted(t!("finding.fibre_void", typed, apart));
        };
        let own_design = pair.iter().filter(|m| !weighed(m)).find_map(|m| m.design);
        let standing = scope.rule.standing(Facts { design: &records.design, grade: scope.grade }, own_design);
        let aimed = standing.design.map(|design| design * solid * Decimal::TWO);
        let deviation_pct = aimed.and_then(|aimed| percent(a + b - aimed, aimed));
        let status = deviation_pct.map_or(Status::Incomplete, |deviation| standing.judge(deviation));
        let volume = round(volume, 3);
        let mut working = match pair.iter().all(|m| weighed(m)) {
            true => t!(
                "finding.fibre_washed",
                typed,
                mean = brief((a + b) / Decimal::from(200), 3),
                density,
                litres,
                volume
            ),
            false => t!("finding.fibre_mean", typed, volume),
        };
        if let Some((design, deviation)) = standing.design.zip(deviation_pct) {
            let deviation = signed(round_clear_of_limits(deviation, 1, standing.window.edges()));
            working = t!("finding.fibre_deviation", working, deviation, design);
        }
        Test {
            point: Point { shown: Text::same(volume), status, ..point },
            batch,
            deviation_pct,
            working: line(working),
        }
    }
}
