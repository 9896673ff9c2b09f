//! What the sheets of the two bending tests share: the specimens' working, their statistics and their class.

use super::{
    figures::{self, AxisKeys},
    steps::{self, WorkingStep},
};
use crate::{
    analysis::{
        input::prisms::TestedPrism,
        numeric::{
            Xy,
            series::{self, LEAST_SPECIMENS, SeriesStatistics, TensileClass},
        },
    },
    model::{Lang, Text},
    report::calculation::{CalculationSheet, PlotTrace, Stroke, Table, WorkingBlock},
};
use serde_json::{Map, Value, json};

/// Load against displacement.
pub const CURVE: AxisKeys = AxisKeys { across: "_mm", up: "_kn" };
const SPECIMENS_TO_A_TABLE: usize = 6;

/// The specimens, each with its working.
pub struct WorkedSeries<'a> {
    pub specimens: &'a [TestedPrism],
    /// All have the same steps.
    pub steps: Vec<Vec<WorkingStep>>,
    /// The keys of the steps whose statistics are given.
    pub summed_up: &'a [&'a str],
}

impl WorkedSeries<'_> {
    /// Adds the statistics, what was noticed in the files, the list of files and the working.
    pub fn set_out(&self, sheet: &mut CalculationSheet) {
        let count = self.specimens.len();
        sheet.results.push(self.statistics_table());
        if count >= LEAST_SPECIMENS {
            sheet.notes.push(t!("analysis.note_fractile", factor = figures::brief(series::fractile_factor(count))));
        }
        for specimen in self.specimens {
            sheet.warnings.extend(specimen.warnings.iter().map(|warning| specimen.says(warning)));
        }

        sheet.working.push(WorkingBlock::Table(self.files_table()));
        let cases: Vec<_> = (1_usize..).map(Text::same).zip(self.steps.iter().map(Vec::as_slice)).collect();
        for cases in cases.chunks(SPECIMENS_TO_A_TABLE) {
            sheet.working.push(WorkingBlock::Table(steps::side_by_side(t!("analysis.by_specimen"), cases)));
        }
    }

    /// `specimens` and `series`. Each specimen's object ends with what `laws` gives for its index.
    pub fn json(&self, laws: impl Fn(usize) -> Vec<(&'static str, Value)>) -> Map<String, Value> {
        let mut specimens = Vec::new();
        for (at, specimen) in self.specimens.iter().enumerate() {
            let mut object = Map::new();
            object.insert("file".into(), specimen.name.get(Lang::En).into());
            object.insert("sha256".into(), specimen.hash.as_str().into());
            object.extend(steps::json(&self.steps[at]));
            object.extend(laws(at).into_iter().map(|(key, law)| (key.to_owned(), law)));
            specimens.push(Value::Object(object));
        }

        let mut series = Map::new();
        for (step, statistics) in self.statistics() {
            let [mean, deviation, characteristic] =
                in_order(statistics).map(|value| value.map(|value| figures::number(step.key, value)));
            let object = json!({ "mean": mean, "deviation": deviation, "characteristic": characteristic });
            series.insert(step.key.into(), object);
        }
        Map::from_iter([("specimens".to_owned(), specimens.into()), ("series".to_owned(), series.into())])
    }

    /// Each step that is summed up, with its statistics over the specimens.
    fn statistics(&self) -> Vec<(&WorkingStep, SeriesStatistics)> {
        let mut all = Vec::new();
        for (at, step) in self.steps[0].iter().enumerate() {
            if self.summed_up.contains(&step.key) {
                all.push((step, SeriesStatistics::over(&self.steps, |steps| steps[at].value)));
            }
        }
        all.sort_by_key(|(step, _)| self.summed_up.iter().position(|key| *key == step.key));
        all
    }

    fn statistics_table(&self) -> Table {
        let mut rows = Vec::new();
        for (step, statistics) in self.statistics() {
            let cell = |value: Option<f64>| value.map_or_else(figures::blank, |value| figures::shown(step.key, value));
            let [mean, deviation, characteristic] = in_order(statistics).map(cell);
            rows.push(vec![step.title(), mean, deviation, characteristic]);
        }
        let columns = vec![
            (3.0, t!("analysis.quantity")),
            (1.0, t!("analysis.mean")),
            (1.0, t!("analysis.deviation")),
            (1.0, t!("analysis.characteristic")),
        ];
        Table { heading: t!("analysis.series", count = self.specimens.len()), columns, rows }
    }

    fn files_table(&self) -> Table {
        let mut rows = Vec::new();
        for (one, nth) in self.specimens.iter().zip(1_usize..) {
            let count = Text::same(one.curve.readings.len());
            let hash = Text::same(figures::short_hash(&one.hash));
            rows.push(vec![Text::same(nth), one.name.clone(), one.columns.clone(), count, hash]);
        }
        let columns = vec![
            (1.3, t!("analysis.specimen")),
            (5.0, t!("analysis.file")),
            (4.5, t!("analysis.columns")),
            (1.3, t!("analysis.readings")),
            (2.5, Text::same("SHA-256")),
        ];
        Table { heading: t!("analysis.curves"), columns, rows }
    }
}

