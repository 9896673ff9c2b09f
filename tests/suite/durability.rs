//! The file itself: tampering, crashes, other writers, and disks that refuse.

use crate::site::{Site, mentions};
use rusqlite::{Connection, types::ValueRef};
use sha2::{Digest, Sha256};
use std::{fs, process::Stdio, thread, time::Duration};

fn names(db: &Connection, sql: &str) -> Vec<String> {
    db.prepare(sql).unwrap().query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect()
}

/// The file as its owner can open it, with the guards off.
fn behind_its_back(site: &Site, name: &str) -> Connection {
    let db = Connection::open(site.path(name)).unwrap();
    db.execute_batch("PRAGMA foreign_keys = OFF; PRAGMA ignore_check_constraints = ON; PRAGMA synchronous = OFF")
        .unwrap();
    db.set_db_config(rusqlite::config::DbConfig::SQLITE_DBCONFIG_ENABLE_TRIGGER, false).unwrap();
    db
}

/// A small project with a row in every table of the record.
fn every_table() -> Site {
    let site = Site::with_deck();
    site.write("pack.toml", crate::daily_work::PACK);
    site.write("forms.toml", "");
    site.write("log.csv", "at,Kanal X\n2026-05-06 09:00,31\n");
    site.import(&[
        ("more.csv", "lot,type\nB,bridge\n"),
        ("design.csv", "lot,item,value\nB,bridge.length,100000\n"),
        ("deliveries.csv", "delivery,material\nM1,drymix\n"),
        ("batches.csv", "batch,lot,deliveries\nB1,D1,M1\n"),
        ("specimens.csv", "group,lot,test\nC1,D1,compressive\n"),
        ("curing.csv", "lot,at,temperature_c\nD1,2026-05-06,30\n"),
        ("instruments.csv", "instrument,due_on\nJ1,2030-01-01\n"),
    ]);
    // A ledger of some length is kept in pieces.
    site.import(&[("long.csv", &format!("instrument,note\nJ2,{0}\nJ3,{0}\nJ4,{0}\n", "x".repeat(3000)))]);
    site.ok(&format!("void {} --reason twice", site.log("D1 stud.height 39 39")));
    site.ok("add design B span.length --value 25000");
    for (item, values) in [
        ("basic", "yes"),
        ("appearance", "yes"),
        ("centreline", "1 1 1 1 1"),
        ("length", "100000"),
        ("width", "9000 9000 9000 9000 9000 --design 9000"),
        ("level", "0 0 0 0 0 0 --design 0"),
    ] {
        site.log(&format!("B bridge.{item} {values}"));
    }
    for line in [
        "import log.csv --lot D1 --map B=temperature_c",
        "rules add pack.toml",
        "forms set forms.toml",
        "ncr open D1 stud.height --reason high",
        "ncr resolve 1 concession --reason fine --approval pack.toml",
        "request open B overall",
        "request return RFI-1 --reason early",
        "release B overall",
        "--user supervisor accept B",
        "certificate B",
    ] {
        site.ok(line);
    }
    assert!(site.command("key new").env("UHPC_QC_PASSPHRASE", "long enough").output().unwrap().status.success());
    site.ok("user add logger --role inspector --generate-password");
    let server = crate::web::Server::start(site);
    let row = serde_json::json!({ "id": "once", "lot": "D1", "temperature_c": 31 });
    assert_eq!(server.program("logger").send("/api/v1/curing", row.to_string()).status, 200);
    server.stop()
}

