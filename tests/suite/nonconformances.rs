//! Corrections, voids, attachments and the four ways of resolving a non-conformance.

use crate::site::{Site, mentions, prints};

/// A deck whose two stud heights are 35 and 39, with NCR-1 open on them.
fn failing() -> Site {
    let site = Site::with_deck();
    site.log("D1 stud.height 35 --location P1");
    site.log("D1 stud.height 39 --location P2");
    site.ok("ncr open D1 栓钉高度 --reason \"too high\"");
    site.write("approval.pdf", "%PDF approved by the designer");
    site
}

#[test]
fn a_correction_keeps_the_old_record_and_is_on_the_report() {
    let site = Site::with_deck();
    let record = site.log("D1 stud.height 53 35 --location P1");
    site.refused(&format!("correct {record} --value 35"), &["--reason"]);
    site.refused(&format!("correct {record} --value 35 --reason \" \""), &["blank"]);
    site.refused(&format!("correct {record} --value 53 --reason x"), &["changes nothing"]);
    site.refused(&format!("correct {record} --value 3O --reason x"), &["not a number"]);
    mentions(
        &site.ok(&format!("correct {record} --value 35 --reason \"digits swapped\"")),
        &["53 → 35", "The check: Pass"],
    );
    site.refused(&format!("correct {record} --value 36 --reason x"), &["has been replaced"]);
    site.refused("void 999 --reason x", &["no ledger record 999"]);
    let history = &site.json("history D1 --item stud.height")["records"];
    assert_eq!(
        (&history[1]["cells"]["value"], &history[1]["ended"]["replaced_by"]),
        (&"53".into(), &history[3]["record"])
    );
    site.ok("report D1 -o D1.pdf");
    prints(site.pages("D1.pdf").last().unwrap(), &["53 → 35", "digits swapped"]);
}

#[test]
fn every_kind_of_record_can_be_corrected_and_voided() {
    let site = Site::with_examples();
    site.ok("log G4-B3 mix.flow 240");
    let first = |table: &str| site.column(&format!("SELECT max(record) FROM current_{table}"))[0].clone();
    for (table, change) in [
        ("lots", "--set name=new"),
        ("deliveries", "--set 供应商=new"),
        ("design_values", "--value 18451"),
        ("batches", "--set volume_m3="),
        ("specimens", "--value 46"),
        ("measurements", "--set location=there"),
        ("curing_readings", "--value 28"),
        ("instruments", "--set due_on=2027-01-01"),
    ] {
        let old = first(table);
        site.ok(&format!("correct {old} {change} --reason why"));
        assert_eq!(
            site.column(&format!("SELECT new_record FROM amendments WHERE old_record = {old}")),
            [first(table)],
            "{table}"
        );
        let void = format!("void {} --reason why", first(table));
        if ["lots", "deliveries", "batches"].contains(&table) {
            site.refused(&void, &["others name it"])
        } else {
            site.ok(&void)
        };
    }
    site.ok(&format!("void {} --reason mistake", site.json("add lot X --type deck")["records"][0]));
    site.refused("check X", &["no lot"]);
    site.refused(&format!("correct {} --set lot=Z --reason why", first("lots")), &["id cannot be corrected"]);
    site.ok("verify");
}

#[test]
fn a_corrected_design_value_may_not_loosen_a_rule() {
    let site = Site::with_deck();
    let record = &site.json("add design D1 layer.flatness --upper 2")["records"][0];
    site.refused(&format!("correct {record} --set upper=4 --reason why"), &["loosen", "table 10.3.5-2"]);
}

#[test]
fn an_attachment_is_kept_once_and_can_be_had_back() {
    let site = Site::with_deck();
    site.write("焊缝.jpg", [0xFF, 0xD8, 0, 1]);
    site.ok("attach D1 焊缝.jpg --note \"row 3\"");
    mentions(&site.ok("attach D1 焊缝.jpg"), &["already recorded"]);
    site.ok(&format!("files {} -o back.jpg", site.column("SELECT record FROM current_attachments")[0]));
    assert_eq!(site.read("back.jpg"), site.read("焊缝.jpg"));
    std::fs::File::create(site.path("film.mp4")).unwrap().set_len((25 << 20) + 1).unwrap();
    site.refused("attach D1 film.mp4", &["25 MiB"]);
}

