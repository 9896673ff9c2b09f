//! A described section's capacities against its demands, with the design's strength beside the one measured.

use super::{
    Calculation, deck,
    description::{self, Fields},
    figures::{self, Step, blank, with_unit},
    girder,
    inputs::Inputs,
    method::{Method, Source, Worked},
    papers,
    strength::{self, AsBuilt},
};
use crate::{
    analysis::grade::{GRADES, Grade, Shares},
    error::Result,
    intake::Input,
    model::{LotId, Text, text::match_key},
    report::calculation::{Part, Plot, Sheet, Stroke, Table, Trace},
    workflow::snapshot::Snapshot,
};
use serde_json::{Map, Value, json};

/// From the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum CapacityOutcome {
    Sufficient,
    NoDemand,
    OutsideRange,
    Insufficient,
}

impl CapacityOutcome {
    fn id(self) -> &'static str {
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

struct Described {
    title: Option<String>,
    grade: Option<Grade>,
    as_built: Option<AsBuilt>,
    methods: Vec<Method>,
}

fn described(fields: &mut Fields, has_lot: bool) -> Described {
    let title = fields.text("title").map(str::to_owned);
    let grade = fields
        .text("grade")
        .and_then(|named| GRADES.into_iter().find(|grade| match_key(grade.name) == match_key(named)));
    let families = [(false, ["bending", "shear"].as_slice()), (true, &["sagging", "hogging", "stud"])];
    let wanted = families.map(|(is_deck, keys)| keys.iter().any(|key| fields.has(key)).then_some(is_deck));
    let fitting = |grade: &Grade| wanted.iter().flatten().all(|is_deck| *is_deck == grade.is_deck);
    let needs_one = has_lot || fields.has("grade") || fields.has("measured") || wanted != [None, None];
    if wanted.iter().all(Option::is_some) {
        fields.object("grade", t!("analysis.girder_and_deck"));
    } else if needs_one && !grade.as_ref().is_some_and(fitting) {
        let names = GRADES.iter().filter(|grade| fitting(grade)).map(|grade| format!("\"{}\"", grade.name));
        fields.object("grade", t!("analysis.not_one_of", words = Text::list(names)));
    }
    let (of, importance) =
        (grade.unwrap_or(GRADES[0]), fields.or("importance", t!("analysis.importance"), 1.1, 1.0..=1.5));
    let as_built = fields.table("measured", |measured| strength::stated(measured, of));
    fields.require(!(has_lot && as_built.is_some()), "measured", t!("analysis.one_of_two", other = "--lot"));
    let mut methods = Vec::new();
    methods.extend(fields.table("bending", |table| girder::bending(table, of, importance)));
    methods.extend(fields.table("shear", |table| girder::shear(table, of, importance)));
    methods.extend(fields.table("sagging", |table| deck::moment(table, of, importance, true)));
    methods.extend(fields.table("hogging", |table| deck::moment(table, of, importance, false)));
    methods.extend(fields.table("stud", |table| deck::stud(table, of, importance)).into_iter().flatten());
    methods.extend(fields.table("cracking", papers::cracking).into_iter().flatten());
    methods.extend(fields.table("ultimate", |table| papers::ultimate(table, importance)));
    methods.extend(fields.table("stirrups", |table| papers::stirrups(table, importance)));
    Described { title, grade, as_built, methods }
}

/// One method, worked for the design and then, if there is one, for the measured strength.
struct Check<'a> {
    method: &'a Method,
    cases: Vec<Worked>,
}

const CASES: [&str; 2] = ["design", "as_built"];

fn case_names() -> [Text; 2] {
    [t!("analysis.design"), t!("analysis.as_built")]
}

