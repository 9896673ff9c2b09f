//! A lot's curing log, with the readings that are no part of it set apart.

use crate::{
    model::{CuringReading, Sensor},
    rules::pack::CuringTerms,
};
use chrono::TimeDelta;

/// A reading that is days apart from the rest of its sensor's, as a mistyped year makes it. It is named, and is in no
/// ramp, hold or period.
#[derive(Clone, Debug)]
pub struct Stray {
    pub sensor: String,
    pub reading: CuringReading,
}

/// Takes the strays out of a log. A sensor whose readings are all far apart has no rest to stray from, and keeps them.
pub fn take_strays(sensors: &mut [Sensor], terms: &CuringTerms) -> Vec<Stray> {
    let longest = TimeDelta::days(terms.stray_beyond_days).num_seconds();
    let are_near = |a: &CuringReading, b: &CuringReading| b.at.timestamp() - a.at.timestamp() <= longest;
    let mut strays = Vec::new();
    for sensor in sensors {
        let alone: Vec<CuringReading> =
            sensor.readings.chunk_by(are_near).filter(|run| run.len() == 1).map(|run| run[0].clone()).collect();
        if alone.is_empty() || alone.len() == sensor.readings.len() {
            continue;
        }
        sensor.readings.retain(|reading| alone.iter().all(|stray| stray.record != reading.record));
        strays.extend(alone.into_iter().map(|reading| Stray { sensor: sensor.name.clone(), reading }));
    }
    strays
}
