//! A capacity against its demand: for the design's strength, and for the measured one if there is one.

use super::{
    figures,
    methods::{CapacityMethod, WorkedCapacity},
    steps::{self, WorkingStep},
};
use crate::{
    analysis::numeric::grade::Shares,
    model::{Lang, Text},
    report::calculation::{Plot, PlotTrace, Stroke, Table, WorkingBlock},
};
use serde_json::{Value, json};
use std::ops::RangeInclusive;

/// The cases as JSON names them.
const CASE_KEYS: [&str; 2] = ["design", "as_built"];
/// The strengths that the plot of sensitivity covers, in percent of the design's.
const PLOTTED_PCT: RangeInclusive<u32> = 60..=100;

pub fn case_names() -> [Text; 2] {
    [t!("analysis.design"), t!("analysis.as_built")]
}

/// A working with a column for the design, and one for the concrete as built if that is given.
pub fn working<'a>(heading: Text, cases: impl IntoIterator<Item = &'a Vec<WorkingStep>>) -> Table {
    let cases: Vec<_> = case_names().into_iter().zip(cases.into_iter().map(Vec::as_slice)).collect();
    steps::side_by_side(heading, &cases)
}

/// From the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum CapacityOutcome {
    Sufficient,
    NoDemand,
    OutsideRange,
    Insufficient,
}

impl CapacityOutcome {
    /// As JSON gives it.
    pub fn id(self) -> &'static str {
        match self {
            CapacityOutcome::Sufficient => "sufficient",
            CapacityOutcome::NoDemand => "no-demand",
            CapacityOutcome::OutsideRange => "outside-range",
            CapacityOutcome::Insufficient => "insufficient",
        }
    }

    fn name(self) -> Text {
        match self {
            CapacityOutcome::Sufficient => t!("analysis.sufficient"),
            CapacityOutcome::NoDemand => t!("analysis.no_demand"),
            CapacityOutcome::OutsideRange => t!("analysis.outside_range"),
            CapacityOutcome::Insufficient => t!("analysis.insufficient"),
        }
    }
}

/// One method, worked for each case.
pub struct CapacityCheck<'a> {
    pub method: &'a CapacityMethod,
    design: WorkedCapacity,
    /// None where no strength was measured.
    as_built: Option<WorkedCapacity>,
}

impl<'a> CapacityCheck<'a> {
    /// `built` is the concrete's shares, and `below_grades` why the standards do not hold for it, if they do not.
    pub fn work(method: &'a CapacityMethod, built: Option<Shares>, below_grades: Option<Text>) -> Result<Self, Text> {
        let design = (method.work)(Shares::DESIGN)?;
        let mut as_built = built.map(&method.work).transpose()?;
        if let Some(case) = &mut as_built
            && !method.authority.is_research()
        {
            case.outside.extend(below_grades);
        }

        let check = CapacityCheck { method, design, as_built };
        if !check.cases().all(|case| case.capacity.is_finite() && case.capacity > 0.0) {
            return Err(t!("analysis.no_capacity"));
        }
        Ok(check)
    }

    /// As built, where that is known.
    pub fn outcome(&self) -> CapacityOutcome {
        self.outcome_of(self.as_built.as_ref().unwrap_or(&self.design))
    }

    /// The method's name, marked if it is research.
    pub fn name(&self) -> Text {
        let name = &self.method.name;
        if self.method.authority.is_research() { t!("analysis.as_research", name) } else { name.clone() }
    }

    pub fn json(&self) -> Value {
        let CapacityMethod { id, authority, effect, demand, .. } = self.method;
        let source = authority.name();
        let mut json = json!({ "id": id, "source": source.get(Lang::En), "research": authority.is_research() });
        json[effect.demand_key] = demand.map(|demand| figures::number(effect.demand_key, demand)).into();
        for (case, key) in self.cases().zip(CASE_KEYS) {
            json[key][effect.capacity_key] = figures::number(effect.capacity_key, case.capacity);
            json[key]["ratio"] = self.ratio(case).into();
            json[key]["outcome"] = self.outcome_of(case).id().into();
            json[key]["figures"] = steps::json(&case.steps).into();
        }
        json
    }

