//! Runs `tests/cases/*.toml`, whose README gives the format, and holds the cases to covering every rule.

use crate::site::{Site, check_in};
use chrono::{NaiveDate, TimeDelta};
use rust_decimal::Decimal;
use serde::Deserialize;
use serde_json::{Value, json};
use std::{collections::BTreeMap, fs, path::Path, sync::Mutex, thread};

/// The checks that are listed only when there is something to say.
const ONLY_OBJECT: &[&str] = &[
    "bridge.all_spans",
    "bridge.reach",
    "concrete.lab_value",
    "concrete.other_specimens",
    "concrete.pool",
    "cover.fibres",
    "curing.waited",
    "delivery.supply",
    "delivery.twin",
    "dosing.fibre_share",
    "hold.dated",
    "instrument.listed",
    "joint.reworked",
    "layer.holds_mesh",
    "layer.holds_studs",
    "layer.reworked",
    "lot.volume",
    "materials.cautions",
    "materials.dosed",
    "moist.elapsed",
    "pour.discarded",
    "pour.retaken",
    "pour.reworked",
    "records.agree",
    "records.own_design",
    "records.remeasured",
    "records.remedies",
    "records.spread",
    "records.unjudged",
    "span.bearings",
    "span.joints",
    "span.own_members",
    "span.reach",
    "span.young_grout",
    "stud.strengths",
    "tendon.any_over",
    "weather.logged",
];

