//! Typing readings, and asking what is due and where a lot stands.

use crate::site::{Site, mentions};
use unicode_width::UnicodeWidthStr;

#[test]
fn a_reading_is_answered_at_once_and_recorded_even_if_it_does_not_conform() {
    let site = Site::with_deck();
    mentions(
        &site.ok("log D1 stud.height 38 --location P1"),
        &["P1: 38 → conforms", "±3 mm (design 35 mm)", "table 10.3.2", "1 more needed"],
    );
    mentions(
        &site.ok("--lang zh log D1 栓钉高度 3.81cm --location P2"),
        &["38.1 → 不符合", "表10.3.2", "检查数量已满足"],
    );
    assert_eq!(site.run("check D1").code, 1);
    assert_eq!(site.status("D1", "stud.height"), "fail");
}

#[test]
fn a_place_logged_twice_in_one_second_is_still_one_point() {
    let site = Site::with_deck();
    site.log("D1 stud.height 35 --location P1");
    site.log("D1 stud.height 36 --location P1");
    assert_eq!(site.check("D1", "stud.height")["taken"], 1);
}

#[test]
fn a_slip_gets_the_nearest_match_and_records_nothing() {
    let site = Site::with_deck();
    site.refused("log D1 stud.hieght 35", &["Did you mean \"stud.height\""]);
    site.refused("log D11 stud.height 35", &["Did you mean \"D1\""]);
    site.refused("log D1 geometry.wall 80", &["not an item of this subject"]);
    site.refused("log D1 concrete.compressive 150", &["specimens"]);
    site.refused("log D1 stud.height 35 3O", &["letter O"]);
    site.refused("log D1 stud.height 35,36", &["not a number"]);
    site.refused("log D1 stud.height 35kg", &["Give it in mm"]);
    site.refused("log D1 stud.weld 21 --out-of 20", &["outside 0 to 20"]);
    site.refused("log D1 stud.basic maybe", &["neither yes nor no"]);
    site.refused("log D1 stud.height /", &["No value"]);
    site.refused("--lang zh chek", &["没有“chek”命令", "check"]);
}

#[test]
fn every_ledger_can_be_typed() {
    let site = Site::new();
    site.ok("add delivery M1 --material 干混料 --grade stc25 --quantity 30 --certificate C-1");
    site.ok("add lot 007 --type deck --grade STC25 --area 100 --volume 80 --deliveries M1");
    site.ok("add design * stud.height --value 35");
    site.ok("add instrument J1 --due-on 2026-12-31");
    mentions(
        &site.ok("add batch B1 --lot 007 --volume 41 --mixed-at \"2026-05-06 08:00\""),
        &["Compressive strength: 2 due now"],
    );
    // 1580, 1600 and 1620 kN on 100 cm² are 158, 160 and 162 MPa.
    mentions(
        &site.ok("add specimens C1 --lot 007 --test compressive --load 1580 1600 1620"),
        &["C1: 160.0 → conforms"],
    );
    site.ok("add curing 007 --temperature 194F --humidity 97 --at \"2026-05-08 08:00\"");
    assert_eq!(site.exported("curing", &["lot", "temperature_c"]), ["007 90"]);
    site.refused("add lot 007 --type deck --area 200", &["200", "100", "--correct"]);
    site.ok("add lot 007 --type deck --area 200 --correct --reason remeasured");
    assert_eq!(site.check("007", "stud.height")["required"], 4);
}

#[test]
fn the_table_stays_aligned_with_chinese_in_it() {
    let out = Site::with_deck().run("--lang zh check D1").out;
    assert!(out.starts_with("D1（桥面）：资料不全"), "{out}");
    let starts: Vec<usize> = out.lines().filter_map(|line| Some(line[..line.find(" 0/")?].width())).collect();
    assert!(starts.len() > 20 && starts.iter().all(|start| *start == starts[0]), "{out}");
}

#[test]
fn only_the_message_changes_with_the_language() {
    let site = Site::with_examples();
    let without_messages = |lang| {
        let mut all = site.json(&format!("check --lang {lang}"));
        let checks = all["results"]
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .flat_map(|result| result["checks"].as_array_mut().unwrap());
        checks.for_each(|check| check["message"] = ().into());
        all
    };
    assert_eq!(without_messages("en"), without_messages("zh"));
}

