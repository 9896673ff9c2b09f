//! What reworks and retests took out of force. The rules need it, since a remedy answers for what it removed.

use crate::{
    error::Result,
    model::{LotRecords, Remedy, Resolution, Sensor},
    rules::Removed,
    store::Reader,
};

/// The specimens that were taken out of any lot of the pool, and the parts of the lot's own curing log.
pub fn of_lot(reader: Reader, own: &LotRecords, pool: &[LotRecords]) -> Result<Vec<Removed>> {
    let mut removed = Vec::new();
    for records in pool {
        let resolutions = records.proceedings.nonconformances.iter().flat_map(|one| &one.resolutions);
        for resolution in resolutions.filter(|one| matches!(one.remedy, Remedy::Rework | Remedy::Retest)) {
            let groups = reader.reworked_groups(resolution.made.entry)?;
            let sensors =
                if records.lot.id == own.lot.id { log_taken_out(reader, own, resolution)? } else { Vec::new() };
            removed.push(Removed { resolution: resolution.record, groups, sensors });
        }
    }
    Ok(removed)
}

fn log_taken_out(reader: Reader, own: &LotRecords, resolution: &Resolution) -> Result<Vec<Sensor>> {
    let entry = resolution.made.entry;
    let taken_out = reader.reworked_curing_records(entry)?;
    let before = if taken_out.is_empty() { None } else { reader.as_of(entry - 1)? };
    let Some(before) = before else { return Ok(Vec::new()) };

    let mut sensors = before.sensors(&own.lot.id)?;
    for sensor in &mut sensors {
        sensor.readings.retain(|reading| taken_out.contains(&reading.record));
    }
    sensors.retain(|sensor| !sensor.readings.is_empty());
    Ok(sensors)
}
