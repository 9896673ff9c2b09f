//! A lot's strengths in an assessment, and its sheet in the record.

use super::{assess, near, with_examples};
use crate::site::{Site, mentions, prints};

/// G1 is weak, G2 is strong, G3 has only cubes for its release, and G4 is pooled with the weak G5.
fn site() -> Site {
    let site = with_examples(Site::new());
    site.import(&[
        (
            "lots.csv",
            "lot,type,grade,volume_m3,pool\nG1,girder,UC150,10,\nG2,girder,UC150,10,\nG3,girder,UC150,10,\n\
             G4,girder,UC150,10,Y\nG5,girder,UC150,10,Y\nD1,deck,STC25,120,\n",
        ),
        (
            "specimens.csv",
            "group,lot,test,purpose,value1,value2,value3\n\
             A,G1,compressive,,135,135,135\nB,G1,compressive,,160,160,160\n\
             R,G1,compressive,release,95,95,95\nC,G2,compressive,,170,170,170\nS,G3,compressive,release,95,95,95\n\
             V,G1,compressive,,90,130,170\nH,G4,compressive,,170,170,170\nT,G5,tensile,,3.6,3.6,3.6\n\
             D,D1,compressive,,141,141,141\nE,D1,compressive,,141,141,141\nF,D1,compressive,,186,186,186\n\
             K,D1,flexural,,20,20,20\nM,D1,modulus,,39,39,39\n",
        ),
    ]);
    site
}

#[test]
fn the_lowest_acceptance_group_lowers_the_strengths_and_none_raises_them() {
    let site = site();
    let weak = site.json("assess girder.toml --lot G1");
    near(&weak["checks"][0]["design"]["figures"]["f_cd_mpa"], 72.5, 1e-9);
    near(&weak["checks"][0]["as_built"]["figures"]["f_cd_mpa"], 65.25, 1e-9);
    mentions(&weak["warnings"].to_string(), &["No test of tension", "Group V"]);
    let strong = site.json("assess girder.toml --lot G2");
    assert_eq!(strong["checks"][1]["as_built"], strong["checks"][1]["design"]);
    mentions(&strong["warnings"].to_string(), &["fewer groups"]);
    site.refused("assess girder.toml --lot G3", &["no valid group", "[measured]"]);
    site.refused("assess girder.toml --lot D1", &["STC25", "UC150"]);
    site.refused("assess stirrups.toml --lot G1", &["grade"]);
    site.refused("assess bent-cap.toml --lot G1", &["measured", "--lot"]);
}

#[test]
fn a_pools_weak_tension_halves_the_fibres_of_every_lot_in_it() {
    let result = site().json("assess girder.toml --lot G4");
    let shear = &result["checks"][1];
    near(&shear["as_built"]["figures"]["fibre_stress_mpa"], 0.45 * 3.6, 1e-6);
    assert_eq!([&shear["design"]["outcome"], &shear["as_built"]["outcome"]], ["sufficient", "insufficient"]);
    assert_eq!(result["outcome"], "insufficient");
}

/// The mean is 156 and S is 25.98, so the deck falls short with every group above 140.
#[test]
fn a_decks_scatter_flexural_strength_and_modulus_each_count() {
    let result = site().json("assess deck.toml --lot D1");
    near(&result["measured"]["cube_mpa"], 127.42, 1e-4);
    near(&result["checks"][1]["as_built"]["figures"]["f_td_mpa"], 8.0 * 20.0 / 25.0, 1e-6);
    near(&result["checks"][2]["as_built"]["figures"]["modulus_gpa"], 39.0, 1e-6);
}

#[test]
fn concrete_under_the_lowest_grade_is_never_called_sufficient() {
    let outcome = |cube| {
        let stud = format!("grade = 'STC25'\nmeasured.cube_mpa = {cube}\n[stud]\ndiameter_mm = 13\ndemand_kn = 1");
        assess(&stud)["outcome"].clone()
    };
    assert_eq!([outcome(120.0), outcome(119.9)], ["sufficient", "outside-range"]);
}

#[test]
fn a_sheet_is_attached_to_a_lot_or_a_non_conformance_and_changes_no_verdict() {
    let site = site();
    site.ok("ncr open G1 concrete.compressive --reason low");
    let before = site.json("check G1")["results"].clone();
    let checkpoint = site.ok("checkpoint");
    let line = "assess girder.toml --lot G1";
    let record = site.json(&format!("{line} --ncr NCR-1 -o sheet.pdf"))["attachment"].clone();
    assert_eq!(site.json("check G1")["results"], before);
    site.ok(&format!("files {record} -o kept.pdf"));
    assert_eq!(site.read("kept.pdf"), site.read("sheet.pdf"));
    prints(&site.pages("sheet.pdf")[0], &["NCR-1", checkpoint.trim()]);
    site.ok("analyse orientation --moulded 3,3,3,3,3,3 --sawn 2,2,2,2,2,2 --attach G1");
    site.ok("report G1 -o report.pdf");
    prints(&site.pages("report.pdf").concat(), &["NCR-1: As-built assessment", "fibre-orientation.pdf"]);

    site.refused(&format!("{line} --attach G2 -o other.pdf"), &["G1", "G2"]);
    site.refused(&format!("{line} --ncr 9 -o other.pdf"), &["9"]);
    site.refused(&format!("{line} --attach G1 -o girder.toml"), &["girder.toml"]);
    assert!(!site.path("other.pdf").exists());
}
