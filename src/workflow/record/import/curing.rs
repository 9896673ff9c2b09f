//! Curing readings, which come by the million. One that is later than its sensor's last is new, so it is written
//! with no look-up, many to a statement.

use super::{reconcile, recorder::Recorder, source::RowSource};
use crate::{
    error::{Problems, Result},
    model::{Col, ledger::Row},
    store::{Origin, Reader, Writer},
};
use std::collections::BTreeMap;

/// New readings on their way into the record. It is flushed before anything else is written or compared.
#[derive(Default)]
pub(super) struct CuringBuffer {
    /// The latest time of each sensor, by lot and then by sensor. Times in their stored form sort as text.
    latest: BTreeMap<String, BTreeMap<String, String>>,
    unwritten: Vec<(Row, Origin)>,
}

impl CuringBuffer {
    pub fn take<'l>(
        &mut self,
        recorder: &mut Recorder<'_, '_, 'l>,
        row: Row,
        source: RowSource<'l>,
        problems: &mut Problems,
    ) -> Result<()> {
        if !self.advance(recorder.reader(), &row)? {
            self.flush(recorder)?;
            return reconcile::by_identity(recorder, row, source, problems);
        }
        let Some(origin) = recorder.bulk_origin(&row, source) else {
            self.flush(recorder)?;
            return recorder.add(row, source);
        };

        recorder.outcomes.of(source).added += 1;
        self.unwritten.push((row, origin));
        if self.unwritten.len() >= Writer::TOGETHER {
            self.flush(recorder)?;
        }
        Ok(())
    }

    pub fn flush(&mut self, recorder: &mut Recorder) -> Result<()> {
        recorder.add_in_bulk(&self.unwritten)?;
        self.unwritten.clear();
        Ok(())
    }

    /// Makes the reading its sensor's latest. False if the sensor has one as late already.
    fn advance(&mut self, reader: Reader, row: &Row) -> Result<bool> {
        let lot = row.text(Col::Lot);
        let sensor = row.text(Col::Sensor);
        let at = row.text(Col::At);
        if let Some(latest) = self.latest.get_mut(lot).and_then(|sensors| sensors.get_mut(sensor)) {
            return Ok(move_forward(latest, at));
        }

        let stored = reader.latest_reading(lot, sensor)?;
        let is_first = stored.is_none();
        let mut latest = stored.unwrap_or_else(|| at.to_owned());
        let is_later = is_first || move_forward(&mut latest, at);
        self.latest.entry(lot.to_owned()).or_default().insert(sensor.to_owned(), latest);
        Ok(is_later)
    }
}

/// Sets `latest` to `at` if that is later, and says whether it was.
fn move_forward(latest: &mut String, at: &str) -> bool {
    let is_later = at > latest.as_str();
    if is_later {
        at.clone_into(latest);
    }
    is_later
}
