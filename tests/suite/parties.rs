//! The contractor and the supervisor: spot checks, quotas, requests, certificates, evidence and the daily lists.

use crate::site::{DECK_STAGES, Site, mentions, prints};
use serde_json::{Value, json};

const SPOT: &str = "--party supervisor --user supervisor";

fn column(list: &Value, field: &str) -> Value {
    list.as_array().unwrap().iter().map(|one| one[field].clone()).collect()
}

// A stud is 35 ± 3 mm high, and the deck needs two points.
#[test]
fn spot_checks_fill_no_count_and_are_not_diluted() {
    let site = Site::with_deck();
    site.ok(&format!("log D1 stud.height 35 35 {SPOT}"));
    let check = site.check("D1", "stud.height");
    assert_eq!(
        [&check["status"], &check["taken"], &check["spot"]["taken"]],
        [&json!("incomplete"), &json!(0), &json!(2)]
    );

    site.ok("log D1 stud.height 35 35 35 35 35 35 35 35 35 35 35 35");
    assert_eq!(site.status("D1", "stud.height"), "pass");
    // Two of three is 67 %, though fourteen of fifteen would be 93 %.
    mentions(&site.ok(&format!("log D1 stud.height 31.9 {SPOT}")), &["Spot check: Fail"]);
    assert_eq!(site.status("D1", "stud.height"), "fail");
}

#[test]
fn only_a_fresh_spot_check_answers_for_one_that_was_reworked() {
    let site = Site::with_deck();
    site.ok("log D1 stud.height 35 35");
    site.ok(&format!("log D1 stud.height 30 {SPOT}"));
    site.ok("ncr open D1 stud.height --reason low");
    site.ok("ncr resolve NCR-1 rework --reason rewelded");
    site.ok("log D1 stud.height 35");
    assert_eq!(site.status("D1", "stud.height"), "incomplete");
    site.ok(&format!("log D1 stud.height 35 {SPOT}"));
    assert_eq!(site.status("D1", "stud.height"), "pass");
}

#[test]
fn a_spot_check_bars_nobody_from_accepting_and_is_printed_beside_the_contractor_s_readings() {
    let site = Site::with_examples();
    site.ok(&format!("log D1 layer.thickness 51.5 --location X9 --at 2026-05-21 --inspector supervisor {SPOT}"));
    site.accept_deck("");
    site.ok("report D1 -o D1.pdf");
    let pages = site.pages("D1.pdf");
    prints(pages.iter().find(|page| page.contains("Recordofspotchecks")).unwrap(), &["51.5", "X9", "Self-inspection"]);
}

#[test]
fn a_weak_group_of_the_supervisor_s_holds_a_lot_whose_own_are_strong() {
    let site = Site::with_examples();
    let before = site.check("D1", "concrete.compressive");
    site.ok(&format!("add specimens S1 --lot D1 --test compressive --value 100 100 100 {SPOT}"));
    let after = site.check("D1", "concrete.compressive");
    assert_eq!((&before["status"], &after["status"]), (&json!("pass"), &json!("fail")));
    assert_eq!((&before["taken"], &before["figures"]), (&after["taken"], &after["figures"]));
}

// The strand was released on 23 May at 13:30.
#[test]
fn the_supervisor_s_later_group_does_not_erase_a_weak_one_from_before_the_step() {
    let site = Site::with_examples();
    let group = format!("--lot G4 --test compressive --purpose release --cast-at 2026-05-21T07:40 {SPOT}");
    site.ok(&format!("add specimens LATE {group} --tested-at 2026-05-28T14:00 --value 160 160 160"));
    assert_eq!(site.status("G4", "release.strength"), "pass");
    site.ok(&format!("add specimens WEAK {group} --tested-at 2026-05-23T10:30 --value 30 30 30"));
    assert_eq!(site.status("G4", "release.strength"), "fail");

    site.ok(&format!("add specimens S9 --lot G1 --test compressive --value / / / {SPOT}"));
    site.refused("accept G1 --user supervisor", &["S9 is not yet tested"]);
}

#[test]
fn an_inspector_cannot_move_a_spot_check_out_of_a_verdict() {
    let site = Site::with_examples();
    site.ok("user add hand --role inspector --generate-password");
    let reading = site.log(&format!("F-01 fibre.tensile 900 {SPOT}"));
    site.write("report.txt", "a report");
    site.ok(&format!("attach F-01 report.txt --kind test-report --record {reading}"));
    let record = |sql: &str| site.column(&format!("SELECT max(record) FROM current_{sql}"))[0].clone();
    let batch = record("batches WHERE lot = 'G4'");
    for change in [
        format!("correct {reading} --value 2900"),
        format!("correct {reading} --set party=contractor"),
        format!("void {reading}"),
        format!("void {}", record("attachments")),
        format!("correct {} --set grade=short", record("deliveries WHERE delivery = 'F-01'")),
        format!("correct {batch} --set deliveries="),
        format!("void {batch}"),
    ] {
        site.refused(&format!("{change} --reason slip --user hand"), &["role of Inspector"]);
    }
    site.ok(&format!("correct {batch} --set truck=T2 --reason slip --user hand"));
}