impl Check<'_> {
    fn ratio(&self, case: &Worked) -> Option<f64> {
        self.method.demand.map(|demand| demand / case.capacity)
    }

    fn standing(&self, case: &Worked) -> CapacityOutcome {
        match self.ratio(case) {
            Some(ratio) if ratio > 1.0 => CapacityOutcome::Insufficient,
            _ if !case.outside.is_empty() => CapacityOutcome::OutsideRange,
            Some(_) => CapacityOutcome::Sufficient,
            None => CapacityOutcome::NoDemand,
        }
    }

    /// As built, where that is known.
    fn last_standing(&self) -> CapacityOutcome {
        self.cases.last().map_or(CapacityOutcome::NoDemand, |case| self.standing(case))
    }

    fn name(&self) -> Text {
        let name = &self.method.name;
        if self.method.source.is_research() { t!("analysis.as_research", name) } else { name.clone() }
    }

    fn rows(&self) -> impl Iterator<Item = Vec<Text>> {
        let key = self.method.capacity;
        self.cases.iter().zip(case_names()).map(move |(case, name)| {
            // Rounded up, so that no shortfall is shown as 1.000.
            let ratio = self.ratio(case).map(|ratio| Text::same(format!("{:.3}", (ratio * 1e3).ceil() / 1e3)));
            let demand = self.method.demand.map_or_else(blank, |demand| with_unit(key, demand));
            let capacity = with_unit(key, case.capacity);
            vec![self.name(), name, capacity, demand, ratio.unwrap_or_else(blank), self.standing(case).name()]
        })
    }

    fn json(&self) -> Value {
        let (method, key) = (self.method, self.method.capacity);
        let mut json =
            json!({ "id": method.id, "source": method.source.name().en, "research": method.source.is_research() });
        json[key.replace("capacity", "demand")] = method.demand.map(|demand| figures::number(key, demand)).into();
        for (case, name) in self.cases.iter().zip(CASES) {
            json[name] = json!({
                key: figures::number(key, case.capacity),
                "ratio": self.ratio(case),
                "outcome": self.standing(case).id(),
                "figures": figures::object(&case.steps),
            });
        }
        json
    }

    /// Each once, and with its case if it is not true of all.
    fn warnings(&self) -> Vec<Text> {
        let of = |case: &Worked| [case.outside.as_slice(), &case.warnings].concat();
        let mut said = Vec::new();
        for (case, name) in self.cases.iter().zip(case_names()) {
            for warning in of(case) {
                let is_common = self.cases.iter().all(|case| of(case).contains(&warning));
                let about =
                    Text::join([&self.method.name].into_iter().chain((!is_common).then_some(&name)), ", ", "，");
                add(&mut said, Text::join([about, warning], ": ", "："));
            }
        }
        said
    }
}

fn add(list: &mut Vec<Text>, text: Text) {
    if !list.contains(&text) {
        list.push(text);
    }
}

fn working<'a>(heading: Text, cases: impl IntoIterator<Item = &'a Vec<Step>>) -> Table {
    figures::working(heading, &case_names().into_iter().zip(cases.into_iter().map(Vec::as_slice)).collect::<Vec<_>>())
}

/// How each ratio grows as the concrete falls short in compression and tension alike.
fn sensitivity(checks: &[Check]) -> Option<Part> {
    let curve = |(nth, check): (usize, &Check)| {
        let ratio = |percent: u32| {
            let share = f64::from(percent) / 100.0;
            let worked =
                (check.method.work)(Shares { compression: share, tension: share, modulus: share.sqrt() }).ok()?;
            Some((f64::from(percent), check.ratio(&worked).filter(|ratio| ratio.is_finite())?))
        };
        Trace { name: check.name(), stroke: Stroke::Result(nth), points: (60..=100).filter_map(ratio).collect() }
    };
    let mut traces: Vec<Trace> =
        checks.iter().filter(|check| check.method.demand.is_some()).enumerate().map(curve).collect();
    traces.first()?;
    traces.push(Trace {
        name: t!("analysis.at_capacity"),
        stroke: Stroke::Guide,
        points: vec![(60.0, 1.0), (100.0, 1.0)],
    });
    let plot = Plot { across: t!("analysis.strength_share"), up: t!("analysis.ratio"), traces };
    Some(Part::Plots(t!("analysis.sensitivity"), vec![plot]))
}

fn conclusion(checks: &[Check], worst: CapacityOutcome, is_built: bool) -> Text {
    let strength = if is_built { t!("analysis.with_measured") } else { t!("analysis.with_design") };
    let named = Text::list(checks.iter().filter(|check| check.last_standing() == worst).map(Check::name));
    match worst {
        CapacityOutcome::Sufficient => t!("analysis.all_sufficient", strength, named),
        CapacityOutcome::NoDemand => t!("analysis.some_without_demand", named),
        CapacityOutcome::OutsideRange => t!("analysis.some_outside", strength, named),
        CapacityOutcome::Insufficient => t!("analysis.some_insufficient", strength, named),
    }
}

fn check<'a>(method: &'a Method, built: Option<Shares>, below: Option<&Text>) -> Result<Check<'a>, Text> {
    let mut cases = [Shares::DESIGN].into_iter().chain(built).map(&method.work).collect::<Result<Vec<_>, _>>()?;
    if !cases.iter().all(|case| case.capacity.is_finite() && case.capacity > 0.0) {
        return Err(t!("analysis.no_capacity"));
    }
    cases.iter_mut().skip(1).for_each(|case| case.outside.extend(below.cloned()));
    Ok(Check { method, cases })
}

