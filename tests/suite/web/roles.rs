//! Every route against every role. A unit test beside the routes fails if one is not named here.

use super::{Client, PASSWORD, ROLES, Reply, Server};
use crate::site::{Site, mentions};

/// The request, its body, who may make it by their role's first letter, and what they get.
/// 422 is a request that was let through, and that the use case refused for what it asks.
const ROUTES: &[(&str, &str, &str, u16)] = &[
    ("GET /account", "", "isa", 200),
    ("POST /account", "old=wrong&new=a&again=a", "isa", 422),
    ("GET /", "", "isa", 200),
    ("GET /deliveries", "", "isa", 200),
    ("GET /due", "", "isa", 200),
    ("GET /request?number=999", "", "isa", 422),
    ("GET /certificate?id=D1", "", "isa", 422),
    ("GET /moulds?id=D1", "", "isa", 422),
    ("GET /lot?id=D1", "", "isa", 200),
    ("GET /scan?id=D1", "", "isa", 303),
    ("GET /nonconformances", "", "isa", 200),
    ("GET /trace?id=D1", "", "isa", 200),
    ("GET /report?id=D1", "", "isa", 200),
    ("GET /signature?id=D1", "", "isa", 422),
    ("GET /attachment?record=999", "", "isa", 422),
    ("GET /template?id=D1", "", "isa", 200),
    ("GET /template?id=D1&form=pdf", "", "isa", 200),
    ("GET /report?id=D1&form=xlsx", "", "isa", 200),
    ("GET /record?id=D1", "", "is", 200),
    ("GET /upload", "", "is", 200),
    ("GET /setup", "", "is", 200),
    ("POST /add", "kind=deliveries&delivery=M1&material=drymix", "is", 303),
    ("POST /add", "kind=lots&lot=D2&type=deck&grade=STC25", "s", 303),
    ("POST /add", "kind=design&lot=D1&item=layer.thickness&value=50", "s", 303),
    ("POST /correct", "record=999&value=1&reason=r", "is", 422),
    ("POST /void", "record=999&reason=r", "is", 422),
    ("POST /ncr/open", "id=D1&description=rain", "is", 303),
    ("POST /ncr/resolve", "number=999&remedy=rework&reason=r", "is", 422),
    ("POST /ncr/close", "number=1&reason=harmless", "s", 303),
    ("POST /request/open", "id=D1&stage=studs", "is", 303),
    ("POST /request/return", "number=999&reason=r", "s", 422),
    ("POST /certificate", "id=D1", "s", 422),
    ("GET /project", "", "s", 200),
    ("POST /project", "name=Bridge&spot_key_pct=0&spot_materials_pct=0", "s", 303),
    ("POST /release", "id=D1&stage=studs", "s", 422),
    ("POST /accept", "id=D1", "s", 422),
    ("POST /reopen", "id=D1&reason=r", "s", 422),
    ("GET /labels", "", "s", 200),
    ("GET /backups", "", "s", 200),
    ("POST /backups", "", "s", 303),
    ("POST /restore", "name=project.db&understood=yes", "s", 422),
    ("GET /readings", "", "sa", 200),
    ("GET /readings?item=stud&form=xlsx", "", "sa", 200),
    ("GET /history", "", "sa", 200),
    ("GET /audit", "", "sa", 200),
    ("GET /verify", "", "sa", 200),
    ("GET /exports", "", "sa", 200),
    ("GET /export?kind=lots", "", "sa", 200),
    ("GET /dossier", "", "sa", 200),
    ("GET /file?record=999", "", "sa", 422),
    ("GET /queue/session", "", "isa", 200),
    ("POST /queue/row?kind=measurements", r#"{"lot":"D1","item":"stud.height","value":35}"#, "is", 200),
    (
        "POST /queue/row?kind=measurements",
        r#"{"lot":"D1","item":"stud.height","value":35,"party":"supervisor"}"#,
        "s",
        200,
    ),
    ("POST /queue/row?kind=design", r#"{"lot":"D1","item":"rebar.spacing","value":50}"#, "s", 200),
    ("POST /queue/file?subject=D1&name=a.txt", "a note", "is", 200),
    ("POST /queue/import?name=curing.csv&confirm=1", "lot,at,temperature_c\nD1,2026-05-06 08:00,30", "is", 200),
    ("POST /queue/import?name=lots.csv&confirm=1", "lot,type,grade\nD3,deck,STC25", "s", 200),
    ("GET /api/v1/check", "", "isa", 200),
    ("GET /api/v1/check/D1", "", "isa", 200),
    ("GET /api/v1/plan?id=D1", "", "isa", 200),
    ("GET /api/v1/plan/D1", "", "isa", 200),
    ("POST /api/v1/readings", r#"{"lot":"D1","item":"stud.height","value":35}"#, "is", 200),
    ("POST /api/v1/curing", r#"{"lot":"D1","temperature_c":35}"#, "is", 200),
    ("POST /signout", "", "isa", 303),
];

const PUBLIC: &[(&str, u16)] = &[
    ("GET /signin", 200),
    ("POST /signin", 401),
    ("GET /language?lang=zh", 303),
    ("GET /static/app.css", 200),
    ("GET /worker.js", 200),
    ("GET /authority.crt", 404),
];

fn ask(client: &Client, request: &str, body: &str) -> Reply {
    let (method, path) = request.split_once(' ').unwrap();
    client.ask(method, path, body.as_bytes())
}

#[test]
fn each_role_gets_what_it_may_and_nothing_else() {
    let server = Server::staffed(Site::with_deck());
    for role in ROLES {
        let (person, program) = (server.person(role), server.program(role));
        for (request, body, allowed, status) in ROUTES {
            let may = allowed.contains(&role[..1]);
            let before = (!may).then(|| server.site.ok("checkpoint"));
            let reply = ask(if request.contains("/api/") { &program } else { &person }, request, body);
            assert_eq!(reply.status, if may { *status } else { 403 }, "{role} {request}: {}", reply.text());
            assert!(before.is_none_or(|before| before == server.site.ok("checkpoint")), "{role} {request}");
        }
    }
}

#[test]
fn a_stranger_gets_only_the_way_in_and_neither_kind_of_secret_stands_for_the_other() {
    let server = Server::staffed(Site::with_deck());
    let (person, program) = (server.person("supervisor"), server.program("supervisor"));
    let before = server.site.ok("checkpoint");
    for (request, body, ..) in ROUTES {
        for client in [&server.stranger(), if request.contains("/api/") { &person } else { &program }] {
            let reply = ask(client, request, body);
            match request.contains("/api/") || request.contains("/queue/") {
                true => assert_eq!(reply.status, 401, "{request}"),
                false => assert!(reply.header("location").starts_with("/signin?next="), "{request}"),
            }
        }
    }
    assert_eq!(server.site.ok("checkpoint"), before);
    PUBLIC
        .iter()
        .for_each(|(request, status)| assert_eq!(ask(&server.stranger(), request, "").status, *status, "{request}"));
}

#[test]
fn only_a_supervisor_concedes_rejects_or_takes_a_design_value_back() {
    let server = Server::staffed(Site::with_deck());
    let (site, inspector) = (&server.site, server.person("inspector"));
    site.log("D1 stud.height 39 39");
    inspector.submit("/ncr/open", &[("id", "D1"), ("item", "stud.height"), ("description", "high")]);
    let approval = inspector.send("/queue/file?subject=D1&name=approval.txt", "fine");
    assert_eq!(approval.status, 200);
    let [approval, design] = ["attachments", "design_values"]
        .map(|table| site.column(&format!("SELECT record FROM {table}"))[0].to_string());
    for remedy in ["concession", "rejection"] {
        let fields = [("number", "1"), ("remedy", remedy), ("reason", "r"), ("approval", &approval)];
        assert_eq!(inspector.post("/ncr/resolve", &fields).status, 403, "{remedy}");
    }
    for path in ["/void", "/correct"] {
        assert_eq!(
            inspector.post(path, &[("record", &design), ("value", "39"), ("reason", "r")]).status,
            403,
            "{path}"
        );
    }
    assert_eq!(site.status("D1", "stud.height"), "fail");
    let fields = [("number", "1"), ("remedy", "concession"), ("reason", "r"), ("approval", &approval)];
    server.person("supervisor").submit("/ncr/resolve", &fields);
    assert_eq!(site.status("D1", "stud.height"), "conceded");
}

#[test]
fn the_command_line_holds_a_name_with_an_account_to_its_role() {
    let site = Server::staffed(Site::with_deck()).stop();
    site.refused("--user auditor log D1 stud.height 35", &["auditor"]);
    site.refused("--user Inspector release D1 studs", &["inspector"]);
    site.refused("--user inspector user add other --role supervisor --generate-password", &["inspector"]);
    site.refused("--user supervisor user add INSPECTOR --role auditor --generate-password", &["already"]);
    site.ok("--user supervisor user disable inspector");
    site.refused("log D1 stud.height 35", &["disabled"]);
    let list = site.ok("user list");
    mentions(&list, &["auditor", "supervisor", "disabled"]);
    assert!(!list.contains(PASSWORD));
}
