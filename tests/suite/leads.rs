//! Failures that later rows watered down, needs that were lowered, and the leads that whoever signs is shown.

use crate::site::{Site, mentions, prints};

/// The subject of each lead of this kind that `line` lists.
fn led(site: &Site, line: &str, kind: &str) -> Vec<String> {
    let all = site.json(line);
    let of_kind = all["leads"].as_array().unwrap().iter().filter(|lead| lead["kind"] == kind);
    of_kind.map(|lead| lead["subject"].as_str().unwrap().to_owned()).collect()
}

fn undone(site: &Site) -> Vec<String> {
    led(site, "audit", "fail-undone")
}

/// Decks of 100 m² and 40 m³. Each needs two stud heights of 35 ± 3 mm, 80 % good, and one group of cubes.
fn decks(ids: &[&str], pool: &str) -> Site {
    let site = Site::new();
    let rows: String = ids.iter().map(|id| format!("{id},deck,STC25,100,40,{pool}\n")).collect();
    site.import(&[
        ("lots.csv", &format!("lot,type,grade,area_m2,volume_m3,pool\n{rows}")),
        ("design.csv", "lot,item,value\n*,stud.height,35\n"),
    ]);
    site
}

fn add_cubes(site: &Site, lot: &str, group: &str, value: u32) {
    let header = "group,lot,test,value1,value2,value3";
    site.import(&[("cubes.csv", &format!("{header}\n{group},{lot},compressive,{value},{value},{value}\n"))]);
}

fn record_of(site: &Site, rows: &str) -> i64 {
    site.column(&format!("SELECT min(record) FROM current_{rows}"))[0].as_i64().unwrap()
}

#[test]
fn points_that_water_a_failure_down_are_a_lead_however_they_come() {
    let site = decks(&["ONCE", "DRIP", "WIPED", "STILL"], "");
    let bad = site.log("WIPED stud.height 39 35");
    site.log("WIPED stud.height 35 35 35");
    site.ok(&format!("void {bad} --reason twice"));
    for lot in ["ONCE", "DRIP", "STILL"] {
        site.log(&format!("{lot} stud.height 39 35"));
    }
    site.log("ONCE stud.height 35 35 35");
    for _ in 0..3 {
        site.log("DRIP stud.height 35");
    }
    // Three of four is under 80 %, so this one fails for all to see.
    site.log("STILL stud.height 35 35");

    assert_eq!(undone(&site), ["DRIP", "ONCE", "WIPED"]);
    assert_eq!(led(&site, "audit ONCE", "fail-undone"), ["ONCE"]);
    mentions(&site.ok("audit ONCE"), &["stud.height", "3.2.8", "39"]);
}

#[test]
fn points_that_complete_a_sample_or_follow_a_non_conformance_are_no_lead() {
    let site = decks(&["WHOLE", "OWNED"], "");
    site.log("WHOLE stud.height 39 35 35 35 35");
    site.log("WHOLE stud.height 35");
    // 250 m² needs five points.
    site.ok("add lot SHORT --type deck --area 250");
    for value in [39, 35, 35, 35, 35] {
        site.log(&format!("SHORT stud.height {value}"));
    }
    site.log("OWNED stud.height 39 35");
    site.ok("ncr open OWNED stud.height --reason high");
    site.log("OWNED stud.height 35 35 35");
    assert_eq!(["WHOLE", "SHORT", "OWNED"].map(|lot| site.status(lot, "stud.height")), ["pass"; 3]);
    assert!(undone(&site).is_empty());

    site.ok(&format!("void {} --reason mistake", record_of(&site, "nonconformances")));
    assert_eq!(undone(&site), ["OWNED"]);
}

#[test]
fn counts_that_water_down_a_sum_are_a_lead() {
    let site = decks(&["D1"], "");
    // Each spot is within 5 %. Together they are 4 % and then 2 %, against 2.5 %.
    site.import(&[("a.csv", "lot,item,location,value,out_of\nD1,stud.weld,A,4,100\nD1,stud.weld,B,4,100\n")]);
    assert_eq!(site.status("D1", "stud.weld"), "fail");
    site.import(&[("b.csv", "lot,item,location,value,out_of\nD1,stud.weld,C,0,200\n")]);
    assert_eq!(undone(&site), ["D1"]);
}

