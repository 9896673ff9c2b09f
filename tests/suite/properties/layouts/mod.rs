//! A known log or ledger, written in random layouts, is read exactly or is refused with the cause.
//!
//! `LAYOUT_SEEDS=5000 cargo test --test suite layouts -- --nocapture` makes a long run, and prints the refusals.
//! `LAYOUT_FIRST` gives the seed to begin with.

mod file;
mod ledger;
mod log;

use crate::site::Site;
use file::{Case, Dice};
use std::collections::BTreeMap;

/// No more than one file in so many may be refused.
const RARE: usize = 12;
/// So many files go into one project, each under a lot of its own.
const FILES_TO_A_PROJECT: usize = 100;
/// The options that a refusal may ask for.
const QUESTIONS: [&str; 3] = ["--map", "--date-order", "--decimal"];

/// The exported columns of each ledger that are compared. The first parts the rows into series, under any names.
const COLUMNS: [(&str, &[&str]); 3] = [
    ("curing", &["sensor", "at", "temperature_c", "humidity_pct", "ambient_c"]),
    ("measurements", &["lot", "item", "location", "value"]),
    ("specimens", &["lot", "specimen", "load_kn"]),
];

/// By lot and ledger, the series that the project holds.
fn recorded(site: &Site) -> BTreeMap<(String, &'static str), Vec<Vec<String>>> {
    let mut all = BTreeMap::new();
    for (kind, columns) in COLUMNS {
        let mut series: BTreeMap<(String, String), Vec<String>> = BTreeMap::new();
        for row in exported(site, kind) {
            let cells: Vec<String> = columns[1..].iter().map(|column| plain(&row[*column])).collect();
            series.entry((row["lot"].clone(), row[columns[0]].clone())).or_default().push(cells.join("|"));
        }
        for ((lot, _), mut rows) in series {
            rows.sort();
            all.entry((lot, kind)).or_insert_with(Vec::new).push(rows);
        }
    }
    all.values_mut().for_each(|series| series.sort());
    all
}

fn exported(site: &Site, kind: &str) -> Vec<BTreeMap<String, String>> {
    let text = site.ok(&format!("export {kind}"));
    csv::Reader::from_reader(text.as_bytes()).into_deserialize().map(Result::unwrap).collect()
}

/// A number without its trailing zeros, and other text as it is.
fn plain(cell: &str) -> String {
    cell.parse::<f64>().map_or_else(|_| cell.to_owned(), |number| number.to_string())
}

/// Imports the file of each seed, and gives the number that were refused. What went wrong is added to `failures`.
fn refusals_among(seeds: &[u64], write: fn(&mut Dice, &str) -> Case, failures: &mut Vec<String>) -> usize {
    let site = Site::new();
    let lots: String = seeds.iter().map(|seed| format!("D{seed},deck,STC25\n")).collect();
    site.import(&[("lots.csv", &format!("lot,type,grade\n{lots}"))]);

    let mut imported = Vec::new();
    for &seed in seeds {
        let lot = format!("D{seed}");
        let case = write(&mut Dice::new(seed), &lot);
        site.write("file.csv", &case.file.bytes);
        let run = site.run(&format!("import file.csv {}", case.options));
        if run.code == 0 {
            // What is left of a first word is set aside as a remark, which it could as well be.
            let last_line = case.file.text.lines().last().unwrap_or_default();
            if case.file.is_cut && last_line.contains(char::is_numeric) && !run.out.contains("was cut off") {
                failures.push(format!("seed {seed} was cut in silence:\n{}\n{}", case.file.text, run.out));
            }
            imported.push((lot, case));
            continue;
        }
        println!("seed {seed} was refused: {}", run.err);
        let is_question = run.code == 2 && QUESTIONS.iter().any(|option| run.err.contains(option));
        if !is_question || !case.file.may_be_refused {
            failures.push(format!("seed {seed} was needlessly refused:\n{}\n{}", case.file.text, run.err));
        }
    }

    let mut all = recorded(&site);
    for (lot, case) in &imported {
        let found = all.remove(&(lot.clone(), case.kind)).unwrap_or_default();
        if found != case.expected {
            failures.push(format!("{lot} was misread:\n{}\n{found:?}\nand not\n{:?}", case.file.text, case.expected));
        }
    }
    assert!(all.is_empty(), "rows of refused files, or of another ledger: {all:?}");
    seeds.len() - imported.len()
}

fn try_layouts(usual_count: u64, write: fn(&mut Dice, &str) -> Case) {
    let setting = |name, usual| std::env::var(name).map_or(usual, |number| number.parse().unwrap());
    let count = setting("LAYOUT_SEEDS", usual_count);
    let seeds: Vec<u64> = (setting("LAYOUT_FIRST", 1)..).take(count as usize).collect();
    let mut failures = Vec::new();
    let refused: usize =
        seeds.chunks(FILES_TO_A_PROJECT).map(|seeds| refusals_among(seeds, write, &mut failures)).sum();
    println!("{refused} of {count} were refused");
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
    assert!(refused * RARE <= seeds.len(), "{refused} of {count} were refused");
}

#[test]
fn a_log_in_any_layout_is_read_exactly_or_refused() {
    try_layouts(60, log::write);
}

#[test]
fn a_log_parted_by_spaces_is_read_exactly_or_refused() {
    try_layouts(60, log::write_spaced);
}

#[test]
fn a_ledger_in_any_layout_is_read_exactly_or_refused() {
    try_layouts(30, ledger::write);
}