fn in_order(statistics: SeriesStatistics) -> [Option<f64>; 3] {
    [Some(statistics.mean), statistics.deviation, statistics.characteristic]
}

/// The comparison of table 4: a series' post-cracking strength against its elastic limit.
pub struct Classing {
    /// How many specimens there are.
    pub count: usize,
    pub strength: SeriesStatistics,
    pub limit: SeriesStatistics,
    pub limit_symbol: &'static str,
    pub k_global: f64,
}

impl Classing {
    /// None unless both figures have a characteristic value.
    pub fn class(&self) -> Option<TensileClass> {
        TensileClass::of(self.strength, self.limit, self.k_global)
    }

    /// Concludes the sheet, and shows both comparisons where there are both.
    pub fn set_out(&self, sheet: &mut CalculationSheet) {
        sheet.conclusion = self.conclusion();
        sheet.results.extend(self.table());
    }

    fn conclusion(&self) -> Text {
        let lacks_only_limit = self.strength.characteristic.is_some() && self.limit.deviation.is_none();
        match self.class() {
            Some(TensileClass::T1) => t!("analysis.class_t1"),
            Some(TensileClass::T2) => t!("analysis.class_t2"),
            Some(TensileClass::T3) => t!("analysis.class_t3"),
            None if self.count < LEAST_SPECIMENS => {
                t!("analysis.few_specimens", count = self.count, least = LEAST_SPECIMENS)
            }
            None if lacks_only_limit => t!("analysis.no_limit_fractile"),
            None => t!("analysis.great_scatter"),
        }
    }

    fn table(&self) -> Option<Table> {
        let rows = vec![
            self.row(t!("analysis.mean"), self.strength.mean, self.limit.mean),
            self.row(t!("analysis.characteristic"), self.strength.characteristic?, self.limit.characteristic?),
        ];
        let limit = format!("{} (MPa)", self.limit_symbol);
        let test = format!("f_tf / K_global ≥ {}", self.limit_symbol);
        let titles = ["", "f_tf (MPa)", "f_tf / K_global (MPa)", &limit, &test];
        let heading = t!("analysis.classing", k = self.k_global.to_string());
        Some(Table { heading, columns: figures::even_columns(titles.map(Text::same)), rows })
    }

    fn row(&self, name: Text, strength: f64, limit: f64) -> Vec<Text> {
        let reaches =
            if series::hardens(strength, limit, self.k_global) { t!("analysis.yes") } else { t!("analysis.no") };
        let shown = |value| Text::same(figures::brief(value));
        vec![name, shown(strength), shown(strength / self.k_global), shown(limit), reaches]
    }
}

/// A specimen's readings from `origin` on, faintly.
pub fn readings(specimen: &TestedPrism, origin: f64) -> PlotTrace {
    let moved = specimen.curve.readings.iter().map(|(x, load)| (x - origin, *load));
    let kept: Vec<Xy> = moved.filter(|point| point.0 >= 0.0).collect();
    CURVE.trace(t!("analysis.readings"), Stroke::Faint, &kept)
}

/// Each specimen's law faintly, and their mean.
pub fn laws<'a>(axes: AxisKeys, each: impl Iterator<Item = &'a Vec<Xy>>, mean: &[Xy]) -> Vec<PlotTrace> {
    let mut traces = Vec::new();
    for law in each {
        // One line of the legend stands for them all.
        if traces.is_empty() {
            traces.push(axes.trace(t!("analysis.specimen"), Stroke::Faint, law));
        } else {
            traces.push(axes.unnamed_trace(Stroke::Faint, law));
        }
    }
    traces.push(axes.trace(t!("analysis.mean"), Stroke::Result(0), mean));
    traces
}