#[test]
fn verify_finds_any_column_changed_and_any_row_added_or_removed() {
    let site = every_table();
    site.ok("verify");
    let db = behind_its_back(&site, "project.db");
    let tables = names(&db, "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB 'account*'");
    let mut edits = Vec::new();
    for table in &tables {
        let entry: i64 =
            db.query_row(&format!("SELECT entry FROM {table} ORDER BY rowid DESC"), [], |row| row.get(0)).expect(table);
        let last = format!("WHERE rowid = (SELECT max(rowid) FROM {table})");
        let changes = names(&db, &format!(
            "SELECT name || ' = ' || CASE type WHEN 'INTEGER' THEN 'coalesce(' || name || ', 0) + 1000' WHEN 'BLOB' THEN 'x''00'''
               ELSE 'coalesce(' || name || ', '''') || ''0''' END FROM pragma_table_info('{table}')"
        ));
        edits.extend(changes.iter().map(|change| (format!("UPDATE {table} SET {change} {last}"), entry)));
        edits.push((format!("DELETE FROM {table} {last}"), entry));
    }
    edits.push(("INSERT INTO measurements (record, entry, lot, item, ordinal, value) VALUES (9999, 2, 'D1', 'stud.height', 9, '35')".to_owned(), 2));
    drop(db);
    assert!(edits.len() > 200);
    for (edit, entry) in edits {
        fs::copy(site.path("project.db"), site.path("copy.db")).unwrap();
        behind_its_back(&site, "copy.db").execute(&edit, []).expect(&edit);
        let run = site.run("--db copy.db verify");
        assert!(run.code == 1 && run.out.contains(&format!("Entry {entry} ")), "{edit}: {run:?}");
    }
}

/// The encoding as `docs/auditing.md` gives it, written again from that page.
fn line(fields: &[ValueRef]) -> Vec<u8> {
    let used = fields.iter().rposition(|field| *field != ValueRef::Null).map_or(0, |last| last + 1);
    let field = |field: &ValueRef| match field {
        ValueRef::Integer(number) => format!("{}:{number}", number.to_string().len()).into_bytes(),
        ValueRef::Text(bytes) => [format!("{}:", bytes.len()).as_bytes(), bytes].concat(),
        ValueRef::Blob(bytes) => [format!("{}#", bytes.len()).as_bytes(), bytes].concat(),
        _ => b"-".to_vec(),
    };
    fields[..used].iter().flat_map(field).chain(*b"\n").collect()
}

/// Works out every entry's hash from its rows, and stores it.
fn rehash(db: &Connection) {
    let hash = |bytes: &[u8]| Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    let lines = |table: &str, entry: i64| {
        let columns = names(db, &format!("SELECT name FROM pragma_table_info('{table}') WHERE name <> 'hash'"));
        let mut query = db
            .prepare(&format!("SELECT {} FROM {table} WHERE entry = {entry} ORDER BY rowid", columns.join(",")))
            .unwrap();
        let rows = query
            .query_map([], |row| Ok(line(&(0..columns.len()).map(|at| row.get_ref_unwrap(at)).collect::<Vec<_>>())));
        rows.unwrap().flat_map(Result::unwrap).collect::<Vec<u8>>()
    };
    let mut previous = String::new();
    for entry in 1..=db.query_row("SELECT count(*) FROM journal", [], |row| row.get(0)).unwrap() {
        let mut all = [line(&["uhpc-qc entry 1".into(), previous.as_str().into()]), lines("journal", entry)].concat();
        for table in names(
            db,
            "SELECT name FROM sqlite_schema WHERE type = 'table' AND name <> 'journal' AND name NOT GLOB 'account*' ORDER BY name",
        ) {
            all.extend(
                Some(lines(&table, entry))
                    .filter(|rows| !rows.is_empty())
                    .iter()
                    .flat_map(|rows| line(&[table.as_str().into(), hash(rows).as_str().into()])),
            );
        }
        previous = hash(&all);
        db.execute("UPDATE journal SET hash = ? WHERE entry = ?", (&previous, entry)).unwrap();
    }
}

