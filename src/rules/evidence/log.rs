//! A lot's curing log as the rules read it, with the readings that are no part of it set apart.

use super::curve::{self, Curve};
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

#[derive(Default)]
pub struct CuringLog {
    /// Without the strays, in order of name.
    pub sensors: Vec<Sensor>,
    pub strays: Vec<Stray>,
    /// Of the sensors that log temperature. Empty for a type of lot that has no cure.
    pub curves: Vec<Curve>,
    terms: Option<CuringTerms>,
}

impl CuringLog {
    /// `terms` is none for a type of lot that has no cure.
    pub fn new(mut sensors: Vec<Sensor>, terms: Option<&CuringTerms>) -> CuringLog {
        let Some(terms) = terms else { return CuringLog { sensors, ..CuringLog::default() } };
        let strays = take_strays(&mut sensors, terms);
        let curves = curve::curves(&sensors, terms);
        CuringLog { sensors, strays, curves, terms: Some(terms.clone()) }
    }

    /// How many readings it has, without the strays.
    pub fn size(&self) -> usize {
        self.sensors.iter().map(|sensor| sensor.readings.len()).sum()
    }

    /// What `new` would make of its readings and these, which were recorded later. None unless they simply carry on
    /// from its own, on the same terms; the log must then be made anew.
    pub fn continued(mut self, later: &[Sensor], terms: Option<&CuringTerms>) -> Option<CuringLog> {
        if self.terms.as_ref() != terms {
            return None;
        }
        for Sensor { name, readings } in later {
            let sensor = self.sensors.iter_mut().find(|sensor| sensor.name == *name)?;
            let strays: Vec<&Stray> = self.strays.iter().filter(|stray| stray.sensor == *name).collect();
            for reading in readings {
                if !carries_on(&sensor.readings, &strays, reading, terms?) {
                    return None;
                }
                sensor.readings.push(reading.clone());
            }
            if readings.iter().any(|reading| reading.temperature_c.is_some()) {
                self.curves.iter_mut().find(|curve| curve.sensor == *name)?.extend(readings);
            }
        }
        Some(self)
    }
}

/// Whether `next` comes after a sensor's readings, and changes nothing about which of them are strays.
fn carries_on(readings: &[CuringReading], strays: &[&Stray], next: &CuringReading, terms: &CuringTerms) -> bool {
    let [.., before_last, last] = readings else { return false };
    let is_run = are_near(before_last, last, terms) && last.at < next.at && are_near(last, next, terms);
    is_run && !strays.iter().any(|stray| are_near(&stray.reading, next, terms))
}

fn are_near(a: &CuringReading, b: &CuringReading, terms: &CuringTerms) -> bool {
    (b.at.timestamp() - a.at.timestamp()).abs() <= TimeDelta::days(terms.stray_beyond_days).num_seconds()
}

/// Takes the strays out of a log. A sensor whose readings are all far apart has no rest to stray from, and keeps them.
fn take_strays(sensors: &mut [Sensor], terms: &CuringTerms) -> Vec<Stray> {
    let mut strays = Vec::new();
    for sensor in sensors {
        let runs = sensor.readings.chunk_by(|a, b| are_near(a, b, terms));
        let alone: Vec<CuringReading> = runs.filter(|run| run.len() == 1).map(|run| run[0].clone()).collect();
        if alone.is_empty() || alone.len() == sensor.readings.len() {
            continue;
        }
        sensor.readings.rearrange().retain(|reading| alone.iter().all(|stray| stray.record != reading.record));
        strays.extend(alone.into_iter().map(|reading| Stray { sensor: sensor.name.clone(), reading }));
    }
    strays
}