// 20 % of five wall thicknesses is 1, of six tendons 1.2 and so 2; 10 % of two groups is 0.2 and so 1.
#[test]
fn a_quota_is_rounded_up_and_holds_the_acceptance_alone() {
    let site = Site::with_examples();
    assert_eq!(site.json("plan G4")["spot_checks"], json!([]));
    site.accept_deck("");
    site.ok("project set --spot-key-pct 20 --spot-materials-pct 10");
    for (item, required) in [("geometry.wall", 1), ("tendon.stress", 2), ("concrete.compressive", 1)] {
        assert_eq!(site.check("G4", item)["spot"]["required"], required, "{item}");
    }
    assert!(site.check("G4", "geometry.flatness")["spot"].is_null());
    assert_eq!(site.json("check G4")["results"][0]["verdict"], "pass");
    site.refused("accept G4 --user supervisor", &["more spot checks", "Wall thickness"]);

    site.ok(&format!("log G4 geometry.wall 81 --at 2026-06-04 {SPOT}"));
    let owed = column(&site.json("plan G4")["spot_checks"], "id").to_string();
    assert!(owed.contains("tendon.stress") && !owed.contains("geometry.wall"), "{owed}");
    assert_eq!(site.json("plan D1")["spot_checks"], json!([]), "it was accepted before the quota");

    site.ok("project set --spot-key-pct 0");
    assert!(column(&site.json("audit")["leads"], "kind").to_string().contains("quota-lowered"));
}

// Each party scatters by about 0.2 mm. Means 3 mm apart give a t of about 20, and 0.1 mm apart of under 1.
#[test]
fn parties_that_differ_by_more_than_their_scatter_give_a_lead() {
    for (spot, is_led) in [("32.8 33.0 33.2", true), ("35.9 36.1 36.3", false)] {
        let site = Site::with_deck();
        site.ok("log D1 stud.height 35.8 36.0 36.2 35.8 36.2");
        site.ok(&format!("log D1 stud.height {spot} {SPOT}"));
        assert_eq!(column(&site.json("audit")["leads"], "kind").to_string().contains("parties-differ"), is_led);
    }
}

#[test]
fn a_request_is_answered_by_a_return_or_a_release() {
    let site = Site::with_examples();
    mentions(&site.ok("request open D2 studs"), &["RFI-1", "cannot be released", "stud.height"]);
    mentions(&site.ok("request open D2 studs"), &["RFI-1", "already"]);
    mentions(&site.ok("request open D3 studs"), &["RFI-2", "Nothing stands in the way"]);
    assert_eq!(column(&site.json("due")["requests"], "lot"), json!(["D2", "D3"]));

    site.ok("request return RFI-1 --reason \"Row 2 is low\" --user supervisor");
    site.refused("request return RFI-1 --reason again", &["answered already"]);
    site.refused("request return RFI-9 --reason none", &["no request"]);
    site.refused("request open D2 studs --at 2099-01-01", &["future"]);
    mentions(&site.ok("release D3 studs --user supervisor"), &["answers RFI-2"]);
    site.refused("request open D3 studs", &["already"]);
    assert_eq!(column(&site.json("request list")["requests"], "state"), json!(["returned", "released"]));
    assert_eq!(site.json("due")["requests"], json!([]));
    assert_eq!(site.column("SELECT return_reason FROM current_requests WHERE number = 1"), ["Row 2 is low"]);

    site.ok("request print RFI-1 -o a.pdf");
    prints(&site.pages("a.pdf").concat(), &["RFI-1", "Stud welding", "Returned by supervisor", "Row 2 is low"]);
    mentions(&site.ok("history D2"), &["Inspection request", "Row 2 is low"]);
    site.ok("verify");
}

#[test]
fn a_certificate_is_issued_once_on_an_acceptance_that_stands() {
    let site = Site::with_examples();
    site.refused("certificate D1", &["not accepted"]);
    site.write("forms.toml", "[form.certificate]\nnumber = \"JG-7\"\n");
    site.ok("forms set forms.toml");
    site.accept_deck("");
    mentions(&site.ok("certificate D1 -o a.pdf --note Agreed --user supervisor"), &["IHC-1"]);
    prints(&site.pages("a.pdf").concat(), &["IHC-1", "JG-7", "960", "Agreed", "project manager"]);
    mentions(&site.ok("certificate D1 -o b.pdf"), &["already"]);
    assert_eq!(site.read("a.pdf"), site.read("b.pdf"));
    site.ok("report --all -o all");
    assert_eq!(site.read("a.pdf"), site.read("all/IHC-1.pdf"));

    site.ok("log ST-01 stud.yield 100");
    site.refused("certificate D1 -o c.pdf", &["no longer passes"]);
    site.ok("report --all -o later");
    assert!(!site.path("later/IHC-1.pdf").exists());
    site.ok("reopen D1 --reason studs");
    assert_eq!(site.column("SELECT count(*) FROM current_certificates"), [0]);
    site.ok("verify");
}

