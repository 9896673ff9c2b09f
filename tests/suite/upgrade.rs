//! A file of an older format: it is read as it is, and upgraded by the first entry that is recorded in it.

use crate::site::{Site, mentions};
use rusqlite::Connection;
use std::{fs, process::Stdio, thread, time::Duration};

const FIRST_FORMAT: &[u8] = include_bytes!("../formats/1.db");
const CHECKPOINT: &str = include_str!("../formats/1.checkpoint");
const COPY: &str = "project.format-1.db";

fn old_site() -> Site {
    let site = Site::bare();
    site.write("project.db", FIRST_FORMAT);
    site
}

fn format_of(site: &Site, name: &str) -> i64 {
    Connection::open(site.path(name)).unwrap().pragma_query_value(None, "user_version", |row| row.get(0)).unwrap()
}

#[test]
fn reading_a_refusal_and_a_dry_run_leave_the_file_byte_for_byte() {
    let site = old_site();
    site.write("lots.csv", "lot,type,design_set\nG9,girder,T30\n");
    assert_eq!(site.status("D1", "stud.height"), "conceded");
    for line in ["verify", "audit", "history D1", "export lots", "export design --lot D1", "report --all -o all"] {
        site.ok(line);
    }
    site.ok("import lots.csv --dry-run");
    site.ok("backup other.db");
    site.refused("log D9 stud.angle 90", &["D9"]);
    assert!(site.read("project.db") == FIRST_FORMAT);
    assert!(!site.path(COPY).exists());
    assert_eq!(format_of(&site, "other.db"), 1);
}

#[test]
fn the_first_write_upgrades_the_file_and_changes_no_record() {
    let site = old_site();
    let issued = site.column("SELECT record FROM acceptances")[0].clone();
    // The upgrade may add columns after these.
    let columns = site.json("query \"SELECT * FROM current_readings\"")["columns"].clone();
    let columns = Vec::from_iter(columns.as_array().unwrap().iter().map(|name| name.as_str().unwrap()));
    let readings = format!("query \"SELECT {} FROM current_readings\"", columns.join(", "));
    let past = |name: &str| {
        site.ok(&format!("files {issued} -o {name}"));
        let design = site.ok("query \"SELECT record, entry, lot, item, value, subject FROM current_design_values\"");
        (site.read(name), design, site.json(&readings), site.json("check D1 B"))
    };
    let before = past("before.pdf");
    site.write(COPY, "a file of the user's");

    let run = site.run("add lot G9 --type girder --design-set T30 --cast-at 2026-05-06");
    mentions(&run.err, &["upgraded from format 1", "project.format-1.2.db"]);
    assert!(past("after.pdf") == before);
    site.ok(&format!("verify --checkpoint {CHECKPOINT}"));
    assert!(format_of(&site, "project.db") > 1);
    assert!(!site.run("add design T30 geometry.wall --value 80 --location web").err.contains("upgraded"));
    site.ok("verify");

    assert_eq!(site.read(COPY), b"a file of the user's");
    assert_eq!(format_of(&site, "project.format-1.2.db"), 1);
    site.ok(&format!("--db project.format-1.2.db verify --checkpoint {CHECKPOINT}"));
    site.refused("--db project.format-1.2.db check G9", &["G9"]);

    let db = Connection::open(site.path("project.db")).unwrap();
    for sql in ["DELETE FROM design_values", "UPDATE design_values SET value = '1'"] {
        mentions(&db.execute(sql, []).unwrap_err().to_string(), &["append only"]);
    }
}

#[test]
fn an_upgrade_does_not_cover_up_damage() {
    for damage in [
        "DROP TRIGGER design_values_no_update; UPDATE design_values SET value = '1'",
        "DROP VIEW current_readings; CREATE VIEW current_readings AS SELECT * FROM measurements",
    ] {
        let site = old_site();
        Connection::open(site.path("project.db")).unwrap().execute_batch(damage).unwrap();
        site.refused("add lot G9 --type girder", &["must be upgraded", "does not verify"]);
        assert_eq!(format_of(&site, "project.db"), 1);
        assert_eq!(site.run("verify").code, 1);
    }
}

#[test]
fn a_file_that_claims_an_older_format_does_not_verify() {
    let site = Site::with_deck();
    Connection::open(site.path("project.db")).unwrap().pragma_update(None, "user_version", 1).unwrap();
    assert_eq!(site.run("verify").code, 1);
}

#[test]
fn an_upgrade_that_is_killed_is_whole_or_absent() {
    let rows: String = (0..2000).map(|number| format!("N{number},girder\n")).collect();
    for millis in [20, 80, 160, 320, 640] {
        let site = old_site();
        site.write("lots.csv", format!("lot,type\n{rows}"));
        let mut child = site.command("import lots.csv").stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        thread::sleep(Duration::from_millis(millis));
        child.kill().unwrap();
        child.wait().unwrap();

        site.ok(&format!("verify --checkpoint {CHECKPOINT}"));
        let added = if format_of(&site, "project.db") == 1 { 0 } else { 2000 };
        assert_eq!(site.column("SELECT count(*) FROM lots WHERE lot GLOB 'N*'"), [added]);
    }
}

#[test]
fn writers_that_start_together_upgrade_once() {
    let site = old_site();
    let start =
        |id| site.command(&format!("add lot {id} --type girder")).stdout(Stdio::null()).stderr(Stdio::null()).spawn();
    for mut child in ["G7", "G8", "G9"].map(|id| start(id).unwrap()) {
        assert!(child.wait().unwrap().success());
    }
    let is_copy = |entry: &fs::DirEntry| entry.file_name().to_string_lossy().contains("format-1");
    assert_eq!(fs::read_dir(site.path("")).unwrap().flatten().filter(is_copy).count(), 1);
    site.ok(&format!("verify --checkpoint {CHECKPOINT}"));
}

#[cfg(unix)]
#[test]
fn an_upgrade_on_a_full_disk_leaves_the_old_file() {
    // A limit on the size of files makes writes fail as a full disk does. It is raised until the upgrade fits.
    for blocks in std::iter::successors(Some(70), |blocks| Some(blocks * 3 / 2)) {
        let site = old_site();
        let line = format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" --lang en add lot G9 --type girder");
        let mut limited = std::process::Command::new("sh");
        limited.args(["-c", &line, env!("CARGO_BIN_EXE_uhpc-qc")]).current_dir(site.path("")).env_remove("UHPC_QC_DB");
        let output = limited.output().unwrap();
        site.ok(&format!("verify --checkpoint {CHECKPOINT}"));
        if output.status.success() {
            return assert!(blocks > 70 && site.path(COPY).exists() && format_of(&site, "project.db") > 1);
        }
        assert_eq!(output.status.code(), Some(2), "{output:?}");
        mentions(&String::from_utf8_lossy(&output.stderr), &["disk is full"]);
        assert_eq!(format_of(&site, "project.db"), 1);
        assert!(!site.path(COPY).exists());
    }
}
