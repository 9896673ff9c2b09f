//! What a rework or a retest takes out of a check. A group, a pair or a sensor's log goes whole, since what was left
//! of it could hide the fault.

use crate::{
    error::Result,
    model::{
        Col, RecordId, Status,
        ledger::{Kind, Stored},
    },
    rules::{Finding, Point},
    store::Reader,
};
use std::collections::BTreeSet;

/// The records that leave the evaluation.
pub(super) struct TakenOut {
    pub records: Vec<Stored>,
    /// How many points they were, and so how many fresh ones are owed.
    pub points: u64,
    /// As `points`, of the supervisor's. Only the supervisor can make those good.
    pub spot_points: u64,
}

/// What goes with the `named` records, or with those that do not conform if none is named. It writes nothing.
pub(super) fn taken_out(reader: Reader, subject: &str, finding: &Finding, named: &[RecordId]) -> Result<TakenOut> {
    if finding.rule.method.reads_curing_log() {
        return whole_logs(reader, subject, finding, named);
    }
    whole_points(reader, finding, named)
}

/// The log of each sensor that has a named reading. With none named, a cure that failed goes whole; of one that is only
/// incomplete, the sensors that make it so.
fn whole_logs(reader: Reader, lot: &str, finding: &Finding, named: &[RecordId]) -> Result<TakenOut> {
    let mut log = reader.rows(Kind::Curing, &[(Col::Lot, Some(lot))])?;
    ensure_own(named, |record| log.iter().any(|stored| stored.record == record))?;

    let named: BTreeSet<&RecordId> = named.iter().collect();
    let at_fault: BTreeSet<&str> = finding.sensors_at_fault().collect();
    let has_failed = finding.status_before_remedy.unwrap_or(finding.status) == Status::Fail;
    let goes_whole = has_failed || at_fault.is_empty();
    let chosen = log.iter().filter(|stored| {
        if named.is_empty() {
            goes_whole || at_fault.contains(stored.row.text(Col::Sensor))
        } else {
            named.contains(&stored.record)
        }
    });
    let sensors: BTreeSet<String> = chosen.map(|stored| stored.row.text(Col::Sensor).to_owned()).collect();
    log.retain(|stored| sensors.contains(stored.row.text(Col::Sensor)));
    Ok(TakenOut { records: log, points: sensors.len() as u64, spot_points: 0 })
}

fn whole_points(reader: Reader, finding: &Finding, named: &[RecordId]) -> Result<TakenOut> {
    ensure_own(named, |record| finding.all_points().any(|point| point.records.contains(&record)))?;
    let chosen = BTreeSet::from_iter(if named.is_empty() { &finding.records[..] } else { named });

    let mut records = Vec::new();
    let mut points = 0;
    let mut spot_points = 0;
    for point in finding.all_points() {
        if !point.records.iter().any(|record| chosen.contains(record)) {
            continue;
        }
        let readings = readings_of(reader, point)?;
        if point.is_owed_afresh() && !readings.is_empty() && finding.rule.method.takes_fresh_points() {
            if readings[0].row.is_spot_check() {
                spot_points += 1;
            } else {
                points += 1;
            }
        }
        records.extend(readings);
    }

    records.sort_by_key(|stored| stored.record);
    records.dedup_by_key(|stored| stored.record);
    Ok(TakenOut { records, points, spot_points })
}

/// A point may also rest on the row of a lot, a batch or a delivery, which no rework takes out.
fn readings_of(reader: Reader, point: &Point) -> Result<Vec<Stored>> {
    let mut readings = Vec::new();
    for &record in &point.records {
        if let Some(stored) = reader.record(record)?
            && matches!(stored.row.kind, Kind::Measurements | Kind::Specimens | Kind::Curing)
        {
            readings.push(stored);
        }
    }
    Ok(readings)
}

/// Refuses the first named record that is not the check's own.
fn ensure_own(named: &[RecordId], is_own: impl Fn(RecordId) -> bool) -> Result<()> {
    match named.iter().find(|record| !is_own(**record)) {
        Some(record) => Err(t!("input.not_its_record", record).into()),
        None => Ok(()),
    }
}
