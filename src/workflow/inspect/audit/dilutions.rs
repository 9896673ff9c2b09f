//! Checks that failed with their full sample, and pass only through rows added later (JTG F80/1-2017 3.2.8).
//!
//! 1. For each check that passes, `rules::hindsight` says between which records it may have failed.
//! 2. Where those are of different entries, the subject is assessed as it stood between them, the latest moment first.
//! 3. The last failure with a full sample is a lead, unless a non-conformance or a correction has answered for it.
//!
//! So a subject whose results were sound at every step, or came in one entry, is not assessed again.

use super::{
    lead::{Lead, LeadKind},
    scope::Scope,
};
use crate::{
    error::Result,
    model::{Col, Lot, Measurement, Nonconformance, RecordId, RuleId, Status},
    rules::{
        Assessment, Finding, LotCase, Rule,
        hindsight::{self, Grounds, Spell},
        pack::{Event, Method},
    },
    store::{EntryFinder, Reader},
    workflow::snapshot::{Snapshot, Subject, subject},
};
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// Whose check it is. One that a pool shares is looked into once.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Owner {
    Subject(String),
    Pool(String),
}

impl Owner {
    fn of(id: &str, pool: Option<&str>, rule: &Rule) -> Owner {
        match pool {
            Some(pool) if rule.is_pooled() => Owner::Pool(pool.to_owned()),
            _ => Owner::Subject(id.to_owned()),
        }
    }

    /// Its subjects, as far as the reader sees any.
    fn subjects(&self, reader: Reader) -> Result<Vec<Subject>> {
        match self {
            Owner::Subject(id) => Ok(subject::exactly(reader, id)?.into_iter().collect()),
            Owner::Pool(pool) => {
                let lots: Vec<Lot> = reader.all(&[(Col::Pool, Some(pool))])?;
                Ok(lots.into_iter().map(|lot| Subject::Lot(Box::new(lot))).collect())
            }
        }
    }
}

/// By the entry after which they may have failed: the checks, each with the entry that brought its next rows.
type Moments = BTreeMap<i64, BTreeMap<RuleId, i64>>;

/// The moments that are worth assessing again.
pub(super) struct Suspects<'a> {
    now: &'a Snapshot<'a>,
    scope: &'a Scope,
    entries: EntryFinder<'a>,
    moments: BTreeMap<Owner, Moments>,
    /// The checks of pools that have been noted, each with the last record seen; none for the present.
    noted: HashSet<(Owner, RuleId, Option<RecordId>)>,
    /// The last entry in which a correction or a void ended each check's failure.
    reversed: BTreeMap<(Owner, RuleId), i64>,
}

