//! What the tests of a delivery of fibre share (GDJTG/T A01-2015 table 3.1.9 and App. A).
//!
//! Readings fall into sets in the order recorded. Every valid set is judged, so a retest never hides a failed one,
//! and a set that is not yet whole fails if nothing could save it.

use crate::{
    model::{Measurement, Status, Text, text::Phrase},
    rules::{
        finding::{Finding, Point},
        methods::{context::RuleContext, rate},
        pack::interpretation,
    },
};
use rust_decimal::Decimal;

/// A reading with its number, or with a number worked out from it.
#[derive(Clone, Copy)]
pub struct Valued<'a> {
    pub reading: &'a Measurement,
    pub value: Decimal,
}

impl Valued<'_> {
    pub fn point(&self, shown: impl Phrase, status: Status) -> Point {
        Point::new(vec![self.reading.record], rate::label(self.reading), shown, status)
    }
}

/// The rule's readings, in the order recorded.
pub fn numbers<'a>(context: &RuleContext<'a>) -> Vec<Valued<'a>> {
    context.readings().into_iter().filter_map(|reading| Some(Valued { reading, value: reading.number()? })).collect()
}

pub fn values(set: &[Valued]) -> Vec<Decimal> {
    set.iter().map(|one| one.value).collect()
}

/// How many readings make a set.
pub fn set_size(context: &RuleContext) -> usize {
    context.rule.need.as_ref().map_or(1, |need| need.each.max(1) as usize)
}

/// Records the arithmetic and the outcome of the set with this index.
pub fn report_set(finding: &mut Finding, index: usize, status: Status, text: Text) {
    finding.worsen(status);
    finding.work_and_note(t!("finding.set", set = index + 1, text));
}

/// Holds the check back for readings that are out of limits and in no whole set, until one follows them.
pub fn hold_back(finding: &mut Finding, left_over: &[Valued]) {
    if left_over.is_empty() {
        return;
    }
    let records: Vec<_> = left_over.iter().map(|one| one.reading.record).collect();
    finding.raise(Status::Incomplete, t!("story.left_over", records = Text::list(&records)));
    finding.rely_on(interpretation::BAD_NEWS);
    finding.records.extend(records);
}

/// Gives the finding the lowest of its sets' pass rates, if there are any.
pub fn show_worst_rate(finding: &mut Finding, rates: Vec<Decimal>) {
    if let Some(worst) = rates.into_iter().min() {
        finding.pass_rate_figure(worst);
        finding.pass_rate = Some(worst);
    }
}

/// Gives the finding its worst set's mean. It is none while no set is whole.
pub fn show_worst_mean(finding: &mut Finding, worst: Option<Decimal>) {
    if let Some(worst) = worst {
        finding.figure("mean", worst);
        finding.typical = Some(worst.to_string());
    }
}