#[test]
fn groups_that_lift_a_pools_mean_are_a_lead_on_each_of_its_lots() {
    let site = decks(&["D1", "D2"], "P");
    // Against f = 140: 138 and 146 give 142 − 1.1 × 5.66 = 135.8. With three more of 146, 144.4 − 1.1 × 3.58 = 140.5.
    add_cubes(&site, "D1", "A", 138);
    add_cubes(&site, "D2", "B", 146);
    assert_eq!(site.status("D1", "concrete.compressive"), "fail");
    for group in ["C", "D", "E"] {
        add_cubes(&site, "D2", group, 146);
    }
    assert_eq!(site.status("D1", "concrete.compressive"), "pass");
    assert_eq!(undone(&site), ["D1", "D2"]);
    assert_eq!(led(&site, "audit D2", "fail-undone"), ["D2"]);
}

#[test]
fn a_lots_list_has_its_pools_leads_and_not_the_other_lots_own() {
    let site = decks(&["D1", "D2"], "P");
    site.ok(&format!("correct {} --value 36 --reason slip", site.log("D2 stud.height 39 35")));
    assert!(led(&site, "audit D1", "fail-undone").is_empty());

    add_cubes(&site, "D2", "A", 100);
    site.ok(&format!("void {} --reason cracked", record_of(&site, "specimens")));
    assert_eq!(led(&site, "audit D1", "fail-undone"), ["D2"]);
}

#[test]
fn a_later_and_stronger_group_for_a_step_is_no_lead() {
    let site = Site::new();
    site.ok("add lot G1 --type girder --grade UC130");
    let header = "group,lot,test,purpose,value1,value2,value3,cast_at,tested_at";
    for (group, value, day, status) in [("A", 10, 11, "fail"), ("B", 90, 13, "pass")] {
        let row = format!("{group},G1,compressive,demould,{value},{value},{value},2026-05-10,2026-05-{day}");
        site.import(&[("a.csv", &format!("{header}\n{row}\n"))]);
        assert_eq!(site.status("G1", "demould.strength"), status);
    }
    assert!(undone(&site).is_empty());
}

/// A half-hourly log from the hour `start` of May: up from 20 °C at 10 °C an hour, so many hours at `top`, and down again.
fn add_cure(site: &Site, lot: &str, start: usize, top: usize, hours: usize) {
    let ramp = (20..top).step_by(5);
    let curve = ramp.clone().chain(vec![top; 2 * hours + 1]).chain(ramp.rev());
    let line = |(celsius, half): (usize, usize)| {
        format!("{lot},2026-05-{:02} {:02}:{:02},{celsius},20\n", 1 + half / 48, half % 48 / 2, half % 2 * 30)
    };
    let rows: String = curve.zip(2 * start..).map(line).collect();
    site.import(&[("log.csv", &format!("lot,at,temperature_c,ambient_c\n{rows}"))]);
}

#[test]
fn a_second_cure_after_a_short_one_is_a_lead_and_steam_after_hydration_is_none() {
    let site = decks(&["AGAIN", "WARM"], "");
    add_cure(&site, "AGAIN", 0, 90, 20);
    assert_eq!(site.status("AGAIN", "curing.hold"), "fail");
    add_cure(&site, "WARM", 0, 40, 20);
    for lot in ["AGAIN", "WARM"] {
        add_cure(&site, lot, 40, 90, 80);
        assert_eq!(site.status(lot, "curing.hold"), "pass");
    }
    assert_eq!(undone(&site), ["AGAIN"]);
}

#[test]
fn a_change_that_ends_a_want_of_points_without_them_is_a_lead() {
    let site = decks(&["AREA", "LESS", "MOVED", "OTHER"], "");
    site.ok("add lot TYPE --type deck");
    let correct = |lot: &str, change: &str| {
        site.ok(&format!(
            "correct {} --set {change} --reason slip",
            record_of(&site, &format!("lots WHERE lot = '{lot}'"))
        ));
    };
    for lot in ["AREA", "LESS", "MOVED"] {
        site.log(&format!("{lot} stud.height 35"));
    }
    // 50 m² needs one point, and 51 m² still needs two.
    correct("AREA", "area_m2=50");
    correct("LESS", "area_m2=51");
    // This one gets the point that it lacked.
    site.ok(&format!("correct {} --set lot=MOVED --reason slip", site.log("OTHER stud.height 35")));
    correct("TYPE", "type=bridge");
    assert_eq!(site.status("MOVED", "stud.height"), "pass");
    assert_eq!(led(&site, "audit", "need-lowered"), ["AREA", "TYPE"]);
    mentions(&site.ok("audit AREA"), &["1/2 → 1/1", "100 → 50"]);
}

