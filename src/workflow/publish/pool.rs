//! A pool's own report: gathers what it shows, and has it printed.

use super::report::{print_context, sort_as_made};
use crate::{
    error::Result,
    model::{Lang, Status},
    report::{self, LotStanding, Papers, PoolReport, Printed},
    rules::Finding,
    workflow::snapshot::Snapshot,
};

pub fn pool_report(snapshot: &Snapshot, name: &str, lang: Lang) -> Result<Printed> {
    let gathered = snapshot.pool_named(name)?;
    let pool = &gathered.pool;
    let mut findings = Vec::new();
    let mut failing_alone = Vec::new();
    let mut standings = Vec::new();
    let mut papers = Papers::default();
    for records in &pool.lots {
        let assessment = snapshot.assess_lot(&records.lot)?;
        let mut concerns = Vec::new();
        for finding in assessment.findings {
            if finding.rule.is_on_pool() {
                let own = records.proceedings.nonconformances.iter();
                papers.nonconformances.extend(own.filter(|one| one.is_on(&finding.rule.id)).cloned());
                if finding.status != Status::Pass {
                    concerns.push((finding.rule.name.clone(), finding.status));
                }
                keep_worst(&mut findings, finding);
            } else if finding.status == Status::Fail && finding.rule.method.test().is_some() {
                failing_alone.push(finding);
            }
        }
        standings.push(LotStanding { concerns, verdict: assessment.verdict });
    }
    papers.amendments = gathered.amendments(snapshot.reader)?.concat();
    sort_as_made(&mut papers.amendments);

    let name = pool.lots[0].lot.pool.as_deref().unwrap_or(name);
    let contents = PoolReport { name, pool, findings, failing_alone, standings, papers };
    report::pool_report(&print_context(snapshot, lang)?, &contents)
}

/// Keeps one finding to a rule: the first of the worst.
pub(super) fn keep_worst(kept: &mut Vec<Finding>, finding: Finding) {
    match kept.iter_mut().find(|known| known.rule.id == finding.rule.id) {
        Some(known) if known.status < finding.status => *known = finding,
        Some(_) => {}
        None => kept.push(finding),
    }
}
