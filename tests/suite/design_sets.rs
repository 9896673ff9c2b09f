//! Designs that lots share, design values by location, and a lot's own date of casting.

use crate::site::{Site, mentions, prints};
use serde_json::Value;

/// Decks A and B share the set T, with a layer of 50 mm; C has only the project's 45 mm.
fn with_set() -> Site {
    let site = Site::new();
    site.import(&[
        ("design.csv", "lot,item,value\nT,layer.thickness,50\n*,layer.thickness,45\n"),
        ("lots.csv", "lot,type,area_m2,design_set\nA,deck,40,T\nB,deck,40,T\nC,deck,40,\n"),
    ]);
    site
}

fn record_of(site: &Site, condition: &str) -> Value {
    site.column(&format!("SELECT record FROM current_design_values WHERE {condition}")).remove(0)
}

#[test]
fn a_set_lies_between_the_project_and_the_lot_wherever_it_is_shown() {
    let site = with_set();
    site.ok("add design B layer.thickness --value 60");
    for (lot, value) in [("A", 50), ("B", 60), ("C", 45)] {
        site.log(&format!("{lot} layer.thickness {value}"));
        assert_eq!(site.status(lot, "layer.thickness"), "pass");
    }
    assert_eq!(site.column("SELECT design FROM current_readings ORDER BY lot"), ["50", "60", "45"]);
    assert_eq!(site.exported("design --lot B", &["lot", "value"]), ["* 45", "T 50", "B 60"]);

    site.ok(&format!("correct {} --value 70 --reason redrawn", record_of(&site, "lot = 'T'")));
    assert_eq!(site.status("A", "layer.thickness"), "fail");
    for id in ["T", "A"] {
        mentions(&site.ok(&format!("history {id}")), &["redrawn"]);
    }
    assert!(!site.ok("history C").contains("redrawn"));
    site.ok("report A -o a.pdf");
    prints(&site.pages("a.pdf").concat(), &["Design set T", "redrawn"]);
}

#[test]
fn a_name_is_a_set_or_a_subject_and_never_neither_or_both() {
    let site = with_set();
    site.ok("add lot G1 --type girder --design-set T30-edge");
    site.refused("add design T30-egde geometry.wall --value 80", &["Did you mean", "T30-edge", "design_set"]);
    site.refused("add batch B1 --lot T", &["is a design set"]);
    site.refused("add lot T --type deck", &["both a design set"]);
    site.refused("add delivery T30-edge --material drymix", &["both a design set"]);
    site.refused("add lot E --type deck --design-set A", &["both a design set"]);
    site.refused("add lot E --type deck --design-set E", &["both a design set"]);
    site.refused("add lot E --type deck --design-set *", &["cannot be an id"]);

    // A set keeps its name and its rows when its last lot leaves.
    for lot in ["A", "B"] {
        site.ok(&format!("add lot {lot} --type deck --design-set U --correct --reason redrawn"));
    }
    site.ok("import design.csv");
    site.refused("add lot T --type deck", &["both a design set"]);
}

#[test]
fn a_set_with_no_rows_holds_its_lots_back() {
    let site = with_set();
    let run = site.run("add lot E --type deck --design-set t");
    mentions(&(run.out + &run.err), &["no design values"]);
    assert_eq!(site.status("E", "records.agree"), "incomplete");
    assert_eq!(site.status("A", "records.agree"), "absent");
}

#[test]
fn a_set_cannot_loosen_a_rule_and_is_a_supervisors() {
    let site = with_set();
    site.refused("add design T layer.flatness --upper 30", &["layer.flatness"]);
    site.ok("add design T layer.flatness --upper 2");

    // STC22 is 120 MPa, and STC28 is 160 MPa.
    site.ok("add lot E --type deck --grade STC22 --design-set V");
    site.ok("add design V concrete.compressive --value 130");
    site.refused("add lot F --type deck --grade STC28 --design-set V", &["does not fit F"]);

    site.ok("user add inspector --role inspector --generate-password");
    site.refused("add design T stud.height --value 35", &["inspector"]);
    site.refused("add lot C --type deck --design-set T", &["inspector"]);
    site.ok("add lot C --type deck --cast-at \"2026-05-06 08:00\"");
    assert_eq!(site.exported("lots --lot C", &["cast_at"]), ["2026-05-06T08:00:00+08:00"]);
}

