//! All the rules of one subject, judged.

use super::{pooled::Common, rule};
use crate::{
    model::RecordId,
    rules::{
        finding::{Finding, SetAside},
        methods::{RuleContext, SubjectContext},
        pack::{Method, Rule},
    },
};
use std::collections::HashSet;

/// The findings of every applied rule but that on the hold points, in the rules' order.
///
/// The rules that answer for what the others leave over run after those, and are given their findings.
pub fn judge_rules(
    subject: SubjectContext,
    common: Option<&Common>,
    only_advises: impl Fn(&Rule) -> bool,
) -> Vec<Finding> {
    let judge = |subject: SubjectContext, is_its_turn: fn(&Rule) -> bool| {
        let mut findings = Vec::new();
        for (place, rule) in subject.applied.iter().enumerate().filter(|(_, rule)| is_its_turn(rule)) {
            let finding = rule::judge(&RuleContext { subject, rule, only_advises: only_advises(rule) }, common);
            findings.extend(finding.map(|finding| (place, finding)));
        }
        findings
    };
    let first = judge(subject, |rule| !rule.method.takes_leftovers() && !rule.method.is_hold_points());
    let (places, findings): (Vec<usize>, Vec<Finding>) = first.into_iter().unzip();
    let mut last = judge(SubjectContext { other_findings: &findings, ..subject }, |rule| rule.method.takes_leftovers());
    for (place, finding) in
        last.iter_mut().filter(|(_, one)| matches!(one.rule.method, Method::Cross(_) | Method::Agreement))
    {
        // A stage has to be released, so an objection must not bring one of its own. It joins the next.
        if findings.iter().all(|other| other.stage != finding.stage)
            && let Some(next) = findings.get(places.partition_point(|other| other < place))
        {
            finding.stage.clone_from(&next.stage);
        }
    }

    let mut all: Vec<(usize, Finding)> = places.into_iter().zip(findings).chain(last).collect();
    all.sort_by_key(|(place, _)| *place);
    all.into_iter().map(|(_, finding)| finding).collect()
}

/// The subject's own records that some check set aside and no other counts, each once.
pub fn set_aside(findings: &[Finding], is_own: impl Fn(RecordId) -> bool) -> Vec<SetAside> {
    let of_both = || findings.iter().chain(findings.iter().filter_map(Finding::spot_finding));
    let is_counted = |record| of_both().any(|finding| finding.accounts.counts(record));
    let mut told = HashSet::new();
    let mut all = Vec::new();
    for one in of_both().flat_map(|finding| &finding.accounts.set_aside) {
        let own = one.records.iter().copied().take_while(|record| is_own(*record));
        let records: Vec<_> = own.filter(|record| !is_counted(*record) && told.insert(*record)).collect();
        if !records.is_empty() {
            all.push(SetAside { records, ..one.clone() });
        }
    }
    all
}