#[test]
fn hidden_work_waits_for_its_photo_where_the_project_asks() {
    let site = Site::with_examples();
    site.ok("project set --hidden-work-photos yes");
    site.write("a.jpg", "a photo");
    site.ok(&format!("release D1 {}", DECK_STAGES[0]));
    site.refused("release D1 studs", &["photo"]);
    site.refused("attach D1 a.jpg --kind hidden-work", &["which stage"]);
    site.ok("attach D1 a.jpg --kind hidden-work --stage rebar");
    site.refused("release D1 studs", &["photo"]);

    let reading = site.column("SELECT min(record) FROM current_measurements WHERE lot = 'D1' AND item = 'stud.height'");
    site.refused(&format!("attach D2 a.jpg --record {}", reading[0]), &["no measurement"]);
    site.ok(&format!("attach D1 a.jpg --kind hidden-work --record {}", reading[0]));
    site.ok("release D1 studs");
    let photo = site.column("SELECT record FROM current_attachments WHERE stage = 'studs'");
    site.refused(&format!("void {} --reason blurred", photo[0]), &["only photo"]);
}

// 28 days after 1 May is 29 May.
#[test]
fn specimens_are_followed_from_their_casting_to_their_test() {
    let site = Site::with_deck();
    site.refused("labels D1 -o a.pdf", &["no specimens"]);
    let group = "add specimens C1 --lot D1 --test compressive --curing standard --cast-at 2026-05-01";
    site.ok(&format!("{group} --witness supervisor --load / / /"));
    assert_eq!(column(&site.json("due")["specimens"], "due_on"), json!(["2026-05-29"]));
    site.ok("labels D1 -o a.pdf");
    prints(&site.pages("a.pdf").concat(), &["C1 (1/3)", "C1 (3/3)", "Witness: supervisor", "2026-05-29"]);
    site.ok(&format!("{group} --load 1600 1600 1600"));
    assert_eq!(site.json("due")["specimens"], json!([]));
}

#[test]
fn readings_are_found_by_result_person_and_date_with_both_ends_included() {
    let site = Site::with_deck();
    let ledger = "lot,item,location,value,at,inspector\n\
        D1,stud.height,A,31,2026-04-30 23:59,first\n\
        D1,stud.height,B,31,2026-05-01 00:01,first\n\
        D1,stud.height,C,35,2026-05-15 08:00,first\n\
        D1,stud.height,=D,39,2026-05-31 23:59,second\n\
        D1,stud.height,E,39,2026-06-01 00:01,second\n\
        D1,stud.height,F,39,,second\n";
    site.import(&[("a.csv", ledger)]);
    let question = "readings --item stud.height --status fail --from 2026-05-01 --to 2026-05-31";
    let answer = site.json(question);
    assert_eq!(column(&answer["readings"], "value"), json!([31, 39]));
    assert_eq!(column(&answer["readings"], "inspector"), json!(["first", "second"]));
    assert_eq!(answer["undated"], 1);
    assert_eq!(column(&site.json("readings --inspector first --status pass")["readings"], "location"), json!(["C"]));
    assert_eq!(site.json("readings --party supervisor")["readings"], json!([]));

    site.ok(&format!("{question} -o out.csv"));
    mentions(&String::from_utf8(site.read("out.csv")).unwrap(), &["'=D", ",39,"]);
    site.ok(&format!("{question} -o out.xlsx"));
    assert!(site.read("out.xlsx").starts_with(b"PK"));
}

#[test]
fn the_project_s_details_are_mended_on_the_record() {
    let site = Site::with_deck();
    let entries = site.column("SELECT max(entry) FROM journal")[0].clone();
    site.ok("project set --contractor Builders --reason misspelt");
    assert_eq!(site.json("project show")["contractor"], "Builders");
    mentions(&site.ok("project set --contractor Builders"), &["othing"]);
    site.refused("project set --name \" \"", &["name"]);
    site.refused("project set --spot-key-pct 101", &["101"]);
    site.ok(&format!("report D1 --as-of {entries} -o then.pdf"));
    assert!(!site.pages("then.pdf").concat().contains("Builders"));
    mentions(&site.ok("history"), &["misspelt"]);
    site.ok("verify");
}
