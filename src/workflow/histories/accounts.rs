//! The invariant that nothing drops out: each reading and specimen in force counts toward a check, or is shown with
//! the reason why it does not.

use super::script::Dice;
use crate::{
    intake::{Input, Options},
    model::{Col, Purpose, Test, Word, ledger::Kind},
    rules::Registry,
    store::{Intent, Store},
    workflow::{
        record::import,
        setup::init::{self, NewProject},
        snapshot::Snapshot,
    },
};
use chrono::FixedOffset;
use std::collections::BTreeSet;
use tempfile::TempDir;

const LOTS: [(&str, &str); 4] =
    [("D1", "deck,STC25,"), ("G1", "girder,UC150,"), ("S1", "segment,UC150,"), ("A1", "span,,G1")];
const TIMES: [&str; 4] = ["", "2026-05-01", "2026-05-08 09:00", "2026-06-01 09:00"];

fn pick<'a, T>(dice: &mut Dice, choices: &'a [T]) -> &'a T {
    &choices[dice.below(choices.len())]
}

/// False if the ledger is refused, as one of an item that the lot cannot have is.
fn imports(store: &Store, ledger: String) -> bool {
    let inputs = vec![Input::held("ledger.csv", ledger.into_bytes())];
    import::files(store, &Intent::new("test", "inspector"), &[], inputs, &Options::default(), &|_, _| {}).is_ok()
}

/// A few readings of every item that will go in: at one place or several, dated or not, with a design value or not.
fn add_readings(store: &Store, dice: &mut Dice) {
    let registry = Registry::built_in();
    let items: BTreeSet<&String> = registry.rules.iter().flat_map(|rule| rule.reads()).collect();
    for item in items {
        let lots = LOTS.iter().filter(|(_, kind)| {
            let lot_type = Word::from_id(kind.split(',').next().unwrap()).unwrap();
            registry.bears_on(item, lot_type)
        });
        let lots: Vec<_> = lots.map(|(lot, _)| lot).collect();
        if lots.is_empty() {
            continue;
        }
        let lot = pick(dice, &lots);
        for value in ["yes", "1", "30", "600"] {
            let mut ledger = String::from("lot,item,location,value,measured_at\n");
            for _ in 0..=dice.below(3) {
                ledger += &format!("{lot},{item},{},{value},{}\n", pick(dice, &["", "P1", "P2"]), pick(dice, &TIMES));
            }
            if imports(store, ledger) {
                break;
            }
        }
    }
}

/// Groups of any test, purpose and size, some of them scattered or untested.
fn add_specimens(store: &Store, dice: &mut Dice) {
    for group in 0..40 {
        let lot = pick(dice, &LOTS[..3]).0;
        let test = pick(dice, Test::ALL).id();
        let purpose = pick(dice, Purpose::ALL).id();
        let tested = pick(dice, &TIMES[2..]);
        let mut ledger = String::from("lot,group,specimen,test,purpose,value,cast_at,tested_at\n");
        for specimen in 0..=dice.below(5) {
            let value = pick(dice, &["30", "31", "45"]);
            ledger += &format!("{lot},T{group},{specimen},{test},{purpose},{value},2026-05-01,{tested}\n");
        }
        imports(store, ledger);
    }
}

#[test]
fn every_record_in_force_counts_or_is_set_aside_with_a_reason() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("project.db");
    let zone = FixedOffset::east_opt(8 * 3600).unwrap();
    let project = NewProject { name: "Test".to_owned(), zone, contractor: None, supervisor: None, contract: None };
    init::init(&path, project, &Intent::new("test", "owner"), |_| Ok(())).unwrap();
    let store = Store::open(&path).unwrap();
    let lots: String = LOTS.iter().map(|(lot, kind)| format!("{lot},{kind}\n")).collect();
    assert!(imports(&store, format!("lot,type,grade,members\n{lots}")));
    let mut dice = Dice::new(1);
    add_readings(&store, &mut dice);
    add_specimens(&store, &mut dice);

    let mut counted_in_all = 0;
    let mut set_aside_in_all = 0;
    for (lot, _) in LOTS {
        let read = store.read(|reader| {
            let snapshot = Snapshot::new(reader)?;
            let mut rows = reader.rows(Kind::Measurements, &[(Col::Lot, Some(lot))])?;
            rows.extend(reader.rows(Kind::Specimens, &[(Col::Lot, Some(lot))])?);
            Ok((rows, snapshot.assess_lot(&snapshot.lot(lot)?)?))
        });
        let (rows, assessment) = read.unwrap();
        for stored in rows {
            let reasons = assessment.set_aside.iter().filter(|one| one.records.contains(&stored.record));
            let reasons = reasons.filter(|one| !one.why.en.is_empty() && !one.why.zh.is_empty()).count();
            let counts = usize::from(assessment.findings.iter().any(|finding| finding.counts_record(stored.record)));
            assert_eq!(counts + reasons, 1, "record {} of lot {lot}: {:?}", stored.record, stored.row);
            counted_in_all += counts;
            set_aside_in_all += reasons;
        }
    }
    assert!(counted_in_all > 100 && set_aside_in_all > 20, "{counted_in_all} count, {set_aside_in_all} do not");
}
