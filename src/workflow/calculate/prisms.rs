//! What the two bending tests share: the prisms and their curves, and the statistics and class of a series.

use super::{
    figures::{self, Step, blank, shown, titled},
    inputs::{Inputs, ORIENTATION},
};
use crate::{
    analysis::{
        curve::{Curve, Point},
        orientation::USUAL_GLOBAL,
        series::{self, Class, LEAST_SPECIMENS, Statistics},
    },
    error::{Error, Result},
    intake::{
        Input,
        curve::{self, Displacement, Options},
    },
    model::{Text, sha256},
    report::calculation::{Part, Sheet, Stroke, Table, Trace},
};
use serde_json::{Map, Value, json};
use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

const ENDINGS: [&str; 7] = [".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xls", ".ods"];

/// What the user says of a series, in the units of the options.
pub struct Series {
    pub files: Vec<PathBuf>,
    pub reading: Options,
    pub width: f64,
    pub depth: f64,
    pub span: Option<f64>,
    pub k_global: Option<f64>,
}

pub(super) struct Size {
    pub width: f64,
    pub depth: f64,
    pub span: f64,
    pub k_global: f64,
}

pub(super) struct Specimen {
    /// Its file, and its sheet if it has one.
    pub name: Text,
    pub curve: Curve,
    pub displacement: Displacement,
    columns: Text,
    hash: String,
    warnings: Vec<Text>,
}

impl Specimen {
    pub fn says(&self, what: Text) -> Text {
        Text::join([&self.name, &what], ": ", "：")
    }

    /// The readings from `origin` on, as far as `end` past it.
    pub fn readings(&self, origin: f64, end: f64) -> Trace {
        let moved = self.curve.readings.iter().map(|(x, load)| (x - origin, *load));
        let kept: Vec<Point> = moved.filter(|point| (0.0..=end).contains(&point.0)).collect();
        figures::trace(t!("analysis.readings"), Stroke::Faint, ["_mm", "_kn"], &kept)
    }
}

/// The file itself, or a folder's exports in order of name: the shell of Windows expands no `*.csv`.
fn exports(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = path.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<PathBuf> = entries.map_err(|error| Error::reading(path, &error))?;
    files.retain(|file| {
        let name = file.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        !name.starts_with(['.', '~']) && ENDINGS.iter().any(|ending| name.ends_with(ending))
    });
    files.sort_by_key(|file| (file.as_os_str().len(), file.clone()));
    if files.is_empty() {
        return Err(t!("analysis.empty_folder", path = path.display(), endings = Text::list(ENDINGS)).into());
    }
    Ok(files)
}

impl Series {
    pub(super) fn size(&self, inputs: &mut Inputs) -> Size {
        let width = inputs.given("--width-mm", t!("analysis.prism_width"), self.width, 20.0..=500.0);
        let depth = inputs.given("--depth-mm", t!("analysis.prism_depth"), self.depth, 20.0..=500.0);
        let span = inputs.or("--span-mm", t!("analysis.span"), self.span, (3e3 * depth).round() / 1e3, 40.0..=3000.0);
        inputs.require(span >= 2.0 * depth, "--span-mm", t!("analysis.short_prism"));
        let k_global = inputs.or("--k-global", t!("analysis.k_global"), self.k_global, USUAL_GLOBAL, ORIENTATION);
        Size { width, depth, span, k_global }
    }

    pub(super) fn specimens(&self) -> Result<Vec<Specimen>> {
        let mut specimens: Vec<Specimen> = Vec::new();
        for path in self.files.iter().map(|path| exports(path)).collect::<Result<Vec<_>>>()?.concat() {
            let input = Arc::new(Input::at(&path)?);
            let exports = curve::read(&input, &self.reading)?;
            let hash = sha256(&input.start(input.size).map_err(|error| input.failed(&error))?);
            for export in exports {
                let name = export.place.text();
                let refuse = |why| Error::from(Text::join([&name, &why], ": ", "："));
                let curve = Curve::new(&export.readings).map_err(refuse)?;
                // One curve counted twice would narrow the scatter, and so raise the characteristic value.
                if let Some(same) = specimens.iter().find(|other| other.curve.readings == curve.readings) {
                    return Err(refuse(t!("analysis.same_curve", other = same.name)));
                }
                let (displacement, columns, mut warnings) = (export.displacement, export.columns, export.warnings);
                warnings.extend((curve.unloading > 0).then(|| t!("analysis.unloading", count = curve.unloading)));
                specimens.push(Specimen { name, curve, displacement, columns, hash: hash.clone(), warnings });
            }
        }
        Ok(specimens)
    }
}

impl Size {
    /// Where the prism is not the standard's (A.1.1).
    pub fn warnings(&self) -> Vec<Text> {
        let fits = (70.0..=200.0).contains(&self.depth) && (0.5..=1.5).contains(&(self.width / self.depth));
        let is_spanned = (self.span / self.depth - 3.0).abs() <= 0.15;
        (!(fits && is_spanned)).then(|| t!("analysis.odd_prism")).into_iter().collect()
    }
}

/// The specimens, each with its working; all have the same steps.
pub(super) struct Worked<'a> {
    pub specimens: &'a [Specimen],
    pub steps: Vec<Vec<Step>>,
}

