//! What a subject's own checks show: instruments out of calibration, work past a hold point, an acceptance overtaken.

use super::lead::{Lead, LeadKind};
use crate::{
    model::Text,
    rules::{Assessment, Finding},
    workflow::snapshot::blockers,
};

pub(super) fn find(assessment: &Assessment) -> Vec<Lead> {
    let mut leads = Vec::new();
    for finding in &assessment.findings {
        let Some(kind) = kind_of_points(finding) else { continue };
        for point in &finding.points {
            let message = t!("finding.sentence", text = point.describe());
            leads.push(Lead::new(kind, &assessment.id, point.records.clone(), message));
        }
    }
    if assessment.is_overturned() {
        leads.push(overturned(assessment));
    }
    leads
}

/// The sort of lead that each of a finding's points is. None for a finding whose points are no leads.
fn kind_of_points(finding: &Finding) -> Option<LeadKind> {
    let method = &finding.rule.method;
    if method.is_calibration() {
        Some(LeadKind::Calibration)
    } else if method.is_hold_points() {
        Some(LeadKind::HoldPoint)
    } else {
        None
    }
}

fn overturned(assessment: &Assessment) -> Lead {
    let unmet = assessment.findings.iter().filter(|finding| finding.is_unmet());
    let records = unmet.flat_map(|finding| &finding.records).copied().collect();
    let reasons = blockers::unmet_checks(&assessment.findings).map(|blocker| blocker.text());
    let message = Text::sentences(assessment.standing().into_iter().chain(reasons));
    Lead::new(LeadKind::AcceptedNoLongerPasses, &assessment.id, records, message)
}
