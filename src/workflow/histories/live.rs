//! A logger's random readings, judged on a log that is kept and on one that is read afresh. The two must agree.

use super::script::Dice;
use crate::{
    model::{Col, Lang, ledger::Kind},
    rules::{Assessment, outlook::Outlook},
    store::{Intent, Store},
    workflow::{
        record::{
            amend,
            log::{self, Answer, Cells},
        },
        setup::init::{self, NewProject},
        snapshot::KeptLogs,
    },
};
use chrono::{FixedOffset, NaiveDate, NaiveDateTime, TimeDelta};
use std::{fs, path::Path};
use tempfile::TempDir;

const SEEDS: u64 = 6;
const POSTS: usize = 60;
const LOT: &str = "L1";

fn cells(pairs: &[(Col, &str)]) -> Cells {
    pairs.iter().map(|(column, text)| (*column, (*text).to_owned())).collect()
}

fn write(store: &Store, kind: Kind, row: Cells) -> Vec<i64> {
    // A reading that contradicts an earlier one is refused, and changes nothing.
    log::write(store, &Intent::new("test", "inspector"), kind, vec![row]).map_or(Vec::new(), |new| new.records)
}

fn project(db: &Path, lot_type: &str) -> Store {
    let zone = FixedOffset::east_opt(8 * 3600).unwrap();
    let project = NewProject { name: "Test".to_owned(), zone, contractor: None, supervisor: None, contract: None };
    init::init(db, project, &Intent::new("test", "supervisor"), |_| Ok(())).unwrap();
    let store = Store::open(db).unwrap();
    for (kind, row) in [
        (Kind::Lots, cells(&[(Col::Lot, LOT), (Col::Type, lot_type)])),
        (Kind::Design, cells(&[(Col::Lot, LOT), (Col::Item, "curing.setpoint"), (Col::Value, "90")])),
        (Kind::Instruments, cells(&[(Col::Instrument, "LOG"), (Col::DueOn, "2026-05-07")])),
    ] {
        assert_eq!(write(&store, kind, row).len(), 1);
    }
    store
}

/// Two cures in quick succession, with every way in which a log can be untidy.
fn reading(dice: &mut Dice, post: usize, latest: &mut NaiveDateTime) -> Cells {
    *latest += TimeDelta::minutes([7, 15, 15, 25, 25, 40, 200][dice.below(7)]);
    let at = match dice.below(20) {
        0 => *latest - TimeDelta::minutes(93),
        1 => *latest + TimeDelta::hours(49 + dice.below(3) as i64),
        _ => *latest,
    };
    let celsius = [25, 60, 91, 91, 30, 85, 92, 28][post * 8 / POSTS] + dice.below(9) - 4;
    let mut row = cells(&[
        (Col::Lot, LOT),
        (Col::Sensor, ["T1", "T1", "T2"][dice.below(3)]),
        (Col::At, &at.format("%Y-%m-%d %H:%M").to_string()),
        (Col::TemperatureC, &celsius.to_string()),
        (Col::HumidityPct, &(94 + dice.below(6)).to_string()),
        (Col::Instrument, "LOG"),
    ]);
    if dice.below(3) == 0 {
        row.remove(3 + dice.below(3));
    }
    row
}

fn described((assessment, outlook): (Assessment, Outlook)) -> Vec<String> {
    let findings = assessment.findings.iter().filter(|finding| finding.taken > 0);
    let mut lines = Vec::from_iter(findings.map(|finding| format!("{finding:?}")));
    lines.push(format!("{:?}", assessment.timeline));
    lines.extend(outlook.lines().map(|line| line.get(Lang::En).to_owned()));
    lines
}

fn assert_agree(store: &Store, logs: &KeptLogs, when: &str) {
    let kept = Answer::look_ahead_keeping(store, LOT, logs).unwrap().unwrap();
    let afresh = Answer::look_ahead(store, LOT).unwrap().unwrap();
    assert_eq!(described(kept), described(afresh), "{when}");
}

#[test]
fn a_kept_log_gives_the_findings_of_one_read_afresh() {
    for seed in 0..SEEDS {
        let folder = TempDir::new().unwrap();
        let store = project(&folder.path().join("project.db"), ["deck", "girder"][seed as usize % 2]);
        let logs = KeptLogs::default();
        let mut dice = Dice::new(seed);
        let mut latest = NaiveDate::from_ymd_opt(2026, 5, 6).unwrap().and_hms_opt(8, 0, 0).unwrap();
        let mut records = Vec::new();
        for post in 0..POSTS {
            records.extend(write(&store, Kind::Curing, reading(&mut dice, post, &mut latest)));
            if dice.below(15) == 0 {
                let record = records.swap_remove(dice.below(records.len()));
                amend::void(&store, &Intent::new("test", "inspector").because(Some("a slip")).unwrap(), &[record])
                    .unwrap();
            }
            assert_agree(&store, &logs, &format!("seed {seed}, post {post}"));
        }
    }
}

#[test]
fn a_kept_log_is_forgotten_once_the_file_has_another_history() {
    let folder = TempDir::new().unwrap();
    let [first, second] = ["first.db", "second.db"].map(|name| folder.path().join(name));
    drop(project(&first, "deck"));
    fs::copy(&first, &second).unwrap();

    let logs = KeptLogs::default();
    for (db, readings) in [(first, ["20", "30"].as_slice()), (second, &["20", "70", "71"])] {
        let store = Store::open(&db).unwrap();
        for (hour, celsius) in (10..).zip(readings) {
            let at = format!("2026-05-06 {hour}:00");
            write(&store, Kind::Curing, cells(&[(Col::Lot, LOT), (Col::At, &at), (Col::TemperatureC, celsius)]));
        }
        assert_agree(&store, &logs, &db.display().to_string());
    }
}
