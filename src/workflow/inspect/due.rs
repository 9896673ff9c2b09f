//! The morning's list: what waits for someone, across all lots.

use super::{board, halves};
use crate::{
    error::Result,
    model::{Calibration, Delivery, Lot, LotId, Nonconformance, Quotas, Request, Text},
    rules::{
        Assessment, Registry,
        outlook::{self, Waiting},
    },
    workflow::snapshot::{Snapshot, blockers},
};
use chrono::{Days, NaiveDate};
use std::collections::BTreeMap;

/// A calibration is listed from so long before it lapses.
const NOTICE: Days = Days::new(30);

#[derive(Default)]
pub struct Due {
    /// Those that wait, the oldest first.
    pub requests: Vec<Request>,
    /// Each lot with the ids of its stages that nothing keeps from being released.
    pub to_release: Vec<(LotId, Vec<String>)>,
    pub to_accept: Vec<LotId>,
    /// Accepted lots that were asked for by a request, and have no hand-over certificate yet.
    pub to_certify: Vec<LotId>,
    pub spot_checks: Vec<SpotChecksOwed>,
    /// Those that are open.
    pub nonconformances: Vec<Nonconformance>,
    /// The soonest first, and then those that have no day yet.
    pub specimens: Vec<Waiting>,
    /// Each instrument's latest, where that has lapsed or soon will; the soonest first.
    pub calibrations: Vec<Calibration>,
}

/// What the project's quotas still ask of one check whose own count the contractor has begun.
pub struct SpotChecksOwed {
    pub subject: String,
    pub item: String,
    pub name: Text,
    pub owed: u64,
}

/// One part of the list, as it is shown.
pub struct DueSection {
    pub title: Text,
    pub lines: Vec<DueLine>,
}

pub struct DueLine {
    /// A lot, a delivery or an instrument.
    pub subject: String,
    /// False for an instrument.
    pub has_page: bool,
    pub text: Text,
}

/// Accepted lots are not judged for it, so it keeps its speed as they mount up.
pub fn due(snapshot: &Snapshot, today: NaiveDate) -> Result<Due> {
    let reader = snapshot.reader;
    let requests = reader.requests(None)?;
    let mut due = Due::default();
    let mut open_lots = Vec::new();
    for lot in reader.all::<Lot>(&[])? {
        match reader.acceptance(&lot.id)? {
            None => open_lots.push(lot),
            Some(acceptance) => {
                if requests.iter().any(|one| one.lot == lot.id) && reader.certificate(&acceptance)?.is_none() {
                    due.to_certify.push(lot.id);
                }
            }
        }
    }

    // Lots that were recorded together tend to share a pool and deliveries, which each half then loads only once.
    open_lots.sort_by_key(|lot| lot.record);
    let mut of_each = Vec::from_iter(open_lots.iter().zip(halves::map(snapshot, &open_lots, of_lot)?));
    of_each.sort_by_key(|(lot, _)| &lot.id);
    for (_, of_lot) in of_each {
        due.to_release.extend(of_lot.to_release);
        due.to_accept.extend(of_lot.to_accept);
        due.spot_checks.extend(of_lot.spot_checks);
        due.specimens.extend(of_lot.specimens);
    }
    if snapshot.project.quotas != Quotas::default() {
        for delivery in reader.all::<Delivery>(&[])? {
            due.spot_checks.extend(spot_checks_owed(&snapshot.delivery(&delivery.id)?.assessment));
        }
    }
    due.specimens.sort_by_key(|group| (group.due_on.is_none(), group.due_on));
    due.requests = requests.into_iter().filter(Request::is_waiting).collect();
    due.nonconformances = reader.nonconformances(None)?.into_iter().filter(|one| one.closed.is_none()).collect();
    due.calibrations = lapsing(reader.all(&[])?, today);
    Ok(due)
}

