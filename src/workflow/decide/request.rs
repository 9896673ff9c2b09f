//! The contractor's requests for inspection (报验; DB43/T 1206-2016 7.1.12). A release answers one, and so does a return.

use crate::{
    error::Result,
    model::{Moment, Request, Text, time},
    rules::{Finding, StageFindings},
    store::{Intent, Reader, Store, Writer},
    workflow::snapshot::{
        Snapshot,
        access::{self, Permission},
        blockers::{self, Blocker},
        stage,
    },
};

/// A request that waits, with what its stage lacks.
pub struct Requested {
    pub request: Request,
    /// False if it was waiting already.
    pub is_new: bool,
    /// The stage's name.
    pub stage: Text,
    /// What would keep the supervisor from releasing the stage now.
    pub obstacles: Vec<Text>,
    /// What the supervisor is to check on the spot. None if no quota asks for any more.
    pub spot_checks: Option<Text>,
}

impl Requested {
    /// That it is made, and whether anything stands in the way.
    pub fn headline(&self) -> Text {
        let Requested { request, stage, .. } = self;
        let made = if self.is_new {
            t!("parties.requested", request = request.id(), stage, lot = request.lot)
        } else {
            t!("parties.requested_before", request = request.id(), stage, lot = request.lot)
        };
        let outlook =
            if self.obstacles.is_empty() { t!("parties.nothing_in_the_way") } else { t!("parties.in_the_way") };
        Text::sentences([made, outlook])
    }

    pub fn details(&self) -> impl Iterator<Item = &Text> {
        self.obstacles.iter().chain(&self.spot_checks)
    }
}

/// Asks for the inspection of the stage that `typed` names. It is recorded even where something stands in the way, since
/// the work may be finished by the time that the supervisor comes. `at` is for one that was made on paper earlier.
pub fn open(store: &Store, intent: &Intent, lot: &str, typed: &str, at: Option<Moment>) -> Result<Requested> {
    store.write(intent, |writer| {
        access::allow(writer, Permission::Record)?;
        let snapshot = Snapshot::new(writer.reader())?;
        let lot = snapshot.lot(lot)?;
        let assessment = snapshot.assess_lot(&lot)?;
        let stage = stage::named(&snapshot.registry, &assessment, typed)?;
        let name = snapshot.registry.stage_name(stage.id);
        let proceedings = snapshot.reader.proceedings(&lot.id)?;
        if proceedings.release(stage.id).is_some() {
            return Err(t!("cli.released_before", stage = name, lot = lot.id).into());
        }

        let earlier = snapshot.reader.requests(Some(&lot.id))?;
        let waiting = earlier.iter().find(|one| one.stage == stage.id && one.is_waiting());
        let number = match waiting {
            Some(request) => request.number,
            None => writer.request(&lot.id, stage.id, time_of(writer, at)?)?,
        };
        let obstacles = blockers::release_blockers(&snapshot, &lot.id, stage, &proceedings)?;
        Ok(Requested {
            request: numbered(snapshot.reader, number)?,
            is_new: waiting.is_none(),
            stage: name,
            obstacles: obstacles.iter().map(Blocker::text).collect(),
            spot_checks: spot_checks_owed(stage),
        })
    })
}

/// Returns a request to the contractor, for the reason in `intent`.
pub fn send_back(store: &Store, intent: &Intent, number: i64, at: Option<Moment>) -> Result<Request> {
    store.write(intent, |writer| {
        access::allow(writer, Permission::Supervise)?;
        let request = numbered(writer.reader(), number)?;
        if !request.is_waiting() {
            return Err(t!("parties.answered", request = request.id(), state = request.state()).into());
        }
        let at = time_of(writer, at)?;
        ensure_not_before(&request, at)?;
        writer.return_request(&request, at)?;
        numbered(writer.reader(), number)
    })
}

/// The number of the request that waits on a stage of a lot, both as they were typed.
pub fn waiting_on(snapshot: &Snapshot, lot: &str, typed: &str) -> Result<i64> {
    let lot = snapshot.lot(lot)?;
    let assessment = snapshot.assess_lot(&lot)?;
    let stage = stage::named(&snapshot.registry, &assessment, typed)?;
    let requests = snapshot.reader.requests(Some(&lot.id))?;
    let waiting = requests.iter().find(|one| one.stage == stage.id && one.is_waiting());
    let none = || t!("parties.none_waits", stage = snapshot.registry.stage_name(stage.id), lot = lot.id);
    Ok(waiting.ok_or_else(none)?.number)
}

fn numbered(reader: Reader, number: i64) -> Result<Request> {
    Ok(reader.request(number)?.ok_or_else(|| t!("parties.no_request", number))?)
}

fn time_of(writer: &Writer, stated: Option<Moment>) -> Result<Moment, Text> {
    let at = stated.unwrap_or(writer.now());
    if at > writer.now() { Err(t!("parties.ahead")) } else { Ok(at) }
}

/// Refuses an answer that is dated before a request which was itself dated on paper. The time at which one was only
/// entered says nothing of when it was made, and a bare date is any time of its day.
pub(super) fn ensure_not_before(request: &Request, at: Moment) -> Result<(), Text> {
    let is_before = if time::is_midnight(at) { at.date_naive() < request.at.date_naive() } else { at < request.at };
    if is_before && request.at != request.made.at {
        return Err(t!("parties.before_request", request = request.id(), at = request.at));
    }
    Ok(())
}

/// None if the project's quotas ask for no more on this stage.
pub(super) fn spot_checks_owed(stage: StageFindings) -> Option<Text> {
    let named = |one: &Finding| t!("finding.labelled", id = one.rule.name, kind = one.spot_owed());
    let items = Text::clauses(stage.findings.iter().filter(|one| one.spot_owed() > 0).map(named));
    (!items.is_empty()).then(|| t!("parties.spot_owed_on_stage", items))
}