#[test]
fn leaving_a_pool_and_joining_one_are_leads_where_they_end_a_want_of_groups() {
    let site = decks(&["D1", "D2", "D3"], "P");
    add_cubes(&site, "D1", "A", 170);
    add_cubes(&site, "D1", "B", 170);
    site.ok(&format!("void {} --reason unbuilt", record_of(&site, "lots WHERE lot = 'D3'")));
    assert_eq!(led(&site, "audit", "need-lowered"), ["D1"]);
    assert_eq!(led(&site, "audit D2", "need-lowered"), ["D1"]);

    add_cubes(&site, "D1", "C", 170);
    site.ok("add lot D4 --type deck --grade STC25 --volume 40");
    site.import(&[("a.csv", "lot,type,pool\nD4,deck,P\n")]);
    assert_eq!(led(&site, "audit", "need-lowered"), ["D1", "D4"]);
}

#[test]
fn accepting_shows_the_leads_of_the_lot_and_its_deliveries_and_the_report_prints_them() {
    let site = Site::with_examples();
    for (reading, reason) in [("ST-01 stud.yield 100", "misread"), ("D3 stud.height 1 1 1 1 1 1 1 1 1 1", "elsewhere")]
    {
        site.ok(&format!("void {} --reason {reason}", site.log(reading)));
    }
    let shown = site.accept_deck("-o issued.pdf");
    let said = ["Fail undone", "ST-01", "misread", "leaves out"];
    prints(&shown.split_whitespace().collect::<String>(), &said);

    let pages = site.pages("issued.pdf");
    prints(&pages[0], &["Audit leads at acceptance"]);
    prints(&pages.concat(), &said);
    assert!(!shown.contains("D3") && !pages.concat().contains("elsewhere"));
}

#[test]
fn a_design_sets_lowered_count_is_a_lead_in_its_lots_lists() {
    let site = Site::new();
    site.import(&[
        ("lots.csv", "lot,type,prestress,design_set\nG1,girder,pre,T\n"),
        ("design.csv", "lot,item,value\nT,tendon.count,2\n"),
        ("wires.csv", "lot,item,location,value,out_of\nG1,tendon.broken_wires,N1,0,7\n"),
    ]);
    site.ok(&format!("correct {} --value 1 --reason slip", record_of(&site, "design_values")));
    assert_eq!(led(&site, "audit G1", "need-lowered"), ["G1"]);
}

#[test]
fn a_spans_list_has_its_members_leads() {
    let site = Site::new();
    site.import(&[("lots.csv", "lot,type,members\nG1,girder,\nG2,girder,\nA1,span,G1\n")]);
    for lot in ["G1", "G2"] {
        site.ok(&format!("void {} --reason slip", site.log(&format!("{lot} girder.appearance no"))));
    }
    assert_eq!(led(&site, "audit A1", "fail-undone"), ["G1"]);
}

#[test]
fn voiding_a_weak_group_that_had_no_value_is_a_lead() {
    let site = decks(&["D1"], "");
    add_cubes(&site, "D1", "C1", 160);
    site.import(&[("short.csv", "group,lot,test,value\nC2,D1,compressive,100\n")]);
    assert_eq!(site.status("D1", "concrete.compressive"), "incomplete");
    site.ok(&format!("void {} --reason chipped", record_of(&site, "specimens WHERE specimen_group = 'C2'")));
    assert_eq!(undone(&site), ["D1"]);
}

#[test]
fn among_many_corrections_the_one_that_ended_the_failure_is_the_lead() {
    let site = decks(&["RUN", "SOUND"], "");
    // None of ten is good. The eighth correction makes 80 %, and the two after it end nothing.
    let first = site.log("RUN stud.height 39 39 39 39 39 39 39 39 39 39");
    for record in first..first + 10 {
        site.ok(&format!("correct {record} --value 35 --reason slip"));
    }
    // A good reading that becomes another, and then a bad one, ends nothing until that is put right.
    site.log("SOUND stud.height 35 35");
    let latest = || site.column("SELECT max(record) FROM current_measurements")[0].as_i64().unwrap();
    for value in [36, 39] {
        site.ok(&format!("correct {} --value {value} --reason slip", latest()));
    }
    assert_eq!(undone(&site), ["RUN"]);
    assert_eq!(site.json("audit RUN")["leads"][0]["records"][0], first + 7);

    site.ok(&format!("correct {} --value 38 --reason slip", latest()));
    assert_eq!(undone(&site), ["RUN", "SOUND"]);
}
