//! What stands in the way of a release or an acceptance. The pages that offer one and the use cases that make one
//! both ask here, so they cannot disagree.

use super::gather::Snapshot;
use crate::{
    error::Result,
    model::{Lot, Nonconformance, Proceedings, Remedy, Text, text::match_key},
    rules::{Assessment, Finding, StageFindings},
};

/// One reason to refuse.
pub enum Blocker<'a> {
    /// A check that fails or is incomplete.
    Check(&'a Finding),
    OpenNonconformance(&'a Nonconformance),
}

impl Blocker<'_> {
    /// Its line in a refusal.
    pub fn text(&self) -> Text {
        match self {
            Blocker::Check(finding) => t!(
                "input.check_unmet",
                name = finding.rule.name,
                item = finding.rule.id,
                status = finding.status,
                message = finding.message()
            ),
            Blocker::OpenNonconformance(one) => t!("input.ncr_in_the_way", ncr = one.id()),
        }
    }
}

/// The checks among these that fail or are incomplete.
pub fn unmet_checks(findings: &[Finding]) -> impl Iterator<Item = Blocker<'_>> {
    findings.iter().filter(|finding| finding.is_unmet()).map(Blocker::Check)
}

/// Everything that keeps a stage from being released (GDJTG/T A01-2015 9.1.7). With none, it may be.
pub fn release_blockers<'a>(stage: StageFindings<'a>, proceedings: &'a Proceedings) -> Vec<Blocker<'a>> {
    let is_on_stage = |one: &&Nonconformance| stage.findings.iter().any(|finding| one.is_on(&finding.rule.id));
    let open = proceedings.open().filter(is_on_stage).map(Blocker::OpenNonconformance);
    unmet_checks(stage.findings).chain(open).collect()
}

/// Everything that keeps this user from accepting the lot (GDJTG/T A01-2015 10.4), as the lines of a refusal.
pub fn acceptance_blockers(snapshot: &Snapshot, lot: &Lot, assessment: &Assessment, user: &str) -> Result<Vec<Text>> {
    let proceedings = snapshot.reader.proceedings(&lot.id)?;
    let mut lines: Vec<Text> = unmet_checks(&assessment.findings).map(|blocker| blocker.text()).collect();
    for stage in assessment.stages() {
        if proceedings.release(stage.id).is_none() {
            lines.push(t!("input.stage_held", stage = stage.id, name = snapshot.registry.stage_name(stage.id)));
        }
    }
    for one in proceedings.open() {
        lines.push(Blocker::OpenNonconformance(one).text());
    }
    for one in &proceedings.nonconformances {
        if one.remedy() == Some(Remedy::Rejection) {
            lines.push(t!("finding.rejected", ncr = one.id()));
        }
    }
    let recorders = snapshot.reader.recorders(&lot.id)?;
    if recorders.iter().any(|recorder| match_key(recorder) == match_key(user)) {
        lines.push(t!("input.own_readings", user));
    }
    Ok(lines)
}
