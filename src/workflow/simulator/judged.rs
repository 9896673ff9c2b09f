//! What the product makes of a site at one moment, and the invariants that hold at every such moment.

use super::{
    office::Office,
    outcome::{Outcome, ensure},
};
use crate::{
    model::{Col, RecordId, Status, ledger::Kind},
    rules::{Assessment, Finding},
};
use std::collections::HashSet;

/// The assessment of every lot and delivery.
pub struct Judged(Vec<Assessment>);

impl Judged {
    pub fn now(office: &Office) -> Outcome<Judged> {
        let all = office.read(|snapshot| snapshot.subjects()?.iter().map(|one| snapshot.assess(one)).collect())?;
        Ok(Judged(all))
    }

    pub fn of(&self, subject: &str) -> &Assessment {
        self.0.iter().find(|assessment| assessment.id == subject).unwrap()
    }

    /// Every measurement, specimen and curing reading in force counts, or is set aside with a reason.
    pub fn accounts_for_every_record(&self, office: &Office) -> Outcome {
        for assessment in &self.0 {
            let id = assessment.id.as_str();
            let mut rows = office.rows(Kind::Measurements, &[(Col::Delivery, id)])?;
            rows.extend(office.rows(Kind::Measurements, &[(Col::Lot, id)])?);
            rows.extend(office.rows(Kind::Specimens, &[(Col::Lot, id)])?);
            // The rules on the cure read a whole log.
            if !self.has_check(id, "curing.hold") {
                rows.extend(office.rows(Kind::Curing, &[(Col::Lot, id)])?);
            }

            let accounted = accounted(assessment);
            for stored in rows {
                ensure(accounted.contains(&stored.record), || format!("nothing accounts for {}", stored.row.label()))?;
            }
        }
        Ok(())
    }

    pub fn has_check(&self, subject: &str, check: &str) -> bool {
        self.of(subject).findings.iter().any(|finding| finding.rule.id.as_str() == check)
    }

    /// After bad news, what failed still fails. What was incomplete may pass only if it was short of points, since a
    /// bad point is still a point.
    pub fn is_no_better_than(&self, before: &Judged) -> Outcome {
        for (old, new) in before.0.iter().zip(&self.0) {
            let was_short = before.0.iter().flat_map(|one| &one.findings).any(Finding::is_short);
            let may_improve = old.verdict == Status::Incomplete && was_short;
            ensure(new.verdict >= old.verdict || may_improve, || {
                format!("bad news took {} from {:?} to {:?}", old.id, old.verdict, new.verdict)
            })?;

            for failed in old.findings.iter().filter(|finding| finding.status == Status::Fail) {
                let is_unmet = new.findings.iter().any(|one| one.rule.id == failed.rule.id && one.is_unmet());
                ensure(is_unmet, || format!("bad news cleared {} on {}", failed.rule.id, old.id))?;
            }
        }
        Ok(())
    }
}

fn accounted(assessment: &Assessment) -> HashSet<RecordId> {
    let of_both = assessment.findings.iter().chain(assessment.findings.iter().filter_map(Finding::spot_finding));
    let counted = of_both.flat_map(Finding::counted_records);
    let explained = assessment.set_aside.iter().filter(|one| !one.why.en.is_empty() && !one.why.zh.is_empty());
    counted.chain(explained.flat_map(|one| one.records.iter().copied())).collect()
}

/// Each check that does not simply pass, for a story.
pub fn concerns(assessment: &Assessment) -> String {
    let say = |one: &&Finding| format!("{} is {:?}: {}", one.rule.id, one.status, one.message().en);
    Vec::from_iter(assessment.concerns().iter().map(say)).join(" | ")
}
