//! What happens on the made-up site, through the same use cases as on a real one, on made-up dates.

use crate::{
    error::Result,
    intake::{Input, Options},
    model::{Col, Lang, Moment, Remedy, Role, ledger::Kind},
    store::{Intent, Store},
    workflow::{
        decide::{
            accept,
            ncr::{self, Decision},
            release,
        },
        inspect::history,
        record::{amend, import, log},
        setup::{
            keys::{self, Key},
            users,
        },
    },
};
use chrono::FixedOffset;
use std::path::Path;

pub const ZONE: FixedOffset = FixedOffset::east_opt(8 * 3600).unwrap();
pub const PASSPHRASE: &str = "made-up bridge";
pub const CLERK: &str = "demo-clerk";
const INSPECTOR: &str = "demo-inspector";
const SUPERVISOR: &str = "demo-supervisor";

fn time(text: &str) -> Result<Option<Moment>> {
    history::moment(text, ZONE, false).map(Some)
}

pub fn by(action: &'static str, user: &str, at: &str) -> Result<Intent> {
    Ok(Intent { at: time(at)?, ..Intent::new(action, user) })
}

fn import(store: &Store, user: &str, at: &str, inputs: Vec<Input>) -> Result<()> {
    import::files(store, &by("import", user, at)?, &[], inputs, &Options::default(), &|_, _| {}).map(drop)
}

fn readings(lot: &str, item: &str, location: &str, values: &[&str]) -> Vec<(Col, String)> {
    let cells = [(Col::Lot, lot), (Col::Item, item), (Col::Location, location)]
        .into_iter()
        .chain(values.iter().map(|value| (Col::Value, *value)));
    cells.map(|(column, text)| (column, text.to_owned())).collect()
}

/// Makes a user of each role, and returns their names and passwords.
pub fn staff(store: &Store) -> Result<Vec<(&'static str, String)>> {
    let add = |(name, role)| {
        let password = users::generate_password()?;
        users::add(store, &by("user add", CLERK, "2026-05-06 08:30")?, name, role, &password).map(|()| (name, password))
    };
    [(INSPECTOR, Role::Inspector), (SUPERVISOR, Role::Supervisor), ("demo-auditor", Role::Auditor)]
        .into_iter()
        .map(add)
        .collect()
}

/// The first span's studs fail and are welded again. Later the ledgers, grown by then, are imported whole; the
/// span's hold points are entered from the site's paper, and it is accepted. One correction is left for `audit`.
pub fn tell(store: &Store, ledgers: &[(&str, Vec<u8>)], key_file: &Path) -> Result<()> {
    let at_first = |(name, bytes): &(&str, Vec<u8>)| {
        let text = String::from_utf8_lossy(bytes);
        let known = |line: &&str| {
            ["\u{FEFF}", "*,", "D1,", "DM-01,", "F-01,", "ST-01,", "RB-01,"].iter().any(|start| line.starts_with(start))
        };
        Input::held(name, text.split_inclusive('\n').filter(known).collect::<String>().into_bytes())
    };
    import(store, CLERK, "2026-05-06 09:00", ledgers[..3].iter().map(at_first).collect())?;
    let low = readings("D1", "stud.height", "第3排 row 3", &["31.4", "30.9", "31.6", "31.1", "30.7"]);
    log::record(store, &by("log", INSPECTOR, "2026-05-07 15:10")?, Kind::Measurements, vec![low])?;
    let found = "第3排栓钉烧熔过多，高度不足 Row 3 was burned down too far";
    let number =
        ncr::open(store, &by("ncr open", SUPERVISOR, "2026-05-07 15:40")?, "D1", Some("stud.height"), found, None)?
            .nonconformance
            .number;
    let rework = by("ncr resolve", INSPECTOR, "2026-05-08 08:30")?
        .because(Some("调整焊机后敲除重焊 Welder reset; studs knocked off and welded again"))?;
    ncr::resolve(store, &rework, number, &Decision { remedy: Remedy::Rework, records: Vec::new(), approval: None })?;

    import(
        store,
        CLERK,
        "2026-06-04 17:00",
        ledgers.iter().map(|(name, bytes)| Input::held(name, bytes.clone())).collect(),
    )?;
    ncr::close(store, &by("ncr close", SUPERVISOR, "2026-06-05 09:00")?, number)?;
    let stages = [
        ("materials", "05-07 11:00"),
        ("studs", "05-08 16:00"),
        ("rebar", "05-11 16:00"),
        ("placing", "05-15 16:00"),
        ("curing", "05-19 17:00"),
        ("strength", "05-21 16:00"),
    ];
    for (stage, at) in stages {
        release::release(
            store,
            &by("release", SUPERVISOR, "2026-06-05 09:10")?,
            "D1",
            stage,
            time(&format!("2026-{at}"))?,
        )?;
    }
    let thin = log::record(
        store,
        &by("log", INSPECTOR, "2026-06-05 10:00")?,
        Kind::Measurements,
        vec![readings("G2", "geometry.wall", "P6", &["78"])],
    )?;
    let mended = by("correct", INSPECTOR, "2026-06-05 10:20")?.because(Some("笔误 a slip of the pen"))?;
    thin.records().iter().try_for_each(|record| amend::correct(store, &mended, *record, Some("82"), &[]).map(drop))?;

    let passphrase = || Ok(PASSPHRASE.to_owned());
    if !key_file.exists() {
        keys::create(store, &by("key new", SUPERVISOR, "2026-06-05 14:00")?, key_file, passphrase)?;
    }
    accept::accept(
        store,
        &by("accept", SUPERVISOR, "2026-06-05 14:30")?,
        "D1",
        Lang::Zh,
        Key::unlock(key_file, passphrase).ok().as_ref(),
    )
    .map(drop)
}