#[test]
fn a_checkpoint_catches_a_rewritten_chain_a_cut_tail_and_an_older_copy() {
    let site = every_table();
    site.ok("backup older.db");
    site.log("D1 stud.angle 70");
    let checkpoint = site.ok("checkpoint");
    let verify = |name: &str| site.run(&format!("--db {name} verify --checkpoint {checkpoint}"));
    rehash(&behind_its_back(&site, "project.db"));
    assert_eq!(verify("project.db").code, 0, "the documented encoding gives the product's hashes");
    for (name, edit) in [
        ("rewritten.db", "UPDATE measurements SET value = '90' WHERE value = '70'"),
        (
            "cut.db",
            "DELETE FROM measurements WHERE value = '70'; DELETE FROM journal WHERE entry = (SELECT max(entry) FROM journal)",
        ),
    ] {
        site.ok(&format!("backup {name}"));
        let db = behind_its_back(&site, name);
        db.execute_batch(edit).unwrap();
        rehash(&db);
    }
    for (name, words) in [("rewritten.db", "rewritten"), ("cut.db", "cut off"), ("older.db", "older copy")] {
        site.ok(&format!("--db {name} verify"));
        assert_eq!((verify(name).code, verify(name).out.contains(words)), (1, true), "{name}");
    }
    site.log("D1 stud.angle 90");
    assert_eq!(verify("project.db").code, 0);
    site.refused("verify --checkpoint nonsense", &["not a checkpoint"]);
}

#[test]
fn a_foreign_damaged_or_newer_file_is_refused_by_name_and_left_alone() {
    let site = Site::with_deck();
    site.refused("init --name Again", &["already exists"]);
    site.refused("--db none.db check", &["no project at none.db"]);
    assert!(!site.path("none.db").exists());
    let whole = site.read("project.db");
    Connection::open(site.path("other.db")).unwrap().execute_batch("CREATE TABLE t (x)").unwrap();
    site.write("text.db", "lot,type\n".repeat(200));
    site.write("cut.db", &whole[..whole.len() / 2]);
    site.write("newer.db", &whole);
    behind_its_back(&site, "newer.db").pragma_update(None, "user_version", 99).unwrap();
    for (name, words) in [
        ("other.db", "not a uhpc-qc project"),
        ("text.db", "not a uhpc-qc project"),
        ("cut.db", "damaged"),
        ("newer.db", "newer"),
    ] {
        let before = site.read(name);
        site.refused(&format!("--db {name} log D1 stud.height 35"), &[name, words]);
        assert!(site.read(name) == before, "{name}");
    }
    assert_eq!(site.run("--db cut.db verify").code, 1);
    let db = Connection::open(site.path("project.db")).unwrap();
    mentions(&db.execute("UPDATE lots SET area_m2 = '1'", []).unwrap_err().to_string(), &["append only"]);
}

fn long_log(rows: i64) -> String {
    (0..rows).fold("lot,at,temperature_c\n".to_owned(), |text, row| {
        text + &format!("D1,{},91.5\n", 1_780_000_000 + row * 60)
    })
}

#[test]
fn an_import_killed_at_any_moment_leaves_all_or_nothing() {
    let site = Site::with_deck();
    site.write("log.csv", long_log(8000));
    // Each try waits a third longer, until one finishes.
    for millis in std::iter::successors(Some(10_u64), |millis| Some(millis * 4 / 3)) {
        let mut import = site.command("import log.csv").stdout(Stdio::null()).spawn().unwrap();
        thread::sleep(Duration::from_millis(millis));
        import.kill().unwrap();
        import.wait().unwrap();
        site.ok("verify");
        match site.column("SELECT count(*) FROM curing_readings")[0].as_i64().unwrap() {
            0 => {}
            count => return assert_eq!(count, 8000),
        }
    }
}

#[test]
fn writers_at_once_lose_nothing_and_a_backup_among_them_is_whole() {
    let site = Site::with_deck();
    thread::scope(|scope| {
        for writer in 0..6 {
            let site = &site;
            scope.spawn(move || {
                (0..4).for_each(|point| drop(site.ok(&format!("log D1 stud.height 35 --location W{writer}P{point}"))))
            });
        }
        (0..3).for_each(|copy| drop(site.ok(&format!("backup {copy}.db"))));
    });
    assert_eq!(site.check("D1", "stud.height")["taken"], 24);
    ["project", "0", "1", "2"].iter().for_each(|name| drop(site.ok(&format!("--db {name}.db verify"))));
    site.refused("backup 0.db", &["already exists"]);
    behind_its_back(&site, "project.db").execute("UPDATE measurements SET value = '36'", []).unwrap();
    site.refused("backup bad.db", &["does not verify"]);
    assert!(!site.path("bad.db").exists());
}

