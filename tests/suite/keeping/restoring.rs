//! `restore`.

use super::shared::{add_readings, copy, entries, is_at_rest, site_with};
use crate::site::{Site, mentions};
use std::{process::Stdio, thread, time::Duration};

/// Its backup has 3 entries, and the project 5.
fn backed_up() -> Site {
    let site = site_with(1);
    site.ok("backup backup.db");
    add_readings(&site, "", "Q", 2);
    site
}

#[test]
fn a_restore_keeps_what_it_displaces_and_counts_what_it_gives_up() {
    let site = backed_up();
    let backup = site.read("backup.db");
    mentions(&site.ok("restore backup.db"), &["given up: 2", "4 to 5", "project.displaced.db"]);
    assert_eq!(site.ok("checkpoint"), site.ok("--db backup.db checkpoint"));
    assert!(is_at_rest(&site) && site.read("backup.db") == backup);

    add_readings(&site, "", "R", 1);
    assert_eq!([entries(&site, "project.db"), entries(&site, "project.displaced.db")], [4, 5]);
    mentions(&site.ok("restore project.displaced.db"), &["given up: 1", "project.displaced.2.db"]);
    assert_eq!(entries(&site, "project.db"), 5);
}

#[test]
fn a_ruined_or_missing_project_can_be_restored() {
    let site = backed_up();
    site.write("project.db", "not a database at all, though it has the name of one");
    mentions(&site.ok("restore backup.db"), &["not known how many"]);
    assert!(site.read("project.displaced.db").starts_with(b"not a database"));
    site.ok("--db elsewhere/project.db restore backup.db");
    assert_eq!([entries(&site, "project.db"), entries(&site, "elsewhere/project.db")], [3, 3]);
}

#[test]
fn an_unsound_backup_another_projects_and_an_inspectors_restore_are_refused() {
    let site = backed_up();
    site.write("cut.db", &site.read("backup.db")[..500_000]);
    site.refused("restore cut.db", &["cut.db", "does not verify"]);
    site.ok("--db other.db init --name Other");
    site.refused("restore other.db", &["another project"]);
    site.ok("--user owner user add inspector --role inspector --generate-password");
    site.refused("restore backup.db", &["inspector"]);
    assert!(!site.path("project.displaced.db").exists());
}

#[test]
fn a_restore_that_is_killed_leaves_the_old_project_or_the_new() {
    let site = backed_up();
    copy(&site, "project.db", "before.db");
    // Each try waits a fifth longer, until one finishes.
    for millis in std::iter::successors(Some(20_u64), |millis| Some(millis * 6 / 5)) {
        let mut restore = site.command("restore backup.db").stdout(Stdio::null()).spawn().unwrap();
        thread::sleep(Duration::from_millis(millis));
        restore.kill().unwrap();
        restore.wait().unwrap();
        match entries(&site, "project.db") {
            5 => {}
            count => return assert_eq!(count, 3),
        }
    }
}

#[test]
fn a_backup_of_the_first_format_is_restored_and_then_upgraded() {
    let site = Site::bare();
    site.write("old.db", include_bytes!("../../formats/1.db"));
    site.ok("restore old.db");
    mentions(&site.run("add lot G9 --type girder").err, &["upgraded"]);
    site.ok(&format!("verify --checkpoint {}", include_str!("../../formats/1.checkpoint")));
    assert!(is_at_rest(&site));
}

#[cfg(unix)]
#[test]
fn a_write_that_a_restore_overtakes_says_that_the_file_was_replaced() {
    let site = backed_up();
    let held = rusqlite::Connection::open(site.path("project.db")).unwrap();
    held.execute_batch("BEGIN IMMEDIATE").unwrap();
    let writer = site.command("log D1 stud.height 35").stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    thread::sleep(Duration::from_millis(500));
    std::fs::rename(site.path("backup.db"), site.path("project.db")).unwrap();
    drop(held);

    // On a slow machine it may have begun after the restore, and so have written to the new file.
    let ended = writer.wait_with_output().unwrap();
    assert_eq!(entries(&site, "project.db"), if ended.status.success() { 4 } else { 3 });
    if !ended.status.success() {
        mentions(&String::from_utf8_lossy(&ended.stderr), &["moved or replaced"]);
    }
}
