//! The acceptance of a pool's concrete, or of grout, from its group values.

use crate::{
    model::{
        Purpose, Test, Text,
        number::{self, round},
    },
    rules::{
        Finding, Point, Status,
        group::GroupValue,
        need::Taken,
        scope::RuleContext,
        term::{Facts, no_design_value},
    },
};
use rust_decimal::Decimal;
use serde::Deserialize;

/// The factors are on f: the rule's `limit.min`, or the design's value where that is greater.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Criterion {
    /// Every group reaches f.
    Each,
    /// The mean reaches `mean` × f and every group `min` × f.
    Mean { mean: Decimal, min: Decimal },
    /// The mean less `k` × S reaches f and every group `min` × f. A lone group must reach `single` × f.
    Scatter { k: Decimal, min: Decimal, single: Decimal },
    /// As `Mean` for few groups; from a band's count, the mean reaches f + `k` × S, with a floor on S.
    Banded { mean: Decimal, min: Decimal, least_deviation: Decimal, bands: Vec<Band> },
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Band {
    from: usize,
    k: Decimal,
    min: Decimal,
}

struct Statistics {
    n: usize,
    mean: Decimal,
    min: Decimal,
    deviation: Option<Decimal>,
}

pub fn judge(scope: &RuleContext, test: Test, criterion: &Criterion) -> Option<Finding> {
    let own = &scope.lot?.own.lot.id;
    let pooled = scope.rule.need.as_ref().is_none_or(|need| need.pooled);
    let cast = scope.groups.iter().filter(|g| g.group.test == test && g.group.purpose == Purpose::Acceptance);
    let cast: Vec<&GroupValue> = cast.filter(|valued| pooled || valued.group.lot == *own).collect();
    let valid: Vec<(&GroupValue, Decimal)> =
        cast.iter().filter_map(|valued| Some((*valued, valued.value_for(test, Purpose::Acceptance)?))).collect();
    let method = scope.registry.specimen(test);
    let mut finding = scope.finding();
    method.interpretations.iter().for_each(|id| finding.rely_on(id));
    let taken = valid.iter().map(|(valued, _)| Taken {
        batch: valued.group.batch.as_deref(),
        day: valued.group.cast_at().map(|at| at.date_naive()),
    });
    scope.count(&mut finding, &taken.collect::<Vec<_>>());
    for valued in &cast {
        let why = valued.set_aside().map(|why| t!("finding.group_not_counted", group = valued.group.id, why));
        finding.note(why.unwrap_or_default());
    }
    let values: Vec<Decimal> = valid.iter().map(|(_, value)| *value).collect();
    let target = target(scope).map_err(|missing| finding.raise(Status::Incomplete, missing)).ok();
    let least = target.map(|target| criterion.least_group(target, values.len()));
    finding.least_group = least;
    finding.points = (valid.iter())
        .map(|(valued, value)| {
            let status =
                least.map_or(Status::Incomplete, |least| if *value < least { Status::Fail } else { Status::Pass });
            Point::new(valued.group.records(), Text::same(&valued.group.id), value, status)
        })
        .collect();
    if let Some(target) = target {
        finding.limit = criterion.describe(target, values.len(), &method.unit);
    }
    finding.figure("n", values.len().into());
    let Some(statistics) = statistics(&mut finding, &values, method.places) else { return Some(finding) };
    if let Some((target, least)) = target.zip(least) {
        let f = target.f;
        compare(&mut finding, t!("finding.lowest_group"), statistics.min, least, true);
        let decided = !finding.is_short();
        criterion.judge_mean(&mut finding, &statistics, f, decided);
        if finding.status == Status::Fail && statistics.min >= least {
            // No one group is at fault: name those that pull the mean down.
            let weak = valid.iter().filter(|(_, value)| *value <= statistics.mean);
            finding.records.extend(weak.flat_map(|(valued, _)| valued.group.records()));
        }
    }
    Some(finding)
}

#[derive(Clone, Copy)]
struct Target {
    f: Decimal,
    /// The project's own floor under every group.
    floor: Option<Decimal>,
}

/// The strictest that any lot of the pool asks for, so that each of them shows the same result.
fn target(scope: &RuleContext) -> Result<Target, Text> {
    let id = &scope.rule.id;
    let of = |facts: Facts| {
        let standard = scope.rule.limit.min.as_ref().map(|term| term.value(facts)).transpose()?;
        let row = facts.design.get(id).cloned().unwrap_or_default();
        let f = standard.max(row.value).or(row.lower).ok_or_else(|| no_design_value(id))?;
        Ok(Target { f, floor: row.lower })
    };
    let others =
        scope.lots().iter().filter_map(|records| of(Facts { design: &records.design, grade: scope.grade }).ok());
    let own: Result<Target, Text> = of(scope.facts());
    Ok(others.fold(own?, |a, b| Target { f: a.f.max(b.f), floor: a.floor.max(b.floor) }))
}

