//! What reworks and retests took out of force. The rules need it, since a remedy answers for what it removed.

use crate::{
    error::Result,
    model::{LotRecords, Remedy, Resolution, Sensor},
    rules::{Pool, Removed},
    store::Reader,
};
use std::borrow::Cow;

/// The specimens and measurements that were taken out of any of these lots.
pub fn of_pool(reader: Reader, lots: &[LotRecords]) -> Result<Vec<Removed>> {
    let mut removed = Vec::new();
    for resolution in lots.iter().flat_map(reworks) {
        let groups = reader.reworked_groups(resolution.made.entry)?;
        let measurements = reader.reworked_measurements(resolution.made.entry)?;
        removed.push(Removed { resolution: resolution.record, groups, measurements, sensors: Vec::new() });
    }
    Ok(removed)
}

/// What was taken out of its pool, with the parts of the lot's own curing log.
pub fn of_lot<'a>(reader: Reader, own: &LotRecords, pool: &'a Pool) -> Result<Cow<'a, [Removed]>> {
    let mut removed = Cow::Borrowed(&pool.removed[..]);
    for resolution in reworks(own) {
        let sensors = log_taken_out(reader, own, resolution)?;
        if !sensors.is_empty()
            && let Some(one) = removed.to_mut().iter_mut().find(|one| one.resolution == resolution.record)
        {
            one.sensors = sensors;
        }
    }
    Ok(removed)
}

fn reworks(records: &LotRecords) -> impl Iterator<Item = &Resolution> {
    let resolutions = records.proceedings.nonconformances.iter().flat_map(|one| &one.resolutions);
    resolutions.filter(|one| matches!(one.remedy, Remedy::Rework | Remedy::Retest))
}

fn log_taken_out(reader: Reader, own: &LotRecords, resolution: &Resolution) -> Result<Vec<Sensor>> {
    let entry = resolution.made.entry;
    let taken_out = reader.reworked_curing_records(entry)?;
    let before = if taken_out.is_empty() { None } else { reader.as_of(entry - 1)? };
    let Some(before) = before else { return Ok(Vec::new()) };

    let mut sensors = before.sensors(&own.lot.id)?;
    for sensor in &mut sensors {
        sensor.readings.rearrange().retain(|reading| taken_out.contains(&reading.record));
    }
    sensors.retain(|sensor| !sensor.readings.is_empty());
    Ok(sensors)
}
