//! What `plan` gives: what is still to inspect, and what falls due next.

use super::values::{number, texts};
use crate::{
    model::{Lang, Word, time},
    rules::{
        Assessment, Finding, Happening, Milestone, Registry,
        outlook::{Outlook, Sampling, Steam, Waiting},
    },
};
use serde::Serialize;
use serde_json::{Map, Number, Value};

/// The work that is left on one lot or delivery.
#[derive(Serialize)]
pub struct PlanJson<'a> {
    id: &'a str,
    r#type: &'static str,
    verdict: &'static str,
    items: Vec<DueItemJson<'a>>,
    /// The checks on which a quota asks for more of the supervisor's.
    spot_checks: Vec<SpotOwedJson<'a>>,
    sampling: Vec<SamplingJson<'a>>,
    untested: Vec<UntestedJson<'a>>,
    /// None where there is no steam cure to report on.
    steam: Option<SteamJson<'a>>,
    timeline: Vec<MilestoneJson>,
}

pub fn plan<'a>(registry: &Registry, assessment: &'a Assessment, outlook: &'a Outlook, lang: Lang) -> PlanJson<'a> {
    let due = assessment.findings.iter().filter(|finding| finding.is_due());
    PlanJson {
        id: &assessment.id,
        r#type: assessment.subject_type.id(),
        verdict: assessment.verdict.id(),
        items: due.map(|finding| due_item(finding, lang)).collect(),
        spot_checks: assessment.short_of_spot_checks().filter_map(|finding| spot_owed(finding, lang)).collect(),
        sampling: outlook.sampling.iter().map(|one| sampling(one, lang)).collect(),
        untested: outlook.waiting.iter().map(untested).collect(),
        steam: outlook.steam.as_ref().map(|one| steam(one, lang)),
        timeline: assessment.timeline.milestones(registry).into_iter().map(|one| milestone(one, lang)).collect(),
    }
}

#[derive(Serialize)]
struct DueItemJson<'a> {
    id: &'a str,
    stage: &'a str,
    name: &'a str,
    clause: String,
    status: &'static str,
    /// None while the quantity that it is counted on is missing.
    required: Option<u64>,
    taken: u64,
    missing: u64,
    /// The items under which its readings are written down.
    record_as: &'a [String],
    method: Option<&'a str>,
    limit: &'a str,
    message: String,
}

fn due_item(finding: &Finding, lang: Lang) -> DueItemJson<'_> {
    let rule = &finding.rule;
    DueItemJson {
        id: &rule.id,
        stage: &finding.stage,
        name: rule.name.get(lang),
        clause: rule.citation(),
        status: finding.status.id(),
        required: finding.required,
        taken: finding.taken,
        missing: finding.missing,
        record_as: rule.reads(),
        method: rule.how.as_ref().map(|how| how.get(lang)),
        limit: finding.limit.get(lang),
        message: finding.message().get(lang).to_owned(),
    }
}

#[derive(Serialize)]
struct SpotOwedJson<'a> {
    id: &'a str,
    stage: &'a str,
    name: &'a str,
    required: u64,
    taken: u64,
    missing: u64,
}

fn spot_owed(finding: &Finding, lang: Lang) -> Option<SpotOwedJson<'_>> {
    let spot = finding.spot.as_ref()?;
    Some(SpotOwedJson {
        id: &finding.rule.id,
        stage: &finding.stage,
        name: finding.rule.name.get(lang),
        required: spot.required,
        taken: spot.taken(),
        missing: spot.owed(),
    })
}

#[derive(Serialize)]
struct SamplingJson<'a> {
    id: &'a str,
    poured_m3: Option<Number>,
    covered_m3: Option<Number>,
    due_now: u64,
    shifts: Vec<&'a str>,
    message: &'a str,
}

fn sampling(sampling: &Sampling, lang: Lang) -> SamplingJson<'_> {
    SamplingJson {
        id: &sampling.item,
        poured_m3: number(sampling.poured_m3),
        covered_m3: number(sampling.covered_m3),
        due_now: sampling.due_now,
        shifts: texts(&sampling.shifts, lang),
        message: sampling.text.get(lang),
    }
}

/// A group of specimens that is cast and waits for its test.
#[derive(Serialize)]
pub(super) struct UntestedJson<'a> {
    group: &'a str,
    lot: &'a str,
    test: &'static str,
    purpose: &'static str,
    cast_at: Option<String>,
    party: &'static str,
    /// None where the day depends on work that is still to come.
    due_on: Option<String>,
}

pub(super) fn untested(waiting: &Waiting) -> UntestedJson<'_> {
    UntestedJson {
        group: &waiting.group,
        lot: &waiting.lot,
        test: waiting.test.id(),
        purpose: waiting.purpose.id(),
        cast_at: waiting.cast_at.map(time::stored),
        party: waiting.party.id(),
        due_on: waiting.due_on.map(|day| day.to_string()),
    }
}

#[derive(Serialize)]
struct SteamJson<'a> {
    /// A field such as `hours_80` for each holding temperature.
    #[serde(flatten)]
    hours: Map<String, Value>,
    complete: bool,
    /// None while a sensor is under the lowest holding temperature.
    earliest_stop: Option<String>,
    message: &'a str,
}

fn steam(steam: &Steam, lang: Lang) -> SteamJson<'_> {
    let hours = steam.credited.iter().map(|(celsius, hours)| (format!("hours_{celsius}"), number(*hours).into()));
    SteamJson {
        hours: hours.collect(),
        complete: steam.complete,
        earliest_stop: steam.earliest_stop.map(time::stored),
        message: steam.text.get(lang),
    }
}

#[derive(Serialize)]
struct MilestoneJson {
    event: &'static str,
    /// None but for a release.
    stage: Option<String>,
    name: String,
    first: String,
    last: String,
}

fn milestone(milestone: Milestone, lang: Lang) -> MilestoneJson {
    MilestoneJson {
        event: milestone.happening.id(),
        stage: match milestone.happening {
            Happening::Release(stage) => Some(stage),
            Happening::Event(_) | Happening::Tests => None,
        },
        name: milestone.name.get(lang).to_owned(),
        first: time::stored(milestone.first.at),
        last: time::stored(milestone.last.at),
    }
}
