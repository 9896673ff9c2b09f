//! What every check of a cure shares.

use crate::{
    model::{CuringReading, RecordId, Sensor, Status, Text, growing::Pass},
    rules::{evidence::curve::Curve, finding::Finding, methods::context::RuleContext, pack::CuringTerms},
};

/// A lot's log, with at least one curve.
pub struct Cure<'a> {
    pub context: &'a RuleContext<'a>,
    pub terms: &'a CuringTerms,
    pub sensors: &'a [Sensor],
    pub curves: &'a [Curve],
}

/// Runs one check on the lot's log. With no log, the check is incomplete.
pub fn judge(context: &RuleContext, check: impl FnOnce(&Cure, &mut Finding)) -> Option<Finding> {
    let subject = &context.subject;
    let cure = Cure { context, terms: context.curing_terms()?, sensors: subject.sensors, curves: subject.curves };
    let mut finding = context.finding();
    finding.count(cure.curves.len() as u64, 1);
    if cure.curves.is_empty() {
        finding.raise(Status::Incomplete, t!("finding.no_log"));
    } else {
        check(&cure, &mut finding);
    }

    // A concession has not seen the faults of a sensor that came after it.
    let at_fault = cure.sensors.iter().filter(|sensor| finding.trail.sensors.contains(&sensor.name));
    let came = at_fault.filter_map(|sensor| sensor.readings.pass(FirstRecorded));
    if let Some(latest) = came.max() {
        finding.fault_arose(latest);
    }
    Some(finding)
}

/// Finds the reading that was recorded first.
#[derive(PartialEq)]
struct FirstRecorded;

impl Pass<CuringReading> for FirstRecorded {
    type Found = Option<RecordId>;

    fn step(&self, first: &mut Option<RecordId>, _: &[CuringReading], reading: &CuringReading) {
        *first = Some(first.map_or(reading.record, |first| first.min(reading.record)));
    }
}

/// Puts one sensor's result in the working, and in the message too unless it is a pass.
pub fn report_sensor(finding: &mut Finding, sensor: &str, status: Status, text: Text) {
    let line = t!("finding.on_sensor", sensor, text);
    finding.worsen(status);
    if status == Status::Pass {
        finding.working.push(line);
    } else {
        finding.trail.sensors.insert(sensor.to_owned());
        finding.work_and_note(line);
    }
}

/// Gives the form the worst sensor's figure, and leads the message with it.
pub fn conclude(finding: &mut Finding, figure: impl ToString, summary: Text) {
    finding.typical = Some(figure.to_string());
    finding.lead_with(summary);
}
