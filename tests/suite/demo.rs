//! The example project.

use crate::site::{Site, mentions, prints};

#[test]
fn the_demo_tells_its_story_and_a_second_run_harms_nothing() {
    let site = Site::bare();
    let out = site.ok("demo");
    let results = &site.json("--db demo/project.db check D1 D2 D3")["results"];
    assert_eq!([0, 1, 2].map(|at| results[at]["verdict"].as_str().unwrap()), ["pass", "fail", "incomplete"]);
    assert!(results[0]["accepted"]["public_key"].is_string());
    assert_eq!(site.json("--db demo/project.db audit")["leads"].as_array().unwrap().len(), 1);
    prints(&site.pages("demo/reports/D1.zh.pdf").concat(), &["已验收", "NCR-1", "返工"]);
    prints(&site.pages("demo/reports/IHC-1.zh.pdf").concat(), &["中间交工证书", "G4", "RFI-1", "RFI-2", "NCR-2"]);
    prints(&site.pages("demo/reports/D1.en.pdf")[0], &["PASS", "REPRINT"]);
    for line in
        out.lines().filter_map(|line| Some(&line[line.find("--db ")?..])).filter(|line| !line.ends_with("serve"))
    {
        assert!(site.run(line).code < 2, "{line}");
    }
    site.write("demo/ledgers/lots.csv", "edited");
    let before = site.ok("--db demo/project.db checkpoint");
    mentions(&site.ok("demo"), &["left as it is"]);
    assert_eq!(
        (site.ok("--db demo/project.db checkpoint"), site.read("demo/ledgers/lots.csv")),
        (before, b"edited".to_vec())
    );
}

#[test]
fn the_demo_keeps_out_of_a_real_project_s_folder() {
    let site = Site::with_deck();
    site.refused("demo .", &["another project"]);
    assert!(!site.path("ledgers").exists());
}
