//! Hold points, acceptance, and what an accepted lot is proof against.

use crate::site::{DECK_STAGES, Site, mentions, prints};
use flate2::read::GzDecoder;
use sha2::{Digest, Sha256};
use std::{
    io::{Read, Write},
    process::Stdio,
};

#[test]
fn a_stage_is_released_only_when_its_checks_allow_and_early_work_is_warned_of() {
    let site = Site::with_examples();
    site.refused("release D2 studs", &["stud.height", "Fail"]);
    site.refused("release D3 placing", &["layer.thickness", "layer.flatness"]);
    site.refused("release D3 stud", &["Did you mean \"studs\""]);
    site.refused("release D3 studs --at 2099-01-01", &["future"]);
    mentions(&site.ok("release D3 栓钉焊接"), &["is released", "not released: Materials", "work is dated 2026-05-28"]);
    mentions(&site.ok("release D3 studs"), &["already"]);
    mentions(&site.ok("log D3 layer.flatness 2"), &["conforms", "Rebar mesh is not released"]);
    mentions(
        &site.import(&[("a.csv", "lot,item,at,value\nD3,layer.flatness,2026-06-01,2\n")]),
        &["1 added", "Warning: D3"],
    );
}

#[test]
fn a_refusal_to_accept_lists_every_unmet_condition() {
    let site = Site::with_examples();
    site.ok("ncr open D2 stud.height --reason low");
    site.refused(
        "accept D2",
        &[
            "stud.height",
            "curing.coverage",
            "studs (Stud welding) is not released",
            "NCR-1 is not closed",
            "inspector recorded some",
        ],
    );
    DECK_STAGES.iter().for_each(|stage| drop(site.ok(&format!("release D1 {stage}"))));
    // Neither whoever imported the readings, nor whoever they name.
    for user in ["INSPECTOR", "试验员 technician"] {
        assert_eq!(site.refused(&format!("accept D1 --user \"{user}\""), &["someone else"]).lines().count(), 2);
    }
    site.refused("accept F-01", &["delivery"]);
    site.ok("accept D1 --user supervisor");
}

#[test]
fn an_accepted_lot_takes_no_change_by_any_route_until_it_is_reopened() {
    let site = Site::with_examples();
    site.accept_deck("");
    let record = |sql: &str| site.column(&format!("SELECT min(record) FROM current_{sql}"))[0].clone();
    site.write("a.csv", "lot,item,location,value\nD3,stud.height,X,35\nD1,stud.height,X,35\n");
    site.write("log.csv", "time,temp\n2026-06-01 08:00,30\n");
    for line in [
        "log D1 stud.height 35".to_owned(),
        "log D1-B01 mix.slump 200".to_owned(),
        "import a.csv".to_owned(),
        "import log.csv --lot D3,D1".to_owned(),
        "add lot D1 --type deck --surfacing 10".to_owned(),
        "add batch B --lot D1".to_owned(),
        "add design D1 stud.height --value 36".to_owned(),
        "add design * stud.height --value 36 --correct --reason x".to_owned(),
        "add design * layer.flatness --upper 2".to_owned(),
        "add specimens X --lot D1 --test compressive".to_owned(),
        "attach D1 a.csv".to_owned(),
        "ncr event D1 rain".to_owned(),
        "accept D1 --user other".to_owned(),
        format!("void {} --reason x", record("design_values WHERE lot = '*'")),
        format!("void {} --reason x", record("releases")),
        format!("void {} --reason x", record("curing_readings WHERE lot = 'D1'")),
        format!("correct {} --set lot=D3 --reason x", record("measurements WHERE lot = 'D1'")),
        format!("correct {} --set lot=D1 --reason x", record("measurements WHERE lot = 'D3'")),
    ] {
        site.refused(&line, &["D1", "accepted"]);
    }
    // What does not bear on it goes on as before.
    mentions(&site.ok(&format!("import \"{}/examples/ledgers\"", env!("CARGO_MANIFEST_DIR"))), &["Nothing was new"]);
    site.ok("add design * tendon.count --value 6");
    site.write("pack.toml", crate::daily_work::PACK);
    site.ok("rules add pack.toml");
    site.ok("check D1");
    site.refused("reopen D3 --reason x", &["not accepted"]);
    site.ok("reopen D1 --reason \"one more item\"");
    site.ok("log D1 stud.height 35");
    assert_eq!(site.status("D1", "layer.texture"), "incomplete");
}

