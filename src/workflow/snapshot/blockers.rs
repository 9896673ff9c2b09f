//! What stands in the way of a release or an acceptance. The pages that offer one and the use cases that make one
//! both ask here, so they cannot disagree.

use super::gather::Snapshot;
use crate::{
    error::Result,
    model::{
        Batch, Col, Lot, Nonconformance, Proceedings, Purpose, Quotas, Remedy, Text,
        text::{match_key, narrow},
    },
    rules::{Assessment, Finding, StageFindings},
};
use std::collections::BTreeSet;

/// One reason to refuse.
pub enum Blocker<'a> {
    /// A check that fails or is incomplete.
    Check(&'a Finding),
    OpenNonconformance(&'a Nonconformance),
    /// The project asks for a photo of this stage's hidden work.
    NoPhoto(&'a str),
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
            Blocker::NoPhoto(stage) => t!("parties.no_photo", stage),
        }
    }
}

/// The checks among these that fail or are incomplete.
pub fn unmet_checks(findings: &[Finding]) -> impl Iterator<Item = Blocker<'_>> {
    findings.iter().filter(|finding| finding.is_unmet()).map(Blocker::Check)
}

/// Everything that keeps a stage from being released (GDJTG/T A01-2015 9.1.7). With none, it may be.
pub fn release_blockers<'a>(
    snapshot: &Snapshot,
    subject: &str,
    stage: StageFindings<'a>,
    proceedings: &'a Proceedings,
) -> Result<Vec<Blocker<'a>>> {
    let is_on_stage = |one: &&Nonconformance| stage.findings.iter().any(|finding| one.is_on(&finding.rule.id));
    let open = proceedings.open().filter(is_on_stage).map(Blocker::OpenNonconformance);
    let mut blockers: Vec<Blocker> = unmet_checks(stage.findings).chain(open).collect();

    if needs_photo(snapshot, stage.id)
        && proceedings.release(stage.id).is_none()
        && !snapshot.reader.attachments(Some(subject))?.iter().any(|one| one.is_photo_of(stage.id))
    {
        blockers.push(Blocker::NoPhoto(stage.id));
    }
    Ok(blockers)
}

/// Whether the project releases this stage only with a photo of its work.
pub fn needs_photo(snapshot: &Snapshot, stage: &str) -> bool {
    snapshot.project.hidden_work_photos && snapshot.registry.stage(stage).is_some_and(|stage| stage.hidden)
}

/// Everything that keeps this user from accepting the lot (GDJTG/T A01-2015 10.4), as the lines of a refusal.
pub fn acceptance_blockers(snapshot: &Snapshot, lot: &Lot, assessment: &Assessment, user: &str) -> Result<Vec<Text>> {
    let mut lines = blockers_for_anyone(snapshot, lot, assessment)?;
    if snapshot.reader.recorders(&lot.id)?.iter().any(|recorders| is_named_in(recorders, user)) {
        lines.push(t!("input.own_readings", user));
    }
    Ok(lines)
}

/// As `acceptance_blockers`, whoever is to accept it.
pub fn blockers_for_anyone(snapshot: &Snapshot, lot: &Lot, assessment: &Assessment) -> Result<Vec<Text>> {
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
    lines.extend(assessment.spot_checks_owed());
    for valued in assessment.spot_groups.iter().filter(|valued| valued.group.lot == lot.id) {
        if valued.group.purpose == Purpose::Acceptance && valued.is_waiting() {
            lines.push(t!("parties.spot_untested", group = valued.group.id));
        }
    }
    add_open_on_parts(snapshot, lot, &mut lines)?;
    Ok(lines)
}

/// What is open on a member, at any depth, is open on the whole. So are the spot checks that are owed on them, and an
/// abnormal event on a delivery that they use, which no check of that delivery shows.
fn add_open_on_parts(snapshot: &Snapshot, whole: &Lot, lines: &mut Vec<Text>) -> Result<()> {
    let batches: Vec<Batch> = snapshot.reader.all(&[(Col::Lot, Some(&whole.id))])?;
    let of_batches = batches.iter().flat_map(|batch| &batch.deliveries);
    for delivery in whole.deliveries.iter().chain(of_batches).collect::<BTreeSet<_>>() {
        let judged = snapshot.delivery(delivery)?;
        let events = judged.records.proceedings.open().filter(|one| one.item.is_none());
        let events = events.map(|event| t!("story.open_on_delivery", delivery, ncr = event.id()));
        for line in events.chain(judged.assessment.spot_checks_owed()) {
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
    }
    for member in &whole.members {
        for one in snapshot.reader.proceedings(member)?.open() {
            lines.push(t!("story.open_on_member", member, ncr = one.id()));
        }
        if let Some(part) = snapshot.reader.find::<Lot>(member)?
            && whole.lot_type.may_hold(part.lot_type)
        {
            if snapshot.project.quotas != Quotas::default() {
                lines.extend(snapshot.assess_lot(&part)?.spot_checks_owed());
            }
            add_open_on_parts(snapshot, &part, lines)?;
        }
    }
    Ok(())
}

/// Whether a cell that names one inspector or several names this user.
///
/// Spaces part the names of a list, but also the words of one name, so any run of whole words may be the user's.
fn is_named_in(cell: &str, user: &str) -> bool {
    let is_separator = |c: char| c.is_whitespace() || ",;/\\|&+、()[]【】:和与及".contains(narrow(c));
    let words_of =
        |text: &str| text.split(is_separator).map(match_key).filter(|word| !word.is_empty()).collect::<Vec<_>>();
    let words = words_of(cell);
    let user = words_of(user).concat();
    (0..words.len()).any(|first| (first..words.len()).any(|last| words[first..=last].concat() == user))
}

#[cfg(test)]
mod tests {
    use super::is_named_in;

    #[test]
    fn a_name_is_found_in_a_list_however_that_is_written_and_not_inside_another_name() {
        for cell in [
            "质检甲",
            "质检甲、质检乙",
            "质检乙，质检甲",
            "质检乙 质检甲",
            "质检乙/质检甲",
            "质检甲和质检乙",
            "质检甲（记录）",
            "质 检 甲",
        ] {
            assert!(is_named_in(cell, "质检甲"), "{cell}");
        }
        assert!(is_named_in("clerk; Site Engineer and surveyor", "site engineer"));
        assert!(!is_named_in("质检甲乙、质检丙", "质检甲"));
        assert!(!is_named_in("demo-inspector", "inspector"));
    }
}