impl<'a> Suspects<'a> {
    pub fn new(now: &'a Snapshot<'a>, scope: &'a Scope) -> Suspects<'a> {
        let entries = EntryFinder::new(now.reader);
        Suspects { now, scope, entries, moments: BTreeMap::new(), noted: HashSet::new(), reversed: BTreeMap::new() }
    }

    /// Notes where a lot's passing checks may have failed. `seen` is the present, or the record just before a change
    /// that may have wiped out the traces.
    pub fn note_lot(&mut self, seen: &Snapshot, case: &LotCase, assessment: &Assessment) -> Result<()> {
        let of_cure = hindsight::spells_of_cure(case.curves);
        self.note(seen, case.own.lot.pool.as_deref(), &case.own.measurements, &of_cure, assessment)
    }

    /// As `note_lot`.
    pub fn note_delivery(&mut self, seen: &Snapshot, readings: &[Measurement], assessment: &Assessment) -> Result<()> {
        self.note(seen, None, readings, &[], assessment)
    }

    fn note(
        &mut self,
        seen: &Snapshot,
        pool: Option<&str>,
        measurements: &[Measurement],
        of_cure: &[Spell],
        assessment: &Assessment,
    ) -> Result<()> {
        let grounds = Grounds { registry: &seen.registry, measurements, groups: &assessment.groups };
        for finding in assessment.findings.iter().filter(|finding| finding.status != Status::Fail) {
            let rule = &finding.rule;
            let owner = Owner::of(&assessment.id, pool, rule);
            let is_pools = matches!(owner, Owner::Pool(_));
            if !self.scope.wants(&assessment.id, rule)
                || (is_pools && !self.noted.insert((owner.clone(), rule.id.clone(), seen.reader.last_seen())))
            {
                continue;
            }
            if rule.method.reads_curing_log() {
                self.note_spells(&owner, &rule.id, of_cure)?;
            } else {
                self.note_spells(&owner, &rule.id, &hindsight::spells(grounds, finding))?;
            }
            if let Some(spot) = finding.spot_finding() {
                let grounds = Grounds { groups: &assessment.spot_groups, ..grounds };
                self.note_spells(&owner, &rule.id, &hindsight::spells(grounds, spot))?;
            }
        }
        Ok(())
    }

    /// Both ends of a spell are noted, since a design value or a new batch may begin or end a failure within it.
    fn note_spells(&mut self, owner: &Owner, rule: &RuleId, spells: &[Spell]) -> Result<()> {
        for spell in spells {
            let since = self.entries.entry_of(spell.since)?;
            let until = self.entries.entry_of(spell.until)?;
            if since < until {
                let moments = self.moments.entry(owner.clone()).or_default();
                for moment in [since, until - 1] {
                    moments.entry(moment).or_default().entry(rule.clone()).or_insert(until);
                }
            }
        }
        Ok(())
    }

    /// Notes a failure that is a lead already, since a correction or a void in `entry` ended it.
    pub fn note_reversal(&mut self, id: &str, pool: Option<&str>, rule: &Rule, entry: i64) {
        self.reversed.insert((Owner::of(id, pool, rule), rule.id.clone()), entry);
    }

    pub fn leads(&self) -> Result<Vec<Lead>> {
        let mut leads = Vec::new();
        for (owner, moments) in &self.moments {
            self.look_into(owner, moments, &mut leads)?;
        }
        Ok(leads)
    }

    fn look_into(&self, owner: &Owner, moments: &Moments, leads: &mut Vec<Lead>) -> Result<()> {
        let Some(subject) = owner.subjects(self.now.reader)?.into_iter().next() else { return Ok(()) };
        let today = self.now.assess(&subject)?;
        let passing = today.findings.iter().filter(|finding| finding.status <= Status::Warn);
        let mut unsettled: BTreeMap<&RuleId, &Finding> = passing.map(|finding| (&finding.rule.id, finding)).collect();

        for (&moment, checks) in moments.iter().rev() {
            if !checks.keys().any(|rule| unsettled.contains_key(rule)) {
                continue;
            }
            let Some(reader) = self.now.reader.as_of(moment)? else { continue };
            let subjects = owner.subjects(reader)?;
            let Some(first) = subjects.first() else { continue };
            let then = Snapshot::new(reader)?.assess(first)?;

            for failed in then.findings.iter().filter(|finding| fails_in_full(&then, finding)) {
                if let Some(&entry) = checks.get(&failed.rule.id)
                    && let Some(passes) = unsettled.remove(&failed.rule.id)
                    && !self.is_answered(owner, &failed.rule.id, moment)?
                {
                    let dilution = Dilution { failed, passes, moment, entry };
                    for id in self.told_of(&subjects) {
                        leads.push(dilution.lead(self.now.reader, id)?);
                    }
                }
            }
        }
        Ok(())
    }

    /// Each lot of a pool that failed has the lead. One lot's list has it once, on that lot if it was among them.
    fn told_of<'s>(&self, failed: &'s [Subject]) -> Vec<&'s str> {
        let ids = failed.iter().map(Subject::id);
        match self.scope {
            Scope::Project => ids.collect(),
            Scope::Lot(bearing) => ids.min_by_key(|id| !bearing.ids.contains(*id)).into_iter().collect(),
        }
    }

    /// Whether the failure after the entry `moment` has a non-conformance of its own, or is a lead already.
    fn is_answered(&self, owner: &Owner, rule: &RuleId, moment: i64) -> Result<bool> {
        if self.reversed.get(&(owner.clone(), rule.clone())).is_some_and(|entry| *entry > moment) {
            return Ok(true);
        }
        for subject in owner.subjects(self.now.reader)? {
            let nonconformances = self.now.reader.proceedings(subject.id())?.nonconformances;
            if nonconformances.iter().any(|one| one.is_on(rule) && !was_dealt_with(one, moment)) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Whether its last word had been said by this entry, so that it was about some earlier failure.
fn was_dealt_with(nonconformance: &Nonconformance, entry: i64) -> bool {
    let last_word = nonconformance.resolutions.last().map(|last| &last.made).or(nonconformance.closed.as_ref());
    last_word.is_some_and(|made| made.entry <= entry)
}

/// The full sample of a cure is a log with steam in it and no gaps. The warmth of hydration is no steam.
fn fails_in_full(assessment: &Assessment, finding: &Finding) -> bool {
    let has_gaps = |other: &Finding| matches!(other.rule.method, Method::Coverage) && other.is_unmet();
    let is_log_whole =
        assessment.timeline.start_of(Event::Steam).is_some() && !assessment.findings.iter().any(has_gaps);
    let lacks_log = finding.rule.method.reads_curing_log() && !is_log_whole;
    let fails_a_spot_check = finding.spot_finding().is_some_and(|spot| spot.status == Status::Fail);
    finding.status == Status::Fail && (!finding.is_short() || fails_a_spot_check) && !lacks_log
}

/// One check as it failed after the entry `moment`, and as it passes now.
struct Dilution<'a> {
    failed: &'a Finding,
    passes: &'a Finding,
    moment: i64,
    /// The entry that brought its next rows.
    entry: i64,
}

impl Dilution<'_> {
    /// Its records are those that did not conform, and then those that were added.
    fn lead(&self, reader: Reader, subject: &str) -> Result<Lead> {
        let Dilution { failed, passes, moment, entry } = *self;
        let made = reader.made(entry)?;
        let message = t!(
            "finding.lead_diluted",
            name = failed.rule.name,
            item = failed.rule.id,
            moment,
            entry,
            by = made.by,
            at = made.at,
            then = failed.message()
        );
        let counted_then: BTreeSet<RecordId> = failed.counted_records().collect();
        let added = passes.counted_records().filter(|record| !counted_then.contains(record));
        let records = failed.records.iter().copied().chain(added).collect();
        Ok(Lead::new(LeadKind::FailUndone, subject, records, message).in_entry(entry))
    }
}