impl Worked<'_> {
    fn steps_of(&self, key: &str) -> impl Iterator<Item = &Step> {
        self.steps.iter().flatten().filter(move |step| step.key == key)
    }

    pub fn statistics(&self, key: &str) -> Statistics {
        Statistics::of(&self.steps_of(key).map(|step| step.value).collect::<Vec<_>>())
    }

    /// The table of these figures' statistics, the list of files and the working. Returns the same as JSON, with
    /// whatever `more` has for each specimen.
    pub fn set_out(
        &self,
        sheet: &mut Sheet,
        keys: &[&str],
        more: impl Fn(usize) -> Map<String, Value>,
    ) -> Map<String, Value> {
        let count = self.specimens.len();
        let (mut rows, mut series) = (Vec::new(), Map::new());
        for step in keys.iter().filter_map(|key| self.steps_of(key).next()) {
            let (key, Statistics { mean, deviation, characteristic }) = (step.key, self.statistics(step.key));
            let all = [Some(mean), deviation, characteristic];
            let cells = all.map(|value| value.map_or_else(blank, |value| shown(key, value)));
            rows.push([titled(&step.name, key)].into_iter().chain(cells).collect());
            let [mean, deviation, characteristic] = all.map(|value| value.map(|value| figures::number(key, value)));
            series
                .insert(key.into(), json!({ "mean": mean, "deviation": deviation, "characteristic": characteristic }));
        }
        let titles = [t!("analysis.mean"), t!("analysis.deviation"), t!("analysis.characteristic")];
        let columns = [(3.0, t!("analysis.quantity"))].into_iter().chain(titles.map(|title| (1.0, title))).collect();
        sheet.results.push(Table { heading: t!("analysis.series", count), columns, rows });
        if count >= LEAST_SPECIMENS {
            sheet.notes.push(t!("analysis.note_fractile", factor = shown("", series::fractile_factor(count))));
        }
        sheet
            .warnings
            .extend(self.specimens.iter().flat_map(|one| one.warnings.iter().map(|what| one.says(what.clone()))));
        sheet.working.push(Part::Table(self.files()));
        let cases: Vec<_> =
            self.steps.iter().zip(1_usize..).map(|(steps, nth)| (Text::same(nth), steps.as_slice())).collect();
        sheet
            .working
            .extend(cases.chunks(6).map(|cases| Part::Table(figures::working(t!("analysis.by_specimen"), cases))));
        let specimen = |(at, one): (usize, &Specimen)| {
            let about =
                [("file".to_owned(), one.name.en.clone().into()), ("sha256".to_owned(), one.hash.clone().into())];
            Value::Object(about.into_iter().chain(figures::object(&self.steps[at])).chain(more(at)).collect())
        };
        let specimens = self.specimens.iter().enumerate().map(specimen).collect();
        Map::from_iter([("specimens".to_owned(), specimens), ("series".to_owned(), series.into())])
    }

    fn files(&self) -> Table {
        let row = |(one, nth): (&Specimen, usize)| {
            let (count, hash) = (Text::same(one.curve.readings.len()), Text::same(format!("{}…", &one.hash[..16])));
            vec![Text::same(nth), one.name.clone(), one.columns.clone(), count, hash]
        };
        let columns = vec![
            (1.3, t!("analysis.specimen")),
            (5.0, t!("analysis.file")),
            (4.5, t!("analysis.columns")),
            (1.3, t!("analysis.readings")),
            (2.5, Text::same("SHA-256")),
        ];
        Table { heading: t!("analysis.curves"), columns, rows: self.specimens.iter().zip(1..).map(row).collect() }
    }
}

/// Table 4: concludes the sheet, and shows both comparisons. The elastic limit comes with its symbol.
pub(super) fn classify(
    sheet: &mut Sheet,
    count: usize,
    strength: Statistics,
    (symbol, limit): (&str, Statistics),
    k: f64,
) -> Option<Class> {
    let class = series::class(strength, limit, k);
    sheet.conclusion = match class {
        Some(Class::T1) => t!("analysis.class_t1"),
        Some(Class::T2) => t!("analysis.class_t2"),
        Some(Class::T3) => t!("analysis.class_t3"),
        None if count < LEAST_SPECIMENS => t!("analysis.few_specimens", count, least = LEAST_SPECIMENS),
        None if strength.characteristic.is_some() && limit.deviation.is_none() => t!("analysis.no_limit_fractile"),
        None => t!("analysis.great_scatter"),
    };
    if let Some(fractiles) = strength.characteristic.zip(limit.characteristic) {
        let row = |name, (strength, limit): (f64, f64)| {
            let reaches = if series::hardens(strength, limit, k) { t!("analysis.yes") } else { t!("analysis.no") };
            vec![name, shown("", strength), shown("", strength / k), shown("", limit), reaches]
        };
        let titles = [
            "",
            "f_tf (MPa)",
            "f_tf / K_global (MPa)",
            &format!("{symbol} (MPa)"),
            &format!("f_tf / K_global ≥ {symbol}"),
        ];
        sheet.results.push(Table {
            heading: t!("analysis.classing", k = k.to_string()),
            columns: titles.map(|title| (1.0, Text::same(title))).into(),
            rows: vec![
                row(t!("analysis.mean"), (strength.mean, limit.mean)),
                row(t!("analysis.characteristic"), fractiles),
            ],
        });
    }
    class
}

/// Each specimen's law faintly, and their mean.
pub(super) fn laws<'a>(keys: [&str; 2], each: impl Iterator<Item = &'a Vec<Point>>, mean: &[Point]) -> Vec<Trace> {
    let named = |at| if at == 0 { t!("analysis.specimen") } else { Text::default() };
    let faint = each.enumerate().map(|(at, law)| figures::trace(named(at), Stroke::Faint, keys, law));
    faint.chain([figures::trace(t!("analysis.mean"), Stroke::Result(0), keys, mean)]).collect()
}
