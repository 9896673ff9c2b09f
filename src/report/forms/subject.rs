//! What the report on one lot or delivery is made from.

use super::papers::Papers;
use crate::{
    model::{DeliveryRecords, Group, LotId, Made, Measurement, Text},
    report::{context::PrintContext, form_template::FormName},
    rules::{Assessment, LotCase, Overturn},
};

/// The records of a report's subject.
#[derive(Clone, Copy)]
pub enum About<'a> {
    Lot(&'a LotCase<'a>),
    /// With the lots that use it.
    Delivery(&'a DeliveryRecords, &'a [LotId]),
}

/// The acceptance that a report is issued with.
#[derive(Clone, Copy)]
pub struct Seal<'a> {
    pub made: &'a Made,
    /// The key that the report will be signed with. None if it will not be signed.
    pub public_key: Option<&'a str>,
    /// The lot's audit leads: the subject, the kind and the evidence of each.
    pub leads: &'a [[Text; 3]],
}

/// Everything that one subject's report shows.
pub struct SubjectReport<'a> {
    pub about: About<'a>,
    pub assessment: &'a Assessment,
    pub papers: Papers,
    /// None for every printing but the one that accepts a lot.
    pub seal: Option<Seal<'a>>,
}

/// Whether a lot's report is a draft, the accepted one, or a later printing.
pub(super) struct ReportStamp {
    /// At the head of every page.
    pub word: Text,
    /// On the first page, under the verdict.
    pub explanation: Text,
}

impl SubjectReport<'_> {
    pub(super) fn measurements(&self) -> &[Measurement] {
        match self.about {
            About::Lot(case) => &case.own.measurements,
            About::Delivery(records, _) => &records.measurements,
        }
    }

    /// The supervisor's own measurements and groups.
    pub(super) fn spot_checks(&self) -> (&[Measurement], &[Group]) {
        match self.about {
            About::Lot(case) => case.spot_checks().map_or((&[], &[]), |own| (&own.measurements, &own.groups)),
            About::Delivery(records, _) => (&records.spot_checks, &[]),
        }
    }

    pub(super) fn form_name(&self) -> FormName<'static> {
        match self.about {
            About::Lot(_) => FormName::Lot,
            About::Delivery(..) => FormName::Delivery,
        }
    }

    pub(super) fn title(&self, context: &PrintContext) -> Text {
        let usual = match self.about {
            About::Lot(_) => t!("report.lot_title"),
            About::Delivery(..) => t!("report.delivery_title"),
        };
        context.template.title(self.form_name(), usual)
    }

    /// None for a delivery, which is never accepted.
    pub(super) fn stamp(&self) -> Option<ReportStamp> {
        let About::Lot(_) = self.about else { return None };
        if let Some(Seal { made, public_key, leads }) = self.seal {
            let mut said = vec![t!("finding.accepted", by = made.by, at = made.at), Text::list(&made.reason)];
            if !leads.is_empty() {
                said.push(t!("report.leads_summary", count = leads.len()));
            }
            said.extend(public_key.map(|key| t!("report.signed", key)));
            return Some(ReportStamp { word: t!("report.stamp_accepted"), explanation: Text::sentences(said) });
        }

        let assessment = self.assessment;
        let Some(acceptance) = &assessment.acceptance else {
            return Some(ReportStamp { word: t!("report.stamp_draft"), explanation: t!("report.draft") });
        };
        let word = assessment.overturn.as_ref().map_or_else(|| t!("report.stamp_copy"), Overturn::stamp);
        let reprint = t!("report.reprint", hash = acceptance.sha256);
        Some(ReportStamp { word, explanation: Text::sentences(assessment.standing().into_iter().chain([reprint])) })
    }
}
