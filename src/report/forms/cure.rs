//! The page of a lot's cure: its curve, and the arithmetic of the checks on it.

use super::results;
use crate::{
    report::{
        charts::curing,
        context::PrintContext,
        page::{document::Document, style::SMALL},
    },
    rules::{Assessment, LotCase},
};

/// Nothing is added for a lot that has no curing log.
pub fn write(document: &mut Document, context: &PrintContext, case: &LotCase, assessment: &Assessment) {
    let Some(terms) = context.registry.curing_terms(case.own.lot.lot_type) else { return };
    if case.sensors.is_empty() {
        return;
    }

    let title = t!("report.cure_title");
    let sensors = case.sensors.len();
    let readings: usize = case.sensors.iter().map(|sensor| sensor.readings.len()).sum();
    document.page(&title, &title, t!("report.cure_counts", lot = assessment.id, sensors, readings));

    let findings = curing::findings(assessment);
    document.blocks.extend(curing::figures(case.sensors, terms, &findings, context.lang));
    document.paragraph(t!("report.cure_key"), SMALL);
    document.space(6.0);
    results::write_arithmetic(document, &findings);
}
