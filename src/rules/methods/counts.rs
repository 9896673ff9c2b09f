//! The further limits on counts of failures: failed stud welds, and broken wires.

use crate::{
    model::{
        Measurement, Status,
        number::{self, percent, round_clear_of_limits},
    },
    rules::{finding::Finding, pack::Counts},
};
use rust_decimal::Decimal;

/// `counted` are the readings that are the finding's counted points.
pub fn judge(finding: &mut Finding, counted: &[&Measurement], counts: &Counts) {
    judge_sum(finding, counted, counts.overall_max_pct);
    if let Some(wires) = counts.none_among {
        judge_single_strands(finding, counted, wires);
    }
}

/// The limit on all the counts together. While points are missing, sound ones among them could still save it.
fn judge_sum(finding: &mut Finding, counted: &[&Measurement], most_pct: Decimal) {
    let counts = counted.iter().filter_map(|reading| reading.number().zip(reading.out_of));
    let failed: Decimal = counts.clone().map(|(count, _)| count).sum();
    let of: Decimal = counts.map(|(_, out_of)| out_of).sum();
    let Some(sound_pct) = percent(of - failed, of) else { return };

    let least = number::HUNDRED - most_pct;
    let shown = round_clear_of_limits(sound_pct, 1, [least]);
    finding.figure("sound_pct", round_clear_of_limits(sound_pct, 4, [least]).normalize());
    finding.typical = Some(format!("{shown} %"));
    finding.note(t!("finding.sound", sound = of - failed, of, rate = shown, least));

    let is_whole = !finding.is_short() && counted.iter().all(|reading| reading.out_of.is_some());
    if is_whole && sound_pct < least {
        finding.worsen(Status::Fail);
        let with_failures = counted.iter().filter(|reading| reading.number() > Some(Decimal::ZERO));
        finding.records.extend(with_failures.map(|reading| reading.record));
    }
}

/// No wire of a single strand may break, however few that is of the whole (JTG F80/1-2017 8.3.2).
fn judge_single_strands(finding: &mut Finding, counted: &[&Measurement], wires: Decimal) {
    for reading in counted {
        if reading.number() > Some(Decimal::ZERO) && reading.out_of.is_some_and(|out_of| out_of <= wires) {
            finding.raise(Status::Fail, t!("story.single_strand", record = reading.record, wires));
            finding.records.push(reading.record);
        }
    }
}