#[cfg(unix)]
#[test]
fn a_full_disk_is_named_and_leaves_the_file_sound() {
    let site = Site::with_deck();
    site.write("log.csv", long_log(20_000));
    // A limit on the size of files makes writes fail as a full disk does.
    let mut limited = std::process::Command::new("sh");
    limited.args([
        "-c",
        "trap '' XFSZ; ulimit -f 1200; exec \"$0\" --lang en import log.csv",
        env!("CARGO_BIN_EXE_uhpc-qc"),
    ]);
    let output = limited.current_dir(site.path("")).env_remove("UHPC_QC_DB").output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    mentions(&String::from_utf8_lossy(&output.stderr), &["project.db", "disk is full", "Nothing was recorded"]);
    site.ok("verify");
    assert_eq!(site.column("SELECT count(*) FROM curing_readings"), [0]);
}

#[cfg(unix)]
#[test]
fn a_read_only_project_can_be_read_and_says_why_it_cannot_be_written() {
    is_read_but_not_written(&Site::with_deck());

    let old = Site::bare();
    old.write("project.db", include_bytes!("../formats/1.db"));
    is_read_but_not_written(&old);
}

#[cfg(unix)]
fn is_read_but_not_written(site: &Site) {
    use std::os::unix::{
        fs::{MetadataExt, PermissionsExt},
        process::CommandExt,
    };
    fs::copy(env!("CARGO_BIN_EXE_uhpc-qc"), site.path("uhpc-qc")).unwrap();
    let allow = |name, mode| fs::set_permissions(site.path(name), fs::Permissions::from_mode(mode)).unwrap();
    let (before, is_root) = (site.read("project.db"), site.path("").metadata().unwrap().uid() == 0);
    let run = |line: &str| {
        let mut command = std::process::Command::new(site.path("uhpc-qc"));
        command
            .args(crate::site::words(line))
            .args(["--lang", "en"])
            .current_dir(site.path(""))
            .env_remove("UHPC_QC_DB");
        // Root may write anything, so the command is run as nobody. A program just copied may be busy for a moment.
        if is_root {
            command.uid(65_534);
        }
        std::iter::repeat_with(|| command.output())
            .find(|result| !matches!(result, Err(error) if error.kind() == std::io::ErrorKind::ExecutableFileBusy))
            .unwrap()
            .unwrap()
    };
    allow("project.db", 0o444);
    allow("", 0o555);
    let (verified, logged) = (run("verify"), run("log D1 stud.height 35"));
    let checked = run("check D1");
    allow("", 0o755);
    mentions(&String::from_utf8_lossy(&checked.stdout), &["D1", "stud"]);
    assert_eq!((verified.status.code(), logged.status.code()), (Some(0), Some(2)), "{verified:?}");
    mentions(&String::from_utf8_lossy(&logged.stderr), &["project.db", "read-only"]);
    assert!(site.read("project.db") == before);
}

/// Each holds a row of every table, a conceded lot and an accepted one.
#[test]
fn a_file_of_every_released_format_opens_verifies_and_takes_more() {
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "db") {
            let (site, checkpoint) = (Site::bare(), fs::read_to_string(path.with_extension("checkpoint")).unwrap());
            site.write("project.db", fs::read(&path).unwrap());
            assert_eq!(site.status("D1", "stud.height"), "conceded");
            assert_eq!(site.json("check B")["results"][0]["accepted"]["by"], "supervisor");
            site.ok("report --all -o all");
            site.log("D1 stud.angle 90");
            site.ok(&format!("verify --checkpoint {checkpoint}"));
        }
    }
}
