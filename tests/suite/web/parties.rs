//! The two parties in the web app.

use super::Server;
use crate::site::{Site, mentions};

#[test]
fn a_request_is_made_returned_and_followed_by_a_spot_check() {
    let server = Server::staffed(Site::with_deck());
    let [inspector, supervisor] = ["inspector", "supervisor"].map(|name| server.person(name));
    mentions(&inspector.page("/lot?id=D1"), &["Ask for inspection"]);
    mentions(&inspector.submit("/request/open", &[("id", "D1"), ("stage", "studs")]), &["RFI-1", "cannot be released"]);
    mentions(&supervisor.page("/due"), &["RFI-1", "Stud welding"]);
    mentions(&supervisor.page("/lot?id=D1"), &["Return the request"]);
    mentions(&supervisor.submit("/request/return", &[("number", "1"), ("reason", "<low>")]), &["&lt;low&gt;"]);
    assert!(inspector.get("/request?number=1").body.starts_with(b"%PDF"));

    let spot_page = "/record?id=D1&party=supervisor";
    let hidden = r#"name="party" value="supervisor""#;
    assert!(supervisor.page(spot_page).contains(hidden) && !inspector.page(spot_page).contains(hidden));
    let row = r#"{"lot":"D1","item":"stud.height","value":30,"party":"supervisor"}"#;
    assert_eq!(server.program("inspector").send("/api/v1/readings", row).status, 403);
    let answer = supervisor.send("/queue/row?kind=measurements", row).json();
    assert_eq!([&answer["status"], &answer["checks"][0]["spot"]["status"]], ["fail", "fail"]);
    mentions(&supervisor.page("/readings?party=supervisor&status=fail"), &["Stud height", "Readings found: 1"]);
}

#[test]
fn a_project_s_new_name_heads_its_pages_at_once() {
    let server = Server::staffed(Site::with_deck());
    let fields = [("name", "North Bridge"), ("spot_key_pct", "20"), ("spot_materials_pct", "10")];
    let page = server.person("supervisor").submit("/project", &fields);
    mentions(&page, &[r#"href="/">North Bridge<"#]);
    assert_eq!(server.stop().json("project show")["spot_key_pct"], 20);
}
