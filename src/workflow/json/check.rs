//! What `check` gives: each subject's findings, and the verdicts of divisions and units.

use super::values::number;
use crate::{
    model::{Acceptance, Lang, LotId, RecordId, Word, time},
    rules::{
        Assessment, Finding, SetAside, Spot,
        rollup::{Rollup, Whole},
    },
};
use serde::Serialize;
use serde_json::{Map, Value};

/// One lot or delivery, judged.
#[derive(Serialize)]
pub struct AssessmentJson<'a> {
    id: &'a str,
    r#type: &'static str,
    verdict: &'static str,
    /// None unless an acceptance is in force.
    accepted: Option<AcceptanceJson<'a>>,
    checks: Vec<FindingJson<'a>>,
    set_aside: Vec<SetAsideJson<'a>>,
}

pub fn assessment(assessment: &Assessment, lang: Lang) -> AssessmentJson<'_> {
    AssessmentJson {
        id: &assessment.id,
        r#type: assessment.subject_type.id(),
        verdict: assessment.verdict.id(),
        accepted: assessment.acceptance.as_ref().map(|one| acceptance(one, assessment)),
        checks: assessment.findings.iter().map(|one| finding(one, lang)).collect(),
        set_aside: assessment.set_aside.iter().map(set_aside).collect(),
    }
}

/// Records in force that count toward no check. Only a check's message changes with the language, so this has both.
#[derive(Serialize)]
struct SetAsideJson<'a> {
    records: &'a [RecordId],
    reason_en: &'a str,
    reason_zh: &'a str,
}

fn set_aside(one: &SetAside) -> SetAsideJson<'_> {
    SetAsideJson { records: &one.records, reason_en: &one.why.en, reason_zh: &one.why.zh }
}

#[derive(Serialize)]
struct AcceptanceJson<'a> {
    entry: i64,
    by: &'a str,
    at: String,
    seen_entry: i64,
    packs: &'a str,
    sha256: &'a str,
    /// None if the report was not signed.
    public_key: Option<&'a str>,
    /// True if the lot no longer passes, for one or both of the next two causes.
    overturned: bool,
    /// True if today's rules would not have passed the record that the acceptor saw.
    rules_changed: bool,
    /// True if what it depends on has turned against it since.
    record_changed: bool,
    /// None unless `rules_changed`.
    packs_now: Option<&'a str>,
}

fn acceptance<'a>(acceptance: &'a Acceptance, assessment: &'a Assessment) -> AcceptanceJson<'a> {
    let overturn = assessment.overturn.as_ref();
    let packs_now = overturn.and_then(|overturn| overturn.by_rules.as_deref());
    AcceptanceJson {
        entry: acceptance.made.entry,
        by: &acceptance.made.by,
        at: time::stored(acceptance.made.at),
        seen_entry: acceptance.seen_entry,
        packs: &acceptance.packs,
        sha256: &acceptance.sha256,
        public_key: acceptance.public_key.as_deref(),
        overturned: assessment.is_overturned(),
        rules_changed: packs_now.is_some(),
        record_changed: overturn.is_some_and(|overturn| overturn.by_record),
        packs_now,
    }
}

/// One check of one subject.
#[derive(Serialize)]
pub(super) struct FindingJson<'a> {
    id: &'a str,
    stage: &'a str,
    clause: String,
    level: &'static str,
    status: &'static str,
    /// None while the quantity that it is counted on is missing.
    required: Option<u64>,
    taken: u64,
    missing: u64,
    figures: Map<String, Value>,
    message: String,
    /// The records that do not conform.
    records: &'a [RecordId],
    /// True if the project added the rule or changed it.
    by_project: bool,
    /// The supervisor's part, which `status` takes in. It is left out where there is none, and none is owed.
    #[serde(skip_serializing_if = "Option::is_none")]
    spot: Option<SpotJson>,
}

#[derive(Serialize)]
struct SpotJson {
    required: u64,
    taken: u64,
    missing: u64,
    status: &'static str,
}

fn spot(spot: &Spot) -> SpotJson {
    SpotJson { required: spot.required, taken: spot.taken(), missing: spot.owed(), status: spot.status().id() }
}

pub(super) fn finding(finding: &Finding, lang: Lang) -> FindingJson<'_> {
    FindingJson {
        id: &finding.rule.id,
        stage: &finding.stage,
        clause: finding.rule.citation(),
        level: finding.level.id(),
        status: finding.status.id(),
        required: finding.required,
        taken: finding.taken,
        missing: finding.missing,
        figures: finding.figures.iter().map(|(name, value)| (name.to_string(), number(*value).into())).collect(),
        message: finding.message().get(lang).to_owned(),
        records: &finding.records,
        by_project: finding.by_project || finding.rule.from_project,
        spot: finding.spot.as_deref().map(spot),
    }
}

/// The fields that follow the subjects' results.
#[derive(Serialize)]
pub struct RollupJson<'a> {
    divisions: Vec<WholeJson<'a>>,
    units: Vec<WholeJson<'a>>,
}

pub fn rollup(rollup: &Rollup) -> RollupJson<'_> {
    RollupJson {
        divisions: rollup.divisions.iter().map(whole).collect(),
        units: rollup.units.iter().map(whole).collect(),
    }
}

#[derive(Serialize)]
struct WholeJson<'a> {
    name: &'a str,
    /// The unit that a division is in.
    unit: Option<&'a str>,
    verdict: &'static str,
    lots: &'a [LotId],
}

fn whole(whole: &Whole) -> WholeJson<'_> {
    WholeJson { name: &whole.name, unit: whole.unit.as_deref(), verdict: whole.verdict.id(), lots: &whole.lots }
}
