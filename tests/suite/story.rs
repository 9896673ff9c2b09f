//! A lot's timeline, and its records that count toward nothing, as people are shown them.

use crate::site::{Site, mentions, prints};
use serde_json::json;

/// A girder poured on the 1st and demoulded on a bare 2nd, whose place P1 was measured twice.
fn girder() -> Site {
    let site = Site::new();
    site.import(&[
        ("lots.csv", "lot,type,grade,demoulded_at,lifted_at\nG1,girder,UC150,2026-05-02,2026-05-09 08:00\n"),
        ("batches.csv", "lot,batch,mixed_at\nG1,B2,2026-05-01 09:40\nG1,B1,2026-05-01 08:00\n"),
        ("curing.csv", "lot,sensor,at,temperature_c\nG1,T1,2026-05-03 08:00,90\nG1,T1,2026-05-03 09:00,90\n"),
    ]);
    site.log("G1 geometry.flatness 4 --location P1");
    site.log("G1 geometry.flatness 2 --location P1");
    site
}

#[test]
fn the_plan_gives_the_events_in_their_order() {
    let site = girder();
    let timeline = site.json("plan G1")["timeline"].clone();
    let events: Vec<_> = timeline.as_array().unwrap().iter().map(|one| one["event"].clone()).collect();
    assert_eq!(events, ["pour", "demoulding", "steam", "lifting"]);
    assert_eq!(
        [&timeline[0]["first"], &timeline[0]["last"]],
        ["2026-05-01T08:00:00+08:00", "2026-05-01T09:40:00+08:00"]
    );
    mentions(&site.ok("plan G1"), &["Timeline", "2026-05-01 08:00 to 2026-05-01 09:40"]);
}

#[test]
fn a_reading_that_does_not_count_is_shown_with_the_reason() {
    let site = girder();
    let better = site.column("SELECT max(record) FROM current_measurements")[0].clone();
    let set_aside = site.json("check G1")["results"][0]["set_aside"].clone();
    assert_eq!(set_aside[0]["records"], json!([better]));
    mentions(&site.run("check G1").out, &["Not counted", "as bad or worse"]);
}

#[test]
fn the_report_has_both_in_either_language() {
    let site = girder();
    site.ok("report G1 -o en.pdf");
    site.ok("report G1 -o zh.pdf --lang zh");
    prints(&site.pages("en.pdf").concat(), &["Timeline", "Demoulding", "count toward no check", "as bad or worse"]);
    prints(&site.pages("zh.pdf").concat(), &["时间线", "拆模", "未计入任何检查项的记录", "更不利"]);
}
