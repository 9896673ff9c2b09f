//! What happens on the made-up site, through the same use cases as on a real one, on made-up dates.

use super::ledgers::{self, ExampleLedger};
use crate::{
    error::Result,
    intake::{Input, Options},
    model::{Col, Lang, Moment, Remedy, Role, ledger::Kind},
    store::{Intent, Store},
    workflow::{
        decide::{
            accept,
            ncr::{self, NcrDecision},
            release,
        },
        inspect::history::{self, BareDate},
        record::{
            amend, import,
            log::{self, Cells},
        },
        setup::{
            keys::{self, Key},
            users,
        },
    },
};
use chrono::FixedOffset;
use std::path::Path;

/// China Standard Time.
pub(super) const ZONE: FixedOffset = FixedOffset::east_opt(8 * 3600).unwrap();
/// It unlocks the made-up supervisor's key.
pub const PASSPHRASE: &str = "made-up bridge";

const CLERK: &str = "demo-clerk";
pub(super) const INSPECTOR: &str = "demo-inspector";
pub(super) const SUPERVISOR: &str = "demo-supervisor";
const AUDITOR: &str = "demo-auditor";

/// The lot that the story follows to its acceptance.
const FIRST_SPAN: &str = "D1";
/// When each of its stages was released on paper.
const RELEASES: [(&str, &str); 6] = [
    ("materials", "2026-05-07 11:00"),
    ("studs", "2026-05-08 16:00"),
    ("rebar", "2026-05-11 16:00"),
    ("placing", "2026-05-15 16:00"),
    ("curing", "2026-05-19 17:00"),
    ("strength", "2026-05-21 16:00"),
];

/// Who starts the project, and when.
pub(super) fn founding() -> Result<Intent> {
    by("init", CLERK, "2026-05-06 08:00")
}

/// Makes a user of each role, and returns their names and passwords.
pub(super) fn staff(store: &Store) -> Result<Vec<(&'static str, String)>> {
    let mut staff = Vec::new();
    for (name, role) in [(INSPECTOR, Role::Inspector), (SUPERVISOR, Role::Supervisor), (AUDITOR, Role::Auditor)] {
        let password = users::generate_password()?;
        users::add(store, &by("user add", CLERK, "2026-05-06 08:30")?, name, role, &password)?;
        staff.push((name, password));
    }
    Ok(staff)
}

/// The first span's studs fail and are welded again. Later the ledgers, grown by then, are imported whole; the
/// span's hold points are entered from the site's paper, and it is accepted. One correction is left for `audit`.
pub(super) fn tell(store: &Store, key_file: &Path) -> Result<()> {
    let known_at_first = ["*", FIRST_SPAN, "DM-01", "F-01", "ST-01", "RB-01"];
    let first_ledgers = [ledgers::LOTS, ledgers::DESIGN, ledgers::DELIVERIES].map(|one| one.part(&known_at_first));
    import_ledgers(store, "2026-05-06 09:00", first_ledgers.into())?;
    let ncr_number = rework_low_studs(store)?;

    import_ledgers(store, "2026-06-04 17:00", ledgers::ALL.iter().map(ExampleLedger::whole).collect())?;
    ncr::close(store, &by("ncr close", SUPERVISOR, "2026-06-05 09:00")?, ncr_number)?;
    let entering = by("release", SUPERVISOR, "2026-06-05 09:10")?;
    for (stage, at) in RELEASES {
        release::release(store, &entering, FIRST_SPAN, stage, Some(time(at)?))?;
    }

    correct_thin_wall(store)?;
    accept_first_span(store, key_file)
}

fn import_ledgers(store: &Store, at: &str, inputs: Vec<Input>) -> Result<()> {
    import::files(store, &by("import", CLERK, at)?, &[], inputs, &Options::default(), &|_, _| {})?;
    Ok(())
}

/// Returns the number of the non-conformance, which stays open until the new studs are measured.
fn rework_low_studs(store: &Store) -> Result<i64> {
    let item = "stud.height";
    let low = readings(FIRST_SPAN, item, "P3", &["31.4", "30.9", "31.6", "31.1", "30.7"]);
    log::record(store, &by("log", INSPECTOR, "2026-05-07 15:10")?, Kind::Measurements, vec![low])?;

    let found = "P3 处栓钉烧熔过多，高度不足 The studs at P3 were burned down too far";
    let opening = by("ncr open", SUPERVISOR, "2026-05-07 15:40")?;
    let number = ncr::open(store, &opening, FIRST_SPAN, Some(item), found, None)?.nonconformance.number;

    let done = "调整焊机后敲除重焊 Welder reset; studs knocked off and welded again";
    let resolving = by("ncr resolve", INSPECTOR, "2026-05-08 08:30")?.because(Some(done))?;
    ncr::resolve(
        store,
        &resolving,
        number,
        &NcrDecision { remedy: Remedy::Rework, records: Vec::new(), approval: None },
    )?;
    Ok(number)
}

/// A failing reading is corrected into a passing one, which is what `audit` looks for.
fn correct_thin_wall(store: &Store) -> Result<()> {
    let thin = readings("G2", "geometry.wall", "P6", &["78"]);
    let logged = log::record(store, &by("log", INSPECTOR, "2026-06-05 10:00")?, Kind::Measurements, vec![thin])?;

    let correcting = by("correct", INSPECTOR, "2026-06-05 10:20")?.because(Some("笔误 a slip of the pen"))?;
    for &record in logged.records() {
        amend::correct(store, &correcting, record, Some("82"), &[])?;
    }
    Ok(())
}

/// A key file that is there already is kept. If it is not the demo's own, the report goes unsigned.
fn accept_first_span(store: &Store, key_file: &Path) -> Result<()> {
    let passphrase = || Ok(PASSPHRASE.to_owned());
    if !key_file.exists() {
        keys::create(store, &by("key new", SUPERVISOR, "2026-06-05 14:00")?, key_file, passphrase)?;
    }
    let key = Key::unlock(key_file, passphrase).ok();
    accept::accept(store, &by("accept", SUPERVISOR, "2026-06-05 14:30")?, FIRST_SPAN, Lang::Zh, key.as_ref())?;
    Ok(())
}

pub(super) fn time(text: &str) -> Result<Moment> {
    history::moment(text, ZONE, BareDate::StartOfDay)
}

/// An action of this user's, dated `at` in place of the clock.
pub(super) fn by(action: &'static str, user: &str, at: &str) -> Result<Intent> {
    Ok(Intent { at: Some(time(at)?), ..Intent::new(action, user) })
}

/// One typed row, with a series of values at one place.
pub(super) fn readings(lot: &str, item: &str, location: &str, values: &[&str]) -> Cells {
    let mut cells = vec![(Col::Lot, lot), (Col::Item, item), (Col::Location, location)];
    cells.extend(values.iter().map(|value| (Col::Value, *value)));
    cells.into_iter().map(|(column, text)| (column, text.to_owned())).collect()
}
