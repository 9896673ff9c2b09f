//! What the pages and downloads hold.

use super::{Server, query};
use crate::site::{DECK_STAGES, Site, mentions, prints};
use serde_json::json;

#[test]
fn markup_in_any_field_is_shown_as_text() {
    let (site, markup) = (Site::bare(), "<script>'x'</script>");
    site.ok(&format!("init --name \"{markup}\""));
    let server = Server::staffed(site);
    let (person, lot) = (server.person("supervisor"), "<script>\"&");
    server.site.ok(&format!("--user owner user add \"{markup}\" --role inspector --generate-password"));
    let add = |fields: &[(&str, &str)]| person.submit("/add", fields);
    let mut pages = vec![
        add(&[
            ("kind", "lots"),
            ("lot", lot),
            ("name", markup),
            ("type", "deck"),
            ("grade", "STC25"),
            ("division", markup),
        ]),
        add(&[("kind", "deliveries"), ("delivery", "<script>"), ("material", "drymix"), ("supplier", markup)]),
        add(&[("kind", "batches"), ("lot", lot), ("batch", "<script>b"), ("deliveries", "<script>")]),
        add(&[
            ("kind", "curing"),
            ("lot", lot),
            ("sensor", markup),
            ("temperature_c", "30"),
            ("at", "2026-05-06 08:00"),
        ]),
        add(&[
            ("kind", "curing"),
            ("lot", lot),
            ("sensor", markup),
            ("temperature_c", "40"),
            ("at", "2026-05-06 09:00"),
        ]),
        add(&[("kind", "specimens"), ("lot", lot), ("group", markup), ("test", "compressive"), ("value", "150")]),
        add(&[
            ("kind", "measurements"),
            ("lot", lot),
            ("item", "stud.height"),
            ("value", "35"),
            ("design", "35"),
            ("location", markup),
            ("note", markup),
        ]),
        person.submit("/ncr/open", &[("id", lot), ("description", markup)]),
        person.get(&format!("/lot?{}", query(&[("id", markup)]))).text(),
        server.sign_in(markup, "wrong").text(),
    ];
    assert_eq!(
        person
            .send(
                &format!("/queue/file?{}", query(&[("subject", lot), ("name", "<script>.html"), ("note", markup)])),
                markup
            )
            .status,
        200
    );
    for path in [
        "/",
        "/deliveries",
        "/lot",
        "/record",
        "/nonconformances",
        "/trace",
        "/setup",
        "/upload",
        "/labels",
        "/history",
        "/audit",
        "/exports",
    ] {
        pages.push(person.page(&format!("{path}?{}", query(&[("id", lot), ("lot", markup), ("q", "<script>")]))));
    }
    for page in pages {
        assert!(page.contains("&lt;script&gt;") && !page.contains("<script>"), "{page}");
    }
}

#[test]
fn a_file_comes_back_intact_under_its_chinese_name_and_never_as_a_page() {
    let server = Server::staffed(Site::with_deck());
    let (person, bytes) = (server.person("inspector"), b"<html>\xff\x00</html>");
    let address = format!("/queue/file?{}", query(&[("id", "p1"), ("subject", "D1"), ("name", "焊钉 照片.html")]));
    assert_eq!([person.send(&address, bytes).status, person.send(&address, bytes).status], [200, 200]);
    let records = server.site.column("SELECT record FROM attachments");
    assert_eq!(records.len(), 1);
    let reply = person.get(&format!("/attachment?record={}", records[0]));
    assert_eq!((reply.body.as_slice(), reply.header("content-type")), (&bytes[..], "application/octet-stream"));
    let (start, name) = reply.header("content-disposition").split_once("filename*=UTF-8''").unwrap();
    assert!(start.starts_with("attachment;"));
    assert_eq!(percent_encoding::percent_decode_str(name).decode_utf8().unwrap(), "焊钉 照片.html");
}

