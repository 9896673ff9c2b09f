//! Pools: what their lots share and what they do not, a lot's report in a large pool, and the pool's own.

use crate::site::{Site, check_in, mentions, prints};

/// Girders G1, G2 and so on in pool P, each of 10 m³ in a shift of its own, with two groups of cubes and a fibre test.
/// `strength` gives a girder's cubes.
fn yard(girders: usize, strength: impl Fn(usize) -> u32) -> Site {
    let mut lots = String::from("lot,type,grade,volume_m3,pool\n");
    let mut batches = String::from("batch,lot,shift,volume_m3\n");
    let mut specimens = String::from("group,specimen,lot,test,value\n");
    let mut readings = String::from("lot,batch,item,value\n");
    for n in 1..=girders {
        lots += &format!("G{n},girder,UC150,10,P\n");
        batches += &format!("B{n},G{n},S{n},10\n");
        readings += &format!("G{n},B{n},fibre.volume,2.5\nG{n},B{n},fibre.volume,2.52\n");
        for (group, specimen) in ["a", "b"].into_iter().flat_map(|group| [(group, 1), (group, 2), (group, 3)]) {
            specimens += &format!("C{n}{group},{specimen},G{n},compressive,{}\n", strength(n));
        }
    }
    let site = Site::new();
    site.import(&[
        ("lots.csv", &lots),
        ("design.csv", "lot,item,value\n*,fibre.volume,2.5\n"),
        ("batches.csv", &batches),
        ("specimens.csv", &specimens),
        ("measurements.csv", &readings),
    ]);
    site
}

fn report(site: &Site, line: &str) -> Vec<String> {
    site.ok(&format!("report {line} -o out.pdf"));
    site.pages("out.pdf")
}

#[test]
fn a_girder_s_report_grows_by_at_most_two_pages_from_a_pool_of_20_to_one_of_200() {
    // Every tenth girder fails, and no shift has its flexural groups.
    let [small, large] = [20, 200].map(|girders| report(&yard(girders, |n| if n % 10 == 0 { 120 } else { 170 }), "G1"));
    assert!(large.len() <= small.len() + 2, "{} pages, and then {}", small.len(), large.len());

    // 40 of the 400 groups fail. The mean is (360 × 170 + 40 × 120) ÷ 400.
    let text = large.concat();
    prints(
        &text,
        &["P (200 lots)", "C1a", "C1b", "C10a", "165.0", "40 (worst first: C10a: 120.0", "shifts, 193 in all"],
    );
    prints(&text, &["and 34 more", "Results of this lot: 2; of the other lots: 398", "Pool P has a report of its own"]);
    assert!(!text.contains("C2a") && !text.contains("C200a"));
}

#[test]
fn a_lot_s_own_faults_and_another_s_weak_group_are_never_left_out() {
    let site = yard(12, |n| if n >= 8 { 120 } else { 170 });
    prints(&report(&site, "G12").concat(), &["C12a", "C12b", "8 (worst first: C8a"]);

    let site = yard(12, |_| 170);
    site.import(&[("more.csv", "group,specimen,lot,test,value\nW,1,G9,compressive,90\nW,2,G9,compressive,91\n")]);
    assert_eq!(site.status("G1", "concrete.compressive"), "incomplete");
    prints(&report(&site, "G1").concat(), &["90.5", "1 (worst first: W: "]);
}

#[test]
fn the_pool_s_report_has_every_group_test_and_correction() {
    let site = yard(12, |n| if n == 7 { 120 } else { 170 });
    for record in site.column("SELECT record FROM specimens WHERE lot IN ('G2', 'G3') AND specimen <> '3'") {
        site.ok(&format!("correct {record} --value 171 --reason misread{record}"));
    }
    let text = report(&site, "P").concat();
    for n in 1..=12 {
        prints(&text, &[&format!("C{n}a"), &format!("C{n}b"), &format!("B{n}: 2.5 %")]);
    }
    prints(&text, &["Evaluation of the concrete of pool P", "120.0*", "least 150"]);
    assert_eq!(text.matches("misread").count(), 8);

    let own = report(&site, "G1").concat();
    assert_eq!(own.matches("misread").count(), 6);
    prints(&own, &["2 earlier changes", "corrected, voided or reworked: 8"]);
    site.refused("report P -o P.xlsx", &["is a pool"]);
    site.refused("report G1 --pool -o P.pdf", &["No lot is in a pool named G1"]);
}

#[test]
fn a_lot_comes_before_a_pool_of_its_name() {
    let site = yard(2, |_| 170);
    site.import(&[("more.csv", "lot,type\nP,girder\n")]);
    mentions(&site.run("report P -o lot.pdf").err, &["--pool"]);
    prints(&site.pages("lot.pdf")[0], &["Quality acceptance report"]);
    prints(&report(&site, "P --pool")[0], &["concrete of pool P"]);
    site.ok("report --all -o all");
    prints(&site.pages("all/P~2.pdf")[0], &["concrete of pool P"]);
}

#[test]
fn lots_that_are_checked_together_keep_their_own_designs_and_remedies() {
    let site = yard(5, |n| if n == 1 { 120 } else { 170 });
    site.import(&[("more.csv", "lot,item,upper\nG2,concrete.chloride,10\n")]);
    site.log("G1 concrete.chloride 15");
    site.write("approval.txt", "made up");
    site.ok("ncr open G3 concrete.compressive --reason low");
    site.ok("ncr resolve NCR-1 concession --approval approval.txt --reason recalculated");

    let all = site.json("check");
    let statuses = |id| [0, 1, 2, 3, 4].map(|lot| check_in(&all["results"][lot], id)["status"].as_str().unwrap());
    assert_eq!(statuses("concrete.chloride"), ["pass", "fail", "pass", "pass", "pass"]);
    assert_eq!(statuses("concrete.compressive"), ["fail", "fail", "conceded", "fail", "fail"]);
    for lot in 0..5 {
        assert_eq!(all["results"][lot], site.json(&format!("check G{}", lot + 1))["results"][0]);
    }
}
