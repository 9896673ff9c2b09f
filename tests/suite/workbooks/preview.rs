//! A file is shown before it counts, and the project remembers what its doubtful columns were said to be.

use crate::site::{Site, mentions};
use serde_json::{Value, json};

/// A site with a log for each of four days, `1.csv` to `4.csv`, whose third column says nothing of itself.
fn site_with_logs() -> Site {
    let site = Site::with_deck();
    for day in 1..=4 {
        let rows = format!("2026-05-0{day} 10:00,91,86\n2026-05-0{day} 10:30,92,95\n");
        site.write(&format!("{day}.csv"), format!("Time,T1 (°C),Kanal X\n{rows}"));
    }
    site
}

/// The values of one day's readings, of every sensor.
fn readings(site: &Site, day: u8) -> Vec<Value> {
    site.column(&format!("SELECT temperature_c FROM curing_readings WHERE at LIKE '2026-05-0{day}%' ORDER BY record"))
}

fn choices(site: &Site) -> Vec<Value> {
    site.column("SELECT heading || '=' || read_as FROM current_column_choices ORDER BY record")
}

#[test]
fn a_dry_run_shows_the_first_rows_as_they_would_be_recorded() {
    let site = Site::with_deck();
    let rows: String = (1..=7).map(|point| format!("D1,栓钉高度,P{point},3.{point}\n")).collect();
    site.write("a.csv", format!("title\nlot,item,location,value (cm)\n{rows}"));
    let shown = site.ok("import a.csv --dry-run");
    mentions(&shown, &["The first rows", "stud.height", "P5"]);
    assert!(!shown.contains("P6"), "{shown}");

    let first = &site.json("import a.csv --dry-run")["files"][0]["first_rows"];
    assert_eq!(first["columns"], json!(["lot", "item", "location", "value"]));
    assert_eq!(first["rows"][0], json!({"row": 3, "cells": ["D1", "stud.height", "P1", "31"]}));
    assert_eq!(first["rows"].as_array().unwrap().len(), 5);
    assert!(site.exported("measurements", &["value"]).is_empty());
    assert!(site.json("import a.csv")["files"][0].get("first_rows").is_none());
}

#[test]
fn a_dry_run_draws_each_sensor_in_celsius_with_its_gap() {
    let site = Site::with_deck();
    let rows = ["10:00,32,194,97", "10:30,122,194,97", "11:00,212,194,97", "13:00,212,50,98"];
    let rows = rows.map(|row| format!("2026-05-08 {row}\n")).concat();
    site.write("log.csv", format!("Time,T1 (°F),T2 (°F),RH (%)\n{rows}"));

    // The four bars stand for 10:00, 11:00, 12:00 and 13:00, and each is the lowest of the readings nearest to it.
    let shown = site.ok("import log.csv --lot D1 --dry-run");
    mentions(&shown, &["T1: 0 to 100 °C, from 2026-05-08 10:00 to 2026-05-08 13:00. Readings: 4.\n  ▁▅·█", "██·▁"]);
    let result = site.json("import log.csv --lot D1 --dry-run");
    let curves = result["files"][0]["curves"].as_array().unwrap();
    assert_eq!(curves.iter().map(|curve| &curve["unit"]).collect::<Vec<_>>(), ["°C", "°C", "%"]);
    assert_eq!(curves[1]["points"][3], json!(["2026-05-08T13:00:00+08:00", 10.0]));
}

#[test]
fn a_choice_is_remembered_said_when_it_is_used_and_replaced() {
    let site = site_with_logs();
    site.refused("import 1.csv --lot D1", &["--map C=temperature_c"]);
    mentions(&site.ok("import 1.csv --lot D1 --map C=temperature_f --dry-run"), &["will remember"]);
    assert!(choices(&site).is_empty());

    mentions(&site.ok("import 1.csv --lot D1 --map C=temperature_f --user li"), &["remembers", "Temperature (°F)"]);
    let second = site.json("import 2.csv --lot D1");
    assert_eq!(second["files"][0]["columns"][2]["remembered"], true);
    mentions(&second["files"][0]["notices"].to_string(), &["remembered choice", "column C (Kanal X)", "li"]);
    assert_eq!(readings(&site, 2), ["91", "30", "92", "35"]);

    site.ok("import 3.csv --lot D1 --map \"Kanal X=temperature_c\"");
    site.ok("import 4.csv --lot D1");
    assert_eq!(readings(&site, 4), ["91", "86", "92", "95"]);
    assert_eq!(choices(&site), ["Kanal X=temperature_c"]);
    mentions(&site.ok("history"), &["Column choice", "Temperature (°F)\"; Corrected", "replaces record"]);
    mentions(&site.ok("import 4.csv --lot D1 --map C=temperature_c"), &["Nothing was new"]);
}

#[test]
fn a_choice_can_be_forgotten() {
    let site = site_with_logs();
    site.ok("import 1.csv --lot D1 --map C=ignore");
    site.refused("import 2.csv --lot D1 --forget-choices", &["--map C="]);
    assert_eq!(choices(&site), ["Kanal X=ignore"]);
    mentions(
        &site.ok("import 1.csv --lot D1 --map C=ignore --forget-choices"),
        &["has forgotten", "Recorded as entry"],
    );
    site.refused("import 2.csv --lot D1", &["--map C="]);
}

#[test]
fn a_choice_is_for_its_own_layout_and_never_hides_what_a_file_says() {
    let site = site_with_logs();
    site.ok("import 1.csv --lot D1 --map C:D=temperature_c --map B=ignore");
    assert_eq!(choices(&site), ["Kanal X=temperature_c"]);
    site.ok("import 2.csv --lot D1");
    assert_eq!(readings(&site, 2), ["91", "86", "92", "95"]);

    site.write("other.csv", "Time,T2 (°C),Kanal X\n2026-05-05 10:00,91,86\n");
    site.refused("import other.csv --lot D1", &["--map C="]);
    site.write("bare.csv", "D1,stud.height,P1,35\nD1,stud.height,P2,36\n");
    site.ok("import bare.csv --kind measurements --map A=lot --map B=item --map C=location --map D=value");
    assert_eq!(choices(&site).len(), 1);
}

#[test]
fn a_ledgers_unknown_headings_are_remembered_and_a_refusal_says_so() {
    let site = Site::with_deck();
    let ledger = |point: &str, value: &str| format!("Los,Merkmal,Stelle,Wert\nD1,stud.height,{point},{value}\n");
    site.write("a.csv", ledger("P1", "35"));
    site.ok("import a.csv --map Los=lot --map Merkmal=item --map Stelle=location --map Wert=value");
    site.write("b.csv", ledger("P2", "36"));
    site.ok("import b.csv");
    assert_eq!(site.exported("measurements", &["location", "value"]), ["P1 35", "P2 36"]);
    site.write("c.csv", ledger("P3", "37") + "D1,stud.height,P4,hoch\n");
    site.refused("import c.csv", &["hoch", "A remembered choice was used: column D (Wert)"]);
}

#[test]
fn a_choice_is_ended_by_voiding_the_record_that_its_notice_names() {
    let site = site_with_logs();
    site.ok("import 1.csv --lot D1 --map C=ignore");
    let record = &site.column("SELECT record FROM current_column_choices")[0];
    mentions(&site.ok("import 2.csv --lot D1 --dry-run"), &[&format!("void record {record} ")]);
    mentions(&site.ok(&format!("void {record} --reason wrong")), &["Kanal X"]);
    site.refused("import 2.csv --lot D1", &["--map C="]);
    site.ok("verify");
}
