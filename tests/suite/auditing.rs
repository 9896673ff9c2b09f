//! The history, the past, queries and leads.

use crate::site::{Site, mentions, prints};
use chrono::{TimeDelta, Utc};

/// Half past the hour, so many hours ago. It is never midnight in the project's zone, which stands for a whole day.
fn ago(hours: i64) -> String {
    (Utc::now() - TimeDelta::hours(hours)).format("%Y-%m-%dT%H:30:00Z").to_string()
}

fn leads(site: &Site) -> Vec<String> {
    let all = site.json("audit");
    all["leads"]
        .as_array()
        .unwrap()
        .iter()
        .map(|lead| format!("{} {}", lead["subject"].as_str().unwrap(), lead["kind"].as_str().unwrap()))
        .collect()
}

#[test]
fn the_record_can_be_judged_and_printed_as_it_stood() {
    let site = Site::with_deck();
    let record = site.log("D1 stud.height 39 35");
    let then = site.ok("checkpoint");
    site.ok(&format!("--user clerk correct {record} --value 36 --reason slip"));
    site.ok("add lot D2 --type deck");
    let status = |as_of: &str| {
        crate::site::check_in(&site.json(&format!("check D1 --as-of {as_of}"))["results"][0], "stud.height")["status"]
            .clone()
    };
    assert_eq!([status("2"), status("3"), status("4"), status("2099-01-01")], ["incomplete", "fail", "pass", "pass"]);
    site.refused("check D2 --as-of 4", &["no lot"]);
    site.refused("check --as-of 6", &["1 to 5"]);
    site.refused("check --as-of 2001-01-01", &["1 to 5"]);
    site.ok("report D1 --as-of 3 -o then.pdf");
    prints(&site.pages("then.pdf").concat(), &["39*", then.trim()]);
    assert!(!site.pages("then.pdf").concat().contains("slip"));
    let count = |options: &str| site.json(&format!("history {options}"))["records"].as_array().unwrap().len();
    assert_eq!(
        ["--by clerk", "D2", "D1 --item stud", "--since 2099-01-01", "--until 2001-01-01"].map(count),
        [2, 1, 4, 0, 0]
    );
    site.refused("history D3", &["no lot"]);
}

#[test]
fn a_query_reads_the_views_and_can_do_nothing_else() {
    let site = Site::with_deck();
    site.log("D1 stud.height 36");
    site.log("D1 rebar.lap 300");
    assert_eq!(site.column("SELECT value - design FROM stud_welds"), [1]);
    assert_eq!(
        site.column("SELECT count(*) FROM rebar_checks UNION ALL SELECT count(*) FROM tolerance_measurements"),
        [1, 2]
    );
    for sql in [
        "DELETE FROM lots",
        "DROP TRIGGER lots_no_delete",
        "ATTACH 'other.db' AS other",
        "PRAGMA user_version = 9",
        "VACUUM INTO 'other.db'",
        "SELECT 1; SELECT 2",
        "CREATE TEMP TABLE t (x)",
    ] {
        site.refused(&format!("query \"{sql}\""), &["one SELECT"]);
    }
    assert!(!site.path("other.db").exists());
    site.refused(
        "query \"WITH RECURSIVE n(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM n) SELECT max(x) FROM n\" --timeout 0",
        &["stopped"],
    );
    site.refused("query \"SELECT * FROM nowhere\"", &["no such table"]);
}

#[test]
fn a_correction_a_void_and_a_design_change_that_undo_a_failure_are_leads() {
    let site = Site::with_deck();
    site.import(&[
        ("more.csv", "lot,type,area_m2\nD2,deck,100\nD3,deck,100\nD4,deck,100\n"),
        ("design.csv", "lot,item,value\n*,stud.height,35\n"),
    ]);
    site.ok(&format!("correct {} --value 36 --reason slip", site.log("D1 stud.height 39 35")));
    site.ok(&format!("void {} --reason twice", site.log("D2 stud.height 39 35 35")));
    site.log("D3 stud.height 39 39");
    site.ok("add design D3 stud.height --value 40");
    // This one passed before, and passes after.
    site.ok(&format!("correct {} --value 36 --reason slip", site.log("D4 stud.height 35 35")));
    assert_eq!(leads(&site), ["D1 fail-undone", "D2 fail-undone", "D3 fail-undone"]);
    mentions(&site.ok("audit"), &["39 → 36", "slip", "inspector"]);
}

#[test]
fn dates_that_cannot_all_be_right_are_leads() {
    let site = Site::with_deck();
    site.log(&format!("D1 stud.height 35 --at {}", ago(30 * 24)));
    site.ok(&format!(
        "add specimens C0 --lot D1 --test compressive --value 160 --cast-at {} --tested-at {}",
        ago(200),
        ago(2)
    ));
    assert!(leads(&site).is_empty());
    site.log(&format!("D1 stud.height 35 --at {}", ago(32 * 24)));
    site.log(&format!("D1 stud.height 35 --at {}", ago(-24)));
    site.ok(&format!(
        "add specimens C1 --lot D1 --test compressive --value 160 --cast-at {} --tested-at {}",
        ago(2),
        ago(3)
    ));
    site.ok("add instrument R1 --due-on 2020-01-01");
    site.log("D1 stud.angle 90 --instrument R1");
    assert_eq!(leads(&site), ["D1 entered-late", "D1 dated-ahead", "D1 tested-before-cast", "D1 calibration"]);
}

#[test]
fn readings_and_curves_that_come_again_at_another_time_are_leads() {
    let site = Site::with_deck();
    site.import(&[("more.csv", "lot,type\nD2,deck\nD3,deck\n")]);
    let log = |lot: &str, start: i64| {
        (0..40)
            .map(|hour| format!("{lot},{},{}.{}\n", ago(start - hour), 30 + hour, hour * hour % 7))
            .collect::<String>()
    };
    // D1 and D2 share a tent.
    site.import(&[("a.csv", &format!("lot,at,temperature_c\n{}{}", log("D1", 300), log("D2", 300)))]);
    for (lot, hours) in [("D1", 9), ("D2", 8)] {
        site.log(&format!("{lot} stud.angle 90 90 90 90 90 90 90 90 --at {}", ago(hours)));
    }
    site.log(&format!("D1 stud.height 35.2 36.1 34.4 35.8 33.9 35.0 36.6 34.7 --at {}", ago(9)));
    site.log(&format!("D2 stud.height 34.4 35.2 35.8 36.6 35.0 33.9 34.7 36.1 --at {}", ago(8)));
    assert!(leads(&site).is_empty());
    site.import(&[("b.csv", &format!("lot,at,temperature_c\n{}", log("D3", 100)))]);
    site.log("D3 stud.height 35.2 36.1 34.4 35.8 33.9 35.0 36.6 34.7");
    assert_eq!(leads(&site), ["D3 repeated-series", "D3 repeated-curve"]);
}

#[test]
fn work_ahead_of_its_hold_point_is_a_lead() {
    let site = Site::with_examples();
    site.ok("release D1 studs");
    assert!(leads(&site).contains(&"D1 hold-point".to_owned()));
}