fn of_lot(snapshot: &Snapshot, lot: &Lot) -> Result<Due> {
    snapshot.with_lot(lot, |case, assessment| {
        let stages = board::stages(snapshot, &assessment, &case.own.proceedings)?;
        let mut due = Due {
            spot_checks: spot_checks_owed(&assessment),
            specimens: outlook::waiting(lot, &assessment, |group| group.lot == lot.id),
            ..Due::default()
        };
        if stages.iter().all(|stage| stage.released)
            && blockers::blockers_for_anyone(snapshot, lot, &assessment)?.is_empty()
        {
            due.to_accept.push(lot.id.clone());
        }
        let ready: Vec<String> =
            stages.into_iter().filter(|stage| stage.awaits_release).map(|stage| stage.id).collect();
        if !ready.is_empty() {
            due.to_release.push((lot.id.clone(), ready));
        }
        Ok(due)
    })
}

fn spot_checks_owed(assessment: &Assessment) -> Vec<SpotChecksOwed> {
    let mut all = Vec::new();
    for finding in assessment.short_of_spot_checks().filter(|finding| finding.taken > 0) {
        all.push(SpotChecksOwed {
            subject: assessment.id.clone(),
            item: finding.rule.id.to_string(),
            name: finding.rule.name.clone(),
            owed: finding.spot_owed(),
        });
    }
    all
}

fn lapsing(calibrations: Vec<Calibration>, today: NaiveDate) -> Vec<Calibration> {
    let mut latest: BTreeMap<String, Calibration> = BTreeMap::new();
    for one in calibrations {
        if latest.get(&one.instrument).is_none_or(|known| known.due_on < one.due_on) {
            latest.insert(one.instrument.clone(), one);
        }
    }
    let horizon = today.checked_add_days(NOTICE).unwrap_or(today);
    let mut lapsing = Vec::from_iter(latest.into_values().filter(|one| one.due_on.is_some_and(|day| day <= horizon)));
    lapsing.sort_by_key(|one| one.due_on);
    lapsing
}

impl Due {
    /// The parts that have anything in them.
    pub fn sections(&self, registry: &Registry, today: NaiveDate) -> Vec<DueSection> {
        let line = |subject: &str, text| DueLine { subject: subject.to_owned(), has_page: true, text };
        let overdue = |day: Option<NaiveDate>| day.filter(|day| *day < today).map(|_| t!("parties.overdue"));

        let requests = self.requests.iter().map(|one| {
            let stage = registry.stage_name(&one.stage);
            line(&one.lot, t!("parties.asked_for", request = one.id(), stage, by = one.made.by, at = one.at))
        });
        let to_release = self
            .to_release
            .iter()
            .map(|(lot, stages)| line(lot, Text::list(stages.iter().map(|id| registry.stage_name(id)))));
        let spot_checks = self.spot_checks.chunk_by(|one, next| one.subject == next.subject).map(|owed| {
            let items = owed.iter().map(|one| t!("finding.labelled", id = one.name, kind = one.owed));
            line(&owed[0].subject, Text::list(items))
        });
        let nonconformances = self.nonconformances.iter().map(|one| {
            line(&one.subject, Text::clauses([Text::same(one.id()), one.state(), Text::same(&one.description)]))
        });
        let specimens = self
            .specimens
            .iter()
            .map(|one| line(&one.lot, Text::sentences([one.text.clone()].into_iter().chain(overdue(one.due_on)))));
        let calibrations = self.calibrations.iter().map(|one| {
            let lapses = t!("parties.lapses_on", day = Text::list(one.due_on));
            DueLine {
                has_page: false,
                ..line(&one.instrument, Text::sentences([lapses].into_iter().chain(overdue(one.due_on))))
            }
        });

        let named = |lots: &[LotId]| lots.iter().map(|lot| line(lot, Text::default())).collect();
        let sections = [
            (t!("parties.due_requests"), requests.collect()),
            (t!("parties.due_releases"), to_release.collect()),
            (t!("parties.due_acceptances"), named(&self.to_accept)),
            (t!("parties.due_certificates"), named(&self.to_certify)),
            (t!("parties.due_spot_checks"), spot_checks.collect()),
            (t!("parties.due_nonconformances"), nonconformances.collect()),
            (t!("parties.due_specimens"), specimens.collect()),
            (t!("parties.due_calibrations"), calibrations.collect()),
        ];
        sections
            .into_iter()
            .map(|(title, lines)| DueSection { title, lines })
            .filter(|one| !one.lines.is_empty())
            .collect()
    }
}