#[test]
fn an_upload_is_a_dry_run_until_it_is_confirmed() {
    let server = Server::staffed(Site::with_deck());
    let (person, ledger) =
        (server.person("inspector"), encoding_rs::GB18030.encode("时间,温度(℃)\n2026年5月6日 8:00,30\n").0);
    let address = "/queue/import?name=log.csv&lot=D1";
    assert_eq!(person.send(address, &ledger).json()["files"][0]["columns"][1]["column"], "temperature_c");
    assert!(server.site.exported("curing", &["temperature_c"]).is_empty());
    assert_eq!(person.send(&format!("{address}&confirm=yes"), &ledger).status, 200);
    assert_eq!(server.site.exported("curing", &["temperature_c"]), ["30"]);
    let refused = person.send(address, "时间,温度\n2026-05-06 09:00,hot\n");
    assert_eq!(refused.status, 422);
    mentions(refused.json()["error"].as_str().unwrap(), &["log.csv", "row 2", "hot"]);
}

#[test]
fn a_supervisor_releases_accepts_and_reopens_and_the_issued_report_is_the_kept_one() {
    let server = Server::staffed(Site::with_examples());
    let (site, supervisor) = (&server.site, server.person("supervisor"));
    mentions(&supervisor.post("/accept", &[("id", "D1")]).text(), &["released"]);
    for stage in DECK_STAGES {
        supervisor.submit("/release", &[("id", "D1"), ("stage", stage)]);
    }
    mentions(&supervisor.submit("/accept", &[("id", "D1")]), &["id=\"issued\"", "<svg"]);
    site.ok("report D1 --issued -o D1.pdf");
    assert!(server.person("auditor").get("/report?id=D1&issued=1").body == site.read("D1.pdf"));
    prints(&site.pages("D1.pdf")[0], &["PASS", "supervisor"]);
    let reading = json!({ "subject": "D1", "item": "stud.height", "value": 35 }).to_string();
    assert_eq!(supervisor.send("/queue/row?kind=measurements", &reading).status, 422);
    supervisor.submit("/reopen", &[("id", "D1"), ("reason", "late reading")]);
    assert_eq!(supervisor.send("/queue/row?kind=measurements", &reading).status, 200);
    // Every kind of subject has its pages, in both languages.
    for result in site.json("check")["results"].as_array().unwrap() {
        for (path, lang) in [("/lot", "zh"), ("/record", "en"), ("/trace", "zh")] {
            let page = supervisor
                .page(&format!("{path}?{}", query(&[("id", result["id"].as_str().unwrap()), ("lang", lang)])));
            mentions(&page, &[&format!("<html lang=\"{lang}\">")]);
        }
    }
}

#[test]
fn a_lots_leads_stand_above_the_button_that_accepts_it() {
    let site = Site::with_examples();
    site.ok(&format!("void {} --reason misread", site.log("ST-01 stud.yield 100")));
    for stage in DECK_STAGES {
        site.ok(&format!("release D1 {stage}"));
    }
    let page = Server::staffed(site).person("supervisor").page("/lot?id=D1");
    let (above, _) = page.split_once("id=\"accept\"").unwrap();
    mentions(above, &["Fail undone", "misread", "leaves out"]);
}

#[test]
fn the_board_and_the_lots_page_say_that_the_rules_changed() {
    let server = Server::staffed(crate::acceptance::accepted_by_the_first_release());
    for path in ["/", "/lot?id=D1"] {
        mentions(&server.person("auditor").page(path), &["The rules changed, not the record", "deck 1"]);
    }
}

#[test]
fn a_lot_s_page_leads_to_its_pool_s_report() {
    let server = Server::staffed(Site::with_examples());
    let inspector = server.person("inspector");
    mentions(&inspector.page("/lot?id=G1"), &["href=\"/report?pool=YARD%2D1\""]);
    assert!(!inspector.page("/lot?id=D1").contains("/report?pool="));
    server.site.ok("report YARD-1 -o pool.pdf");
    assert!(inspector.get("/report?pool=YARD-1&lang=en").body == server.site.read("pool.pdf"));
}