#[test]
fn a_rework_takes_its_records_out_and_needs_fresh_ones() {
    let site = failing();
    site.log("D1 stud.height 35 --location P3");
    site.refused("ncr open D1 stud.height --reason again", &["NCR-1 is already open"]);
    site.refused("ncr close 1", &["not resolved"]);
    site.refused("ncr resolve 1 rework --records 1 --reason x", &["not one of this check's"]);
    site.ok("ncr resolve NCR-1 rework --reason \"welded again\"");
    // The two points that are left would be enough, but neither is of the new work.
    assert_eq!(site.status("D1", "stud.height"), "incomplete");
    site.refused("ncr close 1", &["fresh results still needed: 1"]);
    site.log("D1 stud.height 36 --location P2");
    assert_eq!(site.status("D1", "stud.height"), "pass");
    site.ok("--user supervisor ncr close 1");
    site.refused("ncr resolve 1 retest --reason x", &["closed by supervisor"]);
    site.refused("ncr open D1 stud.height --reason x", &["neither failing nor incomplete"]);
}

#[test]
fn a_check_that_is_made_only_when_recorded_does_not_vanish_with_its_rework() {
    let site = Site::with_deck();
    site.log("D1 stud.seam_offset 10");
    site.ok("ncr open D1 stud.seam_offset --reason close");
    site.ok("ncr resolve 1 rework --reason moved");
    assert_eq!(site.status("D1", "stud.seam_offset"), "incomplete");
}

#[test]
fn a_retest_takes_out_a_whole_group_and_a_new_cure_a_whole_log() {
    let site = Site::with_deck();
    let record = &site.json("add specimens C1 --lot D1 --test compressive --value 120 121 122")["records"][0];
    site.import(&[(
        "a.csv",
        "lot,at,temperature_c\nD1,2026-05-06 08:00,30\nD1,2026-05-06 08:30,35\nD1,2026-05-06 09:00,60\n",
    )]);
    site.ok("ncr open D1 concrete.compressive --reason weak");
    site.ok(&format!("ncr resolve 1 retest --records {record} --reason cores"));
    site.ok("ncr open D1 curing.heat_rate --reason fast");
    site.ok("ncr resolve 2 rework --reason \"cured again\"");
    assert!(site.exported("specimens", &["value"]).is_empty() && site.exported("curing", &["at"]).is_empty());
    mentions(&site.ok("import a.csv"), &["0 added"]);
}

#[test]
fn a_concession_needs_its_approval_and_covers_only_what_it_saw() {
    let site = failing();
    site.refused("ncr resolve 1 concession --reason fine", &["designer's approval"]);
    site.refused("ncr resolve 1 concession --reason fine --approval 3", &["designer's approval"]);
    site.ok("ncr resolve 1 concession --reason fine --approval approval.pdf");
    assert_eq!(site.status("D1", "stud.height"), "conceded");
    site.refused(&format!("void {} --reason x", site.column("SELECT record FROM attachments")[0]), &["NCR-1"]);
    site.ok("report D1 -o D1.pdf");
    prints(&site.pages("D1.pdf")[0], &["Conceded under NCR-1"]);
    site.log("D1 stud.height 35 --location P3");
    assert_eq!(site.status("D1", "stud.height"), "conceded");
    site.log("D1 stud.height 30 --location P4");
    assert_eq!(site.status("D1", "stud.height"), "fail");
    site.refused("ncr close 1", &["does not cover"]);
    site.ok("ncr resolve 1 concession --reason \"that too\" --approval approval.pdf");
    site.ok("ncr close 1");
}

#[test]
fn a_concession_of_missing_points_does_not_cover_a_failure_among_them() {
    let site = Site::with_deck();
    site.write("approval.pdf", "approved");
    site.ok("ncr open D1 stud.height --reason \"covered before it was measured\"");
    site.ok("ncr resolve 1 让步接收 --reason fine --approval approval.pdf");
    assert_eq!(site.status("D1", "stud.height"), "conceded");
    site.log("D1 stud.height 39");
    assert_eq!(site.status("D1", "stud.height"), "fail");
}

#[test]
fn a_rejection_stands_whatever_becomes_of_the_readings() {
    let site = failing();
    let bad = &site.check("D1", "stud.height")["records"][0];
    site.ok("ncr resolve 1 rejection --reason \"to be broken out\"");
    site.ok("ncr close 1");
    site.ok(&format!("correct {bad} --value 35 --reason hope"));
    assert_eq!(site.status("D1", "stud.height"), "fail");
}

#[test]
fn an_abnormal_event_is_closed_with_its_effect() {
    let site = Site::with_deck();
    site.ok("ncr event D1 \"the boiler stopped\" --at \"2026-05-06 03:00\"");
    mentions(&site.ok("ncr list --open"), &["NCR-1", "Abnormal event", "the boiler stopped"]);
    site.refused("ncr close 1", &["its effect"]);
    site.ok("ncr close 1 --reason \"the tent stayed over 90 °C\"");
    assert_eq!(site.json("ncr list --open")["nonconformances"], serde_json::json!([]));
}
