//! The supervisor's spot checks (抽检).
//!
//! 1. They are judged apart, each item by the rule that judges the contractor's readings, with no count to fill.
//! 2. `rule::judge` makes the check no better than that.
//! 3. The project's quotas then say how many are owed. That holds an acceptance, and changes no verdict.

use super::{pooled::Common, rule};
use crate::{
    model::{Level, Party, Quotas, Status},
    rules::{
        evidence::Doubt,
        finding::Finding,
        methods::{RuleContext, SubjectContext},
        pack::{Method, Quota, Rule},
    },
};

/// A finding for each rule that has spot checks to judge, or is owed some by a rework. `subject` has the supervisor's
/// records in the place of the contractor's.
pub fn judge(subject: SubjectContext, common: Option<&Common>, only_advises: impl Fn(&Rule) -> bool) -> Vec<Finding> {
    // What only warns is mostly of a whole series, such as the weather of every day, and a spot check is none.
    let doubts: Vec<Doubt> =
        subject.doubts.iter().filter(|doubt| doubt.status >= Status::Incomplete).cloned().collect();
    let subject = SubjectContext { party: Party::Supervisor, doubts: &doubts, ..subject };

    let mut findings = Vec::new();
    for rule in subject.applied.iter().filter(|rule| rule.method.takes_spot_checks()) {
        let found = rule::judge_records(&RuleContext { subject, rule, only_advises: only_advises(rule) }, common);
        findings.extend(found.filter(has_anything));
    }
    findings
}

fn has_anything(finding: &Finding) -> bool {
    !finding.points.is_empty() || !finding.accounts.set_aside.is_empty() || finding.missing > 0
}

/// Sets what a lot's checks are owed.
pub fn require_of_lot(findings: &mut [Finding], quotas: Quotas) {
    for finding in findings {
        let percent = match quota_of(finding) {
            Some(Quota::Key) => quotas.key_pct,
            Some(Quota::Materials) => quotas.materials_pct,
            None => 0,
        };
        require(finding, percent, 0);
    }
}

/// Sets what a delivery's checks are owed. Its material has had `earlier` deliveries.
pub fn require_of_delivery(findings: &mut [Finding], quotas: Quotas, earlier: u64) {
    for finding in findings {
        require(finding, quotas.materials_pct, earlier);
    }
}

/// Concrete and grout are mixes, whatever their level.
fn quota_of(finding: &Finding) -> Option<Quota> {
    if matches!(finding.rule.method, Method::Strength { .. }) {
        return Some(Quota::Materials);
    }
    finding.rule.quota.or((finding.level == Level::Key).then_some(Quota::Key))
}

/// The share is rounded up over the subject and its `earlier` likes together. So 10 % of one test to a delivery is one
/// spot check on the first delivery, on the eleventh, and so on.
fn require(finding: &mut Finding, percent: u8, earlier: u64) {
    let each = finding.required.unwrap_or(0).saturating_mul(percent.into());
    let up_to = |subjects: u64| each.saturating_mul(subjects).div_ceil(100);
    let required = up_to(earlier + 1) - up_to(earlier);
    if required > 0 && finding.rule.method.takes_spot_checks() {
        finding.require_spot(required);
    }
}