fn statistics(finding: &mut Finding, values: &[Decimal], places: u32) -> Option<Statistics> {
    let (n, sum) = (values.len(), values.iter().sum::<Decimal>());
    let (mean, min) = (round(number::mean(values)?, places), *values.iter().min()?);
    let deviation = number::standard_deviation(values, 2);
    finding.figure("mean", mean);
    finding.figure("min", min);
    finding.group_mean = Some(mean);
    finding.typical = Some(mean.to_string());
    finding.working.push(t!("finding.working_mean", n, sum, mean));
    if let Some(deviation) = deviation {
        finding.figure("stdev", deviation);
        let squares = values.iter().map(|value| value * value).sum::<Decimal>() - sum * sum / Decimal::from(n);
        let squares = number::brief(squares, 4);
        finding
            .working
            .push(Text::same(format!("S = √(Σ(x − m)² ÷ (n − 1)) = √({squares} ÷ {}) = {deviation}", n - 1)));
    }
    Some(Statistics { n, mean, min, deviation })
}

/// Writes one comparison into the working and the message. A miss fails the check if `decided`.
fn compare(finding: &mut Finding, what: Text, value: Decimal, least: Decimal, decided: bool) {
    let sign = if value >= least { '≥' } else { '<' };
    let line = Text::join([what, Text::same(format!("= {value} {sign} {}", least.normalize()))], " ", " ");
    let outcome = match (value >= least, decided) {
        (true, _) => t!("finding.working_met", line),
        (false, true) => t!("finding.working_missed", line),
        (false, false) => t!("finding.working_open", line),
    };
    let status = if value < least && decided { Status::Fail } else { Status::Pass };
    finding.raise(status, t!("finding.sentence", text = outcome));
    finding.working.push(outcome);
}

impl Criterion {
    fn band(&self, n: usize) -> Option<&Band> {
        let Criterion::Banded { bands, .. } = self else { return None };
        bands.iter().rfind(|band| n >= band.from)
    }

    fn least_group(&self, target: Target, n: usize) -> Decimal {
        let factor = match self {
            Criterion::Each => Decimal::ONE,
            Criterion::Mean { min, .. } | Criterion::Scatter { min, .. } | Criterion::Banded { min, .. } => *min,
        };
        (self.band(n).map_or(factor, |band| band.min) * target.f).max(target.floor.unwrap_or_default()).normalize()
    }

    fn describe(&self, target: Target, n: usize, unit: &str) -> Text {
        let (f, least) = (target.f, self.least_group(target, n));
        let each = t!("limit.each_group", least, unit);
        let mean = match (self, self.band(n)) {
            (Criterion::Each, _) => Text::default(),
            (Criterion::Scatter { k, .. }, _) => t!("limit.mean_less", k, f),
            (_, Some(band)) => t!("limit.mean_less", k = band.k, f),
            (Criterion::Mean { mean, .. } | Criterion::Banded { mean, .. }, None) => {
                t!("limit.mean", least = (mean * f).normalize())
            }
        };
        Text::clauses([mean, each])
    }

    fn judge_mean(&self, finding: &mut Finding, statistics: &Statistics, f: Decimal, decided: bool) {
        let mean = statistics.mean;
        let less_scatter = |finding: &mut Finding, k: Decimal, s: Decimal| {
            let what = t!("finding.mean_less", k, mean, s);
            compare(finding, what, (mean - k * s).normalize(), f, decided);
        };
        match (self, self.band(statistics.n), statistics.deviation) {
            (Criterion::Each, ..) => {}
            (Criterion::Scatter { k, .. }, _, Some(s)) => less_scatter(finding, *k, s),
            (Criterion::Scatter { .. }, _, None) if !decided => {}
            (Criterion::Scatter { single, .. }, _, None) => {
                let enough = (single * f).normalize();
                if (f..enough).contains(&mean) {
                    let why = t!("finding.single_group", mean, f, enough);
                    finding.working.push(why.clone());
                    finding.missing = 1;
                    finding.raise(Status::Incomplete, why);
                } else {
                    compare(finding, t!("finding.only_group"), mean, if mean < f { f } else { enough }, true);
                }
            }
            (Criterion::Banded { least_deviation, .. }, Some(band), Some(s)) => {
                less_scatter(finding, band.k, s.max(*least_deviation));
            }
            (Criterion::Mean { mean: factor, .. } | Criterion::Banded { mean: factor, .. }, ..) => {
                compare(finding, t!("finding.mean"), mean, factor * f, decided);
            }
        }
    }
}

/// Groups for which the laboratory's figures are not the ones computed here.
pub fn lab_value(scope: &RuleContext) -> Option<Finding> {
    let differing = scope.groups.iter().filter(|valued| !valued.disagreements.is_empty()).map(|valued| Point {
        shown: Text::clauses(&valued.disagreements),
        ..Point::new(valued.group.records(), Text::same(&valued.group.id), "", Status::Fail)
    });
    let mut finding = scope.finding();
    finding.points = differing.collect();
    finding.taken = finding.points.len() as u64;
    finding.raise(Status::Fail, t!("finding.computed_stands"));
    (finding.taken > 0).then_some(finding)
}