/// `lot` is the record, and the lot in it whose strength is to be used.
pub fn section(input: &Input, lot: Option<(&Snapshot, &str)>) -> Result<Calculation> {
    let ((table, hash), mut inputs) = (description::parse(input)?, Inputs::default());
    let Described { title, grade, mut as_built, methods } =
        description::read(&table, String::new(), &mut inputs, |fields| described(fields, lot.is_some()));
    let inputs = inputs.finish(Some(&input.shown))?;
    if methods.is_empty() {
        return Err(t!("analysis.not_a_description", file = input.shown).into());
    }
    if let Some(((snapshot, lot), grade)) = lot.zip(grade) {
        as_built = Some(strength::of_lot(snapshot, lot, grade)?);
    }
    let built = as_built.as_ref().zip(grade);
    let shares = built.map(|(built, grade)| grade.shares(built.measured));
    let below = built.filter(|(built, grade)| built.measured.cube < grade.least_cube());
    let below = below.map(|(_, grade)| t!("analysis.below_grades", least = grade.least_cube().to_string()));
    let checks = methods.iter().map(|method| {
        let below = below.as_ref().filter(|_| !method.source.is_research());
        let placed = |why| Text::join([Text::same(format!("{}, [{}]", input.shown, method.id)), why], ": ", "：");
        check(method, shares, below).map_err(placed)
    });
    let checks = checks.collect::<Result<Vec<_>, _>>()?;
    let worst = checks.iter().map(Check::last_standing).max().unwrap_or(CapacityOutcome::NoDemand);

    let lot = as_built.as_ref().and_then(|built| built.lot.clone());
    let mut json = Map::new();
    json.insert("grade".into(), grade.map(|grade| grade.name).into());
    json.insert("lot".into(), lot.as_deref().into());
    json.insert("measured".into(), built.map(|(built, grade)| figures::object(&built.steps(grade)[1])).into());
    json.insert("outcome".into(), worst.id().into());
    json.insert("checks".into(), checks.iter().map(Check::json).collect());

    let facts = [
        (t!("analysis.member"), title),
        (t!("analysis.grade"), grade.map(|grade| grade.name.to_owned())),
        (t!("analysis.lot"), lot.as_ref().map(LotId::to_string)),
        (t!("analysis.file"), Some(format!("{} (SHA-256 {}…)", input.name, &hash[..16]))),
    ];
    let mut sheet = Sheet {
        title: t!("analysis.assess_title"),
        facts: facts.into_iter().filter_map(|(name, value)| Some((name, Text::same(value?)))).collect(),
        conclusion: conclusion(&checks, worst, built.is_some()),
        adverse: worst >= CapacityOutcome::OutsideRange,
        ..Sheet::default()
    };
    set_out(&mut sheet, &checks, built, inputs);
    Ok(Calculation { id: "assessment", sheet, json, lot })
}

fn set_out(sheet: &mut Sheet, checks: &[Check], built: Option<(&AsBuilt, Grade)>, inputs: Table) {
    let columns = vec![
        (6.0, t!("analysis.check")),
        (2.5, t!("analysis.strength")),
        (3.0, t!("analysis.capacity")),
        (3.0, t!("analysis.demand")),
        (3.0, t!("analysis.ratio")),
        (4.0, t!("analysis.outcome")),
    ];
    sheet.results.push(Table {
        heading: t!("analysis.results"),
        columns,
        rows: checks.iter().flat_map(Check::rows).collect(),
    });
    let mut sources: Vec<Source> = checks.iter().map(|check| check.method.source).collect();
    sources.dedup();
    sheet.basis = Text::clauses(sources.iter().map(|source| source.name()));
    sheet.warnings.extend(sources.iter().any(|source| source.is_research()).then(|| t!("analysis.research")));
    sheet.warnings.extend(checks.iter().flat_map(Check::warnings));
    sheet.working.extend(sensitivity(checks));
    sheet.working.push(Part::Table(inputs));
    if let Some((built, grade)) = built {
        let (heading, steps) = (t!("analysis.strengths"), built.steps(grade));
        let row = |(design, built): (&Step, &Step)| {
            vec![design.name.clone(), with_unit(design.key, design.value), with_unit(built.key, built.value)]
        };
        let columns = [t!("analysis.quantity")].into_iter().chain(case_names()).map(|title| (1.0, title)).collect();
        let tested = steps[0].iter().zip(&steps[1]).filter(|(step, _)| !step.key.ends_with("_share"));
        sheet.results.push(Table { heading, columns, rows: tested.map(row).collect() });
        sheet.warnings.extend(built.warnings.iter().cloned());
        sheet.warnings.extend(built.measured.tension.is_none().then(|| t!("analysis.no_tension_test")));
        sheet.working.extend(built.groups.clone().map(Part::Table));
        sheet.working.push(Part::Table(working(t!("analysis.shares"), &steps)));
        sheet.notes.push(t!("analysis.note_strength"));
    }
    for check in checks {
        let heading = Text::join([&check.method.name, &check.method.source.name()], ": ", "：");
        sheet.working.push(Part::Table(working(heading, check.cases.iter().map(|case| &case.steps))));
        check.method.notes.iter().for_each(|note| add(&mut sheet.notes, note.clone()));
    }
}