#[test]
fn nothing_in_a_set_that_bears_on_an_accepted_lot_can_change() {
    let site = Site::with_examples();
    site.ok("add lot D1 --type deck --design-set T");
    site.ok("add design D1 stud.height --value 35");
    site.ok("add design T stud.height --value 40");
    site.accept_deck("");
    let hidden = record_of(&site, "lot = 'T'");
    site.refused(&format!("void {hidden} --reason slip"), &["D1", "accepted"]);

    site.ok("--user supervisor reopen D1 --reason more");
    site.ok("add design T stud.spacing --value 150");
    site.ok("--user supervisor accept D1");
    let shown = record_of(&site, "lot = 'T' AND item = 'stud.spacing'");
    for line in [
        "add design T layer.flatness --upper 2".to_owned(),
        "add design T stud.height --value 30 --location edge".to_owned(),
        "add design * stud.height --value 30 --location edge".to_owned(),
        format!("correct {shown} --value 140 --reason slip"),
        format!("void {shown} --reason slip"),
    ] {
        site.refused(&line, &["D1", "accepted"]);
    }
    // The lot's own row hides the first of these, and its set's row the second.
    site.ok(&format!("correct {hidden} --value 45 --reason slip"));
    site.ok(&format!("correct {} --value 140 --reason slip", record_of(&site, "lot = '*' AND item = 'stud.spacing'")));
    assert_eq!(site.json("check D1")["results"][0]["verdict"], "pass");
}

#[test]
fn a_failure_that_ends_by_changing_or_joining_a_set_is_a_lead() {
    let site = with_set();
    for lot in ["A", "C"] {
        site.log(&format!("{lot} layer.thickness 35"));
    }
    site.ok(&format!("correct {} --value 35 --reason redrawn", record_of(&site, "lot = 'T'")));
    site.ok("add lot C --type deck --design-set T");

    let audit = site.json("audit");
    let undone = audit["leads"].as_array().unwrap().iter().filter(|lead| lead["kind"] == "fail-undone");
    let messages: Vec<&str> = undone.map(|lead| lead["message"].as_str().unwrap()).collect();
    assert_eq!(messages.len(), 2, "{audit}");
    mentions(&messages.concat(), &["50 → 35", "Design set: — → T"]);
}

#[test]
fn a_row_with_a_location_gives_one_value_of_an_item_that_can_have_several() {
    let site = Site::new();
    site.ok("add lot G --type girder");
    site.ok("add design G geometry.wall --value 80 --location web");
    site.refused("add design G geometry.wall --value 90 --location web", &["80", "90"]);
    site.refused("add design G geometry.wall --value 90 --location WEB", &["one location"]);
    site.refused("add design G geometry.wall --value 90 --location ?!", &["names no location"]);
    site.refused("add design G geometry.wall --value 90 --upper 2 --location flange", &["only a design value"]);
    for item in ["rebar.diameter", "tendon.count", "concrete.compressive"] {
        site.refused(&format!("add design G {item} --value 160 --location web"), &["Leave the location blank"]);
    }
}

#[test]
fn the_view_and_the_finding_agree_on_each_locations_value() {
    let site = Site::new();
    site.import(&[
        ("a.csv", "检验批,类型,设计组,浇筑日期\nG,预制梁,T,2026-05-06\n"),
        ("设计值.csv", "检验批,项目,部位,设计值\nT,壁厚,腹板,80\nT,壁厚,flange,120\nT,壁厚,top flange,150\n"),
    ]);
    site.import(&[(
        "b.csv",
        "lot,item,location,value\nG,geometry.wall,左腹板3,80\nG,geometry.wall,Flange2,120\n\
         G,geometry.wall,top flange P1,150\nG,geometry.wall,flanges,120\nG,geometry.wall,腹板 flange,80\n",
    )]);
    let designs = site.column("SELECT coalesce(design, '-') FROM current_readings ORDER BY record");
    assert_eq!(designs, ["80", "120", "150", "-", "-"]);

    let check = site.check("G", "geometry.wall");
    assert_eq!(check["records"].as_array().unwrap().len(), 2);
    mentions(check["message"].as_str().unwrap(), &["80 for 腹板", "none of those locations", "more than one"]);
    assert_eq!(site.exported("lots", &["cast_at", "design_set"]), ["2026-05-06T00:00:00+08:00 T"]);
}

#[test]
fn a_girders_bars_are_among_the_tolerance_measurements() {
    let site = Site::new();
    site.ok("add lot G --type girder");
    site.log("G bar.spacing 100");
    assert_eq!(site.column("SELECT item FROM tolerance_measurements"), ["bar.spacing"]);
}