    /// Each once, and with its case if it is not true of all.
    pub fn warnings(&self) -> Vec<Text> {
        let mut said = Vec::new();
        for (case, case_name) in self.cases().zip(case_names()) {
            for remark in case.remarks() {
                let is_common = self.cases().all(|case| case.remarks().any(|other| other == remark));
                let name = &self.method.name;
                let about = if is_common { name.clone() } else { Text::join([name, &case_name], ", ", "，") };
                let warning = Text::labelled(about, remark);
                if !said.contains(&warning) {
                    said.push(warning);
                }
            }
        }
        said
    }

    pub fn working(&self) -> Table {
        working(Text::labelled(&self.method.name, self.method.authority.name()), self.cases().map(|case| &case.steps))
    }

    fn cases(&self) -> impl Iterator<Item = &WorkedCapacity> {
        [&self.design].into_iter().chain(&self.as_built)
    }

    /// Demand over capacity. None if there is no demand.
    fn ratio(&self, case: &WorkedCapacity) -> Option<f64> {
        self.method.demand.map(|demand| demand / case.capacity)
    }

    fn outcome_of(&self, case: &WorkedCapacity) -> CapacityOutcome {
        match self.ratio(case) {
            Some(ratio) if ratio > 1.0 => CapacityOutcome::Insufficient,
            _ if !case.outside.is_empty() => CapacityOutcome::OutsideRange,
            Some(_) => CapacityOutcome::Sufficient,
            None => CapacityOutcome::NoDemand,
        }
    }

    fn row(&self, case: &WorkedCapacity, case_name: Text) -> Vec<Text> {
        let with_unit = |value| figures::with_unit(self.method.effect.capacity_key, value);
        let demand = self.method.demand.map_or_else(figures::blank, with_unit);
        // Rounded up, so that no shortfall is shown as 1.000.
        let rounded_up = |ratio: f64| Text::same(format!("{:.3}", (ratio * 1e3).ceil() / 1e3));
        let ratio = self.ratio(case).map_or_else(figures::blank, rounded_up);
        vec![self.name(), case_name, with_unit(case.capacity), demand, ratio, self.outcome_of(case).name()]
    }

    /// The ratio against the concrete's strength in percent, wherever the method gives one.
    fn ratios(&self) -> Vec<(f64, f64)> {
        let mut points = Vec::new();
        for percent in PLOTTED_PCT.map(f64::from) {
            if let Ok(case) = (self.method.work)(Shares::following_cubes(percent / 100.0))
                && let Some(ratio) = self.ratio(&case)
                && ratio.is_finite()
            {
                points.push((percent, ratio));
            }
        }
        points
    }
}

/// A row for each case of each check.
pub fn results(checks: &[CapacityCheck]) -> Table {
    let mut rows = Vec::new();
    for check in checks {
        rows.extend(check.cases().zip(case_names()).map(|(case, name)| check.row(case, name)));
    }
    let columns = vec![
        (6.0, t!("analysis.check")),
        (2.5, t!("analysis.strength")),
        (3.0, t!("analysis.capacity")),
        (3.0, t!("analysis.demand")),
        (3.0, t!("analysis.ratio")),
        (4.0, t!("analysis.outcome")),
    ];
    Table { heading: t!("analysis.results"), columns, rows }
}

/// How each ratio grows as the concrete falls short in compression and tension alike. None if nothing has a demand.
pub fn sensitivity(checks: &[CapacityCheck]) -> Option<WorkingBlock> {
    let mut traces = Vec::new();
    for (nth, check) in checks.iter().filter(|check| check.method.demand.is_some()).enumerate() {
        traces.push(PlotTrace { name: Some(check.name()), stroke: Stroke::Result(nth), points: check.ratios() });
    }
    if traces.is_empty() {
        return None;
    }

    let points = vec![(f64::from(*PLOTTED_PCT.start()), 1.0), (f64::from(*PLOTTED_PCT.end()), 1.0)];
    traces.push(PlotTrace { name: Some(t!("analysis.at_capacity")), stroke: Stroke::Guide, points });
    let plot = Plot { across: t!("analysis.strength_share"), up: t!("analysis.ratio"), traces };
    Some(WorkingBlock::Plots(t!("analysis.sensitivity"), vec![plot]))
}