#[test]
fn the_plan_looks_ahead_by_volume_by_shift_and_by_the_cure() {
    let site = Site::new();
    site.import(&[
        ("lots.csv", "lot,type,grade,volume_m3\nG1,girder,UC150,120\n"),
        ("batches.csv", "batch,lot,shift,volume_m3\nB1,G1,day,30\nB2,G1,night,10\n"),
        (
            "specimens.csv",
            "group,lot,batch,test,cast_at\nC1,G1,B1,compressive,2026-05-06\nC2,G1,B1,compressive,2026-05-06\n",
        ),
        (
            "curing.csv",
            "lot,at,temperature_c\nG1,2026-05-08 06:00,85\nG1,2026-05-08 08:00,91\nG1,2026-05-08 10:00,92\n",
        ),
    ]);
    let plan = site.json("plan G1");
    let cubes = plan["sampling"].as_array().unwrap().iter().find(|due| due["id"] == "concrete.compressive").unwrap();
    // The day shift's two groups are cast and serve the first 50 m³; the night shift has none.
    assert_eq!(
        (&cubes["due_now"], &cubes["covered_m3"], &cubes["shifts"][0]),
        (&2.into(), &50.into(), &"shift \"night\"".into())
    );
    assert_eq!(plan["untested"].as_array().unwrap().len(), 2);
    // Two hours at 90 °C are credited, so 46 remain.
    assert_eq!(
        (&plan["steam"]["hours_90"], &plan["steam"]["earliest_stop"]),
        (&2.into(), &"2026-05-10T08:00:00+08:00".into())
    );
    mentions(&site.ok("plan G1"), &["2026-05-10 08:00", "geometry.wall", "0 to +5 mm"]);
}

#[test]
fn a_delivery_is_traced_to_what_holds_it_and_back() {
    let site = Site::with_examples();
    let ids = |line: &str, list: &str| {
        site.json(line)[list]
            .as_array()
            .unwrap()
            .iter()
            .map(|one| one["id"].as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(ids("trace F-02", "batches"), ["D2-B08", "D2-B09", "D2-B10", "SG1-B1"]);
    assert_eq!(ids("trace PS-01", "lots"), ["G1", "G2", "G3", "G4", "A1"]);
    assert_eq!(ids("trace A1", "deliveries"), ["DM-02", "PS-01", "F-01"]);
    assert_eq!(ids("trace SG1-B1", "deliveries"), ["F-02", "DM-02"]);
    let divisions = &site.json("check")["divisions"];
    assert!(divisions.as_array().unwrap().iter().all(|division| division["verdict"] == "fail"), "{divisions}");
}

#[test]
fn a_cover_that_is_recorded_as_the_deck_s_but_may_be_a_girder_s_is_pointed_out() {
    let site = Site::new();
    site.import(&[("lots.csv", "lot,type\nG1,girder\nD1,deck\n")]);
    for (row, is_pointed_out) in
        [("*,钢筋保护层厚度,15", true), ("G1,rebar.cover,30", true), ("D1,钢筋保护层厚度,16", false)]
    {
        site.write("design.csv", format!("lot,item,value\n{row}\n"));
        let run = site.run("import design.csv");
        assert_eq!((run.code, (run.out + &run.err).contains("write form.cover")), (0, is_pointed_out), "{row}");
    }
}

#[test]
fn a_long_hold_time_keeps_its_unit_through_an_export_and_a_correction() {
    let site = Site::new();
    site.import(&[
        ("lots.csv", "lot,type,prestress\nG1,girder,post\n"),
        ("design.csv", "lot,item,lower,upper\nG1,grout.hold_time,3,30 min\n"),
        ("measurements.csv", "lot,item,location,value\nG1,grout.hold_time,N1,25 min\n"),
    ]);
    for kind in ["design", "measurements"] {
        site.ok(&format!("export {kind} -o again.csv"));
        mentions(&site.ok("import again.csv"), &["Nothing was new"]);
    }

    let record = &site.column("SELECT record FROM measurements")[0];
    site.refused(&format!("correct {record} --set value=300 --reason x"), &["300 s"]);
    site.ok(&format!("correct {record} --set location=N2 --reason \"the wrong duct\""));
    assert_eq!(site.exported("measurements", &["value"]), ["25 min"]);
}

pub const PACK: &str = include_str!("../../examples/project-pack.toml");

#[test]
fn a_project_adds_its_own_items_and_cannot_touch_the_standard_s() {
    let site = Site::with_deck();
    site.write("pack.toml", PACK);
    site.ok("rules add pack.toml");
    mentions(&site.ok("rules add pack.toml"), &["Nothing was new"]);
    site.log("D1 layer.texture 0.49");
    assert_eq!(
        (site.status("D1", "layer.texture").as_str(), &site.check("D1", "layer.texture")["by_project"]),
        ("fail", &true.into())
    );
    site.ok("report D1 -o D1.pdf");
    crate::site::prints(&site.pages("D1.pdf").concat(), &["The project's own item"]);
    for (from, to, words) in [
        ("layer.texture", "layer.flatness", "must be new"),
        ("\"placing\"", "\"paving\"", "stage must be"),
        ("min = 0.5", "min = 2, max = 1", "no reading could"),
        ("min = 0.5", "min = 0.1", "--reason"),
    ] {
        site.write("other.toml", PACK.replace(from, to));
        site.refused("rules add other.toml", &["other.toml", words]);
    }
    site.ok("rules add other.toml --reason \"the specification changed\"");
    assert_eq!(site.status("D1", "layer.texture"), "pass");
}

#[test]
fn the_rule_reference_is_current() {
    let written = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/rules.md")).unwrap();
    assert!(
        Site::bare().ok("rules --markdown") == written,
        "run: cargo run -- --lang en rules --markdown > docs/rules.md"
    );
}