const NEVER_FAIL: &[&str] =
    &["concrete.pool", "curing.coverage", "delivery.certificate", "prestress.method", "records.agree"];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(default, rename = "case")]
    cases: Vec<Case>,
    #[serde(default)]
    tolerances: Vec<Tolerances>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct Case {
    name: String,
    ledgers: BTreeMap<String, String>,
    logs: Vec<Log>,
    /// Commands to run after the import.
    then: Vec<String>,
    /// By subject, then by check or `verdict`.
    expect: BTreeMap<String, BTreeMap<String, Value>>,
    /// Words of the message, if the import must be refused.
    refused: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Log {
    lot: String,
    #[serde(default)]
    sensor: String,
    every_min: usize,
    corners: Vec<[Decimal; 2]>,
    humidity: Option<Decimal>,
    ambient: Option<Decimal>,
    #[serde(default)]
    silent: Vec<[Decimal; 2]>,
}

/// Plain limits on one sort of subject.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Tolerances {
    subject: BTreeMap<String, String>,
    /// Lots that the subject's members name.
    #[serde(default)]
    members: BTreeMap<String, String>,
    #[serde(default)]
    design: BTreeMap<String, String>,
    items: Vec<Tolerance>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Tolerance {
    id: String,
    level: String,
    needed: u64,
    #[serde(default)]
    out_of: String,
    inside: Vec<String>,
    outside: Vec<String>,
}

impl Log {
    fn rows(&self) -> String {
        let start = NaiveDate::from_ymd_opt(2026, 5, 6).unwrap().and_hms_opt(0, 0, 0).unwrap();
        let minute = |hour: Decimal| i64::try_from(hour * Decimal::from(60)).unwrap();
        let optional = |value: Option<Decimal>| value.map(|value| value.to_string()).unwrap_or_default();
        let minutes = (minute(self.corners[0][0])..=minute(self.corners.last().unwrap()[0])).step_by(self.every_min);
        let row = |now: i64| {
            let [[t0, c0], [t1, c1]] = self.corners.windows(2).find(|pair| now <= minute(pair[1][0])).unwrap()[..]
            else {
                unreachable!()
            };
            let celsius =
                (c0 + (c1 - c0) * Decimal::from(now - minute(t0)) / Decimal::from(minute(t1) - minute(t0))).round_dp(3);
            let at = start + TimeDelta::minutes(now);
            format!(
                "{},S{},{at},{celsius},{},{}\n",
                self.lot,
                self.sensor,
                optional(self.humidity),
                optional(self.ambient)
            )
        };
        minutes
            .filter(|now| !self.silent.iter().any(|[from, to]| minute(*from) < *now && *now < minute(*to)))
            .map(row)
            .collect()
    }
}

impl Tolerances {
    /// A subject for each value, with all its points at that value; and one that is a point short.
    fn case(&self) -> Case {
        let (kind, column) =
            if self.subject.contains_key("material") { ("deliveries", "delivery") } else { ("lots", "lot") };
        let mut case = Case { name: format!("tolerances of {:?}", self.subject), ..Case::default() };
        let mut subjects = format!("{column},{}\n", self.subject.keys().cloned().collect::<Vec<_>>().join(","));
        let mut readings = format!("{column},item,location,value,out_of\n");
        for item in &self.items {
            let (breach, points) = (if item.level == "advice" { "warn" } else { "fail" }, item.needed.max(1));
            let trials = item
                .inside
                .iter()
                .map(|value| (value, points, "pass"))
                .chain(item.outside.iter().map(|value| (value, points, breach)));
            let short = (&item.inside[0], points - 1, if item.needed > 0 { "incomplete" } else { "absent" });
            for (value, points, status) in trials.chain([short]) {
                let id = format!("{} at {value} x{points}", item.id);
                subjects += &format!("{id},{}\n", self.subject.values().cloned().collect::<Vec<_>>().join(","));
                readings
                    .extend((0..points).map(|point| format!("{id},{},P{point},{value},{}\n", item.id, item.out_of)));
                let wanted = if status == "absent" {
                    json!(status)
                } else {
                    json!({ "status": status, "level": item.level, "required": item.needed })
                };
                case.expect.insert(id, BTreeMap::from([(item.id.clone(), wanted)]));
            }
        }
        let design: String = self.design.iter().map(|(item, cells)| format!("*,{item},{cells}\n")).collect();
        let members: String = self.members.iter().map(|(lot, lot_type)| format!("{lot},{lot_type}\n")).collect();
        let ledgers = [
            (kind, subjects),
            ("measurements", readings),
            ("design", format!("lot,item,value,lower,upper\n{design}")),
            ("members", format!("lot,type\n{members}")),
        ];
        case.ledgers = ledgers.into_iter().map(|(name, text)| (name.to_owned(), text)).collect();
        case
    }
}

/// A check that a case has held to a status: its id, its clause, its subject's type and that status.
type Covered = [String; 4];

fn run(case: &Case, covered: &Mutex<Vec<Covered>>) -> Vec<String> {
    let site = Site::new();
    case.ledgers.iter().for_each(|(name, text)| site.write(&format!("in/{name}.csv"), text));
    if !case.logs.is_empty() {
        site.write(
            "in/logs.csv",
            format!(
                "lot,sensor,at,temperature_c,humidity_pct,ambient_c\n{}",
                case.logs.iter().map(Log::rows).collect::<String>()
            ),
        );
    }
    let import = site.run("import in");
    match &case.refused {
        Some(words) if import.code == 2 && import.err.contains(words) => return Vec::new(),
        None if import.code == 0 && !case.expect.is_empty() => {}
        _ => return vec![format!("import gave {}: {}", import.code, import.err)],
    }
    case.then.iter().for_each(|line| drop(site.ok(line)));
    let (results, mut faults) = (site.json("check"), Vec::new());
    for (subject, checks) in &case.expect {
        let result =
            results["results"].as_array().unwrap().iter().find(|result| result["id"] == **subject).expect(subject);
        for (id, wanted) in checks {
            let check = if id == "verdict" { &json!({ "status": result["verdict"] }) } else { check_in(result, id) };
            let fields = wanted
                .as_object()
                .cloned()
                .unwrap_or_else(|| [("status".to_owned(), wanted.clone())].into_iter().collect());
            for (field, wanted) in fields {
                let found = if check.is_null() {
                    &json!("absent")
                } else {
                    check.get(&field).unwrap_or(&check["figures"][&field])
                };
                if *found != wanted
                    && found.as_f64().zip(wanted.as_f64()).is_none_or(|(found, wanted)| (found - wanted).abs() > 0.0005)
                {
                    faults.push(format!("{subject}: {id} has {field} {found}, not {wanted}. {}", check["message"]));
                } else if field == "status" {
                    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
                    covered.lock().unwrap().push([
                        id.clone(),
                        text(&check["clause"]),
                        text(&result["type"]),
                        text(found),
                    ]);
                }
            }
        }
    }
    faults
}

#[test]
fn the_cases_hold_and_try_every_rule_on_both_sides() {
    let mut cases = Vec::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "toml") {
            let file: File =
                toml::from_str(&fs::read_to_string(&path).unwrap()).unwrap_or_else(|error| panic!("{path:?}: {error}"));
            cases.extend(file.tolerances.iter().map(Tolerances::case).chain(file.cases));
        }
    }
    let only = std::env::var("CASE").unwrap_or_default();
    let (queue, covered, faults) =
        (Mutex::new(cases.iter().filter(|case| case.name.contains(&only))), Mutex::default(), Mutex::new(Vec::new()));
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().unwrap().get() {
            scope.spawn(|| {
                for case in std::iter::from_fn(|| queue.lock().unwrap().next()) {
                    let found = run(case, &covered);
                    faults.lock().unwrap().extend(found.iter().map(|fault| format!("{}\n    {fault}", case.name)));
                }
            });
        }
    });
    let (covered, mut faults) = (covered.into_inner().unwrap(), faults.into_inner().unwrap());
    for rule in Site::bare().json("rules")["rules"].as_array().unwrap().iter().filter(|_| only.is_empty()) {
        let applies = |kind: &String| rule["applies_to"].as_array().unwrap().iter().any(|listed| listed == kind);
        let tried = |statuses: &[&str]| {
            let fits = |[id, clause, kind, status]: &Covered| {
                rule["id"] == *id
                    && (rule["clause"] == *clause || clause.is_empty())
                    && applies(kind)
                    && statuses.contains(&status.as_str())
            };
            covered.iter().any(fits)
        };

        let id = rule["id"].as_str().unwrap();
        let good: &[&str] = if ONLY_OBJECT.contains(&id) { &["absent"] } else { &["pass"] };
        let bad: &[&str] = if NEVER_FAIL.contains(&id) { &["incomplete"] } else { &["fail", "warn"] };
        let named = [&rule["name"]["en"], &rule["name"]["zh"], &rule["clause"]]
            .iter()
            .all(|text| text.as_str().is_some_and(|text| !text.is_empty()));
        let lacking =
            [(tried(good), "a case that passes"), (tried(bad), "a case that does not"), (named, "a clause or a name")];
        faults.extend(
            lacking
                .iter()
                .filter(|(has, _)| !has)
                .map(|(_, what)| format!("{id} ({}, {}) lacks {what}", rule["clause"], rule["applies_to"][0])),
        );
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}