#[test]
fn the_issued_report_is_kept_and_a_later_failure_of_its_delivery_is_said_everywhere() {
    let site = Site::with_examples();
    site.accept_deck("-o issued.pdf");
    site.pages("issued.pdf").iter().for_each(|page| assert!(page.contains("ACCEPTED") && !page.contains("DRAFT")));
    site.log("D3 layer.flatness 2");
    site.ok("report D1 -o again.pdf");
    assert!(site.read("again.pdf") == site.read("issued.pdf"));
    site.log("ST-01 stud.yield 300");
    let check = site.run("check D1");
    assert_eq!((check.code, check.out.contains("NO LONGER PASSES")), (1, true));
    mentions(&site.ok("audit"), &["Accepted, no longer passes", "ST-01"]);
    assert_eq!(causes(&site), [true, false, true]);
    site.ok("report D1 -o now.pdf");
    prints(&site.pages("now.pdf")[0], &["NO LONGER PASSES", "FAIL"]);
    site.ok("report D1 --issued -o again.pdf");
    assert!(site.read("again.pdf") == site.read("issued.pdf"));
}

/// Whether D1 is overturned, whether the rules changed, and whether the record did.
fn causes(site: &Site) -> [bool; 3] {
    let accepted = &site.json("check D1")["results"][0]["accepted"];
    ["overturned", "rules_changed", "record_changed"].map(|field| accepted[field].as_bool().unwrap())
}

/// The made-up deck D1, as the first release accepted it. It has a group of four cubes of 100 MPa, which that release
/// left out as being of the wrong size.
pub fn accepted_by_the_first_release() -> Site {
    let site = Site::bare();
    let mut file = Vec::new();
    GzDecoder::new(&include_bytes!("../files/accepted_under_first_rules.db.gz")[..]).read_to_end(&mut file).unwrap();
    site.write("project.db", file);
    site
}

#[test]
fn a_lot_that_only_later_rules_hold_back_says_so_and_keeps_its_issued_report() {
    let site = accepted_by_the_first_release();
    let said = ["The rules changed, not the record", "materials 1; deck 1"];
    assert_eq!(causes(&site), [true, true, false]);
    let accepted = site.json("check D1")["results"][0]["accepted"].clone();
    assert!(accepted["packs_now"].as_str().unwrap().contains("story"));
    for line in ["check D1", "audit"] {
        prints(&site.run(line).out.split_whitespace().collect::<String>(), &said);
    }

    site.ok("report D1 --issued -o issued.pdf");
    let hash: String = Sha256::digest(site.read("issued.pdf")).iter().map(|byte| format!("{byte:02x}")).collect();
    assert_eq!(accepted["sha256"], hash);
    site.ok("report --all -o all");
    assert!(site.read("all/D1_issued.pdf") == site.read("issued.pdf"));
    prints(&site.pages("all/D1.pdf")[0], &[said[0], said[1], "RULES CHANGED"]);
    let volume = site.pages("all/dossier.pdf");
    prints(&volume[0], &["Rules changed", said[1], "DRAFT"]);
    prints(&volume[1], &["RULES CHANGED", "As issued at acceptance"]);

    // A sound reading of its studs changes nothing; a bad one is a second cause.
    site.log("ST-01 stud.yield 400");
    assert_eq!(causes(&site), [true, true, false]);
    site.log("ST-01 stud.yield 100");
    assert_eq!(causes(&site), [true, true, true]);
    mentions(&site.run("check D1").out, &["two reasons"]);
    site.ok("verify");
}

#[test]
fn a_signature_needs_its_owner_and_passphrase_and_verifies() {
    let site = Site::with_examples();
    let with = |passphrase: &str, line: &str| {
        let mut child =
            site.command(line).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        writeln!(child.stdin.take().unwrap(), "{passphrase}").unwrap();
        String::from_utf8(child.wait_with_output().unwrap().stderr).unwrap()
    };
    mentions(&with("short", "key new k.key"), &["at least 8"]);
    assert_eq!(with("long enough", "--user supervisor key new k.key"), "");
    site.refused("key new k.key", &["already exists"]);
    DECK_STAGES.iter().for_each(|stage| drop(site.ok(&format!("release D1 {stage}"))));
    site.refused("--user supervisor accept D1 --key k.key", &["UHPC_QC_PASSPHRASE"]);
    mentions(&with("wrong one", "--user supervisor accept D1 --key k.key"), &["could not be unlocked"]);
    mentions(&with("long enough", "--user other accept D1 --key k.key"), &["supervisor's"]);
    assert_eq!(with("long enough", "--user supervisor accept D1 --key k.key"), "");
    site.ok("report D1 --issued -o D1.pdf");
    let key = minisign::PublicKey::from_base64(site.column("SELECT public_key FROM signing_keys")[0].as_str().unwrap())
        .unwrap();
    let signature = minisign::SignatureBox::from_file(site.path("D1.pdf.minisig")).unwrap();
    let verifies =
        |bytes: Vec<u8>| minisign::verify(&key, &signature, std::io::Cursor::new(bytes), true, false, false).is_ok();
    assert!(verifies(site.read("D1.pdf")) && !verifies([site.read("D1.pdf"), vec![0]].concat()));
}
